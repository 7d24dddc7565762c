/* The blurs that the core is measured against, each with mirrored edges where it has a choice. */
#ifndef CORE_PEERS_H
#define CORE_PEERS_H

#include <boxblur.h>

#ifdef __cplusplus
extern "C" {
#endif

const char *peer_versions (void);

/* One call for each pass, back and forth between `out` and `spare`. */
void peer_opencv (const BbImage *in, const BbImage *out, const BbImage *spare, int size,
                  int passes);
/* The same for 8-bit sRGB in linear light: through a table to 16 bits, and through another back.
 * Alpha is treated as one more colour, which spares OpenCV the premultiplying. */
void peer_opencv_in_light (const BbImage *in, const BbImage *out, int size, int passes);
void peer_gaussian (const BbImage *in, const BbImage *out, double sigma);

/* OpenCV's convolution with a kernel of ones, along each axis in turn. */
void peer_separable (const BbImage *in, const BbImage *out, int size);
/* A plain loop over the whole square, for 8-bit images. It leaves out the edges. */
void peer_direct (const BbImage *in, const BbImage *out, int size);

#ifdef __cplusplus
}
#endif

#endif
