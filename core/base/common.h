/* Small helpers that every part of the core uses. */
#ifndef BB_COMMON_H
#define BB_COMMON_H

#include "boxblur.h"

#include <string.h>

#define BB_COUNT(array) ((int) (sizeof (array) / sizeof ((array)[0])))

#define BB_PI 3.14159265358979323846

enum { BB_X, BB_Y };
enum { BB_MAX_CHANNELS = 4, BB_MAX_PASSES = 10, BB_MAX_SIZE = 5000, BB_MAX_VARIABLE_SIZE = 500 };

/* Positions from `first` up to `end`, which may lie beyond the image. */
typedef struct {
  int first, end;
} BbRange;

static inline int
bb_min (int a, int b)
{
  return a < b ? a : b;
}

static inline int
bb_max (int a, int b)
{
  return a > b ? a : b;
}

static inline int
bb_clamp (int value, int low, int high)
{
  return bb_max (low, bb_min (value, high));
}

/* The remainder that is never negative. */
static inline int
bb_mod (int value, int period)
{
  int rest = value % period;
  return rest < 0 ? rest + period : rest;
}

static inline int
bb_div_up (int value, int divisor)
{
  return (value + divisor - 1) / divisor;
}

static inline int
bb_round_up (int value, int multiple)
{
  return value + bb_mod (-value, multiple);
}

/* The quotient rounded down, for negative values too. */
static inline int
bb_div_down (int value, int divisor)
{
  return (value - bb_mod (value, divisor)) / divisor;
}

static inline bool
bb_rect_is_empty (BbRect rect)
{
  return rect.width <= 0 || rect.height <= 0;
}

static inline BbRect
bb_rect_grow (BbRect rect, int halo)
{
  return (BbRect){rect.x - halo, rect.y - halo, rect.width + 2 * halo, rect.height + 2 * halo};
}

/* Where the two do not meet, the width or the height is 0. */
static inline BbRect
bb_rect_intersect (BbRect a, BbRect b)
{
  const int x = bb_max (a.x, b.x), y = bb_max (a.y, b.y);
  return (BbRect){x, y, bb_max (bb_min (a.x + a.width, b.x + b.width) - x, 0),
                  bb_max (bb_min (a.y + a.height, b.y + b.height) - y, 0)};
}

/* The smallest rectangle that holds both. An empty one adds nothing. */
static inline BbRect
bb_rect_union (BbRect a, BbRect b)
{
  if (bb_rect_is_empty (a) || bb_rect_is_empty (b))
    return bb_rect_is_empty (a) ? b : a;
  const int x = bb_min (a.x, b.x), y = bb_min (a.y, b.y);
  return (BbRect){x, y, bb_max (a.x + a.width, b.x + b.width) - x,
                  bb_max (a.y + a.height, b.y + b.height) - y};
}

/* Whether `inner` has pixels and lies within `outer`. No values can make this overflow. */
static inline bool
bb_rect_contains (BbRect outer, BbRect inner)
{
  return !bb_rect_is_empty (inner) && inner.x >= outer.x && inner.y >= outer.y &&
         (int64_t) inner.x + inner.width <= (int64_t) outer.x + outer.width &&
         (int64_t) inner.y + inner.height <= (int64_t) outer.y + outer.height;
}

static inline float
bb_float_of_bits (uint32_t bits)
{
  float value;
  memcpy (&value, &bits, sizeof value);
  return value;
}

static inline uint32_t
bb_bits_of_float (float value)
{
  uint32_t bits;
  memcpy (&bits, &value, sizeof bits);
  return bits;
}

static inline int
bb_sample_bytes (BbSample sample)
{
  return 1 << sample;
}

static inline size_t
bb_pixel_bytes (int channels, BbSample sample)
{
  return (size_t) channels * (size_t) bb_sample_bytes (sample);
}

/* As memcpy, but quick for the single pixels that edges ask for. */
static inline void
bb_copy_pixels (uint8_t *to, const uint8_t *from, int count, size_t pixel_bytes)
{
  if (count == 1 && pixel_bytes == 3)
    memcpy (to, from, 3);
  else if (count == 1 && pixel_bytes == 4)
    memcpy (to, from, 4);
  else
    memcpy (to, from, count * pixel_bytes);
}

/* The addresses need not be valid, so they are worked out as numbers. */
static inline void
bb_prefetch_rows (const uint8_t *first, ptrdiff_t stride, size_t bytes, int rows)
{
  for (uintptr_t row = (uintptr_t) first; rows > 0; rows--, row += stride)
    for (uintptr_t line = row & ~(uintptr_t) 63; line < row + bytes; line += 64)
      __builtin_prefetch ((const void *) line, 0, 2);
}

static inline float
bb_white_level (BbSample sample)
{
  return sample == BB_U8 ? UINT8_MAX : sample == BB_U16 ? UINT16_MAX : 1;
}

/* Describes a failure in `error`, which may be NULL. */
void bb_describe (BbError *error, const char *format, ...) __attribute__ ((format (printf, 2, 3)));

#define BB_REFUSE(error, ...) (bb_describe (error, __VA_ARGS__), BB_ERROR_ARGUMENT)

/* Describes `status` in its general words and returns it. */
static inline BbStatus
bb_fail (BbError *error, BbStatus status)
{
  bb_describe (error, "%s", bb_status_message (status));
  return status;
}

#endif
