/* Lays a frame over a reference, by bands of detail that leave out exposure, glare and shading. */
#ifndef FRONTENDS_FILM_TRACK_ALIGN_H
#define FRONTENDS_FILM_TRACK_ALIGN_H

#include "frontends/film/maths/raster.h"

enum { MAX_BANDS = 8, BAND_DEPTH = 2 };

/* Each level is half the size of the last. Band n is level n less level n + BAND_DEPTH. */
struct pyramid {
    int bands;
    struct plane levels[MAX_BANDS + BAND_DEPTH];
};

/* Takes the plane over. */
struct pyramid pyramid_from(struct plane plane, int bands);
void pyramid_free(struct pyramid *pyramid);

/* The point is in that band's own pixels. */
static inline float band_sample(const struct pyramid *pyramid, int band, struct point p)
{
    struct point coarse = {p.x / (1 << BAND_DEPTH), p.y / (1 << BAND_DEPTH)};
    return plane_sample(&pyramid->levels[band], p) -
           plane_sample(&pyramid->levels[band + BAND_DEPTH], coarse);
}

/* A place in the reference that says something about where it lies. */
struct landmark {
    float x, y;
    float value, slope_x, slope_y;
    float trust; /* one over the variance that is expected of it */
};

struct landmarks {
    int width, height; /* of the reference */
    int bands;
    struct landmark *of[MAX_BANDS];
    int counts[MAX_BANDS];
};

struct alignment {
    struct pose pose;  /* from the reference into the frame */
    double similarity; /* a correlation */
};

/* How well a pose fits as it is. */
struct alignment align_at(const struct landmarks *landmarks, const struct pyramid *frame,
                          struct pose pose);

/* Improves a pose that is right to within a pixel or so of band `coarsest`. */
struct alignment align_from(const struct landmarks *landmarks, const struct pyramid *frame,
                            struct pose pose, int coarsest);

/* Tries every shift by which a hand might have moved from a pose. */
struct alignment align_shifted(const struct landmarks *landmarks, const struct pyramid *frame,
                               struct pose pose);

/* The same, at every turn and distance too. */
struct alignment align_anywhere(const struct landmarks *landmarks, const struct pyramid *frame,
                                struct pose pose);

/*
 * Whether the camera has jumped. When one segment goes off and its twin comes on, a jump explains
 * most of the picture too; but then something else has stayed, or little has moved.
 */
bool align_has_jumped(const struct landmarks *landmarks, const struct pyramid *frame,
                      struct pose from, struct pose to);

#endif
