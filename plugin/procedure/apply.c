/* GIMP cancels a plug-in by killing it, so nothing can be put right afterwards. Every result is
 * therefore computed aside first, and the image changes only when all of them are ready. */
#include "apply.h"

#include "checks.h"
#include "drawable-io.h"
#include "effect-info.h"
#include "pixel-format.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define PROGRESS_INTERVAL (50 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  HostDrawable drawable;
  BbRect area; /* in the drawable's coordinates; empty if there is nothing to change */
  /* A result waits in the drawable's shadow buffer. That cannot be larger than the drawable, so the
   * result of an effect that grows waits here. */
  guchar *grown;
  ptrdiff_t grown_stride;
} Result;

typedef struct {
  int done, total; /* drawables */
  gint64 shown_at;
} Progress;

bool
apply_fail_for_memory (GError **error)
{
  g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("There is not enough memory."));
  return false;
}

static bool
show_progress (void *user, double fraction)
{
  Progress *progress = user;
  gint64 now = g_get_monotonic_time ();

  if (now - progress->shown_at >= PROGRESS_INTERVAL) {
    gimp_progress_update ((progress->done + fraction) / progress->total);
    progress->shown_at = now;
  }
  return true;
}

static BbSettings
settings_for (const Call *call, const DrawableReader *reader, const DrawableReader *map)
{
  BbSettings settings = call->choices.settings;
  BbColor background = host_background ();

  bind_map (call->effect, &settings, map ? &map->source : NULL);
  bind_edge_color (call->effect, &settings, &background);
  pixel_format_bind_colors (reader->format, call->effect, &settings);
  return settings;
}

static bool
selection_touches (HostImage image, HostDrawable drawable, const BbRect *area)
{
  gboolean exists;
  int left, top, right, bottom, x, y;

  gimp_selection_bounds (image, &exists, &left, &top, &right, &bottom);
  host_drawable_offsets (drawable, &x, &y);
  return !exists ||
         gimp_rectangle_intersect (left - x, top - y, right - left, bottom - top, area->x, area->y,
                                   area->width, area->height, NULL, NULL, NULL, NULL);
}

static bool
find_area (const Call *call, const BbSource *source, Result *result)
{
  BbRect *area = &result->area;

  if (!call->effect->grows)
    return gimp_drawable_mask_intersect (result->drawable, &area->x, &area->y, &area->width,
                                         &area->height);
  return bb_effect_bounds (call->effect, &call->choices.settings, source->width, source->height,
                           area) == BB_OK &&
         selection_touches (call->image, result->drawable, area);
}

static bool
write_grown (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  const Result *result = user;
  guchar *first = result->grown + (rect->y - result->area.y) * result->grown_stride;

  for (int i = 0; i < rect->height; i++)
    memcpy (first + i * result->grown_stride, (const guchar *) pixels + i * stride,
            result->grown_stride);
  return true;
}

static bool
compute (const Call *call, const DrawableReader *map, Progress *progress, Result *result,
         GError **error)
{
  g_autoptr (DrawableReader) reader = drawable_reader_new (result->drawable, call->effect->grows);
  g_autoptr (ShadowWriter) writer = NULL;
  BbSink to_memory = {.write = write_grown, .user = result};
  BbError why;
  BbRun run = {.progress = show_progress, .user = progress, .error = &why};
  BbSettings settings;

  if (!reader)
    return apply_fail_for_memory (error);
  if (!find_area (call, &reader->source, result)) {
    result->area = (BbRect){0};
    return true;
  }

  if (!call->effect->grows) {
    writer = shadow_writer_new (result->drawable, &result->area);
  } else if (MAX (result->area.width, result->area.height) > GIMP_MAX_IMAGE_SIZE) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("The layer would grow too large for GIMP."));
    return false;
  } else {
    result->grown_stride =
        (ptrdiff_t) result->area.width * babl_format_get_bytes_per_pixel (reader->format);
    result->grown = g_try_malloc_n (result->area.height, result->grown_stride);
  }
  if (!writer && !result->grown)
    return apply_fail_for_memory (error);

  settings = settings_for (call, reader, map);
  g_object_get (gegl_config (), "threads", &run.threads, NULL);
  if (bb_render (call->effect, &settings, &reader->source, &result->area,
                 writer ? &writer->sink : &to_memory, &run) != BB_OK) {
    g_set_error_literal (error, PROCEDURE_ERROR, 0, why.message);
    return false;
  }
  return true;
}

/* Enlarges the layer around its content, and moves the result into its shadow buffer. */
static bool
grow (const Result *result)
{
  const BbRect *area = &result->area;
  BbRect whole = {0, 0, area->width, area->height};
  g_autoptr (ShadowWriter) writer = NULL;

  if (!gimp_layer_add_alpha (HOST_LAYER (result->drawable)) ||
      !gimp_layer_resize (HOST_LAYER (result->drawable), area->width, area->height, -area->x,
                          -area->y))
    return false;
  writer = shadow_writer_new (result->drawable, &whole);
  return writer && writer->sink.write (writer, &whole, result->grown, result->grown_stride);
}

static bool
commit_one (const Result *result)
{
  const BbRect *area = &result->area;
  bool grown = result->grown != NULL;

  if ((grown && !grow (result)) || !gimp_drawable_merge_shadow (result->drawable, TRUE))
    return false;
  gimp_drawable_free_shadow (result->drawable);
  gimp_drawable_update (result->drawable, grown ? 0 : area->x, grown ? 0 : area->y, area->width,
                        area->height);
  return true;
}

static bool
commit (const Call *call, const Result *results, GError **error)
{
  /* A lone merge needs no group, and so leaves none open if the plug-in dies. */
  bool grouped = call->drawable_count > 1 || results[0].grown;
  bool ok = true;

  if (grouped)
    gimp_image_undo_group_start (call->image);
  for (int i = 0; ok && i < call->drawable_count; i++)
    ok = results[i].area.width == 0 || commit_one (&results[i]);
  if (!ok)
    g_set_error (error, PROCEDURE_ERROR, 0, _ ("GIMP did not take the result: %s"),
                 host_last_error ());
  if (grouped)
    gimp_image_undo_group_end (call->image);
  return ok;
}

static bool
listed_before (const Call *call, int index)
{
  for (int i = 0; i < index; i++)
    if (call->drawables[i] == call->drawables[index])
      return true;
  return false;
}

bool
apply_effect (const Call *call, GError **error)
{
  g_autoptr (DrawableReader) map = NULL;
  Result *results;
  Progress progress = {.total = call->drawable_count, .shown_at = g_get_monotonic_time ()};
  bool ok = true;

  if (effect_changes_nothing (call->effect, &call->choices.settings))
    return true;
  if (effect_param_of_type (call->effect, BB_PARAM_MAP)) {
    map = drawable_reader_new (host_drawable_from_id (call->choices.map_id), false);
    if (!map)
      return apply_fail_for_memory (error);
  }

  results = g_new0 (Result, call->drawable_count);
  gimp_progress_init (_ (call->effect->label));
  for (int i = 0; ok && i < call->drawable_count; i++, progress.done++) {
    results[i].drawable = call->drawables[i];
    ok = listed_before (call, i) || compute (call, map, &progress, &results[i], error);
  }
  gimp_progress_update (1);
  /* This takes the Cancel button away, so that it cannot cut the commit short. */
  gimp_progress_end ();

  /* The user may have locked or removed a drawable meanwhile. */
  ok = ok && check_drawables (call, error) && commit (call, results, error);
  for (int i = 0; i < call->drawable_count; i++)
    g_free (results[i].grown);
  g_free (results);
  return ok;
}
