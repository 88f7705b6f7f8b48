/* Keeps the reference picture and its landmarks, and finds them in each frame. */
#include "frontends/film/track/tracker.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { COARSEST_SIDE = 40, MOST_LANDMARKS = 2500, UPDATES_REMEMBERED = 40, SEARCH_INTERVAL = 12 };

static const double NOISE = 2.5;        /* in grey levels */
static const double PLAY = 0.35;        /* in pixels: no edge is trusted further */
static const double LEAST_ALIKE = 0.25; /* of a frame that shows the reference at all */

void tracker_start(struct tracker *tracker, int width, int height, struct tracking way)
{
    *tracker = (struct tracker){.landmarks = {width, height}, .way = way};
    int *bands = &tracker->landmarks.bands;
    do {
        tracker->means[*bands] = plane_new(width, height);
        tracker->variances[*bands] = plane_new(width, height);
        tracker->landmarks.of[*bands] = allocate(MOST_LANDMARKS, sizeof(struct landmark));
        width = (width + 1) / 2;
        height = (height + 1) / 2;
    } while (++*bands < MAX_BANDS && MAX(width, height) >= COARSEST_SIDE && MIN(width, height) > 8);
}

void tracker_free(struct tracker *tracker)
{
    for (int band = 0; band < tracker->landmarks.bands; band++) {
        free(tracker->means[band].at);
        free(tracker->variances[band].at);
        free(tracker->landmarks.of[band]);
    }
}

static struct landmark landmark_at(const struct tracker *tracker, int band, int x, int y)
{
    const struct plane *mean = &tracker->means[band];
    struct point slope = plane_slope(mean, x, y);
    double variance = square(NOISE) + square(PLAY) * (square(slope.x) + square(slope.y)) +
                      plane_row(&tracker->variances[band], y)[x];
    return (struct landmark){(float)x + 0.5F, (float)y + 0.5F, plane_row(mean, y)[x],
                             (float)slope.x,  (float)slope.y,  (float)(1 / variance)};
}

/* Fades a row's worth out behind the first few edges from each side. */
static void keep_to_sides(const struct tracker *tracker, int band, int y, float *worth)
{
    const double an_edge = 20;
    int width = tracker->means[band].width;
    double behind[2] = {0, 0};
    float *depths = allocate((size_t)width, sizeof *depths);
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < width; i++) {
            int x = side ? width - 1 - i : i;
            struct landmark mark = landmark_at(tracker, band, x, y);
            double telling = square(mark.slope_x) * mark.trust;
            behind[side] += telling > 1 ? telling / an_edge : 0;
            depths[x] = (float)(side ? fmin(depths[x], behind[side]) : behind[side]);
        }
    }
    for (int x = 0; x < width; x++)
        worth[x] /= (float)(1 + pow(depths[x] / 2, 6));
    free(depths);
}

/* Pixels are taken as often as they are telling, and most in the middle, where the glass is. */
static void choose_landmarks(struct tracker *tracker, int band)
{
    const struct plane *mean = &tracker->means[band];
    struct plane worth = plane_new(mean->width, mean->height);
    double total = 0;
    for (int y = 1; y < mean->height - 1; y++) {
        for (int x = 1; x < mean->width - 1; x++) {
            struct landmark mark = landmark_at(tracker, band, x, y);
            double telling = (square(mark.slope_x) + square(mark.slope_y)) * mark.trust;
            double outward = square(mark.x / (double)mean->width - 0.5) +
                             square(mark.y / (double)mean->height - 0.5);
            plane_row(&worth, y)[x] = (float)(square(telling) / (1 + telling) * (0.6 - outward));
        }
        if (tracker->way.by_sides)
            keep_to_sides(tracker, band, y, plane_row(&worth, y));
    }
    for (int i = 0; i < plane_size(&worth); i++)
        total += worth.at[i];
    int wanted = band == 0 ? MOST_LANDMARKS : MOST_LANDMARKS / 3;
    int *count = &tracker->landmarks.counts[band];
    double due = 0;
    *count = 0;
    for (int i = 0; total > 1 && i < plane_size(mean) && *count < wanted; i++) {
        due += fmin(worth.at[i] / total * wanted, 1);
        if (due >= 1) {
            due--;
            tracker->landmarks.of[band][(*count)++] =
                landmark_at(tracker, band, i % mean->width, i / mean->width);
        }
    }
    free(worth.at);
}

static void learn_band(struct tracker *tracker, const struct pyramid *steadied, int band,
                       const struct raster *frame, const struct pose *pose)
{
    float rate = 1.0F / (float)MIN(tracker->updates, UPDATES_REMEMBERED);
    for (int y = 0; y < tracker->means[band].height; y++) {
        float *means = plane_row(&tracker->means[band], y);
        float *variances = plane_row(&tracker->variances[band], y);
        for (int x = 0; x < tracker->means[band].width; x++) {
            struct point p = {x + 0.5, y + 0.5};
            struct point whole = {p.x * (1 << band), p.y * (1 << band)};
            if (!is_within(pose_apply(pose, whole), frame->width, frame->height))
                continue;
            float surprise = band_sample(steadied, band, p) - means[x];
            means[x] += rate * surprise;
            variances[x] = (1 - rate) * (variances[x] + rate * surprise * surprise);
        }
    }
}

static void learn(struct tracker *tracker, const struct raster *frame, const struct pose *pose)
{
    const struct landmarks *landmarks = &tracker->landmarks;
    struct plane plane = plane_new(landmarks->width, landmarks->height);
    plane_add_posed(&plane, frame, pose, 1);
    plane_smooth(&plane);
    struct pyramid steadied = pyramid_from(plane, landmarks->bands);
    tracker->updates++;
    tracker->last_update = tracker->frames;
    for (int band = 0; band < landmarks->bands; band++) {
        learn_band(tracker, &steadied, band, frame, pose);
        choose_landmarks(tracker, band);
    }
    pyramid_free(&steadied);
}

static bool is_unmoved(const struct landmarks *landmarks, struct pose from, struct pose to)
{
    struct box a = pose_bounds(&from, landmarks->width, landmarks->height);
    struct box b = pose_bounds(&to, landmarks->width, landmarks->height);
    return hypot(hypot(a.x - b.x, a.y - b.y), hypot(a.width - b.width, a.height - b.height)) < 2;
}

/* A jump needs proof, except between photographs that were not taken from a stand. */
static void challenge(struct alignment *holder, struct alignment challenger,
                      const struct tracker *tracker, const struct pyramid *frame, struct pose guess)
{
    const struct landmarks *landmarks = &tracker->landmarks;
    bool is_free = tracker->way.jumps && !is_unmoved(landmarks, guess, holder->pose);
    if (challenger.similarity > holder->similarity &&
        (is_free || align_has_jumped(landmarks, frame, holder->pose, challenger.pose)))
        *holder = challenger;
}

/*
 * A phone that looks down at a table cannot tell which way is up, and may tag each photograph anew.
 */
static struct alignment try_orientations(const struct landmarks *landmarks,
                                         const struct pyramid *frame, struct alignment holder)
{
    struct alignment best = {holder.pose, 0};
    struct pose from = pose_shifting(-landmarks->width / 2.0, -landmarks->height / 2.0);
    struct pose to = pose_shifting(frame->levels->width / 2.0, frame->levels->height / 2.0);
    for (int i = 0; i < ORIENTATIONS; i++) {
        struct alignment found =
            align_shifted(landmarks, frame, pose_then(pose_then(from, pose_orienting(i)), to));
        if (found.similarity > best.similarity)
            best = found;
    }
    if (pose_orientation(&best.pose) == pose_orientation(&holder.pose))
        return holder;
    best = align_anywhere(landmarks, frame, best.pose);
    return best.similarity > 1.25 * holder.similarity ? best : holder;
}

/* There is ever less to learn. */
static bool is_update_due(const struct tracker *tracker)
{
    return tracker->frames - tracker->last_update >= tracker->updates / 3;
}

/* Landmarks on segments that are off push the pose wherever nothing else holds it, for no gain. */
static struct alignment move_if_better(const struct landmarks *landmarks,
                                       const struct pyramid *frame, struct pose guess)
{
    struct alignment still = align_at(landmarks, frame, guess);
    struct alignment moved = align_from(landmarks, frame, guess, 1);
    return moved.similarity > still.similarity ? moved : still;
}

static struct pose find(struct tracker *tracker, const struct raster *frame, struct pose guess,
                        bool is_update)
{
    const struct landmarks *landmarks = &tracker->landmarks;
    struct plane plane = plane_from(frame);
    plane_smooth(&plane);
    struct pyramid pyramid = pyramid_from(plane, landmarks->bands);
    struct alignment found = move_if_better(landmarks, &pyramid, guess);
    if (found.similarity < 0.97 * fmax(tracker->usual_similarity, 0.8))
        challenge(&found, align_from(landmarks, &pyramid, guess, MAX_BANDS), tracker, &pyramid,
                  guess);
    bool is_lost = found.similarity < 0.6 * tracker->usual_similarity &&
                   (is_update || tracker->frames >= tracker->last_search + SEARCH_INTERVAL);
    if ((tracker->way.jumps && found.similarity < 0.9) || is_lost) {
        challenge(&found, align_anywhere(landmarks, &pyramid, guess), tracker, &pyramid, guess);
        tracker->last_search = tracker->frames;
    }
    if (tracker->way.jumps && found.similarity < 0.75 * fmax(tracker->usual_similarity, 0.8))
        found = try_orientations(landmarks, &pyramid, found);
    pyramid_free(&pyramid);
    tracker->frames++;
    tracker->usual_similarity = fmax(found.similarity, 0.99 * tracker->usual_similarity);
    return found.similarity < LEAST_ALIKE ? guess : found.pose;
}

struct pose tracker_find(struct tracker *tracker, const struct raster *frame, struct pose guess)
{
    return find(tracker, frame, guess, false);
}

struct pose tracker_follow(struct tracker *tracker, const struct raster *frame, struct pose guess)
{
    bool is_update = is_update_due(tracker);
    struct pose found = find(tracker, frame, guess, is_update);
    if (is_update)
        learn(tracker, frame, &found);
    return found;
}
