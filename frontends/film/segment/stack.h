/* The shots as one stack of aligned pictures, with those that show the same thing averaged. */
#ifndef FRONTENDS_FILM_SEGMENT_STACK_H
#define FRONTENDS_FILM_SEGMENT_STACK_H

#include "frontends/film/segment/signatures.h"
#include "frontends/film/sync/ranking.h"

struct stack {
    int width, height;
    struct pose to_footage;
    double grain; /* how many of these pixels span one of the camera's; at least 1 */

    int count;
    int displays;    /* how many changes they span, and so how much they can prove */
    double time;     /* of one of them */
    double contrast; /* of a usual segment */
    double misfit;   /* the share of a usual segment's changes that its bit leaves unexplained */
    struct classes classes;
    struct signatures signatures;

    struct plane mean;  /* NaN where the camera never looked */
    struct plane blank; /* every segment off; set once the glare is out */
    float *traces;      /* one for each pixel, signed so that a segment which comes on rises */
};

void stack_make(struct stack *stack, const struct footage *footage, const struct traffic *traffic,
                const struct timing *timing, const struct clip *clip);
void stack_free(struct stack *stack);

/* The glass with every segment on, or off: each pixel near its extreme. */
struct plane extreme_picture(const struct stack *stack, bool is_negative, bool is_on);

/* glare.c */
void remove_glare(struct stack *stack);

static inline float *pixel_trace(const struct stack *stack, int pixel)
{
    return stack->traces + (ptrdiff_t)pixel * stack->signatures.stride;
}

#endif
