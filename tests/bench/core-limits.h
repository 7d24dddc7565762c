/* Time and memory at the largest settings. */
#ifndef CORE_LIMITS_H
#define CORE_LIMITS_H

void print_limits (void);

#endif
