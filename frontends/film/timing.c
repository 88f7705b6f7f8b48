#include "frontends/film/timing.h"

#include "frontends/film/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* What the better probes must reach. Patterns that are another part's reach 0.6 by chance. */
static const double LEAST_SHARE = 0.7;
static const double SLIP_FACTOR = 0.98;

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

static bool has_fit(const struct contest *contest)
{
    return contest->count > 0 &&
           quantile(contest->finalists[0].fit.shares, PROBES, 0.7) >= LEAST_SHARE;
}

/* How many probes one fit explains far better than another. */
static int count_wins(const struct fit *fit, const struct fit *other)
{
    int wins = 0;
    for (int probe = 0; probe < PROBES; probe++)
        wins +=
            fit->shares[probe] > LEAST_SHARE && fit->shares[probe] > other->shares[probe] + 0.08;
    return wins;
}

/* The user says that the traffic was filmed, so a timing at which all of it was has the lead. */
static bool is_tie(const struct timing *best, const struct timing *rival)
{
    double quality = best->fit.quality;
    bool is_whole = best->fit.explained > 0.97 * quality;
    if (count_wins(&best->fit, &rival->fit) > 4 + 4 * count_wins(&rival->fit, &best->fit))
        return false;
    return rival->fit.explained > best->fit.explained * (is_whole ? 0.85 : 0.5) &&
           rival->fit.quality * pow(SLIP_FACTOR, rival->slips - best->slips) >
               quality - 0.15 * (1 - quality) - 0.015;
}

/* The place of the finalist that nothing speaks against, or -1. */
static int find_winner(const struct contest *contest)
{
    const struct timing *finalists = contest->finalists;
    if (!has_fit(contest))
        return -1;
    int winner = 0;
    for (int i = 1; i < contest->count; i++) {
        if (!is_tie(&finalists[0], &finalists[i]))
            continue;
        if (isnan(contest->start))
            return -1;
        if (fabs(finalists[i].start - contest->start) <
            fabs(finalists[winner].start - contest->start))
            winner = i;
    }
    for (int i = 0; i < contest->count; i++)
        if (i != winner && is_tie(&finalists[0], &finalists[i]) &&
            fabs(finalists[i].start - finalists[winner].start) < 0.04)
            return -1;
    return winner;
}

static void explain_refusal(const struct contest *contest, const struct reel *reel)
{
    const struct timing *best = &contest->finalists[0];
    if (!has_fit(contest)) {
        error_set_at(reel->error, reel->path, 0,
                     "it does not match the traffic: at the best timing%s, the bits explain only "
                     "%.0f%% of what changes in the picture; check that this is the traffic that "
                     "was filmed, and that the glass is sharp and wholly in view",
                     isnan(contest->start) ? "" : " near --start",
                     contest->count ? 100 * best->fit.explained : 0);
        return;
    }
    struct line starts = {0};
    for (int i = 0, listed = 0; i < contest->count && listed < 4; i++) {
        const struct timing *rival = &contest->finalists[i];
        if (!is_tie(best, rival))
            continue;
        line_add(&starts, "%s%s s", listed++ ? " or " : "", fixed_words(rival->start, 2).text);
        if (fabs(rival->speed - best->speed) > 0.01 * best->speed)
            line_add(&starts, " (at another speed)");
    }
    error_set_at(reel->error, reel->path, 0,
                 "it does not match the traffic in one way only: it fits as well if it begins at "
                 "%s, and those give different maps; give --start if you know which, or film for "
                 "longer, or film `ccbsim patterns`",
                 starts.text);
}

/* A hand was in the way, or the camera was jolted. */
static void drop_misfits(struct timing *timing, const struct contest *contest)
{
    int shots = contest->probes->shots;
    float *misfits = allocate((size_t)shots, sizeof *misfits);
    float *covered = allocate((size_t)shots, sizeof *covered);
    int count = 0;
    probes_refit(contest->probes, contest->traffic, &timing->fit, timing->times, timing->response,
                 misfits);
    for (int k = 0; k < shots; k++)
        if (!isnan(timing->times[k]))
            covered[count++] = misfits[k];
    double limit = fmax(2.5 * quantile(covered, count, 0.5), 0.3);
    for (int k = 0; k < shots; k++)
        if (misfits[k] > limit)
            timing->times[k] = NAN;
    free(misfits);
    free(covered);
}

bool timing_find(struct timing *timing, struct contest *contest, const struct reel *reel)
{
    enum { FEWEST_FRAMES = 60 };
    classes_find(&contest->classes, contest->traffic, NULL, 0);
    if (reel->photographs)
        guess_photograph_timings(contest);
    else
        guess_film_timings(contest, 0.97, 1.03);

    /* A simulation's clock may be far out, and a folder may hold the frames of a video. */
    if (!has_fit(contest) && !reel->photographs)
        guess_film_timings(contest, 0.7, 1.4);
    else if (!has_fit(contest) && reel->photograph_count >= FEWEST_FRAMES)
        guess_film_timings(contest, 1 / 62.0, 1 / 4.0);

    int winner = find_winner(contest);
    contest->has_fit = has_fit(contest);
    if (winner < 0) {
        explain_refusal(contest, reel);
    } else {
        *timing = contest->finalists[winner];
        contest->finalists[winner].times = NULL;
        drop_misfits(timing, contest);
    }
    while (contest->count > 0)
        drop_finalist(contest, 0);
    return !failed(reel->error);
}
