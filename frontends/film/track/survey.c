/* Tracks the camera through a film, and finds the glass by where the picture changes. */
#include "frontends/film/track/survey.h"

#include "frontends/film/maths/numbers.h"
#include "frontends/film/track/tracker.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { SURVEY_PIXELS = 400 * 225, SMALLEST_SIDE = 16, FEWEST_FRAMES = 3 };

struct surveyor {
    struct survey *survey;
    struct tracker tracker;
    struct pose pose; /* into the latest small frame */
    struct plane previous, latest;
};

static void surveyor_free(struct surveyor *surveyor)
{
    tracker_free(&surveyor->tracker);
    free(surveyor->previous.at);
    free(surveyor->latest.at);
}

static void start_afresh(struct surveyor *surveyor, const struct raster *frame)
{
    struct survey *survey = surveyor->survey;
    surveyor_free(surveyor);
    free(survey->activity.at);
    *surveyor = (struct surveyor){.survey = survey,
                                  .pose = SAME_POSE,
                                  .previous = plane_new(frame->width, frame->height),
                                  .latest = plane_new(frame->width, frame->height)};
    tracker_start(&surveyor->tracker, frame->width, frame->height, survey->way);
    survey->activity = plane_new(frame->width, frame->height);
    survey->first = survey->count;
}

/* Whether the camera is still being aimed, or has turned to something else early in the film. */
static bool has_strayed(const struct surveyor *surveyor, const struct raster *frame,
                        const struct clip *clip)
{
    const struct survey *survey = surveyor->survey;
    const struct plane *picture = &surveyor->latest;
    struct box box = pose_bounds(&surveyor->pose, picture->width, picture->height);
    double size = sqrt(box.width * box.height / frame->width / frame->height);
    double shift =
        hypot(box.x + (box.width - frame->width) / 2, box.y + (box.height - frame->height) / 2) /
        MAX(frame->width, frame->height);
    double stretch = fmax(fabs(box.width / frame->width - 1), fabs(box.height / frame->height - 1));
    bool is_new = clip->frame.time - survey->keyframes[survey->first].time < 0.5;
    bool is_near =
        is_new ? shift < 0.06 && stretch < 0.15 : shift < 0.35 && size > 0.55 && size < 1.8;
    return !clip->photographs && clip->frame.progress < 0.5 && !is_near;
}

/* The factor from the latest frame to the one before, going by the pixels that agree on one. */
static double exposure_step(const struct plane *latest, const struct plane *previous)
{
    enum { STRIDE = 7 };
    double step = 1;
    for (int tolerance = 32; tolerance >= 4; tolerance /= 2) {
        struct regression sums = {0};
        for (int i = 0; i < plane_size(latest); i += STRIDE) {
            double error = (step * latest->at[i] - previous->at[i]) / tolerance;
            regression_add(&sums, latest->at[i], previous->at[i], 1 / square(1 + square(error)));
        }
        step = sums.x > sums.weight ? clamp(sums.y / sums.x, 0.5, 2) : 1;
    }
    return step;
}

/* Whatever noise or a slip of the tracking would explain is no change. */
static float measure_change(struct surveyor *surveyor, const struct raster *frame)
{
    const float noise = 3;
    const struct plane *previous = &surveyor->previous;
    float step = (float)exposure_step(&surveyor->latest, previous);
    int width = previous->width;
    double total = 0;
    for (int y = 1; y < previous->height - 1; y++) {
        for (int x = 1; x < width - 1; x++) {
            int i = y * width + x;
            const float *was = previous->at + i;
            const float *is = surveyor->latest.at + i;
            float change = fabsf(step * *is - *was) - noise - 0.02F * *was;
            if (change <= 0)
                continue;
            change -= 0.4F * MIN(fabsf(was[1] - was[-1]) + fabsf(was[width] - was[-width]),
                                 fabsf(is[1] - is[-1]) + fabsf(is[width] - is[-width]));
            struct point p = pose_apply(&surveyor->pose, (struct point){x, y});
            if (change <= 0 || !is_within(p, frame->width - 2, frame->height - 2))
                continue;
            surveyor->survey->activity.at[i] += change;
            total += change;
        }
    }
    return (float)total;
}

static struct keyframe look_at(struct surveyor *surveyor, const struct raster *frame)
{
    struct plane spare = surveyor->previous;
    surveyor->previous = surveyor->latest;
    surveyor->latest = spare;
    surveyor->pose = tracker_follow(&surveyor->tracker, frame, surveyor->pose);
    plane_clear(&surveyor->latest);
    plane_add_posed(&surveyor->latest, frame, &surveyor->pose, 1);
    plane_smooth(&surveyor->latest);
    bool is_first = surveyor->tracker.frames == 1;
    return (struct keyframe){.pose = surveyor->pose,
                             .change = is_first ? 0 : measure_change(surveyor, frame)};
}

/* The margin takes in the glass's edges, and small shapes that were too faint to see here. */
static struct area find_glass(const struct plane *activity)
{
    float least = 0.05F * quantile(activity->at, plane_size(activity), 0.999);
    struct point low = {INFINITY, INFINITY};
    struct point high = {0, 0};
    for (int i = 0; i < plane_size(activity); i++) {
        struct point p = pixel_centre(i, activity->width);
        if (activity->at[i] > least) {
            low = (struct point){fmin(low.x, p.x), fmin(low.y, p.y)};
            high = (struct point){fmax(high.x, p.x), fmax(high.y, p.y)};
        }
    }
    double margin = 0.14 * fmax(high.x - low.x, high.y - low.y) + 8;
    return area_within((struct box){low.x - margin, low.y - margin, high.x - low.x + 2 * margin,
                                    high.y - low.y + 2 * margin},
                       activity->width, activity->height);
}

static struct pose find_upright(const struct survey *survey)
{
    int votes[ORIENTATIONS] = {0};
    int usual = 0;
    for (int i = survey->first; i < survey->count; i++) {
        int orientation = pose_orientation(&survey->keyframes[i].pose);
        if (++votes[orientation] > votes[usual])
            usual = orientation;
    }
    return pose_orienting(usual);
}

static bool conclude(struct survey *survey, const struct clip *clip)
{
    if (survey->count < FEWEST_FRAMES)
        return fail_at(clip->error, clip->path, 0,
                       "it has only %d picture%s; give a video, or a folder with a photograph of "
                       "each pattern",
                       survey->count, plural(survey->count));
    double total = 0;
    for (int i = survey->count - 1; i >= 0; i--) {
        survey->keyframes[i].time -= survey->keyframes[0].time;
        total += i >= survey->first ? survey->keyframes[i].change : 0;
    }
    if (total == 0)
        return fail_at(clip->error, clip->path, 0,
                       "nothing in it changes; film the glass while the traffic plays");
    survey->glass = find_glass(&survey->activity);
    survey->upright = find_upright(survey);
    return true;
}

bool survey_film(struct survey *survey, struct clip *clip)
{
    struct surveyor surveyor = {.survey = survey};
    while (clip_next(clip, "tracking")) {
        if (survey->frames++ > 0 && clip->frame.time < survey_duration(survey) + survey->interval)
            continue;
        struct area whole = {0, 0, clip->frame.width, clip->frame.height};
        double scale = fmin(sqrt(SURVEY_PIXELS / (double)whole.width / whole.height), 1);
        if (scale * fmin(whole.width, whole.height / clip->frame.aspect) < SMALLEST_SIDE) {
            error_set_at(
                clip->error, clip->path, 0,
                "its pictures of %d by %d pixels are too small; give the camera's own file",
                whole.width, whole.height);
            continue;
        }
        struct pose shrinking;
        struct raster frame = clip_cut(clip, whole, scale, 1, &shrinking);
        if (survey->count == 0 || has_strayed(&surveyor, &frame, clip))
            start_afresh(&surveyor, &frame);
        struct keyframe keyframe = look_at(&surveyor, &frame);
        keyframe.frame = clip->index;
        keyframe.time = clip->frame.time;
        keyframe.pose = pose_then(keyframe.pose, pose_inverse(shrinking));
        *APPEND(survey->keyframes, survey->count) = keyframe;
        free(frame.at);
    }
    surveyor_free(&surveyor);
    return !failed(clip->error) && conclude(survey, clip);
}

void survey_free(struct survey *survey)
{
    free(survey->keyframes);
    free(survey->activity.at);
}
