/* Lines up two sequences as diff lines up text, in bounded memory. */
#ifndef SIM_COMPARE_ALIGN_H
#define SIM_COMPARE_ALIGN_H

#include "models/logic.h"
#include "sim/compare/side.h"

enum edit { SAME, CHANGED, MISSING, EXTRA, EDIT_COUNT };

struct alignment {
    int64_t counts[EDIT_COUNT];
    enum edit first; /* that is not SAME, if there is one */
};

/* Gives a side's next item, as a key that is equal for equal items. False from its end on. */
typedef bool next_key(void *context, enum side side, uint64_t *key);

/* Adds all that is left of the two sides to an alignment. */
void align(struct alignment *alignment, next_key *next, void *context);

#endif
