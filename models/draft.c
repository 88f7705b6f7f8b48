/* The stand-in part that a drafted layout is run as. */
#include "models/draft.h"

#include "models/oscillator.h"
#include "models/parts/common_tables.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_DUTY = 4, DOT_MATRIX_DUTY = 8 };

/* The slots of the LC75824 and of the LC75878. */
static void adjust(struct settings *settings)
{
    int duty = settings->of[SET_DUTY];
    settings->of[SET_FRAME] = (int16_t)((duty <= USUAL_DUTY ? 128 : 64) * duty);
}

// clang-format off
const struct part draft_part = {
    .name = "draft",
    .summary = "any part with no model, from a layout that has no \"chip\"",
    .evidence = {.transfers = "the layout's",
                 .control = "sibling, for the bits that the layout names",
                 .waveforms = "provisional"},
    .pins = "COM1 and S1 upwards, as many as the duty and the D numbers need",
    .is_draft = true,

    .tables = TABLES(
        {SET_DUTY, ALWAYS(1)}, {SET_DUTY, ALWAYS(2)}, {SET_DUTY, ALWAYS(3)}, {SET_DUTY, ALWAYS(4)},
        {SET_DUTY, ALWAYS(5)}, {SET_DUTY, ALWAYS(6)}, {SET_DUTY, ALWAYS(7)}, {SET_DUTY, ALWAYS(8)},
        {SET_DUTY, ALWAYS(9)}, {SET_DUTY, ALWAYS(10)},
        {SET_BIAS,       "DR",    THIRD_OR_HALF_BIAS},
        {SET_BIAS, ALWAYS(2)}, {SET_BIAS, ALWAYS(3)}, {SET_BIAS, ALWAYS(4)},
        {SET_BLANK,      "SC",    FLAG},
        {SET_POWER_SAVE, "BU",    FLAG},
        {SET_POWER_SAVE, "SP",    FLAG},
        {SET_POWER_SAVE, "S0 S1", CODES({"00", 0}, {"1x", 1}, {"01", 1})},
        {SET_PORT_COUNT, "P0-P3", CODES(UP_TO_TWELVE_PORTS)},
        {SET_PORT_COUNT, "P0-P2", CODES({"000", 0}, {"001", 1}, {"010", 2}, {"011", 3},
                                        {"100", 4}, {"101", 5}, {"110", 6}, {"111", 7})},
        {SET_PORT_COUNT, "P0 P1", CODES({"00", 0}, {"01", 2}, {"10", 3}, {"11", 4})}),
    .adjust = adjust,

    /* Nothing is known, so only what no part of the family allows is a fault. */
    .bus_limit = 100 * NANOSECOND,
    .fosc = {1, 50e3, MAX_FOSC},
    .supplies = {.vdd = {2.7, 5, 6.3}},
};
// clang-format on

void draft_survey(struct draft *draft, const char *bits)
{
    for (struct notation names = notation_start(bits); notation_next(&names);) {
        int d = name_number(names.name, "D");
        bool is_d_number = after_prefix(names.name, "D") && is_digit(names.name[1]);
        draft->last_d = MAX(draft->last_d, d);
        if (is_letter(names.name[0]) && !is_d_number && !same_name(names.name, "x"))
            control_add(&draft->named, names.name);
    }
}

int draft_capacity(int duty)
{
    return duty * MIN(MIN(MAX_SEGMENT_PINS, MAX_PINS - duty), MAX_DISPLAY_BITS / duty);
}

static bool has_columns(const struct draft *draft, const struct table *table)
{
    for (struct notation heads = notation_start(table->bits); notation_next(&heads);)
        if (control_find(&draft->named, heads.name) < 0)
            return false;
    return true;
}

static bool suits(const struct draft *draft, const struct table *table, int duty)
{
    int usual_bias = duty <= 2 ? 2 : duty <= USUAL_DUTY ? 3 : 4;
    if (table->setting == SET_DUTY)
        return table->codes->value == duty;
    if (table->setting == SET_BIAS && !*table->bits)
        return table->codes->value == (draft->bias ? draft->bias : usual_bias);
    return has_columns(draft, table) && !(table->setting == SET_BIAS && draft->bias);
}

/* For each setting, the first that suits. */
static table_set choose_tables(const struct draft *draft, int duty)
{
    bool is_given[SETTING_COUNT] = {false};
    table_set chosen = 0;
    for (int i = 0; draft_part.tables[i].bits; i++) {
        const struct table *table = &draft_part.tables[i];
        if (!is_given[table->setting] && suits(draft, table, duty)) {
            is_given[table->setting] = true;
            chosen |= (table_set)1 << i;
        }
    }
    return chosen;
}

static void lay_out_pins(struct model *model, int duty, int last_d)
{
    int segments = (MIN(MAX(last_d, 1), draft_capacity(duty)) + duty - 1) / duty;
    int ports = 0;
    int table = control_table(&model->control, SET_PORT_COUNT, MODE_ANY);
    for (int row = 0; table >= 0 && draft_part.tables[table].codes[row].bits; row++)
        ports = MIN(draft_part.tables[table].codes[row].value, segments);

    char pins[80];
    int length = snprintf(pins, sizeof pins, "COM1-COM%d", duty);
    if (ports > 0)
        length +=
            snprintf(pins + length, sizeof pins - (size_t)length, " S1/P1-S%d/P%d", ports, ports);
    if (segments > ports)
        snprintf(pins + length, sizeof pins - (size_t)length, " S%d-S%d", ports + 1, segments);
    pinout_build(&model->pinout, pins, &model->control);
}

void draft_begin(struct model *model, const struct draft *draft)
{
    int assumed = draft->last_d <= draft_capacity(USUAL_DUTY) ? USUAL_DUTY : DOT_MATRIX_DUTY;
    int duty = draft->duty ? draft->duty : assumed;
    *model = (struct model){.part = &draft_part, .duty_is_assumed = !draft->duty};
    model->control = draft->named;
    control_map_build(&model->control, &draft_part, choose_tables(draft, duty));
    lay_out_pins(model, duty, draft->last_d);
}

/* A D number that no transfer carries, such as one that was renamed, is no segment: it is off. */
void draft_finish(struct model *model)
{
    const struct layout *layout = &model->layout;
    memset(model->unwritten, BIT_UNDEFINED, sizeof model->unwritten);
    memset(model->unwritten, 0, (size_t)model_display_bits(model, ANY_DUTY));
    for (const struct span *span = layout->spans; span < layout->spans + layout->span_count; span++)
        if (span->kind == SPAN_DISPLAY)
            memset(model->unwritten + span->index, BIT_UNDEFINED, (size_t)span->count);
}
