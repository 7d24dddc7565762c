#include "render/result.h"

#include "system/report.h"

/* CMYK with alpha is a channel too many for the core, so black goes through it apart. */
static bool
start_renders (Result *result)
{
  const Layout *layout = &result->original.layout;
  int colours = (int) layout->model;
  int together = layout->alpha ? MIN (colours, 3) : colours;

  result->renders[0] =
      render_start (result->recipe, result->input, result->page_index, 0, together);
  if (result->renders[0] && together < colours)
    result->renders[1] = render_start (result->recipe, result->input, result->page_index, together,
                                       colours - together);
  return !has_failed ();
}

bool
result_start_page (Result *result, int index)
{
  result_clear (result);
  if (!input_describe_page (result->input, index, &result->original))
    return false;

  const char *name = result->input->file->name;
  const Page *page = &result->original;
  BbRect bounds;
  if (bb_effect_bounds (result->recipe->effect, &result->recipe->settings, page->image->Xsize,
                        page->image->Ysize, &bounds) != BB_OK)
    return fail (name, "the image is too large");
  int max_side = result->format->max_side;
  if (max_side && MAX (bounds.width, bounds.height) > max_side)
    return fail (name, "the result is %dx%d, and %s holds at most %d pixels a side", bounds.width,
                 bounds.height, result->format->name, max_side);

  result->page_index = index;
  result->rows_read = 0;
  result->x = bounds.x;
  result->y = bounds.y;
  result->width = bounds.width;
  result->height = bounds.height;
  result->layout = layout_for_format (&page->layout, result->format);
  result->row_size = bounds.width * layout_pixel_size (&result->layout);
  result->converter = converter_new (&page->layout, &result->layout);
  result->merged = allocate (name, bounds.width, layout_pixel_size (&page->layout));
  result->converted = allocate (name, 1, result->row_size);
  result->input->dropped |= metadata_sift (&result->metadata, page->image);
  return result->merged && result->converted && start_renders (result);
}

static void *
merge_inks (Result *result)
{
  for (int i = 0; i < 2 && result->renders[i]; i++) {
    const void *row = render_next_row (result->renders[i]);
    if (!row)
      return NULL;
    render_merge_row (result->renders[i], row, result->merged);
  }
  return result->merged;
}

void *
result_next_row (Result *result)
{
  void *row = result->original.layout.model == MODEL_CMYK ? merge_inks (result)
                                                          : render_next_row (result->renders[0]);
  if (!row)
    return NULL;
  result->rows_read++;
  progress_show ((result->page_index + (double) result->rows_read / result->height) /
                 result->page_count);

  if (!result->converter)
    return row;
  converter_run (result->converter, row, result->converted, result->width);
  return result->converted;
}

void *
result_read_page (Result *result)
{
  uint8_t *pixels = allocate (result->input->file->name, result->height, result->row_size);
  for (int y = 0; y < result->height && pixels; y++) {
    const void *row = result_next_row (result);
    if (row)
      memcpy (pixels + y * result->row_size, row, result->row_size);
    else
      g_clear_pointer (&pixels, g_free);
  }
  return pixels;
}

bool
result_finish (Result *result)
{
  g_clear_pointer (&result->renders[0], render_free);
  g_clear_pointer (&result->renders[1], render_free);
  return !has_failed ();
}

void
result_clear (Result *result)
{
  result_finish (result);
  g_clear_pointer (&result->converter, converter_free);
  g_clear_pointer (&result->merged, g_free);
  g_clear_pointer (&result->converted, g_free);
  metadata_clear (&result->metadata);
  page_close (&result->original);
}
