/* What a running chip tells its listeners, and how it measures an external clock. */
#include "sim/base/format.h"
#include "testbench/unit/story.h"

#include <string.h>

static struct heard {
    struct transfer_event event; /* the last */
    int drives, clocks, outputs;
    picoseconds last_output;
    struct line order; /* 'i' for an input, and 'o' for an output */
} heard;

static void on_transfer(void *context, const struct transfer_event *event)
{
    (void)context;
    heard.event = *event;
}

static void on_drive(void *context, picoseconds time)
{
    (void)context, (void)time;
    heard.drives++;
}

static void on_clock(void *context)
{
    (void)context;
    heard.clocks++;
}

static void on_inputs(void *context, const struct sample *samples, size_t count)
{
    (void)context, (void)samples;
    while (count--)
        line_add(&heard.order, "i");
}

static void on_outputs(void *context, picoseconds time, const struct outputs *outputs)
{
    (void)context, (void)outputs;
    heard.outputs++;
    heard.last_output = time;
    line_add(&heard.order, "o");
}

static struct listener listener;

/* Listens from the end of a story on, and watches one pin, or none. */
static struct chip *listen_after(const char *steps, const char *pin)
{
    static bool watched[MAX_PINS];
    struct chip *chip = story_play(steps);
    for (int i = 0; i < MAX_PINS; i++)
        watched[i] = pin && i == pinout_find(&chip->model.pinout, pin);
    listener = (struct listener){.on_transfer = on_transfer,
                                 .on_drive = on_drive,
                                 .on_clock = on_clock,
                                 .on_outputs = pin ? on_outputs : NULL,
                                 .watched = watched};
    heard = (struct heard){0};
    chip_listen(chip, &listener);
    return chip;
}

static void each_transfer_has_an_outcome(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        enum outcome outcome;
    } cases[] = {
        {"b1", LATCHED},
        {"read:32", KEYS_READ},
        {"send:C2:0", FOR_ANOTHER_DEVICE},
        {"+1us CE:1 +1us CE:0", UNADDRESSED},
        {"send:42:", EMPTY},
        {"b2^56", UNKNOWN_DD},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        const struct tally *tally = &listen_after("lc75853 +1us", NULL)->tally;
        enum outcome outcome = cases[i].outcome;
        story_go_on(cases[i].steps);
        assert_int_equal(heard.event.outcome, outcome);
        assert_int_equal(heard.event.block, outcome == LATCHED ? 1 : NO_BLOCK);
        assert_int_equal(heard.drives, outcome == LATCHED);
        assert_int_equal(tally->latched, outcome == LATCHED);
        assert_int_equal(tally->key_reads, outcome == KEYS_READ);
        assert_int_equal(tally->ignored, outcome != LATCHED && outcome != KEYS_READ);
        assert_int_equal(tally->reversed, 0);
    }
}

static void a_read_gives_the_keys_that_it_reached(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        bool are_known;
        uint32_t keys;
    } cases[] = {
        {"read:32", true, 1U << 0 | 1U << 7 | 1U << 8},
        {"read:9", true, 1U << 0 | 1U << 7},
        /* A captured DO overrules the model. */
        {"DO:0 read:32", true, 0},
        {"DO:0 address:43 CE:1 clocks:2 DO:1 clocks:2 DO:0 clocks:28 CE:0", true,
         1U << 1 | 1U << 2},
        {"DO:1 read:32", false, 0x7FFFFFFF},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        listen_after("lc75854 start key:1 key:8 key:9 +100ms", NULL);
        story_go_on(cases[i].steps);
        assert_int_equal(heard.event.keys_are_known, cases[i].are_known);
        assert_int_equal(heard.event.keys, cases[i].keys);
    }
}

static void a_gap_ends_a_key_read(void **state)
{
    (void)state;
    struct chip *chip =
        listen_after("lc75854 gaps start key:1 +100ms address:43 CE:1 clocks:3", "DO");
    int data_out = pinout_find(&chip->model.pinout, "DO");
    assert_int_equal(chip_outputs(chip)->levels[data_out], LEVEL_LOW);
    story_go_on("CE,CL,DI:x");
    assert_int_equal(chip_outputs(chip)->levels[data_out], LEVEL_HIGH);
    story_go_on("+1us CE,CL,DI:0 b1");
    assert_int_equal(heard.event.outcome, LATCHED);
}

/* At 500 kHz a half-slot of the LC75897 is 768 ticks, a PWM period 1536, and a tick 2 us. */
static void only_watched_pins_are_followed(void **state)
{
    (void)state;
    static const struct {
        const char *pin;
        int changes; /* in 3072 ticks */
        picoseconds last;
    } cases[] = {
        {"COM1", 4, 6144}, {"S5", 4, 6144}, {"S9", 4, 6144}, {"S128", 4, 6144},
        {"P1", 4, 6144},   {"P2", 0},       {"P3", 0},       {"P4", 768, 6144},
    };
    static const char setup[] = "lc75897 fosc:500000 PS11=1 PS20=1 PS31=1 W30=1 W31=1 W32=1 W33=1 "
                                "W34=1 W35=1 PS40=1 PS41=1 start";
    for (int i = 0; i < COUNT(cases); i++) {
        struct chip *chip = listen_after(setup, cases[i].pin);
        picoseconds start = chip->now;
        story_go_on("+6144us");
        assert_int_equal(heard.outputs, cases[i].changes);
        assert_int_equal(heard.last_output,
                         heard.outputs ? start + cases[i].last * MICROSECOND : 0);

        chip_unlisten(chip, &listener);
        story_go_on("+6144us b0");
        assert_int_equal(heard.outputs, cases[i].changes);
    }
}

static void listeners_come_and_go(void **state)
{
    (void)state;
    struct chip *chip = listen_after("lc75847 start", NULL);
    struct listener second = {.on_drive = on_drive};
    struct listener stranger = {0};
    chip_listen(chip, &second);
    chip_listen(chip, &listener);
    chip_unlisten(chip, &stranger);
    story_go_on("b1");
    assert_int_equal(heard.drives, 2);
    chip_unlisten(chip, &second);
    story_go_on("b1");
    assert_int_equal(heard.drives, 3);
    assert_int_equal(heard.event.block, 1);
}

/* At 48 kHz a half-slot of the LC75847 is 1 ms. Outputs go first within one moment. */
static void inputs_and_outputs_are_told_in_order(void **state)
{
    (void)state;
    struct chip *chip = listen_after("lc75847 fosc:48000 INH:0 all @10ms INH:1", "COM1");
    listener.on_inputs = on_inputs;
    chip_listen(chip, &listener);
    struct sample samples[5];
    for (int i = 0; i < COUNT(samples); i++)
        samples[i] =
            (struct sample){(21 + i) * MILLISECOND / 2, with_wire(IDLE_WIRES, WIRE_DI, i % 2 == 0)};
    chip_feed(chip, samples, COUNT(samples));
    assert_text(heard.order.text, "ioiioii");
    assert_int_equal(chip->wires, samples[4].wires);
}

static struct tape {
    size_t count;
    struct sample samples[2000];
} tapes[2];

static void record(void *context, const struct sample *samples, size_t count)
{
    struct tape *tape = context;
    assert_true(tape->count + count <= COUNT(tape->samples));
    memcpy(tape->samples + tape->count, samples, count * sizeof *samples);
    tape->count += count;
}

static void samples_may_come_many_at_a_time(void **state)
{
    (void)state;
    struct listener recorder = {.context = &tapes[0], .on_inputs = record};
    struct chip *chip = story_play("lc75847");
    chip_listen(chip, &recorder);
    story_go_on("D2=1 D420=1 start");
    struct drive expected = chip->drive;

    chip = story_play("lc75847");
    recorder.context = &tapes[1];
    chip_listen(chip, &recorder);
    chip_feed(chip, tapes[0].samples, tapes[0].count - 9);
    chip_feed(chip, tapes[0].samples + tapes[0].count - 9, 9);
    assert_true(drives_are_equal(&chip->drive, &expected));
    assert_int_equal(tapes[1].count, tapes[0].count);
    for (size_t i = 0; i < tapes[0].count; i++) {
        assert_int_equal(tapes[1].samples[i].time, tapes[0].samples[i].time);
        assert_int_equal(tapes[1].samples[i].wires, tapes[0].samples[i].wires);
    }
}

static void the_next_change_is_the_soonest_of_any_pin(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        int ticks;
    } cases[] = {
        {"lc75897 start", 768},
        {"lc75897 PS11=1 W10=1 PS21=1 PS30=1 start", 24},
        {"lc75897 PS11=1 PS21=1 W20=1 start", 24},
        {"lc75876 start", 384},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        struct chip *chip = story_play(cases[i].steps);
        assert_int_equal(chip_next_change(chip, NULL),
                         chip->now + cases[i].ticks * SECOND / 300000);
    }
}

static void the_external_clock_is_measured(void **state)
{
    (void)state;
    struct chip *chip = listen_after("lc75897 OSC:0 OC=1 start", "COM1");
    assert_false(chip_clock_is_known(chip));
    assert_near(chip_clock_hz(chip), 300e3);
    assert_int_equal(chip_next_change(chip, NULL), NEVER);

    story_go_on("osc:767:2us:2us");
    assert_true(chip_clock_is_known(chip));
    assert_near(chip_clock_hz(chip), 250e3);
    assert_int_equal(heard.clocks, 1);
    assert_int_equal(heard.outputs, 0);
    assert_int_equal(chip_outputs(chip)->levels[0], 3);
    story_go_on("osc:1:2us:2us");
    assert_int_equal(chip_outputs(chip)->levels[0], 0);
    assert_int_equal(heard.outputs, 1);

    /* A clock that is not in use is no news. */
    story_go_on("OC=0 b0 osc:200:1us:1us");
    assert_int_equal(heard.clocks, 1);
    assert_near(chip_clock_hz(chip), 300e3);
    assert_true(chip_clock_is_known(story_play("lc75897 OC=1 start")));
}

/* A tick of the LC75897 is 2 us at 500 kHz, and one of the LC75854 is 20 us. */
static void when_the_oscillator_starts_afresh(void **state)
{
    (void)state;
    static const struct {
        const char *steps;
        picoseconds tick; /* the next, in microseconds */
    } cases[] = {
        {"lc75897 fosc:500000 INH:0 all @10001us INH:1", 10003},
        {"lc75897 fosc:500000 INH:0 all @10ms INH:1 b0@11001us", 11002},
        {"lc75897 fosc:500000 INH:0 all @10ms INH:1 OC=1 b0@11001us", 11003},
        {"lc75897 fosc:500000 OC=1 INH:0 all @10ms INH:1 b0@11001us", 11002},
        {"lc75897 fosc:500000 OC=1 INH:0 all @10ms INH:1 OC=0 b0@11001us", 11003},
        {"lc75854 b0 b1 b2 b3@10ms @11005us key:1", 11020},
        {"lc75854 S0=1 S1=1 b0 b1 b2 b3@10ms @11005us key:1", 11025},
    };
    for (int i = 0; i < COUNT(cases); i++)
        assert_int_equal(chip_next_tick(story_play(cases[i].steps)), cases[i].tick * MICROSECOND);
}

/* The reading at the last of `count` more rises. */
static enum meter_reading rise(struct clock_meter *meter, picoseconds *time, int count,
                               picoseconds period)
{
    enum meter_reading reading = NO_READING;
    for (int i = 0; i < count; i++) {
        assert_int_equal(reading, NO_READING);
        *time += period;
        reading = clock_meter_rise(meter, *time);
    }
    return reading;
}

/* A rate counts when two runs of 32 periods agree within 2%, and has five digits. */
static void the_meter_waits_for_a_steady_rate(void **state)
{
    (void)state;
    struct clock_meter meter = {0};
    picoseconds time = SECOND;
    assert_int_equal(rise(&meter, &time, 65, 3 * MICROSECOND), NEW_RATE);
    assert_near(meter.hz, 333330);
    assert_int_equal(rise(&meter, &time, 32, 3050 * NANOSECOND), SAME_RATE);
    assert_near(meter.hz, 333330);
    assert_int_equal(rise(&meter, &time, 32, 3100 * NANOSECOND), NEW_RATE);
    assert_near(meter.hz, 322580);
    assert_int_equal(rise(&meter, &time, 32, 3200 * NANOSECOND), NO_READING);
    assert_int_equal(rise(&meter, &time, 64, 26 * MICROSECOND), NEW_RATE);
    assert_near(meter.hz, 38462);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_transfer_has_an_outcome),
        cmocka_unit_test(a_read_gives_the_keys_that_it_reached),
        cmocka_unit_test(a_gap_ends_a_key_read),
        cmocka_unit_test(only_watched_pins_are_followed),
        cmocka_unit_test(listeners_come_and_go),
        cmocka_unit_test(inputs_and_outputs_are_told_in_order),
        cmocka_unit_test(samples_may_come_many_at_a_time),
        cmocka_unit_test(the_next_change_is_the_soonest_of_any_pin),
        cmocka_unit_test(the_external_clock_is_measured),
        cmocka_unit_test(when_the_oscillator_starts_afresh),
        cmocka_unit_test(the_meter_waits_for_a_steady_rate),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
