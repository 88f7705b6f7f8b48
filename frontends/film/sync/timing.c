/* Chooses among the ranked timings, or says why it cannot. */
#include "frontends/film/sync/timing.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>

static double lead_of(const struct ranking *ranking)
{
    const struct timing *candidates = ranking->candidates;
    return ranking->count > 1 ? candidates[0].fit.explained / candidates[1].fit.explained : 1;
}

/*
 * Another part's patterns can reach 0.7 by chance, at many timings alike. A blurred film, whose
 * probes mix several segments, may do no better, but then no other timing comes near.
 */
static bool has_fit(const struct ranking *ranking)
{
    /* With more slips than are tried, several orders of photographs fit passably and none well. */
    const struct timing *best = ranking->candidates;
    if (ranking->count > 0 && best->speed == 0 && best->fit.quality < 0.9 &&
        lead_of(ranking) < 1.06)
        return false;
    double needed = clamp(0.85 - 0.45 * (lead_of(ranking) - 1), 0.55, 0.85);
    return ranking->count > 0 && quantile(best->fit.shares, PROBES, 0.7) >= needed;
}

/*
 * A wrong speed may fit passably, if many timings do, or if little of the film is in the traffic.
 */
static bool is_found(const struct ranking *ranking)
{
    return has_fit(ranking) &&
           ranking->candidates[0].fit.explained > (lead_of(ranking) > 1.15 ? 0.5 : 0.995);
}

static bool check_fit(const struct ranking *ranking, const struct clip *clip)
{
    if (!ranking->has_fit && ranking->footage->is_banded)
        return fail_at(clip->error, clip->path, 0,
                       "it does not match the traffic, and the backlight's flicker has left bands "
                       "in it that may be why; turn the backlight fully on, "
                       "and check that this is the traffic that was filmed");
    return ranking->has_fit ||
           fail_at(clip->error, clip->path, 0,
                   "it does not match the traffic: at the best timing%s, the bits explain only "
                   "%.0f%% of what changes in the picture; check that this is the traffic that "
                   "was filmed, %s, and that the glass is sharp and wholly in view",
                   isnan(ranking->start) ? "" : " near --start",
                   ranking->count ? 100 * ranking->candidates[0].fit.explained : 0,
                   clip->photographs ? "that no more than three displays were missed"
                                     : "at one speed throughout");
}

/* Rivals that begin together are left to doubt.c, since --start could not choose among them. */
static bool check_one_start(const struct ranking *ranking, const struct clip *clip)
{
    enum { MOST_LISTED = 4 };
    const struct timing *candidates = ranking->candidates;
    struct line list = {0};
    double starts[MOST_LISTED];
    int count = 0;
    for (int i = 0; i < ranking->count && count < MOST_LISTED; i++) {
        bool is_new = is_tie(&candidates[0], &candidates[i]);
        for (int k = 0; k < count; k++)
            is_new &= fabs(candidates[i].start - starts[k]) > 0.04;
        if (is_new) {
            line_add(&list, "%s%s s", count ? " or " : "",
                     fixed_words(candidates[i].start, 2).text);
            starts[count++] = candidates[i].start;
        }
    }
    return count < 2 || !isnan(ranking->start) ||
           fail_at(clip->error, clip->path, 0,
                   "it does not match the traffic in one way only: it fits as well if it begins at "
                   "%s, and those give different maps; give --start if you know which, or film for "
                   "longer, or film `ccbsim patterns`",
                   list.text);
}

/* The phone was being moved in or out. If most shots lack part of the glass, they have to do. */
static void drop_partial_shots(struct timing *timing, const struct ranking *ranking)
{
    const struct footage *footage = ranking->footage;
    bool *is_partial = allocate((size_t)footage->count, sizeof *is_partial);
    int count = 0;
    for (int k = 0; k < footage->count; k++) {
        for (int probe = 0; probe < PROBES; probe++)
            is_partial[k] |= timing->fit.shares[probe] > 0.5 &&
                             !shot_shows(&footage->shots[k], ranking->probes->places[probe]);
        count += is_partial[k] && !isnan(timing->times[k]);
    }
    for (int k = 0; count < timing->fit.covered / 3 && k < footage->count; k++)
        if (is_partial[k])
            timing->times[k] = NAN;
    free(is_partial);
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

static void guess_timings(struct ranking *ranking, const struct clip *clip)
{
    enum { FEWEST_FRAMES = 60 };
    /* Phones shoot at 60, 120 or 240 frames a second, and play at 24, 25 or 30. */
    static const struct speeds SLOW_MOTIONS[] = {{0.097, 0.107}, {0.121, 0.129}, {0.194, 0.214},
                                                 {0.242, 0.258}, {0.39, 0.43},   {0.485, 0.515}};
    if (clip->photographs) {
        guess_photograph_timings(ranking);
        if (!has_fit(ranking) && clip->photograph_count >= FEWEST_FRAMES) /* a video's frames? */
            guess_film_timings(ranking, &(struct speeds){1 / 62.0, 1 / 4.0}, 1);
        return;
    }
    guess_film_timings(ranking, &(struct speeds){0.97, 1.03}, 1);
    if (!is_found(ranking)) /* a simulation's clock may be far out */
        guess_film_timings(ranking, &(struct speeds){0.7, 1.4}, 1);
    if (!is_found(ranking))
        guess_film_timings(ranking, SLOW_MOTIONS, COUNT_OF(SLOW_MOTIONS));
}

const struct timing *timing_find(struct ranking *ranking, const struct clip *clip)
{
    classes_find(&ranking->classes, ranking->traffic, NULL, 0);
    guess_timings(ranking, clip);
    ranking->has_fit = has_fit(ranking);
    if (!check_fit(ranking, clip) || !check_one_start(ranking, clip))
        return NULL;
    drop_partial_shots(ranking->candidates, ranking);
    drop_misfits(ranking->candidates, ranking);
    return ranking->candidates;
}
