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
    g_autofree char *description = flag_describe (&g_array_index (flags, Flag, i));
    print_roff (".TP\n\\fB", synopsis, "\\fR");
    print_roff ("", description, "");
  }
}

static void
print_usages (void)
{
  for (const char *const *usage = help_usages; *usage; usage++)
    print_roff (".B boxblur\n", *usage, "\n.br");
}

static void
print_options (void)
{
  g_autofree char *values = help_values ();
  print_roff_flags (NULL);
  print_roff (".PP\n", values, "");
}

static void
print_effects (void)
{
  for (int i = 0; bb_effect_at (i); i++) {
    print_roff (".SS ", bb_effect_at (i)->name, "");
    print_roff ("", bb_effect_at (i)->help, "");
    print_roff_flags (bb_effect_at (i));
  }
}

static void
print_examples (void)
{
  for (const char *const *example = help_examples; *example; example++)
    print_roff ("", *example, "");
}

/* An entry of a Bash table, such as [blur]='--size=N|XxY --dither --no-dither '. */
static void
print_bash_flags (const BbEffect *effect)
{
  g_autoptr (GArray) flags = flags_list (effect);
  printf ("    [%s]='", effect ? effect->name : "general");
  for (unsigned i = 0; i < flags->len; i++) {
    const Flag *flag = &g_array_index (flags, Flag, i);
    printf ("--%s%s%s ", flag->name, flag->value ? "=" : "", flag->value ? flag->value : "");
    if (*flag->negation)
      printf ("--%s ", flag->negation);
  }
  puts ("'");
}

static void
print_bash_tables (void)
{
  g_autofree char *effects = list_effect_names ();
  g_autofree char *edges = list_edge_names ();
  g_autofree char *extensions = format_list_extensions ();
  printf ("  local effects='%s'\n  local edges='%s'\n  local extensions='%s'\n  local -A flags=(\n",
          effects, edges, extensions);
  print_bash_flags (NULL);
  for (int i = 0; bb_effect_at (i); i++)
    print_bash_flags (bb_effect_at (i));
  puts ("  )");
}

static void
print_title (void)
{
  printf (".TH BOXBLUR 1 \"\" \"Boxblur %s\" \"User Commands\"\n", bb_version ());
}

static void
print_line (const char *line)
{
  static const struct {
    const char *marker;
    void (*print) (void);
  } sections[] = {
      {"@TITLE@", print_title},     {"@USAGES@", print_usages},     {"@OPTIONS@", print_options},
      {"@EFFECTS@", print_effects}, {"@EXAMPLES@", print_examples}, {"@TABLES@", print_bash_tables},
  };
  for (size_t i = 0; i < G_N_ELEMENTS (sections); i++)
    if (strcmp (line, sections[i].marker) == 0) {
      sections[i].print ();
      return;
    }
  puts (line);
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
