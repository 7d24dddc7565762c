#include "input/guide.h"

#include "system/report.h"

static bool
has_shape (const VipsImage *image, double width, double height)
{
  return fabs (image->Xsize * height / (image->Ysize * width) - 1) < 0.02;
}

/* A tool that ignores EXIF makes its matte from the pixels as they are stored, and tags nothing.
 * That shows where the photograph lies on its side. */
static bool
lies_as_stored (const Page *guide, const Page *subject)
{
  const VipsImage *upright = subject->image;
  return guide->orientation == 1 && subject->orientation >= 5 &&
         has_shape (guide->image, upright->Ysize, upright->Xsize) &&
         !has_shape (guide->image, upright->Xsize, upright->Ysize);
}

/* A background remover gives either a grey matte, or the photograph with the matte as its alpha.
 * The second is easily taken for a mask. */
static bool
is_cut_out (const Page *page)
{
  size_t pixel_size = layout_pixel_size (&page->layout);
  size_t size = layout_sample_size (&page->layout);
  const uint8_t *alpha = VIPS_IMAGE_ADDR (page->image, 0, 0) + pixel_size - size;
  for (size_t i = 1; page->layout.alpha && i < VIPS_IMAGE_N_PELS (page->image); i++)
    if (memcmp (alpha, alpha + i * pixel_size, size) != 0)
      return true;
  return false;
}

static bool
is_out_of_range (const Page *page)
{
  const float *samples = (const float *) VIPS_IMAGE_ADDR (page->image, 0, 0);
  size_t count = page->layout.sample == BB_F32 ? VIPS_IMAGE_N_PELS (page->image) : 0;
  for (size_t i = 0; i < count * page->image->Bands; i++)
    if (!(samples[i] > -0.01F && samples[i] < 1.01F))
      return true;
  return false;
}

static void
fit_to_subject (Input *input, Page *page, GuideKind kind, const Page *subject)
{
  const char *name = input->file->name;
  if (kind == GUIDE_MASK && is_cut_out (page))
    note (name, "ignored its transparency: a mask counts by its brightness");
  if (is_out_of_range (page))
    note (name, "clipped its values outside the range of a %s, 0 to 1", guide_name (kind));
  if (lies_as_stored (page, subject)) {
    note (name, "turned it upright with the picture, as it has the shape in which that is stored");
    if (!page_turn (page, subject->orientation))
      fail_decoding (input);
  }
  page_load_into_memory (input, page);
}

void
guide_load (Guide *guide, GuideKind kind, const InputFile *file, double max_pixels,
            const Page *subject)
{
  Input input;
  Page *page = &guide->page;
  input_open (&input, file, &(InputWishes){.max_pixels = max_pixels});
  input_open_page (&input, 0, page, TO_READ);
  page_load_into_memory (&input, page);
  if (subject)
    fit_to_subject (&input, page, kind, subject);
  input_close (&input);
  if (page->layout.model == MODEL_CMYK)
    fail (file->name, "a %s must be grey or RGB, not CMYK", guide_name (kind));

  guide->image = (BbImage){.pixels = VIPS_IMAGE_ADDR (page->image, 0, 0),
                           .width = page->image->Xsize,
                           .height = page->image->Ysize,
                           .stride = (ptrdiff_t) VIPS_IMAGE_SIZEOF_LINE (page->image),
                           .channels = page->image->Bands,
                           .sample = page->layout.sample,
                           .alpha = page->layout.alpha};
  bb_source_from_image (&guide->source, &guide->image);
}
