/* The steps of mapping, in order. docs/mapping.md says what each is for. */
#include "frontends/film/mapping.h"

#include "frontends/film/draw/colours.h"
#include "frontends/film/draw/outline.h"
#include "frontends/film/draw/rectify.h"
#include "frontends/film/segment/assign.h"
#include "frontends/film/sync/timing.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { SHOTS_FOR_A_CHANGE = 4, FEWEST_SHOTS = 300, MOST_SHOTS = 1200 };

/* Thirty frames a second are enough to follow a hand, and more only if the traffic is quick. */
static double survey_interval(const struct traffic *traffic)
{
    int brief = 0;
    for (int k = 0; k < traffic->count; k++)
        brief += traffic_end_of(traffic, k) - traffic->displays[k].time < 0.1;
    return brief > traffic->count / 4 ? 0.007 : 0.028;
}

/* Enough for the busiest stretch of the traffic that is as long as the film. */
static int shots_wanted(const struct traffic *traffic, const struct survey *survey)
{
    double duration = survey_duration(survey);
    int busiest = 0;
    for (int k = 0; k < traffic->count; k++)
        busiest = MAX(busiest, traffic_find(traffic, traffic->displays[k].time + duration) - k);
    double shared = fmin(duration, traffic->end - traffic->displays[0].time);
    return (int)clamp(SHOTS_FOR_A_CHANGE * busiest * duration / shared, FEWEST_SHOTS, MOST_SHOTS);
}

static void collect_pieces(struct mapping *mapping, const struct patches *patches,
                           const struct mixer *mixer)
{
    const struct classes *classes = &patches->stack->classes;
    for (int k = 0; k < patches->count; k++) {
        const struct patch *patch = &patches->list[k];
        bool possible[MAX_DISPLAY_BITS] = {false};
        if (patch->kind == NO_CLASS || !judge_patch(patches, patch, mixer, possible))
            continue;
        struct piece *piece = APPEND(mapping->pieces, mapping->piece_count);
        for (int i = 0; i < MAX_DISPLAY_BITS; i++)
            if (classes->of[i] != NO_CLASS && possible[classes->of[i]])
                *APPEND(piece->bits, piece->bit_count) = i;
        outline_patch(piece, patches, patch);
    }
}

static int by_bit_then_place(const void *a, const void *b)
{
    const struct piece *first = a;
    const struct piece *second = b;
    if (first->bits[0] != second->bits[0])
        return first->bits[0] - second->bits[0];
    if (first->centre.x != second->centre.x)
        return first->centre.x > second->centre.x ? 1 : -1;
    return (first->centre.y > second->centre.y) - (first->centre.y < second->centre.y);
}

static void set_states(struct mapping *mapping, const struct classes *classes, double time)
{
    const struct traffic *traffic = mapping->traffic;
    const struct display *display = &traffic->displays[traffic_find(traffic, time)];
    int sizes[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < MAX_DISPLAY_BITS; i++) {
        if (classes->of[i] != NO_CLASS) {
            mapping->states[i] = SHAPELESS;
            sizes[classes->of[i]]++;
        } else if (i < model_display_bits(traffic->model, traffic->settings.of[SET_DUTY])) {
            mapping->states[i] = is_lit(display, i) ? ALWAYS_ON : NEVER_ON;
        }
    }
    for (int i = 0; i < MAX_DISPLAY_BITS; i++) {
        int kind = classes->of[i];
        if (kind != NO_CLASS && sizes[kind] > 1)
            mapping->groups[i] = classes->first[kind] == i ? ++mapping->group_count
                                                           : mapping->groups[classes->first[kind]];
    }
    for (int k = 0; k < mapping->piece_count; k++) {
        const struct piece *piece = &mapping->pieces[k];
        enum bit_state state = piece->bit_count == 1 ? MAPPED : UNSURE;
        for (int i = 0; i < piece->bit_count; i++)
            mapping->states[piece->bits[i]] = MAX(mapping->states[piece->bits[i]], state);
    }
}

/* The glass with every segment on, or off: each pixel near its extreme. */
static struct plane extreme_picture(const struct stack *stack, bool is_negative, bool is_on)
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

static void make_backdrop(struct mapping *mapping, const struct stack *stack, struct pose to_stack)
{
    enum { DETAIL = 2 };
    struct plane lit = extreme_picture(stack, mapping->is_negative, true);
    struct raster *backdrop = &mapping->backdrop;
    *backdrop = raster_new(DETAIL * (int)mapping->width, DETAIL * (int)mapping->height, 1);
    struct pose pose = pose_then(pose_scaling(1.0 / DETAIL, 1.0 / DETAIL), to_stack);
    for (int i = 0; i < backdrop->width * backdrop->height; i++)
        backdrop->at[i] = (uint8_t)clamp(
            plane_sample(&lit, pose_apply(&pose, pixel_centre(i, backdrop->width))), 0, 255);
    free(lit.at);
}

static void move_piece(struct piece *piece, const struct pose *pose)
{
    piece->centre = pose_apply(pose, piece->centre);
    for (int k = 0; k < piece->outline_count; k++)
        for (int i = 0; i < piece->outlines[k].count; i++)
            piece->outlines[k].points[i] = pose_apply(pose, piece->outlines[k].points[i]);
}

static void rectify_panel(struct mapping *mapping, const struct stack *stack,
                          const struct shot *shot)
{
    struct plane blank = extreme_picture(stack, mapping->is_negative, false);
    struct pose to_stack = rectify(mapping, &blank);
    struct pose from_stack = pose_inverse(to_stack);
    free(blank.at);
    make_backdrop(mapping, stack, to_stack);
    for (int k = 0; k < mapping->piece_count; k++)
        move_piece(&mapping->pieces[k], &from_stack);
    qsort(mapping->pieces, (size_t)mapping->piece_count, sizeof *mapping->pieces,
          by_bit_then_place);
    mapping->frame = shot->frame;
    mapping->to_frame = pose_then(pose_then(to_stack, stack->to_footage), shot->to_frame);
}

static void find_shapes(struct mapping *mapping, const struct footage *footage,
                        const struct timing *timing, const struct clip *clip)
{
    struct stack stack;
    stack_make(&stack, footage, mapping->traffic, timing, clip);
    remove_glare(&stack);
    struct mixer mixer = mixer_new(&stack);
    struct patches patches = assign_pixels(&mixer, clip);
    collect_pieces(mapping, &patches, &mixer);
    if (mapping->pieces) {
        int first = 0;
        while (isnan(timing->times[first]))
            first++;
        set_states(mapping, &stack.classes, stack.time);
        find_colours(mapping, &stack, footage, timing);
        rectify_panel(mapping, &stack, &footage->shots[first]);
    } else {
        error_set_at(clip->error, clip->path, 0,
                     "no shape in it follows any bit clearly; film more patterns, from nearer by");
    }
    patches_free(&patches);
    free(mixer.overlaps);
    stack_free(&stack);
}

static void note_timing(struct mapping *mapping, const struct timing *timing, int shots)
{
    mapping->start = timing->start;
    mapping->speed = timing->speed;
    mapping->explained = timing->fit.quality;
    mapping->is_negative = timing->fit.is_negative;
    mapping->shots = shots;
    for (int k = 0; k < shots; k++)
        mapping->unused += isnan(timing->times[k]) != 0;
}

/* Returns whether the film was refused in a way that poor tracking would explain. */
static bool attempt(struct mapping *mapping, struct clip *clip, double start, struct tracking way)
{
    const struct traffic *traffic = mapping->traffic;
    struct survey survey = {way, survey_interval(traffic)};
    struct footage footage = {0};
    bool is_misfit = false;
    if (survey_film(&survey, clip) &&
        footage_gather(&footage, clip, &survey,
                       clip->photographs ? MOST_SHOTS : shots_wanted(traffic, &survey))) {
        mapping->frames = survey.frames;
        mapping->film_width = clip->frame.width;
        mapping->film_height = clip->frame.height;
        mapping->duration = clip->photographs ? 0 : survey_duration(&survey);

        clip_progress(clip, "timing", 0);
        struct probes probes = probes_place(&footage, &survey);
        struct ranking ranking = {traffic, &survey, &footage, &probes, start};
        struct timing timing = {0};
        if (timing_find(&timing, &ranking, clip)) {
            note_timing(mapping, &timing, footage.count);
            find_shapes(mapping, &footage, &timing, clip);
        }
        is_misfit = !ranking.has_fit || (way.jumps && !timing.times);
        free(timing.times);
        free(probes.values);
    }
    footage_free(&footage);
    survey_free(&survey);
    return is_misfit;
}

bool mapping_make(struct mapping *mapping, struct clip *clip, const struct traffic *traffic,
                  double start)
{
    *mapping = (struct mapping){.traffic = traffic};
    struct tracking way = {.jumps = clip->photographs != NULL};
    if (attempt(mapping, clip, start, way)) {
        way.by_sides = true;
        struct error refusal = *clip->error;
        *clip->error = (struct error){""};
        if (attempt(mapping, clip, start, way))
            *clip->error = refusal;
    }
    clip_progress(clip, NULL, 1);
    return !failed(clip->error);
}

void mapping_free(struct mapping *mapping)
{
    for (int k = 0; k < mapping->piece_count; k++) {
        struct piece *piece = &mapping->pieces[k];
        for (int i = 0; i < piece->outline_count; i++)
            free(piece->outlines[i].points);
        free(piece->outlines);
        free(piece->bits);
    }
    free(mapping->pieces);
    free(mapping->backdrop.at);
}
