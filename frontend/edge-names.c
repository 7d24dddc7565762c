#include "edge-names.h"

#include <boxblur.h>
#include <glib.h>

bool
edge_from_name (const char *name, double *edge)
{
  for (int i = 0; bb_edge_info (i); i++) {
    if (g_ascii_strcasecmp (name, bb_edge_info (i)->name) == 0) {
      *edge = i;
      return true;
    }
  }
  return false;
}
