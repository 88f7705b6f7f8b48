/* The law of the liquid crystal, on a glass of two commons that is driven directly. */
#include "models/glass.h"
#include "testbench/unit/rig.h"

#include <math.h>

enum { COM1, COM2, S1, S2, PINS };

static const struct liquid_crystal CRYSTAL = {1, 3, 100 * MILLISECOND, 40 * MILLISECOND};
static struct glass glass;

static void start(void)
{
    static const struct pinout pinout = {PINS, {{.common = 1}, {.common = 2}}};
    glass_start(&glass, &pinout, SECOND);
}

/* Steady voltages on the segment pins, with the commons grounded. */
static void apply(const struct liquid_crystal *crystal, double s1, double s2)
{
    glass_drive(&glass, crystal, &(struct waveform){1, {{[S1] = 1, [S2] = 2}}, {0, s1, s2}});
}

static double darkness(int pin)
{
    return glass.cells[2][pin].darkness;
}

static void let_pass(picoseconds span)
{
    glass_advance(&glass, glass.time + span);
}

static void the_textbook_voltages(void **state)
{
    (void)state;
    assert_near(ideal_on_volts(4, 3, 5), 5 / sqrt(3));
    assert_near(ideal_off_volts(4, 3, 5), 5.0 / 3);
    assert_near(ideal_on_volts(3, 2, 2), sqrt(2));
    assert_near(ideal_off_volts(3, 2, 2), sqrt(2.0 / 3));
    assert_near(ideal_off_volts(10, 4, 8), 2 * sqrt(1.3));
}

/* 3x^2 - 2x^3 between the knees. */
static void darkness_and_state_follow_the_voltage(void **state)
{
    (void)state;
    static const struct {
        double volts, darkness;
        bit state;
    } cases[] = {{0.5, 0, 0}, {1, 0, 0}, {1.5, 5.0 / 32, 0},     {2, 0.5, 1},
                 {3, 1, 1},   {9, 1, 1}, {NAN, 0, BIT_UNDEFINED}};
    for (int i = 0; i < COUNT(cases); i++) {
        start();
        apply(&CRYSTAL, 0, cases[i].volts);
        assert_int_equal(glass_is_at_rest(&glass), cases[i].darkness == 0);
        glass_settle(&glass);
        assert_near(darkness(S2), cases[i].darkness);
        assert_int_equal(cell_state(&glass.cells[2][S2]), cases[i].state);
        assert_true(glass_is_at_rest(&glass));
    }
    assert_int_equal(cell_state(NULL), 0);
    glass.cells[2][S2].darkness = 0.5F;
    assert_false(glass_is_at_rest(&glass));
}

static void each_cell_covers_90_percent_in_its_response_time(void **state)
{
    (void)state;
    for (int steps = 1; steps <= 4; steps++) {
        start();
        apply(&CRYSTAL, 3, 1.5);
        for (int i = 0; i < 1 << steps; i++)
            let_pass(CRYSTAL.turn_on >> steps);
        assert_near(darkness(S1), 0.9);
        assert_near(darkness(S2), 0.9 * 5 / 32);
    }

    apply(&CRYSTAL, 3, 3);
    glass_settle(&glass);
    apply(&CRYSTAL, 0, 2);
    let_pass(-SECOND);
    let_pass(CRYSTAL.turn_off);
    assert_near(darkness(S1), 0.1);
    assert_near(darkness(S2), 0.55);
}

static void glass_with_no_response_time_follows_at_once(void **state)
{
    (void)state;
    start();
    apply(&(struct liquid_crystal){1, 3}, 3, 0);
    let_pass(0);
    assert_near(darkness(S1), 0);
    let_pass(1);
    assert_near(darkness(S1), 1);
}

/*
 * It must outlast the slower way, but seeking replays all of it, so it should not be much longer.
 */
static void the_memory_is_as_long_as_a_whole_step(void **state)
{
    (void)state;
    for (int rises = 0; rises <= 1; rises++) {
        struct liquid_crystal crystal = {1, 3, rises ? SECOND : MILLISECOND,
                                         rises ? MILLISECOND : SECOND};
        start();
        apply(&crystal, 3 * !rises, 0);
        glass_settle(&glass);
        apply(&crystal, 3 * rises, 0);
        let_pass(glass_memory(&glass) / 100 * 99);
        assert_true(glass.cells[1][S1].tilt != (float)rises);
        let_pass(glass_memory(&glass) / 100 * 2);
        assert_true(glass.cells[1][S1].tilt == (float)rises);
    }
}

/* 1/2 duty and 1/3 bias on steps of 2 V above a foot of 1 V. One bit of each segment pin is
 * undefined. */
static void an_undefined_slot_spoils_only_its_own_cell(void **state)
{
    (void)state;
    enum { X = LEVEL_UNDEFINED };
    struct waveform waveform = {
        4, {{3, 1, 0, X}, {0, 2, 3, X}, {1, 3, X, 2}, {2, 0, X, 1}}, {1, 3, 5, 7, [X] = NAN}};
    start();
    glass_drive(&glass, &CRYSTAL, &waveform);
    assert_near(glass.cells[1][S1].rms, 2 * sqrt(5));
    assert_near(glass.cells[2][S2].rms, 2);
    assert_true(isnan(glass.cells[2][S1].rms) && isnan(glass.cells[1][S2].rms));

    /* A common that is not scanned has no slot of its own. */
    waveform.half_slots = 2;
    glass_drive(&glass, &CRYSTAL, &waveform);
    assert_true(isnan(glass.cells[2][S2].rms));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_textbook_voltages),
        cmocka_unit_test(darkness_and_state_follow_the_voltage),
        cmocka_unit_test(each_cell_covers_90_percent_in_its_response_time),
        cmocka_unit_test(glass_with_no_response_time_follows_at_once),
        cmocka_unit_test(the_memory_is_as_long_as_a_whole_step),
        cmocka_unit_test(an_undefined_slot_spoils_only_its_own_cell),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
