/* The network once every frame is like the last: what the glass sees, and what the supply gives. */
#ifndef MODELS_STEADY_H
#define MODELS_STEADY_H

#include "models/network.h"

struct steady {
    double start[MAX_NODES]; /* volts, as a frame begins */
    /* Means over a frame: of each node, of its square, and of its product with each common. */
    double mean[MAX_NODES], square[MAX_NODES], product[MAX_DUTY][MAX_NODES];
    double amps; /* into the top of the ladder, and the pins that are switched to it */
};

/* The worst over the segments that have glass. A figure is NaN if there is no such segment. */
struct figures {
    double on_rms;  /* the lowest of the lit ones */
    double off_rms; /* the highest of the clear ones */
    double dc;      /* the largest size of any */
    double amps;
    struct crossing dc_at;
};

void steady_find(struct steady *steady, const struct network *network);

/* Of a common, from 1, less a segment node. */
double steady_rms(const struct steady *steady, int common, int node);
double steady_dc(const struct steady *steady, int common, int node);

struct figures no_figures(void);
struct figures steady_figures(const struct steady *steady, const struct network *network,
                              const struct model *model, const struct drive *drive,
                              const struct load *load);

/* Each half-slot is sampled from its start to its end, both included, and more densely at first. */
enum { SAMPLES_PER_HALF_SLOT = 17 };

struct pin_traces {
    double place[SAMPLES_PER_HALF_SLOT]; /* in a half-slot, 0 to 1 */
    double common[MAX_HALF_SLOTS][SAMPLES_PER_HALF_SLOT];
    double segment[MAX_HALF_SLOTS][SAMPLES_PER_HALF_SLOT];
};

void steady_probe(struct pin_traces *traces, const struct steady *steady,
                  const struct network *network, int common, int node);

#endif
