/* Rating the settings, and searching for the least external parts that mend the best one. */
#include "sim/design/advice.h"

#include "sim/base/memory.h"
#include "sim/design/settings.h"
#include "sim/panel/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define VOLT_ROUNDING 1e-9

enum { WHOLE_GLASS = -2 }; /* a finding's subject that is no element and no lamp */

/* Each from the cheapest up. Capacitors cost no current, so all are tried before any resistor. */
static const double CAPACITORS[] = {47e-9, 100e-9, 220e-9, 470e-9, 1e-6};
static const double RESISTORS[] = {10e3, 4.7e3, 2.2e3, 1e3};

const char *flaw_code(enum flaw flaw)
{
    static const char *const codes[FLAW_COUNT] = {"may-flicker", "flicker", "weak-contrast",
                                                  "ghosting", "glass-dc"};
    return codes[flaw];
}

static struct encoder set_as(struct encoder encoder, const struct rating *rating)
{
    encoder_choose(&encoder, SET_BIAS, rating->bias);
    encoder_choose(&encoder, SET_CONTRAST, rating->contrast);
    encoder_choose(&encoder, SET_FRAME, rating->frame);
    return encoder;
}

/* From the ladder's foot to its top. */
static double drive_span(const struct advice *advice, const struct rating *rating)
{
    const struct scene *scene = advice->scene;
    struct encoder encoder = set_as(advice->encoder, rating);
    struct settings settings = encoder_settings(&encoder);
    double volts[LEVEL_COUNT];
    drive_volts(scene->model->part, &scene->conditions, &settings, volts);
    return volts[rating->bias] - volts[0];
}

static bool is_usable(const struct advice *advice, const struct rating *rating)
{
    const struct supplies *supplies = &advice->scene->model->part->supplies;
    double span = drive_span(advice, rating);
    return span > 0 && span + VOLT_ROUNDING >= supplies->drive_min &&
           (rating->contrast == 100 ||
            advice->scene->conditions.vlcd >= supplies->vlcd_min_for_contrast);
}

static struct worst worst_at(const struct advice *advice, const struct load *load,
                             const struct rating *rating)
{
    const struct scene *scene = advice->scene;
    struct encoder encoder = set_as(advice->encoder, rating);
    if (scene->has_load)
        return find_worst(scene->model, encoder_drive(&encoder), &scene->conditions, load,
                          advice->clock_hz);
    struct worst ideal = {no_figures()};
    double span = drive_span(advice, rating);
    ideal.figures.on_rms = ideal_on_volts(encoder_duty(&encoder), rating->bias, span);
    ideal.figures.off_rms = ideal_off_volts(encoder_duty(&encoder), rating->bias, span);
    return ideal;
}

static void find_flaws(struct rating *rating, const struct scene *scene, const struct load *load)
{
    const struct figures *figures = &rating->worst.figures;
    rating->on_darkness = crystal_darkness(&scene->glass.crystal, figures->on_rms);
    rating->off_darkness = crystal_darkness(&scene->glass.crystal, figures->off_rms);
    bool has[FLAW_COUNT];
    has[FLICKERS] = rating->frame_hz.min < CERTAIN_FLICKER_HZ;
    has[MAY_FLICKER] = rating->frame_hz.min < POSSIBLE_FLICKER_HZ && !has[FLICKERS];
    has[IS_WEAK] = rating->on_darkness < WEAK_DARKNESS;
    has[GHOSTS] = rating->off_darkness > VISIBLE_GHOST;
    has[HAS_DC] = figures->dc > load->parameters.of[PARAM_DC_LIMIT];
    rating->flaws = 0;
    for (int flaw = 0; flaw < FLAW_COUNT; flaw++)
        rating->flaws |= (unsigned)has[flaw] << flaw;
}

/* The network is linear, so it is solved at full contrast and scaled to the other steps. */
static void rate_steps(struct ratings *ratings, const struct advice *advice,
                       const struct load *load, int bias, int frame)
{
    struct rating full = {bias,
                          100,
                          frame,
                          {advice->clock_hz.min / frame, advice->clock_hz.typical / frame,
                           advice->clock_hz.max / frame}};
    full.worst = worst_at(advice, load, &full);
    int contrasts[MAX_CHOICES];
    int count = encoder_choices(&advice->encoder, SET_CONTRAST, contrasts);
    for (int i = 0; i < count; i++) {
        struct rating step = full;
        step.contrast = contrasts[i];
        if (!is_usable(advice, &step))
            continue;
        double scale = drive_span(advice, &step) / drive_span(advice, &full);
        step.worst.figures.on_rms *= scale;
        step.worst.figures.off_rms *= scale;
        step.worst.figures.dc *= scale;
        step.worst.figures.amps *= scale;
        find_flaws(&step, advice->scene, load);
        *APPEND(ratings->list, ratings->count) = step;
    }
}

static int descending(const void *a, const void *b)
{
    return *(const int *)b - *(const int *)a;
}

static void rate_all(struct advice *advice)
{
    int biases[MAX_CHOICES];
    int frames[MAX_CHOICES];
    int bias_count = encoder_choices(&advice->encoder, SET_BIAS, biases);
    int frame_count = encoder_choices(&advice->encoder, SET_FRAME, frames);
    qsort(biases, (size_t)bias_count, sizeof *biases, descending);
    qsort(frames, (size_t)frame_count, sizeof *frames, descending);
    for (int b = 0; b < bias_count; b++)
        for (int f = 0; f < frame_count; f++)
            rate_steps(&advice->ratings, advice, &advice->scene->load, biases[b], frames[f]);
}

static long contrast_percent(const struct rating *rating)
{
    return lround(100 * (rating->on_darkness - rating->off_darkness));
}

/* A blank glass has no DC and no ghosts, so among those that fail the most legible comes first. */
static bool is_better(const struct rating *a, const struct rating *b)
{
    const unsigned flicker = 1U << MAY_FLICKER | 1U << FLICKERS;
    if (works(a) != works(b))
        return works(a);
    if ((a->flaws & flicker) != (b->flaws & flicker))
        return (a->flaws & flicker) < (b->flaws & flicker);
    if (contrast_percent(a) != contrast_percent(b))
        return contrast_percent(a) > contrast_percent(b);
    return a->flaws < b->flaws;
}

/* Of equals the first, which has the slowest frame. */
static struct rating best_of(const struct ratings *ratings)
{
    const struct rating *best = ratings->list;
    for (const struct rating *each = best; each < ratings->list + ratings->count; each++)
        best = is_better(each, best) ? each : best;
    return *best;
}

/* The first of those that flicker least, and of those the most legible, whether or not it works. */
static struct rating worth_mending(const struct ratings *ratings, int least_frame)
{
    struct rating best = {0};
    for (int i = 0; i < ratings->count; i++) {
        struct rating each = ratings->list[i];
        each.flaws = (each.flaws & ~(1U << IS_WEAK | 1U << GHOSTS)) | 1U << HAS_DC;
        if (each.frame >= least_frame && (!best.frame || is_better(&each, &best)))
            best = each;
    }
    return best;
}

static bool is_progress(const struct rating *after, const struct rating *before)
{
    enum { NOTICEABLE = 5 };
    if (works(after) || works(before))
        return after->flaws < before->flaws;
    return (after->flaws < before->flaws && (after->flaws & ~before->flaws) == 0) ||
           contrast_percent(after) >= contrast_percent(before) + NOTICEABLE;
}

/* Adopts the parts if they are progress. True if the setting works with them. */
static bool try_parts(struct advice *advice, const struct rating *setting, const struct load *load)
{
    struct ratings steps = {0};
    rate_steps(&steps, advice, load, setting->bias, setting->frame);
    struct rating best = best_of(&steps);
    free(steps.list);
    if (is_progress(&best, &advice->best)) {
        advice->best = best;
        advice->parameters = load->parameters;
        advice->changes_parts = true;
    }
    return works(&best);
}

static bool try_capacitors(struct advice *advice, const struct rating *setting, struct load *load)
{
    double given = advice->scene->load.parameters.of[PARAM_BIAS_CAPACITORS];
    load->parameters.of[PARAM_BIAS_CAPACITORS] = given;
    bool is_mended = try_parts(advice, setting, load);
    for (int i = 0; !is_mended && i < COUNT_OF(CAPACITORS); i++) {
        load->parameters.of[PARAM_BIAS_CAPACITORS] = CAPACITORS[i];
        is_mended = CAPACITORS[i] > 1.01 * given && try_parts(advice, setting, load);
    }
    return is_mended;
}

/* Resistors are tried only within the range that the datasheet gives for them. */
static void search_parts(struct advice *advice, const struct rating *setting)
{
    const struct parameters *given = &advice->scene->load.parameters;
    struct range allowed = advice->scene->model->part->output_stage.resistors;
    struct load *load = NEW(struct load);
    *load = advice->scene->load;
    bool is_mended = try_capacitors(advice, setting, load);
    for (int i = 0; !is_mended && i < COUNT_OF(RESISTORS); i++) {
        if (RESISTORS[i] < allowed.min || RESISTORS[i] > allowed.max ||
            (given->has[PARAM_BIAS_RESISTORS] && RESISTORS[i] >= given->of[PARAM_BIAS_RESISTORS]))
            continue;
        parameter_set(&load->parameters, PARAM_BIAS_RESISTORS, RESISTORS[i]);
        is_mended = try_capacitors(advice, setting, load);
    }
    free(load);
}

/* If no parts mend a frame that is free of flicker, a slower one loads the driver less. */
static void mend(struct advice *advice)
{
    struct rating setting = worth_mending(&advice->ratings, 0);
    do {
        search_parts(advice, &setting);
        setting = worth_mending(&advice->ratings, setting.frame + 1);
    } while (!works(&advice->best) && setting.frame && !(setting.flaws >> FLICKERS & 1));
}

static int count_glass(const struct scene *scene)
{
    bit has_glass[MAX_DISPLAY_BITS] = {0};
    int count = 0;
    scene_mark_glass(scene, has_glass);
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        count += has_glass[i];
    return count;
}

static void check_board(struct advice *advice, struct board *board)
{
    struct chip *chip = &board->chip;
    const struct part *part = chip->model.part;
    int duty = encoder_duty(&advice->encoder);
    if (board->panel->make.duty && board->panel->make.duty != duty)
        report(&chip->diagnostics, warning_of("panel-pin", WHOLE_GLASS, 0),
               "the glass is made for 1/%d duty, which the %s lacks; choose another part",
               board->panel->make.duty, part->name);
    scene_check_pins(board->scene);
    check_conditions(chip);
    check_fosc(chip);
    own_up_to_guesses(chip);
    if (!part->evidence.guesses && strstr(part->evidence.waveforms, "provisional"))
        report(&chip->diagnostics, note_of("provisional-model", 0, 0),
               "these figures rest on the %s's waveforms, whose source is: %s", part->name,
               part->evidence.waveforms);
}

static void start(struct advice *advice, struct board *board)
{
    double hz = board->scene->clock_hz;
    double tolerance = board->chip.model.part->rc.tolerance;
    *advice = (struct advice){.scene = board->scene,
                              .clock_hz = {hz * (1 - tolerance), hz, hz * (1 + tolerance)}};
    encoder_start(&advice->encoder, &board->chip.model);
    suit_panel(&advice->encoder, board->panel);
    struct drive drive = encoder_drive(&advice->encoder);
    scene_drive(board->scene, 0, &drive, NOT_STALLED);
    scene_settle(board->scene);
    advice->glass_segments = count_glass(board->scene);
    advice->parameters = board->scene->load.parameters;
}

bool advise(struct advice *advice, struct board *board)
{
    const struct part *part = board->chip.model.part;
    start(advice, board);
    if (!panel_needs_segments(board->panel, board->error))
        return false;
    if (advice->glass_segments == 0)
        return fail_at(board->error, board->panel->path, 0,
                       "no shape is bound to a segment of the %s; bind some, or name another part",
                       part->name);
    check_board(advice, board);
    rate_all(advice);
    if (advice->ratings.count == 0)
        return fail(board->error,
                    "no setting of the %s is usable, since its drive must be above %s; raise %s",
                    part->name, volt_words(part->supplies.drive_min).text,
                    part->supplies.vlcd.max > 0 ? "--vlcd" : "--vdd");
    advice->best = best_of(&advice->ratings);
    if (board->scene->has_load && advice->best.flaws)
        mend(advice);

    struct load *load = NEW(struct load);
    *load = board->scene->load;
    load->parameters = advice->parameters;
    rate_steps(&advice->steps, advice, load, advice->best.bias, advice->best.frame);
    free(load);
    advice->encoder = set_as(advice->encoder, &advice->best);
    return true;
}

void advice_free(struct advice *advice)
{
    free(advice->ratings.list);
    free(advice->steps.list);
}

static struct scene *scene_with_parts(const struct advice *advice, const struct drive *drive,
                                      double clock_hz)
{
    struct conditions conditions = advice->scene->conditions;
    conditions.parameters = advice->parameters;
    struct scene *scene = scene_new(advice->scene->model, &conditions, advice->scene->panel);
    scene->clock_hz = clock_hz;
    scene_drive(scene, 0, drive, NOT_STALLED);
    scene_settle(scene);
    return scene;
}

struct scene *scene_of_step(const struct advice *advice, const struct rating *step)
{
    const struct panel *panel = advice->scene->panel;
    struct encoder encoder = set_as(advice->encoder, step);
    for (int i = 0, lit = 0; i < panel->shape_count && 2 * lit < advice->glass_segments; i++) {
        int d = binding_d_number(&encoder.model->pinout, encoder_duty(&encoder),
                                 shape_binding(&panel->shapes[i], 0));
        if (d && !encoder.display[d - 1]) {
            encoder.display[d - 1] = 1;
            lit++;
        }
    }
    struct drive drive = encoder_drive(&encoder);
    return scene_with_parts(advice, &drive, advice->clock_hz.max);
}

struct scene *scene_of_worst(const struct advice *advice)
{
    const struct worst *worst = &advice->best.worst;
    struct drive drive = encoder_drive(&advice->encoder);
    draw_test_picture(&drive, advice->scene->model, &advice->scene->load, worst->for_dc);
    return scene_with_parts(advice, &drive, worst->for_dc.clock_hz);
}
