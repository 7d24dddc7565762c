/* How stored pixels become the values that are averaged, and back.
 *
 * A level is a sample as it is stored. Light is that level from 0 to 1, through the transfer curve
 * if linear light is asked for, and multiplied by alpha. A value is light in the scale of the sums.
 */
#ifndef BB_CODEC_H
#define BB_CODEC_H

#include "color/curve.h"

/* How a curve is computed. The formulas are several times as fast as a table. */
typedef enum {
  BB_TRANSFER_NONE,
  BB_TRANSFER_TABLE,
  BB_TRANSFER_SRGB_8_BIT, /* polynomials that are accurate enough for that many bits */
  BB_TRANSFER_SRGB_16_BIT,
  BB_TRANSFER_POWER /* light = stored^gamma, for 8 bits */
} BbTransfer;

typedef enum {
  BB_ALPHA_NONE, /* every channel is converted by itself */
  BB_ALPHA_STRAIGHT,
  /* Only together with a curve, which applies to the colour divided by alpha. Without a curve,
   * premultiplied pixels need nothing, and count as BB_ALPHA_NONE. */
  BB_ALPHA_PREMULTIPLIED
} BbAlpha;

typedef struct {
  BbSample sample;
  int channels;
  BbAlpha alpha;
  BbTransfer decoding, encoding;
  const float *decode_tables[BB_MAX_CHANNELS];
  const void *encode_tables[BB_MAX_CHANNELS];
  const BbPowers *powers; /* for BB_TRANSFER_POWER */
  /* For integer samples, value = bias + span × light. For floats, the value is the light. */
  float bias, span;
  bool dither;
  /* Before it is rounded, a result of level L is off by at most error + drift × L levels. A dither
   * keeps its thresholds that far from whole levels, so that a flat picture stays flat. */
  float error, drift;
  float steepest; /* the encoding curve's greatest slope, in levels for light from 0 to 1 */
} BbCodec;

/* Starts with a bias of 0 and a span of 1. `curve` may be the linear one. `magnifies` asks for more
 * exact decoding, for an effect that magnifies its errors. Returns false when memory runs out. */
bool bb_codec_init (BbCodec *codec, const BbSource *source, const BbCurve *curve, bool magnifies);

/* Where all channels are converted alike, a row of N pixels can be treated as a grey row of
 * N × channels samples, which spares the kernels from separating the channels. If so, this changes
 * the codec to one channel and returns the former number of channels. Otherwise it returns 1. */
int bb_codec_flatten (BbCodec *codec);

#endif
