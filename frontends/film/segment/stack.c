/* Averages the shots of each display, and turns each pixel into a trace. */
#include "frontends/film/segment/stack.h"

#include "frontends/film/maths/numbers.h"
#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A small film is enlarged, so that the camera's own drift fills in between its pixels. */
enum { FEWEST_PIXELS = 300000, MOST_ZOOM = 3, MOST_VALUES = 60000000, USUAL_MOST_VIEWS = 540 };

/* Which shots go into which view. */
struct grouping {
    double *times; /* for each shot; NaN if it is left out */
    int *view_of;
    int *sizes;
    float *darkness; /* a row for each view */
};

/* Glass in motion is predicted least well, so it is left out where the display was seen at rest. */
static void prefer_rest(double *times, int count, const struct traffic *traffic,
                        struct response response)
{
    double margin = 0.03 + 2 * response.lag;
    bool *was_at_rest = allocate((size_t)traffic->count, sizeof *was_at_rest);
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < count; k++) {
            if (isnan(times[k]))
                continue;
            int display = traffic_find(traffic, times[k]);
            bool is_at_rest = times[k] > traffic->displays[display].time + margin &&
                              times[k] < traffic_end_of(traffic, display) - margin / 2;
            was_at_rest[display] |= is_at_rest;
            if (pass == 1 && !is_at_rest && was_at_rest[display])
                times[k] = NAN;
        }
    }
    free(was_at_rest);
}

/* The more views there are, the smaller each must be, so a display that recurs is given fewer. */
static void limit_repeats(double *times, int count, const struct traffic *traffic)
{
    int *ranks = allocate((size_t)count, sizeof *ranks); /* how many earlier shots show the same */
    int *tally = allocate((size_t)count, sizeof *tally);
    int *shown = allocate((size_t)count, sizeof *shown);
    for (int k = 0; k < count; k++) {
        if (isnan(times[k]))
            continue;
        shown[k] = traffic_find(traffic, times[k]);
        const struct display *display = &traffic->displays[shown[k]];
        for (int i = 0; i < k; i++)
            ranks[k] += !isnan(times[i]) && memcmp(traffic->displays[shown[i]].lit, display->lit,
                                                   sizeof display->lit) == 0;
        tally[ranks[k]]++;
    }
    int limit = 1;
    for (int kept = tally[0]; limit < count && kept + tally[limit] <= USUAL_MOST_VIEWS; limit++)
        kept += tally[limit];
    for (int k = 0; k < count; k++)
        if (ranks[k] >= limit)
            times[k] = NAN;
    free(ranks);
    free(tally);
    free(shown);
}

static bool look_alike(const float *a, const float *b, int count)
{
    for (int i = 0; i < count; i++)
        if (fabsf(a[i] - b[i]) > 0.1F)
            return false;
    return true;
}

static struct grouping group_shots(struct stack *stack, int count, const struct traffic *traffic,
                                   const struct timing *timing)
{
    size_t shots = (size_t)count;
    struct grouping grouping = {allocate(shots, sizeof(double)), allocate(shots, sizeof(int)),
                                allocate(shots, sizeof(int))};
    memcpy(grouping.times, timing->times, shots * sizeof(double));
    prefer_rest(grouping.times, count, traffic, timing->response);
    limit_repeats(grouping.times, count, traffic);
    classes_find(&stack->classes, traffic, grouping.times, count);

    int classes = stack->classes.count;
    float *darkness = grouping.darkness = allocate(shots * (size_t)classes + 1, sizeof(float));
    traffic_predict(traffic, timing->response, grouping.times, count, stack->classes.first, classes,
                    darkness);
    for (int k = 0, display = -1; k < count; k++) {
        if (isnan(grouping.times[k]))
            continue;
        const float *row = darkness + (ptrdiff_t)k * classes;
        float *next = darkness + (ptrdiff_t)stack->count * classes;
        if (stack->count == 0 || !look_alike(row, next - classes, classes)) {
            memmove(next, row, (size_t)classes * sizeof *row);
            stack->count++;
        }
        stack->time = grouping.times[k];
        grouping.view_of[k] = stack->count - 1;
        grouping.sizes[stack->count - 1]++;
        stack->displays += traffic_find(traffic, grouping.times[k]) != display;
        display = traffic_find(traffic, grouping.times[k]);
    }
    return grouping;
}

static void choose_size(struct stack *stack, const struct footage *footage)
{
    double pixels = (double)footage->width * footage->height;
    double zoom = fmin(clamp(sqrt(FEWEST_PIXELS / pixels), 1, MOST_ZOOM),
                       sqrt(MOST_VALUES / pixels / stack->signatures.stride));
    stack->width = (int)ceil(footage->width * zoom);
    stack->height = (int)ceil(footage->height * zoom);
    stack->to_footage = pose_scaling(1 / zoom, 1 / zoom);
    stack->grain = fmax(zoom, 1);
}

/* The edge of the frame would otherwise be smeared over what lay beyond it. */
static void mark_unseen(struct plane *sum, const struct shot *shot, const struct pose *to_footage)
{
    for (int y = 0; y < sum->height; y++) {
        float *row = plane_row(sum, y);
        int left = 0;
        int right = sum->width - 1;
        while (left <= right &&
               !shot_shows(shot, pose_apply(to_footage, (struct point){left + 0.5, y + 0.5})))
            row[left++] = NAN;
        while (left <= right &&
               !shot_shows(shot, pose_apply(to_footage, (struct point){right + 0.5, y + 0.5})))
            row[right--] = NAN;
    }
}

/* Where a pixel was not seen, it takes its mean. */
static void centre_traces(struct stack *stack, bool is_negative)
{
    for (int i = 0; i < plane_size(&stack->mean); i++) {
        float *trace = pixel_trace(stack, i);
        float sum = 0;
        int seen = 0;
        for (int k = 0; k < stack->count; k++) {
            sum += isnan(trace[k]) ? 0 : trace[k];
            seen += !isnan(trace[k]);
        }
        float mean = stack->mean.at[i] = seen > 0 ? sum / (float)seen : NAN;
        for (int k = 0; k < stack->count; k++)
            trace[k] = isnan(trace[k]) ? 0 : is_negative ? trace[k] - mean : mean - trace[k];
    }
}

void stack_make(struct stack *stack, const struct footage *footage, const struct traffic *traffic,
                const struct timing *timing, const struct clip *clip)
{
    *stack = (struct stack){.contrast = timing->fit.contrast,
                            .misfit = 1 - quantile(timing->fit.shares, PROBES, 0.5)};
    struct grouping grouping = group_shots(stack, footage->count, traffic, timing);
    stack->signatures =
        signatures_make(grouping.darkness, stack->count, stack->classes.count, NULL);
    choose_size(stack, footage);
    struct plane *sum = &stack->mean;
    *sum = plane_new(stack->width, stack->height);
    stack->traces =
        allocate((size_t)plane_size(sum) * (size_t)stack->signatures.stride, sizeof(float));

    for (int k = 0, added = 0; k < footage->count; k++) {
        if (isnan(grouping.times[k]))
            continue;
        const struct shot *shot = &footage->shots[k];
        int view = grouping.view_of[k];
        struct pose pose = pose_then(stack->to_footage, shot->pose);
        clip_progress(clip, "stacking", (double)k / footage->count);
        plane_add_posed(sum, &shot->grey, &pose, shot->gain / (float)grouping.sizes[view]);
        mark_unseen(sum, shot, &stack->to_footage);
        if (++added < grouping.sizes[view])
            continue;
        for (int i = 0; i < plane_size(sum); i++)
            pixel_trace(stack, i)[view] = sum->at[i];
        plane_clear(sum);
        added = 0;
    }
    centre_traces(stack, timing->fit.is_negative);
    free(grouping.times);
    free(grouping.view_of);
    free(grouping.sizes);
    free(grouping.darkness);
}

struct plane extreme_picture(const struct stack *stack, bool is_negative, bool is_on)
{
    struct plane picture = plane_new(stack->width, stack->height);
    for (int i = 0; i < plane_size(&picture); i++) {
        const float *trace = pixel_trace(stack, i);
        struct regression side = {0};
        for (int k = 0; k < stack->count; k++)
            if ((trace[k] > 0) == is_on)
                regression_add(&side, trace[k], 0, fabsf(trace[k]));
        double extreme = side.weight > 0 ? side.x / side.weight : 0;
        picture.at[i] = stack->mean.at[i] + (float)(is_negative ? extreme : -extreme);
    }
    return picture;
}

void stack_free(struct stack *stack)
{
    signatures_free(&stack->signatures);
    free(stack->mean.at);
    free(stack->blank.at);
    free(stack->traces);
}
