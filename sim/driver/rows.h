/* A generated driver's tables for the glass: its rows, their cells, the fonts and the legends. */
#ifndef SIM_DRIVER_ROWS_H
#define SIM_DRIVER_ROWS_H

#include "sim/driver/image.h"

void add_rows(struct image *image, const struct panel *panel);

#endif
