/*
 * Follows a scene from frame to frame. The reference is the mean of the frames so far, so errors do
 * not add up; its variance says which parts blink, and those are trusted least.
 */
#ifndef FRONTENDS_FILM_STEADY_H
#define FRONTENDS_FILM_STEADY_H

#include "frontends/film/align.h"

struct steadying {
    bool jumps;    /* the frames are photographs, and may lie anywhere */
    bool by_sides; /* only the outermost edges count, which scrolling text or dots would outvote */
};

struct steadier {
    struct landmarks landmarks;
    struct plane means[MAX_BANDS], variances[MAX_BANDS];
    struct steadying way;
    int frames, lessons, last_lesson, last_search;
    double usual_likeness;
};

void steadier_start(struct steadier *steadier, int width, int height, struct steadying way);
void steadier_free(struct steadier *steadier);

/* Finds the reference in a grey frame, near a guess. A frame with nothing to go by keeps that. */
struct pose steadier_find(struct steadier *steadier, const struct raster *frame, struct pose guess);

/* The same, and the reference learns from the frame. */
struct pose steadier_follow(struct steadier *steadier, const struct raster *frame,
                            struct pose guess);

#endif
