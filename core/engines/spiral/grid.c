#include "engines/spiral/grid.h"

#include <math.h>

#define INNERMOST_RADIUS 16.0

/* Paths lie this much closer than steps. Interpolating between them then softens so little that no
 * seam shows where one ring's grid meets the next. */
#define PATH_SPACING 0.7

enum { CELLS_ACROSS = BB_BUNDLE_PATHS - 1 };

/* A ring's width in log-radius. A wide ring is sampled too finely at its inner side; with a zoom, a
 * narrow one samples far more outside itself than inside. This balances the two. */
static double
ring_width (const BbSpiralPlan *spiral)
{
  return fmax (0.125, 0.8 * sqrt (spiral->zoom));
}

static double
outer_radius (const BbSpiralPlan *spiral, int ring)
{
  return ring < 0 ? 0 : INNERMOST_RADIUS * exp (ring * ring_width (spiral));
}

static double
log_radius (double radius)
{
  return log (fmax (radius, BB_LEAST_RADIUS));
}

static BbRange
bundles_meeting (const BbRing *ring)
{
  double least = INFINITY, most = -INFINITY;
  for (int corner = 0; corner < 4; corner++) {
    const double path = log_radius (ring->sector.radius[corner / 2]) * ring->map.path[0] +
                        ring->sector.angle[corner % 2] * ring->map.path[1];
    least = fmin (least, path);
    most = fmax (most, path);
  }
  return (BbRange){(int) floor ((least - 0.01) / CELLS_ACROSS),
                   (int) floor ((most + 0.01) / CELLS_ACROSS) + 1};
}

/* The mean along a path of this many steps has the variance steps² / 12. Interpolating between the
 * nodes brings 1/6 of that, and the box the rest. */
static BbBox
box_for (double steps)
{
  return bb_box (bb_size_for_sigma (sqrt (fmax (steps * steps / 12 - 1.0 / 6, 0)), 1), 1);
}

static BbRing
ring_at (const BbJob *job, BbPoint center, BbSector region, int index)
{
  const BbSpiralPlan *spiral = &job->plan.spiral;
  const BbRect image = {0, 0, job->length[BB_X], job->length[BB_Y]};
  const double inner = outer_radius (spiral, index - 1), outer = outer_radius (spiral, index);
  const double length = hypot (spiral->zoom, spiral->spin);
  const double along_u = spiral->zoom / length, along_angle = spiral->spin / length;
  /* A pixel's width in log-radius is least where the paths lead furthest out within the image. */
  const double corner = bb_sector_of_rect (center, image).radius[1];
  const double radius = fmax (fmin (outer * exp (spiral->zoom / 2), corner), INNERMOST_RADIUS);
  /* A small image is mostly edge, where interpolation is one-sided and least exact. It can afford a
   * finer grid. */
  const double scale = radius * fmax (1, 128 / fmax (corner, 32));
  BbRing ring = {
      .map = {.center = {center.x, center.y},
              .radius_squared = {index == 0 ? -1 : inner * inner, outer * outer},
              .step = {along_u * scale, along_angle * scale},
              .path = {-along_angle * scale / PATH_SPACING, along_u * scale / PATH_SPACING}},
      .direction = {along_u, along_angle},
      .step_spacing = 1 / scale,
      .path_spacing = PATH_SPACING / scale,
      .farthest = radius + 8,
      .box = box_for (length * scale),
      .sector = {{fmax (inner, region.radius[0]), fmin (outer, region.radius[1])},
                 {region.angle[0], region.angle[1]}}};
  ring.bundles = bundles_meeting (&ring);
  return ring;
}

/* The ring that has this radius. */
static int
ring_of (const BbSpiralPlan *spiral, double radius)
{
  int ring = 0;
  while (outer_radius (spiral, ring) < radius)
    ring++;
  return ring;
}

BbRing *
bb_rings_new (const BbJob *job, int *count)
{
  const BbSpiralPlan *spiral = &job->plan.spiral;
  const BbPoint center = bb_spiral_center (spiral, job->length[BB_X], job->length[BB_Y]);
  const BbSector region = bb_sector_of_rect (center, job->region);
  /* The kernels may round a pixel on a ring's border the other way. */
  const int outermost = ring_of (spiral, region.radius[1] + 1e-6);
  *count = outermost + 1 - ring_of (spiral, region.radius[0] - 1e-6);
  BbRing *rings = bb_arena_alloc (job->arena, *count, sizeof *rings);
  for (int i = 0; rings && i < *count; i++)
    rings[i] = ring_at (job, center, region, outermost - i);
  return rings;
}

/* The log-radius and angle of a node. */
static void
node_at (const BbRing *ring, double path, double step, double place[2])
{
  const double along = step * ring->step_spacing, across = path * ring->path_spacing;
  place[0] = along * ring->direction[0] - across * ring->direction[1];
  place[1] = along * ring->direction[1] + across * ring->direction[0];
}

BbRange
bb_ring_legs (const BbRing *ring, int bundle)
{
  const double limits[2][2] = {
      {log_radius (ring->sector.radius[0]), log_radius (ring->sector.radius[1])},
      {ring->sector.angle[0], ring->sector.angle[1]}};
  double sides[2][2], first = -INFINITY, last = INFINITY;
  node_at (ring, (double) bundle * CELLS_ACROSS - 1, 0, sides[0]);
  node_at (ring, (bundle + 1.0) * CELLS_ACROSS + 1, 0, sides[1]);
  /* The log-radius and the angle each allow a range of steps, unless the paths do not change it. */
  for (int i = 0; i < 2; i++) {
    const double per_step = ring->direction[i] * ring->step_spacing;
    if (per_step == 0)
      continue;
    const double from = (limits[i][0] - fmax (sides[0][i], sides[1][i])) / per_step;
    const double to = (limits[i][1] - fmin (sides[0][i], sides[1][i])) / per_step;
    first = fmax (first, fmin (from, to));
    last = fmin (last, fmax (from, to));
  }
  if (first > last + 2)
    return (BbRange){0, 0};
  return (BbRange){(int) floor ((first - 1) / BB_LEG_STEPS),
                   (int) floor ((last + 1) / BB_LEG_STEPS) + 1};
}

/* The complex exponential of a node's log-radius and angle. */
static void
offset_of (const BbRing *ring, double path, double step, double *real, double *imaginary)
{
  double place[2];
  node_at (ring, path, step, place);
  const double radius = exp (place[0]);
  *real = radius * cos (place[1]);
  *imaginary = radius * sin (place[1]);
}

void
bb_ring_starts (const BbRing *ring, int bundle, BbPathStarts *starts)
{
  for (int i = 0; i < BB_BUNDLE_PATHS; i++)
    offset_of (ring, bundle * CELLS_ACROSS + i, 0, &starts->real[i], &starts->imaginary[i]);
}

void
bb_ring_turn (const BbRing *ring, int step, double turn[2])
{
  offset_of (ring, 0, step, &turn[0], &turn[1]);
}

BbFootprint
bb_ring_footprint (const BbRing *ring, int bundle, int first, int last, double radius)
{
  const double *center = ring->map.center;
  BbFootprint footprint = {.bulge = 0};
  BbPoint corners[4];
  double low[] = {INFINITY, INFINITY}, high[] = {-INFINITY, -INFINITY};
  double nearest = INFINITY, farthest = 0;
  for (int corner = 0; corner < 4; corner++) {
    double offset[2];
    offset_of (ring, (bundle + corner % 2) * CELLS_ACROSS, corner < 2 ? first : last, &offset[BB_X],
               &offset[BB_Y]);
    offset[BB_Y] = -offset[BB_Y];
    corners[corner] = (BbPoint){center[BB_X] + offset[BB_X], center[BB_Y] + offset[BB_Y]};
    for (int axis = BB_X; axis <= BB_Y; axis++) {
      low[axis] = fmin (low[axis], offset[axis]);
      high[axis] = fmax (high[axis], offset[axis]);
    }
    nearest = fmin (nearest, hypot (offset[BB_X], offset[BB_Y]));
    farthest = fmax (farthest, hypot (offset[BB_X], offset[BB_Y]));
  }
  if (nearest > radius + 1)
    return footprint;
  for (int i = 0, line = 0; i < 4; i++) {
    for (int j = i + 1; j < 4; j++, line++) {
      const BbPoint top = corners[corners[i].y < corners[j].y ? i : j];
      const BbPoint bottom = corners[corners[i].y < corners[j].y ? j : i];
      footprint.lines[line].top = top;
      footprint.lines[line].bottom = bottom;
      footprint.lines[line].slope = bottom.y > top.y ? (bottom.x - top.x) / (bottom.y - top.y) : 0;
    }
  }
  /* A side of length s in log-radius and angle bulges from its chord by at most radius × s² / 8. */
  const double along = (last - first) * ring->step_spacing,
               across = CELLS_ACROSS * ring->path_spacing;
  footprint.bulge = farthest * (along * along + across * across) / 8;
  int from[2], to[2];
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    from[axis] = (int) floor (center[axis] + fmax (low[axis] - footprint.bulge, -radius)) - 1;
    to[axis] = (int) ceil (center[axis] + fmin (high[axis] + footprint.bulge, radius)) + 2;
  }
  footprint.bounds = (BbRect){from[BB_X], from[BB_Y], to[BB_X] - from[BB_X], to[BB_Y] - from[BB_Y]};
  return footprint;
}

static double
held_to (double value, double low, double high)
{
  return value < low ? low : value > high ? high : value;
}

BbRect
bb_footprint_in_row (const BbFootprint *footprint, BbRect row)
{
  /* Interpolation takes in pixels up to 1 from a node. */
  const double slack = footprint->bulge + 1.01, top = row.y - slack, bottom = row.y + slack;
  double left = INFINITY, right = -INFINITY;
  for (int i = 0; i < BB_COUNT (footprint->lines); i++) {
    const BbPoint a = footprint->lines[i].top, b = footprint->lines[i].bottom;
    if (a.y > bottom || b.y < top)
      continue;
    const double ends[] = {a.x + held_to (top - a.y, 0, INFINITY) * footprint->lines[i].slope,
                           b.x - held_to (b.y - bottom, 0, INFINITY) * footprint->lines[i].slope};
    for (int end = 0; end < 2; end++) {
      left = ends[end] < left ? ends[end] : left;
      right = ends[end] > right ? ends[end] : right;
    }
  }
  const int first = (int) held_to (left - slack - row.x, 0, row.width);
  const int end = (int) held_to (right + slack + 1 - row.x, first, row.width);
  return (BbRect){row.x + first, row.y, end - first, 1};
}
