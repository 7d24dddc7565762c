/* The widget for one parameter. */
#ifndef BB_UI_CONTROL_H
#define BB_UI_CONTROL_H

#include "boxblur-settings.h"
#include "toolkit/compat.h"

typedef struct BbControl BbControl;

struct BbControl {
  const BbParam *param;
  GtkWidget *row; /* with its label; NULL for a parameter that GIMP supplies */
  void *input;    /* the object that holds the value */
};

/* What a form's controls share. Each may be left zero. */
typedef struct {
  GtkSizeGroup *labels, *units; /* line the controls up */
  gint32 drawable_id;           /* that the effect works on */
} BbControlContext;

/* Connects `on_change`, which gets `user` as its only argument. */
void bb_control_init (BbControl *control, const BbParam *param, const BbControlContext *context,
                      GCallback on_change, void *user);

void bb_control_show (const BbControl *control, const BbChoices *choices);
void bb_control_read (const BbControl *control, BbChoices *choices);

#endif
