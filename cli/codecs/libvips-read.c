#include "codecs/codecs.h"

#include <tiffio.h>

/* ---- What the decoders say without failing ---- */

/* A line for each message. What is said of a header is about oddities such as unknown tags, and is
 * said again when the pixels are read; anything else that is said then could mean damage. */
static GString *warnings, *excused;
static GMutex messages_lock;

static void
take_warning (G_GNUC_UNUSED const char *domain, G_GNUC_UNUSED GLogLevelFlags level,
              const char *message, G_GNUC_UNUSED void *user)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&messages_lock);
  g_string_append_printf (warnings, "%s\n", message);
}

static void
take_tiff_warning (G_GNUC_UNUSED const char *module, const char *format, va_list args)
{
  g_logv ("VIPS", G_LOG_LEVEL_WARNING, format, args);
}

void
libvips_excuse_messages (void)
{
  g_autofree char *errors = vips_error_buffer_copy ();
  g_string_append (g_string_append (excused, warnings->str), errors);
  g_string_truncate (warnings, 0);
}

static bool
find_warning (Input *input, const char *messages)
{
  g_auto (GStrv) lines = g_strsplit (messages, "\n", -1);
  for (char **line = lines; *line; line++)
    if (!strstr (excused->str, *line))
      return g_strlcpy (input->warning, *line, sizeof input->warning);
  return false;
}

bool
libvips_check_decoder (Input *input)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&messages_lock);
  g_autofree char *errors = input->directories ? vips_error_buffer_copy () : g_strdup ("");
  find_warning (input, input->reader->codec ? warnings->str : "");
  g_string_truncate (warnings, 0);
  /* From 8.17 on, libvips gives black for a strip or tile that libtiff cannot decode. */
  return !find_warning (input, errors) || vips_version (1) < 17 ||
         fail_corrupt (input->file, input->warning);
}

/* ---- Setting up ---- */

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
  warnings = g_string_new (NULL);
  excused = g_string_new (NULL);
  g_log_set_handler ("VIPS", G_LOG_LEVEL_WARNING, take_warning, NULL);
  /* libvips would load its modules from there: ImageMagick, Poppler and others that are never used
   * here, and that take as long to start as a small file takes to blur. */
  g_setenv ("VIPSHOME", "/dev/null", TRUE);
  if (VIPS_INIT (program))
    return fail_library (NULL, "cannot start libvips", vips_error_buffer ());
  /* Otherwise libtiff prints by itself where it is called without libvips. */
  TIFFSetWarningHandler (take_tiff_warning);
  TIFFSetErrorHandler (vips_verror);
  /* A cached loader would be a decoder that has already been read to its end. */
  vips_cache_set_max (0);
  /* The core has the threads; libvips only passes rows along, and its buffers grow with these. */
  vips_concurrency_set (1);
  use_low_tiles ();
  return true;
}

/* ---- The file, as its reader has mended it ---- */

typedef struct {
  Input *input;
  uint64_t position;
} Source;

static gint64
read_source (G_GNUC_UNUSED VipsSourceCustom *custom, void *data, gint64 size, Source *source)
{
  Input *input = source->input;
  Span head = span_of (input->head);
  uint64_t at = source->position - head.size;
  /* Only the decoder finds where a Radiance picture ends, so the last reads are kept short. */
  bool measures = input->reader->open == radiance_open;
  size = measures && input->body.size - at < 2 * (uint64_t) size ? MIN (size, 64) : size;
  Span part = source->position < head.size ? span_part (head, source->position, size)
              : at < input->body.size      ? span_part (input->body, at, size)
                                           : span_part (input->ending, at - input->body.size, size);
  if (at < input->body.size)
    input_file_read (input->file, data, part.size, part.bytes - input->file->data.bytes);
  else if (part.size)
    memcpy (data, part.bytes, part.size);
  source->position += part.size;
  if (measures)
    input->accounted = MAX (input->accounted, source->position);
  return (gint64) part.size;
}

static gint64
seek_source (G_GNUC_UNUSED VipsSourceCustom *custom, gint64 offset, int whence, Source *source)
{
  const Input *input = source->input;
  uint64_t end = span_of (input->head).size + input->body.size + input->ending.size;
  uint64_t base = whence == SEEK_END ? end : whence == SEEK_CUR ? source->position : 0;
  return (gint64) (source->position = base + offset);
}

static VipsSourceCustom *
source_new (Input *input)
{
  VipsSourceCustom *custom = vips_source_custom_new ();
  Source *source = VIPS_NEW (custom, Source);
  *source = (Source){input, 0};
  g_signal_connect (custom, "read", G_CALLBACK (read_source), source);
  g_signal_connect (custom, "seek", G_CALLBACK (seek_source), source);
  return custom;
}

/* ---- Loading ---- */

VipsImage *
libvips_load_with (Input *input, const char *option, int value)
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
  return libvips_load_with (input, NULL, 0);
}

bool
libvips_open_animation (Input *input)
{
  g_autoptr (VipsImage) frames = libvips_load_with (input, "n", -1);
  if (!frames)
    return fail_decoding (input);
  input->page_count = frames->Ysize / vips_image_get_page_height (frames) >> input->spaced;
  if (input->page_count > 1)
    input->frames = g_steal_pointer (&frames);
  return true;
}

/* libvips fills in Radiance's own primaries for a file that names none. Those are taken for sRGB's,
 * as in other programs, and so are the zeros that ImageMagick writes. */
bool
radiance_open (Input *input)
{
  g_autoptr (VipsImage) image = libvips_load (input, 0);
  if (!image)
    return fail_decoding (input);
  double xy[8] = {0};
  for (int i = 0; i < 8; i++)
    vips_image_get_double (image, radiance_primaries[i], &xy[i]);
  if (xy[7] > 0 && fabs (xy[0] - 0.64) + fabs (xy[2] - 0.29) + fabs (xy[6] - 1 / 3.0) > 1e-3)
    input->tag = color_tag_from_gamma (xy, 1);
  return true;
}
