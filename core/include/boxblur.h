/* Boxblur: exact box blurs, and effects built on them, at a cost per pixel that does not depend
 * on the kernel's size.
 *
 * Start every struct from zero, as a designated initialiser does: later releases give meaning to
 * the `reserved` fields, and zero always keeps today's behaviour.
 * Every function may be called from several threads at once. None prints or aborts. */
#ifndef BOXBLUR_H
#define BOXBLUR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(BB_BUILDING_SHARED)
#define BB_API __declspec(dllexport)
#elif defined(__GNUC__) && defined(BB_BUILDING_SHARED)
#define BB_API __attribute__ ((visibility ("default")))
#else
#define BB_API
#endif

/* The library's version, such as "1.0.0". */
BB_API const char *bb_version (void);

/* The kernels in use: "avx512", "avx2", "sse2", "neon" or "generic". The environment variable
 * BOXBLUR_ISA, read at each call, caps the choice at the set that it names. */
BB_API const char *bb_instruction_set (void);

/* ---- Errors ---- */

typedef enum {
  BB_OK = 0,
  BB_ERROR_ARGUMENT = 1, /* nothing was written */
  BB_ERROR_MEMORY = 2,   /* no BbImage was changed; a sink may have received rows */
  BB_ERROR_SOURCE = 3,   /* a source's `read` returned false */
  BB_ERROR_SINK = 4,     /* the sink's `write` returned false */
  BB_CANCELLED = 5       /* `progress` returned false; the output is incomplete */
} BbStatus;

/* Why a call failed, in English: "size-x must be from 1 to 5000, not 0". */
typedef struct {
  char message[256];
} BbError;

BB_API const char *bb_status_message (BbStatus status);

/* ---- Transfer curves ---- */

typedef struct BbCurve BbCurve;

/* Maps a stored value of colour channel 0 to 3 (0 is black, 1 is white) to linear light. It must
 * never decrease. For float images it is also asked about values far outside 0 to 1. */
typedef double (*BbToLinear) (double stored, int channel, void *user);

/* The library works out the inverse itself. It tabulates the curve once for each sample type, in
 * the first call that needs it and on that caller's thread, so `user` must outlive the curve.
 * Returns NULL when memory runs out. */
BB_API BbCurve *bb_curve_new (BbToLinear to_linear, void *user);
BB_API void bb_curve_free (BbCurve *curve);

BB_API const BbCurve *bb_curve_srgb (void);
/* For samples that are never decoded: linear images, masks, inks. */
BB_API const BbCurve *bb_curve_linear (void);

/* ---- Images ---- */

/* Integers run from 0 to their maximum, floats from 0 to 1 and beyond. Native byte order. */
typedef enum { BB_U8 = 0, BB_U16 = 1, BB_F32 = 2 } BbSample;

/* The largest width and height. */
#define BB_MAX_DIMENSION 0x10000000

typedef struct {
  int x, y, width, height;
} BbRect;

/* Interleaved pixels in memory, at any alignment. */
typedef struct {
  void *pixels; /* the top row */
  int width, height;
  ptrdiff_t stride; /* bytes from a row to the one below; may be negative */
  int channels;     /* 1 to 4, alpha included */
  BbSample sample;
  bool alpha;           /* the last channel is alpha */
  const BbCurve *curve; /* what `linear_light` decodes through; NULL means sRGB */
  /* Not zero: the stored colour is already multiplied by alpha, as in Cairo, Skia and OpenEXR. It
   * may then exceed alpha, and light at alpha 0 counts. */
  uint64_t premultiplied;
  uint64_t reserved[3];
} BbImage;

/* An image that hands over its rows on demand. The fields it shares with BbImage mean the same.
 *
 * `read` fills `pixels` with `rect`, which lies inside the image, and returns false on failure.
 * It runs on the caller's thread. Rows are asked for from top to bottom, each once, and before
 * the sink gets that row, so source and sink may be one store. BB_EDGE_WRAP adds to that: on y
 * the rows from the far side are asked for first, and on x a row may come in two pieces. */
typedef struct {
  int width, height;
  int channels;
  BbSample sample;
  bool alpha;
  const BbCurve *curve;
  bool (*read) (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride);
  void *user;
  uint64_t premultiplied;
  uint64_t reserved[3];
} BbSource;

/* Takes the result in the source's format, in bands as wide as the region, from top to bottom.
 * `write` runs on the caller's thread and returns false on failure. */
typedef struct {
  bool (*write) (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride);
  void *user;
  uint64_t reserved[4];
} BbSink;

/* Makes `source` read from `image`, which must outlive it. bb_render reads such a source where it
 * lies, without a copy, so the sink must not write to `image`. */
BB_API void bb_source_from_image (BbSource *source, const BbImage *image);

#define BB_MAX_MASK_MARGIN 100

/* Limits a blur to part of the image: only that part changes, and only it counts in the averages.
 * With m from 0 to 1 and the decoded, premultiplied pixel P, the result is
 * P + m × (blur(m × P) / blur(m) - P). Where m is 0, a pixel keeps its bytes. */
typedef struct {
  /* White blurs. It is read as BbDepth's map is; one channel at the image's size is the fastest. */
  const BbSource *source;
  bool inverted; /* black blurs */
  /* Gives blur(m × P) / blur(m) wherever m is not 0, for a host that blends by m itself. */
  bool unblended;
  /* 0 to BB_MAX_MASK_MARGIN pixels. So wide a rim of the mask is blurred but does not count in the
   * averages, as it may hold some of the subject. The mask is read this much further out. */
  union {
    int margin;
    uint64_t reserved_for_margin;
  };
  uint64_t reserved[3];
} BbMask;

/* How to run a call. NULL stands for all zeros. */
typedef struct {
  int threads; /* at most this many; 0 means one for each core */
  /* Runs on the caller's thread with 0 to 1. Returning false cancels the call. */
  bool (*progress) (void *user, double fraction);
  void *user;
  BbError *error; /* filled in when the call does not return BB_OK */
  union {
    const BbMask *mask; /* or NULL; an effect without `takes_mask` refuses one */
    uint64_t reserved_for_mask;
  };
  uint64_t reserved[3];
} BbRun;

/* ---- Effects ---- */

/* What lies beyond the image `a b c`. */
typedef enum {
  BB_EDGE_CLAMP = 0,  /* a a | a b c | c c */
  BB_EDGE_MIRROR = 1, /* c b | a b c | b a */
  BB_EDGE_WRAP = 2,   /* b c | a b c | a b */
  BB_EDGE_ZERO = 3,   /* transparent, or black where there is no alpha */
  BB_EDGE_SHRINK = 4, /* nothing: the result is divided by the weight that fell inside */
  BB_EDGE_COLOR = 5   /* `edge_color` */
} BbEdge;

/* A colour as the image would store it, with white at 1: grey uses `channel[0]` alone. */
typedef struct {
  bool set; /* false means the parameter's default, opaque white or black */
  double channel[4];
  double alpha; /* ignored by the edges of an image without alpha */
} BbColor;

/* In every effect, `linear_light` averages light instead of stored values, and `dither` rounds
 * integer results by a pattern fixed to the image.
 *
 * `grow` sets the image in endless transparency, whatever its edge modes, and makes the result
 * larger by the kernel's reach on each side: see bb_effect_bounds. It needs an image with alpha,
 * and is refused with a mask or a map. */

typedef struct {
  double size_x, size_y; /* the kernel's width in pixels, 1 to 5000 */
  int passes;            /* 1 to 10 */
  BbEdge edge_x, edge_y;
  bool linear_light, dither;
  BbColor edge_color; /* default white */
  union {
    bool grow;
    uint64_t reserved_for_grow;
  };
  uint64_t reserved[3];
} BbBlur;

typedef struct {
  double sigma_x, sigma_y; /* 0 to 1400 */
  int passes;              /* 1 to 10; three or more come close to a Gaussian */
  BbEdge edge_x, edge_y;
  bool linear_light, dither;
  BbColor edge_color; /* default white */
  union {
    bool grow;
    uint64_t reserved_for_grow;
  };
  uint64_t reserved[3];
} BbGaussian;

typedef struct {
  double sigma;     /* 0 to 1400 */
  double amount;    /* 0 to 10 */
  double threshold; /* 0 to 1: differences up to this are left alone */
  bool linear_light, dither;
  uint64_t reserved[4];
} BbSharpen;

typedef struct {
  double sigma;     /* 0 to 1400 */
  double threshold; /* 0 to 100: the brightness at which the glow begins */
  double softness;  /* 0 to 100: how far above the threshold it reaches full strength */
  double strength;  /* 0 to 10 */
  bool linear_light, dither;
  union {
    bool grow;
    uint64_t reserved_for_grow;
  };
  uint64_t reserved[3];
} BbBloom;

typedef struct {
  double sigma;           /* 0 to 1400 */
  int offset_x, offset_y; /* -5000 to 5000 */
  BbColor color;          /* default black */
  double opacity;         /* 0 to 1 */
  bool linear_light, dither;
  union {
    bool alone; /* the result is the shadow without the image, and has the shadow's own bounds */
    uint64_t reserved_for_alone;
  };
  uint64_t reserved[3];
} BbShadow;

typedef struct {
  /* Distances from 0 (near) to 1, as stored, in any format; colour counts by its luma and alpha
   * is ignored. It is scaled to fit the image, and its rows may be read more than once. */
  const BbSource *map;
  double size;        /* 1 to 500: the kernel's width at the greatest distance from the focus */
  double focus;       /* 0 to 1 */
  double focus_range; /* 0 to 1: distances this close to the focus stay sharp */
  int passes;         /* 1 to 4 */
  bool linear_light, dither;
  uint64_t reserved[4];
} BbDepth;

/* Position, width and falloff are fractions of the image's extent across the band. */
typedef struct {
  double size;     /* 1 to 500 */
  double position; /* 0 to 1: the middle of the sharp band, from the top when it is level */
  double angle;    /* -180 to 180 degrees, anticlockwise from level */
  double width;    /* 0 to 1 */
  double falloff;  /* 0 to 1: from the band's border to the full size */
  int passes;      /* 1 to 4 */
  bool linear_light, dither;
  uint64_t reserved[4];
} BbTiltShift;

typedef struct {
  double length; /* in pixels, 1 to 5000 */
  double angle;  /* -180 to 180 degrees, anticlockwise from level */
  int passes;    /* 1 to 10 */
  BbEdge edge_x, edge_y;
  bool linear_light, dither;
  BbColor edge_color; /* default white */
  union {
    bool grow;
    uint64_t reserved_for_grow;
  };
  uint64_t reserved[3];
} BbMotion;

/* The next three have no edge modes: only what lies inside the image counts. A centre is a fraction
 * of the width and of the height, from the top left corner, and runs from -1 to 2. */

/* A blur that keeps edges: a guided filter. */
typedef struct {
  double size;      /* 1 to 1000 */
  double threshold; /* 0.005 to 1: contrast well below this is smoothed, and well above it kept */
  double detail;    /* 0 to 4: 0 smooths, 1 changes nothing, and more adds local contrast */
  int passes;       /* 1 to 4 */
  bool linear_light, dither;
  uint64_t reserved[4];
} BbSmooth;

typedef enum {
  BB_APERTURE_ROUND = 0,
  BB_APERTURE_PENTAGON = 1,
  BB_APERTURE_HEXAGON = 2,
  BB_APERTURE_HEPTAGON = 3,
  BB_APERTURE_OCTAGON = 4
} BbAperture;

/* What stays sharp. */
typedef enum {
  BB_FOCUS_NONE = 0,
  BB_FOCUS_ELLIPSE = 1,
  BB_FOCUS_BAND = 2,
  BB_FOCUS_MAP = 3
} BbFocus;

/* Fields that the `focus` does not use may be left zero. */
typedef struct {
  double size; /* 1 to 1000: the aperture's diameter at the strongest blur */
  BbAperture aperture;
  double rotation;   /* -180 to 180 degrees anticlockwise; at 0 a corner points straight up */
  double highlights; /* 0 to 1: how much more the light above `threshold` weighs */
  double threshold;  /* 0 to 1 */
  BbFocus focus;

  /* For an ellipse or a band. Radii and falloff are fractions of the image's shorter side. */
  double center_x, center_y;
  double radius_x, radius_y; /* 0.01 to 2, along and across the angle; a band has only the second */
  double angle;              /* -180 to 180 degrees, anticlockwise from level */
  double falloff;            /* 0 to 2: from the outline to the full size, measured across */

  /* For a map, which is read as BbDepth's is. */
  const BbSource *map;
  bool invert_map;        /* white is near */
  double distance, range; /* 0 to 1: as BbDepth's focus and focus_range, after inverting */

  bool linear_light, dither;
  bool grow;
  uint64_t reserved[4];
} BbLens;

/* The longest side of an image that BbRadial takes. */
#define BB_MAX_RADIAL_DIMENSION 65536

/* Spin and zoom. The result at p is the mean of the image along the path
 * centre + exp(t × zoom) × turn(t × spin) × (p - centre), for t from -1/2 to 1/2.
 *
 * It is not streamed: all of the source that a region needs (see bb_effect_needs) is read and held,
 * in the source's format, and the sink then gets the whole region in one band. */
typedef struct {
  double spin; /* -360 to 360 degrees, anticlockwise */
  double zoom; /* 0 to 2 */
  double center_x, center_y;
  /* 0 to 1: the radius that stays sharp, as a fraction of the shorter side. The blur is at its full
   * strength from 1.5 times that. */
  double protect;
  bool linear_light, dither;
  uint64_t reserved[4];
} BbRadial;

/* `out` has the size, channels, sample type and kind of alpha of `in`, and may be `in`. With
 * `grow`, it may have either size that bb_shadow takes. */
BB_API BbStatus bb_blur (const BbImage *in, const BbImage *out, const BbBlur *blur,
                         const BbRun *run);
BB_API BbStatus bb_gaussian (const BbImage *in, const BbImage *out, const BbGaussian *gaussian,
                             const BbRun *run);
BB_API BbStatus bb_sharpen (const BbImage *in, const BbImage *out, const BbSharpen *sharpen,
                            const BbRun *run);
BB_API BbStatus bb_bloom (const BbImage *in, const BbImage *out, const BbBloom *bloom,
                          const BbRun *run);
BB_API BbStatus bb_depth (const BbImage *in, const BbImage *out, const BbDepth *depth,
                          const BbRun *run);
BB_API BbStatus bb_tilt_shift (const BbImage *in, const BbImage *out, const BbTiltShift *tilt_shift,
                               const BbRun *run);
BB_API BbStatus bb_motion (const BbImage *in, const BbImage *out, const BbMotion *motion,
                           const BbRun *run);
BB_API BbStatus bb_smooth (const BbImage *in, const BbImage *out, const BbSmooth *smooth,
                           const BbRun *run);
BB_API BbStatus bb_lens (const BbImage *in, const BbImage *out, const BbLens *lens,
                         const BbRun *run);
BB_API BbStatus bb_radial (const BbImage *in, const BbImage *out, const BbRadial *radial,
                           const BbRun *run);
/* `in` needs alpha. `out` has the size that bb_effect_bounds gives, to hold the whole shadow, or
 * the size of `in`, which cuts the shadow off at the image's edges. */
BB_API BbStatus bb_shadow (const BbImage *in, const BbImage *out, const BbShadow *shadow,
                           const BbRun *run);

/* ---- The kernel ---- */

/* The size whose passes have exactly the variance sigma², and the reverse. */
BB_API double bb_size_for_sigma (double sigma, int passes);
BB_API double bb_sigma_for_size (double size, int passes);

/* How many pixels the kernel reaches to each side; -1 if an argument is out of range. */
BB_API int bb_kernel_reach (double size, int passes);

/* Writes the 2 × reach + 1 weights of all passes together. */
BB_API BbStatus bb_kernel_weights (double size, int passes, double *weights);

/* How many corners an aperture has; 0 for the round one. */
BB_API int bb_aperture_corners (BbAperture aperture);

/* ---- Effects by description, for front ends and for streaming ---- */

/* Room for the settings of any effect, of this release or a later one. */
typedef union {
  uint64_t reserved[64];
  BbBlur blur;
  BbGaussian gaussian;
  BbSharpen sharpen;
  BbBloom bloom;
  BbShadow shadow;
  BbDepth depth;
  BbTiltShift tilt_shift;
  BbMotion motion;
  BbSmooth smooth;
  BbLens lens;
  BbRadial radial;
} BbSettings;

typedef enum {
  BB_PARAM_REAL = 0,       /* double */
  BB_PARAM_INT = 1,        /* int */
  BB_PARAM_SWITCH = 2,     /* bool */
  BB_PARAM_EDGE = 3,       /* BbEdge: a choice, with a type of its own for older programs */
  BB_PARAM_COLOR = 4,      /* BbColor; `initial` is the default's grey level */
  BB_PARAM_EDGE_COLOR = 5, /* the same, for BB_EDGE_COLOR; a host may supply it unasked */
  BB_PARAM_MAP = 6,        /* const BbSource *; needed wherever it applies */
  BB_PARAM_CHOICE = 7      /* an enum that counts from 0: see bb_param_choice */
} BbParamType;

typedef enum {
  BB_UNIT_NONE = 0,
  BB_UNIT_SIZE = 1,   /* pixels: a kernel's width, where 1 is no blur */
  BB_UNIT_SIGMA = 2,  /* pixels: a standard deviation, where 0 is no blur */
  BB_UNIT_OFFSET = 3, /* pixels: a displacement */
  BB_UNIT_DEGREES = 4,
  BB_UNIT_PASSES = 5
} BbUnit;

/* A parameter NAME-x is always followed by NAME-y. */
typedef enum { BB_AXIS_NONE = 0, BB_AXIS_X = 1, BB_AXIS_Y = 2 } BbAxis;

/* What a parameter places in the picture, for a front end that lets it be dragged or clicked. */
typedef enum {
  BB_ROLE_NONE = 0,
  /* A straight band, measured as in BbTiltShift. An effect has all four or none. */
  BB_ROLE_BAND_POSITION = 1,
  BB_ROLE_BAND_ANGLE = 2,
  BB_ROLE_BAND_WIDTH = 3,
  BB_ROLE_BAND_FALLOFF = 4,
  BB_ROLE_MAP_VALUE = 5, /* a value of the effect's map, which can be picked at a pixel */
  BB_ROLE_OFFSET = 6,    /* a displacement in pixels, on both axes */
  /* A line centred on each pixel: its length in pixels, and degrees anticlockwise from level. */
  BB_ROLE_LINE_LENGTH = 7,
  BB_ROLE_LINE_ANGLE = 8,
  BB_ROLE_CENTER = 9, /* fractions of the width and of the height, on both axes */
  /* The sharp ellipse round the centre, measured as in BbLens, with a radius on both axes. Where
   * the radius along x does not apply, it is a band. */
  BB_ROLE_FOCUS_RADIUS = 10,
  BB_ROLE_FOCUS_ANGLE = 11,
  BB_ROLE_FOCUS_FALLOFF = 12,
  BB_ROLE_MAP_INVERSION = 13, /* a switch: where it is on, a map's value v stands for 1 - v */
  BB_ROLE_APERTURE = 14,      /* a BbAperture */
  BB_ROLE_APERTURE_ROTATION = 15,
  /* Paths round the centre, measured as in BbRadial. */
  BB_ROLE_SPIN = 16,
  BB_ROLE_ZOOM = 17,
  BB_ROLE_PROTECTED_RADIUS = 18
} BbRole;

/* The library owns every BbChoiceInfo, BbParam and BbEffect, and may append fields to them.
 * Labels and help are English, and are message ids in the gettext domain "boxblur". */

/* One value of a choice. */
typedef struct {
  const char *name;  /* "wrap" */
  const char *label; /* "Wrap (tileable)" */
} BbChoiceInfo;

typedef BbChoiceInfo BbEdgeInfo;

/* The values of a choice. Parameters that choose among the same values share one. */
typedef struct BbChoiceSet BbChoiceSet;

typedef struct {     /* NOLINT(*.Padding): the order of the fields is released */
  const char *name;  /* "size-x" */
  const char *label; /* "Size _X": the underscore marks the mnemonic */
  const char *help;
  BbParamType type;
  double minimum, maximum, initial;
  double slider_minimum, slider_maximum;
  double slider_gamma; /* above 1 gives small values more of the slider */
  BbUnit unit;
  BbAxis axis;
  size_t offset; /* of the field in the effect's struct */
  BbRole role;
  bool percent; /* people read it best as a percentage, with 1 as 100% */
  /* Where a dialog should start instead of at `initial`, to look good on a photograph. A number of
   * pixels suits 6 megapixels, and goes with the picture's size. */
  bool has_suggestion;
  double suggestion;
  /* Not NULL for a choice, edges included. Its values run from 0, the default, to `maximum`. */
  const BbChoiceSet *choices;
  /* NULL, or the name of the choice or switch on which it depends whether this parameter applies:
   * it does while that one has a value v with bit v set in `applies_for`. A name such as "edge"
   * stands for its pair, "edge-x" or "edge-y". bb_param_applies works this out. */
  const char *depends_on;
  unsigned applies_for;
} BbParam;

typedef enum { BB_KIND_BLUR = 0, BB_KIND_ENHANCE = 1, BB_KIND_LIGHT_AND_SHADOW = 2 } BbKind;

typedef struct {
  const char *name;    /* "tilt-shift" */
  const char *label;   /* "Box Tilt-Shift" */
  const char *summary; /* one line */
  const char *help;    /* a paragraph */
  BbKind kind;
  bool grows; /* with any settings; bb_effect_grows answers for given ones */
  bool takes_mask;
  int param_count;
  /* Switches in the settings that stand outside the list of parameters, whose length is part of a
   * released effect's interface. Each is NULL where the effect has none. */
  const BbParam *grow;
  const BbParam *alone; /* leaves the image out from over what the effect puts beneath it */
  bool has_amounts;     /* its strength can vary over the image: see bb_effect_amounts */
  /* A result can depend on pixels at any distance, so a small region can cost nearly as much as the
   * whole. A tiled host should ask for large ones. */
  bool is_global;
} BbEffect;

/* Each returns NULL past the end or for an unknown name. `grow` and `alone` are found by name. */
BB_API const BbEffect *bb_effect_at (int index);
BB_API const BbEffect *bb_effect_find (const char *name);
BB_API const BbParam *bb_effect_param (const BbEffect *effect, int index);
BB_API const BbParam *bb_effect_find_param (const BbEffect *effect, const char *name);
BB_API const BbChoiceInfo *bb_param_choice (const BbParam *param, int value);
BB_API const BbEdgeInfo *bb_edge_info (int edge);

/* The value of a choice with this name, in any case; -1 if there is none. */
BB_API int bb_param_find_choice (const BbParam *param, const char *name);

/* What a choice is among: "edge", "aperture" or "focus". NULL for another kind of parameter. */
BB_API const char *bb_param_choice_kind (const BbParam *param);

/* Below, `settings` points to the effect's own struct, or to a BbSettings. */

BB_API void bb_effect_defaults (const BbEffect *effect, void *settings);

/* Checks every parameter but a map. One that does not apply may also be 0. `error` may be NULL. */
BB_API BbStatus bb_effect_check (const BbEffect *effect, const void *settings, BbError *error);

/* Whether the parameter has a say in the result, with these settings. */
BB_API bool bb_param_applies (const BbEffect *effect, const BbParam *param, const void *settings);

/* Whether the result can exceed the image, which must then have alpha. */
BB_API bool bb_effect_grows (const BbEffect *effect, const void *settings);

/* Changes the settings to give the same look on a copy of the image that is scaled by `factor`,
 * such as 0.25 for a draft. A value that would leave its range stops at the end of it. */
BB_API BbStatus bb_effect_scale (const BbEffect *effect, void *settings, double factor);

/* For reals, ints, switches and choices. Setting refuses what is out of range, or is not whole
 * where it must be, and then changes nothing. */
BB_API double bb_param_get (const BbParam *param, const void *settings);
BB_API BbStatus bb_param_set (const BbParam *param, void *settings, double value, BbError *error);

/* For both types of colour. Getting resolves an unset colour to the default. */
BB_API BbColor bb_param_get_color (const BbParam *param, const void *settings);
BB_API void bb_param_set_color (const BbParam *param, void *settings, const BbColor *color);

BB_API const BbSource *bb_param_get_map (const BbParam *param, const void *settings);
BB_API void bb_param_set_map (const BbParam *param, void *settings, const BbSource *map);

/* How far an effect carries a pixel. The result at x depends on the source from x - left to
 * x + right, and likewise on y; where an axis wraps, that range continues on the far side.
 * An effect that `is_global` reaches BB_MAX_DIMENSION, unless it changes nothing. */
typedef struct {
  int left, right, top, bottom;
  bool wraps_x, wraps_y;
  uint64_t reserved[2];
} BbReach;

BB_API BbStatus bb_effect_reach (const BbEffect *effect, const void *settings, BbReach *reach);

/* The whole result for an image of this size, in the image's coordinates: the image's own
 * rectangle unless the effect grows. */
BB_API BbStatus bb_effect_bounds (const BbEffect *effect, const void *settings, int width,
                                  int height, BbRect *bounds);

/* A rectangle of the image that holds all that `region` of the result depends on. It can be empty
 * where the result grows. */
BB_API BbStatus bb_effect_needs (const BbEffect *effect, const void *settings, int width,
                                 int height, const BbRect *region, BbRect *needed);

/* A rectangle that holds every result which depends on the `changed` pixels. Neither is cut to the
 * image or the bounds, since a change may be that the image has shrunk. */
BB_API BbStatus bb_effect_affects (const BbEffect *effect, const void *settings, int width,
                                   int height, const BbRect *changed, BbRect *affected);

/* For an effect that `has_amounts`: how strongly each pixel in `rect` of an image of this size is
 * blurred, from 0 (sharp) to 1 (the full size). `amounts` has room for the rows, without padding.
 */
BB_API BbStatus bb_effect_amounts (const BbEffect *effect, const void *settings, int width,
                                   int height, const BbRect *rect, float *amounts, BbError *error);

/* What bb_blur and its siblings call. */
BB_API BbStatus bb_apply (const BbEffect *effect, const void *settings, const BbImage *in,
                          const BbImage *out, const BbRun *run);

/* Computes `region` of the result, which lies within bb_effect_bounds; NULL means all of it.
 * The bytes are those of the same rectangle of the whole result. Memory goes with the region's
 * width and the reach, not with the image's height, unless the effect `is_global`. */
BB_API BbStatus bb_render (const BbEffect *effect, const void *settings, const BbSource *source,
                           const BbRect *region, const BbSink *sink, const BbRun *run);

#ifdef __cplusplus
}
#endif

#endif
