/* Layout files written from what a capture's traffic shows. */
#ifndef SIM_LAYOUT_DRAFTING_H
#define SIM_LAYOUT_DRAFTING_H

#include "models/layout.h"
#include "sim/text/json.h"

struct seen_block {
    int length;
    const char *dd;
};

/*
 * The blocks are in the order in which they first came. If they have the address and lengths of a
 * part whose layout is provisional, this is that layout with their DD codes; else a draft.
 * The caller deletes it. NULL if there are more bits than a draft can show.
 */
cJSON *layout_from_traffic(uint8_t address, const struct seen_block *blocks, int count,
                           struct error *error);

#endif
