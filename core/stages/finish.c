#include "stages/finish.h"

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

/* The bits of up to 64 pixels from `x`. */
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
      /* Adding the lowest bit carries through the run that it begins. */
      const uint64_t carried = bits + (bits & -bits);
      const int first = __builtin_ctzll (bits), end = carried ? __builtin_ctzll (carried) : 64;
      memcpy (result + (x + first) * pixel, source + (x + first) * pixel, (end - first) * pixel);
      bits &= carried;
    }
  }
}

static bool
all_are_kept (const uint16_t *kept, int count, int lanes)
{
  unsigned all = (1U << lanes) - 1;
  for (int i = 0; i < count; i++)
    all &= kept[i];
  return all == (1U << lanes) - 1;
}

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
bb_finish_rows (const BbJob *job, const float *blurred, const uint8_t *const *source,
                const uint8_t *const *mask, const BbTarget *target, const BbScratch *scratch)
{
  const BbKernels *kernels = &job->kernels;
  const BbCodec *codec = &job->image.codec;
  if (!bb_finish_needs_source (job)) {
    kernels->encode_rows (codec, blurred, target);
    return;
  }
  const ptrdiff_t row_elements = bb_div_up (target->width, kernels->lanes);
  const int count = (int) row_elements * target->height;
  const bool is_full = job->masked && bb_mask_is_full (job, mask, 0, target->width, target->height);
  const bool blends = !job->masked || (job->masking.blends && !is_full);
  if (blends)
    kernels->decode_rows (codec, source, target->width, target->height, scratch->source);
  if (job->masked) {
    if (!is_full)
      kernels->decode_rows (&job->mask.codec, mask, target->width, target->height, scratch->mask);
    kernels->unweigh (&job->masking, blurred, blends ? scratch->source : NULL,
                      is_full ? NULL : scratch->mask, codec->channels, count, scratch->result,
                      scratch->kept);
  } else {
    kernels->combine[job->plan.combine](&job->plan.step, blurred, scratch->source, count,
                                        scratch->result, scratch->kept);
  }
  if (!all_are_kept (scratch->kept, count, kernels->lanes)) {
    kernels->encode_rows (codec, scratch->result, target);
    if (!job->masked && codec->sample == BB_F32 && codec->encoding != BB_TRANSFER_NONE)
      undo_round_trips (job, source, target, scratch);
  }
  for (int y = 0; !is_full && y < target->height; y++)
    copy_kept (job, scratch->kept + y * row_elements, source[y], target->width,
               target->pixels + y * target->stride);
}
