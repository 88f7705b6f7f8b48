/* Opening a board from names, and scheduling its key presses. */
#include "sim/board/load.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/board/reading.h"
#include "sim/layout/model_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_KEY_PRESS (100 * MILLISECOND)

struct conditions conditions_for(const struct part *part, struct conditions asked)
{
    struct conditions typical = typical_conditions(part);
    asked.vdd = isnan(asked.vdd) ? typical.vdd : asked.vdd;
    asked.vlcd = isnan(asked.vlcd) ? typical.vlcd : asked.vlcd;
    asked.vlcd4 = isnan(asked.vlcd4) ? typical.vlcd4 : asked.vlcd4;
    if (gives_rc(&asked.parameters) && part->rc.ohms > 0)
        asked.fosc = llround(MIN(estimated_fosc(part, &asked.parameters), MAX_FOSC));
    return asked;
}

/* A range that the datasheet does not give is zero. Its ends are allowed, however they round. */
static void check_part_value(struct chip *chip, const struct parameters *given,
                             enum parameter which, struct range range, const char *what)
{
    double value = given->of[which];
    if (given->has[which] && range.max > 0 &&
        (value < 0.999 * range.min || value > 1.001 * range.max))
        report(&chip->diagnostics, warning_of("part-value", which, chip->now),
               "%s is %s, outside the datasheet's %s to %s; choose one in that range", what,
               parameter_words(which, value).text, parameter_words(which, range.min).text,
               parameter_words(which, range.max).text);
}

static bool note_estimated_fosc(struct chip *chip, struct error *error)
{
    const struct part *part = chip->model.part;
    const struct conditions *conditions = &chip->setup.conditions;
    if (part->rc.ohms == 0)
        return fail(error, "--rosc and --cosc: the %s's R and C are %s; give --fosc instead",
                    part->name, part->rc.tolerance > 0 ? "on the chip" : "unknown");
    if (conditions->fosc == MAX_FOSC)
        return fail(error, "--rosc and --cosc put fosc past the limit of %s; check their units",
                    hertz_words(MAX_FOSC).text);
    report(&chip->diagnostics, note_of("estimated-fosc", 0, chip->now),
           "the fosc of %s is an estimate: the datasheet gives only %s for %s and %s, and this "
           "takes it to go as 1/RC; measure it, and give --fosc",
           hertz_words((double)conditions->fosc).text, hertz_words(part->fosc.typical).text,
           ohm_words(part->rc.ohms).text, farad_words(part->rc.farads).text);
    check_part_value(chip, &conditions->parameters, PARAM_COSC, part->rc.allowed_farads,
                     "the capacitor at OSC");
    return true;
}

static void note_load(struct board *board)
{
    struct line load = {0};
    describe_load(&load, &board->scene->load.parameters);
    report(&board->chip.diagnostics, note_of("load-model", 0, board->chip.now),
           "the voltages on the glass are " LOAD_CAVEAT ", with %s", load.text);
    check_part_value(&board->chip, &board->scene->load.parameters, PARAM_BIAS_RESISTORS,
                     board->chip.model.part->output_stage.resistors, "each resistor of the ladder");
}

bool board_connect_glass(struct board *board, area_meter *measure)
{
    struct chip *chip = &board->chip;
    const struct parameters *options = &chip->setup.conditions.parameters;
    if ((gives_rc(options) && !note_estimated_fosc(chip, board->error)) ||
        !prepare_load(chip->model.part, options, board->panel, measure, board->error))
        return false;
    if (board->panel)
        report_panel_remarks(&chip->diagnostics, &board->panel->remarks);
    if ((board->panel || gives_load(options)) && board_scene(board)->has_load)
        note_load(board);
    return true;
}

bool board_open(struct board *board, const struct board_request *request, struct error *error)
{
    board->error = error;
    const struct part *part = request->chip ? choose_part(request->chip, error) : NULL;
    if (request->panel && !failed(error))
        board->panel = panel_load(request->panel, error);
    if (!part && !request->layout && board->panel)
        part = board->panel->part;
    if (!part && !request->layout)
        return board->panel
                   ? fail_at(error, request->panel, 0,
                             "no part is given, and this panel names none; add a \"chip\" to it, "
                             "or give the part, as with --chip")
                   : fail(error,
                          "no part is given; name one, or a panel or layout that has a \"chip\"");

    struct model *model = NEW(struct model);
    if (!failed(error) && model_load(model, part, request->layout, error)) {
        bool has_osc = request->wires_osc && model->part->external_clock.max > 0;
        struct chip_setup setup = {.conditions = conditions_for(model->part, request->conditions),
                                   .wired = has_osc ? WIRE(OSC) : 0};
        board_power_on(board, model, &setup, error);
        board_connect_glass(board, request->measure_areas);
    }
    free(model);
    return !failed(error);
}

void board_close(struct board *board)
{
    if (board->sinks)
        board_close_sinks(board);
    scene_free(board->scene);
    panel_free(board->panel);
    free(board->keys);
}

static int by_time(const void *a, const void *b)
{
    const struct key_change *first = a;
    const struct key_change *second = b;
    int order = (first->time > second->time) - (first->time < second->time);
    return order ? order : first->pressed - second->pressed;
}

static bool add_press(struct board *board, const char *press)
{
    struct words text = words_of("%s", press);
    char *from = strchr(text.text, '@');
    char *to = from ? strstr(from, "..") : NULL;
    if (from)
        *from++ = '\0';
    if (to)
        *to = '\0';
    int key = name_number(text.text, "KD");
    picoseconds down = 0;
    picoseconds up = 0;
    if (!from || key < 1 || key > KEY_COUNT || !parse_time(from, &down) ||
        (to && (!parse_time(to + 2, &up) || up <= down)))
        return fail(board->error,
                    "--press: '%s' is not a key from KD1 to KD30 and its times; write it as in "
                    "KD25@4.15s..4.32s or KD25@4.15s",
                    press);
    *APPEND(board->keys, board->key_count) = (struct key_change){down, key, true};
    *APPEND(board->keys, board->key_count) =
        (struct key_change){to ? up : down + USUAL_KEY_PRESS, key, false};
    return true;
}

/* A key stays down for as long as any of its presses lasts. */
static void merge_presses(struct board *board)
{
    int holds[KEY_COUNT + 1] = {0};
    int kept = 0;
    for (int i = 0; i < board->key_count; i++) {
        struct key_change change = board->keys[i];
        holds[change.key] += change.pressed ? 1 : -1;
        if (holds[change.key] == change.pressed)
            board->keys[kept++] = change;
    }
    board->key_count = kept;
}

bool board_schedule_keys(struct board *board, const char *presses)
{
    const struct part *part = board->chip.model.part;
    if (!part->key_address)
        return fail(board->error, "--press: the %s scans no keys; leave that out", part->name);
    char *list = copy_text(presses);
    char *rest = list;
    for (const char *press = NULL; (press = next_item(&rest, ",")) && add_press(board, press);)
        continue;
    free(list);
    if (board->keys) {
        qsort(board->keys, (size_t)board->key_count, sizeof *board->keys, by_time);
        merge_presses(board);
    }
    return !failed(board->error);
}

bool board_check_keys_were_pressed(const struct board *board)
{
    for (int i = board->next_key; i < board->key_count; i++)
        if (board->keys[i].pressed)
            return fail(board->error,
                        "--press: the run ends at %s, before KD%d goes down at %s; give a later "
                        "--until",
                        time_words(board->chip.now).text, board->keys[i].key,
                        time_words(board->keys[i].time).text);
    return true;
}
