/* The connected pieces of a drawing's shapes, each summed up as the rectangle that is most like it.
 */
#ifndef SIM_FINDER_PIECES_H
#define SIM_FINDER_PIECES_H

#include "sim/geometry/drawing.h"

enum { MAX_PIECES = 20000 };

struct piece {
    int figure;
    int electrode; /* the same for pieces that light together; negative if it is not bound */
    const struct contour *contour;
    struct point centre, axis; /* the axis is of length 1, along the piece */
    double area, length, thickness;
    bool is_convex; /* or nearly */
    bool is_solid;  /* and it has no hole either, unlike most letters and symbols */
    bool is_taken;
};

/* Sorted from the left. */
struct pieces {
    struct piece *first, *end;
};

#define EACH_PIECE(name, pieces)                                                                   \
    for (struct piece * (name) = (pieces).first; (name) < (pieces).end; (name)++)

/*
 * From the figures in a range, less any shadows and ghosts of others. `electrodes` has a number for
 * each figure, or 0 to leave it out. The caller frees `first`.
 */
struct pieces pieces_of(const struct drawing *drawing, const int *electrodes, int first, int end);

/* Those whose centres are within `reach` of `x`, at any height. */
struct pieces pieces_near(struct pieces pieces, double x, double reach);

/* The figure at which a second glass starts, drawn over the first, or 0. */
int find_second_glass(const struct drawing *drawing, struct pieces pieces);

/* How far it extends in a direction, which is of length 1. */
double piece_extent(const struct piece *piece, struct point direction);

/* The letters of one legend are many pieces, but one electrode. NULL entries are skipped. */
int count_electrodes(struct piece *const *list, int count);

/* So short for its thickness that its axis means little. */
static inline bool is_stubby(const struct piece *piece)
{
    return piece->length < 1.5 * piece->thickness;
}

/* Whether neither is more than `factor` times the other. */
static inline bool are_alike(double a, double b, double factor)
{
    return a <= factor * b && b <= factor * a;
}

#endif
