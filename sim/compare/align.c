/*
 * The cheapest edits that turn one window of items into the other. Only the first half of a window
 * is trusted, since its end is cut at random; then the windows move on.
 */
#include "sim/compare/align.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { WINDOW = 1024 };

/* A change costs less than a drop and an insertion, and two changes cost more. */
enum { CHANGE_COST = 3, GAP_COST = 2 };

struct windows {
    uint64_t keys[SIDES][WINDOW];
    int counts[SIDES];
    uint16_t costs[WINDOW + 1][WINDOW + 1]; /* of aligning what follows these two places */
};

/* The first edit of the cheapest way on from two places, and the cost of that whole way. */
static inline enum edit best_edit(const struct windows *windows, int i, int k, int *cost)
{
    int left[SIDES] = {windows->counts[EXPECTED] - i, windows->counts[ACTUAL] - k};
    if (left[EXPECTED] == 0 || left[ACTUAL] == 0) {
        *cost = GAP_COST * (left[EXPECTED] + left[ACTUAL]);
        return left[ACTUAL] == 0 ? MISSING : EXTRA;
    }
    *cost = windows->costs[i + 1][k + 1];
    if (windows->keys[EXPECTED][i] == windows->keys[ACTUAL][k])
        return SAME;
    int changed = *cost + CHANGE_COST;
    int missing = windows->costs[i + 1][k] + GAP_COST;
    int extra = windows->costs[i][k + 1] + GAP_COST;
    *cost = MIN(changed, MIN(missing, extra));
    if (*cost == changed)
        return CHANGED;
    return *cost == missing ? MISSING : EXTRA;
}

static void find_costs(struct windows *windows)
{
    for (int i = windows->counts[EXPECTED]; i >= 0; i--) {
        for (int k = windows->counts[ACTUAL]; k >= 0; k--) {
            int cost = 0;
            best_edit(windows, i, k, &cost);
            windows->costs[i][k] = (uint16_t)cost;
        }
    }
}

static void take_edits(struct alignment *alignment, struct windows *windows)
{
    int *counts = windows->counts;
    int at[SIDES] = {0, 0};
    while (at[EXPECTED] + at[ACTUAL] < counts[EXPECTED] + counts[ACTUAL] &&
           MAX(at[EXPECTED], at[ACTUAL]) < WINDOW / 2) {
        enum edit edit = best_edit(windows, at[EXPECTED], at[ACTUAL], &(int){0});
        alignment->counts[edit]++;
        if (alignment->first == SAME)
            alignment->first = edit;
        at[EXPECTED] += edit != EXTRA;
        at[ACTUAL] += edit != MISSING;
    }
    for (enum side side = EXPECTED; side < SIDES; side++) {
        counts[side] -= at[side];
        memmove(windows->keys[side], windows->keys[side] + at[side],
                (size_t)counts[side] * sizeof(uint64_t));
    }
}

static bool fill(struct windows *windows, next_key *next, void *context)
{
    int *counts = windows->counts;
    for (enum side side = EXPECTED; side < SIDES; side++)
        while (counts[side] < WINDOW && next(context, side, &windows->keys[side][counts[side]]))
            counts[side]++;
    return counts[EXPECTED] + counts[ACTUAL] > 0;
}

void align(struct alignment *alignment, next_key *next, void *context)
{
    struct windows *windows = NEW(struct windows);
    while (fill(windows, next, context)) {
        find_costs(windows);
        take_edits(alignment, windows);
    }
    free(windows);
}
