/* Connected sets of pixels that follow one class of bits. */
#ifndef FRONTENDS_FILM_SEGMENT_PATCHES_H
#define FRONTENDS_FILM_SEGMENT_PATCHES_H

#include "frontends/film/segment/mixture.h"

enum { NO_PATCH = -1 };

/* What each pixel follows. */
struct label {
    int kind;     /* or NO_CLASS */
    float amount; /* in grey levels */
    float rival;  /* the next greatest amount of any class */
    int patch;
    float edge; /* the amount at which its shape ends, hereabouts */
};

struct patch {
    int kind;        /* NO_CLASS once it is thrown out */
    int first, size; /* in the list of members */
    float peak;
};

struct patches {
    const struct stack *stack;
    struct label *labels;
    int *members;
    struct patch *list;
    int count;
};

/* No pixel has a class yet. */
struct patches patches_new(const struct stack *stack);
void patches_free(struct patches *patches);

/*
 * Joins the labels into patches. A pixel belongs if it has `share` of the peak that lies uphill
 * from it, and that peak is neither below `faintest` nor a mere echo of its class's highest.
 */
void patches_grow(struct patches *patches, float share, float faintest);

/* The pixel at an offset from another, or -1 outside the picture. */
static inline int pixel_beside(const struct stack *stack, int pixel, int x, int y)
{
    x += pixel % stack->width;
    y += pixel / stack->width;
    return x >= 0 && y >= 0 && x < stack->width && y < stack->height ? y * stack->width + x : -1;
}

/* The class of the patch that a pixel is in, or NO_CLASS. */
int patches_class_at(const struct patches *patches, int pixel);

/* Adds the classes of the patches on a square round a pixel. */
void add_classes_round(struct mixture *mixture, const struct patches *patches, int pixel,
                       int reach);

/* The patch's own class, and then those of the patches that it touches most. */
struct mixture patch_neighbours(const struct patches *patches, const struct patch *patch);

/* The mean of its pixels' traces, with the strongest counting most. The caller frees it. */
float *patch_trace(const struct patches *patches, const struct patch *patch);

#endif
