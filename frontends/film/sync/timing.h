/* When in the traffic each shot was taken. */
/*
 * The winning guess must fit well, and clearly better than
 * any that would give the shapes to other bits.
 */
#ifndef FRONTENDS_FILM_SYNC_TIMING_H
#define FRONTENDS_FILM_SYNC_TIMING_H

#include "frontends/film/sync/ranking.h"

/*
 * Set the ranking's first five fields. Shots that do not show what they should get no time. The
 * caller frees the times, in any case.
 */
bool timing_find(struct timing *timing, struct ranking *ranking, const struct clip *clip);

#endif
