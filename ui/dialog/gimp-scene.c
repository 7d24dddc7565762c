#include "gimp-scene.h"

#include "binding.h"
#include "gimp-stack.h"
#include "render/rect.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Looking costs as much as reading a tile, so a run of reads shares one look. */
#define TRUST_MICROSECONDS (20 * G_TIME_SPAN_MILLISECOND)

static gboolean
is_unchanged (BbWatchedDrawable *watched)
{
  if (!watched->opened.source || g_get_monotonic_time () - watched->checked_at < TRUST_MICROSECONDS)
    return TRUE;

  BbDrawableShape shape = bb_compat_shape (watched->id);

  if (memcmp (&shape, &watched->shape, sizeof shape) != 0)
    return FALSE;
  watched->checked_at = g_get_monotonic_time ();
  return TRUE;
}

gboolean
bb_gimp_scene_is_current (BbGimpScene *self)
{
  return is_unchanged (&self->drawable) && is_unchanged (&self->selection) &&
         is_unchanged (&self->map);
}

static bool
read_watched (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  BbWatchedDrawable *watched = user;
  const BbSource *source = watched->opened.source;

  if (is_unchanged (watched) && bb_gimp_scene_is_current (watched->scene))
    return source->read (source->user, rect, pixels, stride);
  watched->scene->on_outdated (watched->scene->user);
  return false;
}

static const BbSource *
watch (BbGimpScene *self, BbWatchedDrawable *watched, gint32 id, BbDialogPixels opened)
{
  *watched = (BbWatchedDrawable){.opened = opened, .id = id, .scene = self};
  if (!opened.source)
    return NULL;
  watched->shape = bb_compat_shape (id);
  watched->source = bb_source_like (opened.source, read_watched, watched);
  return &watched->source;
}

static const BbSource *
watch_as_stored (BbGimpScene *self, BbWatchedDrawable *watched, gint32 id)
{
  const BbDialogHost *host = self->host;

  return watch (self, watched, id,
                id == BB_NO_DRAWABLE ? (BbDialogPixels){0} : host->open_map (host->user, id));
}

static void
unwatch (const BbGimpScene *self, BbWatchedDrawable *watched)
{
  if (watched->opened.source)
    self->host->close (self->host->user, g_steal_pointer (&watched->opened.source));
}

static void
close_stack (BbGimpScene *self)
{
  BbStack *stack = &self->scene.stack;

  for (int i = 0; i < stack->count; i++) {
    unwatch (self, &self->layers[i].pixels);
    unwatch (self, &self->layers[i].mask);
  }
  stack->count = 0;
  g_clear_pointer (&stack->obstacle, g_free);
}

static void
open_stack (BbGimpScene *self)
{
  BbStack *stack = &self->scene.stack;
  BbLayerIds ids[BB_MOST_LAYERS];
  gboolean opened = TRUE;

  bb_gimp_stack_survey (
      &(BbStackSubject){self->drawable.id, &self->facts, self->grows, self->opens_masked}, stack,
      ids);
  stack->format = self->scene.format;
  for (int i = 0; i < stack->count; i++) {
    BbLayer *layer = &stack->layers[i];

    layer->pixels = watch_as_stored (self, &self->layers[i].pixels, ids[i].pixels);
    layer->mask = watch_as_stored (self, &self->layers[i].mask, ids[i].mask);
    opened &= (layer->pixels || ids[i].pixels == BB_NO_DRAWABLE) &&
              (layer->mask || ids[i].mask == BB_NO_DRAWABLE);
    /* A mask's format says nothing of the layers'. */
    if (layer->pixels && stack->format == self->scene.format && self->scene.is_coverage)
      stack->format =
          bb_compat_format_with_space (ids[i].pixels, self->layers[i].pixels.opened.format);
  }
  if (!opened) {
    close_stack (self);
    stack->obstacle = g_strdup (_ ("Shown alone: there is not enough memory."));
  }
}

gboolean
bb_gimp_scene_open (BbGimpScene *self, GError **error)
{
  const BbDialogHost *host = self->host;
  BbDialogPixels opened = host->open_drawable (host->user, self->grows, error);
  BbDrawableFacts *facts = &self->facts;
  BbScene *scene = &self->scene;

  if (!opened.source)
    return FALSE;
  bb_compat_inspect (host->drawable_id, facts);
  *scene = (BbScene){.source = watch (self, &self->drawable, host->drawable_id, opened),
                     .format = opened.format,
                     .is_coverage = !facts->is_layer,
                     .selection = watch_as_stored (self, &self->selection, facts->selection_id),
                     .map = watch_as_stored (self, &self->map, BB_NO_DRAWABLE),
                     .offset_x = facts->offset_x,
                     .offset_y = facts->offset_y};
  if (facts->is_layer) {
    scene->format = bb_compat_format_with_space (host->drawable_id, opened.format);
    for (int c = 0; c < 4; c++)
      scene->locked[c] = !facts->active[c];
    scene->locked[3] = opened.source->alpha && (scene->locked[3] || facts->alpha_locked);
  }
  open_stack (self);
  scene->mixing_space =
      bb_compat_mixing_space (scene->stack.count ? scene->stack.format : scene->format);
  return TRUE;
}

void
bb_gimp_scene_close (BbGimpScene *self)
{
  close_stack (self);
  unwatch (self, &self->drawable);
  unwatch (self, &self->selection);
  unwatch (self, &self->map);
}

void
bb_gimp_scene_set_map (BbGimpScene *self, gint32 map_id)
{
  unwatch (self, &self->map);
  self->scene.map = watch_as_stored (self, &self->map, map_id);
}

static BbColor
store_color (void *user, const BbColor *srgb)
{
  const BbGimpScene *self = user;

  return self->host->store_color (self->drawable.opened.format, srgb);
}

BbSettings
bb_gimp_scene_bind (const BbGimpScene *self, const BbEffect *effect, const BbChoices *choices)
{
  BbSettings settings = choices->settings;

  bind_edge_color (effect, &settings, &self->host->background);
  bind_colors (effect, &settings, store_color, (void *) self);
  return settings;
}
