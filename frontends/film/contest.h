/* Guesses at when in the traffic each shot was taken, of which the best few are kept. */
#ifndef FRONTENDS_FILM_CONTEST_H
#define FRONTENDS_FILM_CONTEST_H

#include "frontends/film/probes.h"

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

enum { FINALISTS = 10 };

struct contest {
    const struct traffic *traffic;
    const struct survey *survey;
    const struct footage *footage;
    const struct probes *probes;
    double start; /* the user's word for it, or NaN */

    bool has_fit; /* some timing fits, if perhaps more than one */
    struct classes classes;
    struct timing finalists[FINALISTS]; /* the best first; no two give the same map */
    int count;
};

/* Fits the guess, and keeps a copy of it if it is among the best. Returns its merit. */
double contest_enter(struct contest *contest, struct timing guess);

/* Takes the finalists out, and returns how many. The caller frees their times. */
int contest_withdraw(struct contest *contest, struct timing finalists[FINALISTS]);

/* How many guesses can be fitted in about a second. */
int contest_budget(const struct contest *contest);

/* timing_film.c and timing_photographs.c make the guesses. */
void guess_film_timings(struct contest *contest, double slowest, double fastest);
void guess_photograph_timings(struct contest *contest);

#endif
