/*
 * Follows a scene from frame to frame. The reference is the mean of the frames so far, so errors do
 * not add up; its variance says which parts blink, and those are trusted least.
 */
#ifndef FRONTENDS_FILM_STEADY_H
#define FRONTENDS_FILM_STEADY_H

#include "frontends/film/align.h"

enum steadying {
    STEADY_BY_ALL,
    STEADY_BY_SIDES, /* text that scrolls outvotes the glass's edges, unless only they count */
    STEADY_JUMPS     /* the frames are photographs, and may lie anywhere */
};

struct steadier {
    struct landmarks landmarks;
    struct plane means[MAX_BANDS], variances[MAX_BANDS];
    enum steadying way;
    int frames, lessons, last_lesson, last_search;
    double usual_likeness;
};

void steadier_start(struct steadier *steadier, int width, int height, enum steadying way);
void steadier_free(struct steadier *steadier);

/* Finds the reference in a grey frame, near a guess. A frame with nothing to go by keeps that. */
struct pose steadier_find(struct steadier *steadier, const struct raster *frame, struct pose guess);

/* The same, and the reference learns from the frame. */
struct pose steadier_follow(struct steadier *steadier, const struct raster *frame,
                            struct pose guess);

#endif
