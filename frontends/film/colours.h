/* The glass's own colours, from the colour of each shape when it is off and when it is on. */
#ifndef FRONTENDS_FILM_COLOURS_H
#define FRONTENDS_FILM_COLOURS_H

#include "frontends/film/mapping.h"
#include "frontends/film/views.h"

/* While the pieces are still in the views' pixels. */
void find_colours(struct mapping *mapping, const struct views *views, const struct footage *footage,
                  const struct timing *timing);

#endif
