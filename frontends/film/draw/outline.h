/* The edge of a patch, as few straight lines as keep its shape. */
#ifndef FRONTENDS_FILM_DRAW_OUTLINE_H
#define FRONTENDS_FILM_DRAW_OUTLINE_H

#include "frontends/film/mapping.h"
#include "frontends/film/segment/patches.h"

/* Gives the piece its outlines and its centre, in the stack's pixels. */
void outline_patch(struct piece *piece, const struct patches *patches, const struct patch *patch);

#endif
