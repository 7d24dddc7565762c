/* Fuzzes the command's option parser. The input is a command line, a word on each line. */
#include "options/options.h"

#include <string.h>

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

/* What the rest of the command takes for granted. */
static void
check_accepted (const Options *options)
{
  g_assert_true (bb_effect_check (options->effect, &options->settings, NULL) == BB_OK);
  g_assert_true (options->quality >= 1 && options->quality <= 100);
  g_assert_true (options->threads >= 0 && options->max_pixels >= 1);
  g_assert_true (options->out_dir ? options->tasks->len >= 1 : options->tasks->len == 1);
  const BbParam *map = bb_effect_find_param (options->effect, "map");
  g_assert_true (!options->guides[GUIDE_MAP] ==
                 !(map && bb_param_applies (options->effect, map, &options->settings)));
  g_assert_true (options->mask.margin >= 0 && options->mask.margin <= BB_MAX_MASK_MARGIN);

  const Task *tasks = &g_array_index (options->tasks, Task, 0);
  for (unsigned i = 0; i < options->tasks->len; i++) {
    g_assert_true (options->out_dir || options_format_for (options, &tasks[i]));
    for (unsigned j = 0; j < i; j++)
      g_assert_true (strcmp (tasks[i].output, tasks[j].output) != 0);
  }
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autofree char *line = g_strndup ((const char *) data, size);
  g_auto (GStrv) words = g_strsplit (line ? line : "", "\n", -1);

  Options options;
  bool accepted = options_parse (&options, (const char *const *) words);
  g_assert_true (accepted == !options.error);
  if (accepted && options.action == ACTION_RUN)
    check_accepted (&options);
  options_clear (&options);
  return 0;
}
