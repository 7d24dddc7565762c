/* Threads that share numbered tasks with the caller. */
#ifndef BB_POOL_H
#define BB_POOL_H

#include <pthread.h>
#include <stdbool.h>

enum { BB_MAX_THREADS = 64 };

/* `worker` is below the pool's thread count, and is 0 on the caller's thread. */
typedef void (*BbTask) (void *context, int task, int worker);

typedef struct {
  pthread_mutex_t lock;
  pthread_cond_t work_posted, work_done;
  pthread_t helpers[BB_MAX_THREADS];
  int helper_count, helpers_named;
  BbTask run;
  void *context;
  int task_count, next_task, running;
  bool closing;
} BbPool;

/* `threads` includes the caller. Where a thread cannot start, the pool has fewer. */
void bb_pool_open (BbPool *pool, int threads);
void bb_pool_close (BbPool *pool);

/* Lets the helpers begin on tasks 0 to task_count − 1, and returns at once. The tasks posted before
 * must have been waited for. */
void bb_pool_post (BbPool *pool, BbTask run, void *context, int task_count);

/* Runs one task on the caller's thread. Returns its number, or -1 when none is left. */
int bb_pool_help (BbPool *pool);

/* Drops the tasks that have not begun and waits for the others. */
void bb_pool_wait (BbPool *pool);

#endif
