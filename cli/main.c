/* The locale is never set, so numbers are read and printed alike everywhere. */
#include "codecs/codecs.h"
#include "options/help.h"
#include "system/report.h"
#include "tasks/batch.h"

#include <stdio.h>
#include <stdlib.h>

enum { EXIT_USAGE = 2 };

static bool
act (const Options *options, const char *program)
{
  if (options->action == ACTION_RUN)
    return codecs_init (program) && batch_run (options);

  if (options->action == ACTION_HELP)
    help_print (options->effect_named ? options->effect : NULL);
  else
    printf ("boxblur %s\ninstruction set: %s\nlibvips %s\n", bb_version (), bb_instruction_set (),
            vips_version_string ());
  return fflush (stdout) == 0 || fail_errno ("standard output", "cannot write");
}

int
main (int argc, char **argv)
{
  if (argc < 1)
    return EXIT_USAGE;

  Options options;
  int status = EXIT_USAGE;
  if (options_parse (&options, (const char *const *) argv + 1)) {
    report_init (options.quiet);
    status = act (&options, argv[0]) ? EXIT_SUCCESS : EXIT_FAILURE;
  } else {
    complain (NULL, "%s\nTry 'boxblur %s%s--help'.", options.error,
              options.effect_named ? options.effect->name : "", options.effect_named ? " " : "");
  }
  options_clear (&options);
  return status;
}
