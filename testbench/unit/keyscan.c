/* The key scanner tick by tick: two passes of six lines, 64 ticks each, and a request at 800. */
#include "models/keyscan.h"
#include "testbench/unit/story.h"

static struct settings settings;

static struct keyscan scanning(uint32_t pressed, bool oscillator_runs)
{
    struct keyscan keys = {.timing = part_find("lc75854")->key_scan, .pressed = pressed};
    settings = story_play("lc75854 start")->drive.settings;
    assert_true(keyscan_start(&keys, &settings, oscillator_runs));
    assert_false(keyscan_start(&keys, &settings, oscillator_runs));
    return keys;
}

/* A running oscillator starts the scan with its next tick, and a stopped one at once. */
static void every_tick_of_a_scan(void **state)
{
    (void)state;
    for (int runs = 0; runs <= 1; runs++) {
        struct keyscan keys = scanning(1U << 29, runs);
        for (int tick = -runs; tick <= 800; tick++) {
            bool strobes = tick >= 0 && tick < 768;
            assert_int_equal(keyscan_high_lines(&keys, &settings),
                             strobes ? 1 << tick / 64 % 6 : 63);
            assert_int_equal(keyscan_wait(&keys), tick < 0  ? 1
                                                  : strobes ? 64 - tick % 64
                                                            : 800 - tick);
            assert_int_equal(keyscan_data_out(&keys, false), tick < 800);
            assert_int_equal(keyscan_data_out(&keys, true), 1);
            keyscan_advance(&keys, &settings, 1);
        }
        assert_int_equal(keys.data, 1U << 29);
    }
}

static void passes_that_disagree_are_made_again(void **state)
{
    (void)state;
    struct keyscan keys = scanning(1, false);
    keyscan_advance(&keys, &settings, 384);
    keys.pressed = 3;
    keyscan_advance(&keys, &settings, 1599 - 384);
    assert_int_equal(keyscan_data_out(&keys, false), 1);
    keyscan_advance(&keys, &settings, 1);
    assert_int_equal(keyscan_data_out(&keys, false), 0);
    assert_int_equal(keys.data, 3);

    keys = scanning(1, false);
    keyscan_advance(&keys, &settings, 790);
    keys.pressed = 2;
    keyscan_advance(&keys, &settings, 10);
    assert_int_equal(keyscan_data_out(&keys, false), 1);
}

static void a_read_gives_31_bits_and_then_zeros(void **state)
{
    (void)state;
    const uint32_t pressed = 0x20000005;
    struct keyscan keys = scanning(pressed, false);
    keyscan_advance(&keys, &settings, 800);
    keyscan_begin_read(&keys);
    assert_int_equal(keyscan_data_out(&keys, true), 1);
    for (int i = 0; i < 40; i++) {
        keyscan_shift(&keys);
        assert_int_equal(keyscan_data_out(&keys, true), i < 31 && pressed >> i & 1);
    }
    keyscan_end_read(&keys);
    assert_int_equal(keyscan_data_out(&keys, false), 1);
}

static void a_captured_read_at_either_idle_level(void **state)
{
    (void)state;
    static struct frame frame = {.out = {1, 0, 1, BIT_UNDEFINED, [30] = 1, 1, 1}};
    static const struct {
        bool idles_high;
        int clocks, bits;
        uint32_t keys;
    } cases[] = {
        {false, 0, 0, 0}, {false, 3, 2, 2},           {false, 40, 31, 0x60000002},
        {true, 3, 3, 5},  {true, 40, 31, 0x40000005},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        frame.cl_high_at_start = cases[i].idles_high;
        frame.length = cases[i].clocks;
        assert_int_equal(key_bits_in_frame(&frame), cases[i].bits);
        assert_int_equal(keys_in_frame(&frame), cases[i].keys);
    }
}

/* The LC75808's KC1 enables KS1, which has KD1 to KD5. */
static void only_the_keys_of_a_high_line_start_a_scan(void **state)
{
    (void)state;
    settings = story_play("lc75808 KC1=1 start")->drive.settings;
    for (int key = 1; key <= KEY_COUNT; key++) {
        struct keyscan keys = {.timing = part_find("lc75808")->key_scan,
                               .pressed = 1U << (key - 1)};
        assert_int_equal(keyscan_start(&keys, &settings, true), key <= 5);
    }
    struct keyscan keyless = {.timing = part_find("lc75823")->key_scan, .pressed = 1};
    assert_false(keyscan_start(&keyless, &settings, true));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tick_of_a_scan),
        cmocka_unit_test(passes_that_disagree_are_made_again),
        cmocka_unit_test(a_read_gives_31_bits_and_then_zeros),
        cmocka_unit_test(a_captured_read_at_either_idle_level),
        cmocka_unit_test(only_the_keys_of_a_high_line_start_a_scan),
    };
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
