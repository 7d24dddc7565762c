/* Undo and redo for the dialog's choices. All that one drag, click, turn of the wheel or key
 * changes is one step. */
#ifndef BB_UI_UNDO_H
#define BB_UI_UNDO_H

#include "boxblur-settings.h"

typedef struct BbUndo BbUndo;

/* It watches all of GTK's events, so there can be only one at a time. */
BbUndo *bb_undo_new (const BbEffect *effect, const BbChoices *first);
void bb_undo_free (BbUndo *self);

/* Call it with the choices after each change. Equal choices make no step. */
void bb_undo_record (BbUndo *self, const BbChoices *choices);

/* Goes one step back, or forward again. NULL at either end. */
const BbChoices *bb_undo_step (BbUndo *self, gboolean forward);

#endif
