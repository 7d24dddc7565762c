#include "options/help.h"

#include "options/flags.h"
#include "options/formats.h"

#include <stdio.h>
#include <string.h>

enum { LINE_WIDTH = 79, FLAG_COLUMN = 24, EFFECT_COLUMN = 14 };

const char *const help_usages[] = {
    "IN OUT SIZE [PASSES] [OPTION...]",
    "EFFECT IN OUT [OPTION...]",
    "EFFECT --out-dir DIR [OPTION...] FILE...",
    NULL,
};

const char *const help_examples[] = {
    "boxblur in.jpg out.png 31 3",
    "boxblur blur in.png out.png --size 31x5 --edge wrap,clamp --no-linear-light",
    "boxblur gaussian --sigma 8 --out-dir blurred/ *.jpg",
    "boxblur gaussian in.jpg out.jpg --sigma 20 --mask subject.png --invert-mask",
    "boxblur motion in.jpg out.jpg --length 80 --angle 30",
    "boxblur shadow logo.png out.png --offset 12x8 --color '#102040'",
    "boxblur depth in.png out.png --map depth.png --size 41 --focus 0.2",
    "boxblur lens in.png out.png --size 61 --aperture hexagon --focus map --map depth.png",
    "boxblur sharpen - - --format jpg --quality 85 < in.png > out.jpg",
    NULL,
};

char *
help_values (void)
{
  g_autofree char *extensions = format_list_extensions ();
  return g_strdup_printf (
      "COLOR is in sRGB: #rrggbb, #rrggbbaa, R,G,B[,A] from 0 to 1, or a name such "
      "as white. The output's extension, or EXT, is one of: %s.",
      extensions);
}

/* Prints `term`, then `text` wrapped in a column that starts at `indent`. */
static void
print_entry (const char *term, int indent, const char *text)
{
  int column = *term ? printf ("  %s ", term) : 0;
  if (column > indent) {
    putchar ('\n');
    column = 0;
  }
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  for (char **word = words; *word; word++) {
    if (column > indent && column + 1 + (int) strlen (*word) > LINE_WIDTH) {
      putchar ('\n');
      column = 0;
    }
    column += printf ("%*s%s", column <= indent ? indent - column : 1, "", *word);
  }
  putchar ('\n');
}

static void
print_flags (const BbEffect *effect)
{
  g_autoptr (GArray) flags = flags_list (effect);
  if (effect)
    printf ("\nOptions of %s:\n", effect->name);
  else
    puts ("\nOptions of every effect:");
  for (unsigned i = 0; i < flags->len; i++) {
    g_autofree char *synopsis = flag_synopsis (&g_array_index (flags, Flag, i));
    g_autofree char *description = flag_describe (effect, &g_array_index (flags, Flag, i));
    print_entry (synopsis, FLAG_COLUMN, description);
  }
}

void
help_print (const BbEffect *effect)
{
  if (effect) {
    printf ("Usage: boxblur %s IN OUT [OPTION...]\n"
            "       boxblur %s --out-dir DIR [OPTION...] FILE...\n\n",
            effect->name, effect->name);
    print_entry ("", 0, effect->help);
  } else {
    for (int i = 0; help_usages[i]; i++)
      printf ("%s boxblur %s\n", i ? "      " : "Usage:", help_usages[i]);
    puts ("\nBlurs image files. The first form is short for the blur effect. IN or OUT may be\n"
          "'-', for standard input or output.\n\nEffects ('boxblur EFFECT --help' lists the "
          "options):");
    for (int i = 0; bb_effect_at (i); i++)
      print_entry (bb_effect_at (i)->name, EFFECT_COLUMN, bb_effect_at (i)->summary);
  }
  print_flags (effect ? effect : bb_effect_find ("blur"));
  print_flags (NULL);

  g_autofree char *values = help_values ();
  putchar ('\n');
  print_entry ("", 0, values);

  g_autofree char *prefix = g_strconcat ("boxblur ", effect ? effect->name : "", NULL);
  bool first = true;
  for (const char *const *example = help_examples; *example; example++)
    if (g_str_has_prefix (*example, prefix)) {
      printf ("%s  %s\n", first ? "\nExamples:\n" : "", *example);
      first = false;
    }
}
