/* Whether the glass's changes keep one phase against the traffic's, as they do in a whole film. */
#ifndef FRONTENDS_FILM_SYNC_PHASE_H
#define FRONTENDS_FILM_SYNC_PHASE_H

#include "frontends/film/sync/residuals.h"

/*
 * Marks the displays on both sides of each change that the glass made out of phase. Returns
 * whether the film jumps: the phase is lost for more than a moment, or is not found again.
 */
bool find_lost_phase(const struct residuals *residuals, const struct spot *spots, int count,
                     bool *is_mistimed);

#endif
