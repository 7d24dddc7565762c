#include "renderer.h"

#include "draft.h"
#include "tile-cache.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* A superseded frame may still finish within this time. Dropping each one at once would show
 * nothing at all while a slider moves faster than frames come. */
#define GRACE_MICROSECONDS (150 * G_TIME_SPAN_MILLISECOND)

/* How long requests must pause before a draft is replaced. */
#define PAUSE_MICROSECONDS (150 * G_TIME_SPAN_MILLISECOND)

/* A read that the worker waits for the main thread to do. */
typedef struct {
  const BbSource *origin;
  const BbRect *rect;
  void *pixels;
  ptrdiff_t stride;
  bool succeeded;
} Fetch;

typedef enum {
  DONE,
  NEW,    /* to be begun at once */
  INEXACT /* begun, but its exact frame is still to come */
} Stage;

typedef struct {
  BbFrameRequest request;
  guint requests; /* counts them */
  Stage stage;
  BbFrame *finished;
} Job;

struct BbRenderer {
  BbScene scene; /* over the cache */
  BbTileCache *cache;
  BbDrafter *drafter;
  BbFrameFunc on_frame;
  void *user;
  GThread *worker;
  GSource *wake_up; /* of the main thread */

  GMutex mutex; /* guards the rest */
  GCond changed;
  Job jobs[BB_SIDES];
  Job *current;      /* NULL while the worker is idle */
  gboolean refining; /* it works on the exact form of a shrunk frame */
  gint64 started, last_request;
  gboolean interrupted, quitting;
  Fetch *fetch;
};

/* ---- The worker ---- */

/* This and the next need the mutex. */
static Job *
job_at (BbRenderer *self, Stage stage)
{
  for (int side = 0; side < BB_SIDES; side++)
    if (self->jobs[side].stage == stage)
      return &self->jobs[side];
  return NULL;
}

static gboolean
is_stale (BbRenderer *self)
{
  if (self->interrupted)
    return TRUE;
  if (self->refining)
    return job_at (self, NEW) != NULL;
  return self->current->stage == NEW &&
         g_get_monotonic_time () - self->started > GRACE_MICROSECONDS;
}

static bool
keep_going (void *user, G_GNUC_UNUSED double fraction)
{
  BbRenderer *self = user;

  g_mutex_lock (&self->mutex);
  gboolean stale = is_stale (self);
  g_mutex_unlock (&self->mutex);
  return !stale;
}

static bool
fetch_on_main_thread (void *user, const BbSource *origin, const BbRect *rect, void *pixels,
                      ptrdiff_t stride)
{
  BbRenderer *self = user;
  Fetch fetch = {origin, rect, pixels, stride, false};

  g_mutex_lock (&self->mutex);
  if (!is_stale (self)) {
    self->fetch = &fetch;
    g_source_set_ready_time (self->wake_up, 0);
    /* Only the main thread interrupts, so it is not writing to `pixels` then. */
    while (self->fetch && !self->interrupted)
      g_cond_wait (&self->changed, &self->mutex);
    self->fetch = NULL;
  }
  g_mutex_unlock (&self->mutex);
  return fetch.succeeded;
}

static BbFrame *
render (BbRenderer *self, const BbFrameRequest *request, gboolean as_draft)
{
  BbRun run = {.progress = keep_going, .user = self};

  return as_draft ? bb_drafter_render (self->drafter, request, &run)
                  : bb_frame_render (&self->scene, request, &run);
}

/* Takes the job one stage further. The mutex is held, but not while it renders. */
static void
advance (BbRenderer *self, Job *job)
{
  BbFrameRequest request = job->request;
  guint requests = job->requests;
  gboolean as_draft = job->stage == NEW && request.shrink > 1;

  self->refining = job->stage == INEXACT;
  self->current = job;
  self->started = g_get_monotonic_time ();
  job->stage = INEXACT;
  g_mutex_unlock (&self->mutex);
  BbFrame *frame = render (self, &request, as_draft);
  g_mutex_lock (&self->mutex);

  gboolean is_latest = job->requests == requests;

  if (frame->status != BB_OK && (is_stale (self) || !is_latest)) {
    bb_frame_free (frame);
  } else {
    if (is_latest && (!as_draft || frame->status != BB_OK))
      job->stage = DONE;
    bb_frame_free (job->finished);
    job->finished = frame;
    g_source_set_ready_time (self->wake_up, 0);
  }
  self->current = NULL;
  g_cond_broadcast (&self->changed);
}

static gpointer
work (gpointer user)
{
  BbRenderer *self = user;

  g_mutex_lock (&self->mutex);
  while (!self->quitting) {
    Job *fresh = job_at (self, NEW), *inexact = job_at (self, INEXACT);
    gint64 pause_end = self->last_request + PAUSE_MICROSECONDS;

    if (fresh)
      advance (self, fresh);
    else if (!inexact)
      g_cond_wait (&self->changed, &self->mutex);
    else if (g_get_monotonic_time () < pause_end)
      g_cond_wait_until (&self->changed, &self->mutex, pause_end);
    else
      advance (self, inexact);
  }
  g_mutex_unlock (&self->mutex);
  return NULL;
}

/* ---- The main thread ---- */

static gboolean
serve_worker (GSource *wake_up, G_GNUC_UNUSED GSourceFunc callback, gpointer user)
{
  BbRenderer *self = user;
  BbFrame *frames[BB_SIDES];

  g_mutex_lock (&self->mutex);
  g_source_set_ready_time (wake_up, -1);
  Fetch *fetch = self->fetch;
  for (int side = 0; side < BB_SIDES; side++)
    frames[side] = g_steal_pointer (&self->jobs[side].finished);
  g_mutex_unlock (&self->mutex);

  if (fetch) {
    fetch->succeeded =
        fetch->origin->read (fetch->origin->user, fetch->rect, fetch->pixels, fetch->stride);
    g_mutex_lock (&self->mutex);
    self->fetch = NULL;
    g_cond_broadcast (&self->changed);
    g_mutex_unlock (&self->mutex);
  }
  for (int side = 0; side < BB_SIDES; side++)
    if (frames[side])
      self->on_frame (frames[side], self->user);
  return G_SOURCE_CONTINUE;
}

/* Returns once the worker is idle. */
static void
drop_all_work (BbRenderer *self)
{
  g_mutex_lock (&self->mutex);
  for (int side = 0; side < BB_SIDES; side++)
    self->jobs[side].stage = DONE;
  self->interrupted = TRUE;
  g_cond_broadcast (&self->changed);
  while (self->current)
    g_cond_wait (&self->changed, &self->mutex);
  self->interrupted = FALSE;
  for (int side = 0; side < BB_SIDES; side++)
    bb_frame_free (g_steal_pointer (&self->jobs[side].finished));
  g_mutex_unlock (&self->mutex);
}

/* By default glibc hands each frame's few megabytes back to the system, and faulting them in again
 * takes longer than the blur. */
static void
keep_freed_memory (void)
{
#ifdef __GLIBC__
  mallopt (M_MMAP_THRESHOLD, 16 << 20);
  mallopt (M_TRIM_THRESHOLD, 32 << 20);
#endif
}

static void
cache_scene (BbRenderer *self, const BbScene *scene)
{
  BbTileCache *cache = bb_tile_cache_new (BB_TILE_CACHE_LIMIT, fetch_on_main_thread, self);

  self->cache = cache;
  self->scene = *scene;
  self->scene.source = bb_tile_cache_add (cache, scene->source);
  self->scene.selection = bb_tile_cache_add (cache, scene->selection);
  self->scene.map = bb_tile_cache_add (cache, scene->map);
  for (int i = 0; i < scene->stack.count; i++) {
    BbLayer *layer = &self->scene.stack.layers[i];

    layer->pixels = bb_tile_cache_add (cache, layer->pixels);
    layer->mask = bb_tile_cache_add (cache, layer->mask);
  }
  self->drafter = bb_drafter_new (&self->scene);
}

BbRenderer *
bb_renderer_new (const BbScene *scene, BbFrameFunc on_frame, void *user)
{
  static GSourceFuncs wake_up_funcs = {.dispatch = serve_worker};
  BbRenderer *self = g_new0 (BbRenderer, 1);

  keep_freed_memory ();
  cache_scene (self, scene);
  self->on_frame = on_frame;
  self->user = user;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->changed);

  /* Input and redrawing come first. */
  self->wake_up = g_source_new (&wake_up_funcs, sizeof (GSource));
  g_source_set_priority (self->wake_up, G_PRIORITY_DEFAULT_IDLE);
  g_source_set_callback (self->wake_up, NULL, self, NULL);
  g_source_attach (self->wake_up, NULL);

  self->worker = g_thread_try_new ("preview", work, self, NULL);
  if (!self->worker) {
    bb_renderer_free (self);
    return NULL;
  }
  return self;
}

void
bb_renderer_free (BbRenderer *self)
{
  drop_all_work (self);
  g_mutex_lock (&self->mutex);
  self->quitting = TRUE;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->mutex);
  if (self->worker)
    g_thread_join (self->worker);

  g_source_destroy (self->wake_up);
  g_source_unref (self->wake_up);
  bb_drafter_free (self->drafter);
  bb_tile_cache_free (self->cache);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

void
bb_renderer_set_map (BbRenderer *self, const BbSource *map)
{
  drop_all_work (self);
  bb_drafter_free (self->drafter);
  bb_tile_cache_remove (self->cache, self->scene.map);
  self->scene.map = bb_tile_cache_add (self->cache, map);
  self->drafter = bb_drafter_new (&self->scene);
}

void
bb_renderer_request (BbRenderer *self, const BbFrameRequest *request)
{
  Job *job = &self->jobs[bb_frame_side (request)];

  g_mutex_lock (&self->mutex);
  job->request = *request;
  job->requests++;
  job->stage = request->skip_draft && request->shrink > 1 ? INEXACT : NEW;
  self->last_request = g_get_monotonic_time ();
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->mutex);
}
