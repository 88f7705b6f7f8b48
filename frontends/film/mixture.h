/* A blurred pixel follows several segments at once. This finds how much of each is in a trace. */
#ifndef FRONTENDS_FILM_MIXTURE_H
#define FRONTENDS_FILM_MIXTURE_H

#include "frontends/film/numbers.h"
#include "frontends/film/views.h"

struct mixer {
    const struct views *views;
    float *overlaps; /* the product of each rhythm with each */
};

/* The caller frees `overlaps`. */
struct mixer mixer_new(const struct views *views);

struct mixture {
    int count;
    int kinds[MAX_UNKNOWNS];
    double amounts[MAX_UNKNOWNS];
};

/* Does nothing if the class is in it already, is NO_CLASS, or does not fit. */
void mixture_add(struct mixture *mixture, int kind);
struct mixture mixture_without(struct mixture mixture, int kind);

/* Fills in the amounts. Returns the sum of squares that is left unexplained. */
double mixture_fit(struct mixture *mixture, const struct mixer *mixer, const float *trace);

/* Whether one unexplained sum is less than another by more than chance would give. */
bool is_clearly_less(const struct views *views, double less, double more);

#endif
