#include "amounts.h"

#include "rect.h"
#include "samples.h"

/* The tint's share at the full amount, which leaves the picture recognisable. */
#define STRONGEST_TINT 0.6F

static void
tint (guchar *pixel, float amount)
{
  static const float red[BB_ALPHA] = {255, 0, 0};

  for (int c = 0; c < BB_ALPHA; c++) {
    float level = pixel[c];

    pixel[c] = (guchar) (level + (red[c] - level) * STRONGEST_TINT * amount + 0.5F);
  }
}

/* A pixel of a shrunk frame takes the amount in the middle of its square. */
static int
middle_of (int start, int index, int shrink)
{
  return start + index * shrink + shrink / 2;
}

BbStatus
bb_amounts_paint (const BbScene *scene, const BbFrameRequest *request, BbFrame *frame)
{
  const BbSource *source = scene->source, *selection = scene->selection;
  const BbRect *rect = &frame->rect;
  BbRect inside;

  if (!bb_rect_intersect (&request->rect, &(BbRect){0, 0, source->width, source->height}, &inside))
    return BB_OK;

  float *amounts = g_try_new (float, inside.width);
  float *selected = g_try_new (float, inside.width);
  BbStatus status = amounts && selected ? BB_OK : BB_ERROR_MEMORY;

  for (int row = 0; status == BB_OK && row < rect->height; row++) {
    guchar *pixel = frame->pixels + (ptrdiff_t) row * rect->width * BB_FRAME_PIXEL_SIZE;
    int y = middle_of (rect->y, row, frame->shrink);

    if (y < inside.y || y >= inside.y + inside.height)
      continue;
    if (selection && !bb_source_read_row (selection, inside.x + scene->offset_x,
                                          y + scene->offset_y, inside.width, selected))
      status = BB_ERROR_SOURCE;
    else
      status =
          bb_effect_amounts (request->effect, &request->settings, source->width, source->height,
                             &(BbRect){inside.x, y, inside.width, 1}, amounts, NULL);
    for (int column = 0; status == BB_OK && column < rect->width; column++) {
      int i = middle_of (rect->x, column, frame->shrink) - inside.x;

      if (i >= 0 && i < inside.width)
        tint (pixel + (ptrdiff_t) column * BB_FRAME_PIXEL_SIZE,
              amounts[i] * (selection ? bb_samples_value (selection, selected, i) : 1));
    }
  }
  g_free (amounts);
  g_free (selected);
  return status;
}
