/* Parameters that several effects share. */
#ifndef BB_PARAMS_H
#define BB_PARAMS_H

#include "effects/list.h"

#define BB_NAMED(Settings, field, name_, label_, help_)                                            \
  .name = (name_), .label = (label_), .help = (help_), .offset = offsetof (Settings, field)

#define BB_RANGE(type_, low, high, initial_)                                                       \
  .type = (type_), .minimum = (low), .maximum = (high), .initial = (initial_)

#define BB_SLIDER(low, high, gamma)                                                                \
  .slider_minimum = (low), .slider_maximum = (high), .slider_gamma = (gamma)

#define BB_PLAIN_RANGE(type_, low, high, initial_)                                                 \
  BB_RANGE (type_, low, high, initial_), BB_SLIDER (low, high, 1)

#define BB_FRACTION(initial_) BB_PLAIN_RANGE (BB_PARAM_REAL, 0, 1, initial_), .percent = true

#define BB_SWITCH(initial_) BB_PLAIN_RANGE (BB_PARAM_SWITCH, 0, 1, initial_)

#define BB_CHOICE(set, last) BB_PLAIN_RANGE (BB_PARAM_CHOICE, 0, last, 0), .choices = &(set)

/* `values` has a bit for each value of the other parameter with which this one applies. */
#define BB_ONLY_WHEN(other, values) .depends_on = (other), .applies_for = (values)

#define BB_SUGGEST(value) .has_suggestion = true, .suggestion = (value)

#define BB_SIZE(initial_)                                                                          \
  BB_RANGE (BB_PARAM_REAL, 1, BB_MAX_SIZE, initial_), BB_SLIDER (1, 1000, 3), .unit = BB_UNIT_SIZE

#define BB_ANGLE BB_PLAIN_RANGE (BB_PARAM_REAL, -180, 180, 0), .unit = BB_UNIT_DEGREES
#define BB_RADIANS_PER_DEGREE (BB_PI / 180)

#define BB_SIGMA(initial_, slider_end)                                                             \
  BB_RANGE (BB_PARAM_REAL, 0, 1400, initial_), BB_SLIDER (0, slider_end, 3), .unit = BB_UNIT_SIGMA

#define BB_PASSES_PARAM(Settings, most, initial_)                                                  \
  {                                                                                                \
    BB_NAMED (Settings, passes, "passes", N_ ("P_asses"),                                          \
              N_ ("How many times the box is applied: 1 is a box, 2 a tent, and 3 or more are "    \
                  "close to a Gaussian")),                                                         \
        BB_PLAIN_RANGE (BB_PARAM_INT, 1, most, initial_), .unit = BB_UNIT_PASSES                   \
  }

#define BB_LARGEST_SIZE_PARAM(Settings, initial_)                                                  \
  {                                                                                                \
    BB_NAMED (Settings, size, "size", N_ ("_Size"),                                                \
              N_ ("The kernel's width in pixels where the blur is strongest")),                    \
        BB_RANGE (BB_PARAM_REAL, 1, BB_MAX_VARIABLE_SIZE, initial_), BB_SLIDER (1, 200, 2),        \
        .unit = BB_UNIT_SIZE, BB_SUGGEST (55)                                                      \
  }

extern const BbChoiceSet bb_edge_choices;

#define BB_EDGE_MODE(axis_)                                                                        \
  BB_PLAIN_RANGE (BB_PARAM_EDGE, BB_EDGE_CLAMP, BB_EDGE_COLOR, BB_EDGE_CLAMP),                     \
      .choices = &bb_edge_choices, .axis = (axis_), BB_ONLY_WHEN ("grow", 1U << false)

#define BB_EDGE_PARAMS(Settings)                                                                   \
  {BB_NAMED (Settings, edge_x, "edge-x", N_ ("_Edges X"),                                          \
             N_ ("What lies beyond the left and right edges")),                                    \
   BB_EDGE_MODE (BB_AXIS_X)},                                                                      \
  {                                                                                                \
    BB_NAMED (Settings, edge_y, "edge-y", N_ ("Ed_ges Y"),                                         \
              N_ ("What lies beyond the top and bottom edges")),                                   \
        BB_EDGE_MODE (BB_AXIS_Y)                                                                   \
  }

/* Every effect has these two. A dialog starts with `suggested` for the first. */
#define BB_LIGHT_PARAMS(Settings) BB_LIGHT_PARAMS_FROM (Settings, true, true)

#define BB_LIGHT_PARAMS_FROM(Settings, initial_, suggested)                                        \
  {BB_NAMED (Settings, linear_light, "linear-light", N_ ("L_inear light"),                         \
             N_ ("Average light as a lens does, instead of the stored values")),                   \
   BB_SWITCH (initial_), BB_SUGGEST (suggested)},                                                  \
  {                                                                                                \
    BB_NAMED (Settings, dither, "dither", N_ ("_Dither"),                                          \
              N_ ("Round by a fine pattern, so that smooth gradients show no bands")),             \
        BB_SWITCH (false)                                                                          \
  }

#define BB_GROW_PARAM(Settings)                                                                    \
  {                                                                                                \
    BB_NAMED (                                                                                     \
        Settings, grow, "grow", N_ ("Gro_w to fit"),                                               \
        N_ ("Enlarge the image into transparency, so that the blur is not cut off at its edges")), \
        BB_SWITCH (false)                                                                          \
  }

/* `only_when` is a BB_ONLY_WHEN, or .depends_on = NULL. */
#define BB_CENTER_PARAMS(Settings, only_when)                                                      \
  {BB_NAMED (Settings, center_x, "center-x", N_ ("Center _X"),                                     \
             N_ ("Where the center lies, from 0 (left) to 1, or 100% (right)")),                   \
   BB_CENTER (BB_AXIS_X), only_when},                                                              \
  {                                                                                                \
    BB_NAMED (Settings, center_y, "center-y", N_ ("Center _Y"),                                    \
              N_ ("Where the center lies, from 0 (top) to 1, or 100% (bottom)")),                  \
        BB_CENTER (BB_AXIS_Y), only_when                                                           \
  }

#define BB_CENTER(axis_)                                                                           \
  BB_RANGE (BB_PARAM_REAL, -1, 2, 0.5), BB_SLIDER (0, 1, 1), .percent = true, .axis = (axis_),     \
                                                             .role = BB_ROLE_CENTER

#define BB_EDGE_COLOR_PARAM(Settings)                                                              \
  {                                                                                                \
    BB_NAMED (Settings, edge_color, "edge-color", N_ ("Edge co_lor"),                              \
              N_ ("The color beyond the edges whose mode is color")),                              \
        BB_PLAIN_RANGE (BB_PARAM_EDGE_COLOR, 0, 1, 1), BB_ONLY_WHEN ("edge", 1U << BB_EDGE_COLOR)  \
  }

/* The soft blur inside sharpen, bloom and shadow. */
static inline BbBoxPlan
bb_soft_box (double sigma, BbEdge edge)
{
  const double size = bb_size_for_sigma (sigma, 3);
  return (BbBoxPlan){.size = {size, size}, .passes = 3, .edge = {edge, edge}};
}

#endif
