/* The key scan, against pp. 9 to 18 of the LC75854's datasheet. */
#include "testbench/unit/rig.h"

#include <math.h>

#define SA (1L << 30)

static struct rig *started(const char *sleep_bits)
{
    struct rig *rig = rig_open(sheet_of("lc75854", 4));
    rig_set(rig, "S0 S1", sleep_bits);
    rig_start(rig);
    return rig;
}

static void wait_ticks(const struct rig *rig, int ticks)
{
    ccbsim_advance(rig->chip, ccbsim_now(rig->chip) + llround(ticks * 1e12 / rig->sheet->fosc));
}

static void press(const struct rig *rig, int key, int down)
{
    assert_int_equal(ccbsim_set_key(rig->chip, ccbsim_now(rig->chip), key, down), CCBSIM_OK);
}

static long read_keys(const struct rig *rig)
{
    long data = 0;
    rig_address(rig, 0x43);
    assert_volts(rig_volts(rig, "DO"), 0);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 1);
    for (int i = 0; i < 31; i++) {
        rig_clock(rig, "0");
        data |= (long)(rig_volts(rig, "DO") > 2) << i;
    }
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 0);
    assert_volts(rig_volts(rig, "DO"), 5);
    return data;
}

static void expect_lines(const struct rig *rig, const char *levels)
{
    for (int line = 1; line <= 6; line++)
        assert_volts(rig_numbered(rig, "KS", line), levels[line - 1] == 'H' ? 5 : 0);
}

static void two_scans_then_a_request(void **state)
{
    (void)state;
    static const char *const strobes[] = {"HLLLLL", "LHLLLL", "LLHLLL",
                                          "LLLHLL", "LLLLHL", "LLLLLH"};
    struct rig *rig = started("11");
    press(rig, 13, 1);
    for (int tick = 0; tick < 800; tick++) {
        expect_lines(rig, tick < 768 ? strobes[tick / 64 % 6] : "HHHHHH");
        assert_volts(rig_volts(rig, "DO"), 5);
        assert_volts(rig_volts(rig, "COM1"), 0);
        wait_ticks(rig, 1);
    }
    assert_int_equal(read_keys(rig), 1 << 12 | SA);
}

static void every_key_at_either_idle_level(void **state)
{
    (void)state;
    for (int key = 1; key <= 30; key++) {
        struct rig *rig = started("00");
        rig->idles_high = key % 2;
        press(rig, key, 1);
        press(rig, 31 - key, 1);
        wait_ticks(rig, 801);
        assert_int_equal(read_keys(rig), 1L << (key - 1) | 1L << (30 - key));
    }
}

static void short_presses_and_changing_ones(void **state)
{
    (void)state;
    struct rig *rig = started("00");
    press(rig, 1, 1);
    wait_ticks(rig, 790);
    press(rig, 1, 0);
    wait_ticks(rig, 5000);
    assert_volts(rig_volts(rig, "DO"), 5);

    press(rig, 1, 1);
    wait_ticks(rig, 400);
    press(rig, 2, 1);
    wait_ticks(rig, 1199);
    assert_volts(rig_volts(rig, "DO"), 5);
    wait_ticks(rig, 2);
    assert_int_equal(read_keys(rig), 3);
}

static void a_request_outlasts_writes_and_the_key(void **state)
{
    (void)state;
    struct rig *rig = started("00");
    press(rig, 30, 1);
    wait_ticks(rig, 801);
    read_keys(rig);
    wait_ticks(rig, 799);
    assert_volts(rig_volts(rig, "DO"), 5);
    wait_ticks(rig, 2);
    press(rig, 30, 0);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 1);
    assert_volts(rig_volts(rig, "DO"), 5);
    rig_input(rig, CCBSIM_US, CCBSIM_CE, 0);
    rig_refresh(rig);
    assert_int_equal(read_keys(rig), 1L << 29);
    wait_ticks(rig, 5000);
    assert_volts(rig_volts(rig, "DO"), 5);
}

static void only_high_lines_wake_it(void **state)
{
    (void)state;
    static const char *const rows[][2] = {
        {"00", "HHHHHH"}, {"01", "LLLLLH"}, {"10", "LLLLHH"}, {"11", "HHHHHH"}};
    for (int i = 0; i < 6 * COUNT(rows); i++) {
        struct rig *rig = started(rows[i / 6][0]);
        expect_lines(rig, rows[i / 6][1]);
        press(rig, 5 * (i % 6) + 1, 1);
        wait_ticks(rig, 801);
        assert_volts(rig_volts(rig, "DO"), rows[i / 6][1][i % 6] == 'H' ? 0 : 5);
    }
    struct rig *rig = rig_open(sheet_of("lc75854", 4));
    rig_set(rig, "K0", "1");
    rig_start(rig);
    press(rig, 10, 1);
    press(rig, 11, 1);
    wait_ticks(rig, 801);
    assert_int_equal(read_keys(rig), 1 << 10);
}

static void reset_lasts_until_the_last_block(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS];
    struct rig *rig = rig_open(sheet_of("lc75854", 4));
    press(rig, 26, 1);
    for (int i = 0; rig_block(rig, i, digits); i++) {
        wait_ticks(rig, 1000);
        assert_volts(rig_volts(rig, "COM1"), 0);
        assert_volts(rig_volts(rig, "KS1"), 0);
        assert_volts(rig_volts(rig, "KS3"), i == 0 ? NAN : 5);
        assert_volts(rig_volts(rig, "KS6"), 5);
        assert_volts(rig_volts(rig, "DO"), 5);
        rig_send(rig, 0x42, digits);
    }
    assert_volts(rig_volts(rig, "COM1"), 5);
    wait_ticks(rig, 801);
    assert_int_equal(read_keys(rig), 1 << 25);
}

static struct rig *scanning(const char *part, const char *lines)
{
    struct rig *rig = rig_open(sheet_of(part, 0));
    rig_set(rig, "KC1 KC2 KC3 KC4 KC5 KC6", lines);
    rig_start(rig);
    return rig;
}

/* The LC75886's datasheet: 615 ticks if the two passes agree, and 1230 if they do not. */
static void the_parts_of_one_third_duty_scan_in_615_ticks(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        struct rig *rig = scanning(i % 2 ? "lc75883" : "lc75853", "111111");
        bool disagree = i >= 2;
        press(rig, 11, 1);
        wait_ticks(rig, 300);
        press(rig, 12, disagree);
        wait_ticks(rig, (disagree ? 1230 : 615) - 301);
        assert_volts(rig_volts(rig, "DO"), 5);
        wait_ticks(rig, 2);
        assert_int_equal(read_keys(rig), (disagree ? 3 : 1) << 10);
    }
}

static void inh_stops_the_scan_and_drops_the_request(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        struct rig *rig = scanning(i ? "lc75883" : "lc75808", "111111");
        press(rig, 17, 1);
        wait_ticks(rig, 1100);
        assert_int_equal(read_keys(rig), 1 << 16);
        wait_ticks(rig, 1100);
        assert_volts(rig_volts(rig, "DO"), 0);

        rig_input(rig, 0, CCBSIM_INH, 0);
        wait_ticks(rig, 1100);
        expect_lines(rig, "LLLLLL");
        assert_volts(rig_volts(rig, "DO"), 5);
        press(rig, 17, 0);
        rig_input(rig, 0, CCBSIM_INH, 1);
        expect_lines(rig, "HHHHHH");
        assert_volts(rig_volts(rig, "DO"), 5);
    }
}

static void the_lc75808_scans_the_lines_that_kc_names(void **state)
{
    (void)state;
    struct rig *rig = scanning("lc75808", "010011");
    expect_lines(rig, "LHLLHH");
    press(rig, 1, 1);
    wait_ticks(rig, 801);
    assert_volts(rig_volts(rig, "DO"), 5);
    press(rig, 6, 1);
    wait_ticks(rig, 801);
    assert_int_equal(read_keys(rig), 1 << 5);
}

static void the_lc75808_needs_every_block_as_well_as_inh(void **state)
{
    (void)state;
    char digits[RIG_MAX_BITS];
    struct rig *rig = rig_open(sheet_of("lc75808", 8));
    for (int i = 4; i >= 0 && rig_block(rig, i, digits); i--) {
        assert_volts(rig_volts(rig, "S1"), 0);
        rig_send(rig, 0x42, digits);
    }
    assert_volts(rig_volts(rig, "S1"), 4);
    assert_volts(rig_volts(rig, "COM10"), 6);
    rig_input(rig, 0, CCBSIM_INH, 0);
    assert_volts(rig_volts(rig, "S1"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_scans_then_a_request),
        cmocka_unit_test(every_key_at_either_idle_level),
        cmocka_unit_test(short_presses_and_changing_ones),
        cmocka_unit_test(a_request_outlasts_writes_and_the_key),
        cmocka_unit_test(only_high_lines_wake_it),
        cmocka_unit_test(reset_lasts_until_the_last_block),
        cmocka_unit_test(the_parts_of_one_third_duty_scan_in_615_ticks),
        cmocka_unit_test(inh_stops_the_scan_and_drops_the_request),
        cmocka_unit_test(the_lc75808_scans_the_lines_that_kc_names),
        cmocka_unit_test(the_lc75808_needs_every_block_as_well_as_inh),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
