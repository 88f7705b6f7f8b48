/* What is printed on the glass, and so never changes. */
#ifndef FRONTENDS_FILM_DRAW_PRINT_H
#define FRONTENDS_FILM_DRAW_PRINT_H

#include "frontends/film/mapping.h"
#include "frontends/film/segment/patches.h"

/* Outlines it, in the stack's pixels, into which `to_stack` leads from the panel. */
void find_print(struct mapping *mapping, const struct patches *segments, struct pose to_stack);

#endif
