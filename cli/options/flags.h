/* The one list of flags behind the parser, --help, the manual page and the completion. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include <boxblur.h>
#include <glib.h>

#define DEFAULT_QUALITY 90
#define DEFAULT_MAX_GIGAPIXELS 4

typedef enum {
  FLAG_PARAM,
  FLAG_BOTH_AXES,
  FLAG_MASK,
  FLAG_INVERT_MASK,
  FLAG_MASK_MARGIN,
  FLAG_OUT_DIR,
  FLAG_FORMAT,
  FLAG_QUALITY,
  FLAG_THREADS,
  FLAG_MAX_PIXELS,
  FLAG_QUIET,
  FLAG_HELP,
  FLAG_VERSION
} FlagKind;

typedef struct {
  FlagKind kind;
  char name[48];     /* without the dashes */
  char negation[52]; /* a switch's "no-" form; otherwise empty */
  const char *value; /* what stands for its value in the help; NULL if it takes none */
  const char *help;  /* of a flag that is no parameter */
  const BbParam *param;
  const BbParam *param_y; /* for FLAG_BOTH_AXES, where `param` is the x axis */
} Flag;

/* An array of Flag: the effect's own, or for NULL those that every effect shares. */
GArray *flags_list (const BbEffect *effect);
/* By its name or its negation, with the dashes; NULL if there is none. */
const Flag *flags_find (const GArray *flags, const char *dashed);

/* Each returns a string to be freed: "--size N|XxY"; its meaning, range and default;
 * "blur gaussian ..."; the names of a choice's values whose bits are set in `values`. */
char *flag_synopsis (const Flag *flag);
char *flag_describe (const BbEffect *effect, const Flag *flag);
char *list_effect_names (void);
char *list_choices (const BbParam *param, unsigned values, const char *between);

/* When it applies, to be freed: " with --focus ellipse|band", or "" for always. Given `settings`
 * under which the focus itself does not apply, it says when that does. */
char *param_condition (const BbEffect *effect, const BbParam *param, const BbSettings *settings);

#endif
