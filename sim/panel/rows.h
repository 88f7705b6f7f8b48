/*
 * Rows as an SVG stores them. The root lists each row's name and characters, and each shape says
 * which stroke of which character it is. So rows outlive any change of a shape's id or bit.
 *
 *     <svg data-ccbsim-rows='[{"name": "time", "characters": ["7-segment", ":", "5x7", "bar 9"]}]'>
 *       <path id="D17" data-ccbsim-place="1.1.a 1.1.d"/>
 */
#ifndef SIM_PANEL_ROWS_H
#define SIM_PANEL_ROWS_H

#include "sim/panel/panel.h"

#define SVG_ROWS "data-ccbsim-rows"
#define SVG_PLACE "data-ccbsim-place"

/* After the panel's own elements, whose rows override any of the same name. */
void load_rows(struct panel *panel, const char *svg, struct error *error);

#endif
