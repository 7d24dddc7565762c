/* One picture of the preview: a rectangle of the drawable as it is, or as it will be after OK. */
#ifndef BB_UI_FRAME_H
#define BB_UI_FRAME_H

#include "scene.h"

#define BB_FRAME_PIXEL_SIZE 4

typedef enum { BB_BEFORE, BB_AFTER, BB_SIDES } BbSide;

typedef struct {
  const BbEffect *effect; /* NULL shows the drawable as it is */
  BbSettings settings;
  gboolean masked;        /* only what is selected counts */
  int margin;             /* of that mask */
  gboolean own_layer;     /* OK puts the result on a new layer, below the drawable */
  gboolean in_place;      /* among the layers of the scene's stack, if it has any */
  gboolean shows_amounts; /* tints what is blurred; for an effect that `has_amounts` */
  BbRect rect;            /* not empty, and within bb_frame_bounds */
  int shrink; /* a pixel of the frame is the mean of this many across and down; 1 or more */
  gboolean skip_draft; /* the renderer is to deliver the exact frame alone */
  guint serial;        /* the caller's own, handed on to the frame */
} BbFrameRequest;

typedef struct {
  BbSide side;
  BbRect rect; /* the corner is in the drawable's pixels, and the size in the frame's */
  int shrink;
  gboolean is_draft;
  guint serial;
  guchar *pixels; /* 8-bit sRGB with alpha, rows packed; NULL unless the status is BB_OK */
  BbStatus status;
} BbFrame;

static inline BbSide
bb_frame_side (const BbFrameRequest *request)
{
  return request->effect ? BB_AFTER : BB_BEFORE;
}

/* All that there is to see, in the drawable's coordinates: the result, and in its place the canvas.
 */
BbRect bb_frame_bounds (const BbScene *scene, const BbFrameRequest *request);

/* `run` must have a `progress`. */
BbFrame *bb_frame_render (const BbScene *scene, const BbFrameRequest *request, const BbRun *run);
void bb_frame_free (BbFrame *frame);

#endif
