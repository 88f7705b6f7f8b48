/* Drafts: the model that is assumed from a layout alone, and what a run says of it. */
#include "models/draft.h"
#include "sim/base/format.h"
#include "sim/chip/chip.h"
#include "testbench/unit/story.h"

#include <string.h>

static struct model model;

static void draft_from(const char *bits, int duty, int bias)
{
    struct draft draft = {duty, bias};
    char problem[LAYOUT_PROBLEM_SIZE];
    draft_survey(&draft, bits);
    draft_begin(&model, &draft);
    assert_true(layout_add(&model.layout, &(struct transfer_spec){ANY_DUTY, bits}, &model.pinout,
                           &model.control, problem));
    draft_finish(&model);
}

static struct settings with_every_bit(bit value)
{
    bit control[MAX_CONTROL_BITS];
    memset(control, value, sizeof control);
    return control_decode(&model.control, control, MODE_ANY);
}

/* The frames are those of the LC75824, 128 ticks a slot, and of the LC75878, 64. */
static void the_drive_is_assumed_from_the_duty(void **state)
{
    (void)state;
    static const struct {
        const char *bits;
        int given_duty, given_bias, duty, bias, frame;
    } cases[] = {
        {"D1", 1, 0, 1, 2, 128},   {"D1", 2, 0, 2, 2, 256},    {"D1", 3, 0, 3, 3, 384},
        {"D516", 0, 0, 4, 3, 512}, {"D1", 5, 0, 5, 4, 320},    {"D517", 0, 0, 8, 4, 512},
        {"D1", 10, 2, 10, 2, 640}, {"D1 DR", 4, 0, 4, 2, 512}, {"D1 DR", 4, 4, 4, 4, 512},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        draft_from(cases[i].bits, cases[i].given_duty, cases[i].given_bias);
        struct settings settings = with_every_bit(1);
        assert_int_equal(settings.of[SET_DUTY], cases[i].duty);
        assert_int_equal(settings.of[SET_BIAS], cases[i].bias);
        assert_int_equal(settings.of[SET_FRAME], cases[i].frame);
        assert_int_equal(model.duty_is_assumed, !cases[i].given_duty);
        assert_int_equal(model_display_bits(&model, ANY_DUTY),
                         model_display_bits(&model, cases[i].duty));
    }
}

static void there_are_pins_for_every_d_number(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"SC", "COM1, COM2, COM3, S1"},      {"D6 D1", "COM1, COM2, COM3, S1, S2"},
        {"D7", "*COM3, S1, S2, S3"},         {"D15 P0 P1", "*COM3, S1_P1, S2_P2, S3_P3, S4_P4, S5"},
        {"D6 P0-P3", "*COM3, S1_P1, S2_P2"}, {"D24 P0-P2", "*, S7_P7, S8"},
        {"D39 P0-P3", "*, S12_P12, S13"},    {"D6 P0", "*COM3, S1, S2"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct line line = {0};
        draft_from(cases[i][0], 3, 0);
        for (int pin = 0; pin < model.pinout.count; pin++)
            line_item(&line, "%s", model.pinout.pins[pin].name);
        assert_text(line.text, cases[i][1]);
    }

    /* There is room for 129 segment pins, 136 pins in all, and 1024 bits. */
    assert_int_equal(draft_capacity(1), 129);
    assert_int_equal(draft_capacity(7), 7 * 129);
    assert_int_equal(draft_capacity(8), 1024);
    assert_int_equal(draft_capacity(10), 1020);
}

static void a_d_number_that_nothing_carries_is_off(void **state)
{
    (void)state;
    draft_from("D2 SC 0 D4", 3, 0);
    assert_memory_equal(model.unwritten,
                        ((bit[]){0, BIT_UNDEFINED, 0, BIT_UNDEFINED, 0, 0, BIT_UNDEFINED}), 7);
}

static void every_other_name_is_a_control_bit(void **state)
{
    (void)state;
    struct draft draft = {0};
    draft_survey(&draft, "D3 D0 x 0 DR K1 dr | 01");
    assert_int_equal(draft.last_d, 3);
    assert_int_equal(draft.named.count, 2);
    assert_int_equal(control_find(&draft.named, "K1"), 1);
    draft_survey(&draft, "K1-K200");
    assert_int_equal(draft.named.count, MAX_CONTROL_BITS);
}

static struct chip *power_on(void)
{
    static struct chip chip;
    chip_power_on(&chip, &model, &(struct chip_setup){typical_conditions(&draft_part)});
    chip_feed(&chip, &(struct sample){0, IDLE_WIRES}, 1);
    return &chip;
}

static void a_run_says_what_was_assumed(void **state)
{
    (void)state;
    static const struct {
        const char *bits;
        int duty;
        const char *message;
    } cases[] = {
        {"D1-D8", 0,
         "*: 1/4 duty (give the true *), 1/3 bias, a frame of fosc/512, *; any control bits show "
         "as segments"},
        {"D1-D8 SC DR", 3,
         "*: 1/3 duty as given, the bias by DR, a frame of fosc/384, and D1 on S1 and COM1"},
        {"D1-D8 CU SP BU S0", 3, "*COM1; these bits have no effect: CU SP S0"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        draft_from(cases[i].bits, cases[i].duty, 0);
        const struct diagnostics *found = &power_on()->diagnostics;
        assert_int_equal(found->count, 1);
        assert_text(found->list[0].message, cases[i].message);
    }
}

/* Neither its input levels nor which of its bits have glass are known. */
static void a_draft_blames_nobody(void **state)
{
    (void)state;
    draft_from("D1-D8", 4, 0);
    struct chip *chip = power_on();
    check_input_levels(chip, (struct measured_levels[WIRE_COUNT]){{true, 0, 5}}, true);
    assert_int_equal(chip->diagnostics.count, 1);
    check_shown(chip, true);
    assert_text(chip->diagnostics.list[1].finding.code, "undefined-shown");
    assert_int_equal(chip->diagnostics.warnings, 0);
    /* No part of the family is faster than the LC75823. */
    assert_int_equal(chip->receiver.limit, 100 * NANOSECOND);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_drive_is_assumed_from_the_duty),
        cmocka_unit_test(there_are_pins_for_every_d_number),
        cmocka_unit_test(a_d_number_that_nothing_carries_is_off),
        cmocka_unit_test(every_other_name_is_a_control_bit),
        cmocka_unit_test(a_run_says_what_was_assumed),
        cmocka_unit_test(a_draft_blames_nobody),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
