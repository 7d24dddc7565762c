/* The locale is never set, so numbers are read and printed alike everywhere. */
#include "codecs/codecs.h"
#include "options/help.h"
#include "system/report.h"
#include "tasks/batch.h"

#include <stdio.h>
#include <stdlib.h>

enum { EXIT_USAGE = 2 };

static void
note_idle_flags (const Options *options)
{
  const BbEffect *effect = options->effect;
  for (unsigned i = 0; i < options->given->len; i++) {
    const Flag *flag = &g_array_index (options->given, Flag, i);
    const BbParam *last = flag->param_y ? flag->param_y : flag->param;
    if (!last || bb_param_applies (effect, flag->param, &options->settings) ||
        bb_param_applies (effect, last, &options->settings))
      continue;
    g_autofree char *condition = param_condition (effect, last, &options->settings);
    note (NULL, "ignored --%s, which applies only%s", flag->name, condition);
  }
}

int
main (int argc, char **argv)
{
  static Options options;
  if (!options_parse (&options, (const char *const *) argv + (argc > 0))) {
    complain (NULL, "%s\nTry 'boxblur %s%s--help'.", options.error,
              options.effect_named ? options.effect->name : "", options.effect_named ? " " : "");
    return EXIT_USAGE;
  }
  report_init (options.quiet, false);
  if (options.action == ACTION_RUN) {
    note_idle_flags (&options);
    return codecs_init (argv[0]) && batch_run (&options) ? EXIT_SUCCESS : EXIT_FAILURE;
  }

  if (options.action == ACTION_HELP)
    help_print (options.effect_named ? options.effect : NULL);
  else
    printf ("boxblur %s\ninstruction set: %s\nlibvips %s\n", bb_version (), bb_instruction_set (),
            vips_version_string ());
  if (fflush (stdout) != 0)
    fail_errno ("standard output", "cannot write");
  return EXIT_SUCCESS;
}
