/* The two sides of any comparison. */
#ifndef SIM_COMPARE_SIDE_H
#define SIM_COMPARE_SIDE_H

enum side { EXPECTED, ACTUAL, SIDES };

static inline const char *side_name(enum side side)
{
    return side == EXPECTED ? "expected" : "actual";
}

#endif
