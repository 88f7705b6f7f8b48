/* The output stage where data is missing or the clock has stopped, and its trace over a frame. */
#include "testbench/unit/story.h"

#include <math.h>

#define X ((double)NAN)

static double volts_on(struct chip *chip, const char *pin)
{
    const struct outputs *outputs = chip_outputs(chip);
    return outputs->volts[outputs->levels[pinout_find(&chip->model.pinout, pin)]];
}

/* Each story ends in COM1's first half-slot, where an unlit segment is at 2/3 of the drive. */
static void a_pin_is_undefined_only_if_its_own_data_is(void **state)
{
    (void)state;
    static const struct {
        const char *steps, *pin;
        double volts;
    } cases[] = {
        {"lc75847 b0", "COM1", 5},
        {"lc75847 b0", "S27", 10.0 / 3},
        {"lc75847 b0", "S28", X},
        {"lc75847 D1=1 b0", "S1", 0},
        {"lc75897 FC0=1 FC2=1 start", "COM1", X},
        {"lc75853 b0", "COM1", 0},
        {"lc75809 OC=1 EXF=1 P0=1 P1=1 P12A=1 start", "P12", X},
        {"lc75847 SC=1 b0", "S28", 10.0 / 3},
        {"lc75847 BU=1 b0", "S28", 0},
        {"lc75847 start INH:x", "S9", X},
        {"lc75847 BU=1 start INH:x", "COM1", X},
        {"lc75847 CT0=1 CT1=1 CT2=1 start", "COM1", X},
        {"lc75876 b0", "COM1", X},
        {"lc75876 P3=1 D1=1 b0", "P1", 5},
        {"lc75897 PS10=1 PS11=1 start", "P1", X},
        {"lc75897 PS41=1 start", "P4", 5},
        {"lc75897 PS41=1 BU=1 start", "P4", 0},
        {"lc75809 P3=1 b4", "P1", X},
        {"lc75809 P3=1 P1A=1 b4", "P1", X},
        {"lc75878 b0", "P1", X},
        {"lc75878 INH:0", "P1", 0},
        {"lc75878 vdd:3 PC1=1 start", "P1", 3},
        {"lc75847 vlcd4:1 start", "COM2", 5.0 / 3},
        /* LC75854 p. 18: in reset KS6 is high, and KS3-KS5 follow the control data. */
        {"lc75854 +1us", "KS1", 0},
        {"lc75854 +1us", "KS5", X},
        {"lc75854 +1us", "KS6", 5},
        {"lc75854 +1us", "DO", 5},
        {"lc75854 b0", "KS3", 5},
        {"lc75854 S1=1 b0", "KS5", 0},
        {"lc75883 +1us", "KS1", X},
        {"lc75883 +1us", "KS6", 5},
        {"lc75883 INH:0", "KS6", 0},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_near(volts_on(story_play(cases[i].steps), cases[i].pin), cases[i].volts);
}

static void shared_pins_take_their_roles(void **state)
{
    (void)state;
    static const struct {
        const char *steps, *pin;
        enum role role;
    } cases[] = {
        {"lc75847", "COM4", ROLE_COMMON},          {"lc75847 b0", "COM4", ROLE_COMMON},
        {"lc75847 DT=1 b0", "COM4", ROLE_SEGMENT}, {"lc75808 b4", "COM10", ROLE_COMMON},
        {"lc75847", "S1", ROLE_UNDEFINED},         {"lc75847 P3=1 b0", "S1", ROLE_PORT},
        {"lc75883", "KS2", ROLE_UNDEFINED},        {"lc75883", "KS3", ROLE_KEY_SCAN},
        {"lc75883 K1=1 b0", "KS1", ROLE_SEGMENT},  {"lc75883 K1=1 b0", "KS2", ROLE_KEY_SCAN},
        {"lc75876", "OSCI", ROLE_UNDEFINED},       {"lc75876 OC=1 b0", "OSCI", ROLE_CLOCK_IN},
        {"lc75876 b0", "S67", ROLE_UNUSED},        {"lc75876 DN=1 b0", "OSCI", ROLE_SEGMENT},
        {"lc75876 OC=1 b0", "S9", ROLE_SEGMENT},   {"lc75876 b0", "OSCI", ROLE_UNUSED},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const struct chip *chip = story_play(cases[i].steps);
        int pin = pinout_find(&chip->model.pinout, cases[i].pin);
        assert_int_equal(pin_role(&chip->model, &chip->drive.settings, pin), cases[i].role);
    }
}

static void drives_differ_by_any_of_their_parts(void **state)
{
    (void)state;
    const struct drive *drive = &story_play("lc75847 start")->drive;
    struct drive others[] = {*drive, *drive, *drive, *drive};
    others[1].enabled = 0;
    others[2].display[419] = 1;
    others[3].settings.of[SET_BIAS] = 2;
    for (int i = 0; i < COUNT(others); i++)
        assert_int_equal(drives_are_equal(drive, &others[i]), i == 0);
}

static struct waveform waveform;

static const struct pinout *trace(const char *steps)
{
    const struct chip *chip = story_play(steps);
    waveform_trace(&waveform, &chip->model, &chip->drive, &chip->setup.conditions,
                   chip_stalled_at(chip));
    return &chip->model.pinout;
}

static void the_share_of_the_time_that_a_port_is_high(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        int port;
        double duty;
    } cases[] = {
        {"lc75897 start", 1, 0},
        {"lc75897 +1us", 1, X},
        {"lc75897 PS10=1 PC1=1 start", 1, 1},
        {"lc75897 PS10=1 PC1=1 BU=1 start", 1, 1},
        {"lc75897 PS10=1 PC1=1 start INH:0", 1, 0},
        {"lc75897 PS10=1 PC1=1 start INH:x", 1, X},
        {"lc75897 PS21=1 W24=1 start", 2, 17.0 / 64},
        {"lc75897 PS21=1 BU=1 start", 2, 0},
        {"lc75897 PS41=1 start", 4, 0.5},
        {"lc75809 P3=1 b4", 1, X},
        {"lc75809 P3=1 P1A=1 b4", 1, X},
        {"lc75809 P0=1 P1=1 D45=1 start", 12, 1},
        {"lc75847 start", 12, 0},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        trace(cases[i].steps);
        assert_near(waveform.port_duty[cases[i].port], cases[i].duty);
    }
}

static void a_frame_has_two_halves_of_each_slot(void **state)
{
    (void)state;
    const struct pinout *pinout = trace("lc75847 D33=1 start");
    int common = pinout_find(pinout, "COM1");
    assert_int_equal(waveform.half_slots, 8);
    assert_near(waveform_rms(&waveform, common, pinout_find(pinout, "S9")), 5 / sqrt(3));
    assert_near(waveform_rms(&waveform, common, pinout_find(pinout, "S10")), 5.0 / 3);
    pinout = trace("lc75847 start INH:0");
    assert_int_equal(waveform.half_slots, 1);
    assert_near(waveform_rms(&waveform, common, pinout_find(pinout, "S10")), 0);
    trace("lc75878 DT1=1 DT2=1 b5");
    assert_int_equal(waveform.half_slots, 1);
}

/* 770 ticks reach COM1's second half-slot, and lie between pulses of 32/64 and 33/64 of 1536. */
static void a_stopped_clock_freezes_every_pin(void **state)
{
    (void)state;
    const struct pinout *pinout = trace(
        "lc75809 OSC:0 OC=1 CT0=1 P0=1 P1=1 P1D=1 P2A=1 P3B=1 P12B=1 D13=1 W10=1 W11=1 W12=1 W13=1 "
        "W14=1 W25=1 start osc:770:2us:2us +11ms");
    static const double ports[] = {[1] = 1, [2] = 0, [3] = 1, [4] = 1, [5] = 0, [12] = 1};
    assert_int_equal(waveform.half_slots, 1);
    assert_near(waveform_volts(&waveform, 0, pinout_find(pinout, "COM1")), 0);
    for (int port = 1; port < COUNT(ports); port++) {
        assert_near(waveform.port_duty[port], ports[port]);
        assert_near(waveform_volts(&waveform, 0, pinout_find_numbered(pinout, "P", port)),
                    5 * ports[port]);
    }
    trace("lc75809 OSC:0 OC=1 P3=1 P1A=1 b4 +11ms");
    assert_near(waveform.port_duty[1], X);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_is_undefined_only_if_its_own_data_is),
        cmocka_unit_test(shared_pins_take_their_roles),
        cmocka_unit_test(drives_differ_by_any_of_their_parts),
        cmocka_unit_test(the_share_of_the_time_that_a_port_is_high),
        cmocka_unit_test(a_frame_has_two_halves_of_each_slot),
        cmocka_unit_test(a_stopped_clock_freezes_every_pin),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
