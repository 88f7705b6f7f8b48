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

/* By how many displays a timing may be out, and is tried. */
#define STEPS_OF_DOUBT 2.5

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

/* Whether a rival fits the probes about as well as the best does. */
bool is_tie(const struct timing *best, const struct timing *rival);

/* How far from the user's word the film may begin. */
double ranking_leeway(const struct ranking *ranking);

/* Takes the candidates out, and returns how many. The caller frees their times. */
int ranking_take(struct ranking *ranking, struct timing candidates[CANDIDATES]);

void ranking_clear(struct ranking *ranking);

/* How many guesses can be fitted in about a second. */
int ranking_budget(const struct ranking *ranking);

struct speeds {
    double slowest, fastest;
};

/* video.c and photographs.c make the guesses. */
void guess_film_timings(struct ranking *ranking, const struct speeds *speeds, int count);
void guess_photograph_timings(struct ranking *ranking);

#endif
