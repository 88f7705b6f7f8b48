/* The list of what a board needs, and its table of pins. */
#include "sim/design/plan.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/check.h"

#include <string.h>

static struct line *new_need(struct board_plan *plan)
{
    return &plan->needs[plan->need_count++];
}

/* "VLCD1 and VLCD2" */
static struct line tap_names(const struct output_stage *stage)
{
    struct line names = {0};
    struct notation each = notation_start(stage->taps ? stage->taps : "");
    while (notation_next(&each)) {
        struct notation rest = each;
        line_add(&names, "%s%s",
                 !names.length          ? ""
                 : notation_next(&rest) ? ", "
                                        : " and ",
                 each.name);
    }
    if (!names.length)
        line_add(&names, "the ladder's taps");
    return names;
}

static void plan_taps(struct board_plan *plan, const struct advice *advice)
{
    const struct output_stage *stage = &advice->scene->model->part->output_stage;
    struct line taps = tap_names(stage);
    bool are_tied = advice->best.bias == 2;
    double given = advice->parameters.of[PARAM_BIAS_CAPACITORS];
    double farads = MAX(given, USUAL_TAP_FARADS);
    if (are_tied)
        line_add(new_need(plan), "Tie %s together, as 1/2 bias needs.", taps.text);
    struct line *line = new_need(plan);
    line_add(line, "Fit %s to ground from %s%s. ", farad_words(farads).text,
             are_tied ? "the tied taps" : "each of ", are_tied ? "" : taps.text);
    if (stage->tap_farads > 0)
        line_add(line, "The datasheet asks for %s or more.", farad_words(stage->tap_farads).text);
    else
        line_add(line, "We lack this part's own figure; its siblings ask for %s or more.",
                 farad_words(USUAL_TAP_FARADS).text);
    if (advice->scene->has_load && given < 0.999 * farads)
        line_add(line, " The figures are for the %s that you gave.", farad_words(given).text);
}

static void plan_resistors(struct board_plan *plan, const struct advice *advice)
{
    const struct output_stage *stage = &advice->scene->model->part->output_stage;
    if (!advice->parameters.has[PARAM_BIAS_RESISTORS]) {
        if (stage->top)
            line_add(new_need(plan), "Leave %s open: it is the contrast circuit's output.",
                     stage->top);
        return;
    }
    struct line *line = new_need(plan);
    line_add(line, "Fit %s across each of the ladder's %d steps%s%s%s. ",
             ohm_words(advice->parameters.of[PARAM_BIAS_RESISTORS]).text, advice->best.bias,
             stage->top ? " from " : "", stage->top ? stage->top : "", stage->top ? " down" : "");
    if (stage->resistors.max > 0)
        line_add(line, "The datasheet allows %s to %s.", ohm_words(stage->resistors.min).text,
                 ohm_words(stage->resistors.max).text);
    else if (stage->takes_resistors)
        line_add(line, "We lack the datasheet's range for them.");
    else
        line_add(line, "We know of no such circuit for this part, whose ladder may have no pin at "
                       "its top.");
}

static void plan_oscillator(struct board_plan *plan, const struct scene *scene)
{
    const struct rc_oscillator *rc = &scene->model->part->rc;
    const struct parameters *given = &scene->conditions.parameters;
    if (rc->ohms == 0)
        return;
    struct line *line = new_need(plan);
    line_add(line, "Fit %s and %s at OSC",
             ohm_words(given->has[PARAM_ROSC] ? given->of[PARAM_ROSC] : rc->ohms).text,
             farad_words(given->has[PARAM_COSC] ? given->of[PARAM_COSC] : rc->farads).text);
    if (scene->conditions.fosc && !gives_rc(given))
        line_add(line, " for %s, and change them to reach %s",
                 hertz_words(scene->model->part->fosc.typical).text,
                 hertz_words((double)scene->conditions.fosc).text);
    line_add(line, ".");
}

static void plan_supplies(struct board_plan *plan, const struct scene *scene)
{
    const struct supplies *supplies = &scene->model->part->supplies;
    if (supplies->vlcd4_max > 0 && scene->conditions.vlcd4 == 0)
        line_add(new_need(plan), "Connect VLCD4 to ground.");
    else if (supplies->vlcd4_max > 0)
        line_add(new_need(plan), "Hold VLCD4 at %s.", volt_words(scene->conditions.vlcd4).text);
    if (supplies->vdd_goes_first)
        line_add(new_need(plan), "Bring VDD up before VLCD, and take it down after VLCD.");
}

static void add_label(struct pin_row *row, const char *text)
{
    struct words label = words_of("%.40s", text);
    struct line listed = {0};
    line_add(&listed, ", %s,", row->labels.text);
    if (*make_plain(label.text) && !strstr(listed.text, words_of(", %s,", label.text).text))
        line_item(&row->labels, "%s", label.text);
}

static void add_labels(struct pin_row *row, const struct scene *scene, int pin)
{
    const struct panel *panel = scene->panel;
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *character = &panel->characters[i];
        for (int k = 0; character->row >= 0 && k < character->binding_count; k++)
            if (is_bound(character->bindings[k]) &&
                scene_crossing(scene, character->bindings[k]).pin == pin)
                add_label(row, panel->rows[character->row]);
    }
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        if (shape->kind == SHAPE_LEGEND && is_bound(shape->binding) &&
            scene_crossing(scene, shape->binding).pin == pin)
            add_label(row, shape->text);
    }
}

static void fill_output(struct pin_row *row, const struct scene *scene, int pin,
                        const bit *has_glass)
{
    static const char *const uses[] = {
        [ROLE_UNDEFINED] = "undefined", [ROLE_COMMON] = "common",      [ROLE_SEGMENT] = "open",
        [ROLE_UNUSED] = "open",         [ROLE_PORT] = "port",          [ROLE_KEY_SCAN] = "key scan",
        [ROLE_DATA_OUT] = "bus",        [ROLE_CLOCK_IN] = "oscillator"};
    const struct settings *settings = &scene->drive.settings;
    enum role role = pin_role(scene->model, settings, pin);
    row->use = uses[role];
    for (int common = 1; role == ROLE_SEGMENT && common <= settings->of[SET_DUTY]; common++) {
        int d = pinout_d_number(&scene->model->pinout, settings->of[SET_DUTY],
                                (struct crossing){pin, common});
        row->d[common - 1] = d && has_glass[d - 1] ? d : 0;
        row->use = row->d[common - 1] ? "segment" : row->use;
    }
    if (role == ROLE_SEGMENT)
        add_labels(row, scene, pin);
}

static const char *use_of_other_pin(const char *name)
{
    if (is_one_of(name, "VDD VLCD VSS"))
        return "supply";
    if (is_one_of(name, "CE CL DI INH"))
        return "bus";
    return same_name(name, "OSC") ? "oscillator" : "ladder";
}

/* Without a package, the outputs are listed in the datasheet's order. */
static void plan_pins(struct board_plan *plan, const struct scene *scene)
{
    const struct part *part = scene->model->part;
    bit has_glass[MAX_DISPLAY_BITS] = {0};
    scene_mark_glass(scene, has_glass);
    struct notation each = notation_start(part->package.pins ? part->package.pins : part->pins);
    while (notation_next(&each)) {
        struct pin_row *row = APPEND(plan->rows, plan->row_count);
        int pin = pinout_find(&scene->model->pinout, each.name);
        row->number = part->package.pins ? plan->row_count : 0;
        memcpy(row->name, each.name, NAME_SIZE);
        if (pin == NO_PIN)
            row->use = use_of_other_pin(each.name);
        else
            fill_output(row, scene, pin, has_glass);
    }
}

void plan_board(struct board_plan *plan, const struct advice *advice)
{
    *plan = (struct board_plan){.duty = encoder_duty(&advice->encoder)};
    plan_taps(plan, advice);
    plan_resistors(plan, advice);
    plan_oscillator(plan, advice->scene);
    plan_supplies(plan, advice->scene);
    plan_pins(plan, advice->scene);
}

/* A spreadsheet takes a cell that starts with one of these for a formula, quoted or not. */
static void write_text_cell(FILE *file, const char *text)
{
    char first = text[strspn(text, " ")];
    fputs(first && strchr("=+-@", first) ? "\"'" : "\"", file);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    fputc('"', file);
}

void write_pins_csv(FILE *file, const struct board_plan *plan)
{
    fputs("pin,name,use", file);
    for (int common = 1; common <= plan->duty; common++)
        fprintf(file, ",COM%d", common);
    fputs(",labels\n", file);
    for (const struct pin_row *row = plan->rows; row < plan->rows + plan->row_count; row++) {
        fprintf(file, "%s,%s,%s,", row->number ? words_of("%d", row->number).text : "", row->name,
                row->use);
        for (int i = 0; i < plan->duty; i++)
            fprintf(file, "%s,", row->d[i] ? words_of("D%d", row->d[i]).text : "");
        if (row->labels.length > 0)
            write_text_cell(file, row->labels.text);
        fputc('\n', file);
    }
}
