#include "renderer.h"

#include "tile-cache.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* A superseded frame may still finish within this time. Dropping each one at once would show
 * nothing at all while a slider moves faster than frames come. */
#define GRACE_MICROSECONDS (60 * G_TIME_SPAN_MILLISECOND)

#define CACHE_LIMIT ((gsize) 256 << 20)

/* A read that the worker waits for the main thread to do. */
typedef struct {
  const BbSource *origin;
  const BbRect *rect;
  void *pixels;
  ptrdiff_t stride;
  bool succeeded;
} Fetch;

struct BbRenderer {
  BbScene scene; /* over the caches */
  BbTileCache *drawable, *selection, *map;
  BbFrameFunc on_frame;
  void *user;
  GThread *worker;
  GSource *errands; /* wakes the main thread */
  gint64 started;   /* the worker's own: when it began the current frame */

  GMutex mutex; /* guards the rest */
  GCond changed;
  BbFrameRequest request;
  gboolean has_request, busy, interrupted, quitting;
  Fetch *fetch;
  BbFrame *finished;
};

/* ---- The worker ---- */

/* Call with the mutex held. */
static gboolean
is_stale (const BbRenderer *self)
{
  return self->interrupted ||
         (self->has_request && g_get_monotonic_time () - self->started > GRACE_MICROSECONDS);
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
    g_source_set_ready_time (self->errands, 0);
    /* Only the main thread interrupts, so it is not writing to `pixels` then. */
    while (self->fetch && !self->interrupted)
      g_cond_wait (&self->changed, &self->mutex);
    self->fetch = NULL;
  }
  g_mutex_unlock (&self->mutex);
  return fetch.succeeded;
}

static BbFrame *
render (BbRenderer *self, BbFrameRequest *request)
{
  for (int i = 0; request->effect && i < request->effect->param_count; i++) {
    const BbParam *param = bb_effect_param (request->effect, i);

    if (param->type == BB_PARAM_MAP)
      bb_param_set_map (param, &request->settings, bb_tile_cache_source (self->map));
  }

  self->started = g_get_monotonic_time ();
  BbFrame *frame =
      bb_frame_render (&self->scene, request, &(BbRun){.progress = keep_going, .user = self});

  /* Only a whole frame of the effect shows which tiles the next one needs. */
  if (frame->status == BB_OK && request->effect) {
    bb_tile_cache_trim (self->drawable, CACHE_LIMIT);
    bb_tile_cache_trim (self->selection, CACHE_LIMIT);
    bb_tile_cache_trim (self->map, CACHE_LIMIT);
  }
  return frame;
}

static gpointer
work (gpointer user)
{
  BbRenderer *self = user;

  g_mutex_lock (&self->mutex);
  while (!self->quitting) {
    if (!self->has_request) {
      g_cond_wait (&self->changed, &self->mutex);
      continue;
    }

    BbFrameRequest request = self->request;

    self->has_request = FALSE;
    self->busy = TRUE;
    g_mutex_unlock (&self->mutex);
    BbFrame *frame = render (self, &request);
    g_mutex_lock (&self->mutex);
    self->busy = FALSE;

    if (frame->status == BB_OK || !self->has_request) {
      bb_frame_free (self->finished);
      self->finished = frame;
      g_source_set_ready_time (self->errands, 0);
    } else {
      bb_frame_free (frame);
    }
    g_cond_broadcast (&self->changed);
  }
  g_mutex_unlock (&self->mutex);
  return NULL;
}

/* ---- The main thread ---- */

static gboolean
run_errands (GSource *errands, G_GNUC_UNUSED GSourceFunc callback, gpointer user)
{
  BbRenderer *self = user;

  g_mutex_lock (&self->mutex);
  g_source_set_ready_time (errands, -1);
  Fetch *fetch = self->fetch;
  BbFrame *frame = g_steal_pointer (&self->finished);
  g_mutex_unlock (&self->mutex);

  if (fetch) {
    fetch->succeeded =
        fetch->origin->read (fetch->origin->user, fetch->rect, fetch->pixels, fetch->stride);
    g_mutex_lock (&self->mutex);
    self->fetch = NULL;
    g_cond_broadcast (&self->changed);
    g_mutex_unlock (&self->mutex);
  }
  if (frame)
    self->on_frame (frame, self->user);
  return G_SOURCE_CONTINUE;
}

/* Returns once the worker is idle. */
static void
drop_all_work (BbRenderer *self)
{
  g_mutex_lock (&self->mutex);
  self->has_request = FALSE;
  self->interrupted = TRUE;
  g_cond_broadcast (&self->changed);
  while (self->busy)
    g_cond_wait (&self->changed, &self->mutex);
  self->interrupted = FALSE;
  bb_frame_free (g_steal_pointer (&self->finished));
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

BbRenderer *
bb_renderer_new (const BbScene *scene, BbFrameFunc on_frame, void *user)
{
  static GSourceFuncs errand_funcs = {.dispatch = run_errands};
  BbRenderer *self = g_new0 (BbRenderer, 1);

  keep_freed_memory ();
  self->drawable = bb_tile_cache_new (scene->source, fetch_on_main_thread, self);
  self->selection = bb_tile_cache_new (scene->selection, fetch_on_main_thread, self);
  self->scene = *scene;
  self->scene.source = bb_tile_cache_source (self->drawable);
  self->scene.selection = bb_tile_cache_source (self->selection);
  self->on_frame = on_frame;
  self->user = user;
  g_mutex_init (&self->mutex);
  g_cond_init (&self->changed);

  /* Input and redrawing come first. */
  self->errands = g_source_new (&errand_funcs, sizeof (GSource));
  g_source_set_priority (self->errands, G_PRIORITY_DEFAULT_IDLE);
  g_source_set_callback (self->errands, NULL, self, NULL);
  g_source_attach (self->errands, NULL);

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

  g_source_destroy (self->errands);
  g_source_unref (self->errands);
  bb_tile_cache_free (self->drawable);
  bb_tile_cache_free (self->selection);
  bb_tile_cache_free (self->map);
  g_cond_clear (&self->changed);
  g_mutex_clear (&self->mutex);
  g_free (self);
}

void
bb_renderer_set_map (BbRenderer *self, const BbSource *map)
{
  drop_all_work (self);
  bb_tile_cache_free (self->map);
  self->map = bb_tile_cache_new (map, fetch_on_main_thread, self);
}

void
bb_renderer_request (BbRenderer *self, const BbFrameRequest *request)
{
  g_mutex_lock (&self->mutex);
  self->request = *request;
  self->has_request = TRUE;
  g_cond_broadcast (&self->changed);
  g_mutex_unlock (&self->mutex);
}
