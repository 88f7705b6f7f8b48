/* Takes the camera's tilt out of a panel. */
#ifndef FRONTENDS_FILM_DRAW_RECTIFY_H
#define FRONTENDS_FILM_DRAW_RECTIFY_H

#include "frontends/film/mapping.h"

/*
 * Finds the four edges of the glass round the pieces, in a picture of it with every segment off;
 * failing that, the tightest rectangle. Sets the panel's size, and returns the pose from the panel
 * into the picture.
 */
struct pose rectify(struct mapping *mapping, const struct plane *blank);

#endif
