/* One picture of the preview: a rectangle of the drawable as it will be after OK. */
#ifndef BB_UI_FRAME_H
#define BB_UI_FRAME_H

#include <babl/babl.h>
#include <boxblur.h>
#include <glib.h>

#define BB_FRAME_PIXEL_SIZE 4

/* A drawable, and what GIMP takes into account when it merges a result into it. */
typedef struct {
  const BbSource *source;
  const Babl *format;
  gboolean is_coverage;      /* a mask or a channel, whose values are shown as they are stored */
  const BbSource *selection; /* one float channel, as large as the image; NULL if there is none */
  int offset_x, offset_y;    /* of the drawable in the image */
  gboolean locked[4];        /* red, green, blue and alpha */
} BbScene;

typedef struct {
  const BbEffect *effect; /* NULL shows the drawable as it is */
  BbSettings settings;
  BbRect rect;  /* not empty, and within the effect's bounds */
  int shrink;   /* a pixel of the frame is the mean of this many across and down; 1 or more */
  guint serial; /* the caller's own, handed on to the frame */
} BbFrameRequest;

typedef struct {
  BbRect rect; /* that of the request, after bb_rect_shrink */
  int shrink;
  guint serial;
  guchar *pixels; /* 8-bit sRGB with alpha, rows packed; NULL unless the status is BB_OK */
  BbStatus status;
} BbFrame;

/* `run` must have a `progress`. */
BbFrame *bb_frame_render (const BbScene *scene, const BbFrameRequest *request, const BbRun *run);
void bb_frame_free (BbFrame *frame);

#endif
