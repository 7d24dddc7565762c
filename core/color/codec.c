#include "color/codec.h"

#include <math.h>

/* Errors of decoding and encoding together, in levels, for 8 and for 16 bits. */
static const float table_error[] = {0.01F, 0.06F}, srgb_error[] = {0.032F, 0.12F};
/* How many levels a curve may be from sRGB for the polynomials to stand in for it. In 8 bits this
 * admits the common profiles that give sRGB as a table of 16-bit numbers. */
static const float srgb_tolerance[] = {0.05F, 0.1F};
/* The same two for a power, in 8 bits. The error holds for gammas from 1.5 to 3. */
static const float power_error = 0.025F, power_tolerance = 0.05F;

/* `curve` has the worst distances of all channels. */
static void
choose_transfers (BbCodec *codec, const BbCurveTables *curve, bool magnifies)
{
  codec->decoding = codec->encoding = BB_TRANSFER_TABLE;
  if (codec->sample == BB_F32)
    return;
  const bool is_8_bit = codec->sample == BB_U8;
  codec->error = table_error[codec->sample];
  if (curve->srgb_distance <= srgb_tolerance[codec->sample]) {
    codec->error = srgb_error[codec->sample] + curve->srgb_distance;
    codec->encoding = is_8_bit ? BB_TRANSFER_SRGB_8_BIT : BB_TRANSFER_SRGB_16_BIT;
  } else if (is_8_bit && curve->power_distance <= power_tolerance) {
    codec->error = power_error + curve->power_distance;
    codec->encoding = BB_TRANSFER_POWER;
    codec->powers = curve->powers;
  }
  if (!magnifies)
    codec->decoding = codec->encoding;
  else if (is_8_bit && curve->srgb_distance < 1e-3F)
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

  BbCurveTables worst = {.srgb_distance = 0};
  for (int c = 0; c < colors; c++) {
    BbCurveTables tables;
    if (!bb_curve_tables (curve, source->sample, c, &tables))
      return false;
    codec->decode_tables[c] = tables.decode;
    codec->encode_tables[c] = tables.encode;
    codec->steepest = fmaxf (codec->steepest, tables.steepest);
    worst.srgb_distance = fmaxf (worst.srgb_distance, tables.srgb_distance);
    /* The kernels take one power for all channels, which then share their tables. */
    worst.powers = c == 0 ? tables.powers : worst.powers;
    worst.power_distance = fmaxf (worst.power_distance,
                                  tables.powers == worst.powers ? tables.power_distance : INFINITY);
  }
  choose_transfers (codec, &worst, magnifies);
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
