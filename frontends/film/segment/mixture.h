/* A blurred pixel follows several segments at once. This finds how much of each is in a trace. */
#ifndef FRONTENDS_FILM_SEGMENT_MIXTURE_H
#define FRONTENDS_FILM_SEGMENT_MIXTURE_H

#include "frontends/film/maths/numbers.h"
#include "frontends/film/segment/stack.h"

struct mixer {
    const struct stack *stack;
    float *overlaps; /* the product of each signature with each */
};

/* The caller frees `overlaps`. */
struct mixer mixer_new(const struct stack *stack);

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
bool is_clearly_less(const struct stack *stack, double less, double more);

#endif
