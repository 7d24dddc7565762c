#include "dice.h"

#include "picture.h"

#include <math.h>
#include <string.h>

int
roll (Dice *dice, int low, int high)
{
  dice->seed = dice->seed * 6364136223846793005U + 1442695040888963407U;
  uint32_t value = (uint32_t) ((dice->seed ^ dice->seed >> 22) >> 32);
  if (dice->bytes_left >= 2) {
    value = dice->bytes[0] | dice->bytes[1] << 8;
    dice->bytes += 2;
    dice->bytes_left -= 2;
  }
  return low + (int) (value % (uint32_t) (high - low + 1));
}

double
roll_real (Dice *dice, double low, double high)
{
  return low + (high - low) * roll (dice, 0, 65535) / 65535;
}

bool
one_in (Dice *dice, int count)
{
  return roll (dice, 1, count) == 1;
}

static int
roll_length (Dice *dice)
{
  return roll (dice, 1, one_in (dice, 4) ? 4 : one_in (dice, 4) ? 150 : 40);
}

BbImage
roll_image (Dice *dice, bool needs_alpha, Shape shape)
{
  BbImage image = {.pixels = NULL};
  image.width = shape == LARGE_SHAPE ? roll (dice, 300, 1100) : roll_length (dice);
  image.height = shape == LARGE_SHAPE ? roll (dice, 260, 600) : roll_length (dice);
  if (shape == WIDE_KERNEL_SHAPE) {
    image.width *= roll (dice, 1, 30);
    image.height = 1 + image.height % 20;
  }
  image.channels = roll (dice, 1, 4);
  if (shape != PLAIN_8_BIT_SHAPE) {
    image.sample = roll (dice, BB_U8, shape == WIDE_KERNEL_SHAPE ? BB_U16 : BB_F32);
    image.alpha = one_in (dice, 2) || needs_alpha;
    image.premultiplied = one_in (dice, 4);
  }
  return image;
}

static double
roll_size (Dice *dice, double largest, bool odd)
{
  double size = roll_real (dice, 1,
                           fmin (largest, one_in (dice, 3)   ? 6
                                          : one_in (dice, 5) ? largest
                                                             : 50));
  if (odd)
    return 2 * floor ((size - 1) / 2) + 1;
  return one_in (dice, 2) ? floor (size) : fmax (1, round (size * 64) / 64);
}

/* The reference's time bounds the sizes. With a size for each pixel it goes with their square. */
static double
largest_size (Dice *dice, const BbEffect *effect, const BbParam *param, Shape shape)
{
  if (param->axis != BB_AXIS_NONE)
    return shape == PLAIN_8_BIT_SHAPE ? 1300 : 300;
  if (shape == LARGE_SHAPE)
    return 9;
  return effect->takes_mask ? (param->role == BB_ROLE_LINE_LENGTH ? 300 : 500)
         : one_in (dice, 3) ? 36
                            : 9;
}

/* The reference's time goes with the length of the paths. */
static double
roll_path (Dice *dice, const BbParam *param, Shape shape)
{
  const double scale = shape == LARGE_SHAPE ? 0.002 : pow (roll_real (dice, 0, 1), 3);
  return one_in (dice, 3) ? 0 : scale * roll_real (dice, param->minimum, param->maximum);
}

static double
roll_number (Dice *dice, const BbEffect *effect, const BbParam *param, Shape shape, bool whole)
{
  const bool plain = shape == PLAIN_8_BIT_SHAPE;
  if (shape == WIDE_KERNEL_SHAPE && param->unit == BB_UNIT_SIZE)
    return param->axis == BB_AXIS_X ? roll_real (dice, 108, 900) : roll_size (dice, 12, whole);
  if (shape == WIDE_KERNEL_SHAPE && param->unit == BB_UNIT_PASSES)
    return one_in (dice, 4) ? roll (dice, 4, 6) : 3;
  if (param->unit == BB_UNIT_SIZE)
    return roll_size (dice, largest_size (dice, effect, param, shape), whole);
  if (param->role == BB_ROLE_LINE_ANGLE && one_in (dice, 4))
    return 45 * roll (dice, -3, 3) + (one_in (dice, 2) ? 0 : roll_real (dice, -1, 1));
  if (param->unit == BB_UNIT_SIGMA)
    return one_in (dice, 8) ? 0
                            : roll_real (dice, 0.2, one_in (dice, 5) && !effect->grows ? 60 : 6);
  if (param->unit == BB_UNIT_OFFSET)
    return one_in (dice, 4) ? roll (dice, -90, 90) : roll (dice, -9, 9);
  if (param->unit == BB_UNIT_PASSES)
    return roll (dice, 1,
                 plain || shape == LARGE_SHAPE || !one_in (dice, 4) ? 3 : (int) param->maximum);
  if (param->type == BB_PARAM_SWITCH)
    return !plain && one_in (dice, strcmp (param->name, "dither") == 0 ? 5 : 2);
  if (param->choices)
    return roll (dice, 0, (int) param->maximum);
  if (param->role == BB_ROLE_SPIN || param->role == BB_ROLE_ZOOM)
    return roll_path (dice, param, shape);
  if (param->role == BB_ROLE_CENTER && one_in (dice, 4))
    return roll_real (dice, param->minimum, param->maximum);
  if (strcmp (param->name, "protect") == 0 || strcmp (param->name, "highlights") == 0 ||
      strcmp (param->name, "detail") == 0)
    return one_in (dice, 2) ? 0 : param->maximum * pow (roll_real (dice, 0, 1), 2);
  /* A steeper ramp would magnify the input's own rounding past the tolerance. */
  double least = strcmp (param->name, "softness") == 0 ? 0.2 : param->slider_minimum;
  return least +
         (param->slider_maximum - least) * pow (roll_real (dice, 0, 1), param->slider_gamma);
}

BbSettings
roll_settings (Dice *dice, const BbEffect *effect, Shape shape)
{
  const bool whole = one_in (dice, shape == PLAIN_8_BIT_SHAPE ? 2 : 4);
  BbSettings settings;
  bb_effect_defaults (effect, &settings);
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (effect, i)); i++) {
    if (param->type == BB_PARAM_COLOR || param->type == BB_PARAM_EDGE_COLOR) {
      BbColor color = {.set = !one_in (dice, 3)};
      color.alpha = roll (dice, 0, 4) / 4.0;
      for (int c = 0; c < 4; c++)
        color.channel[c] = one_in (dice, 8) ? roll_real (dice, 0, 1) : roll (dice, 0, 255) / 255.0;
      bb_param_set_color (param, &settings, &color);
    } else if (param->type != BB_PARAM_MAP) {
      bb_param_set (param, &settings, roll_number (dice, effect, param, shape, whole), NULL);
    }
  }
  /* The reference's time goes with the area of what grows. */
  BbReach reach;
  bb_effect_reach (effect, &settings, &reach);
  if (effect->grow && shape == ANY_SHAPE && reach.left + reach.top < 100 &&
      !bb_param_applies (effect, bb_effect_find_param (effect, "map"), &settings))
    bb_param_set (effect->grow, &settings, one_in (dice, 4), NULL);
  if (effect->alone)
    bb_param_set (effect->alone, &settings, one_in (dice, 4), NULL);
  return settings;
}

static double
roll_wild (Dice *dice, double value, int rarity)
{
  static const double strange[] = {NAN, INFINITY, -INFINITY, 1e30, -1e30, 1e8, 1e-12};
  if (one_in (dice, rarity))
    return strange[roll (dice, 0, 6)];
  return one_in (dice, 4) ? -value : value;
}

void
roll_pixels (Dice *dice, const BbImage *image, bool wild)
{
  enum { NOISE, EXTREMES, POINTS, DARK, BRIGHT };
  const int kind = roll (dice, NOISE, BRIGHT);
  const int rarity = one_in (dice, 2) ? image->width * image->height + 1 : 1 << 30;
  const double white = white_of (image->sample);
  Dice own = {.seed = roll (dice, 0, 65535)};
  for (int y = 0; y < image->height; y++) {
    for (int x = 0; x < image->width; x++) {
      for (int c = 0; c < image->channels; c++) {
        const bool is_alpha = image->alpha && c == image->channels - 1;
        double value = roll_real (&own, 0, 1);
        if (kind == EXTREMES || kind == POINTS)
          value = one_in (&own, kind == POINTS ? 30 : 2);
        else if (kind == DARK && !is_alpha)
          value = pow (value, 8) / 16;
        else if (kind == BRIGHT)
          value = 1 - pow (value, 8) / 16;
        if (wild && !is_alpha && image->sample == BB_F32)
          value = roll_wild (&own, value, rarity);
        sample_set (image, x, y, c, value * white);
      }
    }
  }
}

void
roll_mask (Dice *dice, const BbImage *mask)
{
  enum { HARD, FEATHERED, EMPTY, FULL, COLUMN, ROW, SPECKLED };
  const int kind = roll (dice, HARD, SPECKLED);
  const int centre_x = roll (dice, 0, mask->width - 1), centre_y = roll (dice, 0, mask->height - 1);
  const double radius = roll_real (dice, 1, mask->width + mask->height) / 2;
  const double height = one_in (dice, 4) ? 1 / 255.0 : 1;
  if (kind == SPECKLED) {
    roll_pixels (dice, mask, true);
    return;
  }
  for (int y = 0; y < mask->height; y++) {
    for (int x = 0; x < mask->width; x++) {
      const double within = 1 - hypot (x - centre_x, y - centre_y) / radius;
      const double values[] = {
          within > 0, fmax (0, fmin (2 * within, 1)), 0, 1 / height, x == centre_x, y == centre_y};
      for (int c = 0; c < mask->channels; c++)
        sample_set (mask, x, y, c, values[kind] * height * white_of (mask->sample));
    }
  }
}
