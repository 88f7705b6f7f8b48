/* The oscillator and the dividers, against plain arithmetic on the count of ticks. */
#include "models/dividers.h"
#include "models/oscillator.h"
#include "testbench/unit/rig.h"

static void ticks_fall_on_whole_picoseconds(void **state)
{
    (void)state;
    struct oscillator third = {5, 3};
    static const picoseconds times[] = {5, 333333333338, 666666666671, 1000000000005,
                                        1333333333338};
    for (int tick = 0; tick < COUNT(times); tick++) {
        assert_int_equal(tick_time(third, tick), times[tick]);
        assert_int_equal(tick_at(third, times[tick]), tick);
        if (tick > 0)
            assert_int_equal(tick_at(third, times[tick] - 1), tick - 1);
    }
    assert_int_equal(tick_at((struct oscillator){0, MAX_FOSC}, TIME_LIMIT - 1),
                     INT64_C(4000000) * MAX_FOSC - 1);
    assert_int_equal(tick_at((struct oscillator){0, 1000}, MILLISECOND - 1), 0);
}

/* Half-slots of 10 ticks, and a pulse of 6 ticks in 128. */
static const struct settings USUAL = {
    {[SET_DUTY] = 3, [SET_FRAME] = 60, [SET_PWM_PERIOD] = 128, [PWM_WIDTH(2)] = 3}};

static struct dividers after(const struct settings *settings, int ticks)
{
    struct dividers dividers = {0};
    dividers_retune(&dividers, settings);
    dividers_advance(&dividers, settings, ticks);
    return dividers;
}

static void expect_square(const struct dividers *dividers, int function, int tick, int high,
                          int period)
{
    int phase = tick % period;
    assert_int_equal(dividers_port(dividers, &USUAL, function), phase < high);
    assert_int_equal(dividers_port_wait(dividers, &USUAL, function),
                     (phase < high ? high : period) - phase);
}

static void any_two_steps_reach_the_same_phase(void **state)
{
    (void)state;
    for (int tick = 0; tick < 300; tick++) {
        for (int first = 0; first <= tick; first += 7) {
            struct dividers dividers = after(&USUAL, first);
            dividers_retune(&dividers, &USUAL);
            dividers_advance(&dividers, &USUAL, tick - first);
            assert_int_equal(dividers.half_slot, tick / 10 % 6);
            assert_int_equal(dividers.ticks_left, 10 - tick % 10);
            expect_square(&dividers, AS_PWM(2), tick, 6, 128);
            expect_square(&dividers, AS_CLOCK_BY_2, tick, 1, 2);
            expect_square(&dividers, AS_CLOCK_BY_8, tick, 4, 8);
        }
    }
}

static void a_new_rate_waits_for_the_end_of_the_old(void **state)
{
    (void)state;
    struct settings changed = USUAL;
    changed.of[SET_DUTY] = 2;
    changed.of[SET_FRAME] = 16;
    changed.of[SET_PWM_PERIOD] = 192;
    struct dividers dividers = after(&USUAL, 53);
    dividers_retune(&dividers, &changed);
    assert_int_equal(dividers.half_slot, 5 % 4);
    assert_int_equal(dividers.ticks_left, 7);
    assert_int_equal(dividers_port_wait(&dividers, &changed, AS_PWM(2)), 128 - 53);
    dividers_advance(&dividers, &changed, 128 - 53);
    assert_int_equal(dividers_port_wait(&dividers, &changed, AS_PWM(2)), 9);
}

static void what_is_undefined_or_steady_never_changes(void **state)
{
    (void)state;
    struct settings settings = USUAL;
    struct dividers dividers = after(&USUAL, 53);
    assert_int_equal(dividers_port_wait(&dividers, &settings, AS_LEVEL), 0);
    settings.of[PWM_WIDTH(2)] = PWM_STEPS;
    assert_int_equal(dividers_port_wait(&dividers, &settings, AS_PWM(2)), 0);

    settings.of[SET_FRAME] = RESERVED;
    settings.of[SET_PWM_PERIOD] = UNWRITTEN;
    dividers_retune(&dividers, &settings);
    dividers_advance(&dividers, &settings, 8);
    assert_int_equal(dividers.half_slot + dividers.ticks_left + dividers.pwm_tick, 0);
    assert_int_equal(dividers_port(&dividers, &settings, AS_PWM(2)), BIT_UNDEFINED);
    assert_int_equal(dividers_port_wait(&dividers, &settings, AS_PWM(2)), 0);

    settings = USUAL;
    settings.of[SET_DUTY] = RESERVED;
    assert_int_equal(half_slot_ticks(&settings), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_fall_on_whole_picoseconds),
        cmocka_unit_test(any_two_steps_reach_the_same_phase),
        cmocka_unit_test(a_new_rate_waits_for_the_end_of_the_old),
        cmocka_unit_test(what_is_undefined_or_steady_never_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
