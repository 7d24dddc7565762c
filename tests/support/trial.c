#include "trial.h"

#include "guarded.h"
#include "instruction-sets.h"
#include "job/job.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const BbEffect *effect;
  BbSettings settings;
  Guarded in, out, map, mask_image;
  const BbMask *mask; /* or NULL */
  double gamma;
  BbRect bounds;
  BbError fault;

  /* While streaming. */
  const BbImage *store; /* what the source reads */
  bool sink_overwrites, rows_in_order;
  BbRect region;
  int next_read, next_written;
} Trial;

static bool
fails (Trial *trial, const char *why)
{
  if (!trial->fault.message[0])
    snprintf (trial->fault.message, sizeof trial->fault.message, "%s", why);
  return false;
}

static double
power_to_linear (double stored, int channel, void *gamma)
{
  (void) channel;
  return to_linear (stored, *(double *) gamma);
}

/* Curves last, since making their tables takes longer than a trial. */
static const BbCurve *
roll_curve (Dice *dice, double *gamma)
{
  static double gammas[] = {GAMMA_SRGB, 1, 1.8, 2.2};
  static const BbCurve *curves[4];
  int index = one_in (dice, 2) ? 0 : roll (dice, 1, 3);
  if (index > 0 && !curves[index])
    curves[index] =
        index == 1 ? bb_curve_linear () : bb_curve_new (power_to_linear, &gammas[index]);
  *gamma = gammas[index];
  return curves[index];
}

static Guarded
roll_guarded (Dice *dice, BbImage shape)
{
  Layout layout = {.padding = one_in (dice, 2) ? 0 : roll (dice, 1, 70)};
  layout.bottom_up = one_in (dice, 5);
  layout.guard_before = one_in (dice, 2);
  return guarded_new (shape, layout);
}

static bool
is_within_reach (const Trial *trial, const BbRect *rect)
{
  const BbRect region = trial->region;
  BbReach reach;
  BbRect needed;
  bb_effect_reach (trial->effect, &trial->settings, &reach);
  bb_effect_needs (trial->effect, &trial->settings, trial->in.image.width, trial->in.image.height,
                   &region, &needed);
  return bb_rect_contains (needed, *rect) &&
         (reach.wraps_x || (rect->x >= region.x - reach.left &&
                            rect->x + rect->width <= region.x + region.width + reach.right)) &&
         (reach.wraps_y || (rect->y >= region.y - reach.top &&
                            rect->y + rect->height <= region.y + region.height + reach.bottom));
}

static bool
read_store (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  Trial *trial = user;
  const BbImage *store = trial->store;
  if (rect->x < 0 || rect->y < 0 || rect->width < 1 || rect->height < 1 ||
      rect->x + rect->width > store->width || rect->y + rect->height > store->height)
    return fails (trial, "a read left the image");
  if (trial->rows_in_order && rect->y < trial->next_read)
    return fails (trial, "a row was read twice or out of order");
  if (!is_within_reach (trial, rect))
    return fails (trial, "a read went past the reach");
  trial->next_read = rect->y + rect->height;
  for (int y = 0; y < rect->height; y++)
    memcpy ((uint8_t *) pixels + y * stride, pixel_address (store, rect->x, rect->y + y),
            rect->width * pixel_bytes_of (store));
  return true;
}

/* Hides from the core that a source is an image in memory. */
static bool
read_in_pieces (void *image, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  BbSource source;
  bb_source_from_image (&source, image);
  return source.read (source.user, rect, pixels, stride);
}

/* NaNs may differ in their bits. */
static bool
equals_whole (Trial *trial, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  const BbImage *whole = &trial->out.image;
  const int left = rect->x - trial->bounds.x, top = rect->y - trial->bounds.y;
  BbImage part = *whole;
  part.pixels = (void *) pixels;
  part.stride = stride;
  for (int y = 0; y < rect->height; y++) {
    if (memcmp (pixel_address (&part, 0, y), pixel_address (whole, left, top + y),
                rect->width * pixel_bytes_of (whole)) == 0)
      continue;
    for (int i = 0; i < rect->width * part.channels; i++) {
      double a = sample_get (&part, i / part.channels, y, i % part.channels);
      double b = sample_get (whole, left + i / part.channels, top + y, i % part.channels);
      if (a != b && !(isnan (a) && isnan (b)))
        return false;
    }
  }
  return true;
}

static bool
check_band (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  Trial *trial = user;
  if (rect->y != trial->next_written || rect->x != trial->region.x ||
      rect->width != trial->region.width)
    return fails (trial, "a band was out of place");
  trial->next_written += rect->height;
  for (int y = 0; trial->sink_overwrites && y < rect->height; y++)
    memset (pixel_address (trial->store, rect->x, rect->y + y), 0x3c,
            rect->width * pixel_bytes_of (trial->store));
  return equals_whole (trial, rect, pixels, stride) ||
         fails (trial, "a region differs from the whole");
}

static Guarded
copy_of_input (const Trial *trial, Dice *dice)
{
  const BbImage *in = &trial->in.image;
  Guarded copy = roll_guarded (dice, *in);
  for (int y = 0; y < in->height; y++)
    memcpy (pixel_address (&copy.image, 0, y), pixel_address (in, 0, y),
            in->width * pixel_bytes_of (in));
  return copy;
}

static bool
region_agrees (Trial *trial, Dice *dice, bool whole)
{
  BbRect region = trial->bounds;
  if (!whole) {
    region.width = roll (dice, 1, trial->bounds.width);
    region.height = roll (dice, 1, trial->bounds.height);
    region.x += roll (dice, 0, trial->bounds.width - region.width);
    region.y += roll (dice, 0, trial->bounds.height - region.height);
  }
  Guarded store = copy_of_input (trial, dice);
  BbReach reach;
  BbSource source;
  bb_effect_reach (trial->effect, &trial->settings, &reach);
  bb_source_from_image (&source, &store.image);
  if (whole || !one_in (dice, 4)) {
    source.read = read_store;
    source.user = trial;
  }
  trial->store = &store.image;
  trial->sink_overwrites =
      source.user == trial && !bb_effect_grows (trial->effect, &trial->settings);
  trial->rows_in_order = !reach.wraps_x && !reach.wraps_y;
  trial->region = region;
  trial->next_read = 0;
  trial->next_written = region.y;
  BbStatus status = bb_render (trial->effect, &trial->settings, &source, &region,
                               &(BbSink){.write = check_band, .user = trial},
                               &(BbRun){.threads = roll (dice, 1, 5), .mask = trial->mask});
  trial->store = NULL;
  guarded_free (store);
  if (status != BB_OK)
    return fails (trial, bb_status_message (status));
  return trial->next_written == region.y + region.height || fails (trial, "rows are missing");
}

static bool
in_place_agrees (Trial *trial, Dice *dice)
{
  if (!bb_rect_contains (trial->bounds,
                         (BbRect){0, 0, trial->in.image.width, trial->in.image.height}))
    return true;
  Guarded both = copy_of_input (trial, dice);
  const BbImage *image = &both.image;
  bool agrees = bb_apply (trial->effect, &trial->settings, image, image,
                          &(BbRun){.threads = roll (dice, 1, 5), .mask = trial->mask}) == BB_OK &&
                equals_whole (trial, &(BbRect){0, 0, image->width, image->height}, image->pixels,
                              image->stride) &&
                guarded_padding_is_intact (&both);
  guarded_free (both);
  return agrees || fails (trial, "the result in place differs");
}

static Reference
reference_for (const Trial *trial)
{
  Input input = {.image = &trial->in.image, .gamma = trial->gamma, .map = &trial->map.image};
  if (trial->mask) {
    input.mask = &trial->mask_image.image;
    input.margin = trial->mask->margin;
    input.inverted = trial->mask->inverted;
    input.unblended = trial->mask->unblended;
  }
  return reference_new (trial->effect, &trial->settings, input);
}

static bool
all_agree (Trial *trial, Reference reference, Dice *dice)
{
  const BbImage *out = &trial->out.image;
  for (int y = 0; y < out->height; y++)
    memset (pixel_address (out, 0, y), 0x5a, out->width * pixel_bytes_of (out));
  const BbRun run = {.threads = 1, .error = &trial->fault, .mask = trial->mask};
  bool agree = bb_apply (trial->effect, &trial->settings, &trial->in.image, out, &run) == BB_OK &&
               reference_matches (reference, out, &trial->fault) &&
               (guarded_padding_is_intact (&trial->out) || fails (trial, "padding was written")) &&
               in_place_agrees (trial, dice);
  for (int i = 0; agree && i < 4; i++)
    agree = region_agrees (trial, dice, i == 0);
  return agree;
}

static void
describe (const Trial *trial, Report *report)
{
  const BbImage *in = &trial->in.image;
  char *text = report->text, *end = text + sizeof report->text;
  text +=
      snprintf (text, end - text,
                "%s: %s on %s, %dx%dx%d, sample %d, alpha %d, premultiplied %d, mask %d, gamma %g",
                trial->fault.message, trial->effect->name, bb_instruction_set (), in->width,
                in->height, in->channels, in->sample, in->alpha, (int) in->premultiplied,
                trial->mask != NULL, trial->gamma);
  text +=
      snprintf (text, end - text, ", margin %d, grows %d", trial->mask ? trial->mask->margin : 0,
                bb_effect_grows (trial->effect, &trial->settings));
  const BbParam *param;
  for (int i = 0; (param = bb_effect_param (trial->effect, i)); i++)
    text += snprintf (text, end - text, ", %s %.9g", param->name,
                      bb_param_get (param, &trial->settings));
}

/* A map or a mask for the image, without pixels. */
static Guarded
roll_guide (Dice *dice, BbImage image)
{
  BbImage guide = roll_image (dice, false, ANY_SHAPE);
  if (one_in (dice, 2)) {
    guide.width = image.width;
    guide.height = image.height;
    guide.channels = one_in (dice, 4) ? guide.channels : 1;
  }
  guide.alpha = guide.channels % 2 == 0;
  return roll_guarded (dice, guide);
}

bool
trial_passes (const BbEffect *effect, Shape shape, Dice *dice, Report *report)
{
  Trial trial = {.effect = effect, .settings = roll_settings (dice, effect, shape)};
  bb_samples_per_thread = 1e4;
  BbImage image = roll_image (dice, bb_effect_grows (effect, &trial.settings), shape);
  image.curve = roll_curve (dice, &trial.gamma);
  trial.in = roll_guarded (dice, image);
  /* Under a curve, what negative light cancels has no bound; the same goes for an effect's steps.
   */
  bool linear = trial.gamma == 1 ||
                bb_param_get (bb_effect_find_param (effect, "linear-light"), &trial.settings) == 0;
  roll_pixels (dice, &trial.in.image,
               linear && (effect->kind == BB_KIND_BLUR || effect->takes_mask) && one_in (dice, 2));

  BbSource map, mask_source;
  trial.map = roll_guide (dice, image);
  trial.mask_image = roll_guide (dice, image);
  bb_source_from_image (&mask_source, &trial.mask_image.image);
  bb_source_from_image (&map, &trial.map.image);
  if (bb_effect_find_param (effect, "map")) {
    if (one_in (dice, 3))
      roll_mask (dice, &trial.map.image);
    else
      roll_pixels (dice, &trial.map.image, false);
    bb_param_set_map (bb_effect_find_param (effect, "map"), &trial.settings, &map);
  }
  BbMask mask = {.source = &mask_source};
  if (shape == MASKED_SHAPE || (shape == LARGE_SHAPE && effect->takes_mask && one_in (dice, 3))) {
    roll_mask (dice, &trial.mask_image.image);
    mask.margin = one_in (dice, 3) ? roll (dice, 1, one_in (dice, 8) ? BB_MAX_MASK_MARGIN : 5) : 0;
    mask.inverted = one_in (dice, 3);
    mask.unblended = one_in (dice, 3);
    trial.mask = &mask;
    if (one_in (dice, 2))
      mask_source.read = read_in_pieces;
  }

  bb_effect_bounds (effect, &trial.settings, image.width, image.height, &trial.bounds);
  image.width = trial.bounds.width;
  image.height = trial.bounds.height;
  trial.out = roll_guarded (dice, image);
  const Reference reference = reference_for (&trial);
  bool passes = true;
  for (const char *const *set = instruction_sets (); passes && *set; set++) {
    use_instruction_set (*set);
    passes = all_agree (&trial, reference, dice);
  }
  reference_free (reference);
  if (!passes)
    describe (&trial, report);
  guarded_free (trial.in);
  guarded_free (trial.out);
  guarded_free (trial.map);
  guarded_free (trial.mask_image);
  return passes;
}
