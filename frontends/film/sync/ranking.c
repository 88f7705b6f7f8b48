/* Scores guesses at the timing, and keeps the best of those that give different maps. */
#include "frontends/film/sync/ranking.h"

#include "frontends/film/maths/numbers.h"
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

static void drop_candidate(struct ranking *ranking, int place)
{
    struct timing *candidate = &ranking->candidates[place];
    free(candidate->times);
    memmove(candidate, candidate + 1, (size_t)(--ranking->count - place) * sizeof *candidate);
}

double ranking_add(struct ranking *ranking, struct timing guess)
{
    guess.fit = probes_fit(ranking->probes, ranking->traffic, &ranking->classes, guess.times,
                           guess.response);
    guess.merit = merit_of(&guess, ranking->start);
    int place = 0;
    for (; place < ranking->count && ranking->candidates[place].merit >= guess.merit; place++)
        if (give_same_map(&ranking->candidates[place].fit, &guess.fit))
            return guess.merit;
    if (place == CANDIDATES)
        return guess.merit;
    for (int i = ranking->count - 1; i >= place; i--)
        if (i == CANDIDATES - 1 || give_same_map(&guess.fit, &ranking->candidates[i].fit))
            drop_candidate(ranking, i);

    struct timing *candidate = &ranking->candidates[place];
    size_t shots = (size_t)ranking->probes->shots;
    memmove(candidate + 1, candidate, (size_t)(ranking->count++ - place) * sizeof *candidate);
    *candidate = guess;
    candidate->times = memcpy(allocate(shots, sizeof(double)), guess.times, shots * sizeof(double));
    return guess.merit;
}

/* How many probes one fit explains far better than another. */
static int count_wins(const struct fit *fit, const struct fit *other)
{
    int wins = 0;
    for (int probe = 0; probe < PROBES; probe++)
        wins += fit->shares[probe] > 0.7 && fit->shares[probe] > other->shares[probe] + 0.08;
    return wins;
}

/* The user says that the traffic was filmed, so a timing at which all of it was has the lead. */
bool is_tie(const struct timing *best, const struct timing *rival)
{
    double quality = best->fit.quality;
    bool is_whole = best->fit.explained > 0.97 * quality;
    if (count_wins(&best->fit, &rival->fit) > 4 + 4 * count_wins(&rival->fit, &best->fit))
        return false;
    return rival->fit.explained > best->fit.explained * (is_whole ? 0.85 : 0.5) &&
           rival->fit.quality * pow(SLIP_FACTOR, rival->slips - best->slips) >
               quality - 0.15 * (1 - quality) - 0.015;
}

double ranking_leeway(const struct ranking *ranking)
{
    return fmax(2, STEPS_OF_DOUBT * traffic_step(ranking->traffic, ranking->start, ranking->start));
}

void ranking_clear(struct ranking *ranking)
{
    while (ranking->count > 0)
        drop_candidate(ranking, ranking->count - 1);
}

int ranking_take(struct ranking *ranking, struct timing candidates[CANDIDATES])
{
    int count = ranking->count;
    memcpy(candidates, ranking->candidates, sizeof ranking->candidates);
    ranking->count = 0;
    return count;
}

int ranking_budget(const struct ranking *ranking)
{
    int shots = ranking->probes->shots;
    double products = (double)(MIN(shots, ranking->traffic->count) + 16) * PROBES + 12.0 * shots;
    return (int)clamp(4e9 / (products * (ranking->classes.count + 16)), 100, 20000);
}
