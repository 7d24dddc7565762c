#include "input/input.h"

#include "codecs/codecs.h"
#include "color/curve.h"

bool
fail_decoding (const Input *input)
{
  fail_library (input->file->name, "truncated, corrupt or unsupported", vips_error_buffer ());
  return false;
}

static bool
check_pixel_count (const Input *input, double count)
{
  return count <= input->wishes.max_pixels ||
         fail (input->file->name, "%.0f pixels is over the limit of %.0f; --max-pixels raises it",
               count, input->wishes.max_pixels);
}

bool
input_check_size (const Input *input, double width, double height)
{
  if (width < 1 || height < 1)
    return fail_corrupt (input->file, "it has no pixels");
  if (MAX (width, height) >= VIPS_MAX_COORD)
    return fail (input->file->name, "%.0fx%.0f is over the limit of %d pixels a side", width,
                 height, VIPS_MAX_COORD - 1);
  return check_pixel_count (input, width * height);
}

bool
input_set_color_codes (Input *input, int primaries, int transfer)
{
  return color_tag_from_codes (&input->tag, primaries, transfer) ||
         fail (input->file->name, "its colours are not supported: CICP primaries %d, transfer %d",
               primaries, transfer);
}

/* ---- Bringing a page into shape ---- */

bool
page_replace_image (Page *page, int status, VipsImage **result)
{
  if (status != 0)
    return false;
  g_object_unref (page->image);
  page->image = *result;
  return true;
}

/* Radiance's shared exponents and XYZ become RGB. */
static bool
decode_colour_space (Page *page)
{
  VipsImage *next = NULL;
  if (page->image->Coding != VIPS_CODING_NONE &&
      !page_replace_image (page, vips_image_decode (page->image, &next), &next))
    return false;

  return page->image->Type != VIPS_INTERPRETATION_XYZ ||
         page_replace_image (page, vips_XYZ2scRGB (page->image, &next, NULL), &next);
}

/* What the core has no sample type for goes through float. */
static bool
choose_sample (Page *page)
{
  VipsBandFormat format = page->stored = page->image->BandFmt;
  page->layout.sample = format == VIPS_FORMAT_UCHAR    ? BB_U8
                        : format == VIPS_FORMAT_USHORT ? BB_U16
                                                       : BB_F32;
  page->layout.linear = !vips_band_format_isuint (format);
  if (format == layout_band_format (&page->layout))
    return true;

  VipsImage *next = NULL;
  double scale = 1 / band_format_white (format);
  return vips_check_noncomplex ("samples", page->image) == 0 &&
         page_replace_image (page, vips_linear1 (page->image, &next, scale, 0, NULL), &next) &&
         page_replace_image (page, vips_cast_float (page->image, &next, NULL), &next);
}

static bool
choose_model (const Input *input, Page *page)
{
  Layout *layout = &page->layout;
  int bands = page->image->Bands;
  VipsInterpretation type = page->image->Type;
  bool is_grey = bands < 3 || type == VIPS_INTERPRETATION_B_W || type == VIPS_INTERPRETATION_GREY16;

  layout->model = type == VIPS_INTERPRETATION_CMYK && bands >= 4 ? MODEL_CMYK
                  : is_grey                                      ? MODEL_GREY
                                                                 : MODEL_RGB;
  layout->alpha = bands > (int) layout->model;
  if (bands > layout_channels (layout))
    return fail (input->file->name,
                 "has %d channels; only grey, RGB and CMYK, each with one alpha "
                 "channel at most, are supported",
                 bands);
  if (layout->alpha || !input->wishes.add_alpha)
    return true;

  VipsImage *next = NULL;
  double opaque = band_format_white (page->image->BandFmt);
  layout->alpha = true;
  return page_replace_image (page, vips_bandjoin_const1 (page->image, &next, opaque, NULL), &next);
}

/* Only floats can hold light at alpha 0, so only they go to the core as they are. Inks do not, as
 * they are inverted on the way. */
static bool
choose_alpha (const Input *input, Page *page)
{
  Layout *layout = &page->layout;
  if (!layout->alpha || !vips_image_get_typeof (page->image, FIELD_PREMULTIPLIED))
    return true;
  layout->premultiplied =
      input->wishes.keep_premultiplied && layout->sample == BB_F32 && layout->model != MODEL_CMYK;
  if (layout->premultiplied)
    return true;

  VipsImage *next = NULL;
  VipsBandFormat format = page->image->BandFmt;
  return page_replace_image (page,
                             vips_unpremultiply (page->image, &next, "max_alpha",
                                                 band_format_white (format), "alpha_band",
                                                 (int) layout->model, NULL),
                             &next) &&
         (layout->sample == BB_F32 ||
          page_replace_image (page, vips_rint (page->image, &next, NULL), &next)) &&
         page_replace_image (page, vips_cast (page->image, &next, format, NULL), &next);
}

bool
page_turn (Page *page, int orientation)
{
  VipsImage *next = NULL;
  double x_resolution = orientation >= 5 ? page->image->Yres : page->image->Xres;
  double y_resolution = orientation >= 5 ? page->image->Xres : page->image->Yres;
  if (!page_replace_image (page, vips_copy (page->image, &next, NULL), &next))
    return false;
  vips_image_set_int (page->image, VIPS_META_ORIENTATION, orientation);
  return page_replace_image (page, vips_autorot (page->image, &next, NULL), &next) &&
         page_replace_image (
             page, vips_copy (page->image, &next, "xres", x_resolution, "yres", y_resolution, NULL),
             &next);
}

/* Turning reads rows out of order, so a page that is to be read goes into memory first. */
static bool
turn_upright (Input *input, Page *page, bool for_reading)
{
  /* Formats that are read as a `picture` settle the orientation themselves. */
  metadata_complete (page->image, !input->picture);
  page->orientation = vips_image_get_orientation (page->image);
  return page->orientation == 1 || ((!for_reading || page_load_into_memory (input, page)) &&
                                    page_turn (page, page->orientation));
}

static void
find_profile (Input *input, Page *page)
{
  Layout *layout = &page->layout;
  Span profile = image_find_block (page->image, VIPS_META_ICC_NAME);
  ColorTag tag = input->tag.set || profile.size ? input->tag : exif_color_tag (page->image);
  if (tag.set && layout->model != MODEL_CMYK) {
    if (color_tag_is_default (&tag, layout->linear))
      return;
    g_autofree void *made =
        color_tag_make_profile (&tag, layout->model == MODEL_GREY, &profile.size);
    image_attach_block (page->image, "boxblur-profile", (Span){made, made ? profile.size : 0});
    profile = image_find_block (page->image, "boxblur-profile");
    layout->tag = tag;
  }
  if (profile.size && profile_fits (profile.bytes, profile.size, layout->model)) {
    layout->profile = profile.bytes;
    layout->profile_size = profile.size;
  } else if (profile.size || layout->tag.set) {
    layout->tag = (ColorTag){0};
    input->bad_profile = true;
  }
}

static VipsImage *
start_decoder (Input *input, int index)
{
  if (input->picture)
    return codec_image_in_order (g_object_ref (input->picture));
  if (!input->frames)
    return input->reader->load (input, index);

  VipsImage *frame = NULL;
  int step = input->frames->Ysize / input->page_count;
  vips_crop (input->frames, &frame, 0, index * step, input->frames->Xsize, step >> input->spaced,
             NULL);
  return frame;
}

bool
input_open_page (Input *input, int index, Page *page, PageUse use)
{
  bool for_reading = use == TO_READ;
  *page = (Page){.image = start_decoder (input, index)};
  /* Frames share one decoder, which cannot go back for a second look. */
  bool is_frame = input->frames && for_reading;
  if (!page->image || (is_frame && !page_load_into_memory (input, page)) ||
      !turn_upright (input, page, for_reading) || !decode_colour_space (page) ||
      !choose_sample (page) || !choose_model (input, page) || !choose_alpha (input, page)) {
    page_close (page);
    return fail_decoding (input);
  }
  find_profile (input, page);
  return true;
}

bool
page_load_into_memory (Input *input, Page *page)
{
  /* The copy shares the metadata, so the layout's profile stays valid. */
  VipsImage *copy = vips_image_copy_memory (page->image);
  page->in_memory = page_replace_image (page, copy == NULL, &copy);
  return page->in_memory ? libvips_check_decoder (input) : fail_decoding (input);
}

void
page_close (Page *page)
{
  g_clear_object (&page->image);
}

/* ---- The file ---- */

static bool
are_alike (const Page *a, const Page *b)
{
  return a->image->Xsize == b->image->Xsize && a->image->Ysize == b->image->Ysize &&
         a->layout.alpha == b->layout.alpha && a->layout.model == b->layout.model;
}

static bool
survey_pages (Input *input)
{
  Page first;
  if (!input_open_page (input, 0, &first, TO_DESCRIBE))
    return false;
  input->uniform = true;
  input->pixel_count =
      (double) VIPS_IMAGE_N_PELS (first.image) * (input->frames ? input->page_count : 1);

  Page page;
  for (int i = 1;
       i < input->page_count && !input->frames && input_open_page (input, i, &page, TO_DESCRIBE);
       i++) {
    input->uniform &= are_alike (&first, &page);
    input->pixel_count += (double) VIPS_IMAGE_N_PELS (page.image);
    page_close (&page);
  }
  page_close (&first);
  return !has_failed () && check_pixel_count (input, input->pixel_count);
}

bool
input_open (Input *input, const InputFile *file, const InputWishes *wishes)
{
  *input = (Input){.file = file,
                   .reader = reader_for (file),
                   .wishes = *wishes,
                   .page_count = 1,
                   .body = file->data};
  if (!input->reader)
    return fail (file->name, "not an image in a known format");
  bool opened = (!input->reader->open || input->reader->open (input)) && survey_pages (input);
  libvips_excuse_messages ();
  return opened;
}

void
input_close (Input *input)
{
  g_clear_object (&input->picture);
  g_clear_object (&input->frames);
  g_clear_pointer (&input->head, g_byte_array_unref);
  g_clear_pointer (&input->directories, g_array_unref);
}
