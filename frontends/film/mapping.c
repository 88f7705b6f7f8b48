/* The steps of mapping, in order. docs/mapping.md says what each is for. */
#include "frontends/film/mapping.h"

#include "frontends/film/draw/colours.h"
#include "frontends/film/draw/outline.h"
#include "frontends/film/draw/print.h"
#include "frontends/film/draw/rectify.h"
#include "frontends/film/piece_doubt.h"
#include "frontends/film/segment/assign.h"
#include "frontends/film/sync/timing.h"
#include "frontends/film/track/flicker.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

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

static void draw_panel(struct mapping *mapping, const struct patches *patches,
                       const struct ranking *ranking, enum dynamic_range range)
{
    const struct stack *stack = patches->stack;
    const struct timing *timing = ranking->candidates;
    struct pose to_stack = rectify(mapping, &stack->blank);
    find_print(mapping, patches, to_stack);
    find_colours(mapping, stack, ranking->footage, timing, range);
    make_backdrop(mapping, stack, to_stack);

    struct pose from_stack = pose_inverse(to_stack);
    for (int k = 0; k < mapping->piece_count; k++)
        move_piece(&mapping->pieces[k], &from_stack);
    for (int k = 0; k < mapping->print_count; k++)
        move_piece(&mapping->print[k], &from_stack);
    qsort(mapping->pieces, (size_t)mapping->piece_count, sizeof *mapping->pieces,
          by_bit_then_place);

    int first = 0;
    while (isnan(timing->times[first]))
        first++;
    const struct shot *shot = &ranking->footage->shots[first];
    mapping->frame = shot->frame;
    mapping->to_frame = pose_then(pose_then(to_stack, stack->to_footage), shot->to_frame);
}

/* With about one frame to a display, a slip by a whole display leaves no trace. */
static bool check_frame_rate(const struct mapping *mapping, const struct clip *clip)
{
    int bits[MAX_DISPLAY_BITS];
    const struct timing_doubt *doubt = &mapping->doubt;
    return clip->photographs || doubt->count == 0 || doubt->frames_per_step > 1.5 ||
           bits_with_state(mapping, MAPPED, bits) > 0 ||
           fail_at(clip->error, clip->path, 0,
                   "it has only %s frames to each display, too few to keep count of traffic that "
                   "looks the same a step later; give the camera's own video, or film `ccbsim "
                   "patterns`",
                   fixed_words(doubt->frames_per_step, 1).text);
}

static void find_shapes(struct mapping *mapping, const struct ranking *ranking,
                        const struct clip *clip)
{
    struct stack stack;
    stack_make(&stack, ranking->footage, mapping->traffic, ranking->candidates, clip);
    remove_glare(&stack);
    stack.blank = extreme_picture(&stack, mapping->is_negative, false);
    struct mixer mixer = mixer_new(&stack);
    struct patches patches = assign_pixels(&mixer, clip);
    collect_pieces(mapping, &patches, &mixer);
    if (!mapping->pieces) {
        error_set_at(clip->error, clip->path, 0,
                     "no shape in it follows any bit clearly; film more patterns, from nearer by");
    } else if (!doubt_pieces(mapping, &stack, ranking)) {
        error_set_at(clip->error, clip->path, 0,
                     "it jumps: the glass does not keep time with the traffic, as if the film were "
                     "cut or had stalled, so shapes may have slipped to other bits; give the "
                     "camera's own file and a capture of the same run, or film `ccbsim patterns`");
    } else {
        set_states(mapping, &stack.classes, stack.time);
        if (check_frame_rate(mapping, clip))
            draw_panel(mapping, &patches, ranking, clip->frame.range);
    }
    patches_free(&patches);
    free(mixer.overlaps);
    stack_free(&stack);
}

static void note_timing(struct mapping *mapping, const struct timing *timing,
                        const struct footage *footage, const struct clip *clip)
{
    mapping->start = timing->start;
    mapping->speed = timing->speed;
    mapping->explained = timing->fit.quality;
    mapping->is_negative = timing->fit.is_negative;
    mapping->is_banded = footage->is_banded;
    mapping->shots = footage->count;
    if (clip->photographs)
        mapping->unused_names = allocate((size_t)footage->count, sizeof *mapping->unused_names);
    for (int k = 0; k < footage->count; k++) {
        if (clip->photographs)
            mapping->unused_names[mapping->unused] =
                base_name(clip->photographs[footage->shots[k].frame]);
        mapping->unused += isnan(timing->times[k]) != 0;
    }
}

/* This and the next return whether the film was refused in a way that poor pictures explain. */
static bool map_footage(struct mapping *mapping, const struct survey *survey,
                        const struct footage *footage, const struct clip *clip, double start)
{
    clip_progress(clip, "timing", 0);
    struct probes probes = probes_place(footage, survey);
    struct ranking ranking = {mapping->traffic, survey, footage, &probes, start};
    const struct timing *timing = timing_find(&ranking, clip);
    if (timing) {
        note_timing(mapping, timing, footage, clip);
        find_shapes(mapping, &ranking, clip);
    }
    ranking_clear(&ranking);
    free(probes.values);
    return !ranking.has_fit || (clip->photographs && !timing);
}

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

        is_misfit = map_footage(mapping, &survey, &footage, clip, start);
        if (is_misfit && remove_bands(&footage)) {
            *clip->error = (struct error){""};
            is_misfit = map_footage(mapping, &survey, &footage, clip, start);
        }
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

static void free_pieces(struct piece *pieces, int count)
{
    for (int k = 0; k < count; k++) {
        for (int i = 0; i < pieces[k].outline_count; i++)
            free(pieces[k].outlines[i].points);
        free(pieces[k].outlines);
        free(pieces[k].bits);
    }
    free(pieces);
}

void mapping_free(struct mapping *mapping)
{
    free_pieces(mapping->pieces, mapping->piece_count);
    free_pieces(mapping->print, mapping->print_count);
    free((void *)mapping->unused_names);
    free(mapping->backdrop.at);
}
