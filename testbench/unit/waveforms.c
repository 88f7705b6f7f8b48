/* The waveform figures, the map from D numbers to pins, RMS and DC, and the conventions on time. */
#include "testbench/unit/rig.h"

#include <math.h>
#include <string.h>

static double supply(const struct rig *rig)
{
    return rig->sheet->duty >= 8 ? 8 : 5;
}

static long half_slot(const struct rig *rig)
{
    return rig->sheet->frame / rig->sheet->duty / 2;
}

/* Ladder steps through one frame. */
static void expect_figure(const struct rig *rig, int bias, const char *pin, long frame,
                          const char *steps)
{
    for (long half = 0; steps[half]; half++) {
        for (long edge = 0; edge <= 1; edge++) {
            rig_go_to(rig, frame * rig->sheet->frame + (half + edge) * half_slot(rig) - edge);
            assert_volts(rig_volts(rig, pin), (steps[half] - '0') * supply(rig) / bias);
        }
    }
}

static bool lacks_dr(const struct sheet *sheet)
{
    return sheet->address == 0x40 || strcmp(sheet->name, "lc75836") == 0;
}

/* S9 is all off, S10 has only COM1 on, S11 has COM2 and COM3, and S12 has all. */
static void figures(void **state)
{
    (void)state;
    static const char *const pins[] = {"COM1", "COM2", "COM3", "S9", "S10", "S11", "S12"};
    static const struct {
        int duty, bias;
        const char *traces[7];
    } pages[] = {
        /* LC75847 pp. 17 to 20 */
        {3, 2, {"201111", "112011", "111120", "202020", "022020", "200202", "020202"}},
        {3, 3, {"301212", "123012", "121230", "212121", "032121", "210303", "030303"}},
        {4,
         2,
         {"20111111", "11201111", "11112011", "20202020", "02202020", "20020220", "02020202"}},
        {4,
         3,
         {"30121212", "12301212", "12123012", "21212121", "03212121", "21030321", "03030303"}},
        /* LC75878 pp. 22 to 24 */
        {8,
         4,
         {"0431313131313131", "3104313131313131", "3131043131313131", "2222222222222222",
          "4022222222222222", "2240402222222222", "4040404040404040"}},
        {9,
         4,
         {"043131313131313131", "310431313131313131", "313104313131313131", "222222222222222222",
          "402222222222222222", "224040222222222222", "404040404040404040"}},
        {10,
         4,
         {"04313131313131313131", "31043131313131313131", "31310431313131313131",
          "22222222222222222222", "40222222222222222222", "22404022222222222222",
          "40404040404040404040"}},
    };
    for (int i = 0; sheet_at(i); i++) {
        for (int page = 0; page < COUNT(pages); page++) {
            int duty = pages[page].duty;
            if (duty != sheet_at(i)->duty || (pages[page].bias == 2 && lacks_dr(sheet_at(i))))
                continue;
            struct rig *rig = rig_open(sheet_at(i));
            bool is_75823 = rig_is(rig, "lc75823");
            rig_set(rig, "DR", (pages[page].bias == 2) != is_75823 ? "1" : "0");
            for (int common = 1; common <= duty; common++) {
                int row = is_75823 ? 4 - common : common;
                rig->display[9 * duty + row] = common == 1;
                rig->display[10 * duty + row] = common == 2 || common == 3;
                rig->display[11 * duty + row] = true;
            }
            rig_start(rig);
            for (int k = 0; k < COUNT(pins); k++)
                expect_figure(rig, pages[page].bias, pins[k], k, pages[page].traces[k]);

            rig_set(rig, "SC", "1");
            rig_refresh(rig);
            expect_figure(rig, pages[page].bias, "S12", 100, pages[page].traces[3]);
            expect_figure(rig, pages[page].bias, "COM1", 101, pages[page].traces[0]);
            assert_int_equal(rig_warnings(rig), 0);
        }
    }
}

/* In 1/4 duty the LC75809's S87 is COM4, and its tables go from S86 to S88. */
static int segment_pin(const struct sheet *sheet, int column)
{
    return column + (sheet->address == 0x40 && sheet->duty == 4 && column >= 87);
}

struct integral {
    double rms, mean;
};

static void integrate(const struct rig *rig, struct integral by_d[737])
{
    int duty = rig->sheet->duty;
    memset(by_d, 0, 737 * sizeof *by_d);
    for (int half = 0; half < 2 * duty; half++) {
        rig_go_to(rig, half * half_slot(rig));
        for (int d = 1; d <= rig->sheet->display_bits; d++) {
            int common = rig_is(rig, "lc75823") ? 3 - (d - 1) % 3 : (d - 1) % duty + 1;
            double across = rig_numbered(rig, "COM", common) -
                            rig_numbered(rig, "S", segment_pin(rig->sheet, (d - 1) / duty + 1));
            by_d[d].rms += across * across / (2 * duty);
            by_d[d].mean += across / (2 * duty);
        }
    }
    for (int d = 1; d <= rig->sheet->display_bits; d++)
        by_d[d].rms = sqrt(by_d[d].rms);
}

/* Over ten pictures each D number shows its own binary digits, so a swap of any two shows. */
static void every_bit_reaches_its_segment_with_the_right_rms_and_no_dc(void **state)
{
    (void)state;
    for (int i = 0; sheet_at(i); i++) {
        for (int picture = 0; picture < 2 * 10; picture++) {
            struct rig *rig = rig_open(sheet_at(i));
            bool quarters = rig->sheet->duty >= 8;
            bool halves = picture % 2 && !lacks_dr(rig->sheet) && !quarters;
            rig_set(rig, "DN K0", "11");
            rig_set(rig, "DR", halves != rig_is(rig, "lc75823") ? "1" : "0");
            for (int d = 1; d <= rig->sheet->display_bits; d++)
                rig->display[d] = d >> picture / 2 & 1;
            rig_start(rig);

            struct integral by_d[737];
            double n = rig->sheet->duty;
            double b = quarters ? 4 : 3 - halves;
            integrate(rig, by_d);
            for (int d = 1; d <= rig->sheet->display_bits; d++) {
                double steps = rig->display[d] ? b : b - 2;
                assert_volts(by_d[d].rms, supply(rig) / b * sqrt((steps * steps + n - 1) / n));
                assert_volts(by_d[d].mean, 0);
            }
        }
    }
}

static void undefined_until_inh_or_data(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    for (int pin = 0; ccbsim_pin_name(rig->chip, pin); pin++)
        assert_volts(ccbsim_pin_volts(rig->chip, pin), NAN);
    rig_input(rig, 0, CCBSIM_INH, 0);
    for (int pin = 0; ccbsim_pin_name(rig->chip, pin); pin++)
        assert_volts(ccbsim_pin_volts(rig->chip, pin), 0);

    char digits[RIG_MAX_BITS];
    rig_block(rig, 0, digits);
    rig_send(rig, 0x85, digits);
    rig_input(rig, CCBSIM_MS, CCBSIM_INH, 1);
    assert_volts(rig_volts(rig, "S27"), 10.0 / 3);
    assert_volts(rig_volts(rig, "S28"), NAN);
    assert_non_null(strstr(rig_diagnostic(rig, "undefined-shown")->message, "D109-D420"));

    rig_set(rig, "SC", "1");
    rig_block(rig, 0, digits);
    rig_send(rig, 0x85, digits);
    assert_volts(rig_volts(rig, "S28"), 10.0 / 3);
}

static void inh_grounds_the_lc75878_on_vlcd4(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75878", 8));
    ccbsim_configure(rig->chip, CCBSIM_VLCD4, 1.2);
    rig_set(rig, "PC1", "1");
    rig_start(rig);
    rig_input(rig, CCBSIM_MS, CCBSIM_INH, 0);
    assert_volts(rig_volts(rig, "COM1"), 1.2);
    assert_volts(rig_volts(rig, "S73"), 1.2);
    assert_volts(rig_volts(rig, "P1"), 0);
}

static void a_day_gathers_no_rounding(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75847", 4));
    rig_start(rig);
    /* 86400 s of 38 kHz is exactly 8,550,000 frames of 384 ticks. */
    ccbsim_advance(rig->chip, rig->tick_zero + 86400 * CCBSIM_S - 1);
    assert_volts(rig_volts(rig, "COM4"), 0);
    assert_int_equal(ccbsim_next_change(rig->chip), rig->tick_zero + 86400 * CCBSIM_S);
    ccbsim_tick(rig->chip);
    assert_volts(rig_volts(rig, "COM1"), 5);
}

static void new_dividers_wait_but_new_data_does_not(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75897", 4));
    rig->half = 200 * CCBSIM_NS;
    rig_set(rig, "PS11 W15", "11");
    rig_start(rig);
    rig_set(rig, "FC2 PF0 PF1 PF2", "1111");
    rig->display[33] = true;
    rig_refresh(rig);
    assert_volts(rig_volts(rig, "S9"), 0);

    static const struct {
        int tick;
        const char *pin;
        double volts;
    } probes[] = {{767, "COM1", 5}, {768, "COM1", 0}, {791, "P1", 5},  {792, "P1", 0},
                  {959, "COM1", 0}, {960, "COM2", 5}, {1535, "P1", 0}, {1536, "P1", 5},
                  {1865, "P1", 5},  {1866, "P1", 0},  {2176, "P1", 5}};
    for (int i = 0; i < COUNT(probes); i++) {
        rig_go_to(rig, probes[i].tick);
        assert_volts(rig_volts(rig, probes[i].pin), probes[i].volts);
    }
}

static void external_clock_edges_are_the_ticks(void **state)
{
    (void)state;
    struct rig *rig = rig_open(sheet_of("lc75876", 4));
    rig_input(rig, 0, CCBSIM_OSC, 0);
    rig_set(rig, "OC", "1");
    rig_start(rig);
    for (int tick = 1; tick <= 384; tick++) {
        assert_volts(rig_volts(rig, "COM1"), 5);
        rig_input(rig, 2 * CCBSIM_US, CCBSIM_OSC, 1);
        rig_input(rig, 2 * CCBSIM_US, CCBSIM_OSC, 0);
    }
    assert_volts(rig_volts(rig, "COM1"), 0);
    assert_int_equal(rig_warnings(rig), 0);

    rig_input(rig, CCBSIM_S, CCBSIM_OSC, 1);
    assert_volts(rig_volts(rig, "COM1"), 0);
    assert_non_null(strstr(rig_diagnostic(rig, "clock-range")->message, "150 kHz to 600 kHz"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures),
        cmocka_unit_test(every_bit_reaches_its_segment_with_the_right_rms_and_no_dc),
        cmocka_unit_test(undefined_until_inh_or_data),
        cmocka_unit_test(inh_grounds_the_lc75878_on_vlcd4),
        cmocka_unit_test(a_day_gathers_no_rounding),
        cmocka_unit_test(new_dividers_wait_but_new_data_does_not),
        cmocka_unit_test(external_clock_edges_are_the_ticks),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
