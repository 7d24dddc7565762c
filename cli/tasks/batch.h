/* Runs the tasks, and leaves no half-written file behind when a signal ends them. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "options/options.h"

/* Whether every file was written. No thread may have been started yet. */
bool batch_run (const Options *options);

#endif
