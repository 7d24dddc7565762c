/* GIMP cancels a plug-in by killing it, so nothing can be put right afterwards. Every result is
 * therefore computed aside first, and the image changes only when all of them are ready. */
#include "apply.h"

#include "checks.h"
#include "drawable-io.h"
#include "effect-info.h"
#include "own-layer.h"
#include "pixel-format.h"
#include "route.h"
#include "selection.h"
#include "snapshot.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define PROGRESS_INTERVAL (50 * G_TIME_SPAN_MILLISECOND)

typedef struct {
  HostDrawable drawable;
  Snapshot before;
  Route route; /* ROUTE_NONE if there is nothing to change */
  BbRect area; /* in the drawable's coordinates */
  /* A result waits in the drawable's shadow buffer. That cannot be larger than the drawable, so one
   * that grows waits here. */
  guchar *grown;
  ptrdiff_t grown_stride;
  int grown_rows; /* so far */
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

/* With their colours in sRGB. */
static BbSettings
settings_of (const Call *call, Route route)
{
  BbSettings settings = call->choices.settings;

  bind_edge_color (call->effect, &settings, &call->edge_color);
  if (route == ROUTE_OWN_LAYER)
    bb_param_set (call->effect->alone, &settings, true, NULL);
  return settings;
}

static bool
selection_touches (HostImage image, HostDrawable drawable, const BbRect *area)
{
  BbRect selected;

  return !selection_bounds (image, drawable, &selected) ||
         gimp_rectangle_intersect (selected.x, selected.y, selected.width, selected.height, area->x,
                                   area->y, area->width, area->height, NULL, NULL, NULL, NULL);
}

static bool
fail_for_size (GError **error)
{
  g_set_error_literal (error, PROCEDURE_ERROR, 0, _ ("The layer would grow too large for GIMP."));
  return false;
}

/* Returns false if the selection leaves nothing of it. */
static bool
find_area (const Call *call, const BbRect *bounds, Result *result)
{
  BbRect *area = &result->area;

  if (!call_grows (call))
    return gimp_drawable_mask_intersect (result->drawable, &area->x, &area->y, &area->width,
                                         &area->height);
  *area = *bounds;
  return selection_touches (call->image, result->drawable, area);
}

static bool
write_grown (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  Result *result = user;

  for (int i = 0; i < rect->height; i++)
    memcpy (result->grown + result->grown_rows++ * result->grown_stride,
            (const guchar *) pixels + i * stride, result->grown_stride);
  return true;
}

static bool
compute (const Call *call, const DrawableReader *map, Progress *progress, Result *result,
         GError **error)
{
  g_autoptr (DrawableReader) reader =
      drawable_reader_for_effect (result->drawable, call->effect, call_grows (call));
  g_autoptr (ShadowWriter) writer = NULL;
  g_autoptr (SelectionMask) selection = NULL;
  BbSink to_memory = {.write = write_grown, .user = result};
  BbError why;
  BbRun run = {.progress = show_progress, .user = progress, .error = &why};
  BbSettings settings = settings_of (call, result->route);
  BbRect bounds = {0};
  BbStatus status;

  if (!reader)
    return apply_fail_for_memory (error);
  if (call_grows (call) && bb_effect_bounds (call->effect, &settings, reader->source.width,
                                             reader->source.height, &bounds) != BB_OK)
    return fail_for_size (error);
  if (!find_area (call, &bounds, result)) {
    result->route = ROUTE_NONE;
    return true;
  }

  if (!call_grows (call)) {
    writer = shadow_writer_new (result->drawable, &result->area);
  } else if (MAX (result->area.width, result->area.height) > GIMP_MAX_IMAGE_SIZE) {
    return fail_for_size (error);
  } else {
    result->grown_stride =
        (ptrdiff_t) result->area.width * babl_format_get_bytes_per_pixel (reader->format);
    result->grown = g_try_malloc_n (result->area.height, result->grown_stride);
  }
  if (!writer && !result->grown)
    return apply_fail_for_memory (error);
  if (selection_is_mask (call, result->drawable)) {
    selection = selection_mask_new (call->image, result->drawable, &reader->source,
                                    call->choices.selection_margin);
    if (!selection)
      return apply_fail_for_memory (error);
    run.mask = &selection->mask;
  }

  bind_map (call->effect, &settings, map ? &map->source : NULL);
  pixel_format_bind_colors (reader->format, call->effect, &settings);
  g_object_get (gegl_config (), "threads", &run.threads, NULL);
  status = bb_render (call->effect, &settings, &reader->source, &result->area,
                      writer ? &writer->sink : &to_memory, &run);
  /* Nothing else makes our readers and writers fail. */
  if (status == BB_ERROR_SOURCE || status == BB_ERROR_SINK)
    return apply_fail_for_memory (error);
  if (status != BB_OK)
    g_set_error_literal (error, PROCEDURE_ERROR, 0, why.message);
  return status == BB_OK;
}

static bool
merge_shadow_buffer (HostDrawable drawable, const BbRect *area)
{
  if (!gimp_drawable_merge_shadow (drawable, TRUE))
    return false;
  gimp_drawable_free_shadow (drawable);
  gimp_drawable_update (drawable, area->x, area->y, area->width, area->height);
  return true;
}

/* `layer` has the size of the result. */
static bool
merge_grown (const Result *result, HostDrawable layer)
{
  BbRect whole = {0, 0, result->area.width, result->area.height};
  ShadowWriter *writer = shadow_writer_new (layer, &whole);
  bool written = writer && writer->sink.write (writer, &whole, result->grown, result->grown_stride);

  g_clear_pointer (&writer, shadow_writer_free);
  return written && merge_shadow_buffer (layer, &whole);
}

static bool
needs_rasterizing (const Result *result)
{
  LayerKind kind = result->route == ROUTE_PIXELS ? host_layer_kind (result->drawable) : LAYER_PLAIN;

  return kind == LAYER_VECTOR || kind == LAYER_LINK;
}

static bool
commit_one (const Call *call, const Result *result)
{
  HostDrawable drawable = result->drawable;
  const BbRect *area = &result->area;

  if (result->route == ROUTE_NONE)
    return true;
  if (result->route == ROUTE_OWN_LAYER) {
    HostDrawable layer = own_layer_insert (call, drawable, area);

    return layer != HOST_NONE && merge_grown (result, layer);
  }

  if (needs_rasterizing (result) && !host_rasterize (drawable))
    return false;
  if (call_grows (call) && !gimp_drawable_has_alpha (drawable) &&
      !gimp_layer_add_alpha (HOST_LAYER (drawable)))
    return false;
  if (result->route == ROUTE_FILTER) {
    BbSettings settings = settings_of (call, result->route);

    return call->choices.replace_filter
               ? host_replace_top_filter (call->effect, &settings, drawable)
               : host_append_filter (call->effect, &settings, drawable);
  }
  if (!call_grows (call))
    return merge_shadow_buffer (drawable, area);
  return gimp_layer_resize (HOST_LAYER (drawable), area->width, area->height, -area->x, -area->y) &&
         merge_grown (result, drawable);
}

/* A lone merge or filter needs no undo group, and so leaves none open if the plug-in dies. */
static bool
takes_several_steps (const Call *call, const Result *results)
{
  int changes = 0;

  for (int i = 0; i < call->drawable_count; i++)
    if (results[i].route != ROUTE_NONE &&
        (++changes > 1 || call_grows (call) || call->choices.replace_filter ||
         needs_rasterizing (&results[i])))
      return true;
  return false;
}

static bool
commit (const Call *call, const Result *results, GError **error)
{
  bool grouped = takes_several_steps (call, results), ok = true;

  if (grouped)
    gimp_image_undo_group_start (call->image);
  for (int i = 0; ok && i < call->drawable_count; i++)
    ok = commit_one (call, &results[i]);
  if (!ok)
    g_set_error (error, PROCEDURE_ERROR, 0, _ ("GIMP did not take the result: %s"),
                 host_last_error ());
  if (grouped)
    gimp_image_undo_group_end (call->image);
  return ok;
}

/* `route`, or ROUTE_NONE where there is nothing to do. */
static Route
route_at (const Call *call, int index, Route route)
{
  for (int i = 0; i < index; i++)
    if (call->drawables[i] == call->drawables[index])
      return ROUTE_NONE;
  if (route == ROUTE_PIXELS && effect_changes_nothing (call->effect, &call->choices.settings))
    return ROUTE_NONE;
  return route;
}

/* The user may have locked, removed or resized a drawable meanwhile, or changed the selection. */
static bool
results_still_fit (const Call *call, const Result *results, GError **error)
{
  if (!check_drawables (call, error))
    return false;
  for (int i = 0; i < call->drawable_count; i++)
    if (!snapshot_check (&results[i].before, call, results[i].drawable, error))
      return false;
  return check_choices (call, error);
}

bool
apply_effect (const Call *call, GError **error)
{
  g_autoptr (DrawableReader) map = NULL;
  Result *results;
  Progress progress = {.total = call->drawable_count, .shown_at = g_get_monotonic_time ()};
  bool ok = true;

  if (effect_needed_map (call->effect, &call->choices.settings)) {
    map = drawable_reader_new (host_drawable_from_id (call->choices.map_id));
    if (!map)
      return apply_fail_for_memory (error);
  }

  results = g_new0 (Result, call->drawable_count);
  gimp_progress_init (_ (call->effect->label));
  for (int i = 0; ok && i < call->drawable_count; i++, progress.done++) {
    results[i].drawable = call->drawables[i];
    results[i].before = snapshot_take (call, call->drawables[i]);
    results[i].route = route_at (call, i, results[i].before.route);
    if (results[i].route == ROUTE_PIXELS || results[i].route == ROUTE_OWN_LAYER)
      ok = compute (call, map, &progress, &results[i], error);
  }
  gimp_progress_update (1);
  /* This takes the Cancel button away, so that it cannot cut the commit short. */
  gimp_progress_end ();

  ok = ok && results_still_fit (call, results, error) && commit (call, results, error);
  for (int i = 0; i < call->drawable_count; i++)
    g_free (results[i].grown);
  g_free (results);
  return ok;
}
