/* When in the traffic each shot was taken. */
#ifndef FRONTENDS_FILM_SYNC_TIMING_H
#define FRONTENDS_FILM_SYNC_TIMING_H

#include "frontends/film/sync/ranking.h"

/*
 * Set the ranking's first five fields, and clear it in any case. Returns its best candidate, in
 * which shots that do not show what they should have no time; or NULL on an error.
 */
const struct timing *timing_find(struct ranking *ranking, const struct clip *clip);

#endif
