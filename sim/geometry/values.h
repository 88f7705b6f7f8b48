/* SVG's numbers, lengths and transforms. */
#ifndef SIM_GEOMETRY_VALUES_H
#define SIM_GEOMETRY_VALUES_H

#include "sim/geometry/plane.h"

#define SVG_SPACES " \t\r\n"
#define SVG_SEPARATORS SVG_SPACES ","

/* Steps over the next so many numbers of a list, as far as there are any. Returns how many. */
int svg_numbers(const char **text, double *numbers, int count);

/* In user units. A percentage is of `whole`. Without a number, or a text, it is `usual`. */
double svg_length(const char *text, double whole, double usual);

struct transform svg_transform(const char *text);

#endif
