/* What the command tells the user: errors, notes and progress, all on standard error. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <glib.h>
#include <stdbool.h>

void report_init (bool quiet, bool for_fuzzer);

/* Prints "boxblur: SUBJECT: ..." and ends the process, which works on one file. Any thread may call
 * it. Only in the fuzzers does it return, with false, so only readers need to pass that on. */
bool fail (const char *subject, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The same, ending with the cause that errno holds. */
bool fail_errno (const char *subject, const char *what);

/* The same with a library's words. They follow "out of memory" instead of `what` if memory is
 * short, as libraries blame the file for that. */
bool fail_library (const char *subject, const char *what, const char *cause);

/* Whether a failure that has just happened is likely to be for lack of memory. Signal-safe. */
bool memory_is_short (void);

/* Zeroed memory whose size a file decides; NULL after fail(). */
void *allocate (const char *subject, size_t count, size_t size);

bool has_failed (void);

/* Prints a line and goes on. `subject` may be NULL. A note is no error, and --quiet silences it. */
void tell (bool is_note, const char *subject, const char *format, ...) G_GNUC_PRINTF (3, 4);
#define complain(...) tell (false, __VA_ARGS__)
#define note(...) tell (true, __VA_ARGS__)

/* The bar appears on a terminal, once the work has lasted long enough to need one. */
void progress_show (double fraction);
void progress_clear (void);
void progress_disable (void);

#endif
