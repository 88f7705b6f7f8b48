/*
 * Times each change of the glass, and finds those that no common delay accounts for.
 *
 * A cut or a stall passes for another speed, under which the glass changes now early and now late.
 * Segments may come on more slowly than they go off, so each way has a phase of its own.
 */
#include "frontends/film/sync/phase.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>

/* Rows of the picture are not exposed together, and segments differ in speed. */
static const double SLACK_SECONDS = 0.015;
static const double SLACK_STEPS = 0.08;

/* The glass changed between two shots, which were this long after the traffic changed. */
struct change {
    int display; /* that began */
    bool is_rise;
    double least, most;
};

struct changes {
    struct change *list;
    int count;
};

static double time_of(const struct residuals *residuals, int shot)
{
    const struct ranking *ranking = residuals->ranking;
    const struct timing *best = ranking->candidates;
    return best->start + best->speed * ranking->footage->shots[shot].time;
}

/* Whether the display changes just before this shot, and neither display can have been missed. */
static bool is_plain_change(const struct residuals *residuals, int shot)
{
    const struct traffic *traffic = residuals->ranking->traffic;
    int display = residuals->shown[shot];
    if (display != residuals->shown[shot - 1] + 1)
        return false;
    double time = traffic->displays[display].time;
    double briefer =
        fmin(time - traffic->displays[display - 1].time, traffic_end_of(traffic, display) - time);
    return briefer > 1.2 * (time_of(residuals, shot) - time_of(residuals, shot - 1));
}

/* The nearest shot in which a spot has just passed half way; 0 if an end of the film is nearer. */
static int find_crossing(const struct residuals *residuals, int index, int near, bool is_rise)
{
    const float *readings = residuals->readings + (ptrdiff_t)index * residuals->shots;
    for (int i = 0;; i++) {
        int k = near + (i % 2 ? -(i + 1) / 2 : i / 2);
        if (k < 1 || k >= residuals->shots)
            return 0;
        float clearer = readings[is_rise ? k - 1 : k];
        float darker = readings[is_rise ? k : k - 1];
        if (clearer < 0.5F && darker >= 0.5F)
            return k;
    }
}

/* The median over the spots that should change this way; 0 if none is seen to. */
static int find_usual_crossing(const struct residuals *residuals, const struct spot *spots,
                               int count, int shot, bool is_rise)
{
    const struct display *display = &residuals->ranking->traffic->displays[residuals->shown[shot]];
    float *crossings = allocate((size_t)count + 1, sizeof *crossings);
    int found = 0;
    for (int i = 0; i < count; i++) {
        int own = spots[i].bit;
        if (is_lit(display, own) != is_rise || is_lit(display - 1, own) == is_rise)
            continue;
        crossings[found] = (float)find_crossing(residuals, i, shot, is_rise);
        found += crossings[found] > 0;
    }
    int usual = found > 0 ? (int)quantile(crossings, found, 0.5) : 0;
    free(crossings);
    return usual;
}

static struct changes time_changes(const struct residuals *residuals, const struct spot *spots,
                                   int count)
{
    struct changes changes = {0};
    for (int shot = 1; shot < residuals->shots; shot++) {
        for (int is_rise = 0; is_rise < 2 && is_plain_change(residuals, shot); is_rise++) {
            int seen = find_usual_crossing(residuals, spots, count, shot, is_rise);
            int display = residuals->shown[shot];
            double time = residuals->ranking->traffic->displays[display].time;
            if (seen > 0)
                *APPEND(changes.list, changes.count) =
                    (struct change){display, is_rise, time_of(residuals, seen - 1) - time,
                                    time_of(residuals, seen) - time};
        }
    }
    return changes;
}

static double distance_from(const struct change *change, double phase)
{
    return fmax(fmax(change->least - phase, phase - change->most), 0);
}

/* The delay that the most changes allow. */
static double find_phase(const struct changes *changes, bool is_rise, double slack)
{
    double best = 0;
    int most = 0;
    for (int i = 0; i < changes->count; i++) {
        double phase = changes->list[i].least - 0.99 * slack;
        int agreeing = 0;
        for (int k = 0; k < changes->count; k++)
            agreeing += changes->list[k].is_rise == is_rise &&
                        distance_from(&changes->list[k], phase) <= slack;
        if (agreeing > most) {
            most = agreeing;
            best = phase;
        }
    }
    return best;
}

bool find_lost_phase(const struct residuals *residuals, const struct spot *spots, int count,
                     bool *is_mistimed)
{
    enum { FEW = 4 };
    const struct ranking *ranking = residuals->ranking;
    if (ranking->candidates[0].speed == 0)
        return false;
    double step = traffic_step(ranking->traffic, time_of(residuals, 0),
                               time_of(residuals, residuals->shots - 1));
    double slack = SLACK_SECONDS + SLACK_STEPS * step;
    struct changes changes = time_changes(residuals, spots, count);
    const double phases[] = {find_phase(&changes, false, slack), find_phase(&changes, true, slack)};
    int strays = 0;
    bool is_end_out = false;
    for (int i = 0; i < changes.count; i++) {
        const struct change *change = &changes.list[i];
        double distance = distance_from(change, phases[change->is_rise]);
        if (distance <= slack)
            continue;
        strays++;
        is_mistimed[change->display - 1] = is_mistimed[change->display] = true;
        is_end_out |= (i == 0 || i == changes.count - 1) && distance > slack + step / 4;
    }
    free(changes.list);
    return is_end_out || strays > MAX(FEW, changes.count / 6);
}
