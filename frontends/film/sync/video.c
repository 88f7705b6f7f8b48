/* Guesses at a video's start and speed from when it changes, and tunes the best guesses. */
#include "frontends/film/maths/numbers.h"
#include "frontends/film/sync/ranking.h"
#include "sim/base/memory.h"

#include <stdlib.h>

static const double MOST_STEPS = 1e9;
static const double LONGEST_LAG = 0.15; /* or slow glass could pass for a late film */

/* The film's changes on an even grid, smoothed, about their mean. */
struct pulse {
    double interval, duration;
    int count;
    float *values;
};

struct beat {
    double middle; /* the traffic's time at the middle of the film */
    double speed;
    double score;
};

static struct pulse take_pulse(const struct survey *survey)
{
    double duration = survey_duration(survey);
    struct pulse pulse = {duration / (2 * survey->count), duration, 2 * survey->count + 1};
    struct plane row = plane_new(pulse.count, 1);
    for (int i = 0, k = 1; i < pulse.count; i++) {
        while (k + 1 < survey->count && survey->keyframes[k].time < i * pulse.interval)
            k++;
        row.at[i] = k > survey->first ? sqrtf(survey->keyframes[k].change) : 0;
    }
    plane_smooth(&row);
    double mean = 0;
    for (int i = 0; i < pulse.count; i++)
        mean += row.at[i] / (double)pulse.count;
    for (int i = 0; i < pulse.count; i++)
        row.at[i] -= (float)mean;
    pulse.values = row.at;
    return pulse;
}

static float *weigh_changes(const struct traffic *traffic)
{
    float *weights = allocate((size_t)traffic->count, sizeof *weights);
    for (int k = 1; k < traffic->count; k++) {
        int changed = 0;
        for (int i = 0; i < MAX_DISPLAY_BITS; i++)
            changed += is_lit(&traffic->displays[k], i) != is_lit(&traffic->displays[k - 1], i);
        weights[k] = sqrtf((float)changed);
    }
    return weights;
}

struct search {
    const struct traffic *traffic;
    struct pulse pulse;
    float *weights; /* of each display's change */
    double slowest, fastest;
    double first, step; /* of the middles that are tried */
    int count;
    double reach; /* how much of the film is compared, to each side of its middle */
};

static int speed_count(const struct search *search)
{
    return 2 +
           (int)(log(search->fastest / search->slowest) * search->reach / search->pulse.interval);
}

static void plan(struct search *search, double start, double leeway)
{
    const struct traffic *traffic = search->traffic;
    double half = search->pulse.duration / 2;
    double span = traffic->end - traffic->displays[0].time;
    double last = isnan(start) ? traffic->end + half * search->fastest
                               : start + half * search->fastest + leeway;
    search->first = isnan(start) ? traffic->displays[0].time - half * search->fastest
                                 : start + half * search->slowest - leeway;
    search->step = fmax(search->pulse.interval * search->slowest, (last - search->first) / 4e6);
    search->count = (int)((last - search->first) / search->step) + 1;
    search->reach = half;
    while (search->reach > 32 * search->pulse.interval) {
        double changes = traffic->count * fmin(2 * search->reach * search->fastest / span, 1);
        if ((changes + 10) * search->count * speed_count(search) < MOST_STEPS)
            break;
        search->reach *= 0.9;
    }
}

static double score_beat(const struct search *search, double middle, double speed)
{
    const struct traffic *traffic = search->traffic;
    const struct pulse *pulse = &search->pulse;
    double per_second = 1 / (speed * pulse->interval);
    double until = middle + search->reach * speed;
    float sum = 0;
    float power = 1;
    for (int k = traffic_find(traffic, middle - search->reach * speed) + 1;
         k < traffic->count && traffic->displays[k].time < until; k++) {
        int i = (int)((traffic->displays[k].time - middle) * per_second + pulse->count / 2.0);
        sum += search->weights[k] * pulse->values[MAX(MIN(i, pulse->count - 1), 0)];
        power += search->weights[k] * search->weights[k];
    }
    return sum / sqrtf(power);
}

static struct beat best_speed(const struct search *search, double middle)
{
    int count = speed_count(search);
    double factor = pow(search->fastest / search->slowest, 1.0 / (count - 1));
    struct beat best = {middle, 1, -INFINITY};
    double speed = search->slowest;
    for (int i = 0; i < count; i++) {
        double score = score_beat(search, middle, speed);
        if (score > best.score)
            best = (struct beat){middle, speed, score};
        speed *= factor;
    }
    return best;
}

static int by_score(const void *a, const void *b)
{
    const struct beat *first = a;
    const struct beat *second = b;
    if (first->score != second->score)
        return first->score < second->score ? 1 : -1;
    return (first->middle > second->middle) - (first->middle < second->middle);
}

/* The peaks of the score, the highest first. */
static struct beat *find_beats(const struct search *search, int *count)
{
    struct beat *beats = NULL;
    struct beat before = {.score = -INFINITY};
    struct beat here = before;
    for (int i = 0; i < search->count; i++) {
        struct beat after = best_speed(search, search->first + i * search->step);
        if (here.score > 0 && here.score > before.score && here.score >= after.score)
            *APPEND(beats, *count) = here;
        before = here;
        here = after;
    }
    if (beats)
        qsort(beats, (size_t)*count, sizeof *beats, by_score);
    return beats;
}

/* What is tuned: the traffic's time at the film's middle, and from there to its end; the glass. */
enum { MIDDLE_TIME, HALF_TIME, LAG, THRESHOLD, SPAN, KNOBS };

static void apply_knobs(struct timing *timing, const struct ranking *ranking, const double *knobs)
{
    const struct traffic *traffic = ranking->traffic;
    double first = knobs[MIDDLE_TIME] - knobs[HALF_TIME];
    timing->response =
        (struct response){clamp(knobs[LAG], 0, LONGEST_LAG), clamp(knobs[THRESHOLD], 0.2, 0.8),
                          clamp(knobs[SPAN], 0.2, 1)};
    timing->start = first + response_delay(timing->response);
    timing->speed = fmax(2 * knobs[HALF_TIME] / survey_duration(ranking->survey), 1e-6);
    for (int k = 0; k < ranking->footage->count; k++) {
        double time = first + timing->speed * ranking->footage->shots[k].time;
        timing->times[k] = time >= traffic->displays[0].time && time <= traffic->end ? time : NAN;
    }
}

static double try_knobs(struct timing *timing, const struct ranking *ranking, const double *knobs)
{
    apply_knobs(timing, ranking, knobs);
    return probes_refit(ranking->probes, ranking->traffic, &timing->fit, timing->times,
                        timing->response, NULL);
}

/* Returns whether a step one way or the other helped. */
static bool turn_knob(struct timing *timing, const struct ranking *ranking, double *knobs, int knob,
                      double *step, double *best)
{
    for (int way = 0; way < 2; way++) {
        knobs[knob] += *step;
        double explained = try_knobs(timing, ranking, knobs);
        if (explained > *best) {
            *best = explained;
            return true;
        }
        knobs[knob] -= *step;
        *step = -*step;
    }
    return false;
}

/* A knob's step grows while turning it helps, and shrinks when it does not. */
static void tune(struct timing *timing, const struct ranking *ranking)
{
    enum { ROUNDS = 12 };
    const struct response *response = &timing->response;
    double half = timing->speed * survey_duration(ranking->survey) / 2;
    double knobs[KNOBS] = {timing->start - response_delay(*response) + half, half,
                           fmax(response->lag, 0.02), response->middle, response->span};
    double steps[KNOBS] = {0.02, 0.02, 0.015, 0.05, 0.1};
    double best = try_knobs(timing, ranking, knobs);
    for (int round = 0; round < ROUNDS; round++)
        for (int knob = 0; knob < KNOBS; knob++)
            steps[knob] *= turn_knob(timing, ranking, knobs, knob, &steps[knob], &best) ? 1.4 : 0.5;
    apply_knobs(timing, ranking, knobs);
}

/* Each starts from the leader's response, so that none loses for want of tuning. */
static void tune_candidates(struct ranking *ranking)
{
    struct timing candidates[CANDIDATES];
    int count = ranking_take(ranking, candidates);
    for (int i = 0; i < count; i++) {
        struct timing *timing = &candidates[i];
        if (timing->speed > 0 && timing->fit.explained > candidates[0].fit.explained / 2.5) {
            timing->start +=
                response_delay(candidates[0].response) - response_delay(timing->response);
            timing->response = candidates[0].response;
            tune(timing, ranking);
        }
        ranking_add(ranking, *timing);
        free(timing->times);
    }
}

static void enter_beats(struct ranking *ranking, struct speeds speeds, int budget)
{
    struct search search = {ranking->traffic, take_pulse(ranking->survey),
                            weigh_changes(ranking->traffic), speeds.slowest, speeds.fastest};
    plan(&search, ranking->start, ranking_leeway(ranking));
    int count = 0;
    struct beat *beats = find_beats(&search, &count);

    struct timing guess = {allocate((size_t)ranking->footage->count, sizeof *guess.times)};
    for (int i = 0; i < MIN(count, budget); i++) {
        const struct response prompt = PROMPT_RESPONSE;
        const double knobs[KNOBS] = {beats[i].middle, beats[i].speed * search.pulse.duration / 2,
                                     prompt.lag, prompt.middle, prompt.span};
        apply_knobs(&guess, ranking, knobs);
        ranking_add(ranking, guess);
    }
    free(guess.times);
    free(beats);
    free(search.pulse.values);
    free(search.weights);
}

void guess_film_timings(struct ranking *ranking, const struct speeds *speeds, int count)
{
    for (int i = 0; i < count; i++)
        enter_beats(ranking, speeds[i], ranking_budget(ranking) / count);
    tune_candidates(ranking);
    tune_candidates(ranking);
}
