/* The glass's own colours, from the colour of each shape when it is off and when it is on. */
#ifndef FRONTENDS_FILM_DRAW_COLOURS_H
#define FRONTENDS_FILM_DRAW_COLOURS_H

#include "frontends/film/mapping.h"
#include "frontends/film/segment/stack.h"

/* While the pieces are still in the stack's pixels. */
void find_colours(struct mapping *mapping, const struct stack *stack, const struct footage *footage,
                  const struct timing *timing, enum dynamic_range range);

#endif
