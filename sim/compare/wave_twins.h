/*
 * Two dumps mostly make the same changes in the same order, and often in the very same text. Such
 * twins need no judging, and of the same text only one copy needs to be parsed.
 */
#ifndef SIM_COMPARE_WAVE_TWINS_H
#define SIM_COMPARE_WAVE_TWINS_H

#include "sim/compare/waves.h"

/* Once both files are open. The caller frees it. */
struct twins *twins_find(const struct waves *waves);

/* Takes the twins that come next. No track may be in disagreement. */
void twins_take(struct twins *twins, struct waves *waves);

#endif
