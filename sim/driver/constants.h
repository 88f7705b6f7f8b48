/* The constants by which a driver's user names the rows and the legends. */
#ifndef SIM_DRIVER_CONSTANTS_H
#define SIM_DRIVER_CONSTANTS_H

#include "sim/driver/image.h"

/* Also writes the example's line for each row. */
void add_constants(struct image *image, const struct panel *panel, const char *library);

#endif
