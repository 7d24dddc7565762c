/* The command line, parsed and checked. Nothing here touches a file. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "options/flags.h"
#include "options/formats.h"

#include <boxblur.h>

typedef enum { ACTION_RUN, ACTION_HELP, ACTION_VERSION } Action;

/* The pictures that can steer an effect. */
typedef enum { GUIDE_MAP, GUIDE_MASK, GUIDE_KINDS } GuideKind;

static inline const char *
guide_name (GuideKind kind)
{
  return kind == GUIDE_MAP ? "map" : "mask";
}

typedef struct {
  const char *input; /* "-" is standard input */
  char *output;      /* "-" is standard output */
} Task;

typedef struct {
  Action action;
  const BbEffect *effect;
  bool effect_named;               /* false in the short form */
  BbSettings settings;             /* with colours in sRGB, and without the map */
  const char *guides[GUIDE_KINDS]; /* their paths, or NULL */
  BbMask mask;                     /* without its source */
  const char *out_dir;
  const char *extension; /* from --format */
  int quality;
  int threads;
  double max_pixels;
  bool quiet;
  GArray *tasks; /* of Task */
  GArray *given; /* of Flag */
  char *error;   /* why the command line was refused */
} Options;

/* `args` ends in NULL, lacks the program's name, and must outlive `options`, which needs
 * options_clear whatever the result. */
bool options_parse (Options *options, const char *const *args);
void options_clear (Options *options);

/* NULL if neither --format nor the output's name gives one. */
const Format *options_format_for (const Options *options, const Task *task);

#endif
