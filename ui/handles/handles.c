#include "handles.h"

#include <math.h>

/* The first that serves is taken, so the ellipse comes before the band, which has fewer radii. */
static const BbHandles *const kinds[] = {
    &bb_band_handles,   &bb_focus_ellipse_handles, &bb_focus_band_handles, &bb_line_handles,
    &bb_offset_handles, &bb_path_handles,          &bb_pick_handles};

static const BbParam *
find_param (const BbEffect *effect, BbRole role, BbAxis axis)
{
  for (int i = 0; i < effect->param_count; i++) {
    const BbParam *param = bb_effect_param (effect, i);

    if (param->role == role && param->axis == axis)
      return param;
  }
  return NULL;
}

const BbHandles *
bb_handles_of (const BbPlacement *placement)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (bb_placement_has (placement, kinds[i]->role, kinds[i]->axis))
      return kinds[i];
  return NULL;
}

gboolean
bb_handles_open_fitted (const BbEffect *effect)
{
  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (kinds[i]->opens_fitted && find_param (effect, kinds[i]->role, kinds[i]->axis))
      return TRUE;
  return FALSE;
}

gboolean
bb_placement_has (const BbPlacement *self, BbRole role, BbAxis axis)
{
  const BbParam *param = find_param (self->effect, role, axis);

  return param && bb_param_applies (self->effect, param, &self->settings);
}

double
bb_placement_get (const BbPlacement *self, BbRole role, BbAxis axis)
{
  return bb_param_get (find_param (self->effect, role, axis), &self->settings);
}

void
bb_placement_set (BbPlacement *self, BbRole role, BbAxis axis, double value)
{
  const BbParam *param = find_param (self->effect, role, axis);

  value = CLAMP (value, param->minimum, param->maximum);
  bb_param_set (param, &self->settings, param->type == BB_PARAM_INT ? round (value) : value, NULL);
}

void
bb_placement_add (BbPlacement *self, BbRole role, BbAxis axis, double amount)
{
  bb_placement_set (self, role, axis, bb_placement_get (self, role, axis) + amount);
}

BbPoint
bb_placement_center (const BbPlacement *self)
{
  const BbSource *source = self->scene->source;

  return bb_viewport_to_pane (
      self->viewport,
      (BbPoint){bb_placement_get (self, BB_ROLE_CENTER, BB_AXIS_X) * source->width,
                bb_placement_get (self, BB_ROLE_CENTER, BB_AXIS_Y) * source->height});
}

void
bb_placement_drag_center (BbPlacement *self, const BbDrag *drag)
{
  const BbSource *source = self->scene->source;
  double scale = bb_viewport_scale (self->viewport);

  bb_placement_add (self, BB_ROLE_CENTER, BB_AXIS_X,
                    (drag->to.x - drag->from.x) / scale / source->width);
  bb_placement_add (self, BB_ROLE_CENTER, BB_AXIS_Y,
                    (drag->to.y - drag->from.y) / scale / source->height);
}

double
bb_placement_shorter_side (const BbPlacement *self)
{
  const BbSource *source = self->scene->source;

  return MIN (source->width, source->height) * bb_viewport_scale (self->viewport);
}
