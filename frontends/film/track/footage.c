/* Chooses the frames to keep, cuts the glass out of them, and evens out their exposure. */
#include "frontends/film/track/footage.h"

#include "frontends/film/maths/numbers.h"
#include "frontends/film/track/tracker.h"
#include "sim/base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PIXELS = 900000, MOST_PIXELS_IN_ALL = 240000000, COLOUR_PIXELS = 40000 };

/* By how much the pose enlarges a picture of this size. */
static double enlargement(const struct pose *pose, double width, double height)
{
    struct point left = pose_apply(pose, (struct point){0, height / 2});
    struct point right = pose_apply(pose, (struct point){width, height / 2});
    return hypot(right.x - left.x, right.y - left.y) / width;
}

static void choose_size(struct footage *footage, const struct survey *survey, int wanted)
{
    struct box glass = pose_bounds(&survey->upright, survey->glass.width, survey->glass.height);
    const struct keyframe *middle = &survey->keyframes[(survey->first + survey->count) / 2];
    double pixels = fmin(MOST_PIXELS, (double)MOST_PIXELS_IN_ALL / wanted);
    double scale = enlargement(&middle->pose, survey->activity.width, survey->activity.height);
    scale = clamp(scale, 1, fmax(sqrt(pixels / glass.width / glass.height), 1));
    footage->width = (int)(glass.width * scale);
    footage->height = (int)(glass.height * scale);
    struct pose placing = pose_then(pose_shifting(-survey->glass.x, -survey->glass.y),
                                    pose_then(survey->upright, pose_shifting(-glass.x, -glass.y)));
    footage->from_survey = pose_then(placing, pose_scaling(scale, scale));
}

/* Adds no shot if the glass has left the frame. */
static struct shot *take_shot(struct footage *footage, struct clip *clip, struct pose to_frame)
{
    enum { SMALLEST_SIDE = 8 };
    struct box box = pose_bounds(&to_frame, footage->width, footage->height);
    struct area area = area_within(box, clip->frame.width, clip->frame.height);
    double pixels = (double)area.width * area.height;
    if (!(pixels > box.width * box.height / 4))
        return NULL;
    double scale = fmin(1 / enlargement(&to_frame, footage->width, footage->height),
                        sqrt(1.3 * footage->width * footage->height * clip->frame.aspect / pixels));
    if (fmin(area.width, area.height / clip->frame.aspect) * scale < SMALLEST_SIDE)
        return NULL;
    scale = scale > 0.95 && scale < 1.05 ? 1 : scale;
    double colour_scale = clamp(sqrt(COLOUR_PIXELS / pixels), scale / 3, scale);

    struct shot *shot = APPEND(footage->shots, footage->count);
    struct pose cutting;
    shot->colour = clip_cut(clip, area, colour_scale, 3, &cutting);
    shot->grey = clip_cut(clip, area, scale, 1, &cutting);
    shot->pose = pose_then(to_frame, cutting);
    shot->to_frame = to_frame;
    return shot;
}

/* A large picture is steadied finely enough at half its size. */
static int shrinkage(const struct footage *footage)
{
    return footage->width * footage->height > MOST_PIXELS / 3 ? 2 : 1;
}

/* Returns the correction, as a movement of the footage's picture. */
static struct pose steady_shot(struct shot *shot, struct tracker *tracker, int shrink, bool learns)
{
    struct raster half = shrink > 1 ? raster_halved(&shot->grey) : (struct raster){0};
    struct pose up = pose_scaling(shrink, shrink);
    struct pose down = pose_inverse(up);
    struct pose found = (learns ? tracker_follow : tracker_find)(
        tracker, half.at ? &half : &shot->grey, pose_then(pose_then(up, shot->pose), down));
    free(half.at);
    found = pose_then(pose_then(down, found), up);

    struct pose correction = pose_then(found, pose_inverse(shot->pose));
    shot->pose = found;
    shot->to_frame = pose_then(correction, shot->to_frame);
    return correction;
}

/* Goes by the points of a grid that are bright enough to measure, and never go dark. */
static void even_out_exposure(struct footage *footage)
{
    enum { SIDE = 32, FEWEST_POINTS = 32, DARK = 12 };
    struct point points[SIDE * SIDE];
    float usual[SIDE * SIDE];
    float *values = allocate((size_t)MAX(footage->count, SIDE * SIDE), sizeof *values);
    int count = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        struct point p = pixel_centre(i, SIDE);
        points[count] = (struct point){p.x * footage->width / SIDE, p.y * footage->height / SIDE};
        for (int k = 0; k < footage->count; k++)
            values[k] = shot_sample(&footage->shots[k], points[count]);
        usual[count] = quantile(values, footage->count, 0.5);
        count += usual[count] > DARK && quantile(values, footage->count, 0.1) >
                                            0.4 * quantile(values, footage->count, 0.9);
    }
    for (int k = 0; k < footage->count; k++) {
        for (int i = 0; i < count; i++)
            values[i] = usual[i] / fmaxf(shot_sample(&footage->shots[k], points[i]), 1);
        footage->shots[k].gain =
            count < FEWEST_POINTS ? 1 : (float)clamp(quantile(values, count, 0.5), 0.33, 3);
    }
    free(values);
}

bool footage_gather(struct footage *footage, struct clip *clip, const struct survey *survey,
                    int wanted)
{
    int available = survey->count - survey->first;
    wanted = MIN(wanted, available);
    choose_size(footage, survey, wanted);
    struct tracker tracker;
    int shrink = shrinkage(footage);
    tracker_start(&tracker, footage->width / shrink, footage->height / shrink,
                  (struct tracking){.by_sides = survey->way.by_sides});

    /* The survey followed the whole scene, in which the glass may shift by parallax. */
    struct pose correction = SAME_POSE;
    for (int next = survey->first; next < survey->count && clip_next(clip, "reading");) {
        const struct keyframe *keyframe = &survey->keyframes[next];
        if (clip->index < keyframe->frame ||
            (int64_t)(next++ - survey->first) * wanted % available >= wanted)
            continue;
        struct pose surveyed = pose_then(pose_inverse(footage->from_survey), keyframe->pose);
        struct shot *shot = take_shot(footage, clip, pose_then(correction, surveyed));
        if (!shot) {
            correction = SAME_POSE;
            continue;
        }
        shot->frame = clip->index;
        shot->time = keyframe->time;
        correction = pose_then(steady_shot(shot, &tracker, shrink, true), correction);
    }

    clip_rewind(clip);

    /* The first shots were laid over a reference that knew little yet. */
    for (int i = 0; i < footage->count && !failed(clip->error); i++) {
        clip_progress(clip, "tracking again", (double)i / footage->count);
        steady_shot(&footage->shots[i], &tracker, shrink, false);
    }
    tracker_free(&tracker);
    even_out_exposure(footage);
    if (footage->count == 0)
        error_set_at(clip->error, clip->path, 0,
                     "the camera moves too much to follow; keep the whole glass in the picture");
    return !failed(clip->error);
}

void footage_free(struct footage *footage)
{
    for (int i = 0; i < footage->count; i++) {
        free(footage->shots[i].grey.at);
        free(footage->shots[i].colour.at);
    }
    free(footage->shots);
}

float shot_sample(const struct shot *shot, struct point p)
{
    return raster_sample(&shot->grey, pose_apply(&shot->pose, p), 0);
}

bool shot_shows(const struct shot *shot, struct point p)
{
    return is_within(pose_apply(&shot->pose, p), shot->grey.width, shot->grey.height);
}

struct pose shot_colour_pose(const struct shot *shot)
{
    return pose_then(shot->pose, pose_scaling((double)shot->colour.width / shot->grey.width,
                                              (double)shot->colour.height / shot->grey.height));
}
