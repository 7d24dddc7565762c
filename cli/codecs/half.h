/* Half floats, from the library that OpenEXR brings; without its table there is nothing to link. */
#ifndef CLI_HALF_H
#define CLI_HALF_H

#define IMATH_HALF_NO_LOOKUP_TABLE
#include <Imath/half.h>

#endif
