/* A few points of the glass that blink, by which a guess at the timing is quickly judged. */
#ifndef FRONTENDS_FILM_SYNC_PROBES_H
#define FRONTENDS_FILM_SYNC_PROBES_H

#include "frontends/film/sync/traffic.h"
#include "frontends/film/track/footage.h"

enum { PROBES = 128 };

struct probes {
    int shots;
    float (*values)[PROBES]; /* for each shot; a probe's mean is 0, and its sum of squares 1 */
    float scales[PROBES];    /* back to grey levels */
    struct point places[PROBES];
};

/* The caller frees `values`. */
struct probes probes_place(const struct footage *footage, const struct survey *survey);

/* How well the probes follow the traffic, if the shots were taken at certain times. */
struct fit {
    int covered;      /* shots that have a time */
    double explained; /* the share of all change in the film */
    double quality;   /* the share of that in the covered shots */
    bool is_negative; /* segments light up */
    double contrast;  /* of a usual segment, in grey levels */
    int bits[PROBES];
    float shares[PROBES]; /* each probe's own quality */
};

struct fit probes_fit(const struct probes *probes, const struct traffic *traffic,
                      const struct classes *classes, const double *times, struct response response);

/*
 * The same share as `explained`, but quickly, with each probe kept to the bit that it has in a fit.
 * `misfits`, unless NULL, gets each shot's RMS error, as a share of full darkness.
 */
double probes_refit(const struct probes *probes, const struct traffic *traffic,
                    const struct fit *fit, const double *times, struct response response,
                    float *misfits);

#endif
