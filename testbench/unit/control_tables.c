/* Every row of every control table, copied from the datasheets and checked at the pins. */
#include "testbench/unit/rig.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { RESERVED = -1 };

struct row {
    const char *bits;
    int value;
};

#define ROWS(...) ((const struct row[]){__VA_ARGS__, {NULL, 0}})
#define EACH_ROW(...) for (const struct row *row = __VA_ARGS__; row->bits; row++)

static struct rig *rig_with(const char *part, const char *names, const char *bits)
{
    struct rig *rig = rig_open(sheet_of(part, 0));
    rig_set(rig, names, bits);
    return rig;
}

static void expect_reserved(const struct rig *rig, const char *pin)
{
    assert_volts(rig_volts(rig, pin), NAN);
    assert_non_null(rig_diagnostic(rig, "reserved-code"));
}

static void check_frames(const char *part, const char *names, const struct row *rows,
                         const char *also)
{
    for (int duty = 3; duty <= 4; duty++) {
        EACH_ROW(rows) {
            struct rig *rig = rig_with(part, names, row->bits);
            rig_set(rig, "DT", duty == 3 ? "1" : "0");
            rig_set(rig, also, *also ? "11" : "");
            rig_start(rig);
            if (row->value == RESERVED)
                expect_reserved(rig, "COM1");
            else
                assert_int_equal(rig_measure(rig, "COM1", 5).period, row->value);
        }
    }
}

static void frame_rates(void **state)
{
    (void)state;
    const char *fc = "FC0 FC1 FC2";
    check_frames("lc75847", "FC", ROWS({"0", 384}, {"1", 192}), "");
    check_frames("lc75897", fc,
                 ROWS({"000", 6144}, {"100", 4608}, {"010", 3072}, {"110", 2304}, {"001", 1536},
                      {"101", RESERVED}, {"011", RESERVED}, {"111", RESERVED}),
                 "");
    for (int i = 0; i < 2; i++)
        check_frames(i ? "lc75826" : "lc75876", fc,
                     ROWS({"110", 6144}, {"111", 4608}, {"000", 3072}, {"001", 2304}, {"010", 1536},
                          {"011", RESERVED}, {"100", RESERVED}, {"101", RESERVED}),
                     "");
    check_frames("lc75809", fc,
                 ROWS({"000", 6144}, {"001", 4608}, {"010", 3072}, {"011", 2304}, {"100", 1536},
                      {"101", 1152}, {"110", 768}, {"111", 3072}),
                 "");
    check_frames("lc75809", fc,
                 ROWS({"000", 768}, {"001", 576}, {"010", 384}, {"011", 288}, {"100", 192},
                      {"101", 144}, {"110", 96}, {"111", 384}),
                 "OC EXF");
    check_frames("lc75809", "FC0 FC1 FC2 EXF", ROWS({"0101", 3072}), "");
    check_frames("lc75809-simple", "FC", ROWS({"0", 3072}, {"1", 1536}), "");
}

static void contrast(void **state)
{
    (void)state;
    static const char *const parts[] = {"lc75897", "lc75876", "lc75847", "lc75809",
                                        "lc75809-simple"};
    for (int i = 0; i < COUNT(parts); i++) {
        EACH_ROW(ROWS({"000", 100}, {"100", 95}, {"010", 90}, {"110", 85}, {"001", 80}, {"101", 75},
                      {"011", 70}, {"111", i < 3 ? RESERVED : 100})) {
            struct rig *rig = rig_with(parts[i], "CT0 CT1 CT2", row->bits);
            rig_set(rig, "PS10 PC1 P3", "111");
            rig->display[1] = true;
            rig_start(rig);
            if (row->value == RESERVED) {
                expect_reserved(rig, "COM1");
            } else {
                assert_volts(rig_volts(rig, "COM1"), row->value * 0.05);
                assert_volts(rig_volts(rig, "COM2"), row->value * 0.05 / 3);
            }
            assert_volts(rig_volts(rig, "P1"), 5);
        }
    }
}

static void check_dot_matrix_contrast(const char *part)
{
    EACH_ROW(ROWS({"00001", 94}, {"10001", 91}, {"01001", 88}, {"11001", 85}, {"00101", 82},
                  {"10101", 79}, {"01101", 76}, {"11101", 73}, {"00011", 70}, {"10011", 67},
                  {"01011", 64}, {"11011", RESERVED}, {"00111", RESERVED}, {"10111", RESERVED},
                  {"01111", RESERVED}, {"11111", RESERVED}, {"00000", 100}, {"11110", 100})) {
        struct rig *rig = rig_with(part, "CT0 CT1 CT2 CT3 CTC", row->bits);
        ccbsim_configure(rig->chip, CCBSIM_VLCD, 10);
        ccbsim_configure(rig->chip, CCBSIM_VLCD4, 1);
        rig->display[1] = true;
        rig_start(rig);
        if (row->value == RESERVED) {
            expect_reserved(rig, "S1");
            continue;
        }
        assert_volts(rig_volts(rig, "S1"), row->value / 10.0);
        assert_volts(rig_volts(rig, "S2"), (row->value / 10.0 + 1) / 2);
        assert_volts(rig_volts(rig, "COM1"), 1);
    }
    struct rig *rig = rig_with(part, "DT1 DT2", "11");
    rig_start(rig);
    expect_reserved(rig, "COM1");
}

static void contrast_at_quarter_bias(void **state)
{
    (void)state;
    check_dot_matrix_contrast("lc75878");
    check_dot_matrix_contrast("lc75808");
}

/* At tick 0 a lit segment pin is at 0 V and a dark one at 3.33 V, so no port passes for one. */
static void check_port_counts(const char *part, const char *names, int ports,
                              const struct row *rows)
{
    for (int i = 0; sheet_at(i); i++) {
        for (const struct row *row = rows; row->bits && strcmp(sheet_at(i)->name, part) == 0;
             row++) {
            struct rig *rig = rig_open(sheet_at(i));
            rig_set(rig, names, row->bits);
            for (int port = 1; port <= ports; port += 2)
                rig->display[1 + (port - 1) * rig->sheet->duty] = true;
            rig_start(rig);
            for (int port = 1; port <= ports; port++) {
                if (row->value == RESERVED)
                    expect_reserved(rig, "P1");
                else if (port <= row->value)
                    assert_volts(rig_numbered(rig, "P", port), port % 2 ? 5 : 0);
                else
                    assert_volts(rig_numbered(rig, "S", port), port % 2 ? 0 : 10.0 / 3);
            }
            assert_volts(rig_numbered(rig, "S", ports + 1), 10.0 / 3);
        }
    }
}

#define UP_TO_EIGHT                                                                                \
    {"0000", 0}, {"0001", 1}, {"0010", 2}, {"0011", 3}, {"0100", 4}, {"0101", 5}, {"0110", 6},     \
        {"0111", 7},                                                                               \
    {                                                                                              \
        "1000", 8                                                                                  \
    }

static void port_counts(void **state)
{
    (void)state;
    const struct row *eight =
        ROWS(UP_TO_EIGHT, {"1001", RESERVED}, {"1010", RESERVED}, {"1111", RESERVED});
    const struct row *twelve = ROWS(UP_TO_EIGHT, {"1001", 9}, {"1010", 10}, {"1011", 11},
                                    {"1100", 12}, {"1101", 0}, {"1110", 0}, {"1111", 0});
    const struct row *four = ROWS({"00", 0}, {"01", 2}, {"10", 3}, {"11", 4});
    check_port_counts("lc75847", "P0 P1 P2 P3", 8, eight);
    check_port_counts("lc75876", "P0 P1 P2 P3", 8, eight);
    check_port_counts("lc75874", "P0 P1 P2 P3", 8, eight);
    check_port_counts("lc75809", "P0 P1 P2 P3", 12, twelve);
    check_port_counts("lc75809-simple", "P0 P1 P2 P3", 12, twelve);
    check_port_counts("lc75854", "P0 P1", 4, four);
    check_port_counts("lc75853", "P0 P1", 4, four);
    check_port_counts("lc75883", "P0 P1", 4, four);
    check_port_counts("lc75826", "P0 P1 P2 P3", 8, eight);
    check_port_counts("lc75834", "P0 P1 P2 P3", 8, eight);
    check_port_counts("lc75836", "P0 P1 P2", 2, ROWS({"000", 0}, {"010", 2}));
    check_port_counts("lc75824", "P0 P1 P2 P3", 12,
                      ROWS(UP_TO_EIGHT, {"1001", 9}, {"1010", 10}, {"1011", 11}, {"1100", 12},
                           {"1101", RESERVED}, {"1110", RESERVED}, {"1111", RESERVED}));
}

static void ports_with_their_own_bits(void **state)
{
    (void)state;
    static const char *const selectors[] = {"PS10", "PS20", "PS30", "PS40",
                                            "PS5",  "PS6",  "PS7",  "PS8"};
    static const char *const levels[] = {"PC1", "PC2", "PC3", "PC4", "PC5", "PC6", "PC7", "PC8"};
    for (int i = 0; i < 2 * 8; i++) {
        struct rig *rig = rig_with("lc75897", selectors[i / 2], "1");
        rig_set(rig, levels[i / 2], i % 2 ? "1" : "0");
        ccbsim_configure(rig->chip, CCBSIM_VDD, 3.3);
        rig_start(rig);
        for (int port = 1; port <= 8; port++)
            assert_volts(rig_numbered(rig, "S", port), port == i / 2 + 1 ? 5 * (i % 2) : 10.0 / 3);
    }
    for (int i = 0; i < 2 * 4; i++) {
        struct rig *rig = rig_with(i < 4 ? "lc75878" : "lc75808", levels[i % 4], "1");
        ccbsim_configure(rig->chip, CCBSIM_VDD, 3.3);
        rig_start(rig);
        for (int port = 1; port <= 4; port++)
            assert_volts(rig_numbered(rig, "P", port), port == i % 4 + 1 ? 3.3 : 0);
    }
    struct rig *rig = rig_with("lc75897", "PS20 PS21", "11");
    rig_start(rig);
    expect_reserved(rig, "P2");
    assert_volts(rig_volts(rig, "S1"), 10.0 / 3);
}

static void expect_pulse(const struct rig *rig, const char *pin, int period, int high)
{
    struct pulse pulse = rig_measure(rig, pin, 5);
    assert_int_equal(pulse.period, period);
    assert_int_equal(pulse.high, high);
}

static void set_width(struct rig *rig, int channel, int steps)
{
    for (int i = 0; i < 6; i++) {
        char name[24];
        snprintf(name, sizeof name, "W%d%d", channel, i);
        rig_set(rig, name, (steps - 1) >> i & 1 ? "1" : "0");
    }
}

static void pwm_rates_and_widths(void **state)
{
    (void)state;
    EACH_ROW(ROWS({"0000", 1536}, {"1000", 1408}, {"0100", 1280}, {"1100", 1152}, {"0010", 1024},
                  {"1010", 896}, {"0110", 768}, {"1110", 640}, {"0001", 512}, {"1001", 384},
                  {"0101", 256}, {"1101", 896}, {"0011", 896}, {"1011", 896}, {"0111", 896},
                  {"1111", 896})) {
        for (int part = row->bits[3] == '1'; part < 2; part++) {
            struct rig *rig = rig_with(part ? "lc75809" : "lc75897", "PF0 PF1 PF2 PF3", row->bits);
            rig_set(rig, "PS11 P3 P1A", "111");
            rig_start(rig);
            expect_pulse(rig, "P1", row->value, row->value / 64);
        }
    }
    for (int i = 0; i < 2 * 64; i++) {
        int steps = i / 2 + 1;
        struct rig *rig = rig_with(i % 2 ? "lc75809" : "lc75897", "PS11 P3 P1A", "111");
        set_width(rig, 1, steps);
        rig_start(rig);
        expect_pulse(rig, "P1", steps < 64 ? 1536 : 0, steps < 64 ? 24 * steps : 1);
    }
}

static void pwm_examples_of_the_lc75897(void **state)
{
    (void)state;
    static const struct {
        const char *bits;
        int steps[3];
    } examples[] = {{"111011111101111001", {56, 48, 40}},
                    {"111000111100111010", {8, 16, 24}},
                    {"111110111110111110", {32, 32, 32}}};
    for (int i = 0; i < COUNT(examples); i++) {
        struct rig *rig = rig_with(
            "lc75897", "W10 W11 W12 W13 W14 W15 W20 W21 W22 W23 W24 W25 W30 W31 W32 W33 W34 W35",
            examples[i].bits);
        rig_set(rig, "PS11 PS21 PS31", "111");
        rig_start(rig);
        for (int tick = 0; tick < 2 * 1536; tick++) {
            rig_go_to(rig, tick);
            for (int port = 1; port <= 3; port++)
                assert_volts(rig_numbered(rig, "P", port),
                             tick % 1536 < 24 * examples[i].steps[port - 1] ? 5 : 0);
        }
    }
}

static void routing_on_the_lc75809(void **state)
{
    (void)state;
    for (int port = 1; port <= 12; port++) {
        char names[64];
        char pin[16];
        snprintf(names, sizeof names, "P%dA P%dB P%dC", port, port, port);
        snprintf(pin, sizeof pin, "P%d", port);
        EACH_ROW(ROWS({"100", 1}, {"010", 2}, {"110", 3}, {"001", 4}, {"101", 5}, {"011", 6},
                      {"000", 0}, {port > 1 ? "111" : "000", 0})) {
            struct rig *rig = rig_with("lc75809", names, row->bits);
            rig_set(rig, "P0 P1 PF1 PF3", "1111");
            rig->display[4 * port - 3] = true;
            for (int channel = 1; channel <= 6; channel++)
                set_width(rig, channel, 10 * channel);
            rig_start(rig);
            expect_pulse(rig, pin, row->value ? 256 : 0, row->value ? 40 * row->value : 1);
        }
    }
    struct rig *rig = rig_with("lc75809", "P3 P1A OC EXF", "1111");
    rig_start(rig);
    expect_reserved(rig, "P1");
}

static void clock_outputs(void **state)
{
    (void)state;
    EACH_ROW(ROWS({"01", 2}, {"11", 8})) {
        struct rig *rig = rig_with("lc75897", "PS40 PS41", row->bits);
        rig_start(rig);
        assert_volts(rig_volts(rig, "P4"), 5);
        expect_pulse(rig, "P4", row->value, row->value / 2);
    }
    EACH_ROW(ROWS({"1110", 2}, {"0001", 8}, {"1001", 0}, {"0101", 0}, {"1101", 0}, {"0011", 0},
                  {"1011", 0}, {"0111", 0}, {"1111", 0})) {
        struct rig *rig = rig_with("lc75809", "P1A P1B P1C P1D", row->bits);
        rig_set(rig, "P3", "1");
        rig->display[1] = true;
        rig_start(rig);
        expect_pulse(rig, "P1", row->value, row->value ? row->value / 2 : 1);
    }
}

static void last_two_pins(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        int first;
    } parts[] = {{"lc75876", 67}, {"lc75809", 88}, {"lc75826", 51}};
    for (int i = 0; i < COUNT(parts) * 4; i++) {
        bool dn = i & 1;
        bool oc = i & 2;
        int first = parts[i / 4].first;
        struct rig *rig = rig_with(parts[i / 4].name, "DN", dn ? "1" : "0");
        rig_set(rig, "OC", oc ? "1" : "0");
        rig_start(rig);
        double driven = dn ? 10.0 / 3 : 0;
        assert_volts(rig_numbered(rig, "S", first - 2), 10.0 / 3);
        assert_volts(rig_numbered(rig, "S", first), driven);
        assert_volts(rig_volts(rig, "OSCI"), oc ? NAN : driven);
        assert_int_equal(rig_diagnostic(rig, "external-clock") != NULL, oc);
    }
}

static void key_pins_as_segments(void **state)
{
    (void)state;
    EACH_ROW(ROWS({"00", 0}, {"01", 1}, {"10", 2}, {"11", 2})) {
        for (int i = 0; i < 2; i++) {
            struct rig *rig = rig_with(i ? "lc75883" : "lc75854", "K0 K1", row->bits);
            rig_start(rig);
            for (int line = 1; line <= 3; line++)
                assert_volts(rig_numbered(rig, "KS", line), line <= row->value ? 10.0 / 3 : 5);
        }
    }
}

static void low_current_keeps_the_levels(void **state)
{
    (void)state;
    struct rig *rig = rig_with("lc75824", "CU", "1");
    rig_start(rig);
    assert_volts(rig_volts(rig, "COM1"), 5);
    assert_volts(rig_volts(rig, "COM2"), 5.0 / 3);
    assert_volts(rig_volts(rig, "S1"), 10.0 / 3);
    assert_int_equal(rig_warnings(rig), 0);
}

static void power_saving_keeps_only_steady_ports(void **state)
{
    (void)state;
    for (int i = 0; sheet_at(i); i++) {
        struct rig *rig = rig_open(sheet_at(i));
        rig_set(rig, "BU SP S0 PS10 PC1 PS21 W25 PS41", "11111111");
        bool has_p3 = rig->sheet->address != 0x42 && !rig_is(rig, "lc75836");
        rig_set(rig, has_p3 ? "P3" : "P1", "1");
        memset(rig->display, true, sizeof rig->display);
        rig_start(rig);
        assert_int_equal(ccbsim_next_change(rig->chip), CCBSIM_NEVER);
        assert_volts(rig_volts(rig, "COM1"), 0);
        assert_volts(rig_volts(rig, "COM2"), 0);
        assert_volts(rig_volts(rig, "S4"), 0);
        assert_volts(rig_volts(rig, "S20"), 0);
        if (ccbsim_pin_find(rig->chip, "P1") >= 0)
            assert_volts(rig_volts(rig, "P1"), 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frame_rates),
        cmocka_unit_test(contrast),
        cmocka_unit_test(contrast_at_quarter_bias),
        cmocka_unit_test(port_counts),
        cmocka_unit_test(ports_with_their_own_bits),
        cmocka_unit_test(pwm_rates_and_widths),
        cmocka_unit_test(pwm_examples_of_the_lc75897),
        cmocka_unit_test(routing_on_the_lc75809),
        cmocka_unit_test(clock_outputs),
        cmocka_unit_test(last_two_pins),
        cmocka_unit_test(key_pins_as_segments),
        cmocka_unit_test(low_current_keeps_the_levels),
        cmocka_unit_test(power_saving_keeps_only_steady_ports),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
