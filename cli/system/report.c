#include "system/report.h"

#include "system/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { BAR_WIDTH = 40, BAR_DELAY_US = 500000, BAR_INTERVAL_US = 100000 };

static const char clear_line[] = "\r\033[K";

static bool quiet;
static bool on_terminal;
static bool bar_enabled;
static bool bar_drawn;
static gint64 next_bar_time;
static int failed;
static bool goes_on;

void
report_init (bool be_quiet, bool for_fuzzer)
{
  goes_on = for_fuzzer;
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
  /* Another thread that fails waits here for the end. */
  static GMutex lock;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  if (g_atomic_int_add (&failed, 1) > 0)
    return false;
  va_list args;
  va_start (args, format);
  print_line (subject, format, args);
  va_end (args);
  if (goes_on)
    return false;
  output_file_abandon ();
  _exit (EXIT_FAILURE);
}

bool
memory_is_short (void)
{
  enum { ROOM = 1 << 28 };
  if (errno == ENOMEM)
    return true;
  /* The allocation that failed may have been another thread's, whose errno is its own. */
  void *room = mmap (NULL, ROOM, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room == MAP_FAILED || munmap (room, ROOM) != 0;
}

bool
fail_library (const char *subject, const char *what, const char *cause)
{
  /* The first line is the cause; the rest is its way up through the library. */
  return fail (subject, "%s%s%.*s", memory_is_short () ? "out of memory" : what, *cause ? ": " : "",
               (int) strcspn (cause, "\n"), cause);
}

bool
fail_errno (const char *subject, const char *what)
{
  return fail (subject, "%s: %s", what, errno == ENOMEM ? "out of memory" : g_strerror (errno));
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
tell (bool is_note, const char *subject, const char *format, ...)
{
  va_list args;
  va_start (args, format);
  if (!is_note || !quiet)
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
