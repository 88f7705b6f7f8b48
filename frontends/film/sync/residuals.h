/* The errors that each shape has against each class of bits, under any timing, quickly. */
#ifndef FRONTENDS_FILM_SYNC_RESIDUALS_H
#define FRONTENDS_FILM_SYNC_RESIDUALS_H

#include "frontends/film/sync/ranking.h"

/* A point inside a shape. */
struct spot {
    struct point place; /* in the footage */
    int bit;            /* under the best timing */
};

struct residuals {
    const struct ranking *ranking;
    int shots;
    int *shown;      /* for each shot, its display under the timing that is set */
    float *darkness; /* for each spot, a row of shots; 0.5 says nothing */
    float *readings; /* the same before any is clipped or doubted; NaN if out of view */
    uint8_t *lit;    /* for each display, a row of classes */
};

/* It begins with the ranking's best timing set. */
struct residuals residuals_new(const struct ranking *ranking, const struct spot *spots, int count);
void residuals_free(struct residuals *residuals);

/* Before the traffic and after it, the glass is taken to stand still. */
void residuals_set_timing(struct residuals *residuals, const struct timing *timing);
void residuals_set_film(struct residuals *residuals, double start, double speed);

/* In how many shots a spot differs from each class. Returns the least. */
float residuals_count(const struct residuals *residuals, int index, float *restrict errors);

#endif
