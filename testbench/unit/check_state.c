/* The findings about a chip's conditions: supplies, input levels, control codes and the clock. */
#include "testbench/unit/story.h"

static void supplies(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 vdd:2.7 vlcd:2.7 start"},
        {"lc75847 vdd:6 vlcd:6 start"},
        {"lc75847 vdd:2.6 vlcd:6.1 start",
         {"warning x1 at 0 s: VDD is 2.6 V, outside the datasheet's 2.7 V to 6 V",
          "warning x1 at 0 s: VLCD is 6.1 V*"}},
        {"lc75883 vdd:3 start", {"note x1 *outside the model's 4.5 V to 6 V"}},
        {"lc75876 start"},
        {"lc75876 vlcd:5 start"},
        {"lc75876 vlcd:4 start", {"note x1 *has no VLCD pin*"}},
        {"lc75847 vlcd4:1 start", {"note x1 *has no VLCD4 pin*"}},
        {"lc75878 vlcd4:1.6 start",
         {"warning x1 *VLCD4 is 1.6 V, outside the datasheet's 0 V to 1.5 V"}},
        /* Contrast needs 4 V on the LC75847. */
        {"lc75847 vlcd:3.9 start"},
        {"lc75847 vlcd:3.9 b1"},
        {"lc75847 vlcd:3.9 CT0=1 b0@1ms b0",
         {"warning x1 at 1 ms: *needs a VLCD of 4 V or more, not 3.9 V*"}},
        {"lc75847 vlcd:3.9 CT0=1 CT1=1 CT2=1 start"},
        /* The LC75878's ladder needs 4.5 V from VLCD4 up; 64% of 8 V is 5.12 V. */
        {"lc75878 vlcd4:0.62 CT1=1 CT3=1 CTC=1 start"},
        {"lc75878 vlcd4:0.63 CT1=1 CT3=1 CTC=1 start",
         {"warning x1 *at 64% contrast the glass is driven with 4.49 V, under the limit of 4.5 "
          "V*"}},
    };
    expect_stories("supply", stories, COUNT(stories));
}

static void input_levels(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        struct measured_levels wires[WIRE_COUNT];
        const char *message;
    } cases[] = {
        /* The LC75847 needs 0.8 VDD to 6 V, and 0.2 VDD or less; it survives -0.3 V to 7 V. */
        {"lc75847", {{true, 1, 4}, {true, -0.3, 6}, {false, 2, 3}}},
        {"lc75847", {{true, 1.03, 3.97}, {true, -0.33, 6.03}}},
        {"lc75847", {[WIRE_OSC] = {true, 2, 3}}},
        {"lc75847 vdd:4", {{true, 0, 3.3}}},
        {"lc75847",
         {{true, 0, 3.3}, {true, 0, 3.1}, {true, 0, 5}, {true, 0, 3.5}},
         "the high level of CE, CL, INH is 3.1 V, under VIH of 4 V at a VDD of 5 V; *"},
        {"lc75847",
         {{true, 1.2, 5}, {true, 1.4, 5}, {true, 1.3, 5}},
         "the low level of CE, CL, DI is 1.4 V, over VIL of 1 V at a VDD of 5 V; *"},
        {"lc75847", {{true, 0, 7}}, "the high level of CE is 7 V, over the highest VIH of 6 V; *"},
        {"lc75847", {{true, 0, 7.1}}, "*of 6 V and the absolute maximum of 7 V; *"},
        {"lc75847",
         {{true, -0.4, 5}},
         "the low level of CE is -0.4 V, under the absolute minimum of -0.3 V; *"},
        /* The LC75823's are 4 V and 0.7 V, whatever VDD is. */
        {"lc75823 vdd:6", {{true, 0.7, 4}}},
        {"lc75823", {{true, 0.8, 5}}, "*over VIL of 0.7 V*"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct chip *chip = story_play(cases[i].steps);
        check_input_levels(chip, cases[i].wires, true);
        assert_text(chip->diagnostics.list[0].message, cases[i].message ? cases[i].message : "");
        assert_int_equal(chip->diagnostics.warnings, cases[i].message != NULL);
    }
}

static void an_assumed_vdd_is_no_ground_for_a_warning(void **state)
{
    (void)state;
    struct chip *chip = story_play("lc75847");
    check_input_levels(chip, (struct measured_levels[WIRE_COUNT]){{true, -1, 3}}, false);
    const struct diagnostic *list = chip->diagnostics.list;
    assert_text(list[0].message, "*under VIH of 4 V at a VDD of 5 V (assumed; give --vdd)*");
    assert_int_equal(list[0].finding.severity, NOTE);
    assert_int_equal(list[1].finding.severity, WARNING);
}

static void reserved_codes(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 CT0=1 CT1=1 CT2=1 b0@1ms b0",
         {"warning x1 at 1 ms: CT0-CT2 = 111 is not in the datasheet's table*"}},
        {"lc75878 DT1=1 DT2=1 b5", {"warning x1 *: DT1 DT2 = 11 is not in*"}},
        {"lc75897 PS10=1 PS11=1 b0", {"warning x1 *: PS10 PS11 = 11 is not in*"}},
        {"lc75826 FC0=1 b0", {"note x1 *: FC0-FC2 = 100 is not in the model's table*"}},
        {"lc75809 P3=1 P1A=1 EXF=1 start"},
        {"lc75809 P3=1 P1A=1 EXF=1 OC=1 b4",
         {"warning x1 *= 1000 asks for PWM, which the 38 kHz*"}},
    };
    expect_stories("reserved-code", stories, COUNT(stories));
}

static void the_rate_of_fosc(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75847 fosc:19000 start"},
        {"lc75847 fosc:76000 start"},
        {"lc75847 fosc:18999 b0@1ms",
         {"warning x1 at 1 ms: fosc is 18.999 kHz, outside the datasheet's 19 kHz to 76 kHz"}},
        {"lc75876 fosc:200000 start", {"warning x* fosc is 200 kHz*240 kHz to 360 kHz"}},
        {"lc75876 fosc:200000 OC=1 b0@1ms",
         {"note x1 at 1 ms: *no OSC signal, so 200 kHz stands in*"}},
        {"lc75876 fosc:100000 OC=1 b0",
         {"note *", "warning x1 *: the external clock is 100 kHz*150 kHz to 600 kHz"}},
        {"lc75876 fosc:100000 OSC:0 OC=1 start"},
        {"lc75876 fosc:100000 b1"},
        {"lc75809 OC=1 EXF=1 b4", {"note x1 *so 38 kHz stands in*"}},
    };
    expect_stories("clock-range external-clock", stories, COUNT(stories));
}

#define EXTERNAL "OSC:0 OC=1 INH:0 all @10ms INH:1 "

/* The LC75897 takes 150 kHz to 600 kHz, high for 30% to 70% of the period. */
static void the_edges_on_osc(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75897 " EXTERNAL "+1us osc:9:833ns:833ns"},
        {"lc75897 " EXTERNAL "+1us osc:9:3334ns:3333ns"},
        {"lc75897 " EXTERNAL "+1us osc:9:800ns:800ns",
         {"warning x8 at 10.003 ms: the external clock is 625 kHz, outside*"}},
        {"lc75897 " EXTERNAL "+1us osc:9:4us:4us", {"warning x8 *is 125 kHz*"}},
        {"lc75897 sampled:100ns " EXTERNAL "+1us osc:9:800ns:800ns osc:9:3350ns:3350ns"},
        {"lc75897 " EXTERNAL "+1us osc:9:1.2us:2.8us osc:9:2.8us:1.2us"},
        {"lc75897 " EXTERNAL "+1us osc:9:1.15us:2.85us",
         {"warning x8 *is high for 29% of its period*"}},
        {"lc75897 " EXTERNAL "+1us osc:9:2.85us:1.15us",
         {"warning x8 *is high for 71% of its period*"}},
        {"lc75897 sampled:100ns " EXTERNAL "+1us osc:9:1.15us:2.85us osc:9:2.85us:1.15us"},
        /* Only a clock that is in use is judged, and only by whole periods. */
        {"lc75897 OSC:0 start osc:9:4us:4us"},
        {"lc75897 " EXTERNAL "INH:0 osc:9:4us:4us"},
        {"lc75897 " EXTERNAL "osc:9:2us:2us INH:0 +1ms INH:1 +1us osc:9:2us:2us"},
        {"lc75897 gaps " EXTERNAL "osc:9:2us:2us CE,CL,DI:x +1ms CE,CL,DI:0 osc:9:2us:2us"},
        {"lc75897 gaps " EXTERNAL "CE,CL,DI:x +1ms CE,CL,DI:0 osc:2:4us:4us",
         {"warning x1 *125 kHz*"}},
    };
    expect_stories("clock-range", stories, COUNT(stories));
}

static void a_clock_that_stands_still(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75897 " EXTERNAL "@20ms end"},
        {"lc75897 " EXTERNAL "@20ms OSC:1"},
        {"lc75897 " EXTERNAL "@20ms INH:0"},
        {"lc75897 " EXTERNAL "@20.001ms end",
         {"warning x1 at 10 ms: *stands still for 10.001 ms*"}},
        {"lc75897 " EXTERNAL "@20.001ms OSC:1", {"warning x1 at 10 ms: *for 10.001 ms*"}},
        {"lc75897 " EXTERNAL "@11ms OSC:1 @30ms INH:0 +1ms end",
         {"warning x1 at 11 ms: *for 19 ms*"}},
        {"lc75897 " EXTERNAL "OC=0 b0@30ms", {"warning x1 at 10 ms: *for 20 ms*"}},
        {"lc75897 " EXTERNAL "b1@30ms b1@40ms end", {"warning x1 at 10 ms: *for 30 ms*"}},
        {"lc75897 " EXTERNAL "@11ms OSC:1 OSC:0 @21ms OSC:1",
         {"warning x1 *the external clock is 100.0 Hz*"}},
        {"lc75897 " EXTERNAL "INH:0 b1@50ms end"},
        {"lc75897 OSC:0 start +50ms INH:0 end"},
        {"lc75897 gaps " EXTERNAL "CE,CL,DI:x @50ms end"},
        {"lc75897 gaps " EXTERNAL "CE,CL,DI:x @50ms CE,CL,DI:0 @60ms end"},
        {"lc75897 gaps " EXTERNAL "CE,CL,DI:x @50ms CE,CL,DI:0 @55ms INH:1 @61ms end",
         {"warning x1 at 50 ms: *for 11 ms*"}},
    };
    expect_stories("clock-range", stories, COUNT(stories));
}

/* EXF chooses between 300 kHz and 38 kHz; halfway between them in ratio is 107 kHz. */
static void exf_and_the_clock_pin(void **state)
{
    (void)state;
    static const struct story stories[] = {
        {"lc75809 " EXTERNAL "osc:200:4us:4us"},
        {"lc75809 " EXTERNAL "osc:200:5us:5us",
         {"note x1 *: EXF=0 is for a clock of 300 kHz, but OSC runs at 100 kHz*; set EXF"}},
        {"lc75809 EXF=1 " EXTERNAL "osc:200:5us:5us"},
        {"lc75809 EXF=1 " EXTERNAL "osc:200:4us:4us",
         {"note x1 *: EXF=1 is for a clock of 38 kHz, but OSC runs at 125 kHz*; clear EXF"}},
        {"lc75809 osc:200:5us:5us OC=1 b4@10ms", {"note x1 at 10 ms: EXF=0 *"}},
        {"lc75809-simple " EXTERNAL "osc:200:5us:5us"},
        /* With OC=0 the pin is an output, which may be probed but not driven. */
        {"lc75876 OSC:0 start osc:200:2us:2us",
         {"note x1 *: a clock of 250 kHz is driven into S68/OSCI*"}},
        {"lc75809 OSC:0 start osc:70:100us:100us", {"note x1 *: a clock of 5 kHz*S89/OSCI*"}},
        {"lc75809 OSC:0 start osc:70:101us:101us"},
        {"lc75897 OSC:0 start osc:200:2us:2us"},
    };
    expect_stories("clock-range osci-driven", stories, COUNT(stories));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(supplies),
        cmocka_unit_test(input_levels),
        cmocka_unit_test(an_assumed_vdd_is_no_ground_for_a_warning),
        cmocka_unit_test(reserved_codes),
        cmocka_unit_test(the_rate_of_fosc),
        cmocka_unit_test(the_edges_on_osc),
        cmocka_unit_test(a_clock_that_stands_still),
        cmocka_unit_test(exf_and_the_clock_pin),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
