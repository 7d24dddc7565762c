#include "metadata/metadata.h"

#include <math.h>

enum { LONGEST_TEXT = 1 << 15, LONGEST_WORD = 32, ESCAPE = 0x1b };

static const double mm_per_inch = 25.4;

Span
image_find_block (VipsImage *image, const char *name)
{
  const void *bytes = NULL;
  size_t size = 0;
  if (vips_image_get_typeof (image, name))
    vips_image_get_blob (image, name, &bytes, &size);
  return (Span){bytes, size};
}

void
image_attach_block (VipsImage *image, const char *name, Span block)
{
  if (block.size > 0 && !vips_image_get_typeof (image, name))
    vips_image_set_blob (image, name, (VipsCallbackFn) vips_area_free_cb,
                         g_memdup2 (block.bytes, block.size), block.size);
}

void
image_set_resolution (VipsImage *image, double x, double y)
{
  /* The upper bound is libvips' own. */
  if (x > 0 && y > 0 && MAX (x, y) / mm_per_inch < 1e6) {
    image->Xres = x / mm_per_inch;
    image->Yres = y / mm_per_inch;
  }
}

bool
is_plain_text (Span text)
{
  size_t run = 0;
  size_t encoded = 0;
  for (size_t i = 0; i < text.size; i++) {
    uint8_t c = text.bytes[i];
    if (c == 0)
      continue;
    /* Japanese text may shift with ESCAPE. */
    if (c < ' ' && !g_ascii_isspace (c) && c != ESCAPE)
      return false;
    run = g_ascii_isalnum (c) || strchr ("+/-_%", c) ? run + 1 : 0;
    encoded += run == LONGEST_WORD ? run : run > LONGEST_WORD;
  }
  return text.size <= LONGEST_TEXT && encoded < SMALLEST_PICTURE;
}

/* The keywords of the PNG standard, and the dates that ImageMagick adds. */
static bool
is_kept_keyword (const char *keyword)
{
  static const char *const kept[] = {"Title",    "Author",     "Description", "Copyright",
                                     "Software", "Disclaimer", "Warning",     "Creation Time",
                                     "Source",   "Comment",    "Collection",  "Keywords"};
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    if (g_ascii_strcasecmp (keyword, kept[i]) == 0)
      return true;
  return g_str_has_prefix (keyword, "date:");
}

/* What describes the old pixels, such as the palette and the bit depth, stays behind. */
static bool
is_kept_field (VipsImage *image, const char *name, unsigned *dropped)
{
  static const char *const numbers[] = {"rad-expos", "delay", "loop", NULL};
  const char *text = NULL;
  if (!g_str_has_prefix (name, "png-comment-") || vips_image_get_string (image, name, &text) != 0)
    return g_strv_contains (numbers, name);

  /* The name goes on with a number, a dash and the keyword. */
  const char *dash = strchr (name + strlen ("png-comment-"), '-');
  if (dash && is_kept_keyword (dash + 1) &&
      is_plain_text ((Span){(const uint8_t *) text, strlen (text)}))
    return true;
  if (strlen (text) >= SMALLEST_PICTURE)
    *dropped |= DROPPED_TEXT;
  return false;
}

/* A block may lie in the file by itself, or among Photoshop's resources. */
static Span
find_block (VipsImage *image, const char *name, Resource resource)
{
  Span block = image_find_block (image, name);
  return block.size ? block
                    : photoshop_find (image_find_block (image, VIPS_META_PHOTOSHOP_NAME), resource);
}

/* A file without one gets 72 pixels an inch, or from some of libvips' loaders 1 a millimetre. */
static bool
lacks_resolution (const VipsImage *image)
{
  return image->Xres == image->Yres &&
         (image->Xres == 1 || fabs (image->Xres * mm_per_inch - 72) < 0.05);
}

void
metadata_complete (VipsImage *image, bool may_turn)
{
  enum { NO_UNIT = 1, CENTIMETRES = 3 };
  Span resource =
      photoshop_find (image_find_block (image, VIPS_META_PHOTOSHOP_NAME), RESOURCE_RESOLUTION);
  if (lacks_resolution (image))
    image_set_resolution (image, span_be (resource, 0, 4) / 65536.0,
                          span_be (resource, 8, 4) / 65536.0);

  Span exif = find_block (image, VIPS_META_EXIF_NAME, RESOURCE_EXIF);
  double unit = exif_find_number (exif, EXIF_TAG_RESOLUTION_UNIT);
  double inch = unit == CENTIMETRES ? 2.54 : 1;
  if (lacks_resolution (image) && unit != NO_UNIT)
    image_set_resolution (image, exif_find_number (exif, EXIF_TAG_X_RESOLUTION) * inch,
                          exif_find_number (exif, EXIF_TAG_Y_RESOLUTION) * inch);

  int orientation = xmp_find_orientation (find_block (image, VIPS_META_XMP_NAME, RESOURCE_XMP));
  if (may_turn && orientation > 1 && exif_find_number (exif, EXIF_TAG_ORIENTATION) == 0)
    vips_image_set_int (image, VIPS_META_ORIENTATION, orientation);
}

unsigned
metadata_sift (Metadata *metadata, VipsImage *image, bool for_jpeg)
{
  const char *unit = "in";
  if (vips_image_get_typeof (image, VIPS_META_RESOLUTION_UNIT))
    vips_image_get_string (image, VIPS_META_RESOLUTION_UNIT, &unit);
  *metadata = (Metadata){.x_resolution = image->Xres * mm_per_inch,
                         .y_resolution = image->Yres * mm_per_inch,
                         .metric = g_str_has_prefix (unit, "cm"),
                         .for_jpeg = for_jpeg};

  size_t longest = for_jpeg ? LONGEST_SEGMENT : SIZE_MAX;
  unsigned dropped = 0;
  metadata->exif =
      exif_sift (find_block (image, VIPS_META_EXIF_NAME, RESOURCE_EXIF), metadata, &dropped);
  metadata->xmp =
      xmp_sift (find_block (image, VIPS_META_XMP_NAME, RESOURCE_XMP), longest, &dropped);
  metadata->iptc =
      iptc_sift (find_block (image, VIPS_META_IPTC_NAME, RESOURCE_IPTC), longest, &dropped);
  char **kept = metadata->fields = vips_image_get_fields (image);
  for (char **name = kept; *name; name++) {
    g_autofree char *taken = g_steal_pointer (name);
    if (is_kept_field (image, taken, &dropped))
      *kept++ = g_steal_pointer (&taken);
  }
  photoshop_note_dropped (image_find_block (image, VIPS_META_PHOTOSHOP_NAME), &dropped);
  return dropped;
}

void
metadata_clear (Metadata *metadata)
{
  g_clear_pointer (&metadata->exif, g_byte_array_unref);
  g_clear_pointer (&metadata->xmp, g_byte_array_unref);
  g_clear_pointer (&metadata->iptc, g_byte_array_unref);
  g_clear_pointer (&metadata->fields, g_strfreev);
}

char *
metadata_list_dropped (unsigned dropped)
{
  static const char *const names[] = {"a preview", "the maker note",   "some EXIF",     "some XMP",
                                      "some IPTC", "Photoshop's data", "some PNG text", "a comment",
                                      "paths",     "unknown data"};
  GString *list = g_string_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    if (dropped >> i & 1)
      g_string_append_printf (list, "%s%s", list->len ? ", " : "", names[i]);
  return g_string_free (list, FALSE);
}
