/* Every effect. Each has a file in this folder, and a place in list.c. */
#ifndef BB_LIST_H
#define BB_LIST_H

#include "plan/effect.h"

extern const BbEffectClass bb_blur_class, bb_gaussian_class, bb_sharpen_class, bb_bloom_class,
    bb_shadow_class, bb_depth_class, bb_tilt_shift_class, bb_motion_class, bb_smooth_class,
    bb_lens_class, bb_radial_class;

#endif
