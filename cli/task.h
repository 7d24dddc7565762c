/* One input file, made into one output file. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "files.h"
#include "options/options.h"

/* `map` is NULL for an effect without one. Returns false after fail(). */
bool task_run (const Options *options, const Task *task, const InputFile *map, int threads);

/* Whether the map can be decoded, so that a bad one is reported once and not for every file. */
bool task_check_map (const Options *options, const InputFile *map);

#endif
