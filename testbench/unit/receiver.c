/* The receiver's fast way through a transfer must give the frames that stepping gives. */
#include "models/receiver.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(running_equals_stepping)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
