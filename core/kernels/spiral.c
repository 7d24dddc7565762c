/* Resampling along spirals and back. */
#include "kernels/table.h"
#include "simd/doubles.h"

typedef float Quad __attribute__ ((vector_size (16)));
typedef int32_t HalfInts __attribute__ ((vector_size (VECTOR_BYTES / 2)));

/* ---- Packing. The first four planes are transposed, and a fifth goes by itself. ---- */

/* Where transpose_fours puts a lane's pixel. */
INLINE Quad *
quad_of (Words *four, ptrdiff_t lane)
{
  return (Quad *) &four[lane % 4] + lane / 4;
}

INLINE void
pack_planes (const Words *element, int count, float *pixels, int planes)
{
  for (int i = 0; i < count; i++, element += planes) {
    Words four[4];
    UNROLL
    for (int c = 0; c < 4; c++)
      four[c] = element[bb_min (c, planes - 1)];
    transpose_fours (four);
    UNROLL
    for (ptrdiff_t lane = 0; lane < LANES; lane++, pixels += planes) {
      memcpy (pixels, quad_of (four, lane), sizeof (Quad));
      if (planes > 4)
        pixels[4] = ((const float *) &element[4])[lane];
    }
  }
}

static void
pack (const float *elements, int planes, int count, float *pixels)
{
  if (planes == BB_MOST_PLANES)
    pack_planes ((const Words *) elements, count, pixels, BB_MOST_PLANES);
  else
    WITH_COUNT (planes, pack_planes, (const Words *) elements, count, pixels);
}

INLINE void
unpack_planes (const float *pixels, int count, Words *element, int planes)
{
  for (int i = 0; i < count; i++, element += planes) {
    Words four[4];
    UNROLL
    for (ptrdiff_t lane = 0; lane < LANES; lane++, pixels += planes) {
      memcpy (quad_of (four, lane), pixels, sizeof (Quad));
      if (planes > 4)
        ((float *) &element[4])[lane] = pixels[4];
    }
    transpose_fours (four);
    UNROLL
    for (int c = 0; c < 4; c++)
      if (c < planes)
        element[c] = four[c];
  }
}

static void
unpack (const float *pixels, int planes, int count, float *elements)
{
  if (planes == BB_MOST_PLANES)
    unpack_planes (pixels, count, (Words *) elements, BB_MOST_PLANES);
  else
    WITH_COUNT (planes, unpack_planes, pixels, count, (Words *) elements);
}

/* ---- Finding spots ---- */

/* Stores the spots from `first` for these places, which are in the coordinates of the patch's area.
 * Unless `is_wanted` is NULL, a place has a spot only where that is set and all four pixels round
 * it are in the patch. */
INLINE void
store_spots (const BbPatch *patch, Doubles x, Doubles y, const DoubleBits *is_wanted, int first,
             BbSpots *spots)
{
  const Doubles left = whole_below (x), top = whole_below (y);
  const BbRect area = patch->area;
  const double stride = (double) patch->stride, planes = patch->planes;
  const Doubles origin = splat_double (-(area.y * stride + area.x * planes));
  Doubles offset = mul_add_doubles (top, splat_double (stride),
                                    mul_add_doubles (left, splat_double (planes), origin));
  if (is_wanted) {
    const DoubleBits is_inside =
        (DoubleBits) ((left >= (double) area.x) & (left < area.x + area.width - 1.0) &
                      (top >= (double) area.y) & (top < area.y + area.height - 1.0));
    offset = CHOOSE_DOUBLES (*is_wanted & is_inside, offset, splat_double (-1));
  }
  const HalfInts offsets = __builtin_convertvector(offset, HalfInts);
  memcpy (spots->offsets + first, &offsets, sizeof offsets);
  store_as_floats (spots->left + first, left + 1 - x);
  store_as_floats (spots->right + first, x - left);
  store_as_floats (spots->above + first, top + 1 - y);
  store_as_floats (spots->below + first, y - top);
}

INLINE Doubles
held_inside (Doubles place, int first, int count)
{
  return least_doubles (greatest_doubles (place, splat_double (first + 0.25)),
                        splat_double (first + count - 1.25));
}

static void
trace_paths (const BbPathStarts *starts, const double turn[2], const double center[2],
             const BbPatch *shared, BbSpots *spots)
{
  const BbPatch patch = *shared;
  const Doubles cosine = splat_double (turn[0]), sine = splat_double (turn[1]);
  const Doubles center_x = splat_double (center[BB_X]), center_y = splat_double (center[BB_Y]);
  for (int i = 0; i < BB_BUNDLE_PATHS; i += DOUBLE_LANES) {
    const Doubles real = (Doubles) load_words (starts->real + i);
    const Doubles imaginary = (Doubles) load_words (starts->imaginary + i);
    const Doubles x = mul_add_doubles (real, cosine, mul_add_doubles (imaginary, -sine, center_x));
    const Doubles y = mul_add_doubles (real, -sine, mul_add_doubles (imaginary, -cosine, center_y));
    store_spots (&patch, held_inside (x, patch.area.x, patch.area.width),
                 held_inside (y, patch.area.y, patch.area.height), NULL, i, spots);
  }
}

/* t + q t / 3 + q² t / 5 + …, which is atanh t for q = t², and atan t for q = -t². The terms are
 * added in pairs, and then the pairs in pairs, so that little waits for the step before. */
INLINE Doubles
odd_series (Doubles t, Doubles q, int terms)
{
  Doubles sums[16];
  UNROLL
  for (int i = 0; i < terms; i++)
    sums[i] = splat_double (1.0 / (2 * i + 1));
  UNROLL
  for (int apart = 1; apart < 16; apart *= 2) {
    UNROLL
    for (int i = 0; i < 16; i++)
      if (i % (2 * apart) == 0 && i + apart < terms)
        sums[i] = mul_add_doubles (sums[i + apart], q, sums[i]);
    q *= q;
  }
  return sums[0] * t;
}

/* Half the logarithm, within 1e-12. The value is split into 2^k × m with m from √½ to √2. */
INLINE Doubles
log_of_root (Doubles value)
{
  const DoubleBits root_half = (DoubleBits) splat_double (0.70710678118654752);
  const DoubleBits shifted = (DoubleBits) value - root_half + (DoubleBits) splat_double (1);
  const Doubles m = (Doubles) ((shifted & ((1ULL << 52) - 1)) + root_half);
  const Doubles k =
      (Doubles) (shifted >> 52 | (DoubleBits) splat_double (0x1p52)) - (0x1p52 + 1023);
  const Doubles t = (m - 1) / (m + 1);
  return mul_add_doubles (k, splat_double (0.34657359027997265), odd_series (t, t * t, 7));
}

/* atan2 within 2e-11, by folding the angle to within π / 8 of an axis or a diagonal. */
INLINE Doubles
angle_of (Doubles x, Doubles y)
{
  const Doubles across = greatest_doubles (x, -x), up = greatest_doubles (y, -y);
  const Doubles less = least_doubles (across, up);
  const Doubles more = greatest_doubles (greatest_doubles (across, up), splat_double (1e-300));
  const DoubleBits is_diagonal = (DoubleBits) (less > more * 0.41421356237309505);
  const Doubles t = CHOOSE_DOUBLES (is_diagonal, less - more, less) /
                    CHOOSE_DOUBLES (is_diagonal, less + more, more);
  /* The angle is base + sign × atan t, where base is the nearest axis or diagonal. Both come from
   * the octant alone, so they need not wait for the series. */
  Doubles base = CHOOSE_DOUBLES (is_diagonal, splat_double (BB_PI / 4), splat_double (0));
  base = CHOOSE_DOUBLES (up > across, BB_PI / 2 - base, base);
  base = CHOOSE_DOUBLES (x < 0, BB_PI - base, base);
  base = CHOOSE_DOUBLES (y < 0, -base, base);
  const Doubles sign =
      CHOOSE_DOUBLES ((up > across) ^ (x < 0) ^ (y < 0), splat_double (-1), splat_double (1));
  return mul_add_doubles (odd_series (t, -t * t, 12), sign, base);
}

INLINE Doubles
columns_from (int x)
{
  static const double counting[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return (Doubles) load_words (counting) + (double) x;
}

static void
locate_pixels (const BbRingMap *shared_ring, int x, int y, int count, const BbPatch *shared_patch,
               BbSpots *spots)
{
  const BbRingMap ring = *shared_ring;
  const BbPatch patch = *shared_patch;
  const Doubles up = splat_double (ring.center[BB_Y] - y);
  /* Each series is a long chain. In loops of their own, the processor overlaps several. */
  Doubles angles[BB_MOST_SPOTS / DOUBLE_LANES], logs[BB_MOST_SPOTS / DOUBLE_LANES];
  for (int i = 0; i < count; i += DOUBLE_LANES)
    angles[i / DOUBLE_LANES] = angle_of (columns_from (x + i) - ring.center[BB_X], up);
  for (int i = 0; i < count; i += DOUBLE_LANES) {
    const Doubles across = columns_from (x + i) - ring.center[BB_X];
    logs[i / DOUBLE_LANES] = log_of_root (greatest_doubles (
        across * across + up * up, splat_double (BB_LEAST_RADIUS * BB_LEAST_RADIUS)));
  }
  for (int i = 0; i < count; i += DOUBLE_LANES) {
    const Doubles across = columns_from (x + i) - ring.center[BB_X],
                  squared = across * across + up * up;
    const Doubles u = logs[i / DOUBLE_LANES], angle = angles[i / DOUBLE_LANES];
    const DoubleBits is_in_ring =
        (DoubleBits) ((squared > ring.radius_squared[0]) & (squared <= ring.radius_squared[1]));
    store_spots (&patch, u * ring.path[0] + angle * ring.path[1],
                 u * ring.step[0] + angle * ring.step[1], &is_in_ring, i, spots);
  }
}

/* ---- Interpolating ---- */

/* A vector of this type holds one packed pixel. No corner is subtracted from another, so an
 * infinity stays one. A missing spot's offset of -1 becomes 0 by adding a comparison, since GCC
 * would work out a maximum in the vector registers, which is slower. */
#define DEFINE_INTERPOLATE(name, Pixel)                                                            \
  static void name (const BbPatch *patch, const float *pixels, const BbSpots *spots,               \
                    BbRange which, float *out)                                                     \
  {                                                                                                \
    const ptrdiff_t planes = patch->planes, stride = patch->stride;                                \
    for (int i = which.first; i < which.end; i++, out += planes) {                                 \
      const float *corner = pixels + spots->offsets[i] + (spots->offsets[i] < 0);                  \
      const float left = spots->left[i], right = spots->right[i];                                  \
      Pixel a, b, c, d;                                                                            \
      memcpy (&a, corner, sizeof a);                                                               \
      memcpy (&b, corner + planes, sizeof b);                                                      \
      memcpy (&c, corner + stride, sizeof c);                                                      \
      memcpy (&d, corner + stride + planes, sizeof d);                                             \
      const Pixel value =                                                                          \
          (a * left + b * right) * spots->above[i] + (c * left + d * right) * spots->below[i];     \
      memcpy (out, &value, sizeof value);                                                          \
    }                                                                                              \
  }

typedef float Octet __attribute__ ((vector_size (32)));
DEFINE_INTERPOLATE (interpolate_quads, Quad)
DEFINE_INTERPOLATE (interpolate_octets, Octet)

static void
interpolate (const BbPatch *patch, const float *pixels, const BbSpots *spots, BbRange which,
             float *out)
{
  (patch->planes > 4 ? interpolate_octets : interpolate_quads) (patch, pixels, spots, which, out);
}

/* ---- Fading towards the centre ---- */

/* For the pixels from x, y. It gives their distances from the centre too. */
INLINE Floats
protection_at (const BbFade *fade, int x, int y, Floats *radius)
{
  const double down = y - fade->center[BB_Y];
  const float sharp = (float) fade->protected_radius;
  /* The squares are subtracted in doubles, which keeps the foot of the ramp exact. */
  Floats squared = {0}, beyond = {0};
  for (int lane = 0; lane < LANES; lane += DOUBLE_LANES) {
    const Doubles across = columns_from (x + lane) - fade->center[BB_X];
    const Doubles own = across * across + down * down;
    store_as_floats ((float *) &squared + lane, own);
    store_as_floats ((float *) &beyond + lane,
                     own - fade->protected_radius * fade->protected_radius);
  }
  *radius = square_root (squared);
  if (sharp == 0)
    return splat (1);
  beyond /= *radius + sharp;
  const Floats t = clamp_floats (2 * beyond / sharp, splat (0), splat (1));
  return t * t * (3 - 2 * t);
}

static void
protect (const BbFade *shared, int x, int y, int count, float *weights)
{
  const BbFade fade = *shared;
  Floats radius;
  for (int i = 0; i < count; i++)
    ((Floats *) weights)[i] *= protection_at (&fade, x + i * LANES, y, &radius);
}

static void
fade_in (const BbFade *shared, int x, int y, const float *pixels, int channels, int count,
         float *sums)
{
  const BbFade fade = *shared;
  const Floats *pixel = (const Floats *) pixels;
  Floats *sum = (Floats *) sums;
  for (int i = 0; i < count; i++, pixel += channels, sum += channels + 1) {
    Floats radius, share = protection_at (&fade, x + i * LANES, y, &radius);
    share *= at_most (radius * fade.per_radius, splat (1));
    const Floats own_weight = (1 - share) * sum[channels];
    for (int c = 0; c < channels; c++)
      sum[c] = mul_add (sum[c], share, keep_where (share != 1, pixel[c] * own_weight));
    sum[channels] = keep_where (share != 0, sum[channels]);
  }
}

void
ADD_KERNELS (spiral) (BbKernels *kernels)
{
  kernels->spiral = (BbSpiralKernels){.pack = pack,
                                      .unpack = unpack,
                                      .trace_paths = trace_paths,
                                      .locate_pixels = locate_pixels,
                                      .interpolate = interpolate,
                                      .protect = protect,
                                      .fade_in = fade_in};
}
