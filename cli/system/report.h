/* What the command tells the user: errors, notes and progress, all on standard error. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <glib.h>
#include <stdbool.h>

void report_init (bool quiet);

/* Prints "boxblur: SUBJECT: ..." and returns false. A process works on one file, so only its
 * first failure is printed: later ones are consequences. Any thread may call it. */
bool fail (const char *subject, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The same, ending with the cause that errno or libvips holds. */
bool fail_errno (const char *subject, const char *what);
bool fail_vips (const char *subject, const char *what);

/* Zeroed memory whose size a file decides; NULL after fail(). */
void *allocate (const char *subject, size_t count, size_t size);

bool has_failed (void);

/* Prints a line without making this process a failed one. `subject` may be NULL. */
void complain (const char *subject, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The same for what is no error, and so is silenced by --quiet. */
void note (const char *subject, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The bar appears on a terminal, once the work has lasted long enough to need one. */
void progress_show (double fraction);
void progress_clear (void);
void progress_disable (void);

#endif
