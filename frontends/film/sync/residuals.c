/* Reads each shape as on or off in every shot, and counts where the bits disagree with that. */
#include "frontends/film/sync/residuals.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

static void list_classes(struct residuals *residuals)
{
    const struct traffic *traffic = residuals->ranking->traffic;
    const struct classes *classes = &residuals->ranking->classes;
    uint8_t *lit = residuals->lit = allocate((size_t)traffic->count, (size_t)classes->count);
    for (int k = 0; k < traffic->count; k++)
        for (int kind = 0; kind < classes->count; kind++)
            *lit++ = is_lit(&traffic->displays[k], classes->first[kind]);
}

void residuals_set_film(struct residuals *residuals, double start, double speed)
{
    const struct ranking *ranking = residuals->ranking;
    double first = start - response_delay(ranking->candidates[0].response);
    for (int k = 0; k < residuals->shots; k++)
        residuals->shown[k] =
            traffic_find(ranking->traffic, first + speed * ranking->footage->shots[k].time);
}

void residuals_set_timing(struct residuals *residuals, const struct timing *timing)
{
    for (int k = 0, display = 0; k < residuals->shots; k++)
        residuals->shown[k] = display =
            isnan(timing->times[k]) ? display
                                    : traffic_find(residuals->ranking->traffic, timing->times[k]);
    if (timing->speed > 0)
        residuals_set_film(residuals, timing->start, timing->speed);
}

/*
 * Needs the best timing to be set. Shots that fit nowhere say nothing, and nor does glass that is
 * still on its way. Noise near clear and near dark is clipped off.
 */
static void read_spot(const struct residuals *residuals, const struct spot *spot, float *darkness,
                      float *readings)
{
    const struct ranking *ranking = residuals->ranking;
    const struct traffic *traffic = ranking->traffic;
    const struct timing *best = ranking->candidates;
    traffic_predict(traffic, best->response, best->times, residuals->shots, &spot->bit, 1,
                    darkness);
    struct regression sums = {0};
    for (int k = 0; k < residuals->shots; k++) {
        const struct shot *shot = &ranking->footage->shots[k];
        int display = residuals->shown[k];
        float grey = shot->gain * shot_sample(shot, spot->place);
        regression_add(&sums, darkness[k], grey, !isnan(best->times[k]));
        bool tells = isnan(best->times[k])
                         ? display == 0 || display == traffic->count - 1
                         : fabsf(darkness[k] -
                                 (float)is_lit(&traffic->displays[display], spot->bit)) < 0.25F;
        darkness[k] = tells ? grey : NAN;
        readings[k] = shot_shows(shot, spot->place) ? grey : NAN;
    }
    struct straight_line line = regression_line(&sums);
    for (int k = 0; k < residuals->shots; k++) {
        double share = (darkness[k] - line.intercept) / line.slope;
        darkness[k] = isfinite(share) ? (float)clamp(2 * share - 0.5, 0, 1) : 0.5F;
        readings[k] = (float)((readings[k] - line.intercept) / line.slope);
    }
}

float residuals_count(const struct residuals *residuals, int index, float *restrict errors)
{
    const float *darkness = residuals->darkness + (ptrdiff_t)index * residuals->shots;
    int classes = residuals->ranking->classes.count;
    memset(errors, 0, (size_t)classes * sizeof *errors);
    float if_off = 0;
    float if_on = 0; /* how many more, over a run of shots that show one display */
    for (int k = 0; k < residuals->shots; k++) {
        if_off += fabsf(darkness[k] - 0.5F) + darkness[k] - 0.5F;
        if_on += 1 - 2 * darkness[k];
        if (k + 1 < residuals->shots && residuals->shown[k + 1] == residuals->shown[k])
            continue;
        const uint8_t *restrict lit = residuals->lit + (ptrdiff_t)residuals->shown[k] * classes;
        for (int kind = 0; kind < classes; kind++)
            errors[kind] += if_on * (float)lit[kind];
        if_on = 0;
    }
    float least = INFINITY;
    for (int kind = 0; kind < classes; kind++) {
        errors[kind] += if_off;
        least = MIN(least, errors[kind]);
    }
    return least;
}

struct residuals residuals_new(const struct ranking *ranking, const struct spot *spots, int count)
{
    size_t shots = (size_t)ranking->footage->count;
    struct residuals residuals = {ranking, (int)shots, .shown = allocate(shots, sizeof(int)),
                                  .darkness = allocate((size_t)count * shots, sizeof(float)),
                                  .readings = allocate((size_t)count * shots, sizeof(float))};
    list_classes(&residuals);
    residuals_set_timing(&residuals, ranking->candidates);
    for (size_t i = 0; i < (size_t)count; i++)
        read_spot(&residuals, &spots[i], residuals.darkness + i * shots,
                  residuals.readings + i * shots);
    return residuals;
}

void residuals_free(struct residuals *residuals)
{
    free(residuals->shown);
    free(residuals->darkness);
    free(residuals->readings);
    free(residuals->lit);
}
