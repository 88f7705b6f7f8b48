/* A bit is sure only if it comes out the same under every timing that fits about as well. */
#ifndef FRONTENDS_FILM_SYNC_DOUBT_H
#define FRONTENDS_FILM_SYNC_DOUBT_H

#include "frontends/film/sync/traffic.h"

struct ranking;
struct spot;

typedef bool bit_set[MAX_DISPLAY_BITS];

struct rival {
    double start, speed;
    int misfits; /* how many more shapes it fits worse than the best timing does, than better */
};

enum { RIVALS_NAMED = 3 };

struct timing_doubt {
    int count;
    struct rival rivals[RIVALS_NAMED]; /* the likeliest of those that give another map */
    double frames_per_step;
};

/* Adds to each spot's set the bits that it has under other timings. With no rival, ignore those. */
struct timing_doubt doubt_timing(const struct ranking *ranking, const struct spot *spots, int count,
                                 bit_set *bits);

#endif
