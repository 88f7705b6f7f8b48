/* The shots as one stack of aligned pictures, with those that show the same thing averaged. */
#ifndef FRONTENDS_FILM_VIEWS_H
#define FRONTENDS_FILM_VIEWS_H

#include "frontends/film/contest.h"
#include "frontends/film/rhythms.h"

struct views {
    int width, height;
    struct pose to_footage;
    double grain; /* how many of these pixels span one of the camera's; at least 1 */

    int count;
    int displays;    /* how many changes they span, and so how much they can prove */
    double time;     /* of one of them */
    double contrast; /* of a usual segment */
    double misfit;   /* the share of a usual segment's changes that its bit leaves unexplained */
    struct classes classes;
    struct rhythms rhythms;

    struct plane mean;
    float *traces; /* one for each pixel, signed so that a segment which comes on rises */
};

void views_make(struct views *views, const struct footage *footage, const struct traffic *traffic,
                const struct timing *timing, const struct reel *reel);
void views_free(struct views *views);

/* glare.c */
void remove_glare(struct views *views);

static inline float *pixel_trace(const struct views *views, int pixel)
{
    return views->traces + (ptrdiff_t)pixel * views->rhythms.stride;
}

#endif
