/* One input file, made into one output file. */
#ifndef CLI_TASK_H
#define CLI_TASK_H

#include "options/options.h"
#include "system/files.h"

/* `guides` has the open file for each guide that `options` names. */
void task_run (const Options *options, const Task *task, const InputFile *guides, int threads);

/* Decodes the guides, so that a bad one is reported once and not for every file. */
void task_check_guides (const Options *options, const InputFile *guides);

#endif
