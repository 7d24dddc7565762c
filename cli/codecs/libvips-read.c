#include "codecs/codecs.h"

#include "report.h"

#include <string.h>
#include <tiffio.h>
#include <unistd.h>

/* ---- Setting up ---- */

static _Atomic (const InputFile *) last_jpeg;

/* Warnings are about oddities such as unknown tags, and are dropped, but for one: libvips checks
 * for JPEG damage before each strip, so damage in the last one shows only as this warning. */
static void
handle_warning (G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
                const char *message, G_GNUC_UNUSED void *user)
{
  if (last_jpeg && g_str_has_prefix (message, "read gave "))
    fail_corrupt (last_jpeg, "the JPEG data is damaged");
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
  g_log_set_handler ("VIPS", G_LOG_LEVEL_WARNING, handle_warning, NULL);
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

/* ---- A source with a position of its own, as decoders and processes share the descriptor ---- */

typedef struct {
  const InputFile *file;
  gint64 position;
} Cursor;

static gint64
read_source (G_GNUC_UNUSED VipsSourceCustom *source, void *data, gint64 size, Cursor *cursor)
{
  ssize_t got = pread (cursor->file->fd, data, size, cursor->position);
  if (got < 0)
    fail_errno (cursor->file->name, "cannot read");
  else
    cursor->position += got;
  return got;
}

static gint64
seek_source (G_GNUC_UNUSED VipsSourceCustom *source, gint64 offset, int whence, Cursor *cursor)
{
  gint64 base = whence == SEEK_END   ? (gint64) cursor->file->size
                : whence == SEEK_CUR ? cursor->position
                                     : 0;
  if (offset < -base || offset > G_MAXINT64 - base)
    return -1;
  return cursor->position = base + offset;
}

static VipsSourceCustom *
source_new (const InputFile *file)
{
  VipsSourceCustom *source = vips_source_custom_new ();
  Cursor *cursor = VIPS_NEW (source, Cursor);
  *cursor = (Cursor){file, 0};
  g_signal_connect (source, "read", G_CALLBACK (read_source), cursor);
  g_signal_connect (source, "seek", G_CALLBACK (seek_source), cursor);
  return source;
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
  /* libjpeg calls damaged data a warning; libtiff uses warnings for harmless things. */
  bool is_tiff = input->directories != NULL;
  if (g_str_has_prefix (loader, "jpeg"))
    last_jpeg = input->file;

  VipsImage *image = NULL;
  VipsSourceCustom *source = source_new (input->file);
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

bool
libvips_open_collection (Input *input)
{
  g_autoptr (VipsImage) primary = load (input, NULL, 0);
  if (!primary)
    return fail_decoding (input);
  if (vips_image_get_n_pages (primary) > 1)
    input->unread = "other images";
  return true;
}
