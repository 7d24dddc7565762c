/* The engine for a box along a slanted line.
 *
 * The picture is sheared so that the lines run straight down the major axis, the one nearer to
 * their direction, and is sheared back after the passes. A step is a row of the picture, or a
 * column, transposed, where the major axis is x. A task takes a bundle of neighbouring lines
 * through the slab, so no state outlasts it. */
#include "base/system.h"
#include "engines/engine.h"
#include "engines/slanted/view.h"
#include "job/output.h"
#include "job/sums.h"

#include <math.h>

enum {
  FRACTIONS = 256, /* of a pixel, in a shear */
  BAND = 16,       /* steps that are read and written together */
  GROUP = 4,       /* steps whose values stay in the nearest cache together */
  FEWEST_LINES = 64,
  MOST_LINES = 256
};

typedef struct {
  float *state;
  uint8_t *gathered, *image, *mask, *result; /* a band of stored pixels each */
} Buffers;

typedef struct {
  int major, minor;
  int lines; /* in a bundle */
  int span;  /* the pixels that a band of a bundle can cover across */
  BbScratch *scratch;
  Buffers *buffers;
} Slanted;

/* How far the lines have moved across by some step. */
typedef struct {
  int whole;
  float fraction;
} Shear;

/* The shears of up to BAND steps. */
typedef struct {
  int first, count;
  int least, most; /* whole pixels */
  Shear shears[BAND];
} Band;

typedef struct {
  const BbJob *job;
  const Slanted *engine;
  const BbScratch *scratch;
  const Buffers *buffers;
  BbRange slab[2], needed[2];
  int line; /* the bundle's first; its result at a step is at line + shear.whole */
} Bundle;

/* Where each step of a band has its stored pixels. */
typedef struct {
  const uint8_t *image[BAND], *mask[BAND];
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

static Band
band_at (const BbJob *job, int first, int count)
{
  Band band = {.first = first, .count = count};
  for (int i = 0; i < count; i++)
    band.shears[i] = shear_at (job, first + i);
  band.least = bb_min (band.shears[0].whole, band.shears[count - 1].whole);
  band.most = bb_max (band.shears[0].whole, band.shears[count - 1].whole);
  return band;
}

/* Points each of the band's steps at `count` stored pixels from `line`. */
static void
aim_input (const Bundle *bundle, const BbInput *input, const Band *band, int line, int count,
           uint8_t *buffer, const uint8_t **steps)
{
  const BbKernels *kernels = &bundle->job->kernels;
  const ptrdiff_t pixel = (ptrdiff_t) input->rows.pixel_bytes;
  const int across = line + band->least;
  const int span = bb_round_up (count + band->most - band->least, kernels->lanes);
  BbView view;
  if (bundle->engine->major == BB_Y) {
    view =
        bb_view (input, (BbRect){across, band->first, span, band->count}, bundle->needed, buffer);
  } else {
    view = bb_view (input, (BbRect){band->first, across, BAND, span}, bundle->needed,
                    bundle->buffers->gathered);
    kernels->transpose_pixels (&input->codec, view.pixels, view.stride, BAND, span, buffer,
                               span * pixel);
    view = (BbView){buffer, span * pixel};
  }
  for (int i = 0; i < band->count; i++)
    steps[i] = view.pixels + i * view.stride + (band->shears[i].whole - band->least) * pixel;
}

static void
aim_steps (const Bundle *bundle, const Band *band, int line, int count, Steps *steps)
{
  const BbJob *job = bundle->job;
  aim_input (bundle, &job->image, band, line, count, bundle->buffers->image, steps->image);
  if (job->masked)
    aim_input (bundle, &job->mask, band, line, count, bundle->buffers->mask, steps->mask);
}

/* Puts the edges' constants into a step's `count` decoded pixels from `across`. */
static void
put_constants (const Bundle *bundle, const BbInput *input, int step, int across, int count,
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
              const Band *band, BbRange group, float *elements)
{
  const int count = bundle->engine->lines + bundle->job->kernels.lanes;
  bundle->job->kernels.decode_rows (&input->codec, steps + group.first, count,
                                    group.end - group.first, elements);
  for (int i = group.first; i < group.end;
       i++, elements += (ptrdiff_t) count * input->codec.channels)
    put_constants (bundle, input, band->first + i, bundle->line - 1 + band->shears[i].whole, count,
                   elements);
}

/* Takes a group of the band's steps through the passes, into the scratch's `rows`. A result lies
 * between two lines, so there is one more line before the bundle's first. */
static void
feed_group (const Bundle *bundle, const Band *band, const Steps *steps, BbRange group, int fed)
{
  const BbJob *job = bundle->job;
  const BbKernels *kernels = &job->kernels;
  const BbScratch *scratch = bundle->scratch;
  const int elements = bundle->engine->lines / kernels->lanes + 1, count = group.end - group.first;
  decode_steps (bundle, &job->image, steps->image, band, group,
                job->masked ? scratch->source : scratch->rows);
  if (job->masked) {
    decode_steps (bundle, &job->mask, steps->mask, band, group, scratch->mask);
    kernels->weigh (&job->masking, scratch->source, scratch->mask, job->image.codec.channels,
                    elements * count, scratch->rows);
  }
  for (ptrdiff_t i = 0; i < count; i++)
    kernels->shift_row (scratch->rows + i * elements * job->planes * kernels->lanes, elements,
                        job->planes, band->shears[group.first + i].fraction);
  bb_sums_slide (job, bundle->engine->major, bundle->buffers->state, band->first + group.first,
                 fed + group.first, scratch->rows, count, elements * job->planes);
}

/* Shears one step's lines back and encodes them, into its row of the band of results. */
static void
finish_step (const Bundle *bundle, const Band *band, const Steps *sources, int index, float *values)
{
  static const uint32_t dither_slopes[] = {BB_DITHER_PER_X, BB_DITHER_PER_Y};
  const BbJob *job = bundle->job;
  const Slanted *engine = bundle->engine;
  const Shear shear = band->shears[index];
  const size_t at = (size_t) index * engine->span + (shear.whole - band->least);
  const BbTarget target = {.pixels = bundle->buffers->result + at * job->pixel_bytes,
                           .width = engine->lines,
                           .height = 1,
                           .dither = (band->first + index) * dither_slopes[engine->major] +
                                     (bundle->line + shear.whole) * dither_slopes[engine->minor],
                           .dither_per_column = dither_slopes[engine->minor]};
  job->kernels.shift_row (values, engine->lines / job->kernels.lanes, job->planes,
                          1 - shear.fraction);
  bb_output_rows (job, values, sources->image + index, sources->mask + index, &target,
                  bundle->scratch);
}

/* The pixels across that the bundle gives to the slab at every shear from `least` to `most`. */
static BbRange
results_across (const Bundle *bundle, int least, int most)
{
  const BbRange slab = bundle->slab[bundle->engine->minor];
  return (BbRange){bb_max (bundle->line + most, slab.first),
                   bb_min (bundle->line + least + bundle->engine->lines, slab.end)};
}

static void
store_band (const Bundle *bundle, const Band *band)
{
  const BbJob *job = bundle->job;
  const ptrdiff_t pixel = (ptrdiff_t) job->pixel_bytes;
  const ptrdiff_t stride = bundle->engine->span * pixel;
  const uint8_t *results = bundle->buffers->result;
  const int origin = bundle->line + band->least;
  /* Columns go out transposed as far as all of them reach, and pixel by pixel at their ends. */
  BbRange common = results_across (bundle, band->least, band->most);
  if (bundle->engine->major == BB_X && common.first < common.end)
    job->kernels.transpose_pixels (&job->image.codec, results + (common.first - origin) * pixel,
                                   stride, common.end - common.first, band->count,
                                   bb_slab_pixel (job, band->first, common.first),
                                   job->slab.stride);
  for (int i = 0; i < band->count; i++, results += stride) {
    const BbRange own = results_across (bundle, band->shears[i].whole, band->shears[i].whole);
    if (bundle->engine->major == BB_Y) {
      if (own.first < own.end)
        memcpy (bb_slab_pixel (job, own.first, band->first + i),
                results + (own.first - origin) * pixel, (own.end - own.first) * pixel);
      continue;
    }
    for (int y = own.first; y < own.end; y++) {
      if (y >= common.first && y < common.end)
        y = common.end - 1;
      else
        bb_copy_pixels (bb_slab_pixel (job, band->first + i, y), results + (y - origin) * pixel, 1,
                        pixel);
    }
  }
}

/* A bundle crosses too many rows for the processor to foresee. This fetches what it has in the band
 * from `step`, a share for each group, so that the work goes on meanwhile. */
static void
prefetch_share (const Bundle *bundle, int step, int group, bool of_results)
{
  const BbJob *job = bundle->job;
  const Slanted *engine = bundle->engine;
  const BbRange *bounds = of_results ? bundle->slab : bundle->needed;
  const int line = bundle->line + shear_at (job, step + (job->plan.slanted.slope < 0) * BAND).whole;
  BbRange area[2];
  area[engine->major] = (BbRange){step, step + BAND};
  area[engine->minor] = (BbRange){line, line + engine->lines + BAND};
  const int share = (area[BB_Y].end - area[BB_Y].first) / (BAND / GROUP);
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

/* Feeds the band whose results, if it has any yet, are for the steps from `first`. */
static void
run_band (const Bundle *bundle, int first, int count, int fed)
{
  const BbJob *job = bundle->job;
  const int reach = job->box[bundle->engine->major].reach;
  const int lines = bundle->engine->lines, pixels = lines + job->kernels.lanes;
  const bool has_results = fed >= 2 * reach;
  const Band leading = band_at (job, first + reach, count), results = band_at (job, first, count);
  Steps inputs, sources;
  aim_steps (bundle, &leading, bundle->line - 1, pixels, &inputs);
  if (has_results && job->masked) {
    Bundle behind = *bundle;
    behind.buffers = bundle->buffers + 1;
    aim_steps (&behind, &results, bundle->line, lines, &sources);
  }
  for (int i = 0; i < count; i += GROUP) {
    const BbRange group = {i, bb_min (i + GROUP, count)};
    prefetch_share (bundle, first + reach + 2 * BAND, i / GROUP, false);
    feed_group (bundle, &leading, &inputs, group, fed);
    if (has_results)
      prefetch_share (bundle, first + BAND, i / GROUP, true);
    for (int j = group.first; has_results && j < group.end; j++)
      finish_step (bundle, &results, &sources, j,
                   bundle->scratch->rows + (ptrdiff_t) (j - i) * pixels * job->planes);
  }
  if (has_results)
    store_band (bundle, &results);
}

/* The first step from which the shear, in the direction that it moves, has got to `whole`. */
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
      .buffers = &engine->buffers[(ptrdiff_t) 2 * worker],
      .slab = {{job->region.x, job->region.x + job->region.width},
               {job->slab.y, bb_slab_end (job)}},
      .needed = {job->needed[BB_X], {job->slab.y - reach.top, bb_slab_end (job) + reach.bottom}}};
  const BbRange along = bundle.slab[engine->major], across = bundle.slab[engine->minor];
  const bool rises = job->plan.slanted.slope > 0;
  bundle.line = across.first - shear_at (job, rises ? along.end - 1 : along.first).whole +
                task * engine->lines;

  /* The bundle meets the slab at the shears between these two. */
  const int low = across.first - bundle.line - engine->lines, high = across.end - bundle.line;
  const int first = step_reaching (job, along, rises ? low + 1 : high - 1);
  const int end = step_reaching (job, along, rises ? high : low);
  const int start = first - 2 * job->box[engine->major].reach;
  for (int step = start, count; first < end && step < end; step += count) {
    count = bb_min (BAND, (step < first ? first : end) - step);
    run_band (&bundle, step, count, step - start);
  }
}

static void
allocate (BbJob *job, Slanted *engine)
{
  const int pixels = engine->lines + job->kernels.lanes;
  const size_t state =
      bb_summation_state (&job->sums.summation[engine->major]) * job->planes * pixels;
  const size_t band = (size_t) BAND * engine->span * BB_MOST_PIXEL_BYTES;
  engine->scratch = bb_scratch_new (job, GROUP * pixels / job->kernels.lanes + 1);
  /* Under a mask, each worker's second set holds the pixels that the results are blended into. */
  engine->buffers = bb_arena_zeros (job->arena, job->threads, 2 * sizeof (Buffers));
  for (int i = 0; engine->buffers && i < 2 * job->threads; i += job->masked ? 1 : 2) {
    uint8_t *bands = bb_arena_zeros (job->arena, 4, band);
    if (bands)
      engine->buffers[i] = (Buffers){bb_arena_alloc (job->arena, i % 2 ? 0 : state, sizeof (float)),
                                     bands, bands + band, bands + 2 * band, bands + 3 * band};
  }
}

static void
start (BbJob *job)
{
  Slanted *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  engine->major = job->plan.slanted.major;
  engine->minor = !engine->major;

  /* Each slab feeds two reaches again, and bundles enter and leave it half empty. */
  const int reach_y = bb_plan_reach (&job->plan).top;
  job->slab_rows = bb_max (job->slab_rows, bb_round_up (bb_max (4 * reach_y, 512), 128));
  const int extent[] = {job->region.width, bb_min (job->slab_rows, job->region.height)};
  const size_t line_bytes =
      bb_summation_state (&job->sums.summation[engine->major]) * job->planes * sizeof (float);
  const int lines =
      bb_min ((int) (bb_cache_bytes () * 3 / 4 / (line_bytes + 1)), extent[engine->minor] / 4);
  engine->lines = bb_clamp (lines, FEWEST_LINES, MOST_LINES) / BB_MOST_LANES * BB_MOST_LANES;
  engine->span = engine->lines + BAND + 2 * BB_MOST_LANES;
  allocate (job, engine);
  const int drift = (int) (fabs (job->plan.slanted.slope) * extent[engine->major]) + 2;
  job->phases[0] = (BbPhase){run_bundle, bb_div_up (extent[engine->minor] + drift, engine->lines)};
}

const BbEngine bb_slanted_engine = {"slanted", 1U << BB_PLAN_SLANTED, NULL, start};
