/* Computes a chunk of the result with the core. */
#include "curves.h"
#include "deep-pixels.h"
#include "effect-info.h"
#include "operation.h"
#include "pixel-format.h"

#include <math.h>

#define PIXELS_WORTH_A_THREAD (128 * 128)

/* A GEGL buffer seen as the core sees an image: with its first pixel at 0, 0. */
typedef struct {
  GeglBuffer *buffer;
  const Babl *format;
  GeglRectangle extent; /* at `level` */
  int level;            /* of the mipmap: each halves the size */
  GeglBuffer *original; /* of a view that is written: the input */
  gint lacks_memory;    /* set when writing fails */
} View;

/* Rows on their way between a view and the core. */
typedef struct {
  View *view;
  GeglRectangle area; /* in the buffer */
  guchar *pixels;
  ptrdiff_t stride;
} Band;

static int
scale_down (int coordinate, int level)
{
  return floor (ldexp (coordinate, -level));
}

static GeglRectangle
rectangle_at_level (const GeglRectangle *rect, int level)
{
  int x = scale_down (rect->x, level);
  int y = scale_down (rect->y, level);

  return (GeglRectangle){x, y, scale_down (rect->x + rect->width - 1, level) + 1 - x,
                         scale_down (rect->y + rect->height - 1, level) + 1 - y};
}

static GeglRectangle
in_buffer (const View *view, const BbRect *rect)
{
  return (GeglRectangle){view->extent.x + rect->x, view->extent.y + rect->y, rect->width,
                         rect->height};
}

static guchar *
band_pixels (const Band *band, const GeglRectangle *part)
{
  return band->pixels + (ptrdiff_t) (part->x - band->area.x) *
                            babl_format_get_bytes_per_pixel (band->view->format);
}

/* A scaled kernel is rounded up, and so can reach a little beyond what GEGL has computed. */
static void
read_columns (const GeglRectangle *part, gpointer data)
{
  const Band *band = data;
  const View *view = band->view;

  gegl_buffer_get (view->buffer, part, ldexp (1, -view->level), view->format,
                   band_pixels (band, part), band->stride,
                   view->level > 0 ? GEGL_ABYSS_CLAMP : GEGL_ABYSS_NONE);
}

static void
write_columns (const GeglRectangle *part, gpointer data)
{
  const Band *band = data;
  View *view = band->view;
  const guchar *pixels = band_pixels (band, part);

  if (view->level > 0)
    gegl_buffer_set (view->buffer, part, view->level, view->format, pixels, band->stride);
  else if (!deep_pixels_set (view->buffer, view->original, part, view->format, pixels,
                             band->stride))
    g_atomic_int_set (&view->lacks_memory, TRUE);
}

/* Filling new tiles takes longer than a blur, so GEGL's threads share the copying. */
static bool
copy_band (Band *band, GeglParallelDistributeAreaFunc copy_columns)
{
  if (band->stride > G_MAXINT)
    return false;
  gegl_parallel_distribute_area (&band->area, PIXELS_WORTH_A_THREAD, GEGL_SPLIT_STRATEGY_VERTICAL,
                                 copy_columns, band);
  return !band->view->lacks_memory;
}

static bool
read_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  return copy_band (&(Band){user, in_buffer (user, rect), pixels, stride}, read_columns);
}

static bool
write_rows (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  return copy_band (&(Band){user, in_buffer (user, rect), (guchar *) pixels, stride},
                    write_columns);
}

static View
view_of (GeglOperation *operation, GeglOperationContext *context, const char *pad,
         const GeglRectangle *extent, int level)
{
  return (View){.buffer = GEGL_BUFFER (gegl_operation_context_get_object (context, pad)),
                .format = gegl_operation_get_format (operation, pad),
                .extent = rectangle_at_level (extent, level),
                .level = level};
}

static BbSource
source_of (View *view)
{
  BbSource source = {.width = view->extent.width,
                     .height = view->extent.height,
                     .curve = curve_for_format (view->format),
                     .read = read_rows,
                     .user = view};

  pixel_format_describe (view->format, &source);
  return source;
}

static BbSettings
settings_for (const Operation *self, const View *input, const BbSource *map)
{
  const BbEffect *effect = OPERATION_EFFECT (self);
  BbSettings settings = self->settings;
  const BbParam *param;

  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    if (self->colors[i]) {
      BbColor color = color_from_gegl (self->colors[i]);

      bb_param_set_color (param, &settings, &color);
    }
  }
  if (input->level > 0)
    bb_effect_scale (effect, &settings, ldexp (1, -input->level));
  bind_map (effect, &settings, map);
  pixel_format_bind_colors (input->format, effect, &settings);
  return settings;
}

static bool
fail (BbError *why, const char *message)
{
  g_strlcpy (why->message, message, sizeof why->message);
  return false;
}

/* `map` is NULL for an effect that takes none. */
static bool
render_views (const Operation *self, View *input, View *map, GeglBuffer *target,
              const GeglRectangle *roi, BbError *why)
{
  const BbEffect *effect = OPERATION_EFFECT (self);
  BbSource source = source_of (input);
  BbSource map_source = map ? source_of (map) : (BbSource){0};
  BbSettings settings = settings_for (self, input, map ? &map_source : NULL);
  View output = {target, input->format, input->extent, input->level, input->buffer, FALSE};
  BbSink sink = {.write = write_rows, .user = &output};
  BbRun run = {.error = why};
  GeglRectangle wanted = rectangle_at_level (roi, input->level);
  GeglRectangle area;
  BbRect bounds;
  BbStatus status;

  if (!source.curve || (map && !map_source.curve))
    return fail (why, bb_status_message (BB_ERROR_MEMORY));
  /* Without bounds the core refuses the call too, and says why. */
  if (bb_effect_bounds (effect, &settings, source.width, source.height, &bounds) != BB_OK)
    return bb_render (effect, &settings, &source, NULL, &sink, &run) == BB_OK;
  area = in_buffer (input, &bounds);
  if (!gegl_rectangle_contains (&area, &wanted))
    gegl_buffer_clear (target, roi);
  if (!gegl_rectangle_intersect (&area, &area, &wanted))
    return true;

  bounds = (BbRect){area.x - input->extent.x, area.y - input->extent.y, area.width, area.height};
  g_object_get (gegl_config (), "threads", &run.threads, NULL);
  status = bb_render (effect, &settings, &source, &bounds, &sink, &run);
  if (status == BB_ERROR_SOURCE || status == BB_ERROR_SINK)
    return fail (why, output.lacks_memory ? bb_status_message (BB_ERROR_MEMORY)
                                          : "the image's rows are too long for GEGL");
  return status == BB_OK;
}

static bool
render (GeglOperation *operation, GeglOperationContext *context, GeglBuffer *target,
        const GeglRectangle *roi, int level, BbError *why)
{
  GeglRectangle extent = regions_pad_extent (operation, "input");
  View input = view_of (operation, context, "input", &extent, level);
  View map;

  if (regions_is_too_costly (operation))
    return fail (why, "it reaches too far for an endless input; crop the input first");
  if (!effect_needed_map (OPERATION_EFFECT (operation), &OPERATION (operation)->settings))
    return render_views (OPERATION (operation), &input, NULL, target, roi, why);
  if (!operation_has_aux_pad (OPERATION_EFFECT (operation)))
    return fail (why, "the map is missing; this operation takes none, so use the procedure");

  extent = regions_map_extent (operation);
  map = view_of (operation, context, "aux", &extent, level);
  if (!map.buffer || gegl_rectangle_is_empty (&extent))
    return fail (why, "the map is missing; connect one to the aux pad");
  return render_views (OPERATION (operation), &input, &map, target, roi, why);
}

/* GEGL has no way to report a failure, and shows whatever the output holds. */
static void
pass_input_on (GeglOperation *operation, GeglOperationContext *context, const char *why)
{
  if (why && g_atomic_int_compare_and_exchange (&OPERATION (operation)->has_warned, 0, 1))
    g_warning ("%s leaves its input unchanged: %s", gegl_operation_get_name (operation), why);
  gegl_operation_context_set_object (context, "output",
                                     gegl_operation_context_get_object (context, "input"));
}

gboolean
render_process (GeglOperation *operation, GeglOperationContext *context,
                G_GNUC_UNUSED const char *pad, const GeglRectangle *roi, int level)
{
  GeglRectangle extent = regions_pad_extent (operation, "input");
  GeglRectangle area;
  GeglBuffer *target;
  BbError why;

  if (gegl_rectangle_is_empty (&extent) ||
      effect_changes_nothing (OPERATION_EFFECT (operation), &OPERATION (operation)->settings)) {
    pass_input_on (operation, context, NULL);
    return TRUE;
  }

  regions_computed (operation, roi);
  /* Where caching is off, the target holds the request alone and not the widened `roi`. */
  target = gegl_operation_context_get_target (context, "output");
  if (gegl_rectangle_intersect (&area, roi, gegl_buffer_get_extent (target)) &&
      !render (operation, context, target, &area, level, &why))
    pass_input_on (operation, context, why.message);
  return TRUE;
}
