#include "ask.h"

#include "apply.h"
#include "binding.h"
#include "checks.h"
#include "drawable-io.h"
#include "outlook.h"
#include "pixel-format.h"
#include "route.h"

#include <boxblur-dialog.h>

static BbDialogPixels
dialog_pixels (const DrawableReader *reader)
{
  return reader ? (BbDialogPixels){&reader->source, reader->format} : (BbDialogPixels){0};
}

static BbDialogPixels
dialog_open_drawable (void *user, gboolean grows, GError **error)
{
  const Call *call = user;
  DrawableReader *reader = NULL;

  if (check_drawables (call, error) &&
      !(reader = drawable_reader_for_effect (call->drawables[0], call->effect, grows)))
    apply_fail_for_memory (error);
  return dialog_pixels (reader);
}

static BbDialogPixels
dialog_open_map (G_GNUC_UNUSED void *user, gint32 id)
{
  return dialog_pixels (host_is_drawable_id (id) ? drawable_reader_new (host_drawable_from_id (id))
                                                 : NULL);
}

static void
dialog_close (G_GNUC_UNUSED void *user, const BbSource *source)
{
  drawable_reader_free (source->user);
}

static BbDialogOutlook
dialog_foresee (void *user, const BbChoices *choices)
{
  Call call = *(const Call *) user;

  call.choices = *choices;
  return outlook_for (&call);
}

static gboolean
dialog_read_top_filter (void *user, BbSettings *settings)
{
  const Call *call = user;

  return call->drawable_count == 1 && host_is_drawable_id (host_drawable_id (call->drawables[0])) &&
         host_read_top_filter (call->effect, call->drawables[0], settings);
}

/* The dialog has no control for the edge colour, so a filter that opens again keeps its own. */
static void
take_edge_color_of_top_filter (Call *call)
{
  const BbParam *param = effect_param_of_type (call->effect, BB_PARAM_EDGE_COLOR);
  BbSettings settings = call->choices.settings;

  if (param && dialog_read_top_filter (call, &settings) &&
      bb_param_applies (call->effect, param, &settings))
    call->edge_color = bb_param_get_color (param, &settings);
}

bool
ask_user (Call *call)
{
  g_autofree char *name = procedure_name (call->effect);
  BbDialogHost host = {
      .procedure = name,
      .drawable_id = host_drawable_id (call->drawables[0]),
      .open_drawable = dialog_open_drawable,
      .open_map = dialog_open_map,
      .close = dialog_close,
      .store_color = pixel_format_store_color,
      .offers_editable = HOST_HAS_FILTERS,
      .prefers_editable = route_prefers_filter (call),
      .read_top_filter = HOST_HAS_FILTERS ? dialog_read_top_filter : NULL,
      .foresee = dialog_foresee,
      .user = call,
  };

  take_edge_color_of_top_filter (call);
  host.background = call->edge_color;
  return bb_dialog_run (call->effect, &host, &call->choices);
}
