/* A generated driver's tables for what is not glass: blanking, sleep, contrast, ports and PWM. */
#ifndef SIM_DRIVER_CONTROLS_H
#define SIM_DRIVER_CONTROLS_H

#include "sim/design/advice.h"
#include "sim/driver/image.h"

/* Only the contrast steps that the supplies allow are offered. */
void add_controls(struct image *image, const struct ratings *steps);

#endif
