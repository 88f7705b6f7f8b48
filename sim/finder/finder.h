/* Finding the characters, rows and bars of artwork from its geometry alone. */
#ifndef SIM_FINDER_FINDER_H
#define SIM_FINDER_FINDER_H

#include "sim/finder/inventory.h"

/* The panel is the one that this text loads as: it says which shapes light together. */
struct inventory find_characters(const char *svg, const struct panel *panel);

#endif
