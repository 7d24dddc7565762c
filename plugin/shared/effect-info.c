#include "effect-info.h"

#include <glib/gi18n-lib.h>
#include <string.h>

char *
effect_operation_name (const BbEffect *effect)
{
  return g_strconcat ("boxblur:", effect->name, NULL);
}

bool
effect_changes_nothing (const BbEffect *effect, const BbSettings *settings)
{
  BbReach reach = {0};

  return effect->kind == BB_KIND_BLUR && bb_effect_reach (effect, settings, &reach) == BB_OK &&
         !reach.left && !reach.right && !reach.top && !reach.bottom;
}

char *
plain_label (const char *label)
{
  GString *text = g_string_new (_ (label));
  const char *mark = strchr (text->str, '_');

  if (mark)
    g_string_erase (text, mark - text->str, 1);
  return g_string_free (text, FALSE);
}

BbColor
color_from_gegl (GeglColor *color)
{
  double rgba[4];

  gegl_color_get_pixel (color, babl_format ("R'G'B'A double"), rgba);
  return (BbColor){.set = true, .channel = {rgba[0], rgba[1], rgba[2]}, .alpha = rgba[3]};
}

GeglColor *
color_to_gegl (const BbColor *srgb)
{
  double rgba[4] = {srgb->channel[0], srgb->channel[1], srgb->channel[2], srgb->alpha};
  GeglColor *color = gegl_color_new (NULL);

  gegl_color_set_pixel (color, babl_format ("R'G'B'A double"), rgba);
  return color;
}

/* GIMP 3.0 passes on a default colour's format but zeroes its bytes. Without an alpha channel that
 * leaves black opaque. */
GeglColor *
param_initial_color (const BbParam *param)
{
  double rgb[3] = {param->initial, param->initial, param->initial};
  GeglColor *color = gegl_color_new (NULL);

  gegl_color_set_pixel (color, babl_format ("R'G'B' double"), rgb);
  return color;
}

double
value_to_number (const GValue *value)
{
  if (G_VALUE_HOLDS_DOUBLE (value))
    return g_value_get_double (value);
  if (G_VALUE_HOLDS_BOOLEAN (value))
    return g_value_get_boolean (value);
  return G_VALUE_HOLDS_ENUM (value) ? g_value_get_enum (value) : g_value_get_int (value);
}

void
value_set_number (GValue *value, double number)
{
  if (G_VALUE_HOLDS_DOUBLE (value))
    g_value_set_double (value, number);
  else if (G_VALUE_HOLDS_BOOLEAN (value))
    g_value_set_boolean (value, number != 0);
  else if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, number);
  else
    g_value_set_int (value, number);
}
