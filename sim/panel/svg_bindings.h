/* What each element of an SVG is bound to. */
#ifndef SIM_PANEL_SVG_BINDINGS_H
#define SIM_PANEL_SVG_BINDINGS_H

#include "sim/panel/names.h"
#include "sim/panel/svg.h"

/* One for each element. The caller frees them. Whatever seems meant to bind, and does not, is told.
 */
struct meaning *svg_meanings(const struct svg *svg, struct remarks *remarks, struct error *error);

#endif
