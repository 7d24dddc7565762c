/* The choice of edge modes, which several effects share. */
#include "effects/params.h"

static const BbChoiceInfo edges[] = {
    [BB_EDGE_CLAMP] = {"clamp", N_ ("Extend (repeat edge pixels)")},
    [BB_EDGE_MIRROR] = {"mirror", N_ ("Mirror")},
    [BB_EDGE_WRAP] = {"wrap", N_ ("Wrap (tileable)")},
    [BB_EDGE_ZERO] = {"zero", N_ ("Transparent or black")},
    [BB_EDGE_SHRINK] = {"shrink", N_ ("None (average what is there)")},
    [BB_EDGE_COLOR] = {"color", N_ ("Solid color")},
};

const BbChoiceSet bb_edge_choices = {"edge", edges};

const BbEdgeInfo *
bb_edge_info (int edge)
{
  return edge >= 0 && edge < BB_COUNT (edges) ? &edges[edge] : NULL;
}
