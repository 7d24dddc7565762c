/* Tells GEGL what the result covers, what a part of it needs, and what a change spoils. */
#include "operation.h"

#include <string.h>

/* A piece of work is at least this many times as long as the margin that it must read. */
#define MARGINS_PER_CELL 4
#define CELL_ALIGNMENT 128
#define MOST_MARGIN_PIXELS (1 << 26)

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

static GeglRectangle
get_bounding_box (GeglOperation *operation)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  BbRect bounds;

  if (is_endless (operation, "input") || gegl_rectangle_is_empty (&input) ||
      bb_effect_bounds (OPERATION_EFFECT (operation), &OPERATION (operation)->settings, input.width,
                        input.height, &bounds) != BB_OK)
    return pad_box (operation, "input");
  return (GeglRectangle){input.x + bounds.x, input.y + bounds.y, bounds.width, bounds.height};
}

/* What continues on the far side cannot be a rectangle of its own, so it takes the whole axis. */
static Span
spread (Span span, int before, int after, bool wraps, Span image)
{
  Span wider = {span.start - before, span.end + after};

  if (wraps && (wider.start < image.start || wider.end > image.end))
    return (Span){MIN (wider.start, image.start), MAX (wider.end, image.end)};
  return wider;
}

static GeglRectangle
get_required_for_output (GeglOperation *operation, const char *pad, const GeglRectangle *roi)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  BbReach reach = reach_of (operation);

  if (strcmp (pad, "input") != 0)
    return regions_map_extent (operation);
  if (regions_is_too_costly (operation))
    return *roi;
  return rectangle_within (
      spread (span_x (roi), reach.left, reach.right, reach.wraps_x, span_x (&input)),
      spread (span_y (roi), reach.top, reach.bottom, reach.wraps_y, span_y (&input)), &input);
}

/* Not cut to the present result, as a change may be that the input has shrunk. */
static GeglRectangle
get_invalidated_by_change (GeglOperation *operation, const char *pad, const GeglRectangle *roi)
{
  GeglRectangle input = regions_pad_extent (operation, "input");
  GeglRectangle everything = gegl_rectangle_infinite_plane ();
  BbReach reach = reach_of (operation);

  if (strcmp (pad, "input") != 0)
    return get_bounding_box (operation);
  if (gegl_rectangle_is_empty (roi))
    return *roi;
  return rectangle_within (
      spread (span_x (roi), reach.right, reach.left, reach.wraps_x, span_x (&input)),
      spread (span_y (roi), reach.bottom, reach.top, reach.wraps_y, span_y (&input)), &everything);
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
