/* Looking shapes up by the names of a pin table, however a drawing program has spelled them. */
#ifndef SIM_EDIT_SHAPE_NAMES_H
#define SIM_EDIT_SHAPE_NAMES_H

#include "sim/panel/svg.h"

struct shape_names {
    struct shape_name {
        char *key;
        int element;
        int rank; /* above zero, and higher for a name that says more surely what the shape is */
    } * list;
    int count;
};

struct shape_names shape_names_of(const struct svg *svg);
void shape_names_free(struct shape_names *names);

/* A name that is only inferred. Sort the names before the next search. */
void shape_names_add(struct shape_names *names, const char *name, int element);
void shape_names_sort(struct shape_names *names);

/* Those that match, as a part of the list. */
struct shape_names shape_names_find(const struct shape_names *names, const char *name);

/* The name that a person gave an element, or NULL if it has only one such as "path17". */
const char *given_name(const struct svg_element *element);

#endif
