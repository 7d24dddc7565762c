#include "system/report.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <vips/vips.h>

enum { BAR_WIDTH = 40, BAR_DELAY_US = 500000, BAR_INTERVAL_US = 100000 };

static const char clear_line[] = "\r\033[K";

static bool quiet;
static bool on_terminal;
static bool bar_enabled;
static bool bar_drawn;
static gint64 next_bar_time;
static int failed;

void
report_init (bool be_quiet)
{
  quiet = be_quiet;
  failed = 0;
  on_terminal = isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
  bar_enabled = on_terminal && !quiet;
  next_bar_time = g_get_monotonic_time () + BAR_DELAY_US;
}

/* One write for the whole line, as several processes share the stream. */
static void G_GNUC_PRINTF (2, 0) print_line (const char *subject, const char *format, va_list args)
{
  g_autofree char *message = g_strdup_vprintf (format, args);
  g_autofree char *line =
      g_strconcat (on_terminal && !quiet ? clear_line : "", "boxblur: ", subject ? subject : "",
                   subject ? ": " : "", message, "\n", NULL);
  fputs (line, stderr);
}

bool
fail (const char *subject, const char *format, ...)
{
  if (g_atomic_int_add (&failed, 1) > 0)
    return false;
  va_list args;
  va_start (args, format);
  print_line (subject, format, args);
  va_end (args);
  return false;
}

bool
fail_errno (const char *subject, const char *what)
{
  return fail (subject, "%s: %s", what, g_strerror (errno));
}

bool
fail_vips (const char *subject, const char *what)
{
  /* The first line is the cause; the rest is its way up through libvips. */
  g_autofree char *cause = vips_error_buffer_copy ();
  cause[strcspn (cause, "\n")] = '\0';
  return fail (subject, "%s%s%s", what, *cause ? ": " : "", cause);
}

void *
allocate (const char *subject, size_t count, size_t size)
{
  void *memory = g_try_malloc0_n (count, size);
  if (!memory)
    fail (subject, "out of memory");
  return memory;
}

bool
has_failed (void)
{
  return g_atomic_int_get (&failed) > 0;
}

void
complain (const char *subject, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  print_line (subject, format, args);
  va_end (args);
}

void
note (const char *subject, const char *format, ...)
{
  if (quiet)
    return;
  va_list args;
  va_start (args, format);
  print_line (subject, format, args);
  va_end (args);
}

void
progress_show (double fraction)
{
  gint64 now = g_get_monotonic_time ();
  if (!bar_enabled || now < next_bar_time)
    return;
  next_bar_time = now + BAR_INTERVAL_US;

  char bar[BAR_WIDTH + 1] = {0};
  for (int i = 0; i < BAR_WIDTH; i++)
    bar[i] = i < fraction * BAR_WIDTH ? '#' : '-';
  fprintf (stderr, "\r[%s] %3d%%", bar, (int) (fraction * 100));
  bar_drawn = true;
}

void
progress_clear (void)
{
  if (bar_drawn)
    fputs (clear_line, stderr);
  bar_drawn = false;
}

void
progress_disable (void)
{
  bar_enabled = bar_drawn = false;
}
