/* Every driver on one bus. The first is the board's chip, and the others hear what it hears. */
#ifndef SIM_RUN_DRIVERS_H
#define SIM_RUN_DRIVERS_H

#include "sim/chip/chip.h"

struct verdict;

struct drivers {
    int count;
    struct chip **chips;
    struct listener listener;
};

/* The others are those that the verdict is sure of; with NULL, there are none. */
void drivers_start(struct drivers *drivers, struct chip *first, const struct verdict *verdict);

/* Adds the others' diagnostics to the first's, once the run is over. */
void drivers_finish(struct drivers *drivers);
void drivers_close(struct drivers *drivers);

/* The one that answers to an address, or NULL. */
const struct chip *drivers_find(const struct drivers *drivers, int address);

#endif
