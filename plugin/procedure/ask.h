/* Shows the dialog for a call, and answers its questions about the image. */
#ifndef BOXBLUR_ASK_H
#define BOXBLUR_ASK_H

#include "procedure.h"

/* Updates the call's choices and returns true if the user presses OK. */
bool ask_user (Call *call);

#endif
