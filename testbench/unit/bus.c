/* The receiver, the latches, the diagnostics about transfers, and misuse of the interface. */
#include "testbench/unit/rig.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void expect_display(const struct rig *rig)
{
    for (int d = 1; d <= rig->sheet->display_bits; d++) {
        char name[16];
        snprintf(name, sizeof name, "D%d", d);
        assert_int_equal(ccbsim_latch(rig->chip, name), rig->display[d]);
    }
}

static void any_order_and_either_idle_level(void **state)
{
    (void)state;
    for (int i = 0; sheet_at(i / 2); i++) {
        struct rig *rig = rig_open(sheet_at(i / 2));
        char digits[RIG_MAX_BITS];
        rig->idles_high = i % 2;
        for (int d = 1; d <= rig->sheet->display_bits; d++)
            rig->display[d] = d * d % 7 < 3;
        rig_clock(rig, "101");
        for (int block = 0; block < 6; block++)
            if (rig_block(rig, i % 2 ? 5 - block : block, digits))
                rig_send(rig, rig->sheet->address, digits);
        ccbsim_finish(rig->chip);
        expect_display(rig);
        assert_int_equal(rig_warnings(rig), 0);
    }
}

static void data_may_come_before_its_duty(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75878", 8));
    rig_start(rig);
    rig->sheet = sheet_of("lc75878", 10);
    rig_set(rig, "DT2", "1");
    rig->display[151] = rig->display[730] = true;
    rig_refresh(rig);
    ccbsim_finish(rig->chip);
    expect_display(rig);
    assert_null(rig_diagnostic(rig, "length"));

    rig = rig_open(sheet_of("lc75878", 10));
    rig_set(rig, "DT2", "0");
    rig_start(rig);
    assert_int_equal(rig_diagnostic(rig, "length")->count, 5);
}

static void a_transfer_is_read_from_its_end(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS + 8] = "111";
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    rig->display[2] = true;
    rig_block(rig, 0, digits + 3);
    rig_send(rig, 0x85, digits + 4);
    assert_int_equal(ccbsim_latch(rig->chip, "D1"), CCBSIM_UNDEFINED);
    assert_int_equal(ccbsim_latch(rig->chip, "D2"), 1);
    assert_non_null(strstr(rig_diagnostic(rig, "length")->message, "127 bits, not 128"));

    rig_send(rig, 0x85, digits);
    assert_int_equal(ccbsim_latch(rig->chip, "D1"), 0);
    rig_send(rig, 0x85, "01");
    rig_send(rig, 0x85, digits + 4);
    assert_int_equal(ccbsim_latch(rig->chip, "D1"), 1);
}

static void the_lc75823_takes_only_the_tail(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS];
    struct rig *rig = rig_open(sheet_of("lc75823", 3));
    rig->display[94] = true;
    rig_block(rig, 0, digits);
    digits[159] = '1';
    rig_send(rig, 0x41, digits + 93);
    assert_int_equal(ccbsim_latch(rig->chip, "D94"), 1);
    assert_int_equal(ccbsim_latch(rig->chip, "D93"), CCBSIM_UNDEFINED);
    assert_int_equal(rig_warnings(rig), 0);
}

static void what_latches_nothing(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS];
    struct rig *rig = rig_open(sheet_of("lc75897", 4));
    rig_start(rig);
    rig_set(rig, "SC", "1");
    rig_block(rig, 0, digits);

    rig_input(rig, CCBSIM_US, CCBSIM_CE, 1);
    rig_clock(rig, digits);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 0);
    rig_send(rig, 0x87, digits);
    rig_send(rig, 0x86, "");
    assert_int_equal(rig_warnings(rig), 0);
    assert_false(rig_diagnostic(rig, "other-address")->is_warning);
    digits[53] = digits[55] = '1';
    rig_send(rig, 0x86, digits);
    assert_non_null(strstr(rig_diagnostic(rig, "unknown-dd")->message, "DD 101"));
    assert_int_equal(ccbsim_latch(rig->chip, "SC"), 0);

    digits[53] = digits[55] = '0';
    digits[52] = '1';
    rig_address(rig, 0x86);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 1);
    rig_clock(rig, digits);
    assert_int_equal(ccbsim_latch(rig->chip, "SC"), 0);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 0);
    assert_int_equal(ccbsim_latch(rig->chip, "SC"), 1);
    assert_non_null(strstr(rig_diagnostic(rig, "fixed-bits")->message, "bit 53 of 56"));
}

static void the_last_control_transfer_chooses_the_mode(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75809", 4));
    rig_set(rig, "P3 P1A FC0", "111");
    rig_start(rig);
    assert_int_equal(rig_measure(rig, "P1", 5).period, 1536);
    assert_non_null(rig_diagnostic(rig, "provisional-layout"));
    rig->sheet = sheet_of("lc75809-simple", 4);
    rig->display[1] = true;
    rig_refresh(rig);
    expect_display(rig);
    assert_int_equal(rig_measure(rig, "P1", 5).period, 0);
    assert_int_equal(rig_measure(rig, "COM1", 5).period, 3072);
}

enum limit { TDS, TDH, TCP, TCS, TCH, TPHI_HIGH, TPHI_LOW, LIMITS };

/* Two data bits, with every time generous but one. */
static void send_with(const struct rig *rig, int address, int limit, ccbsim_time tight)
{
    ccbsim_time times[LIMITS];
    for (int i = 0; i < LIMITS; i++)
        times[i] = i == limit ? tight : CCBSIM_US;
    rig_address(rig, address);
    rig_input(rig, times[TCP], CCBSIM_CE, 1);
    rig_input(rig, times[TCS], CCBSIM_CL, 1);
    rig_input(rig, times[TPHI_HIGH], CCBSIM_CL, 0);
    rig_input(rig, times[TPHI_LOW], CCBSIM_CL, 1);
    rig_input(rig, times[TDH], CCBSIM_DI, CCBSIM_UNDEFINED);
    rig_input(rig, CCBSIM_US, CCBSIM_CL, 0);
    rig_input(rig, CCBSIM_US, CCBSIM_DI, 0);
    rig_input(rig, times[TDS], CCBSIM_CL, 1);
    rig_input(rig, times[TCH], CCBSIM_CE, 0);
    rig_input(rig, CCBSIM_US, CCBSIM_CL, 0);
}

static void each_timing_limit_to_the_nanosecond(void **state)
{
    (void)state;
    static const char *const codes[LIMITS] = {"tds", "tdh", "tcp", "tcs", "tch", "tphiH", "tphiL"};
    for (int i = 0; sheet_at(i); i++) {
        for (int limit = 0; limit < LIMITS; limit++) {
            struct rig *rig = rig_open(sheet_at(i));
            int address = rig->sheet->address;
            ccbsim_time least = (rig_is(rig, "lc75823") ? 100 : 160) * CCBSIM_NS;
            send_with(rig, address, limit, least);
            send_with(rig, 0x28, limit, CCBSIM_NS);
            assert_null(rig_diagnostic(rig, codes[limit]));
            ccbsim_time before = ccbsim_now(rig->chip);
            send_with(rig, address, limit, least - CCBSIM_NS);
            ccbsim_time between = ccbsim_now(rig->chip);
            send_with(rig, address, limit, least - CCBSIM_NS);
            for (int other = 0; other < LIMITS; other++)
                assert_int_equal(rig_diagnostic(rig, codes[other]) != NULL, other == limit);
            const ccbsim_diagnostic *found = rig_diagnostic(rig, codes[limit]);
            assert_int_equal(found->count, 2);
            assert_in_range(found->first, before, between);
            assert_non_null(strstr(found->message, rig_is(rig, "lc75823") ? "99 ns" : "159 ns"));
        }
    }
}

static void a_sampled_time_must_prove_it(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    ccbsim_configure(rig->chip, CCBSIM_SAMPLE_PERIOD, 60e-9);
    send_with(rig, 0x85, TDS, 100 * CCBSIM_NS);
    assert_null(rig_diagnostic(rig, "tds"));
    send_with(rig, 0x85, TDS, 99 * CCBSIM_NS);
    assert_non_null(rig_diagnostic(rig, "tds"));
}

static void only_the_last_eight_clocks_are_the_address(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    rig->half = 50 * CCBSIM_NS;
    rig_clock(rig, "0110100");
    rig->half = CCBSIM_US;
    rig_refresh(rig);
    assert_int_equal(rig_warnings(rig), 0);
    rig->half = 150 * CCBSIM_NS;
    rig_address(rig, 0x85);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 1);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 0);
    assert_int_equal(rig_diagnostic(rig, "tphiH")->count, 8);
}

static void inh_and_refresh_times(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS];
    for (int late = 0; late <= 1; late++) {
        struct rig *rig = rig_open(sheet_of("lc75847", 4));
        rig_input(rig, 0, CCBSIM_INH, 0);
        rig_refresh(rig);
        rig_input(rig, 10 * CCBSIM_US - late, CCBSIM_INH, 1);
        assert_int_equal(rig_diagnostic(rig, "tc") != NULL, late);
        for (int i = 0; rig_block(rig, i, digits); i++) {
            ccbsim_advance(rig->chip, ccbsim_now(rig->chip) + (late ? 10 : 9) * CCBSIM_MS);
            rig_send(rig, 0x85, digits);
        }
        assert_int_equal(rig_diagnostic(rig, "update-span") != NULL, late);
    }
}

static void supplies_and_clock(void **state)
{
    (void)state;
    static const struct {
        const char *part, *code, *control;
        ccbsim_parameter parameter;
        double good, bad;
    } cases[] = {
        {"lc75847", "supply", "", CCBSIM_VDD, 2.7, 2.6},
        {"lc75847", "supply", "", CCBSIM_VLCD, 6, 6.1},
        {"lc75847", "supply", "CT0", CCBSIM_VLCD, 4, 3.9},
        {"lc75876", "supply", "", CCBSIM_VDD, 4.5, 3.3},
        {"lc75809", "supply", "", CCBSIM_VDD, 6.3, 6.4},
        {"lc75878", "supply", "CTC", CCBSIM_VLCD, 7, 6.9},
        {"lc75878", "supply", "", CCBSIM_VLCD4, 1.5, 1.6},
        {"lc75847", "clock-range", "", CCBSIM_FOSC, 76e3, 77e3},
        {"lc75897", "clock-range", "", CCBSIM_FOSC, 150e3, 149e3},
        {"lc75809", "clock-range", "OC", CCBSIM_FOSC, 10e3, 9e3},
    };
    for (int i = 0; i < 2 * COUNT(cases); i++) {
        struct rig *rig = rig_open(sheet_of(cases[i / 2].part, 0));
        ccbsim_configure(rig->chip, cases[i / 2].parameter,
                         i % 2 ? cases[i / 2].bad : cases[i / 2].good);
        rig_set(rig, cases[i / 2].control, *cases[i / 2].control ? "1" : "");
        rig_start(rig);
        assert_int_equal(rig_diagnostic(rig, cases[i / 2].code) != NULL, i % 2);
    }
}

static void drive_from_a_callback(void *user, const ccbsim_diagnostic *diagnostic)
{
    struct rig *rig = user;
    assert_string_equal(diagnostic->code, "length");
    assert_int_equal(ccbsim_advance(rig->chip, CCBSIM_S), CCBSIM_WRONG_STATE);
    rig->tick_zero++;
}

static void misuse_is_refused(void **state)
{
    (void)state;
    assert_null(ccbsim_create("lc7584"));
    assert_null(ccbsim_create(NULL));
    assert_int_equal(ccbsim_tick(NULL), CCBSIM_BAD_ARGUMENT);
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    assert_int_equal(ccbsim_configure(rig->chip, CCBSIM_FOSC, NAN), CCBSIM_BAD_ARGUMENT);
    assert_int_equal(ccbsim_set_key(rig->chip, 0, 1, 1), CCBSIM_BAD_ARGUMENT);
    assert_int_equal(ccbsim_set_input(rig->chip, 0, (ccbsim_input)5, CCBSIM_LOW),
                     CCBSIM_BAD_ARGUMENT);
    ccbsim_on_diagnostic(rig->chip, drive_from_a_callback, rig);
    rig_send(rig, 0x85, "00");
    rig_send(rig, 0x85, "00");
    assert_int_equal(rig->tick_zero, 1);
    assert_int_equal(ccbsim_advance(rig->chip, 0), CCBSIM_BAD_TIME);
    assert_int_equal(ccbsim_advance(rig->chip, CCBSIM_NEVER), CCBSIM_BAD_TIME);
    assert_int_equal(ccbsim_configure(rig->chip, CCBSIM_VDD, 3), CCBSIM_WRONG_STATE);
    assert_true(isnan(ccbsim_pin_volts(rig->chip, -1)));
}

static void every_listed_part_can_be_made(void **state)
{
    (void)state;
    int count = 0;
    for (; ccbsim_part_name(count); count++) {
        ccbsim *chip = ccbsim_create(ccbsim_part_name(count));
        assert_string_equal(ccbsim_pin_name(chip, 0), "COM1");
        ccbsim_destroy(chip);
    }
    assert_true(count >= 9);
    assert_null(ccbsim_part_name(-1));
    assert_string_equal(ccbsim_version(), CCBSIM_VERSION);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_order_and_either_idle_level),
        cmocka_unit_test(data_may_come_before_its_duty),
        cmocka_unit_test(a_transfer_is_read_from_its_end),
        cmocka_unit_test(the_lc75823_takes_only_the_tail),
        cmocka_unit_test(what_latches_nothing),
        cmocka_unit_test(the_last_control_transfer_chooses_the_mode),
        cmocka_unit_test(each_timing_limit_to_the_nanosecond),
        cmocka_unit_test(a_sampled_time_must_prove_it),
        cmocka_unit_test(only_the_last_eight_clocks_are_the_address),
        cmocka_unit_test(inh_and_refresh_times),
        cmocka_unit_test(supplies_and_clock),
        cmocka_unit_test(misuse_is_refused),
        cmocka_unit_test(every_listed_part_can_be_made),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
