/* Chooses the pixel formats in which an operation works. */
#include "deep-pixels.h"
#include "operation.h"
#include "pixel-format.h"

/* The format of the layer beneath a stack of filters, or NULL. The node that supplies it is private
 * to GIMP, so it may well not be found. */
static const Babl *
layer_format (GeglNode *node)
{
  while ((node = gegl_node_get_producer (node, "input", NULL)))
    if (g_strcmp0 (gegl_node_get_operation (node), "gimp:buffer-source-validate") == 0)
      return gegl_operation_get_format (gegl_node_get_gegl_operation (node), "output");
  return NULL;
}

static bool
averages_stored_values (GeglOperation *operation)
{
  const BbParam *param = bb_effect_find_param (OPERATION_EFFECT (operation), "linear-light");

  return param && bb_param_get (param, &OPERATION (operation)->settings) == 0;
}

void
formats_prepare (GeglOperation *operation)
{
  const BbEffect *effect = OPERATION_EFFECT (operation);
  const Babl *input = gegl_operation_get_source_format (operation, "input");
  const Babl *format =
      pixel_format_for_core (input, bb_effect_grows (effect, &OPERATION (operation)->settings));
  /* A filter below hands on whatever suits it, but "as stored" means as the layer stores them. */
  const Babl *layer = averages_stored_values (operation) ? layer_format (operation->node) : NULL;

  if (layer)
    format = pixel_format_with_curve_of (format, layer);
  gegl_operation_set_format (operation, "input", format);
  gegl_operation_set_format (operation, "output",
                             format_loses_bits (format, input) ? input : format);
  if (operation_has_aux_pad (effect))
    gegl_operation_set_format (
        operation, "aux",
        pixel_format_for_core (gegl_operation_get_source_format (operation, "aux"), false));
}
