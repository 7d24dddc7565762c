/* The layers are visited from the top, so that nothing below an opaque one needs a look. */
#include "gimp-stack.h"

#include "render/rect.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  const BbStackSubject *subject;
  gint32 layer_id;  /* the drawable, or the layer whose mask it is */
  GArray *lineage;  /* that layer and the groups round it */
  gboolean reached; /* that layer has been visited */
  BbStack *stack;   /* in reverse, until the end */
  BbLayerIds *ids;
} Survey;

static gboolean
is_in_lineage (const Survey *self, gint32 id)
{
  for (guint i = 0; i < self->lineage->len; i++)
    if (g_array_index (self->lineage, gint32, i) == id)
      return TRUE;
  return FALSE;
}

static char *
obstacle_in (const Survey *self, gint32 id, const BbLayerFacts *facts, gboolean covers)
{
  gboolean is_drawable = id == self->subject->id;

  if (facts->visible && facts->opacity > 0 && !facts->is_floating && !facts->shows_mask &&
      facts->mixed_as && !(is_drawable ? facts->passes_through : facts->has_filters) && !covers)
    return NULL;

  g_autofree char *name = bb_compat_name (id);

  if (!facts->visible || facts->opacity <= 0)
    return g_strdup_printf (_ ("Shown alone: “%s” is hidden."), name);
  if (facts->is_floating)
    return g_strdup (_ ("Shown alone: there is a floating selection."));
  if (facts->shows_mask)
    return g_strdup_printf (_ ("Shown alone: “%s” shows its mask."), name);
  if (!facts->mixed_as || (is_drawable && facts->passes_through))
    return g_strdup_printf (_ ("Shown alone: the preview cannot mix the mode of “%s”."), name);
  if (covers)
    return g_strdup_printf (_ ("Shown alone: “%s” covers it."), name);
  return g_strdup_printf (_ ("Shown alone: the preview cannot show the filters of “%s”."), name);
}

static gboolean
hides_the_canvas (const Survey *self, gint32 id, const BbLayerFacts *facts)
{
  const BbRect *canvas = &self->stack->canvas;
  BbRect hidden;

  bb_rect_intersect (&facts->bounds, canvas, &hidden);
  return !facts->has_alpha && !(id == self->subject->id && self->subject->gains_alpha) &&
         facts->opacity >= 1 && facts->mask_id == BB_NO_DRAWABLE &&
         memcmp (&hidden, canvas, sizeof hidden) == 0;
}

static void
add_layer (Survey *self, gint32 id, const BbLayerFacts *facts, BbLayerKind kind, int members)
{
  const BbStackSubject *subject = self->subject;
  BbStack *stack = self->stack;
  gboolean masked_by_drawable = facts->mask_id == subject->id;
  gboolean mask_is_in_source = id == subject->id && subject->mask_in_source;

  if (stack->count == BB_MOST_LAYERS) {
    self->stack->obstacle =
        g_strdup_printf (_ ("Shown alone: more than %d layers are visible."), BB_MOST_LAYERS);
    return;
  }
  self->ids[stack->count] =
      (BbLayerIds){kind == BB_LAYER_PIXELS ? id : BB_NO_DRAWABLE,
                   masked_by_drawable || mask_is_in_source ? BB_NO_DRAWABLE : facts->mask_id};
  stack->layers[stack->count++] = (BbLayer){.kind = kind,
                                            .members = members,
                                            .masked_by_drawable = masked_by_drawable,
                                            .x = facts->bounds.x,
                                            .y = facts->bounds.y,
                                            .opacity = (float) facts->opacity,
                                            .mixed_as = facts->mixed_as};
}

/* GIMP keeps the mix of each group, which serves unless it depends on the drawable or on the
 * backdrop. */
static BbLayerKind
kind_of (const Survey *self, gint32 id, const BbLayerFacts *facts)
{
  if (id == self->subject->id)
    return BB_LAYER_DRAWABLE;
  if (facts->passes_through)
    return BB_LAYER_PASS_THROUGH;
  return id != self->layer_id && is_in_lineage (self, id) ? BB_LAYER_GROUP : BB_LAYER_PIXELS;
}

static void
visit_members (Survey *self, gint32 group_id) /* NOLINT(misc-no-recursion): groups nest */
{
  int count = 0;
  g_autofree gint32 *members = bb_compat_list_layers (self->subject->id, group_id, &count);
  gboolean holds_drawable = group_id == BB_NO_DRAWABLE || is_in_lineage (self, group_id);
  gboolean hidden = FALSE;

  for (int i = 0; i < count && !hidden && !self->stack->obstacle; i++) {
    gint32 id = members[i];
    BbLayerFacts facts;
    BbRect seen;

    bb_compat_inspect_layer (id, &facts);
    facts.bounds.x -= self->subject->facts->offset_x;
    facts.bounds.y -= self->subject->facts->offset_y;
    if (!is_in_lineage (self, id) &&
        (facts.opacity <= 0 || !bb_rect_intersect (&facts.bounds, &self->stack->canvas, &seen)))
      continue;
    self->reached |= id == self->layer_id;
    hidden = hides_the_canvas (self, id, &facts);
    self->stack->obstacle =
        obstacle_in (self, id, &facts, hidden && holds_drawable && !self->reached);

    BbLayerKind kind = kind_of (self, id, &facts);
    int before = self->stack->count;

    if (!self->stack->obstacle && kind >= BB_LAYER_GROUP)
      visit_members (self, id);
    if (!self->stack->obstacle)
      add_layer (self, id, &facts, kind, self->stack->count - before);
  }
}

static void
reverse (BbStack *stack, BbLayerIds *ids)
{
  for (int low = 0, high = stack->count - 1; low < high; low++, high--) {
    BbLayer layer = stack->layers[low];
    BbLayerIds its_ids = ids[low];

    stack->layers[low] = stack->layers[high];
    ids[low] = ids[high];
    stack->layers[high] = layer;
    ids[high] = its_ids;
  }
}

static gboolean
adds_nothing (const BbStack *stack, const BbLayerIds *ids)
{
  for (int i = 0; i < stack->count; i++) {
    const BbLayer *layer = &stack->layers[i];

    if (layer->kind == BB_LAYER_PIXELS || layer->opacity < 1 || layer->masked_by_drawable ||
        ids[i].mask != BB_NO_DRAWABLE)
      return FALSE;
  }
  return TRUE;
}

void
bb_gimp_stack_survey (const BbStackSubject *subject, BbStack *stack, BbLayerIds *ids)
{
  const BbDrawableFacts *facts = subject->facts;
  g_autoptr (GArray) lineage = g_array_new (FALSE, FALSE, sizeof (gint32));
  Survey self = {.subject = subject,
                 .layer_id = bb_compat_layer_of (subject->id),
                 .lineage = lineage,
                 .stack = stack,
                 .ids = ids};
  gboolean shows = FALSE;

  stack->count = 0;
  stack->obstacle = NULL;
  stack->canvas =
      (BbRect){-facts->offset_x, -facts->offset_y, facts->canvas_width, facts->canvas_height};
  if (self.layer_id == BB_NO_DRAWABLE)
    return;
  for (gint32 id = self.layer_id; id != BB_NO_DRAWABLE; id = bb_compat_group_of (id))
    g_array_append_val (lineage, id);

  visit_members (&self, BB_NO_DRAWABLE);
  reverse (stack, ids);
  for (int i = 0; i < stack->count; i++)
    shows |= stack->layers[i].kind == BB_LAYER_DRAWABLE || stack->layers[i].masked_by_drawable;
  if (!stack->obstacle && !shows)
    stack->obstacle = g_strdup (_ ("Shown alone: the mask is disabled."));
  if (stack->obstacle || adds_nothing (stack, ids))
    stack->count = 0;
}
