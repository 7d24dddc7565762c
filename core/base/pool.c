#include "base/pool.h"

/* Runs the next task and returns its number, or -1 if none is left. It is called with the lock
 * held, and releases it while the task runs. */
static int
run_next (BbPool *pool, int worker)
{
  if (pool->next_task >= pool->task_count)
    return -1;
  int task = pool->next_task++;
  pool->running++;
  pthread_mutex_unlock (&pool->lock);
  pool->run (pool->context, task, worker);
  pthread_mutex_lock (&pool->lock);
  if (--pool->running == 0)
    pthread_cond_signal (&pool->work_done);
  return task;
}

static void *
helper_main (void *data)
{
  BbPool *pool = data;
  pthread_mutex_lock (&pool->lock);
  int worker = ++pool->helpers_named;
  while (!pool->closing)
    if (run_next (pool, worker) < 0)
      pthread_cond_wait (&pool->work_posted, &pool->lock);
  pthread_mutex_unlock (&pool->lock);
  return NULL;
}

void
bb_pool_open (BbPool *pool, int threads)
{
  *pool = (BbPool){.lock = PTHREAD_MUTEX_INITIALIZER,
                   .work_posted = PTHREAD_COND_INITIALIZER,
                   .work_done = PTHREAD_COND_INITIALIZER};
  while (pool->helper_count < threads - 1 &&
         pthread_create (&pool->helpers[pool->helper_count], NULL, helper_main, pool) == 0)
    pool->helper_count++;
}

void
bb_pool_close (BbPool *pool)
{
  pthread_mutex_lock (&pool->lock);
  pool->closing = true;
  pthread_cond_broadcast (&pool->work_posted);
  pthread_mutex_unlock (&pool->lock);
  for (int i = 0; i < pool->helper_count; i++)
    pthread_join (pool->helpers[i], NULL);
  pthread_cond_destroy (&pool->work_done);
  pthread_cond_destroy (&pool->work_posted);
  pthread_mutex_destroy (&pool->lock);
}

void
bb_pool_post (BbPool *pool, BbTask run, void *context, int task_count)
{
  pthread_mutex_lock (&pool->lock);
  pool->run = run;
  pool->context = context;
  pool->task_count = task_count;
  pool->next_task = 0;
  pthread_cond_broadcast (&pool->work_posted);
  pthread_mutex_unlock (&pool->lock);
}

int
bb_pool_help (BbPool *pool)
{
  pthread_mutex_lock (&pool->lock);
  int task = run_next (pool, 0);
  pthread_mutex_unlock (&pool->lock);
  return task;
}

void
bb_pool_wait (BbPool *pool)
{
  pthread_mutex_lock (&pool->lock);
  pool->task_count = 0;
  while (pool->running > 0)
    pthread_cond_wait (&pool->work_done, &pool->lock);
  pthread_mutex_unlock (&pool->lock);
}
