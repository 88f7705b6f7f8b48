/* How each class of bits blinks over a row of pictures, and which of them a pixel follows. */
#ifndef FRONTENDS_FILM_SEGMENT_SIGNATURES_H
#define FRONTENDS_FILM_SEGMENT_SIGNATURES_H

#include "models/logic.h"

/* A trace is a row of values whose mean is zero, padded with zeros to a multiple of this. */
enum { TRACE_STEP = 8 };

struct signatures {
    int count;
    int stride;    /* the padded length of every trace */
    float *traces; /* one for each class */
    float *powers; /* their sums of squares */
};

/* `darkness` has a row for each picture. A picture stands for `weights` frames; NULL: for one. */
struct signatures signatures_make(const float *darkness, int pictures, int classes,
                                  const int *weights);
void signatures_free(struct signatures *signatures);

static inline const float *signature_of(const struct signatures *signatures, int kind)
{
    return signatures->traces + (ptrdiff_t)kind * signatures->stride;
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

struct matches signatures_match(const struct signatures *signatures, const float *trace);

#endif
