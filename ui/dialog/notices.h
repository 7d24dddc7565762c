/* What the dialog has to tell the user, below its controls. */
#ifndef BB_UI_NOTICES_H
#define BB_UI_NOTICES_H

#include "gimp-scene.h"

typedef struct BbNotices BbNotices;

/* They live as long as their widget. */
BbNotices *bb_notices_new (const BbEffect *effect);
GtkWidget *bb_notices_widget (const BbNotices *self);

/* Call it for each scene that is opened. */
void bb_notices_inspect (BbNotices *self, const BbGimpScene *scene);

/* Shows what follows from the choices, and what the host foresees. */
void bb_notices_show (BbNotices *self, const BbGimpScene *scene, const BbChoices *choices,
                      const BbDialogOutlook *outlook);

/* Says what has just happened, until the next call. NULL says nothing. */
void bb_notices_report (BbNotices *self, const char *news);

#endif
