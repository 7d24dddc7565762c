#include "picture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void *
zeros (size_t count, size_t size)
{
  void *memory = calloc (count + 1, size);
  if (!memory)
    abort ();
  return memory;
}

size_t
picture_count (Picture picture)
{
  return (size_t) picture.width * picture.height * picture.channels;
}

Picture
picture_new (int width, int height, int channels)
{
  Picture picture = {width, height, channels, NULL};
  picture.values = zeros (picture_count (picture), sizeof (double));
  return picture;
}

Picture
picture_copy (Picture picture)
{
  Picture copy = picture_new (picture.width, picture.height, picture.channels);
  memcpy (copy.values, picture.values, picture_count (picture) * sizeof (double));
  return copy;
}

Picture
picture_abs (Picture picture)
{
  Picture copy = picture_copy (picture);
  for (size_t i = 0; i < picture_count (copy); i++)
    copy.values[i] = fabs (copy.values[i]);
  return copy;
}

double *
picture_at (Picture picture, int x, int y)
{
  return picture.values + ((size_t) y * picture.width + x) * picture.channels;
}

double
to_linear (double stored, double gamma)
{
  if (gamma != GAMMA_SRGB)
    return copysign (pow (fabs (stored), gamma), stored);
  return stored <= 0.04045 ? stored / 12.92 : pow ((stored + 0.055) / 1.055, 2.4);
}

double
from_linear (double light, double gamma)
{
  if (gamma != GAMMA_SRGB)
    return copysign (pow (fabs (light), 1 / gamma), light);
  return light <= 0.04045 / 12.92 ? light * 12.92 : 1.055 * pow (light, 1 / 2.4) - 0.055;
}

double
through_cover (double (*curve) (double, double), double color, double alpha, double gamma)
{
  const double cover = fmax (alpha, fmin (fabs (color), 1));
  return gamma == 1 || cover == 0 ? color : cover * curve (color / cover, gamma);
}

double
white_of (BbSample sample)
{
  return sample == BB_U8 ? 255 : sample == BB_U16 ? 65535 : 1;
}

static size_t
sample_bytes (BbSample sample)
{
  return sample == BB_U8 ? 1 : sample == BB_U16 ? 2 : 4;
}

size_t
pixel_bytes_of (const BbImage *image)
{
  return image->channels * sample_bytes (image->sample);
}

uint8_t *
pixel_address (const BbImage *image, int x, int y)
{
  return (uint8_t *) image->pixels + y * image->stride + x * pixel_bytes_of (image);
}

static uint8_t *
sample_address (const BbImage *image, int x, int y, int channel)
{
  return pixel_address (image, x, y) + channel * sample_bytes (image->sample);
}

typedef union {
  uint8_t u8;
  uint16_t u16;
  float f32;
} Sample;

double
sample_get (const BbImage *image, int x, int y, int channel)
{
  Sample sample = {.f32 = 0};
  memcpy (&sample, sample_address (image, x, y, channel), sample_bytes (image->sample));
  return image->sample == BB_U8    ? sample.u8
         : image->sample == BB_U16 ? sample.u16
                                   : (double) sample.f32;
}

void
sample_set (const BbImage *image, int x, int y, int channel, double value)
{
  Sample sample = {.f32 = (float) value};
  if (image->sample == BB_U8)
    sample.u8 = (uint8_t) lrint (value);
  else if (image->sample == BB_U16)
    sample.u16 = (uint16_t) lrint (value);
  memcpy (sample_address (image, x, y, channel), &sample, sample_bytes (image->sample));
}

Picture
picture_decode (const BbImage *image, double gamma)
{
  Picture picture = picture_new (image->width, image->height, image->channels);
  const int colors = image->channels - image->alpha;
  const double white = white_of (image->sample);
  for (int y = 0; y < image->height; y++) {
    for (int x = 0; x < image->width; x++) {
      double *pixel = picture_at (picture, x, y), alpha = 1;
      if (image->alpha)
        alpha = pixel[colors] = sample_get (image, x, y, colors) / white;
      for (int c = 0; c < colors; c++) {
        const double stored = sample_get (image, x, y, c) / white;
        if (image->alpha && image->premultiplied)
          pixel[c] = through_cover (to_linear, stored, alpha, gamma);
        else if (alpha != 0)
          pixel[c] = alpha * to_linear (stored, gamma);
      }
    }
  }
  return picture;
}

double
tap_weight (double size, int distance)
{
  double radius = (size - 1) / 2;
  if (abs (distance) <= floor (radius))
    return 1;
  return abs (distance) == floor (radius) + 1 ? radius - floor (radius) : 0;
}

int
half_of (double size)
{
  return (int) ceil ((size - 1) / 2);
}

double
variance_of (double size)
{
  double variance = 0;
  for (int i = 1; i <= half_of (size); i++)
    variance += 2.0 * i * i * tap_weight (size, i) / size;
  return variance;
}

double
size_for_variance (double variance)
{
  double low = 1, high = 4 * sqrt (fmax (variance, 0)) + 3;
  for (int step = 0; step < 70; step++) {
    double size = (low + high) / 2;
    *(variance_of (size) < variance ? &low : &high) = size;
  }
  return fabs (low - round (low)) < 1e-9 ? round (low) : low;
}

double *
kernel_of (double size, int passes)
{
  const int taps = 2 * half_of (size) + 1;
  double *box = zeros (taps, sizeof (double)), *kernel = zeros (1, sizeof (double));
  for (int i = 0; i < taps; i++)
    box[i] = tap_weight (size, i - taps / 2) / size;
  kernel[0] = 1;
  for (int pass = 0, length = 1; pass < passes; pass++, length += taps - 1) {
    double *longer = zeros (length + taps - 1, sizeof (double));
    for (int i = 0; i < length; i++)
      for (int j = 0; j < taps; j++)
        longer[i + j] += kernel[i] * box[j];
    free (kernel);
    kernel = longer;
  }
  free (box);
  return kernel;
}

int
extended (BbEdge edge, int position, int length)
{
  if (edge == BB_EDGE_WRAP)
    return (position % length + length) % length;
  if (edge == BB_EDGE_MIRROR && length > 1) {
    position = abs (position) % (2 * length - 2);
    return position < length ? position : 2 * length - 2 - position;
  }
  if (position >= 0 && position < length)
    return position;
  if (edge == BB_EDGE_CLAMP || edge == BB_EDGE_MIRROR)
    return position < 0 ? 0 : length - 1;
  return -1;
}

/* Blurs each row and returns the result transposed. Row y of `beyond` has what lies beyond the ends
 * of row y. */
static Picture
blur_rows (Picture in, double size, int passes, BbEdge edge, Picture beyond)
{
  const int reach = passes * half_of (size);
  double *kernel = kernel_of (size, passes);
  int *origins = zeros (in.width + 2 * reach, sizeof *origins);
  for (int i = 0; i < in.width + 2 * reach; i++)
    origins[i] = extended (edge, i - reach, in.width);
  Picture out = picture_new (in.height, in.width, in.channels);
  for (int y = 0; y < in.height; y++) {
    const double *row = picture_at (in, 0, y), *constant = picture_at (beyond, 0, y);
    for (int x = 0; x < in.width; x++) {
      double sum[5] = {0}, inside = 0;
      for (int i = 0; i <= 2 * reach; i++) {
        const ptrdiff_t from = origins[x + i];
        if (from < 0 && edge != BB_EDGE_COLOR)
          continue;
        const double *pixel = from < 0 ? constant : row + from * in.channels;
        inside += kernel[i];
        for (int c = 0; c < in.channels; c++)
          sum[c] += kernel[i] * pixel[c];
      }
      for (int c = 0; c < in.channels; c++)
        picture_at (out, y, x)[c] = sum[c] / (edge == BB_EDGE_SHRINK ? inside : 1);
    }
  }
  free (origins);
  free (kernel);
  return out;
}

static Picture
picture_filled (int width, int height, int channels, const double *color)
{
  Picture picture = picture_new (width, height, channels);
  for (size_t i = 0; color && i < picture_count (picture); i++)
    picture.values[i] = color[i % channels];
  return picture;
}

Picture
picture_blur (Picture picture, const BbBlur *blur, const double *color)
{
  Picture beside = picture_filled (1, picture.height, picture.channels, color);
  Picture above = picture_filled (picture.width, 1, picture.channels, color);
  /* The rows of colour above and below have left and right edges too. */
  Picture above_blurred = blur_rows (above, blur->size_x, blur->passes, blur->edge_x, beside);
  Picture across = blur_rows (picture, blur->size_x, blur->passes, blur->edge_x, beside);
  Picture result = blur_rows (across, blur->size_y, blur->passes, blur->edge_y, above_blurred);
  free (beside.values);
  free (above.values);
  free (above_blurred.values);
  free (across.values);
  return result;
}
