/* Records a session's displays, and predicts the darkness of each segment. */
#include "frontends/film/sync/traffic.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"
#include "sim/run/settled.h"

#include <stdlib.h>
#include <string.h>

/* Neither glass nor camera can show a picture that lasts less than this. */
static const double BRIEFEST = 0.01;

/* A capture may begin after the control data was sent, so what is undefined does not blank. */
static void on_settled(void *context, const struct state *state)
{
    struct traffic *traffic = context;
    const struct model *model = traffic->model;
    const struct settings *settings = &state->drive.settings;
    const int16_t *of = settings->of;
    bool is_showing = state->drive.enabled != 0 && of[SET_BLANK] != 1 && of[SET_POWER_SAVE] != 1;
    struct display display = {to_seconds(state->time)};
    for (int pin = 0; is_showing && pin < model->pinout.count; pin++) {
        enum role role = pin_role(model, settings, pin);
        for (int common = 1; common <= of[SET_DUTY]; common++) {
            int i =
                pinout_d_number(&model->pinout, of[SET_DUTY], (struct crossing){pin, common}) - 1;
            if (i < 0 || (role != ROLE_SEGMENT && role != ROLE_UNDEFINED))
                continue;
            traffic->settings = *settings;
            display.lit[i / 8] |= (uint8_t)((state->drive.display[i] == 1) << i % 8);
        }
    }

    const struct display *last = traffic->count ? &traffic->displays[traffic->count - 1] : NULL;
    if (last && memcmp(last->lit, display.lit, sizeof display.lit) == 0)
        return;
    if (last && display.time - last->time < BRIEFEST) {
        display.time = last->time;
        last = --traffic->count ? last - 1 : NULL;
    }
    if (!last || memcmp(last->lit, display.lit, sizeof display.lit) != 0)
        *APPEND(traffic->displays, traffic->count) = display;
}

bool traffic_record(struct traffic *traffic, struct session *session)
{
    struct chip *chip = session->chip;
    *traffic = (struct traffic){.model = &chip->model};
    struct settler settler = {chip, USUAL_SETTLE_TIME, on_settled, traffic};
    settler_start(&settler);
    session_finish(session);
    settler_flush(&settler);
    chip_unlisten(chip, &settler.listener);
    traffic->end = to_seconds(chip->now);
    if (traffic->count < 3)
        error_set_at(session->error, session->source.capture.input.name, 0,
                     "its display changes less than twice, so there is nothing to follow; see "
                     "`ccbsim replay`, or make traffic with `ccbsim patterns`");
    return !failed(session->error);
}

int traffic_find(const struct traffic *traffic, double time)
{
    int low = 0;
    for (int high = traffic->count; high - low > 1;) {
        int middle = low + (high - low) / 2;
        *(traffic->displays[middle].time <= time ? &low : &high) = middle;
    }
    return low;
}

double traffic_step(const struct traffic *traffic, double from, double until)
{
    enum { FEW = 3 };
    int first = MAX(traffic_find(traffic, from) - FEW, 0);
    int count = MIN(traffic_find(traffic, until) + FEW, traffic->count - 1) - first;
    float *lengths = allocate((size_t)count, sizeof *lengths);
    for (int k = first; k < first + count; k++)
        lengths[k - first] = (float)(traffic_end_of(traffic, k) - traffic->displays[k].time);
    double step = quantile(lengths, count, 0.5);
    free(lengths);
    return step;
}

void classes_find(struct classes *classes, const struct traffic *traffic, const double *times,
                  int count)
{
    const struct display *first = NULL;
    bool changes[MAX_DISPLAY_BITS] = {false};
    int parts[MAX_DISPLAY_BITS] = {0}; /* each is named after its first bit */
    for (int k = 0; k < (times ? count : traffic->count); k++) {
        if (times && isnan(times[k]))
            continue;
        const struct display *display =
            &traffic->displays[times ? traffic_find(traffic, times[k]) : k];
        first = first ? first : display;
        int halves[MAX_DISPLAY_BITS][2];
        memset(halves, -1, sizeof halves);
        for (int i = 0; i < MAX_DISPLAY_BITS; i++) {
            int *half = &halves[parts[i]][is_lit(display, i)];
            parts[i] = *half = *half < 0 ? i : *half;
            changes[i] |= is_lit(display, i) != is_lit(first, i);
        }
    }
    classes->count = 0;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++) {
        if (changes[i] && parts[i] == i)
            classes->first[classes->count++] = i;
        classes->of[i] = !changes[i]     ? NO_CLASS
                         : parts[i] == i ? classes->count - 1
                                         : classes->of[parts[i]];
    }
}

double response_delay(struct response response)
{
    return response.lag * log(2);
}

static void relax(float *hidden, const struct display *display, const int *bits, int count,
                  double lags)
{
    float kept = lags < 20 ? (float)exp(-lags) : 0;
    for (int i = 0; i < count; i++) {
        float target = is_lit(display, bits[i]);
        hidden[i] = target + kept * (hidden[i] - target);
    }
}

void traffic_predict(const struct traffic *traffic, struct response response, const double *times,
                     int time_count, const int *bits, int bit_count, float *darkness)
{
    enum { LAGS_REMEMBERED = 6 };
    float foot = (float)fmax(response.middle - response.span / 2, 0.02);
    float width = (float)fmin(response.middle + response.span / 2, 0.98) - foot;
    float hidden[MAX_DISPLAY_BITS] = {0};
    double now = -INFINITY;
    int display = 0;
    for (int k = 0; k < time_count; k++, darkness += bit_count) {
        if (isnan(times[k]))
            continue;
        double time = times[k] + response_delay(response);
        if (now < time - LAGS_REMEMBERED * response.lag) {
            now = time - LAGS_REMEMBERED * response.lag;
            display = traffic_find(traffic, now);
            relax(hidden, &traffic->displays[display], bits, bit_count, INFINITY);
        }
        while (now < time) {
            double next =
                display + 1 < traffic->count ? traffic_end_of(traffic, display) : INFINITY;
            relax(hidden, &traffic->displays[display], bits, bit_count,
                  (fmin(next, time) - now) / response.lag);
            now = fmin(next, time);
            display += next <= time;
        }
        for (int i = 0; i < bit_count; i++) {
            float share = (hidden[i] - foot) / width;
            share = share > 0 ? MIN(share, 1) : 0;
            darkness[i] = share * share * (3 - 2 * share);
        }
    }
}
