/* Writing new bindings into each kind of text, which is known to load. The caller frees the result.
 */
#ifndef SIM_EDIT_BIND_IN_H
#define SIM_EDIT_BIND_IN_H

#include "sim/panel/svg.h"

/* A binding of all zeros unbinds. */
struct rebinding {
    int target; /* an element of the SVG, or a shape of the JSON's panel */
    struct binding binding;
};

char *bind_in_svg(const struct svg *svg, const struct rebinding *list, int count);
char *bind_in_json(const char *text, const struct panel *panel, const struct rebinding *list,
                   int count);

#endif
