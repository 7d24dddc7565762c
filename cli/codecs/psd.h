#ifndef CLI_PSD_H
#define CLI_PSD_H

#include "codecs/codecs.h"

/* Photoshop's colour modes. */
enum { PSD_BITMAP, PSD_GREY, PSD_INDEXED, PSD_RGB, PSD_CMYK, PSD_DUOTONE = 8, PSD_LAB };

#endif
