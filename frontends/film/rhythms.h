/* How each class of bits blinks over a row of pictures, and which of them a pixel follows. */
#ifndef FRONTENDS_FILM_RHYTHMS_H
#define FRONTENDS_FILM_RHYTHMS_H

#include "models/logic.h"

/* A trace is a row of values whose mean is zero, padded with zeros to a multiple of this. */
enum { TRACE_STEP = 8 };

struct rhythms {
    int count;
    int stride;    /* the padded length of every trace */
    float *traces; /* one for each class */
    float *powers; /* their sums of squares */
};

/* `darkness` has a row for each picture. A picture stands for `weights` frames; NULL: for one. */
struct rhythms rhythms_make(const float *darkness, int pictures, int classes, const int *weights);
void rhythms_free(struct rhythms *rhythms);

static inline const float *rhythm_of(const struct rhythms *rhythms, int kind)
{
    return rhythms->traces + (ptrdiff_t)kind * rhythms->stride;
}

float trace_product(const float *a, const float *b, int stride);

struct match {
    int kind;
    float explained; /* of the trace's sum of squares */
    float amplitude;
};

/* The classes that a trace follows best: by rising with them, and by falling. */
struct matches {
    struct match rising, falling;
};

struct matches rhythms_match(const struct rhythms *rhythms, const float *trace);

#endif
