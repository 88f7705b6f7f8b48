/* The receiver edge by edge, and its fast way, which must give the frames that stepping gives. */
#include "models/receiver.h"
#include "testbench/unit/rig.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 6000, SEEDS = 300, LIMIT = 160 };

static int below(uint64_t *random, int limit)
{
    *random = *random * UINT64_C(6364136223846793005) + 1442695040888963407;
    return (int)((*random >> 33) % (uint64_t)limit);
}

/* Clean clocking, but that one sample in `rarity` is hasty, or moves DI or DO out of turn. */
static void make_samples(struct sample *samples, uint64_t *random, int rarity)
{
    struct sample sample = {0, IDLE_WIRES};
    for (int i = 0; i < SAMPLES; i++) {
        samples[i] = sample;
        bit cl = wire_level(sample.wires, WIRE_CL);
        sample.time += below(random, rarity) ? LIMIT + below(random, 99) : below(random, LIMIT);
        if (below(random, 2 * rarity) == 0)
            sample.wires ^= 1U << 2 * WIRE_CE;
        else if (below(random, 4))
            sample.wires = with_wire(sample.wires, WIRE_CL, !cl);
        if (cl || below(random, rarity) == 0)
            sample.wires = with_wire(sample.wires, WIRE_DI, (bit)below(random, 3));
        if (below(random, rarity) == 0)
            sample.wires = with_wire(sample.wires, WIRE_DO, (bit)below(random, 2));
    }
}

static void expect_same_frame(const struct receiver *fast, const struct receiver *plain)
{
    size_t kept = (size_t)MIN(plain->frame.length, FRAME_CAPACITY);
    assert_int_equal(fast->frame.address, plain->frame.address);
    assert_int_equal(fast->frame.length, plain->frame.length);
    assert_memory_equal(fast->frame.in, plain->frame.in, kept);
    assert_memory_equal(fast->frame.out, plain->frame.out, kept);
    assert_memory_equal(fast->frame.violations, plain->frame.violations,
                        sizeof plain->frame.violations);
    assert_int_equal(fast->shortest_pulse, plain->shortest_pulse);
}

static void running_equals_stepping(void **state)
{
    (void)state;
    static struct sample samples[SAMPLES];
    int frames = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        uint64_t random = (uint64_t)seed;
        struct receiver fast;
        struct receiver plain;
        make_samples(samples, &random, 4 << seed % 10);
        receiver_start(&fast, LIMIT, samples[0]);
        receiver_start(&plain, LIMIT, samples[0]);
        for (size_t at = 1; at < SAMPLES; at++) {
            size_t batch = (size_t)below(&random, SAMPLES - (int)at);
            size_t end = at + receiver_run(&fast, samples + at, batch, samples[at - 1].wires);
            assert_true(end <= at + batch);
            for (; at < end; at++)
                assert_false(receiver_step(&plain, samples[at]));
            bool ended = receiver_step(&plain, samples[at]);
            assert_int_equal(receiver_step(&fast, samples[at]), ended);
            expect_same_frame(&fast, &plain);
            frames += ended;
        }
    }
    assert_true(frames > SEEDS);
}

static struct receiver receiver;

/* "CE CL DI time" for each sample, the first being the starting levels. Counts the frames. */
static int receive(const char *text)
{
    int frames = 0;
    for (char *rest = NULL; *text; text = rest + (*rest == ' ')) {
        bool is_first = !rest;
        struct sample sample = {strtol(text + 4, &rest, 10), IDLE_WIRES};
        for (int wire = WIRE_CE; wire <= WIRE_DI; wire++)
            sample.wires = with_wire(sample.wires, wire,
                                     text[wire] == 'x' ? BIT_UNDEFINED : text[wire] == '1');
        if (is_first)
            receiver_start(&receiver, LIMIT, sample);
        else
            frames += receiver_step(&receiver, sample);
    }
    return frames;
}

static void each_violation_counts_once(void **state)
{
    (void)state;
    static const struct {
        const char *samples;
        enum limit limit;
        struct violation expected;
    } cases[] = {
        {"100@0 110@1000 111@1160", TDH},
        {"100@0 110@1000 111@1050 110@1100", TDH, {1, 1050, 50}},
        {"100@0 111@1000 110@1050", TDH, {1, 1050, 50}},
        {"100@0 111@1000", TDS, {1, 1000, 0}},
        {"100@0 110@1000 100@1100 110@2000 100@2050", TPHI_HIGH, {2, 1100, 100}},
        {"100@0 110@1000 100@1000 110@1000 100@1000", TPHI_HIGH, {2, 1000, 0}},
        {"100@0 110@1000 100@1050 110@1050 100@1050", TPHI_HIGH, {2, 1050, 50}},
        {"000@0 100@1000 110@1050 100@1100", TCS, {1, 1050, 50}},
        /* Within one sample CL moves before CE. */
        {"000@0 110@1000 100@1050", TCS, {1, 1050, 50}},
        {"000@0 110@1000", TCP, {1, 1000, 0}},
        {"100@0 010@1000", TCH, {1, 1000, 0}},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        receive(cases[i].samples);
        assert_memory_equal(&receiver.frame.violations[cases[i].limit], &cases[i].expected,
                            sizeof(struct violation));
    }
}

static void unknown_levels_make_no_edges(void **state)
{
    (void)state;
    static const struct {
        const char *samples;
        int frames, bits;
    } cases[] = {
        {"100@0 110@1000 1x0@2000 110@3000 010@4000", 1, 1},
        {"100@0 x00@1000 x10@2000 010@3000", 1, 1},
        {"100@0 110@1000 xx0@2000 010@3000", 1, 1},
        {"100@0 110@1000 1xx@2000 010@3000", 1, 1},
        {"100@0 110@1000 x1x@2000 010@3000", 1, 1},
        {"110@0 010@1000", 1, 0},
        /* All three at once are a gap, and a frame that it cuts is no frame. */
        {"100@0 110@1000 xxx@2000 010@3000", 0, 0},
        {"100@0 xxx@1000 100@2000 110@3000 010@4000", 0, 1},
        {"100@0 xxx@1000 100@2000 000@3000 100@4000 000@5000", 1, 0},
        /* An idle DI may be unknown all along. */
        {"10x@0 11x@1000 xxx@2000 010@3000", 1, 1},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        assert_int_equal(receive(cases[i].samples), cases[i].frames);
        assert_int_equal(receiver.frame.length, cases[i].bits);
    }
    receive("100@0 110@1000 100@1700 110@2000 100@2500 xxx@3000");
    assert_int_equal(receiver.shortest_pulse, 300);
}

static void the_tail_of_a_frame_may_wrap(void **state)
{
    (void)state;
    static const int lengths[] = {0, 5, 256, 1023, 1024, 1025, 1100, 1280, 2050};
    static struct frame frame;
    for (int i = 0; i < COUNT(lengths); i++) {
        bit tail[256];
        for (frame.length = 0; frame.length < lengths[i]; frame.length++)
            frame.in[frame.length % FRAME_CAPACITY] = frame.length % 7 < 3;
        int count = frame_tail(&frame, tail + COUNT(tail), COUNT(tail));
        assert_int_equal(count, MIN(lengths[i], COUNT(tail)));
        for (int back = 1; back <= count; back++)
            assert_int_equal(tail[COUNT(tail) - back], (lengths[i] - back) % 7 < 3);
    }
}

static void a_run_takes_every_sample_of_plain_clocking_and_no_more(void **state)
{
    (void)state;
    struct sample samples[40];
    for (int i = 0; i < COUNT(samples); i++)
        samples[i] =
            (struct sample){(picoseconds)i * LIMIT,
                            with_wire(with_wire(IDLE_WIRES, WIRE_CE, 1), WIRE_CL, (bit)(i % 2))};
    for (size_t count = 0; count < 30; count++) {
        receiver_start(&receiver, LIMIT, samples[0]);
        assert_int_equal(receiver_run(&receiver, samples + 1, count, samples[0].wires), count);
        assert_int_equal(receiver.frame.length, (count + 1) / 2);
    }
}

static void a_request_on_do_may_stand_from_the_start(void **state)
{
    (void)state;
    for (bit level = 0; level <= 1; level++) {
        uint32_t wires = with_wire(IDLE_WIRES, WIRE_DO, level);
        receiver_start(&receiver, LIMIT, (struct sample){0, wires});
        receiver_step(&receiver, (struct sample){LIMIT, with_wire(IDLE_WIRES, WIRE_CE, 1)});
        assert_int_equal(receiver.frame.do_low_at_start, !level);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(running_equals_stepping),
        cmocka_unit_test(each_violation_counts_once),
        cmocka_unit_test(unknown_levels_make_no_edges),
        cmocka_unit_test(the_tail_of_a_frame_may_wrap),
        cmocka_unit_test(a_run_takes_every_sample_of_plain_clocking_and_no_more),
        cmocka_unit_test(a_request_on_do_may_stand_from_the_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
