/*
 * Follows a scene from frame to frame.
 *
 * The reference is the mean of the frames so far, so errors do
 * not add up; its variance says which parts blink, and those are trusted least.
 */
#ifndef FRONTENDS_FILM_TRACK_TRACKER_H
#define FRONTENDS_FILM_TRACK_TRACKER_H

#include "frontends/film/track/align.h"

struct tracking {
    bool jumps;    /* the frames are photographs, and may lie anywhere */
    bool by_sides; /* only the outermost edges count, which scrolling text or dots would outvote */
};

struct tracker {
    struct landmarks landmarks;
    struct plane means[MAX_BANDS], variances[MAX_BANDS];
    struct tracking way;
    int frames, updates, last_update, last_search;
    double usual_similarity;
};

void tracker_start(struct tracker *tracker, int width, int height, struct tracking way);
void tracker_free(struct tracker *tracker);

/* Finds the reference in a grey frame, near a guess. A frame with nothing to go by keeps that. */
struct pose tracker_find(struct tracker *tracker, const struct raster *frame, struct pose guess);

/* The same, and the reference learns from the frame. */
struct pose tracker_follow(struct tracker *tracker, const struct raster *frame, struct pose guess);

#endif
