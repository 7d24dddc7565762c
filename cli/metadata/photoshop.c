/* Photoshop's resources, and the IPTC datasets that they carry. */
#include "metadata/metadata.h"

enum {
  RESOURCE_OLD_THUMBNAIL = 1033,
  RESOURCE_THUMBNAIL = 1036,
  FIRST_PATH = 2000,
  LAST_PATH = 2997
};

/* Takes the first resource off `rest`. Its name and its body are each padded to an even size. */
static bool
next_resource (Span *rest, int *id, Span *body)
{
  uint64_t at = 6 + ((span_be (*rest, 6, 1) + 2) & ~1U);
  uint64_t size = span_be (*rest, at, 4);
  if (!span_holds (*rest, at + 4, size))
    return false;
  *id = SPAN_HAS (*rest, 0, "8BIM") ? (int) span_be (*rest, 4, 2) : 0;
  *body = span_part (*rest, at + 4, size);
  *rest = span_from (*rest, at + 4 + size + size % 2);
  return true;
}

Span
photoshop_find (Span resources, Resource wanted)
{
  Span body;
  for (int id; next_resource (&resources, &id, &body);)
    if (id == (int) wanted)
      return body;
  return (Span){0};
}

void
photoshop_append (GByteArray *resources, Resource id, Span body)
{
  if (body.size == 0)
    return;
  APPEND_BE (APPEND_TEXT (resources, "8BIM"), "224", id, 0, body.size);
  g_byte_array_append (resources, body.bytes, body.size);
  if (body.size % 2)
    APPEND_BE (resources, "1", 0);
}

void
photoshop_note_dropped (Span resources, unsigned *dropped)
{
  Span body;
  for (int id; next_resource (&resources, &id, &body);)
    if (id == RESOURCE_THUMBNAIL || id == RESOURCE_OLD_THUMBNAIL)
      *dropped |= DROPPED_PREVIEW;
    else if (id >= FIRST_PATH && id <= LAST_PATH)
      *dropped |= DROPPED_PATHS;
    else if (body.size >= SMALLEST_PICTURE && id != RESOURCE_IPTC && id != RESOURCE_PROFILE &&
             id != RESOURCE_EXIF && id != RESOURCE_XMP)
      *dropped |= DROPPED_PHOTOSHOP;
  if (resources.size >= SMALLEST_PICTURE)
    *dropped |= DROPPED_PHOTOSHOP;
}

/* ---- IPTC ---- */

#define DATASET(record, number) ((record) << 8 | (number))

/* The character set, and the editorial record up to its preview, less the caption's bitmap. */
static bool
is_kept_dataset (int dataset, Span value)
{
  if (dataset == DATASET (1, 0) || dataset == DATASET (2, 0))
    return value.size == 2;
  return (dataset == DATASET (1, 90) || (dataset > DATASET (2, 0) && dataset < DATASET (2, 200) &&
                                         dataset != DATASET (2, 125))) &&
         is_plain_text (value);
}

GByteArray *
iptc_sift (Span datasets, size_t longest, unsigned *dropped)
{
  g_autoptr (GByteArray) kept = g_byte_array_new ();
  while (SPAN_HAS (datasets, 0, "\x1c")) {
    /* With its high bit set, the size says how many bytes the true size takes. */
    uint64_t size = span_be (datasets, 3, 2);
    uint64_t at = 5 + (size & 0x8000 ? size & 0x7fff : 0);
    size = size & 0x8000 ? span_be (datasets, 5, at - 5) : size;
    if (!span_holds (datasets, at, size))
      break;
    /* The others leave room for the by-line, the credit, the source and the copyright. */
    int dataset = (int) span_be (datasets, 1, 2);
    bool is_credit =
        dataset == DATASET (2, 80) || (dataset >= DATASET (2, 110) && dataset <= DATASET (2, 116));
    bool fits = kept->len + at + size <= (is_credit ? longest : longest / 8 * 7);
    if (at == 5 && fits && is_kept_dataset (dataset, span_part (datasets, at, size)))
      g_byte_array_append (kept, datasets.bytes, at + size);
    else if (size >= SMALLEST_PICTURE || !fits)
      *dropped |= DROPPED_IPTC;
    datasets = span_from (datasets, at + size);
  }
  return kept->len ? g_steal_pointer (&kept) : NULL;
}
