/* What an effect's file provides: a description for the front ends, and a plan for the engines. */
#ifndef BB_EFFECT_H
#define BB_EFFECT_H

#include "plan/plan.h"

/* Marks a string for translation by the front ends. */
#define N_(text) text

struct BbChoiceSet {
  const char *kind;
  const BbChoiceInfo *values;
};

typedef struct {
  BbEffect public;
  const BbParam *params;
  size_t settings_size;
  /* Gives the plan's kind and that kind's fields, for settings that are in range. */
  BbPlan (*plan) (const void *settings);
} BbEffectClass;

static inline const BbEffectClass *
bb_effect_class (const BbEffect *effect)
{
  return (const BbEffectClass *) effect;
}

/* Checks the settings and plans the effect. */
BbStatus bb_effect_plan (const BbEffect *effect, const void *settings, BbPlan *plan,
                         BbError *error);

/* Checks the map, if the settings need one. */
BbStatus bb_effect_check_map (const BbEffect *effect, const void *settings, BbError *error);

bool bb_effect_reads_map (const BbEffect *effect, const void *settings);

#endif
