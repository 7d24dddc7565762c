#include "render/result.h"

#include "system/report.h"

void
result_start_page (Result *result, int index)
{
  result_clear (result);
  input_open_page (result->input, index, &result->original, TO_DESCRIBE);

  const char *name = result->input->file->name;
  const Page *page = &result->original;
  BbRect bounds;
  if (bb_effect_bounds (result->recipe->effect, &result->recipe->settings, page->image->Xsize,
                        page->image->Ysize, &bounds) != BB_OK)
    fail (name, "the image is too large");
  int max_side = result->format->max_side;
  if (max_side && MAX (bounds.width, bounds.height) > max_side)
    fail (name, "the result is %dx%d, and %s holds at most %d pixels a side", bounds.width,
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
  result->input->dropped |=
      metadata_sift (&result->metadata, page->image, result->format->id == FORMAT_JPEG);

  /* CMYK with alpha is a channel too many for the core, so black goes through it apart. */
  int colours = (int) page->layout.model;
  int together = page->layout.alpha ? MIN (colours, 3) : colours;
  result->renders[0] = render_start (result->recipe, result->input, index, 0, together);
  if (together < colours)
    result->renders[1] = render_start (result->recipe, result->input, index, together, 1);
}

void *
result_next_row (Result *result)
{
  bool has_inks = result->original.layout.model == MODEL_CMYK;
  void *row = has_inks ? result->merged : render_next_row (result->renders[0]);
  for (int i = 0; i < 2 && has_inks && result->renders[i]; i++)
    render_merge_row (result->renders[i], render_next_row (result->renders[i]), row);
  result->rows_read++;
  if (!result->converter)
    return row;
  converter_run (result->converter, row, result->converted, result->width);
  return result->converted;
}

void
result_finish (Result *result)
{
  g_clear_pointer (&result->renders[0], render_free);
  g_clear_pointer (&result->renders[1], render_free);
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
