/* How stored pixels become the values that are averaged, and back.
 *
 * Values are floats: premultiplied, and in linear light where that is asked for. */
#ifndef BB_CODEC_H
#define BB_CODEC_H

#include "color/curve.h"

typedef enum {
  BB_TRANSFER_NONE,
  BB_TRANSFER_TABLE,
  /* Polynomials, which are several times as fast as a table. */
  BB_TRANSFER_SRGB_8_BIT,
  BB_TRANSFER_SRGB_16_BIT
} BbTransfer;

typedef enum {
  BB_ALPHA_NONE, /* every channel stands alone */
  BB_ALPHA_STRAIGHT,
  BB_ALPHA_PREMULTIPLIED /* under a curve; without one, such channels stand alone */
} BbAlpha;

typedef struct {
  BbSample sample;
  int channels;
  BbAlpha alpha;
  BbTransfer decoding, encoding;
  const float *decode_tables[BB_MAX_CHANNELS];
  const void *encode_tables[BB_MAX_CHANNELS];
  /* For integer samples, a value is bias + span × light. */
  float bias, span;
  bool dither;
  /* How far the level L may be off before it is rounded: error + drift × L. A dither keeps that
   * clear of whole levels, so that flat stays flat. */
  float error, drift;
  float steepest; /* the most levels to a unit of light */
} BbCodec;

/* With values from 0 to 1. `curve` may be the linear one. `magnifies` is for an effect that
 * magnifies the errors of decoding. Returns false when memory runs out. */
bool bb_codec_init (BbCodec *codec, const BbSource *source, const BbCurve *curve, bool magnifies);

/* Where all channels are treated alike, a row is simply a run of samples, and the kernels need not
 * sort them. Makes the codec one for those if it can. Returns how many pixels an old one now is. */
int bb_codec_flatten (BbCodec *codec);

#endif
