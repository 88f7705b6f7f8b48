/* A scene's network as a netlist for ngspice. */
#ifndef SIM_PANEL_SPICE_H
#define SIM_PANEL_SPICE_H

#include "sim/panel/scene.h"

#include <stdio.h>

/* The scene must be solved. The netlist holds none of the user's text. */
void write_spice(FILE *file, const struct scene *scene);

#endif
