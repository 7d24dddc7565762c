/* What an effect should store, and how far from that a result may be. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include "formulas.h"

/* Both in the samples' own scale. */
typedef struct {
  Picture exact, tolerance;
} Reference;

/* `input.gamma` is the image's curve, which is used only if the settings ask for linear light. */
Reference reference_new (const BbEffect *effect, const BbSettings *settings, Input input);
void reference_free (Reference reference);

/* Describes the first sample that is too far off, if there is one. */
bool reference_matches (Reference reference, const BbImage *result, BbError *mismatch);

#endif
