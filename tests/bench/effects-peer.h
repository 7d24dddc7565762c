#ifndef EFFECTS_PEER_H
#define EFFECTS_PEER_H

#include <boxblur.h>

#ifdef __cplusplus
extern "C" {
#endif

/* OpenCV's guidedFilter on each channel by itself, on one thread. The images have 8-bit samples and
 * no padding, and the size is odd. */
void peer_guided_filter (const BbImage *in, const BbImage *out, const BbSmooth *smooth);

#ifdef __cplusplus
}
#endif

#endif
