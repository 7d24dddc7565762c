/* Run by the build: copies a template to standard output with each line that is a @NAME@ replaced
 * from the list of flags. It makes the manual page and the completion script. */
#include "options/flags.h"
#include "options/formats.h"
#include "options/help.h"

#include <stdio.h>
#include <string.h>

static void
print_roff (const char *before, const char *text, const char *after)
{
  printf ("%s\\&", before);
  for (const char *c = text; *c; c = g_utf8_next_char (c)) {
    gunichar character = g_utf8_get_char (c);
    if (character == '-')
      printf ("\\-");
    else if (character == '\'')
      printf ("\\(aq");
    else if (character > 127)
      printf ("\\[u%04X]", character);
    else
      putchar (*c);
  }
  puts (after);
}

static void
print_roff_flags (const BbEffect *effect)
{
  g_autoptr (GArray) flags = flags_list (effect);
  for (unsigned i = 0; i < flags->len; i++) {
    g_autofree char *synopsis = flag_synopsis (&g_array_index (flags, Flag, i));
    g_autofree char *description = flag_describe (effect, &g_array_index (flags, Flag, i));
    print_roff (".TP\n\\fB", synopsis, "\\fR");
    print_roff ("", description, "");
  }
}

/* An entry of a Bash table, such as [blur]='--size=N|XxY --edge-x=:clamp:wrap --dither '. */
static void
print_bash_flags (const BbEffect *effect)
{
  g_autoptr (GArray) flags = flags_list (effect);
  printf ("    [%s]='", effect ? effect->name : "general");
  for (unsigned i = 0; i < flags->len; i++) {
    const Flag *flag = &g_array_index (flags, Flag, i);
    g_autofree char *names = flag->param ? list_choices (flag->param, ~0U, ":") : g_strdup ("");
    printf ("--%s%s%s ", flag->name,
            *names        ? "=:"
            : flag->value ? "="
                          : "",
            *names || !flag->value ? names : flag->value);
    if (*flag->negation)
      printf ("--%s ", flag->negation);
  }
  puts ("'");
}

static void
print_bash_tables (void)
{
  g_autofree char *effects = list_effect_names ();
  g_autofree char *extensions = format_list_extensions ();
  printf ("  local effects='%s'\n  local extensions='%s'\n  local -A flags=(\n", effects,
          extensions);
  print_bash_flags (NULL);
  for (int i = 0; bb_effect_at (i); i++)
    print_bash_flags (bb_effect_at (i));
  puts ("  )");
}

static void
print_line (const char *line)
{
  g_autofree char *values = help_values ();
  if (strcmp (line, "@TITLE@") == 0) {
    printf (".TH BOXBLUR 1 \"\" \"Boxblur %s\" \"User Commands\"\n", bb_version ());
  } else if (strcmp (line, "@USAGES@") == 0) {
    for (const char *const *usage = help_usages; *usage; usage++)
      print_roff (".B boxblur\n", *usage, "\n.br");
  } else if (strcmp (line, "@OPTIONS@") == 0) {
    print_roff_flags (NULL);
    print_roff (".PP\n", values, "");
  } else if (strcmp (line, "@EFFECTS@") == 0) {
    for (int i = 0; bb_effect_at (i); i++) {
      print_roff (".SS ", bb_effect_at (i)->name, "");
      print_roff ("", bb_effect_at (i)->help, "");
      print_roff_flags (bb_effect_at (i));
    }
  } else if (strcmp (line, "@EXAMPLES@") == 0) {
    for (const char *const *example = help_examples; *example; example++)
      print_roff ("", *example, "");
  } else if (strcmp (line, "@TABLES@") == 0) {
    print_bash_tables ();
  } else {
    puts (line);
  }
}

int
main (int argc, char **argv)
{
  g_autofree char *template = NULL;
  if (argc != 2 || !g_file_get_contents (argv[1], &template, NULL, NULL)) {
    g_printerr ("fill-template: expected one readable template\n");
    return 1;
  }
  g_auto (GStrv) lines = g_strsplit (g_strchomp (template), "\n", -1);
  for (char **line = lines; *line; line++)
    print_line (*line);
  return fflush (stdout) != 0;
}
