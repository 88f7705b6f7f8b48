/* Places the probes, and fits the traffic to them. */
#include "frontends/film/sync/probes.h"

#include "frontends/film/maths/numbers.h"
#include "frontends/film/segment/signatures.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* The survey is too coarse to tell a segment from the gap beside it, so each probe has a choice. */
enum { TRIES = 8 };

static double read_point(const struct footage *footage, struct point p, float *values)
{
    double liveliness = 0;
    for (int k = 0; k < footage->count; k++) {
        const struct shot *shot = &footage->shots[k];
        float sum = 0;
        for (int i = 0; i < 4; i++)
            sum += shot_sample(
                shot, (struct point){p.x + (i & 1 ? 0.3 : -0.3), p.y + (i & 2 ? 0.3 : -0.3)});
        values[k] = shot->gain * sum / 4;
        liveliness += k ? square(values[k] - values[k - 1]) : 0;
    }
    return liveliness;
}

static void normalise(struct probes *probes, int probe)
{
    struct regression sums = {0};
    for (int k = 0; k < probes->shots; k++)
        regression_add(&sums, probes->values[k][probe], 0, 1);
    double mean = sums.x / sums.weight;
    double scale = sqrt(fmax(sums.xx - mean * sums.x, 1));
    for (int k = 0; k < probes->shots; k++)
        probes->values[k][probe] = (float)((probes->values[k][probe] - mean) / scale);
    probes->scales[probe] = (float)scale;
}

/* What changed only once or twice counts for less: it may have been a hand. */
static double appeal(double activity)
{
    const double a_few_blinks = 600;
    return square(activity) / (activity + a_few_blinks);
}

/* Points are drawn in step with the survey's activity, so they spread over all that blinks. */
struct probes probes_place(const struct footage *footage, const struct survey *survey)
{
    const struct plane *activity = &survey->activity;
    struct probes probes = {footage->count,
                            allocate((size_t)footage->count, sizeof *probes.values)};
    float *values = allocate((size_t)footage->count, sizeof *values);
    double liveliest[PROBES] = {0};
    double total = 0;
    for (int i = 0; i < plane_size(activity); i++)
        total += appeal(activity->at[i]);

    double passed = 0;
    for (int i = 0, drawn = 0; i < plane_size(activity); i++) {
        passed += appeal(activity->at[i]) * (double)(PROBES * TRIES) / total;
        for (; drawn + 0.5 < passed; drawn++) {
            struct point p = pixel_centre(i, activity->width);
            p.x += fmod(drawn * 0.755, 1) - 0.5;
            p.y += fmod(drawn * 0.570, 1) - 0.5;
            p = pose_apply(&footage->from_survey, p);
            double liveliness = read_point(footage, p, values);
            int probe = drawn / TRIES;
            if (liveliness <= liveliest[probe])
                continue;
            liveliest[probe] = liveliness;
            probes.places[probe] = p;
            for (int k = 0; k < footage->count; k++)
                probes.values[k][probe] = values[k];
        }
    }
    for (int probe = 0; probe < PROBES; probe++)
        normalise(&probes, probe);
    free(values);
    return probes;
}

/* Shots in a row for which the same is predicted. They are matched as one, to save time. */
struct runs {
    int count, covered;
    int *lengths;
    float *darkness;
    float (*sums)[PROBES];
    float means[PROBES], powers[PROBES]; /* over the covered shots */
};

static struct runs find_runs(const struct probes *probes, const struct traffic *traffic,
                             const struct classes *classes, const double *times,
                             struct response response)
{
    size_t shots = (size_t)probes->shots;
    size_t width = (size_t)classes->count;
    struct runs runs = {.lengths = allocate(shots, sizeof *runs.lengths),
                        .darkness = allocate(shots * width + 1, sizeof *runs.darkness),
                        .sums = allocate(shots, sizeof *runs.sums)};
    traffic_predict(traffic, response, times, probes->shots, classes->first, classes->count,
                    runs.darkness);
    for (size_t k = 0; k < shots; k++) {
        if (isnan(times[k]))
            continue;
        const float *row = runs.darkness + k * width;
        float *next = runs.darkness + (size_t)runs.count * width;
        if (runs.count == 0 || memcmp((const void *)row, next - width, width * sizeof *row) != 0) {
            memmove(next, row, width * sizeof *row);
            runs.count++;
        }
        runs.covered++;
        runs.lengths[runs.count - 1]++;
        for (int probe = 0; probe < PROBES; probe++) {
            float value = probes->values[k][probe];
            runs.sums[runs.count - 1][probe] += value;
            runs.means[probe] += value;
            runs.powers[probe] += value * value;
        }
    }
    for (int probe = 0; runs.covered && probe < PROBES; probe++) {
        runs.means[probe] /= (float)runs.covered;
        runs.powers[probe] -= (float)runs.covered * runs.means[probe] * runs.means[probe];
    }
    return runs;
}

static void match_runs(const struct runs *runs, int classes, struct matches *matches)
{
    struct signatures signatures =
        signatures_make(runs->darkness, runs->count, classes, runs->lengths);
    float *trace = allocate((size_t)signatures.stride, sizeof *trace);
    for (int probe = 0; probe < PROBES; probe++) {
        for (int i = 0; i < runs->count; i++) {
            float length = (float)runs->lengths[i];
            trace[i] = (runs->sums[i][probe] - length * runs->means[probe]) / sqrtf(length);
        }
        matches[probe] = signatures_match(&signatures, trace);
    }
    free(trace);
    signatures_free(&signatures);
}

struct fit probes_fit(const struct probes *probes, const struct traffic *traffic,
                      const struct classes *classes, const double *times, struct response response)
{
    struct runs runs = find_runs(probes, traffic, classes, times, response);
    struct matches matches[PROBES];
    match_runs(&runs, classes->count, matches);

    double lighter = 0;
    for (int probe = 0; probe < PROBES; probe++)
        lighter += matches[probe].rising.explained - matches[probe].falling.explained;
    struct fit fit = {.covered = runs.covered, .is_negative = lighter > 0};
    float contrasts[PROBES];
    double power = 1e-6;
    for (int probe = 0; probe < PROBES; probe++) {
        struct match match = fit.is_negative ? matches[probe].rising : matches[probe].falling;
        fit.bits[probe] = classes->first[match.kind];
        fit.shares[probe] = match.explained / fmaxf(runs.powers[probe], 1e-6F);
        fit.explained += match.explained / PROBES;
        power += runs.powers[probe] / PROBES;
        contrasts[probe] = match.amplitude * probes->scales[probe];
    }
    fit.quality = fit.explained / power;
    fit.contrast = quantile(contrasts, PROBES, 0.6);
    free(runs.lengths);
    free(runs.darkness);
    free(runs.sums);
    return fit;
}

double probes_refit(const struct probes *probes, const struct traffic *traffic,
                    const struct fit *fit, const double *times, struct response response,
                    float *misfits)
{
    float(*darkness)[PROBES] = allocate((size_t)probes->shots, sizeof *darkness);
    traffic_predict(traffic, response, times, probes->shots, fit->bits, PROBES, darkness[0]);
    struct regression sums[PROBES] = {{0}};
    for (int k = 0; k < probes->shots; k++)
        for (int probe = 0; !isnan(times[k]) && probe < PROBES; probe++)
            regression_add(&sums[probe], darkness[k][probe], probes->values[k][probe], 1);

    struct straight_line lines[PROBES];
    double explained = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        lines[probe] = regression_line(&sums[probe]);
        if ((lines[probe].slope > 0) == fit->is_negative)
            explained += lines[probe].explained_power / PROBES;
    }
    for (int k = 0; misfits && k < probes->shots; k++) {
        double errors = 0;
        double slopes = 1e-12;
        for (int probe = 0; probe < PROBES; probe++) {
            const struct straight_line *line = &lines[probe];
            double weight = square(fit->shares[probe] * probes->scales[probe]);
            errors += weight * square(probes->values[k][probe] - line->intercept -
                                      line->slope * darkness[k][probe]);
            slopes += weight * square(line->slope);
        }
        misfits[k] = (float)sqrt(errors / slopes);
    }
    free(darkness);
    return explained;
}
