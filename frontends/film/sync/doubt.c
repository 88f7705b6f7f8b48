/*
 * Tries the timings round the best one on every shape, and finds those that give other bits.
 *
 * A walking or filling bit looks the same a step later, but for a shape at either end, which the
 * probes may well miss. A few shapes are slight evidence, and count only if --start agrees.
 */
#include "frontends/film/sync/doubt.h"

#include "frontends/film/maths/numbers.h"
#include "frontends/film/sync/residuals.h"
#include "sim/base/memory.h"

#include <stdlib.h>

/* How a shape fares under the best timing. */
struct baseline {
    int kind;
    float errors;
};

struct search {
    const struct ranking *ranking;
    struct residuals residuals;
    int count; /* of shapes */
    bit_set *bits;
    struct baseline *best; /* for each shape */
    double step;           /* how long a display usually lasts */
    float tolerance;       /* the errors that mean nothing */
    bool is_settled;       /* so far, no rival is as likely as the best */
    struct timing_doubt doubt;
};

static bool is_worse(const struct search *search, float errors, float than)
{
    return errors > 1.25F * than + search->tolerance;
}

/* False, and early, if more than a few shapes speak against the timing that is set. */
static bool count_misfits(const struct search *search, int *misfits)
{
    float errors[MAX_DISPLAY_BITS];
    for (int i = 0; i < search->count; i++) {
        float least = residuals_count(&search->residuals, i, errors);
        *misfits += is_worse(search, least, search->best[i].errors) -
                    is_worse(search, search->best[i].errors, least);
        if (*misfits > 8 + i / 2)
            return false;
    }
    return *misfits <= search->count / 4;
}

/* Whether some shape clearly follows another class under the timing that is set. */
static bool gives_other_map(const struct search *search)
{
    float errors[MAX_DISPLAY_BITS];
    for (int i = 0; i < search->count; i++) {
        float least = residuals_count(&search->residuals, i, errors);
        if (!is_worse(search, least, search->best[i].errors) &&
            is_worse(search, errors[search->best[i].kind], least))
            return true;
    }
    return false;
}

static void add_other_bits(const struct search *search)
{
    const int *kind_of = search->ranking->classes.of;
    float errors[MAX_DISPLAY_BITS];
    for (int i = 0; i < search->count; i++) {
        float least = residuals_count(&search->residuals, i, errors);
        if (is_worse(search, least, search->best[i].errors))
            continue;
        for (int d = 0; d < MAX_DISPLAY_BITS; d++)
            search->bits[i][d] |= kind_of[d] != NO_CLASS && errors[kind_of[d]] == least;
    }
}

/* From --start, at the film's beginning and at its end. */
static double distance_of(const struct search *search, double start, double speed)
{
    const struct ranking *ranking = search->ranking;
    double out =
        isnan(ranking->start) ? start - ranking->candidates[0].start : start - ranking->start;
    double drift = speed > 0 ? (speed - 1) * survey_duration(ranking->survey) : 0;
    return fabs(out) + fabs(out + drift);
}

static bool is_likelier(const struct search *search, struct rival a, struct rival b)
{
    return a.misfits != b.misfits
               ? a.misfits < b.misfits
               : distance_of(search, a.start, a.speed) < distance_of(search, b.start, b.speed);
}

/* Keeps the likeliest for each whole number of steps by which it begins late. */
static void name_rival(struct search *search, struct rival rival)
{
    struct timing_doubt *doubt = &search->doubt;
    int place = 0;
    while (place < doubt->count &&
           fabs(doubt->rivals[place].start - rival.start) > 0.75 * search->step)
        place++;
    if (place == RIVALS_NAMED)
        place--;
    if (place < doubt->count && !is_likelier(search, rival, doubt->rivals[place]))
        return;
    doubt->count += place == doubt->count;
    for (; place > 0 && is_likelier(search, rival, doubt->rivals[place - 1]); place--)
        doubt->rivals[place] = doubt->rivals[place - 1];
    doubt->rivals[place] = rival;
}

static void try_rival(struct search *search, double start, double speed)
{
    const struct timing *best = search->ranking->candidates;
    struct rival rival = {start, speed};
    if (!count_misfits(search, &rival.misfits) || !gives_other_map(search))
        return;
    add_other_bits(search);
    name_rival(search, rival);
    search->is_settled &= rival.misfits > 0 && distance_of(search, start, speed) >=
                                                   distance_of(search, best->start, best->speed);
}

/* Each end of the film is moved by eighths of a step. With few frames, a step can slip unseen. */
static void try_film_timings(struct search *search)
{
    const struct timing *best = search->ranking->candidates;
    const int reach = (int)(8 * STEPS_OF_DOUBT);
    double duration = survey_duration(search->ranking->survey);
    for (int first = -reach; first <= reach; first++) {
        for (int last = -reach; last <= reach; last++) {
            double start = best->start + first * search->step / 8;
            double speed = best->speed + (last - first) * search->step / 8 / duration;
            if (fabs(speed / best->speed - 1) > 0.3)
                continue;
            residuals_set_film(&search->residuals, start, speed);
            try_rival(search, start, speed);
        }
    }
}

/* One photograph, or all from it on, shows the display before or after. */
static void try_photograph_timings(struct search *search)
{
    const struct traffic *traffic = search->ranking->traffic;
    struct residuals *residuals = &search->residuals;
    for (int i = 0; i < 4 * residuals->shots; i++) {
        residuals_set_timing(residuals, search->ranking->candidates);
        for (int k = i / 4; k < (i & 2 ? i / 4 + 1 : residuals->shots); k++)
            residuals->shown[k] =
                (int)clamp(residuals->shown[k] + (i % 2 ? 1 : -1), 0, traffic->count - 1);
        int first = residuals->shown[0];
        try_rival(search, (traffic->displays[first].time + traffic_end_of(traffic, first)) / 2, 0);
    }
}

/* If the glass goes on changing outside the traffic, the shapes at its ends prove nothing. */
static bool is_within_traffic(const struct ranking *ranking, double step)
{
    const struct timing *best = ranking->candidates;
    const struct survey *survey = ranking->survey;
    if (best->speed == 0)
        return best->fit.covered == ranking->footage->count;
    double inside = 0;
    double outside = 0;
    for (int i = survey->first; i < survey->count; i++) {
        double time = best->start + best->speed * survey->keyframes[i].time;
        bool is_inside =
            time >= ranking->traffic->displays[0].time && time <= ranking->traffic->end;
        *(is_inside ? &inside : &outside) += survey->keyframes[i].change;
    }
    double steps = best->speed * survey_duration(survey) / step;
    return outside <= 0.1 * inside / steps;
}

struct timing_doubt doubt_timing(const struct ranking *ranking, const struct spot *spots, int count,
                                 bit_set *bits)
{
    const struct timing *best = ranking->candidates;
    const struct footage *footage = ranking->footage;
    double span = best->speed * (footage->shots[footage->count - 1].time - footage->shots[0].time);
    struct search search = {ranking,
                            residuals_new(ranking, spots, count),
                            count,
                            bits,
                            allocate((size_t)count, sizeof *search.best),
                            traffic_step(ranking->traffic, best->start, best->start + span)};
    search.doubt.frames_per_step = span > 0 ? search.step * (footage->count - 1) / span : 0;
    search.tolerance = (float)fmax(search.doubt.frames_per_step / 5, 0.5);
    search.is_settled = !isnan(ranking->start) && is_within_traffic(ranking, search.step);
    for (int i = 0; i < count; i++) {
        float errors[MAX_DISPLAY_BITS];
        struct baseline *baseline = &search.best[i];
        baseline->errors = residuals_count(&search.residuals, i, errors);
        while (errors[baseline->kind] > baseline->errors)
            baseline->kind++;
    }

    for (const struct timing *rival = best + 1; rival < best + ranking->count; rival++) {
        residuals_set_timing(&search.residuals, rival);
        if (is_tie(best, rival))
            try_rival(&search, rival->start, rival->speed);
    }
    (best->speed > 0 ? try_film_timings : try_photograph_timings)(&search);
    if (search.is_settled)
        search.doubt.count = 0;
    residuals_free(&search.residuals);
    free(search.best);
    return search.doubt;
}
