#include "job/output.h"

BbTarget
bb_target_at (const BbJob *job, BbRect place)
{
  return (BbTarget){.pixels = bb_slab_pixel (job, place.x, place.y),
                    .stride = job->slab.stride,
                    .width = place.width,
                    .height = place.height,
                    .dither = place.x * BB_DITHER_PER_X + place.y * BB_DITHER_PER_Y,
                    .dither_per_column = BB_DITHER_PER_X,
                    .dither_per_row = BB_DITHER_PER_Y,
                    .ahead = place.height * job->slab.stride};
}

/* A pixel is kept where the result is the source itself. Its stored bytes are then copied, since
 * decoding and encoding could change them. This gives a bit for each of up to 64 pixels from `x`.
 */
static uint64_t
kept_bits (const uint16_t *kept, int lanes, int x, int width)
{
  const int count = bb_min (64, width - x);
  uint64_t bits = 0;
  kept += x / lanes;
  for (int i = 0; i < count; i += lanes)
    bits |= (uint64_t) *kept++ << i;
  return bits & UINT64_MAX >> (64 - count);
}

static void
copy_kept (const BbJob *job, const uint16_t *kept, const uint8_t *source, int width,
           uint8_t *result)
{
  const size_t pixel = job->pixel_bytes;
  for (int x = 0; x < width; x += 64) {
    for (uint64_t bits = kept_bits (kept, job->kernels.lanes, x, width); bits;) {
      /* Adding the lowest set bit clears its run of ones, and sets the bit after that run. */
      const uint64_t carried = bits + (bits & -bits);
      const int first = __builtin_ctzll (bits), end = carried ? __builtin_ctzll (carried) : 64;
      memcpy (result + (x + first) * pixel, source + (x + first) * pixel, (end - first) * pixel);
      bits &= carried;
    }
  }
}

typedef enum { NONE_KEPT, SOME_KEPT, ALL_KEPT } Kept;

static Kept
how_many_kept (const uint16_t *kept, int count, int lanes)
{
  uint16_t all = UINT16_MAX, any = 0;
  for (int i = 0; i < count; i++) {
    all &= kept[i];
    any |= kept[i];
  }
  return all == (1U << lanes) - 1 ? ALL_KEPT : any ? SOME_KEPT : NONE_KEPT;
}

/* Encodes the source's own values, to see by how much the curve's tables alone would move them. */
static void
undo_round_trips (const BbJob *job, const uint8_t *const *source, const BbTarget *target,
                  const BbScratch *scratch)
{
  const int samples = target->width * job->image.codec.channels;
  BbTarget trips = *target;
  trips.pixels = (uint8_t *) scratch->result;
  trips.stride = samples * (ptrdiff_t) sizeof (float);
  job->kernels.encode_rows (&job->image.codec, scratch->source, &trips);
  for (ptrdiff_t y = 0; y < target->height; y++)
    job->kernels.undo_round_trip (source[y], scratch->result + y * samples, samples,
                                  target->pixels + y * target->stride);
}

void
bb_output_rows (const BbJob *job, const float *blurred, const uint8_t *const *source,
                const uint8_t *const *mask, const BbTarget *target, const BbScratch *scratch)
{
  const BbKernels *kernels = &job->kernels;
  const BbCodec *codec = &job->image.codec;
  if (!bb_output_needs_source (job)) {
    kernels->encode_rows (codec, blurred, target);
    return;
  }
  const ptrdiff_t row_elements = bb_div_up (target->width, kernels->lanes);
  const int count = (int) row_elements * target->height;
  /* Where every weight of the mask is 1, as in most of a usual one, nothing is blended. */
  const bool has_mask =
      job->masked && !bb_mask_is_full (job, mask, 0, target->width, target->height);
  const bool blends = !job->weighted || (has_mask && job->masking.blends);
  if (blends)
    kernels->decode_rows (codec, source, target->width, target->height, 0, scratch->source);
  if (has_mask)
    kernels->decode_rows (&job->mask.codec, mask, target->width, target->height, 0, scratch->mask);
  if (job->weighted) {
    kernels->unweigh (&job->masking, blurred, blends ? scratch->source : NULL,
                      has_mask ? scratch->mask : NULL, codec->channels, count, scratch->result,
                      scratch->kept);
  } else {
    const BbCombinedPlan *combined = &job->plan.combined;
    kernels->combine[combined->combine](&combined->args, blurred, scratch->source, count,
                                        scratch->result, scratch->kept);
  }
  const Kept kept = how_many_kept (scratch->kept, count, kernels->lanes);
  if (kept != ALL_KEPT) {
    kernels->encode_rows (codec, scratch->result, target);
    if (!job->weighted && codec->sample == BB_F32 && codec->encoding != BB_TRANSFER_NONE)
      undo_round_trips (job, source, target, scratch);
  }
  for (int y = 0; kept != NONE_KEPT && y < target->height; y++)
    copy_kept (job, scratch->kept + y * row_elements, source[y], target->width,
               target->pixels + y * target->stride);
}
