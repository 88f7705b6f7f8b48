/* Inverse compositional Gauss-Newton, in which whatever disagrees loses its say. */
#include "frontends/film/track/align.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The motions, in the order in which they are let in. */
enum { SHIFTS = 2, SIMILARITIES = 4, HOMOGRAPHIES = 8 };
enum { MOST_STEPS = 8, FEWEST_LANDMARKS = 24 };

struct pyramid pyramid_from(struct plane plane, int bands)
{
    struct pyramid pyramid = {bands, {plane}};
    for (int i = 1; i < bands + BAND_DEPTH; i++)
        pyramid.levels[i] = plane_halved(&pyramid.levels[i - 1]);
    return pyramid;
}

void pyramid_free(struct pyramid *pyramid)
{
    for (int i = 0; i < pyramid->bands + BAND_DEPTH; i++)
        free(pyramid->levels[i].at);
}

/* The frame's values at the landmarks of one band. */
struct sighting {
    const struct landmark *marks;
    int count, band;
    float *values; /* NaN outside the frame */
    double gain;   /* that brings them to the reference's contrast */
    double similarity;
};

static struct sighting sighting_new(const struct landmarks *landmarks, int band)
{
    int count = landmarks->counts[band];
    return (struct sighting){landmarks->of[band], count, band,
                             allocate((size_t)count + 1, sizeof(float))};
}

static struct pose in_band(struct pose pose, int band)
{
    double size = ldexp(1, band);
    return pose_then(pose_then(pose_scaling(size, size), pose), pose_scaling(1 / size, 1 / size));
}

static void sight(struct sighting *sighting, const struct pyramid *frame, struct pose pose)
{
    const struct plane *level = &frame->levels[sighting->band];
    struct regression sums = {0};
    double whole = 0;
    pose = in_band(pose, sighting->band);
    for (int i = 0; i < sighting->count; i++) {
        const struct landmark *mark = &sighting->marks[i];
        struct point p = pose_apply(&pose, (struct point){mark->x, mark->y});
        bool is_seen = is_within(p, level->width, level->height);
        sighting->values[i] = is_seen ? band_sample(frame, sighting->band, p) : NAN;
        whole += mark->trust * square(mark->value);
        if (is_seen)
            regression_add(&sums, sighting->values[i], mark->value, mark->trust);
    }
    bool has_detail = sums.xx > 1e-6 * whole && sums.yy > 0;
    sighting->gain = has_detail ? sqrt(sums.yy / sums.xx) : 0;
    /* A sliver of overlap is easily alike, so what has left the frame counts for half. */
    sighting->similarity = has_detail ? sums.xy / sqrt(sums.xx * (sums.yy + whole) / 2) : 0;
}

static double residual(const struct sighting *sighting, int i)
{
    return sighting->gain * sighting->values[i] - sighting->marks[i].value;
}

/* The squared residual, in variances, up to which a landmark is believed. */
static double tolerance(const struct sighting *sighting)
{
    double sum = 0;
    for (int i = 0; i < sighting->count; i++)
        if (!isnan(sighting->values[i]))
            sum += fabs(residual(sighting, i)) * sqrtf(sighting->marks[i].trust);
    return fmax(4 * square(sum / sighting->count), 1);
}

/* Each motion is in pixels at `reach` from the centre. */
static bool solve_motion(const struct sighting *sighting, struct point centre, double reach,
                         int unknowns, double *motion)
{
    struct equations equations = {.count = unknowns};
    double limit = tolerance(sighting);
    for (int i = 0; i < sighting->count; i++) {
        if (isnan(sighting->values[i]))
            continue;
        const struct landmark *mark = &sighting->marks[i];
        double error = residual(sighting, i);
        double weight = mark->trust / square(1 + square(error) * mark->trust / limit);
        double x = (mark->x - centre.x) / reach;
        double y = (mark->y - centre.y) / reach;
        double u = mark->slope_x;
        double v = mark->slope_y;
        double outward = u * x + v * y;
        const double effects[HOMOGRAPHIES] = {
            u, v, outward, v * x - u * y, u * x - v * y, u * y + v * x, -x * outward, -y * outward};
        for (int row = 0; row < HOMOGRAPHIES; row++) {
            double weighted = weight * effects[row];
            equations.right[row] += weighted * error;
            for (int column = 0; column < HOMOGRAPHIES; column++)
                equations.matrix[row][column] += weighted * effects[column];
        }
    }
    /* What the picture says little about stays nearly as it was. */
    double information = equations.matrix[0][0] + equations.matrix[1][1];
    for (int i = 0; i < unknowns; i++)
        equations.matrix[i][i] += information * (i < SHIFTS ? 2e-3 : 1e-3);
    return equations_solve(&equations, motion);
}

static struct pose pose_of_motion(const double *m, struct point centre, double reach)
{
    struct pose about_origin = {{{1 + (m[2] + m[4]) / reach, (m[5] - m[3]) / reach, m[0]},
                                 {(m[5] + m[3]) / reach, 1 + (m[2] - m[4]) / reach, m[1]},
                                 {m[6] / square(reach), m[7] / square(reach), 1}}};
    return pose_then(pose_then(pose_shifting(-centre.x, -centre.y), about_origin),
                     pose_shifting(centre.x, centre.y));
}

static struct alignment align_band(const struct landmarks *landmarks, const struct pyramid *frame,
                                   struct pose pose, int band)
{
    struct sighting sighting = sighting_new(landmarks, band);
    struct point centre = {ldexp(landmarks->width, -band - 1), ldexp(landmarks->height, -band - 1)};
    double reach = fmax(centre.x, centre.y);
    int unknowns = band > 0 && band == landmarks->bands - 1 ? SIMILARITIES : HOMOGRAPHIES;
    double enough = band == 0 ? 0.03 : 0.15;
    for (int step = 0; step < MOST_STEPS && sighting.count >= FEWEST_LANDMARKS; step++) {
        double motion[HOMOGRAPHIES] = {0};
        sight(&sighting, frame, pose);
        if (sighting.gain == 0 || !solve_motion(&sighting, centre, reach, unknowns, motion))
            break;
        pose = pose_then(pose_inverse(in_band(pose_of_motion(motion, centre, reach), -band)), pose);
        double moved = 0;
        for (int i = 0; i < unknowns; i++)
            moved = fmax(moved, fabs(motion[i]));
        if (moved < enough)
            break;
    }
    free(sighting.values);
    return (struct alignment){pose, sighting.similarity};
}

struct alignment align_at(const struct landmarks *landmarks, const struct pyramid *frame,
                          struct pose pose)
{
    struct sighting sighting = sighting_new(landmarks, 0);
    sight(&sighting, frame, pose);
    free(sighting.values);
    return (struct alignment){pose, sighting.similarity};
}

struct alignment align_from(const struct landmarks *landmarks, const struct pyramid *frame,
                            struct pose pose, int coarsest)
{
    struct alignment alignment = {pose, 0};
    for (int band = MIN(coarsest, landmarks->bands - 1); band >= 0; band--)
        alignment = align_band(landmarks, frame, alignment.pose, band);
    return alignment;
}

struct alignment align_shifted(const struct landmarks *landmarks, const struct pyramid *frame,
                               struct pose pose)
{
    int band = landmarks->bands - 1;
    struct sighting sighting = sighting_new(landmarks, band);
    const struct plane *level = &frame->levels[band];
    int reach = MAX(level->width, level->height) / 5;
    struct alignment best = {pose, 0};
    for (int y = -reach; y <= reach; y++) {
        for (int x = -reach; x <= reach; x++) {
            struct pose shifted = pose_then(pose, pose_shifting(ldexp(x, band), ldexp(y, band)));
            sight(&sighting, frame, shifted);
            if (sighting.similarity > best.similarity)
                best = (struct alignment){shifted, sighting.similarity};
        }
    }
    free(sighting.values);
    return align_from(landmarks, frame, best.pose, band);
}

struct alignment align_anywhere(const struct landmarks *landmarks, const struct pyramid *frame,
                                struct pose pose)
{
    struct point centre = {landmarks->width / 2.0, landmarks->height / 2.0};
    struct alignment best = {pose, 0};
    for (int turn = -2; turn <= 2; turn++) {
        for (int zoom = -1; zoom <= 1; zoom++) {
            struct pose turned =
                pose_then(pose_turning(centre, 0.09 * turn, pow(1.13, zoom)), pose);
            struct alignment found = align_shifted(landmarks, frame, turned);
            if (found.similarity > best.similarity)
                best = found;
        }
    }
    return best;
}

static bool is_in_place(const struct sighting *sighting, int i)
{
    const struct landmark *mark = &sighting->marks[i];
    return square(mark->value) * mark->trust > 2 &&
           fabs(residual(sighting, i)) < 0.4 * fabsf(mark->value);
}

bool align_has_jumped(const struct landmarks *landmarks, const struct pyramid *frame,
                      struct pose from, struct pose to)
{
    struct sighting before = sighting_new(landmarks, 0);
    struct sighting after = sighting_new(landmarks, 0);
    sight(&before, frame, from);
    sight(&after, frame, to);
    int stayed = 0;
    struct regression moved = {0};
    for (int i = 0; i < before.count; i++) {
        stayed += is_in_place(&before, i) && !is_in_place(&after, i);
        if (is_in_place(&after, i) && !is_in_place(&before, i))
            regression_add(&moved, after.marks[i].x, after.marks[i].y, 1);
    }
    free(before.values);
    free(after.values);
    if (stayed >= 0.35 * moved.weight)
        return false;
    double spread =
        (moved.xx + moved.yy - (square(moved.x) + square(moved.y)) / moved.weight) / moved.weight;
    return spread > square(0.07 * MAX(landmarks->width, landmarks->height));
}
