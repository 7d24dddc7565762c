/* With --out-dir each file gets a process: a decoder that crashes takes only its own file down,
 * and libvips' one error buffer never mixes two files' messages. */
#include "tasks/batch.h"

#include "system/report.h"
#include "tasks/task.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
  volatile pid_t pid; /* 0 while the slot is free */
  const char *name;
} Worker;

static Worker *workers;
static volatile sig_atomic_t worker_count;
static char out_of_memory[1024] = "boxblur: out of memory\n";

/* ---- Signals ---- */

static void
clean_up_and_die (int number)
{
  output_file_abandon ();
  /* Several libraries crash when an allocation fails. */
  bool crashed = number == SIGSEGV || number == SIGILL || number == SIGABRT || number == SIGTRAP;
  if (crashed && memory_is_short () && write (STDERR_FILENO, out_of_memory, strlen (out_of_memory)))
    _exit (EXIT_FAILURE);
  for (int i = 0; i < worker_count; i++)
    if (workers[i].pid > 0 && kill (workers[i].pid, number) == 0)
      waitpid (workers[i].pid, NULL, 0);
  signal (number, SIG_DFL);
  raise (number);
}

static void
handle_signals (void)
{
  static const int fatal[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGPIPE, SIGXCPU, SIGILL, SIGALRM,
                              SIGUSR1, SIGUSR2, SIGSEGV, SIGBUS,  SIGFPE,  SIGABRT, SIGTRAP};
  struct sigaction action = {.sa_handler = clean_up_and_die};
  sigfillset (&action.sa_mask);
  for (size_t i = 0; i < G_N_ELEMENTS (fatal); i++) {
    /* What nohup has set to be ignored stays so. */
    struct sigaction old;
    if (sigaction (fatal[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
      sigaction (fatal[i], &action, NULL);
  }
  /* A limit on file size then shows as a failed write. */
  signal (SIGXFSZ, SIG_IGN);
  signal (SIGCHLD, SIG_DFL);
}

/* ---- Workers ---- */

static void
run_task (const Options *options, const Task *task, const InputFile *guides, int threads)
{
  g_snprintf (out_of_memory, sizeof out_of_memory, "boxblur: %.900s: out of memory\n", task->input);
  task_run (options, task, guides, threads);
}

/* Runs `task`, or for NULL checks the guides. */
static bool
start_worker (const Options *options, const Task *task, const InputFile *guides, int threads)
{
  Worker *worker = workers;
  while (worker->pid)
    worker++;
  worker->name = task ? task->input : "reading the mask or map";

  /* No signal may find a worker that is not in the table yet. */
  sigset_t all;
  sigset_t before;
  sigfillset (&all);
  sigprocmask (SIG_SETMASK, &all, &before);
  pid_t pid = fork ();
  if (pid == 0)
    worker_count = 0;
  else if (pid > 0)
    worker->pid = pid;
  else
    complain (worker->name, "cannot start a process: %s", g_strerror (errno));
  sigprocmask (SIG_SETMASK, &before, NULL);
  if (pid != 0)
    return pid > 0;

  progress_disable ();
  if (task)
    run_task (options, task, guides, threads);
  else
    task_check_guides (options, guides);
  _exit (EXIT_SUCCESS);
}

/* Waits for any worker, and returns whether it succeeded. */
static bool
finish_worker (void)
{
  for (;;) {
    int status = 0;
    pid_t pid = wait (&status);
    if (pid < 0)
      return false;
    for (int i = 0; i < worker_count; i++)
      if (workers[i].pid == pid) {
        workers[i].pid = 0;
        if (WIFSIGNALED (status))
          complain (workers[i].name, "stopped: %s", g_strsignal (WTERMSIG (status)));
        return status == 0;
      }
  }
}

static int
count_written (const Options *options, const InputFile *guides, int threads)
{
  int count = (int) options->tasks->len;
  int running = 0;
  int written = 0;
  for (int next = 0; next < count || running > 0;) {
    if (next < count && running < worker_count) {
      const Task *task = &g_array_index (options->tasks, Task, next++);
      running += start_worker (options, task, guides, threads / worker_count);
    } else {
      written += finish_worker ();
      running--;
      progress_show ((double) (next - running) / count);
    }
  }
  progress_clear ();
  return written;
}

static bool
run_in_workers (const Options *options, const InputFile *guides)
{
  int count = (int) options->tasks->len;
  int threads = options->threads ? options->threads : (int) g_get_num_processors ();
  workers = g_new0 (Worker, threads);
  worker_count = MIN (threads, count);

  if ((options->guides[GUIDE_MAP] || options->guides[GUIDE_MASK]) &&
      !(start_worker (options, NULL, guides, 1) && finish_worker ()))
    return false;
  if (g_mkdir_with_parents (options->out_dir, 0777) != 0)
    return fail_errno (options->out_dir, "cannot make the directory");

  int written = count_written (options, guides, threads);
  const char *files = count == 1 ? "file" : "files";
  if (written < count)
    complain (NULL, "wrote %d of %d %s; %d failed", written, count, files, count - written);
  else
    note (NULL, "wrote %d %s", count, files);
  return written == count;
}

bool
batch_run (const Options *options)
{
  handle_signals ();

  static InputFile guides[GUIDE_KINDS];
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    if (options->guides[kind])
      input_file_open (&guides[kind], options->guides[kind]);
  if (options->out_dir)
    return run_in_workers (options, guides);
  run_task (options, &g_array_index (options->tasks, Task, 0), guides, options->threads);
  return true;
}
