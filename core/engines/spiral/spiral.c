/* The engine for spin and zoom. A task takes one bundle of a ring's paths (see grid.h) from end to
 * end. Leg by leg, it samples the source at the nodes, slides a box along the paths, and
 * interpolates the pixels that lie between the blurred nodes.
 *
 * A path can cross the whole region, so the region is one slab. */
#include "engines/engine.h"
#include "engines/spiral/grid.h"
#include "job/output.h"
#include "job/sums.h"
#include "job/values.h"

#include <math.h>

enum {
  /* Of a leg's bounds. Round a radius of up to 140 pixels the whole circle fits. Further out a leg
   * is at most 80 steps across, which are under 2 pixels long wherever the leg counts at all. */
  PATCH_SIDE = BB_MOST_SPOTS,
  ZERO_BORDER = 2,            /* round the source, for spots that lie beyond it */
  MOST_STATE_BYTES = 96 << 20 /* of all threads' sums, which grow with the longest path */
};

/* Paths shorter than this, in pixels, would gain less from the blur than they lose by resampling.
 * So the blur fades out towards length 0. */
#define SHORTEST_FULL_PATH 2

typedef struct {
  BbValues values;
  BbSpots in_source, in_leg;
  float *source;            /* a patch of weighted pixels, packed */
  float *nodes;             /* a leg and the step before it, packed */
  float *state;             /* of the sums */
  float *packed, *elements; /* a row each */
  uint8_t *stored;          /* a row of results */
} Buffers;

typedef struct {
  BbRing *rings;
  BbFade fade;
  Buffers *buffers; /* for each worker */
  BbScratch *scratch;
} Spiral;

typedef struct {
  const BbJob *job;
  const Spiral *engine;
  Buffers *buffers;
  const BbScratch *scratch;
  const BbRing *ring;
  int index;
  BbPathStarts starts;
  BbSummation summation;
  int first_fed, next_fed; /* steps */
} Bundle;

static ptrdiff_t
step_floats (const BbJob *job)
{
  return (ptrdiff_t) BB_BUNDLE_PATHS * job->planes;
}

/* Reads a part of one of the patch's rows. What lies to the right of it is spoilt. */
static void
read_run (const Bundle *bundle, const BbPatch *patch, BbRect run)
{
  static const BbMasking as_they_are = {.white = 1};
  const BbJob *job = bundle->job;
  const Buffers *buffers = bundle->buffers;
  const int count = bb_div_up (run.width, job->kernels.lanes);
  bb_values_read (job, run.x, run.y, run.width, &buffers->values);
  if (bundle->engine->fade.protected_radius > 0)
    job->kernels.spiral.protect (&bundle->engine->fade, run.x, run.y, count,
                                 buffers->values.weights);
  job->kernels.weigh (&as_they_are, buffers->values.pixels, buffers->values.weights,
                      job->image.codec.channels, count, buffers->elements);
  job->kernels.spiral.pack (buffers->elements, job->planes, count,
                            buffers->source + (run.y - patch->area.y) * patch->stride +
                                (ptrdiff_t) (run.x - patch->area.x) * job->planes);
}

/* The source at the nodes of `count` steps from `first`. */
static void
sample_steps (const Bundle *bundle, int first, int count, float *nodes)
{
  const BbJob *job = bundle->job;
  const BbRing *ring = bundle->ring;
  const BbRect held = bb_values_held (job);
  const BbFootprint footprint =
      bb_ring_footprint (ring, bundle->index, first, first + count - 1, ring->farthest);
  const BbRect under = footprint.bounds;
  const BbRect stored = bb_rect_intersect (under, held);
  if (bb_rect_is_empty (stored)) {
    memset (nodes, 0, count * step_floats (job) * sizeof *nodes);
    return;
  }
  /* The processor does not foresee short runs in many rows. */
  bb_prefetch_rows (bb_window_pixel (&job->image.rows, stored.x, stored.y), job->image.rows.stride,
                    stored.width * job->pixel_bytes, stored.height);
  BbPatch patch = {bb_rect_intersect (under, bb_rect_grow (held, ZERO_BORDER)), job->planes, 0};
  patch.stride = (ptrdiff_t) (patch.area.width + BB_MOST_LANES + 1) * job->planes;
  for (int y = patch.area.y; y < patch.area.y + patch.area.height; y++) {
    /* Nodes beyond the source are held to its border of zeros, and so leave the footprint. */
    const BbRect row = {patch.area.x, y, patch.area.width, 1};
    read_run (bundle, &patch,
              bb_rect_contains (held, under) ? bb_footprint_in_row (&footprint, row) : row);
  }
  for (int step = first; step < first + count; step++, nodes += step_floats (job)) {
    double turn[2];
    bb_ring_turn (ring, step, turn);
    job->kernels.spiral.trace_paths (&bundle->starts, turn, ring->map.center, &patch,
                                     &bundle->buffers->in_source);
    job->kernels.spiral.interpolate (&patch, bundle->buffers->source, &bundle->buffers->in_source,
                                     (BbRange){0, BB_BUNDLE_PATHS}, nodes);
  }
}

/* Feeds the next `count` steps. Their sums, which are for half a box earlier, come out in the nodes
 * after the first step. */
static void
feed (Bundle *bundle, int count)
{
  const BbJob *job = bundle->job;
  float *nodes = bundle->buffers->nodes + step_floats (job);
  sample_steps (bundle, bundle->next_fed, count, nodes);
  if (bundle->summation.passes > 0)
    job->kernels.block_sums (&bundle->summation, bundle->buffers->state, bundle->next_fed,
                             bundle->next_fed - bundle->first_fed, nodes, nodes, count,
                             (int) step_floats (job) / job->kernels.lanes);
  bundle->next_fed += count;
}

/* Leaves the blurred steps from `first` to `first` + BB_LEG_STEPS in the nodes, unless they are
 * there already. */
static void
blur_leg (Bundle *bundle, int first)
{
  const ptrdiff_t floats = step_floats (bundle->job);
  const int half = bundle->ring->box.half;
  float *nodes = bundle->buffers->nodes;
  if (bundle->next_fed > first + BB_LEG_STEPS + half)
    return;
  /* After a gap longer than the box, starting afresh costs less than going on. */
  if (bundle->next_fed < first - half)
    bundle->first_fed = bundle->next_fed = first - half;
  int last = BB_LEG_STEPS;
  while (bundle->next_fed <= first + half)
    feed (bundle, last = bb_min (BB_LEG_STEPS, first + half + 1 - bundle->next_fed));
  memcpy (nodes, nodes + last * floats, floats * sizeof *nodes);
  feed (bundle, BB_LEG_STEPS);
}

/* Whether the blur has less than its full share anywhere in the ring. */
static bool
ring_fades (const BbRing *ring, const BbFade *fade)
{
  const double inner = sqrt (fmax (ring->map.radius_squared[0], 0));
  return inner < 1.5 * fade->protected_radius || inner * fade->per_radius < 1;
}

/* Other tasks write the pixels in between, so only those with a spot are copied. */
static void
copy_located (const Bundle *bundle, BbRect place, const int32_t *offsets)
{
  const size_t pixel = bundle->job->pixel_bytes;
  uint8_t *row = bb_slab_pixel (bundle->job, place.x, place.y);
  for (int x = 0; x < place.width; x++) {
    const int first = x;
    while (x < place.width && offsets[x] >= 0)
      x++;
    if (x > first)
      memcpy (row + first * pixel, bundle->buffers->stored + first * pixel, (x - first) * pixel);
  }
}

/* Writes those of the row's pixels that lie between the leg's nodes. The leg is blurred only once
 * there is one: near the centre, most legs lie between the pixels. */
static void
write_row (Bundle *bundle, const BbPatch *leg, BbRect row)
{
  const BbJob *job = bundle->job;
  const BbSpiralKernels *kernels = &job->kernels.spiral;
  Buffers *buffers = bundle->buffers;
  const int32_t *offsets = buffers->in_leg.offsets;
  kernels->locate_pixels (&bundle->ring->map, row.x, row.y, row.width, leg, &buffers->in_leg);
  BbRange located = {0, row.width};
  while (located.first < located.end && offsets[located.first] < 0)
    located.first++;
  while (located.first < located.end && offsets[located.end - 1] < 0)
    located.end--;
  if (located.first == located.end)
    return;

  blur_leg (bundle, leg->area.y);
  const BbRect place = {row.x + located.first, row.y, located.end - located.first, 1};
  const int count = bb_div_up (place.width, job->kernels.lanes);
  kernels->interpolate (leg, buffers->nodes, &buffers->in_leg, located, buffers->packed);
  kernels->unpack (buffers->packed, job->planes, count, buffers->elements);
  if (ring_fades (bundle->ring, &bundle->engine->fade)) {
    bb_values_read (job, place.x, place.y, place.width, &buffers->values);
    kernels->fade_in (&bundle->engine->fade, place.x, place.y, buffers->values.pixels,
                      job->image.codec.channels, count, buffers->elements);
  }
  BbTarget target = bb_target_at (job, place);
  target.pixels = buffers->stored;
  bb_output_at (job, buffers->elements, place, &target, bundle->scratch);
  copy_located (bundle, place, offsets + located.first);
}

static int
bundle_count (const BbRing *ring)
{
  return ring->bundles.end - ring->bundles.first;
}

static void
run_bundle (const BbJob *job, int task, int worker)
{
  const Spiral *engine = job->state;
  const BbRing *ring = engine->rings;
  for (; task >= bundle_count (ring); ring++)
    task -= bundle_count (ring);
  Bundle bundle = {.job = job,
                   .engine = engine,
                   .buffers = &engine->buffers[worker],
                   .scratch = &engine->scratch[worker],
                   .ring = ring,
                   .index = ring->bundles.first + task,
                   .summation = bb_compensated_summation (&ring->box),
                   .next_fed = INT32_MIN};
  bb_ring_starts (ring, bundle.index, &bundle.starts);
  const BbRange legs = bb_ring_legs (ring, bundle.index);
  for (int first = legs.first * BB_LEG_STEPS; first < legs.end * BB_LEG_STEPS;
       first += BB_LEG_STEPS) {
    const BbFootprint footprint =
        bb_ring_footprint (ring, bundle.index, first, first + BB_LEG_STEPS, ring->sector.radius[1]);
    const BbRect pixels = bb_rect_intersect (footprint.bounds, job->region);
    const BbPatch leg = {
        {bundle.index * (BB_BUNDLE_PATHS - 1), first, BB_BUNDLE_PATHS, BB_LEG_STEPS + 1},
        job->planes,
        step_floats (job)};
    for (int y = pixels.y; y < pixels.y + pixels.height && pixels.width > 0; y++)
      write_row (&bundle, &leg,
                 bb_footprint_in_row (&footprint, (BbRect){pixels.x, y, pixels.width, 1}));
  }
}

static float *
new_packed (const BbJob *job, size_t pixels)
{
  return bb_arena_zeros (job->arena, pixels * job->planes + BB_PACKED_OVERRUN, sizeof (float));
}

static void
allocate (BbJob *job, Spiral *engine)
{
  /* The outermost ring has the longest box. */
  const BbSummation longest = bb_compensated_summation (&engine->rings[0].box);
  const size_t state_bytes = bb_summation_state (&longest) * step_floats (job) * sizeof (float);
  const BbRect held = bb_rect_grow (bb_values_held (job), ZERO_BORDER);
  job->threads = bb_clamp ((int) (MOST_STATE_BYTES / (state_bytes + 1)), 1, job->threads);
  engine->scratch = bb_scratch_new (job, PATCH_SIDE / job->kernels.lanes);
  engine->buffers = bb_arena_zeros (job->arena, job->threads, sizeof (Buffers));
  for (int i = 0; engine->buffers && i < job->threads; i++) {
    Buffers *buffers = &engine->buffers[i];
    buffers->values = bb_values_new (job, PATCH_SIDE);
    buffers->source = new_packed (job, (size_t) (PATCH_SIDE + BB_MOST_LANES + 1) *
                                           bb_min (PATCH_SIDE, held.height));
    buffers->nodes = new_packed (job, (size_t) BB_BUNDLE_PATHS * (BB_LEG_STEPS + 1));
    buffers->state = bb_arena_alloc (job->arena, 1, state_bytes);
    buffers->packed = new_packed (job, PATCH_SIDE);
    buffers->elements = new_packed (job, PATCH_SIDE);
    buffers->stored = bb_arena_alloc (job->arena, PATCH_SIDE, job->pixel_bytes);
  }
}

static void
start (BbJob *job)
{
  const BbSpiralPlan *spiral = &job->plan.spiral;
  Spiral *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  int ring_count = 0, bundles = 0;
  if (!engine || !(engine->rings = bb_rings_new (job, &ring_count)))
    return;
  for (int i = 0; i < ring_count; i++)
    bundles += bundle_count (&engine->rings[i]);
  engine->fade =
      (BbFade){.center = {engine->rings[0].map.center[BB_X], engine->rings[0].map.center[BB_Y]},
               .protected_radius = spiral->protect * bb_min (job->length[BB_X], job->length[BB_Y]),
               .per_radius = (float) (hypot (spiral->spin, spiral->zoom) / SHORTEST_FULL_PATH)};
  allocate (job, engine);
  job->slab_rows = job->region.height;
  job->phases[0] = (BbPhase){run_bundle, bundles};
}

const BbEngine bb_spiral_engine = {"spiral", 1U << BB_PLAN_SPIRAL, NULL, start};
