#include "case.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ALIGNMENT = BB_MOST_LANES * sizeof (float) };

int
choose (Case *test, const char *name, int low, int high, int usual)
{
  int value = roll (&test->dice, low, high);
  if (one_in (&test->dice, 8))
    value = one_in (&test->dice, 2) ? low : high;
  value = test->is_timed ? usual : value;
  const size_t used = strlen (test->choices);
  snprintf (test->choices + used, sizeof test->choices - used, "%s%s %d", used ? ", " : "", name,
            value);
  return value;
}

void *
new_block (Case *test, size_t count, size_t size)
{
  if (test->block_count == BB_COUNT (test->blocks))
    abort ();
  uint8_t *block = test->blocks[test->block_count++] = zeros (count * size + ALIGNMENT, 1);
  return block + (ALIGNMENT - (uintptr_t) block % ALIGNMENT);
}

void
free_blocks (Case *test)
{
  while (test->block_count > 0)
    free (test->blocks[--test->block_count]);
}

/* From 0 to 1. */
static double
roll_share (Case *test, int kind)
{
  return kind == 0   ? 1
         : kind == 1 ? one_in (&test->dice, 2)
                     : roll (&test->dice, 0, 1 << 24) * 0x1p-24;
}

static int
roll_kind (Case *test)
{
  return test->is_timed ? 2 : roll (&test->dice, 0, 4);
}

uint8_t *
new_bytes (Case *test, size_t count)
{
  uint8_t *bytes = new_block (test, count, 1);
  const int kind = roll_kind (test);
  for (size_t i = 0; i < count; i++)
    bytes[i] = (uint8_t) lrint (UINT8_MAX * roll_share (test, kind));
  return bytes;
}

float *
new_floats (Case *test, size_t count, double low, double high)
{
  float *values = new_block (test, count, sizeof *values);
  const int kind = roll_kind (test);
  for (size_t i = 0; i < count; i++)
    values[i] = (float) (low + (high - low) * roll_share (test, kind));
  return values;
}

void
make_wild (Case *test, float *values, size_t count)
{
  static const float strange[] = {NAN, INFINITY, -INFINITY, 1e30F, -3, 1e8F, 1e-12F};
  for (int i = choose (test, "wild", 0, 3, 0); i > 0; i--)
    values[roll (&test->dice, 0, (int) count - 1)] =
        strange[roll (&test->dice, 0, BB_COUNT (strange) - 1)];
}

void
expect (Case *test, double actual, double exact, double tolerance)
{
  const bool is_close = isfinite (exact) ? fabs (actual - exact) <= tolerance
                        : isnan (exact)  ? isnan (actual)
                                         : actual == exact;
  if (!is_close && !test->mismatch[0])
    snprintf (test->mismatch, sizeof test->mismatch, "%.9g is not %.9g within %.3g", actual, exact,
              tolerance);
}

double
seconds_now (void)
{
  struct timespec time;
  clock_gettime (CLOCK_MONOTONIC, &time);
  return (double) time.tv_sec + (double) time.tv_nsec * 1e-9;
}
