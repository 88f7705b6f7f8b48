/* Pins by name, and D numbers by crossing, against the datasheets' tables. */
#include "models/model.h"
#include "testbench/unit/story.h"

static struct model model;

static const struct pinout *pinout_of(const char *part)
{
    assert_true(model_build(&model, part_find(part)));
    return &model.pinout;
}

static const char *name_of(int pin)
{
    return pin == NO_PIN ? "none" : model.pinout.pins[pin].name;
}

static void a_pin_goes_by_any_of_its_roles(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"lc75847", "s2", "S2_P2"},       {"lc75847", "P8", "S8_P8"},
        {"lc75847", "S2/P2", "S2_P2"},    {"lc75847", "S2_P3", "none"},
        {"lc75847", "COM4", "COM4_S106"}, {"lc75847", "S106", "COM4_S106"},
        {"lc75847", "P9", "none"},        {"lc75847", "OSCI", "none"},
        {"lc75847", "", "none"},          {"lc75876", "OSCI", "S68_OSCI"},
        {"lc75876", "VDD", "none"},       {"lc75854", "KS2", "KS2_S41"},
        {"lc75854", "do", "DO"},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_text(name_of(pinout_find(pinout_of(cases[i][0]), cases[i][1])), cases[i][2]);
    assert_text(name_of(pinout_find_numbered(pinout_of("lc75854"), "KS", 6)), "KS6");
}

static void d_numbers_and_crossings(void **state)
{
    (void)state;
    static const struct {
        const char *part;
        int duty, d;
        const char *pin;
        int common;
    } cases[] = {
        {"lc75847", 4, 1, "S1_P1", 1},       {"lc75847", 4, 420, "S105", 4},
        {"lc75847", 3, 316, "COM4_S106", 1}, {"lc75897", 3, 387, "COM4_S129", 3},
        {"lc75823", 3, 1, "S1", 3},          {"lc75823", 3, 156, "S52", 1},
        {"lc75878", 9, 666, "S74_COM10", 9}, {"lc75878", 10, 730, "S73", 10},
        {"lc75809", 4, 345, "S88", 1},       {"lc75847", 4, 421, "none"},
        {"lc75847", 4, 0, "none"},           {"lc75847", UNWRITTEN, 1, "none"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct crossing at = pinout_locate(pinout_of(cases[i].part), cases[i].duty, cases[i].d);
        assert_text(name_of(at.pin), cases[i].pin);
        assert_int_equal(at.common, cases[i].common);
        assert_int_equal(pinout_d_number(&model.pinout, cases[i].duty, at),
                         at.common ? cases[i].d : 0);
    }

    const struct pinout *pinout = pinout_of("lc75847");
    int s9 = pinout_find(pinout, "S9");
    assert_int_equal(pinout_d_number(pinout, 3, (struct crossing){s9, 4}), 0);
    assert_int_equal(pinout_d_number(pinout, RESERVED, (struct crossing){s9, RESERVED}), 0);
    assert_int_equal(pinout_d_number(pinout, 4, (struct crossing){pinout_find(pinout, "COM4"), 2}),
                     0);
}

static void each_duty_has_its_count_of_segments(void **state)
{
    (void)state;
    for (int i = 0; sheet_at(i); i++) {
        pinout_of(sheet_at(i)->name);
        assert_int_equal(model_display_bits(&model, sheet_at(i)->duty), sheet_at(i)->display_bits);
    }
    pinout_of("lc75878");
    assert_int_equal(model_display_bits(&model, UNWRITTEN), 730);
    assert_int_equal(model_display_bits(&model, MAX_DUTY + 1), 730);
}

/* The fast paths lean on these. */
static void plain_pins_are_only_ever_segments(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"lc75847", "S9", "S105"},
        {"lc75876", "S9", "S66"},
        {"lc75809", "S13", "S86"},
        {"lc75878", "S1", "S73"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const struct pinout *pinout = pinout_of(cases[i][0]);
        assert_text(name_of(pinout->plain_from), cases[i][1]);
        assert_text(name_of(pinout->plain_to - 1), cases[i][2]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_goes_by_any_of_its_roles),
        cmocka_unit_test(d_numbers_and_crossings),
        cmocka_unit_test(each_duty_has_its_count_of_segments),
        cmocka_unit_test(plain_pins_are_only_ever_segments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
