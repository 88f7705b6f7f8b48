/* Guesses at when in the traffic each shot was taken, of which the best few are kept. */
#ifndef FRONTENDS_FILM_SYNC_RANKING_H
#define FRONTENDS_FILM_SYNC_RANKING_H

#include "frontends/film/sync/probes.h"

struct timing {
    double *times; /* for each shot; NaN outside the traffic */
    struct response response;
    double start; /* where in the traffic the film begins */
    double speed; /* the traffic's seconds in one of the film's; zero for photographs */
    int slips;    /* photographs that were missed or taken twice */
    struct fit fit;
    double merit;
};

/* A slip can excuse a misfit, so each must pay for itself. */
#define SLIP_FACTOR 0.98

enum { CANDIDATES = 10 };

struct ranking {
    const struct traffic *traffic;
    const struct survey *survey;
    const struct footage *footage;
    const struct probes *probes;
    double start; /* the user's word for it, or NaN */

    bool has_fit; /* some timing fits, if perhaps more than one */
    struct classes classes;
    struct timing candidates[CANDIDATES]; /* the best first; no two give the same map */
    int count;
};

/* Fits the guess, and keeps a copy of it if it is among the best. Returns its merit. */
double ranking_add(struct ranking *ranking, struct timing guess);

/* Takes the candidates out, and returns how many. The caller frees their times. */
int ranking_take(struct ranking *ranking, struct timing candidates[CANDIDATES]);

/* How many guesses can be fitted in about a second. */
int ranking_budget(const struct ranking *ranking);

/* video.c and photographs.c make the guesses. */
void guess_film_timings(struct ranking *ranking, double slowest, double fastest);
void guess_photograph_timings(struct ranking *ranking);

#endif
