/* Chooses among the ranked timings, or says why it cannot. */
#include "frontends/film/sync/timing.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>

/*
 * Another part's patterns can reach 0.7 by chance, at many timings alike. A blurred film, whose
 * probes mix several segments, may do no better, but then no other timing comes near.
 */
static bool has_fit(const struct ranking *ranking)
{
    const struct timing *candidates = ranking->candidates;
    if (ranking->count == 0)
        return false;
    double lead =
        ranking->count > 1 ? candidates[0].fit.explained / candidates[1].fit.explained : 1;
    double needed = clamp(0.85 - 0.45 * (lead - 1), 0.55, 0.85);
    return quantile(candidates[0].fit.shares, PROBES, 0.7) >= needed;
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

/* The place of the candidate that nothing speaks against, or -1. */
static int find_winner(const struct ranking *ranking)
{
    const struct timing *candidates = ranking->candidates;
    if (!has_fit(ranking))
        return -1;
    int winner = 0;
    for (int i = 1; i < ranking->count; i++) {
        if (!is_tie(&candidates[0], &candidates[i]))
            continue;
        if (isnan(ranking->start))
            return -1;
        if (fabs(candidates[i].start - ranking->start) <
            fabs(candidates[winner].start - ranking->start))
            winner = i;
    }
    for (int i = 0; i < ranking->count; i++)
        if (i != winner && is_tie(&candidates[0], &candidates[i]) &&
            fabs(candidates[i].start - candidates[winner].start) < 0.04)
            return -1;
    return winner;
}

static void explain_refusal(const struct ranking *ranking, const struct clip *clip)
{
    const struct timing *best = &ranking->candidates[0];
    if (!has_fit(ranking)) {
        error_set_at(clip->error, clip->path, 0,
                     "it does not match the traffic: at the best timing%s, the bits explain only "
                     "%.0f%% of what changes in the picture; check that this is the traffic that "
                     "was filmed, and that the glass is sharp and wholly in view",
                     isnan(ranking->start) ? "" : " near --start",
                     ranking->count ? 100 * best->fit.explained : 0);
        return;
    }
    struct line starts = {0};
    for (int i = 0, listed = 0; i < ranking->count && listed < 4; i++) {
        const struct timing *rival = &ranking->candidates[i];
        if (!is_tie(best, rival))
            continue;
        line_add(&starts, "%s%s s", listed++ ? " or " : "", fixed_words(rival->start, 2).text);
        if (fabs(rival->speed - best->speed) > 0.01 * best->speed)
            line_add(&starts, " (at another speed)");
    }
    error_set_at(clip->error, clip->path, 0,
                 "it does not match the traffic in one way only: it fits as well if it begins at "
                 "%s, and those give different maps; give --start if you know which, or film for "
                 "longer, or film `ccbsim patterns`",
                 starts.text);
}

/* A hand was in the way, or the camera was jolted. */
static void drop_misfits(struct timing *timing, const struct ranking *ranking)
{
    int shots = ranking->probes->shots;
    float *misfits = allocate((size_t)shots, sizeof *misfits);
    float *covered = allocate((size_t)shots, sizeof *covered);
    int count = 0;
    probes_refit(ranking->probes, ranking->traffic, &timing->fit, timing->times, timing->response,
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

bool timing_find(struct timing *timing, struct ranking *ranking, const struct clip *clip)
{
    enum { FEWEST_FRAMES = 60 };
    classes_find(&ranking->classes, ranking->traffic, NULL, 0);
    if (clip->photographs)
        guess_photograph_timings(ranking);
    else
        guess_film_timings(ranking, 0.97, 1.03);

    /* A simulation's clock may be far out, and a folder may hold the frames of a video. */
    if (!has_fit(ranking) && !clip->photographs)
        guess_film_timings(ranking, 0.7, 1.4);
    else if (!has_fit(ranking) && clip->photograph_count >= FEWEST_FRAMES)
        guess_film_timings(ranking, 1 / 62.0, 1 / 4.0);

    int winner = find_winner(ranking);
    ranking->has_fit = has_fit(ranking);
    if (winner < 0) {
        explain_refusal(ranking, clip);
    } else {
        *timing = ranking->candidates[winner];
        ranking->candidates[winner].times = NULL;
        drop_misfits(timing, ranking);
    }
    while (ranking->count > 0)
        free(ranking->candidates[--ranking->count].times);
    return !failed(clip->error);
}
