/* Tells GEGL what the result covers, what a part of it needs, and what a change spoils. */
#include "operation.h"

#include <string.h>

/* A piece of work is at least this many times as long as the margin that it must read. */
#define MARGINS_PER_CELL 4
#define CELL_ALIGNMENT 128
#define MOST_MARGIN_PIXELS (1 << 26)
/* GEGL's cache forgets up to this many pixels around what is invalidated. */
#define CACHE_GRAIN 8

/* One axis of a rectangle. GEGL's endless rectangles would overflow an int as soon as they grow. */
typedef struct {
  gint64 start, end;
} Span;

static const GeglRectangle largest_image = {-BB_MAX_DIMENSION / 2, -BB_MAX_DIMENSION / 2,
                                            BB_MAX_DIMENSION, BB_MAX_DIMENSION};

static Span
span_x (const GeglRectangle *rect)
{
  return (Span){rect->x, (gint64) rect->x + rect->width};
}

static Span
span_y (const GeglRectangle *rect)
{
  return (Span){rect->y, (gint64) rect->y + rect->height};
}

static Span
widen (Span span, int pixels)
{
  return (Span){span.start - pixels, span.end + pixels};
}

static Span
span_clamp (Span span, Span limits)
{
  return (Span){CLAMP (span.start, limits.start, limits.end),
                CLAMP (span.end, limits.start, limits.end)};
}

static GeglRectangle
rectangle_within (Span x, Span y, const GeglRectangle *limits)
{
  x = span_clamp (x, span_x (limits));
  y = span_clamp (y, span_y (limits));
  return (GeglRectangle){x.start, y.start, x.end - x.start, y.end - y.start};
}

static GeglRectangle
pad_box (GeglOperation *operation, const char *pad)
{
  const GeglRectangle *box = gegl_operation_source_get_bounding_box (operation, pad);

  return box ? *box : (GeglRectangle){0};
}

GeglRectangle
regions_pad_extent (GeglOperation *operation, const char *pad)
{
  GeglRectangle box = pad_box (operation, pad);

  return rectangle_within (span_x (&box), span_y (&box), &largest_image);
}

static bool
is_endless (GeglOperation *operation, const char *pad)
{
  GeglRectangle box = pad_box (operation, pad);

  return box.width >= BB_MAX_DIMENSION || box.height >= BB_MAX_DIMENSION;
}

static BbReach
reach_of (GeglOperation *operation)
{
  BbReach reach = {0};

  bb_effect_reach (OPERATION_EFFECT (operation), &OPERATION (operation)->settings, &reach);
  return reach;
}

/* The core has the image's first pixel at 0, 0. `rect` may be endless, so it is first cut to what
 * lies within any effect's reach of the largest image. */
static BbRect
to_core (const GeglRectangle *rect, const GeglRectangle *input)
{
  static const GeglRectangle surroundings = {-BB_MAX_DIMENSION, -BB_MAX_DIMENSION,
                                             2 * BB_MAX_DIMENSION, 2 * BB_MAX_DIMENSION};
  GeglRectangle cut = rectangle_within (span_x (rect), span_y (rect), &surroundings);

  return (BbRect){cut.x - input->x, cut.y - input->y, cut.width, cut.height};
}

static GeglRectangle
from_core (const BbRect *rect, const GeglRectangle *input)
{
  return (GeglRectangle){input->x + rect->x, input->y + rect->y, rect->width, rect->height};
}

static GeglRectangle
get_bounding_box (GeglOperation *operation)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  BbRect bounds;

  if (is_endless (operation, "input") || gegl_rectangle_is_empty (&input) ||
      bb_effect_bounds (OPERATION_EFFECT (operation), &OPERATION (operation)->settings, input.width,
                        input.height, &bounds) != BB_OK)
    return pad_box (operation, "input");
  return from_core (&bounds, &input);
}

static GeglRectangle
get_required_for_output (GeglOperation *operation, const char *pad, const GeglRectangle *roi)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  GeglRectangle result = get_bounding_box (operation);
  GeglRectangle wanted = rectangle_within (span_x (roi), span_y (roi), &result);
  BbRect region = to_core (&wanted, &input), needed;

  if (strcmp (pad, "input") != 0)
    return regions_map_extent (operation);
  /* What cannot be computed passes its input on. */
  if (regions_is_too_costly (operation) ||
      bb_effect_needs (OPERATION_EFFECT (operation), &OPERATION (operation)->settings, input.width,
                       input.height, &region, &needed) != BB_OK)
    return *roi;
  return from_core (&needed, &input);
}

static GeglRectangle
affected_by (GeglOperation *operation, const GeglRectangle *roi)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  BbRect changed = to_core (roi, &input), affected;

  if (gegl_rectangle_is_empty (roi) || gegl_rectangle_is_infinite_plane (roi) ||
      regions_is_too_costly (operation))
    return *roi;
  /* An input that has become empty leaves a result that was larger than `roi`. */
  if (bb_effect_affects (OPERATION_EFFECT (operation), &OPERATION (operation)->settings,
                         MAX (input.width, 1), MAX (input.height, 1), &changed, &affected) != BB_OK)
    return *roi;
  return from_core (&affected, &input);
}

/* Not cut to the present result, as a change may be that the input has shrunk. */
static GeglRectangle
get_invalidated_by_change (GeglOperation *operation, const char *pad, const GeglRectangle *roi)
{
  GeglRectangle result = get_bounding_box (operation);
  GeglRectangle *spoilt = &OPERATION (operation)->spoilt;
  GeglRectangle affected, inside;

  if (strcmp (pad, "input") != 0)
    return result;
  affected = affected_by (operation, roi);
  if (OPERATION_EFFECT (operation)->is_global && !is_endless (operation, "input")) {
    inside = rectangle_within (widen (span_x (&affected), CACHE_GRAIN),
                               widen (span_y (&affected), CACHE_GRAIN), &result);
    gegl_rectangle_bounding_box (spoilt, spoilt, &inside);
  }
  return affected;
}

void
regions_computed (GeglOperation *operation, const GeglRectangle *area)
{
  GeglRectangle *spoilt = &OPERATION (operation)->spoilt;

  if (gegl_rectangle_intersect (NULL, area, spoilt))
    *spoilt = (GeglRectangle){0};
}

/* Each chunk of a global effect would read much of the input again, so all that the node's cache
 * lacks is computed at once. After painting that is only what the paint has spoilt; if the cache
 * lacked more, the next request gets the whole result. */
static GeglRectangle
all_that_is_missing (GeglOperation *operation, const GeglRectangle *roi,
                     const GeglRectangle *result)
{
  const GeglRectangle *spoilt = &OPERATION (operation)->spoilt;
  GeglRectangle missing;

  if (!gegl_rectangle_intersect (NULL, roi, spoilt))
    return *result;
  gegl_rectangle_bounding_box (&missing, roi, spoilt);
  return rectangle_within (span_x (&missing), span_y (&missing), result);
}

/* Widens a request that is short beside its margin to the cell of a fixed grid that holds it; the
 * node's cache then serves the neighbouring requests. The cache answers wholly or not at all, so a
 * request across two cells stays as it is: widening it would repeat the one that is done. */
static Span
widen_to_cell (Span request, int margin, Span result)
{
  gint64 least = (gint64) margin * MARGINS_PER_CELL;
  gint64 length = result.end - result.start;
  gint64 cell, start;

  if (request.end - request.start >= least)
    return request;
  cell = (length - 1) / MAX (length / least, 1) + 1;
  cell = MAX ((cell + CELL_ALIGNMENT - 1) / CELL_ALIGNMENT, 1) * CELL_ALIGNMENT;
  start = request.start - (request.start - result.start) % cell;
  return request.end <= start + cell ? (Span){start, start + cell} : request;
}

static GeglRectangle
get_cached_region (GeglOperation *operation, const GeglRectangle *roi)
{
  GeglRectangle result = get_bounding_box (operation);
  BbReach reach = reach_of (operation);

  if (is_endless (operation, "input") || gegl_rectangle_is_empty (roi) ||
      !gegl_rectangle_contains (&result, roi))
    return *roi;
  if (OPERATION_EFFECT (operation)->is_global)
    return all_that_is_missing (operation, roi, &result);
  return rectangle_within (widen_to_cell (span_x (roi), reach.left + reach.right, span_x (&result)),
                           widen_to_cell (span_y (roi), reach.top + reach.bottom, span_y (&result)),
                           &result);
}

GeglRectangle
regions_map_extent (GeglOperation *operation)
{
  if (!is_endless (operation, "aux"))
    return regions_pad_extent (operation, "aux");
  if (!is_endless (operation, "input"))
    return regions_pad_extent (operation, "input");
  return (GeglRectangle){0, 0, 1, 1};
}

bool
regions_is_too_costly (GeglOperation *operation)
{
  BbReach reach = reach_of (operation);

  return is_endless (operation, "input") &&
         (gint64) (reach.left + reach.right + 1) * (reach.top + reach.bottom + 1) >
             MOST_MARGIN_PIXELS;
}

void
regions_install (GeglOperationClass *klass)
{
  klass->get_bounding_box = get_bounding_box;
  klass->get_required_for_output = get_required_for_output;
  klass->get_invalidated_by_change = get_invalidated_by_change;
  klass->get_cached_region = get_cached_region;
}
