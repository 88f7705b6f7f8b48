/* Layouts: what the compiler refuses, and the way of each bit from the wire and back to it. */
#include "models/latches.h"
#include "sim/base/format.h"
#include "testbench/unit/story.h"

#include <string.h>

static struct model model;
static char problem[LAYOUT_PROBLEM_SIZE];

/* An LC75847 with no transfers yet. */
static void start(void)
{
    assert_true(model_build(&model, part_find("lc75847")));
    model.layout = (struct layout){0};
}

static bool add(int duty, const char *bits)
{
    return layout_add(&model.layout, &(struct transfer_spec){duty, bits}, &model.pinout,
                      &model.control, problem);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    static const struct {
        int duty;
        const char *bits, *problem;
    } cases[] = {
        {4, "D420 x 0 dr | 10", ""},
        {ANY_DUTY, "D420 |1\t0", ""},
        {4, "D421 | 10", "D421 is past D420, the last in this duty"},
        {3, "D319 | 10", "D319 is past D318*"},
        {5, "D1 | 10", "this part has no 1/5 duty"},
        {4, "D1 OC | 10", "'OC' is not a D number*"},
        {4, "D0 | 10", "'D0' is not a D number*"},
        {4, "D1-D3 D2 | 10", "D2 appears twice"},
        {4, "DT D1 DT | 10", "DT appears twice"},
        {4, "D1-S3 DR | 10", "'D1-S3' is not a name*"},
        {4, "| 10", "it has no bits before DD"},
        {4, "0*248 | 10000000", ""},
        {4, "0*249 | 10", "it is past the limit of 248 bits before DD"},
        {4, "D1 | 100000000", "*at most 8 zeros and ones"},
        {4, "D1 | 12", "*at most 8 zeros and ones"},
        /* An earlier transfer in 1/4 duty ends in 01. */
        {3, "D1 | 01", ""},
        {4, "D1 | 01", "an earlier transfer has DD '01' in the same duty"},
        {ANY_DUTY, "D1 | 01", "an earlier transfer has DD '01'*"},
        {4, "D1 | 1", "DD '1' cannot be told from the earlier DD '01'"},
        {4, "D1 | 101", "DD '101' cannot be told*"},
        {4, "D1", "DD '' cannot be told*"},
        {4, "D1 | 0", ""},
        {4, "D1 | 010", ""},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        start();
        assert_true(add(4, "D1 | 01"));
        bool added = add(cases[i].duty, cases[i].bits);
        assert_text(problem, cases[i].problem);
        assert_int_equal(added, !*cases[i].problem);
        assert_int_equal(model.layout.transfer_count, 1 + added);
    }
}

static struct words with_dd(const char *bits, int dd)
{
    return words_of("%s | %d%d%d%d%d", bits, dd >> 4 & 1, dd >> 3 & 1, dd >> 2 & 1, dd >> 1 & 1,
                    dd & 1);
}

static void a_layout_has_limits(void **state)
{
    (void)state;
    start();
    for (int dd = 0; dd < 16; dd++)
        assert_true(add(4, with_dd("D1", dd).text));
    assert_false(add(4, with_dd("D1", 16).text));
    assert_text(problem, "*limit of 16 DD codes");
    for (int dd = 0; dd < 16; dd++)
        assert_true(add(3, with_dd("D1", dd).text));
    assert_false(add(3, with_dd("D1", 0).text));
    assert_text(problem, "*limit of 32 transfers");

    /* Each bit of a falling range is a field of its own, and a rising one is a single field. */
    start();
    for (int dd = 0; dd < 3; dd++)
        assert_true(add(4, with_dd("D170-D1", dd).text));
    assert_true(add(4, with_dd("D1-D100 0*100", 3).text));
    assert_false(add(4, with_dd("D1", 4).text));
    assert_text(problem, "*limit of 512 separate fields");
}

static void bits_go_where_the_layout_says(void **state)
{
    (void)state;
    start();
    assert_true(add(4, "D9 | 00"));
    assert_true(add(4, "D6 D3 D4 x D5 0 x 0 SC DR | 01"));
    assert_true(add(4, "0 | 01111111"));
    const struct layout *layout = &model.layout;
    const struct transfer *transfer = layout_transfer(layout, 1, 4);
    assert_null(layout_transfer(layout, 1, 3));
    assert_int_equal(transfer->length, 12);
    assert_int_equal(transfer->first_d, 3);
    assert_int_equal(transfer->last_d, 6);
    assert_true(transfer->has_control && !layout->transfers[0].has_control);

    static const bit wire[] = {1, 0, 1, 0, 1, 0, 1, 1, 1, 0, 0, 1};
    const bit *end = wire + COUNT(wire);
    bit display[MAX_DISPLAY_BITS] = {0};
    bit control[MAX_CONTROL_BITS] = {0};
    int first = 0;
    assert_int_equal(layout_block(layout, end), 1);
    assert_int_equal(layout_block(layout, end - 2), NO_BLOCK);
    assert_string_equal(layout->dd[2], "01111111");
    assert_int_equal(layout_fixed_ones(layout, transfer, end, &first), 1);
    assert_int_equal(first, 7);
    layout_unpack(layout, transfer, end, SPAN_DISPLAY, display);
    layout_unpack(layout, transfer, end, SPAN_CONTROL, control);
    assert_memory_equal(display, ((bit[]){0, 0, 0, 1, 1, 1, 0, 0}), 8);
    assert_int_equal(control[control_find(&model.control, "SC")], 1);
    assert_int_equal(control[control_find(&model.control, "DR")], 0);

    bit packed[MAX_TRANSFER_BITS];
    layout_pack(layout, transfer, display, control, packed);
    assert_memory_equal(packed, ((bit[]){1, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 1}), sizeof wire);
    layout_pack(layout, &layout->transfers[0], display, control, packed);
    assert_int_equal(packed[0], 0);
}

static void load(struct latches *latches, const char *digits)
{
    static struct frame frame;
    for (frame.length = 0; digits[frame.length]; frame.length++)
        frame.in[frame.length] = digits[frame.length] == '1';
    assert_int_not_equal(latches_load(latches, &model, &frame), NO_BLOCK);
}

static void the_newer_of_two_blocks_shows(void **state)
{
    (void)state;
    static struct latches latches;
    bit display[MAX_DISPLAY_BITS];
    start();
    assert_true(add(4, "D1 D2 | 0") && add(4, "D2 D3 | 1"));
    latches_power_on(&latches);
    load(&latches, "110");
    char overlong[MAX_TRANSFER_BITS + 1] = {[MAX_TRANSFER_BITS - 1] = '1'};
    memset(overlong, '0', MAX_TRANSFER_BITS - 1);
    load(&latches, overlong);
    latches_view(&latches, &model, 4, display);
    assert_memory_equal(display, ((bit[]){1, 0, 0, BIT_UNDEFINED}), 4);
    load(&latches, "110");
    latches_view(&latches, &model, 4, display);
    assert_memory_equal(display, ((bit[]){1, 1, 0, BIT_UNDEFINED}), 4);
    assert_int_equal(latches.written, 2);
}

/* DT=1 is 1/3 duty. */
static void control_bits_are_read_in_the_duty_that_they_select(void **state)
{
    (void)state;
    static struct latches latches;
    start();
    assert_true(add(4, "SC DR DT") && add(3, "DR SC DT"));
    latches_power_on(&latches);
    for (int third = 0; third <= 1; third++) {
        load(&latches, third ? "101" : "100");
        assert_int_equal(latches.control[control_find(&model.control, "DR")], third);
    }
}

static void a_transfer_belongs_to_its_duty_and_mode(void **state)
{
    (void)state;
    static const struct transfer simple = {.duty = 4, .mode = MODE_SIMPLE};
    static const struct transfer any = {.duty = ANY_DUTY, .mode = MODE_ANY};
    assert_true(transfer_is_used(&simple, 4, MODE_SIMPLE) &&
                transfer_is_used(&simple, 4, MODE_ANY));
    assert_false(transfer_is_used(&simple, 4, MODE_NORMAL) ||
                 transfer_is_used(&simple, 3, MODE_SIMPLE));
    assert_true(transfer_is_used(&any, 3, MODE_NORMAL));
}

/* Scripts choose their control bits this way. */
static void a_selected_row_decodes_to_its_value(void **state)
{
    (void)state;
    assert_true(model_build(&model, part_find("lc75897")));
    const struct control_map *map = &model.control;
    static const struct {
        int setting, rows, first, step;
    } cases[] = {
        {SET_CONTRAST, 7, 100, -5}, {SET_PWM_PERIOD, 8, 1536, -128}, {PWM_WIDTH(2), 64, 1, 1}};
    for (int i = 0; i < COUNT(cases); i++) {
        bit control[MAX_CONTROL_BITS];
        memset(control, 1, sizeof control);
        int table = control_table(map, cases[i].setting, MODE_ANY);
        for (int row = 0; row < cases[i].rows; row++) {
            assert_true(control_select(map, table, row, control));
            assert_int_equal(control_decode(map, control, MODE_ANY).of[cases[i].setting],
                             cases[i].first + row * cases[i].step);
        }
        assert_false(control_select(map, table, cases[i].rows, control));
        assert_int_equal(control[control_find(map, "DT")], 1);
    }
    assert_int_equal(control_find(map, ""), -1);
}

static void a_part_with_a_mistake_is_not_built(void **state)
{
    (void)state;
    struct part part = *part_find("lc75847");
    part.transfers = TRANSFERS({4, "D1 OC"});
    assert_false(model_build(&model, &part));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(a_layout_has_limits),
        cmocka_unit_test(bits_go_where_the_layout_says),
        cmocka_unit_test(the_newer_of_two_blocks_shows),
        cmocka_unit_test(control_bits_are_read_in_the_duty_that_they_select),
        cmocka_unit_test(a_transfer_belongs_to_its_duty_and_mode),
        cmocka_unit_test(a_selected_row_decodes_to_its_value),
        cmocka_unit_test(a_part_with_a_mistake_is_not_built),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
