#include "color/layout.h"

int
layout_channels (const Layout *layout)
{
  return (int) layout->model + layout->alpha;
}

VipsBandFormat
layout_band_format (const Layout *layout)
{
  if (layout->sample == BB_F32)
    return VIPS_FORMAT_FLOAT;
  return layout->sample == BB_U16 ? VIPS_FORMAT_USHORT : VIPS_FORMAT_UCHAR;
}

size_t
layout_sample_size (const Layout *layout)
{
  return vips_format_sizeof (layout_band_format (layout));
}

size_t
layout_pixel_size (const Layout *layout)
{
  return layout_channels (layout) * layout_sample_size (layout);
}

static BbSample
nearest_sample (const Format *format, BbSample sample)
{
  static const unsigned needs[] = {[BB_U8] = HOLDS_U8, [BB_U16] = HOLDS_U16, [BB_F32] = HOLDS_F32};
  if (format_holds (format, needs[sample]))
    return sample;
  if (format_holds (format, HOLDS_F32))
    return BB_F32;
  return format_holds (format, HOLDS_U16) ? BB_U16 : BB_U8;
}

static bool
holds_meaning (const Format *format, const Layout *layout, BbSample sample)
{
  const ColorTag *tag = &layout->tag;
  /* Light is kept as light, but not in integers, which have too few dark levels for it. */
  if (tag->set && layout->sample == BB_F32 && color_tag_is_linear (tag))
    return sample == BB_F32 && format_holds (format, HOLDS_PROFILE | HOLDS_PRIMARIES);
  return format_holds (format, color_tag_is_hdr (tag) ? HOLDS_CICP : HOLDS_PROFILE);
}

Layout
layout_for_format (const Layout *layout, const Format *format)
{
  Layout held = *layout;
  static const unsigned needs[] = {
      [MODEL_GREY] = HOLDS_GREY, [MODEL_RGB] = HOLDS_RGB, [MODEL_CMYK] = HOLDS_CMYK};
  if (!format_holds (format, needs[layout->model]))
    held.model = format_holds (format, HOLDS_RGB) ? MODEL_RGB : MODEL_GREY;
  held.sample = nearest_sample (format, layout->sample);
  held.alpha = layout->alpha && format_holds (format, HOLDS_ALPHA);
  held.premultiplied = held.alpha && format_holds (format, HOLDS_PREMULTIPLIED) &&
                       (layout->premultiplied || !format_holds (format, HOLDS_STRAIGHT));
  if (held.model != layout->model || !holds_meaning (format, layout, held.sample)) {
    held.profile = NULL;
    held.tag = (ColorTag){0};
  }

  /* Without a profile, readers take integers for sRGB and the float-only formats for light. */
  held.linear = held.sample == BB_F32 && (layout->linear || !format_holds (format, HOLDS_U8));
  return held;
}

double
band_format_white (VipsBandFormat format)
{
  return vips_band_format_isint (format) ? vips_image_get_format_max (format) : 1;
}
