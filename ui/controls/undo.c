#include "undo.h"

#include "toolkit/compat.h"

#include <string.h>

struct BbUndo {
  const BbEffect *effect;
  GArray *states; /* of BbChoices; those after `current` can be redone */
  guint current;
  gboolean step_is_open; /* the current state comes from the gesture that is still going on */
  GdkEventType last_gesture;
};

/* No signal shows every press: GTK 3's sliders take theirs before a handler sees them. */
static void
watch_event (GdkEvent *event, gpointer user)
{
  BbUndo *self = user;

  if (event->type == GDK_BUTTON_PRESS ||
      (event->type == GDK_KEY_PRESS && !(event->key.state & GDK_BUTTON1_MASK)) ||
      (event->type == GDK_SCROLL && self->last_gesture != GDK_SCROLL)) {
    self->step_is_open = FALSE;
    self->last_gesture = event->type;
  }
  gtk_main_do_event (event);
}

static void
pass_event (GdkEvent *event, G_GNUC_UNUSED gpointer user)
{
  gtk_main_do_event (event);
}

static BbChoices *
current_state (const BbUndo *self)
{
  return &g_array_index (self->states, BbChoices, self->current);
}

static gboolean
are_equal (const BbEffect *effect, const BbChoices *a, const BbChoices *b)
{
  g_autofree char *text_a = bb_choices_to_text (effect, a);
  g_autofree char *text_b = bb_choices_to_text (effect, b);

  return strcmp (text_a, text_b) == 0 && a->map_id == b->map_id &&
         a->keep_editable == b->keep_editable && a->replace_filter == b->replace_filter;
}

void
bb_undo_record (BbUndo *self, const BbChoices *choices)
{
  if (are_equal (self->effect, current_state (self), choices))
    return;
  if (!self->step_is_open)
    self->current++;
  g_array_set_size (self->states, self->current + 1);
  *current_state (self) = *choices;
  self->step_is_open = TRUE;
}

const BbChoices *
bb_undo_step (BbUndo *self, gboolean forward)
{
  if (self->current == (forward ? self->states->len - 1 : 0))
    return NULL;
  self->current = forward ? self->current + 1 : self->current - 1;
  self->step_is_open = FALSE;
  return current_state (self);
}

BbUndo *
bb_undo_new (const BbEffect *effect, const BbChoices *first)
{
  BbUndo *self = g_new (BbUndo, 1);

  *self = (BbUndo){.effect = effect, .states = g_array_new (FALSE, FALSE, sizeof (BbChoices))};
  g_array_append_vals (self->states, first, 1);
  gdk_event_handler_set (watch_event, self, NULL);
  return self;
}

void
bb_undo_free (BbUndo *self)
{
  gdk_event_handler_set (pass_event, NULL, NULL);
  g_array_unref (self->states);
  g_free (self);
}
