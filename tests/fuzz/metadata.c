/* Fuzzes the command's sieves for metadata, and its reading of an AVIF's boxes.
 * Each gets the whole input. */
#include "codecs/codecs.h"

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static GByteArray *
sift_exif (Span block, unsigned *dropped)
{
  exif_find_number (block, EXIF_TAG_X_RESOLUTION);
  return exif_sift (block, &(Metadata){.x_resolution = 72, .y_resolution = 72, .for_jpeg = true},
                    dropped);
}

static GByteArray *
sift_xmp (Span packet, unsigned *dropped)
{
  xmp_find_orientation (packet);
  return xmp_sift (packet, LONGEST_SEGMENT, dropped);
}

static GByteArray *
sift_resources (Span resources, unsigned *dropped)
{
  photoshop_note_dropped (resources, dropped);
  Span datasets = photoshop_find (resources, RESOURCE_IPTC);
  return iptc_sift (datasets.size ? datasets : resources, LONGEST_SEGMENT, dropped);
}

/* What a sieve lets through holds nothing that it would drop. */
static void
sift_twice (GByteArray *(*sift) (Span, unsigned *), Span block)
{
  unsigned dropped = 0;
  g_autoptr (GByteArray) once = sift (block, &dropped);
  dropped = 0;
  G_GNUC_UNUSED g_autoptr (GByteArray) twice = sift (span_of (once), &dropped);
  g_assert_cmpuint (dropped & ~DROPPED_PHOTOSHOP, ==, 0);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  sift_twice (sift_exif, (Span){data, size});
  sift_twice (sift_xmp, (Span){data, size});
  sift_twice (sift_resources, (Span){data, size});
  av1_find_header ((Span){data, size}, 1);
  return 0;
}
