/* Seeded choices of images and settings. */
#ifndef DICE_H
#define DICE_H

#include <boxblur.h>

/* Choices come from `bytes` while they last, which lets a fuzzer steer, and then from the seed. */
typedef struct {
  uint64_t seed;
  const uint8_t *bytes;
  size_t bytes_left;
} Dice;

/* From `low` to `high`, both included. */
int roll (Dice *dice, int low, int high);
double roll_real (Dice *dice, double low, double high);
bool one_in (Dice *dice, int count);

typedef enum {
  ANY_SHAPE,
  PLAIN_8_BIT_SHAPE, /* no alpha, curve or dither, and sizes up to the very large */
  MASKED_SHAPE,
  WIDE_KERNEL_SHAPE, /* integer samples, and three passes or more of a large size along x */
  LARGE_SHAPE        /* enough pixels for several threads, strips and slabs */
} Shape;

/* An image's size and format, without pixels. */
BbImage roll_image (Dice *dice, bool needs_alpha, Shape shape);

/* Everything but a map. Under a mask or a map, nothing grows. */
BbSettings roll_settings (Dice *dice, const BbEffect *effect, Shape shape);

/* Hard, feathered, empty, full or one pixel wide. */
void roll_mask (Dice *dice, const BbImage *mask);

/* Noise, extremes or sparse points. `wild` floats may also be negative, huge or not finite. */
void roll_pixels (Dice *dice, const BbImage *image, bool wild);

#endif
