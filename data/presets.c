/* The presets that the dialog offers before a user has saved any. An effect needs none. */
#include "settings/supplied.h"

#include <glib/gi18n-lib.h>

#define NO_HALO "selection-only=true\nselection-margin=4\n"

/* 6 megapixels are 2450 pixels square, so this is a sixth of the selection's width. */
#define FACE_SIGMA "410"

const BbSuppliedPreset bb_supplied_presets[] = {
    {"blur", N_ ("Soft focus"), BB_SIZED_BY_CANVAS, "size-x=11\nsize-y=11\npasses=3"},
    {"blur", N_ ("Frosted glass"), BB_SIZED_BY_CANVAS,
     "size-x=90\nsize-y=90\npasses=3\nlinear-light=false\ndither=true"},
    {"blur", N_ ("Tileable texture"), BB_SIZED_IN_PIXELS,
     "size-x=15\nsize-y=15\npasses=3\nedge-x=wrap\nedge-y=wrap"},

    {"gaussian", N_ ("Portrait background"), BB_SIZED_BY_CANVAS,
     NO_HALO "sigma-x=20\nsigma-y=20\ndither=true"},
    {"gaussian", N_ ("Frosted glass"), BB_SIZED_BY_CANVAS,
     "sigma-x=45\nsigma-y=45\nlinear-light=false\ndither=true"},
    {"gaussian", N_ ("Hide a face"), BB_SIZED_BY_SELECTION,
     "sigma-x=" FACE_SIGMA "\nsigma-y=" FACE_SIGMA "\nselection-only=true"},

    {"motion", N_ ("Pan"), BB_SIZED_BY_CANVAS, NO_HALO "length=120"},
    {"motion", N_ ("Vertical sweep"), BB_SIZED_BY_CANVAS, "length=300\nangle=90\npasses=2"},
    {"motion", N_ ("Camera shake"), BB_SIZED_BY_CANVAS, "length=25\nangle=35"},

    {"sharpen", N_ ("Fine detail"), BB_SIZED_IN_PIXELS, "sigma=0.8\namount=1"},
    {"sharpen", N_ ("Portrait"), BB_SIZED_IN_PIXELS, "sigma=1.5\namount=0.6\nthreshold=0.015"},
    {"sharpen", N_ ("Clear haze"), BB_SIZED_BY_CANVAS, "sigma=60\namount=0.25"},

    {"bloom", N_ ("Night lights"), BB_SIZED_BY_CANVAS,
     "sigma=25\nthreshold=0.6\nsoftness=0.3\nstrength=1.5"},
    {"bloom", N_ ("Dreamy"), BB_SIZED_BY_CANVAS,
     "sigma=50\nthreshold=0.1\nsoftness=0.6\nstrength=0.35"},

    {"shadow", N_ ("Text on a photograph"), BB_SIZED_BY_CANVAS,
     "sigma=8\noffset-x=5\noffset-y=5\nopacity=0.85"},
    {"shadow", N_ ("Floating card"), BB_SIZED_BY_CANVAS,
     "sigma=40\noffset-x=0\noffset-y=30\nopacity=0.45"},
    {"shadow", N_ ("White glow"), BB_SIZED_BY_CANVAS,
     "sigma=20\noffset-x=0\noffset-y=0\ncolor=1;1;1;1\nopacity=1"},

    {"depth", N_ ("Sharp foreground"), BB_SIZED_BY_CANVAS, "size=45\nfocus=0\nfocus-range=0.25"},
    {"depth", N_ ("Sharp background"), BB_SIZED_BY_CANVAS, "size=45\nfocus=1\nfocus-range=0.25"},

    {"tilt-shift", N_ ("Miniature"), BB_SIZED_BY_CANVAS,
     "size=45\nposition=0.6\nwidth=0.12\nfalloff=0.3"},
    {"tilt-shift", N_ ("Graduated blur, towards the top"), BB_SIZED_BY_CANVAS,
     "size=55\nposition=1\nwidth=0.7\nfalloff=0.65"},
    {"tilt-shift", N_ ("Graduated blur, towards the bottom"), BB_SIZED_BY_CANVAS,
     "size=55\nposition=0\nwidth=0.7\nfalloff=0.65"},

    {"smooth", N_ ("Skin"), BB_SIZED_BY_CANVAS, "size=45\nthreshold=0.06\ndetail=0.25\npasses=2"},
    {"smooth", N_ ("Reduce noise"), BB_SIZED_IN_PIXELS, "size=5\nthreshold=0.04\npasses=1"},
    {"smooth", N_ ("Local contrast"), BB_SIZED_BY_CANVAS,
     "size=120\nthreshold=0.12\ndetail=1.7\npasses=2"},

    {"lens", N_ ("Portrait background"), BB_SIZED_BY_CANVAS, NO_HALO "size=90\nfocus=none"},
    {"lens", N_ ("Night lights"), BB_SIZED_BY_CANVAS,
     "size=70\naperture=hexagon\nrotation=15\nhighlights=0.8\nfocus=none"},
    {"lens", N_ ("Sharp center"), BB_SIZED_BY_CANVAS,
     "size=60\nfocus=ellipse\nradius-x=0.3\nradius-y=0.3\nfalloff=0.35"},
    {"lens", N_ ("Miniature"), BB_SIZED_BY_CANVAS,
     "size=50\nfocus=band\ncenter-y=0.6\nradius-y=0.06\nfalloff=0.35"},

    {"radial", N_ ("Spinning wheel"), BB_SIZED_IN_PIXELS, "spin=40\nselection-only=true"},
    {"radial", N_ ("Zoom burst"), BB_SIZED_IN_PIXELS, "spin=0\nzoom=0.3\nprotect=0.12"},
    {"radial", N_ ("Vortex"), BB_SIZED_IN_PIXELS, "spin=20\nzoom=0.25\nprotect=0.12"},

    {0},
};
