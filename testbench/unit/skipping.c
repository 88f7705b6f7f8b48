/*
 * Three chips get the same random traffic. One skips ahead and reports by callback, one is stepped
 * tick by tick and polled, and one is left alone between inputs. All three must agree.
 */
#include "testbench/unit/rig.h"

#include <math.h>
#include <string.h>

enum { SKIPPER, STEPPER, SILENT, CHIPS, MAX_PINS = 136, SEEDS = 4, ROUNDS = 40 };

struct trio {
    ccbsim *chips[CHIPS];
    ccbsim_time now;
    uint64_t random;
    double polled[MAX_PINS];
    uint64_t sums[SILENT]; /* of a hash of each change's time, pin and volts */
    long changes[SILENT];
};

static int below(struct trio *trio, int limit)
{
    trio->random = trio->random * UINT64_C(6364136223846793005) + 1442695040888963407;
    return (int)((trio->random >> 33) % (uint64_t)limit);
}

static void note(struct trio *trio, int which, ccbsim_time time, int pin, double volts)
{
    uint64_t level = isnan(volts) ? 99999 : (uint64_t)llround(volts * 1000);
    uint64_t hash =
        ((uint64_t)time * 1000003 + (uint64_t)pin) * UINT64_C(0x9E3779B97F4A7C15) + level;
    trio->sums[which] += (hash ^ hash >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
    trio->changes[which]++;
}

static void on_change(void *user, ccbsim_time time, int pin, double volts)
{
    note(user, SKIPPER, time, pin, volts);
}

static void poll(struct trio *trio)
{
    ccbsim *chip = trio->chips[STEPPER];
    for (int pin = 0; ccbsim_pin_name(chip, pin); pin++) {
        double volts = ccbsim_pin_volts(chip, pin);
        if (volts != trio->polled[pin] && !(isnan(volts) && isnan(trio->polled[pin])))
            note(trio, STEPPER, ccbsim_now(chip), pin, volts);
        trio->polled[pin] = volts;
    }
}

/* Inputs come just after a tick, well before the next, so that no tick goes unpolled. */
static void pass_ticks(struct trio *trio, int ticks)
{
    for (int i = 0; i < ticks; i++) {
        ccbsim_tick(trio->chips[STEPPER]);
        poll(trio);
    }
    trio->now = ccbsim_now(trio->chips[STEPPER]);
}

static void set(struct trio *trio, ccbsim_input input, int level)
{
    trio->now += 50;
    for (int i = 0; i < CHIPS; i++)
        assert_int_equal(ccbsim_set_input(trio->chips[i], trio->now, input, (ccbsim_level)level),
                         CCBSIM_OK);
    if (input != CCBSIM_DI && (input != CCBSIM_CL || ccbsim_pin_find(trio->chips[0], "DO") >= 0))
        poll(trio);
}

static void send(struct trio *trio, int address, const char *digits)
{
    for (int i = -8; i < (int)strlen(digits); i++) {
        if (i == 0)
            set(trio, CCBSIM_CE, 1);
        set(trio, CCBSIM_DI, i < 0 ? address >> (8 + i) & 1 : digits[i] == '1');
        set(trio, CCBSIM_CL, 1);
        set(trio, CCBSIM_CL, 0);
        pass_ticks(trio, below(trio, 30) == 0);
    }
    set(trio, CCBSIM_CE, 0);
}

/* Mostly zeros, or the chip would spend the test asleep or on reserved codes. */
static void send_random_block(struct trio *trio, const struct rig *rig, int index)
{
    char digits[RIG_MAX_BITS];
    if (!rig_block(rig, index, digits))
        return;
    for (size_t i = 0; i + 4 < strlen(digits); i++)
        if (below(trio, 7) == 0)
            digits[i] ^= 1;
    send(trio, rig->sheet->address, digits + (below(trio, 16) == 0));
}

static void play_round(struct trio *trio, const struct rig *rig)
{
    int choice = below(trio, 10);
    if (choice == 0) {
        set(trio, CCBSIM_INH, 0);
        pass_ticks(trio, below(trio, 9));
        set(trio, CCBSIM_INH, 1);
    } else if (choice <= 2 && rig->sheet->address == 0x42) {
        int key = 1 + 7 * below(trio, 5);
        int down = below(trio, 2);
        for (int i = 0; i < CHIPS; i++)
            ccbsim_set_key(trio->chips[i], trio->now, key, down);
        poll(trio);
    } else if (choice == 3) {
        send(trio, 0x43, "00000000000000000000000000000000");
    } else {
        send_random_block(trio, rig, below(trio, 6));
    }
    pass_ticks(trio, 1 + below(trio, 900));
}

static void skipping_equals_stepping(void **state)
{
    (void)state;
    for (int i = 0; sheet_at(i / SEEDS); i++) {
        const struct rig *rig = rig_open(sheet_at(i / SEEDS));
        struct trio trio = {.random = (uint64_t)i};
        for (int k = 0; k < CHIPS; k++)
            trio.chips[k] = ccbsim_create(rig->sheet->name);
        poll(&trio);
        trio.sums[STEPPER] = 0;
        trio.changes[STEPPER] = 0;
        ccbsim_on_pin_change(trio.chips[SKIPPER], on_change, &trio);

        for (int block = 0; block < 6; block++)
            send_random_block(&trio, rig, block);
        for (int round = 0; round < ROUNDS; round++) {
            play_round(&trio, rig);
            ccbsim_advance(trio.chips[SKIPPER], trio.now);
            ccbsim_advance(trio.chips[SILENT], trio.now);
            if (trio.sums[SKIPPER] != trio.sums[STEPPER])
                fail_msg("%s, seed %d, round %d: %ld changes skipping, %ld stepping",
                         rig->sheet->name, i, round, trio.changes[SKIPPER], trio.changes[STEPPER]);
            for (int pin = 0; ccbsim_pin_name(trio.chips[SILENT], pin); pin++)
                assert_volts(ccbsim_pin_volts(trio.chips[SILENT], pin), trio.polled[pin]);
        }
        assert_true(trio.changes[SKIPPER] > 100);
        for (int k = 0; k < CHIPS; k++)
            ccbsim_destroy(trio.chips[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(skipping_equals_stepping)};
    return cmocka_run_group_tests(tests, NULL, rig_close);
}
