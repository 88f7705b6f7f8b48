/* Laying the plan of a 16-segment character over a drawing, and seeing which pieces fall into it.
 */
#ifndef SIM_FINDER_FIT_H
#define SIM_FINDER_FIT_H

#include "sim/finder/pieces.h"

/* In the order of the 16-segment font. */
// clang-format off
enum { STROKE_A1, STROKE_A2, STROKE_B, STROKE_C, STROKE_D1, STROKE_D2, STROKE_E, STROKE_F,
       STROKE_G1, STROKE_G2, STROKE_H, STROKE_I, STROKE_J, STROKE_K, STROKE_L, STROKE_M, STROKES };
// clang-format on

struct fit {
    struct transform frame; /* from the square of -1 to 1, which runs along the outer strokes */
    double thickness;
    bool is_bound;                  /* so unbound pieces that are no strokes are mere print */
    struct piece *strokes[STROKES]; /* one piece may be several of them */
    int placed;                     /* pieces */
    int strangers;                  /* pieces within the frame that have no place */
    bool has_two_centres;           /* uprights that vie for the middle */
    bool has_blot;                  /* a piece that is no straight line, but covers strokes */
};

/* Improves a rough frame, and fills in the rest. Returns how many pieces it looked at. */
int fit_character(struct fit *fit, struct pieces pieces);

/* Whether the piece reaches into the frame, and is neither a speck nor the background. */
bool is_within_fit(const struct fit *fit, const struct piece *piece);

#endif
