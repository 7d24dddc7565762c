#include "text.h"

/* The fewest digits that give the same number back, so that 0.1 stays readable. */
static void
append_number (GString *text, double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (digits, sizeof digits, "%.15g", value);
  if (g_ascii_strtod (digits, NULL) != value)
    g_ascii_dtostr (digits, sizeof digits, value);
  g_string_append (text, digits);
}

static void
append_value (GString *text, const BbParam *param, const BbSettings *settings)
{
  if (param->type == BB_PARAM_COLOR) {
    BbColor color = bb_param_get_color (param, settings);

    for (int i = 0; i < 3; i++) {
      append_number (text, color.channel[i]);
      g_string_append_c (text, ';');
    }
    append_number (text, color.alpha);
  } else if (param->type == BB_PARAM_SWITCH) {
    g_string_append (text, bb_param_get (param, settings) != 0 ? "true" : "false");
  } else if (param->choices) {
    g_string_append (text, bb_param_choice (param, (int) bb_param_get (param, settings))->name);
  } else {
    append_number (text, bb_param_get (param, settings));
  }
}

char *
bb_choices_to_text (const BbEffect *effect, const BbChoices *choices)
{
  GString *text = g_string_new (NULL);

  g_string_printf (text, "[" BB_SECTION "]\nversion=" BB_FORMAT_VERSION "\neffect=%s\n",
                   effect->name);
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (!bb_param_is_remembered (param))
      continue;
    g_string_append_printf (text, "%s=", param->name);
    append_value (text, param, &choices->settings);
    g_string_append_c (text, '\n');
  }
  /* These are left out while they are off, as earlier releases do not know them. */
  if (effect->grow && bb_param_get (effect->grow, &choices->settings) != 0)
    g_string_append_printf (text, "%s=true\n", effect->grow->name);
  if (choices->selection_only)
    g_string_append (text, BB_KEY_SELECTION_ONLY "=true\n");
  if (choices->selection_only && choices->selection_margin > 0)
    g_string_append_printf (text, BB_KEY_SELECTION_MARGIN "=%d\n", choices->selection_margin);
  return g_string_free (text, FALSE);
}
