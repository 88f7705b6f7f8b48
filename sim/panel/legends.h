/* The shapes of an SVG that read as words: <path id="D19" data-ccbsim-legend="FM"/> */
#ifndef SIM_PANEL_LEGENDS_H
#define SIM_PANEL_LEGENDS_H

#include "sim/panel/panel.h"

#define SVG_LEGEND "data-ccbsim-legend"
#define SVG_LEGEND_ROW "data-ccbsim-legend-row"
#define USUAL_LEGEND_ROW "legends"

/* Makes a mark of each shape that has a legend. They come after the other characters. */
void add_legends(struct panel *panel);

#endif
