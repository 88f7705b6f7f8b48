#include "frontends/film/contest.h"

#include "frontends/film/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Among equals, the one with fewer slips leads, or the one that is nearer to the user's word. */
static double merit_of(const struct timing *timing, double start)
{
    double distance = isnan(start) ? 0 : fmin(fabs(timing->start - start), 5);
    return timing->fit.explained * pow(SLIP_FACTOR, timing->slips) * (1 - 0.02 * distance);
}

static bool give_same_map(const struct fit *a, const struct fit *b)
{
    float usual = quantile(a->shares, PROBES, 0.5);
    int differing = 0;
    for (int probe = 0; probe < PROBES; probe++)
        differing += a->shares[probe] >= usual && a->bits[probe] != b->bits[probe];
    return differing <= PROBES / 40;
}

static void drop_finalist(struct contest *contest, int place)
{
    struct timing *finalist = &contest->finalists[place];
    free(finalist->times);
    memmove(finalist, finalist + 1, (size_t)(--contest->count - place) * sizeof *finalist);
}

double contest_enter(struct contest *contest, struct timing guess)
{
    guess.fit = probes_fit(contest->probes, contest->traffic, &contest->classes, guess.times,
                           guess.response);
    guess.merit = merit_of(&guess, contest->start);
    int place = 0;
    for (; place < contest->count && contest->finalists[place].merit >= guess.merit; place++)
        if (give_same_map(&contest->finalists[place].fit, &guess.fit))
            return guess.merit;
    if (place == FINALISTS)
        return guess.merit;
    for (int i = contest->count - 1; i >= place; i--)
        if (i == FINALISTS - 1 || give_same_map(&guess.fit, &contest->finalists[i].fit))
            drop_finalist(contest, i);

    struct timing *finalist = &contest->finalists[place];
    size_t shots = (size_t)contest->probes->shots;
    memmove(finalist + 1, finalist, (size_t)(contest->count++ - place) * sizeof *finalist);
    *finalist = guess;
    finalist->times = memcpy(allocate(shots, sizeof(double)), guess.times, shots * sizeof(double));
    return guess.merit;
}

int contest_withdraw(struct contest *contest, struct timing finalists[FINALISTS])
{
    int count = contest->count;
    memcpy(finalists, contest->finalists, sizeof contest->finalists);
    contest->count = 0;
    return count;
}

int contest_budget(const struct contest *contest)
{
    int shots = contest->probes->shots;
    double products = (double)(MIN(shots, contest->traffic->count) + 16) * PROBES + 12.0 * shots;
    return (int)clamp(4e9 / (products * (contest->classes.count + 16)), 100, 20000);
}
