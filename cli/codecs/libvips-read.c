#include "codecs/codecs.h"

#include <tiffio.h>

/* ---- Setting up ---- */

/* They are about oddities such as unknown tags. */
static void
ignore_warning (G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                G_GNUC_UNUSED const char *message, G_GNUC_UNUSED void *user)
{
}

/* libvips' caches of rows are several tiles high. With its default of 128 rows they take 200 MB
 * for an image 40000 pixels wide, and the height can be set only as an option. */
static void
use_low_tiles (void)
{
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  GOptionGroup *group = g_option_group_new ("vips", "", "", NULL, NULL);
  vips_add_option_entries (group);
  g_option_context_set_main_group (context, group);
  g_auto (GStrv) words = g_strsplit ("boxblur --vips-tile-height=32", " ", -1);
  g_option_context_parse_strv (context, &words, NULL);
}

bool
codecs_init (const char *program)
{
  g_log_set_handler ("VIPS", G_LOG_LEVEL_WARNING, ignore_warning, NULL);
  /* libvips would load its modules from there: ImageMagick, Poppler and others that are never used
   * here, and that take as long to start as a small file takes to blur. */
  g_setenv ("VIPSHOME", "/dev/null", TRUE);
  if (VIPS_INIT (program))
    return fail_vips (NULL, "cannot start libvips");
  /* Otherwise libtiff prints by itself where it is called without libvips. */
  TIFFSetWarningHandler (NULL);
  TIFFSetErrorHandler (vips_verror);
  /* A cached loader would be a decoder that has already been read to its end. */
  vips_cache_set_max (0);
  /* The core has the threads; libvips only passes rows along, and its buffers grow with these. */
  vips_concurrency_set (1);
  use_low_tiles ();
  return true;
}

/* ---- The file, with the ending that it may lack ---- */

typedef struct {
  Cursor cursor;
  int64_t end;
  Span ending;
} Source;

static gint64
read_source (G_GNUC_UNUSED VipsSourceCustom *custom, void *data, gint64 size, Source *source)
{
  int64_t left = source->end - source->cursor.position;
  if (left > 0)
    return cursor_read (&source->cursor, data, MIN (size, left));
  Span rest = span_part (source->ending, -left, size);
  if (rest.size)
    memcpy (data, rest.bytes, rest.size);
  source->cursor.position += (int64_t) rest.size;
  return (gint64) rest.size;
}

static gint64
seek_source (G_GNUC_UNUSED VipsSourceCustom *custom, gint64 offset, int whence, Source *source)
{
  if (whence == SEEK_END)
    return cursor_seek (&source->cursor, source->end + (int64_t) source->ending.size + offset,
                        SEEK_SET);
  return cursor_seek (&source->cursor, offset, whence);
}

static VipsSourceCustom *
source_new (const Input *input)
{
  VipsSourceCustom *custom = vips_source_custom_new ();
  Source *source = VIPS_NEW (custom, Source);
  *source = (Source){{input->file, 0},
                     (int64_t) (input->ending.size ? input->end : input->file->data.size),
                     input->ending};
  g_signal_connect (custom, "read", G_CALLBACK (read_source), source);
  g_signal_connect (custom, "seek", G_CALLBACK (seek_source), source);
  return custom;
}

/* ---- Loading ---- */

/* `option` may be NULL. */
static VipsImage *
load (const Input *input, const char *option, int value)
{
  const char *loader = input->reader->codec;
  if (!vips_type_find ("VipsOperation", loader)) {
    fail (input->file->name, "this libvips was built without %s", loader);
    return NULL;
  }
  /* The others call damaged data a warning; libtiff uses warnings for harmless things. */
  bool is_tiff = input->directories != NULL;

  VipsImage *image = NULL;
  VipsSourceCustom *source = source_new (input);
  vips_call (loader, source, &image, "access", VIPS_ACCESS_SEQUENTIAL, "fail_on",
             is_tiff ? VIPS_FAIL_ON_ERROR : VIPS_FAIL_ON_WARNING, option, value, NULL);
  g_object_unref (source);
  return image;
}

VipsImage *
libvips_load (Input *input, G_GNUC_UNUSED int page)
{
  return load (input, NULL, 0);
}

VipsImage *
libvips_load_page (Input *input, int page)
{
  return load (input, "page", page);
}

bool
libvips_open_animation (Input *input)
{
  g_autoptr (VipsImage) frames = load (input, "n", -1);
  if (!frames)
    return fail_decoding (input);
  input->page_count = frames->Ysize / vips_image_get_page_height (frames);
  if (input->page_count > 1)
    input->frames = g_steal_pointer (&frames);
  return true;
}

/* libvips fills in Radiance's own primaries for a file that names none. Those are taken for sRGB's,
 * as in other programs. */
bool
radiance_open (Input *input)
{
  g_autoptr (VipsImage) image = load (input, NULL, 0);
  if (!image)
    return fail_decoding (input);
  double xy[8] = {0};
  for (int i = 0; i < 8; i++)
    vips_image_get_double (image, radiance_primaries[i], &xy[i]);
  if (fabs (xy[0] - 0.64) + fabs (xy[2] - 0.29) + fabs (xy[6] - 1 / 3.0) > 1e-3)
    input->tag = color_tag_from_gamma (xy, 1);
  return true;
}
