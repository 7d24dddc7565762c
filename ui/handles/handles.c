#include "handles.h"

#include <math.h>

static const BbParam *
find_param (const BbEffect *effect, BbRole role, const BbAxis *axis)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->role == role && (!axis || param->axis == *axis))
      return param;
  }
  return NULL;
}

const BbHandles *
bb_handles_of (const BbEffect *effect)
{
  static const BbHandles *const kinds[] = {&bb_band_handles, &bb_line_handles, &bb_offset_handles,
                                           &bb_pick_handles};

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (find_param (effect, kinds[i]->role, NULL))
      return kinds[i];
  return NULL;
}

double
bb_placement_get (const BbPlacement *self, BbRole role, BbAxis axis)
{
  return bb_param_get (find_param (self->effect, role, &axis), &self->settings);
}

void
bb_placement_set (BbPlacement *self, BbRole role, BbAxis axis, double value)
{
  const BbParam *param = find_param (self->effect, role, &axis);

  value = CLAMP (value, param->minimum, param->maximum);
  bb_param_set (param, &self->settings, param->type == BB_PARAM_INT ? round (value) : value, NULL);
}
