#include "pixel-format.h"

#include "binding.h"

#include <glib.h>

/* With the transfer curve and the space of `format`. */
static const Babl *
format_like (const Babl *format, bool grey, bool alpha, const char *type)
{
  BablModelFlag flags = babl_get_model_flags (format);
  const Babl *space = babl_format_get_space (format);
  const char *model = grey ? "Y" : "RGB";
  char name[32];

  if (babl_space_is_cmyk (space))
    space = NULL;
  if (flags & BABL_MODEL_FLAG_PERCEPTUAL)
    model = grey ? "Y~" : "R~G~B~";
  else if ((flags & BABL_MODEL_FLAG_NONLINEAR) || babl_format_is_palette (format))
    model = grey ? "Y'" : "R'G'B'";

  g_snprintf (name, sizeof name, "%s%s %s", model, alpha ? "A" : "", type);
  return babl_format_with_space (name, space);
}

static bool
is_grey (const Babl *format)
{
  return (babl_get_model_flags (format) & BABL_MODEL_FLAG_GRAY) != 0;
}

/* Integers are kept only where getting them needs no arithmetic, which would round. */
static const char *
type_for_core (const Babl *stored)
{
  BablModelFlag flags = babl_get_model_flags (stored);
  const Babl *type = babl_format_get_type (stored, 0);

  if (babl_format_is_palette (stored))
    return "u8";
  if ((flags & BABL_MODEL_FLAG_ASSOCIATED) ||
      !(flags & (BABL_MODEL_FLAG_RGB | BABL_MODEL_FLAG_GRAY)))
    return "float";
  if (type == babl_type ("u8"))
    return "u8";
  return type == babl_type ("u16") ? "u16" : "float";
}

/* babl denies the alpha of some models, such as HSVA. */
static bool
has_alpha (const Babl *format)
{
  return babl_format_has_alpha (format) ||
         (babl_format_get_n_components (format) == 4 &&
          !(babl_get_model_flags (format) & (BABL_MODEL_FLAG_RGB | BABL_MODEL_FLAG_CMYK)));
}

const Babl *
pixel_format_for_core (const Babl *stored, bool add_alpha)
{
  if (!stored)
    return babl_format ("RGBA float");
  return format_like (stored, is_grey (stored), add_alpha || has_alpha (stored),
                      type_for_core (stored));
}

const Babl *
pixel_format_with_curve_of (const Babl *format, const Babl *other)
{
  bool grey = is_grey (format), alpha = babl_format_has_alpha (format);
  const Babl *wanted = format_like (other, grey, alpha, "float");

  return wanted == format_like (format, grey, alpha, "float") ? format : wanted;
}

void
pixel_format_describe (const Babl *format, BbSource *source)
{
  const Babl *type = babl_format_get_type (format, 0);

  source->channels = babl_format_get_n_components (format);
  source->alpha = babl_format_has_alpha (format);
  source->sample = type == babl_type ("u8") ? BB_U8 : type == babl_type ("u16") ? BB_U16 : BB_F32;
}

BbColor
pixel_format_store_color (const Babl *format, const BbColor *srgb)
{
  const Babl *from = babl_format ("R'G'B' double");
  const Babl *to = format_like (format, is_grey (format), false, "double");
  bool is_float = babl_format_get_type (format, 0) == babl_type ("float");
  BbColor stored = {.set = true, .alpha = CLAMP (srgb->alpha, 0, 1)};

  babl_process (babl_fish (from, to), srgb->channel, stored.channel, 1);
  for (int c = 0; c < 3 && !is_float; c++)
    stored.channel[c] = CLAMP (stored.channel[c], 0, 1);
  return stored;
}

static BbColor
store_color (void *format, const BbColor *srgb)
{
  return pixel_format_store_color (format, srgb);
}

void
pixel_format_bind_colors (const Babl *format, const BbEffect *effect, BbSettings *settings)
{
  bind_colors (effect, settings, store_color, (void *) format);
}
