/* A shape is sure only if it is seen to follow its bit in the displays that tell it from others. */
#ifndef FRONTENDS_FILM_SYNC_TELLING_H
#define FRONTENDS_FILM_SYNC_TELLING_H

#include "frontends/film/sync/doubt.h"

/*
 * Adds to each spot's set the bits that it was not seen to differ from. Returns false if the film
 * jumps, and some spot's bit is so like another that they could have changed places.
 */
bool doubt_telling(const struct ranking *ranking, const struct spot *spots, int count,
                   bit_set *bits);

#endif
