/* The engine for effects that are a chain of the blocks in planes/. Each thread has its own chain,
 * and pulls one strip of a slab through it at a time. Nothing is kept from one to the next, so each
 * computes its halo again, and strips and slabs grow with the reach. */
#include "planes/pipeline.h"
#include "engines/engine.h"
#include "job/output.h"

typedef struct {
  BbStream *stream;
  float *row;
} Chain;

typedef struct {
  int strips;
  Chain *chains; /* for each worker */
  BbScratch *scratch;
} Pipeline;

static void
run_strip (const BbJob *job, int task, int worker)
{
  const Pipeline *engine = job->state;
  const Chain chain = engine->chains[worker];
  const BbRange strip = bb_strip_at (job, task, engine->strips);
  const int width = strip.end - strip.first;
  chain.stream->block->start (chain.stream,
                              (BbRect){strip.first, job->slab.y, width, job->slab.height});
  for (int y = job->slab.y; y < bb_slab_end (job); y++) {
    const BbRect place = {strip.first, y, width, 1};
    const BbTarget target = bb_target_at (job, place);
    bb_output_at (job, chain.stream->block->next_row (chain.stream, chain.row), place, &target,
                  &engine->scratch[worker]);
  }
}

/* Several times the halo, which is then a small part of the work. For the widest halos that would
 * take too much memory, and `enough` or one halo has to do. */
static int
length_beside (int reach, int least, int enough)
{
  return bb_clamp (8 * reach, least, bb_max (enough, 2 * reach));
}

static void
start (BbJob *job)
{
  Pipeline *engine = job->state = bb_arena_zeros (job->arena, 1, sizeof *engine);
  if (!engine)
    return;
  const int reach = job->plan.pipeline.reach, region_width = job->region.width;
  job->slab_rows = bb_max (job->slab_rows, bb_round_up (length_beside (reach, 256, 2048), 128));
  const int best_strips = bb_div_up (region_width, length_beside (reach, 384, 1280));
  /* Strips narrower than their two halos would mostly repeat one another's work and memory. */
  engine->strips = bb_min (bb_round_up (best_strips, job->threads),
                           bb_div_up (region_width, bb_max (2 * reach, BB_STRIP_ALIGNMENT)));
  job->threads = bb_min (job->threads, engine->strips);
  const int width = bb_strip_room (job, engine->strips);
  engine->scratch = bb_scratch_new (job, bb_div_up (width, job->kernels.lanes));
  engine->chains = bb_arena_alloc (job->arena, job->threads, sizeof (Chain));

  const BbCodec *codec = &job->image.codec;
  BbPipeline pipeline = {.job = job,
                         .kernels = &job->kernels.pipeline,
                         .channels = codec->channels,
                         .colors = codec->channels - job->has_alpha,
                         .sample = codec->sample};
  for (int i = 0; engine->chains && i < job->threads; i++) {
    BbStream *stream = job->plan.pipeline.build (&pipeline, job->plan.settings);
    if (!stream)
      return;
    stream->block->reserve (stream, width, bb_min (job->slab_rows, job->region.height));
    engine->chains[i] = (Chain){stream, bb_rows_new (stream, width, 1)};
  }
  job->phases[0] = (BbPhase){run_strip, engine->strips};
}

const BbEngine bb_pipeline_engine = {"pipeline", 1U << BB_PLAN_PIPELINE, NULL, start};
