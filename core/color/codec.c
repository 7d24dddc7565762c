#include "color/codec.h"

#include <math.h>

/* In levels, for 8 and 16 bits: the error of a round trip through the tables and through the
 * polynomials, and how far from sRGB a curve may be for the polynomials to stand in. The 8-bit
 * distance admits the common profiles that give sRGB as a table of 16-bit numbers. */
static const float table_error[] = {0.01F, 0.06F}, polynomial_error[] = {0.032F, 0.12F},
                   srgb_tolerance[] = {0.05F, 0.1F};

static void
choose_transfers (BbCodec *codec, float srgb_distance, bool magnifies)
{
  codec->decoding = codec->encoding = BB_TRANSFER_TABLE;
  if (codec->sample == BB_F32)
    return;
  codec->error = table_error[codec->sample];
  if (!(srgb_distance <= srgb_tolerance[codec->sample]))
    return;
  codec->error = polynomial_error[codec->sample] + srgb_distance;
  codec->encoding = codec->sample == BB_U8 ? BB_TRANSFER_SRGB_8_BIT : BB_TRANSFER_SRGB_16_BIT;
  if (!magnifies)
    codec->decoding = codec->encoding;
  else if (codec->sample == BB_U8 && srgb_distance < 1e-3F)
    codec->decoding = BB_TRANSFER_SRGB_16_BIT;
}

bool
bb_codec_init (BbCodec *codec, const BbSource *source, const BbCurve *curve, bool magnifies)
{
  const int colors = source->channels - source->alpha;
  const bool curved = curve != bb_curve_linear () && colors > 0;
  *codec = (BbCodec){.sample = source->sample,
                     .channels = source->channels,
                     .span = 1,
                     .error = 0x1p-12F,
                     .steepest = bb_white_level (source->sample)};
  if (source->alpha && colors > 0 && (curved || !source->premultiplied))
    codec->alpha = source->premultiplied ? BB_ALPHA_PREMULTIPLIED : BB_ALPHA_STRAIGHT;
  if (!curved)
    return true;

  float srgb_distance = 0;
  for (int c = 0; c < colors; c++) {
    BbCurveTables tables;
    if (!bb_curve_tables (curve, source->sample, c, &tables))
      return false;
    codec->decode_tables[c] = tables.decode;
    codec->encode_tables[c] = tables.encode;
    codec->steepest = fmaxf (codec->steepest, tables.steepest);
    srgb_distance = fmaxf (srgb_distance, tables.srgb_distance);
  }
  choose_transfers (codec, srgb_distance, magnifies);
  return true;
}

int
bb_codec_flatten (BbCodec *codec)
{
  const int channels = codec->channels;
  if (codec->alpha != BB_ALPHA_NONE || codec->dither)
    return 1;
  for (int c = 1; c < codec->channels; c++)
    if (codec->decode_tables[c] != codec->decode_tables[0])
      return 1;
  codec->channels = 1;
  return channels;
}
