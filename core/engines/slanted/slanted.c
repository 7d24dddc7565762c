/* The engine for a box along a slanted line.
 *
 * The major axis is the one nearer to the line's direction, and the other is called across. The
 * picture is sheared across until the lines run along the major axis, a box slides along them with
 * a line in each lane, and the result is sheared back.
 *
 *   step     one position of the slide: a row of the picture, or a column if the major axis is x.
 *            Columns are transposed, so that a step's pixels always lie side by side.
 *   bundle   the neighbouring lines that one task takes through the slab. No state outlasts it.
 *   segment  the consecutive steps of a bundle that are read and written together.
 *
 * With a shear of w + f at some step, line i has the value at i − 1 + w + f across. The result for
 * pixel i + w lies 1 − f of the way from line i to line i + 1, so a bundle slides one line more
 * than it has results. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/slanted/view.h"
#include "job/output.h"
#include "job/sums.h"

#include <math.h>

enum {
  FRACTIONS = 256, /* a shear is a multiple of 1 / FRACTIONS of a pixel */
  SEGMENT = 16,    /* the most steps in one */
  GROUP = 4,       /* steps that are decoded together; their values fit the first-level cache */
  FEWEST_LINES = 64,
  MOST_LINES = 256
};

/* A segment of stored pixels for each input, where it cannot be read in place. */
typedef struct {
  uint8_t *image, *mask;
} InputBuffers;

/* One worker's memory. */
typedef struct {
  float *state;         /* of the sums */
  InputBuffers leading; /* what enters the box */
  InputBuffers centre;  /* under a mask: what the results are blended into */
  uint8_t *gathered;    /* a segment with its edges filled in, before it is transposed */
  uint8_t *result;      /* a row of `pitch` pixels for each step, from the segment's least shear */
} Buffers;

typedef struct {
  int major, minor;
  int lines; /* in a bundle */
  int pitch; /* the most pixels that a segment covers across */
  BbScratch *scratch;
  Buffers *buffers;
} Slanted;

/* How far the lines are moved across at some step, in pixels. */
typedef struct {
  int whole;
  float fraction;
} Shear;

typedef struct {
  int first, count; /* steps */
  int least, most;  /* of the shears' whole parts */
  Shear shears[SEGMENT];
} Segment;

typedef struct {
  const BbJob *job;
  const Slanted *engine;
  const BbScratch *scratch;
  const Buffers *buffers;
  BbRange slab[2], needed[2]; /* by axis: the results, and the input that they depend on */
  int line;                   /* the first */
} Bundle;

/* Where each step of a segment has its stored pixels. */
typedef struct {
  const uint8_t *image[SEGMENT], *mask[SEGMENT];
} Steps;

/* The shear is zero in the middle of the image, so opposite edges are sampled alike. */
static Shear
shear_at (const BbJob *job, int step)
{
  const Slanted *engine = job->state;
  const int from_middle = step - job->length[engine->major] / 2;
  const int64_t shear = (int64_t) floor (job->plan.slanted.slope * from_middle * FRACTIONS + 0.5);
  const int part = (int) (shear & (FRACTIONS - 1));
  return (Shear){(int) ((shear - part) / FRACTIONS), (float) part / FRACTIONS};
}

static Segment
segment_at (const BbJob *job, int first, int count)
{
  Segment segment = {.first = first, .count = count};
  for (int i = 0; i < count; i++)
    segment.shears[i] = shear_at (job, first + i);
  segment.least = bb_min (segment.shears[0].whole, segment.shears[count - 1].whole);
  segment.most = bb_max (segment.shears[0].whole, segment.shears[count - 1].whole);
  return segment;
}

/* The image's column that stands at `x`, if the edge repeats a nearby one. Else `x`. */
static int
nearby_column (const BbInput *input, int x)
{
  const BbEdge edge = input->edge[BB_X];
  const bool repeats = edge == BB_EDGE_CLAMP || edge == BB_EDGE_MIRROR;
  return repeats ? bb_edge_pixel (edge, x, input->rows.source->width) : x;
}

/* Transposes `span` rows from `top` of the segment's columns into `buffer`, and points each step at
 * its column. Steps beyond an edge share the columns that they repeat. */
static void
transpose_columns (const Bundle *bundle, const BbInput *input, const Segment *segment, int top,
                   int span, uint8_t *buffer, const uint8_t **steps)
{
  const ptrdiff_t stride = span * (ptrdiff_t) input->rows.pixel_bytes;
  int columns[SEGMENT] = {0};
  for (int i = 0; i < segment->count; i++)
    columns[i] = nearby_column (input, segment->first + i);
  int left = columns[0];
  for (int i = 1; i < segment->count; i++)
    left = bb_min (left, columns[i]);
  /* A view that ends at the image's right edge need not be gathered. */
  const int width = input->rows.source->width;
  if (nearby_column (input, width) < width)
    left = bb_max (bb_min (left, width - SEGMENT), 0);
  const BbView view = bb_view (input, (BbRect){left, top, SEGMENT, span}, bundle->needed,
                               bundle->buffers->gathered);
  bundle->job->kernels.transpose_pixels (&input->codec, view.pixels, view.stride, SEGMENT, span,
                                         buffer, stride);
  for (int i = 0; i < segment->count; i++)
    steps[i] = buffer + (columns[i] - left) * stride;
}

/* Points each step at `count` stored pixels, from `line` plus its shear's whole part. */
static void
locate_input (const Bundle *bundle, const BbInput *input, const Segment *segment, int line,
              int count, uint8_t *buffer, const uint8_t **steps)
{
  const BbKernels *kernels = &bundle->job->kernels;
  const ptrdiff_t pixel = (ptrdiff_t) input->rows.pixel_bytes;
  const int across = line + segment->least;
  const int span = bb_round_up (count + segment->most - segment->least, kernels->lanes);
  if (bundle->engine->major == BB_X) {
    transpose_columns (bundle, input, segment, across, span, buffer, steps);
  } else {
    const BbView view = bb_view (input, (BbRect){across, segment->first, span, segment->count},
                                 bundle->needed, buffer);
    for (int i = 0; i < segment->count; i++)
      steps[i] = view.pixels + i * view.stride;
  }
  for (int i = 0; i < segment->count; i++)
    steps[i] += (segment->shears[i].whole - segment->least) * pixel;
}

static Steps
locate_steps (const Bundle *bundle, const Segment *segment, int line, int count,
              const InputBuffers *buffers)
{
  const BbJob *job = bundle->job;
  Steps steps = {0};
  locate_input (bundle, &job->image, segment, line, count, buffers->image, steps.image);
  if (job->masked)
    locate_input (bundle, &job->mask, segment, line, count, buffers->mask, steps.mask);
  return steps;
}

/* Of a step's `count` decoded pixels from `across`, overwrites those where an edge supplies a
 * constant. They are in three parts: before the image, beside it and after it. */
static void
fill_edge_constants (const Bundle *bundle, const BbInput *input, int step, int across, int count,
                     float *elements)
{
  const BbJob *job = bundle->job;
  const int major = bundle->engine->major, minor = bundle->engine->minor;
  const int lanes = job->kernels.lanes, channels = input->codec.channels;
  const int ends[] = {0, bb_clamp (-across, 0, count),
                      bb_clamp (job->length[minor] - across, 0, count), count};
  bool beyond[2];
  beyond[major] = step < 0 || step >= job->length[major];
  for (int part = 0; part < 3; part++) {
    beyond[minor] = part != 1;
    const float *constant =
        ends[part] < ends[part + 1] ? bb_input_constant (input, beyond[BB_X], beyond[BB_Y]) : NULL;
    for (int c = 0; constant && c < channels; c++)
      for (int i = ends[part]; i < ends[part + 1]; i++)
        elements[(i & -lanes) * channels + c * lanes + (i & (lanes - 1))] = constant[c];
  }
}

static void
decode_steps (const Bundle *bundle, const BbInput *input, const uint8_t *const *steps,
              const Segment *segment, BbRange group, float *elements)
{
  const int count = bundle->engine->lines + bundle->job->kernels.lanes;
  bundle->job->kernels.decode_rows (&input->codec, steps + group.first, count,
                                    group.end - group.first, 0, elements);
  for (int i = group.first; i < group.end;
       i++, elements += (ptrdiff_t) count * input->codec.channels)
    fill_edge_constants (bundle, input, segment->first + i,
                         bundle->line - 1 + segment->shears[i].whole, count, elements);
}

/* Decodes and shears a group of the segment's steps, and slides them through the passes, into the
 * scratch's `rows`. `fed` steps came before the segment. */
static void
feed_group (const Bundle *bundle, const Segment *segment, const Steps *steps, BbRange group,
            int fed)
{
  const BbJob *job = bundle->job;
  const BbKernels *kernels = &job->kernels;
  const BbScratch *scratch = bundle->scratch;
  const int elements = bundle->engine->lines / kernels->lanes + 1, count = group.end - group.first;
  decode_steps (bundle, &job->image, steps->image, segment, group,
                job->masked ? scratch->source : scratch->rows);
  if (job->masked) {
    decode_steps (bundle, &job->mask, steps->mask, segment, group, scratch->mask);
    kernels->weigh (&job->masking, scratch->source, scratch->mask, job->image.codec.channels,
                    elements * count, scratch->rows);
  }
  for (ptrdiff_t i = 0; i < count; i++)
    kernels->shift_row (scratch->rows + i * elements * job->planes * kernels->lanes, elements,
                        job->planes, segment->shears[group.first + i].fraction);
  bb_sums_slide (job, bundle->engine->major, bundle->buffers->state, segment->first + group.first,
                 fed + group.first, scratch->rows, count, elements * job->planes);
}

/* Shears one step's lines back and encodes them, into its row of the buffer of results. */
static void
finish_step (const Bundle *bundle, const Segment *segment, const Steps *sources, int index,
             float *values)
{
  static const uint32_t dither_slopes[] = {BB_DITHER_PER_X, BB_DITHER_PER_Y};
  const BbJob *job = bundle->job;
  const Slanted *engine = bundle->engine;
  const Shear shear = segment->shears[index];
  const size_t at = (size_t) index * engine->pitch + (shear.whole - segment->least);
  const BbTarget target = {.pixels = bundle->buffers->result + at * job->pixel_bytes,
                           .width = engine->lines,
                           .height = 1,
                           .dither = (segment->first + index) * dither_slopes[engine->major] +
                                     (bundle->line + shear.whole) * dither_slopes[engine->minor],
                           .dither_per_column = dither_slopes[engine->minor]};
  job->kernels.shift_row (values, engine->lines / job->kernels.lanes, job->planes,
                          1 - shear.fraction);
  bb_output_rows (job, values, sources->image + index, sources->mask + index, &target,
                  bundle->scratch);
}

/* The slab's pixels across for which the bundle has a result at every shear from `least` to `most`.
 */
static BbRange
results_across (const Bundle *bundle, int least, int most)
{
  const BbRange slab = bundle->slab[bundle->engine->minor];
  return (BbRange){bb_max (bundle->line + most, slab.first),
                   bb_min (bundle->line + least + bundle->engine->lines, slab.end)};
}

static void
store_segment (const Bundle *bundle, const Segment *segment)
{
  const BbJob *job = bundle->job;
  const ptrdiff_t pixel = (ptrdiff_t) job->pixel_bytes;
  const ptrdiff_t stride = bundle->engine->pitch * pixel;
  const uint8_t *results = bundle->buffers->result;
  const int origin = bundle->line + segment->least;
  /* Where steps are columns, the rows that all of them have are transposed at once. The ragged ends
   * are copied pixel by pixel. */
  BbRange common = results_across (bundle, segment->least, segment->most);
  if (bundle->engine->major == BB_X && common.first < common.end)
    job->kernels.transpose_pixels (&job->image.codec, results + (common.first - origin) * pixel,
                                   stride, common.end - common.first, segment->count,
                                   bb_slab_pixel (job, segment->first, common.first),
                                   job->slab.stride);
  for (int i = 0; i < segment->count; i++, results += stride) {
    const BbRange own = results_across (bundle, segment->shears[i].whole, segment->shears[i].whole);
    if (bundle->engine->major == BB_Y) {
      if (own.first < own.end)
        memcpy (bb_slab_pixel (job, own.first, segment->first + i),
                results + (own.first - origin) * pixel, (own.end - own.first) * pixel);
      continue;
    }
    for (int y = own.first; y < own.end; y++) {
      if (y >= common.first && y < common.end)
        y = common.end - 1;
      else
        bb_copy_pixels (bb_slab_pixel (job, segment->first + i, y), results + (y - origin) * pixel,
                        1, pixel);
    }
  }
}

/* Prefetches the input or the results of the segment that starts at `step`: a bundle crosses more
 * rows than the processor's own prefetcher follows. Each group of steps takes a part of the rows,
 * so that fetching overlaps with computing. */
static void
prefetch_part (const Bundle *bundle, int step, int group, bool of_results)
{
  const BbJob *job = bundle->job;
  const Slanted *engine = bundle->engine;
  const BbRange *bounds = of_results ? bundle->slab : bundle->needed;
  const int line =
      bundle->line + shear_at (job, step + (job->plan.slanted.slope < 0) * SEGMENT).whole;
  BbRange area[2];
  area[engine->major] = (BbRange){step, step + SEGMENT};
  area[engine->minor] = (BbRange){line, line + engine->lines + SEGMENT};
  const int share = (area[BB_Y].end - area[BB_Y].first) / (SEGMENT / GROUP);
  area[BB_Y].first += group * share;
  area[BB_Y].end = area[BB_Y].first + share;
  for (int axis = BB_X; axis <= BB_Y; axis++) {
    area[axis].first = bb_max (area[axis].first, bb_max (bounds[axis].first, 0));
    area[axis].end = bb_min (area[axis].end, bb_min (bounds[axis].end, job->length[axis]));
    if (area[axis].first >= area[axis].end)
      return;
  }
  const int x = area[BB_X].first, y = area[BB_Y].first;
  bb_prefetch_rows (of_results ? bb_slab_pixel (job, x, y)
                               : bb_window_pixel (&job->image.rows, x, y),
                    of_results ? job->slab.stride : job->image.rows.stride,
                    (area[BB_X].end - x) * job->pixel_bytes, area[BB_Y].end - y);
}

/* Feeds the steps one reach ahead of those from `first`, and writes the results for the latter.
 * There are none until two reaches have been `fed`. */
static void
run_segment (const Bundle *bundle, int first, int count, int fed)
{
  const BbJob *job = bundle->job;
  const int reach = job->box[bundle->engine->major].reach;
  const int lines = bundle->engine->lines, pixels = lines + job->kernels.lanes;
  const bool has_results = fed >= 2 * reach;
  const Segment leading = segment_at (job, first + reach, count),
                results = segment_at (job, first, count);
  const Steps inputs =
      locate_steps (bundle, &leading, bundle->line - 1, pixels, &bundle->buffers->leading);
  Steps sources;
  if (has_results && job->masked)
    sources = locate_steps (bundle, &results, bundle->line, lines, &bundle->buffers->centre);
  for (int i = 0; i < count; i += GROUP) {
    const BbRange group = {i, bb_min (i + GROUP, count)};
    prefetch_part (bundle, first + reach + 2 * SEGMENT, i / GROUP, false);
    feed_group (bundle, &leading, &inputs, group, fed);
    if (has_results)
      prefetch_part (bundle, first + SEGMENT, i / GROUP, true);
    for (int j = group.first; has_results && j < group.end; j++)
      finish_step (bundle, &results, &sources, j,
                   bundle->scratch->rows + (ptrdiff_t) (j - i) * pixels * job->planes);
  }
  if (has_results)
    store_segment (bundle, &results);
}

/* The first of `steps` at which the shear has reached or passed `whole`, or else their end. */
static int
step_reaching (const BbJob *job, BbRange steps, int whole)
{
  while (steps.first < steps.end) {
    const int middle = steps.first + (steps.end - steps.first) / 2;
    const int there = shear_at (job, middle).whole;
    if (job->plan.slanted.slope > 0 ? there >= whole : there <= whole)
      steps.end = middle;
    else
      steps.first = middle + 1;
  }
  return steps.first;
}

static void
run_bundle (const BbJob *job, int task, int worker)
{
  const Slanted *engine = job->state;
  const BbReach reach = bb_plan_reach (&job->plan);
  Bundle bundle = {
      .job = job,
      .engine = engine,
      .scratch = &engine->scratch[worker],
      .buffers = &engine->buffers[worker],
      .slab = {{job->region.x, job->region.x + job->region.width},
               {job->slab.y, bb_slab_end (job)}},
      .needed = {job->needed[BB_X], {job->slab.y - reach.top, bb_slab_end (job) + reach.bottom}}};
  const BbRange along = bundle.slab[engine->major], across = bundle.slab[engine->minor];
  const bool shear_grows = job->plan.slanted.slope > 0;
  bundle.line = across.first - shear_at (job, shear_grows ? along.end - 1 : along.first).whole +
                task * engine->lines;

  /* The bundle overlaps the slab only at shears above `low` and below `high`. */
  const int low = across.first - bundle.line - engine->lines, high = across.end - bundle.line;
  const int first = step_reaching (job, along, shear_grows ? low + 1 : high - 1);
  const int end = step_reaching (job, along, shear_grows ? high : low);
  const int start = first - 2 * job->box[engine->major].reach;
  for (int step = start, count; first < end && step < end; step += count) {
    count = bb_min (SEGMENT, (step < first ? first : end) - step);
    run_segment (&bundle, step, count, step - start);
  }
}

static void
allocate (BbJob *job, Slanted *engine)
{
  const int pixels = engine->lines + job->kernels.lanes;
  const size_t state =
      bb_summation_state (&job->sums.summation[engine->major]) * job->planes * pixels;
  engine->scratch = bb_scratch_new (job, GROUP * pixels / job->kernels.lanes + 1);
  engine->buffers = bb_arena_zeros (job->arena, job->threads, sizeof (Buffers));
  for (int i = 0; engine->buffers && i < job->threads; i++) {
    Buffers *buffers = &engine->buffers[i];
    buffers->state = bb_arena_alloc (job->arena, state, sizeof (float));
    uint8_t **segments[] = {&buffers->leading.image, &buffers->leading.mask, &buffers->centre.image,
                            &buffers->centre.mask,   &buffers->gathered,     &buffers->result};
    for (int j = 0; j < BB_COUNT (segments); j++)
      *segments[j] =
          bb_arena_zeros (job->arena, SEGMENT, (size_t) engine->pitch * BB_MOST_PIXEL_BYTES);
  }
}

/* For one bundle, in a slab that is `across` wide. The sums' state is read in order, so it may
 * spill well into the third-level cache. */
static int
most_lines (const BbJob *job, int across)
{
  const BbSummation *summation = &job->sums.summation[job->plan.slanted.major];
  const size_t line_bytes = bb_summation_state (summation) * job->planes * sizeof (float);
  const int lines = bb_min ((int) (3 * bb_cache_bytes () / (line_bytes + 1)), across / 4);
  return bb_clamp (lines, FEWEST_LINES, MOST_LINES) / BB_MOST_LANES * BB_MOST_LANES;
}

static void
start (BbJob *job)
{
  Slanted *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  engine->major = job->plan.slanted.major;
  engine->minor = !engine->major;

  /* Slabs are tall, since each feeds its halo again, and a bundle's lanes are partly idle where it
   * enters and leaves one. */
  const int reach_y = bb_plan_reach (&job->plan).top;
  job->slab_rows = bb_max (job->slab_rows, bb_round_up (bb_max (4 * reach_y, 512), 128));
  const int extent[] = {job->region.width, bb_min (job->slab_rows, job->region.height)};
  /* The lines that cross a slab are as many as it is wide across, plus their drift along it. */
  const int drift = (int) (fabs (job->plan.slanted.slope) * extent[engine->major]) + 2;
  const int all_lines = extent[engine->minor] + drift;
  const int bundles = bb_div_up (all_lines, most_lines (job, extent[engine->minor]));
  /* They are shared evenly, since a nearly empty bundle costs as much as a full one. */
  engine->lines = bb_round_up (bb_div_up (all_lines, bundles), BB_MOST_LANES);
  engine->pitch = engine->lines + SEGMENT + 2 * BB_MOST_LANES;
  allocate (job, engine);
  job->phases[0] = (BbPhase){run_bundle, bb_div_up (all_lines, engine->lines)};
}

const BbEngine bb_slanted_engine = {"slanted", 1U << BB_PLAN_SLANTED, NULL, start};
