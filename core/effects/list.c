#include "effects/list.h"

/* Programs may hold an effect's index, so a new one goes last. */
static const BbEffectClass *const effects[] = {
    &bb_blur_class,   &bb_gaussian_class, &bb_sharpen_class,    &bb_bloom_class,
    &bb_shadow_class, &bb_depth_class,    &bb_tilt_shift_class, &bb_motion_class,
    &bb_smooth_class, &bb_lens_class,     &bb_radial_class,
};

const BbEffect *
bb_effect_at (int index)
{
  return index >= 0 && index < BB_COUNT (effects) ? &effects[index]->public : NULL;
}

const BbEffect *
bb_effect_find (const char *name)
{
  for (int i = 0; name && i < BB_COUNT (effects); i++)
    if (strcmp (effects[i]->public.name, name) == 0)
      return &effects[i]->public;
  return NULL;
}
