/* Calls every function of release 1.0 through that release's header. */
#include "ccbsim.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(fact) expect(fact, #fact)

static int failures, pin_changes, problems;

static void expect(bool holds, const char *fact)
{
    if (!holds)
        printf("not so: %s\n", fact);
    failures += !holds;
}

static void on_pin(void *user, ccbsim_time time, int pin, double volts)
{
    pin_changes += time == ccbsim_now(user) && volts == ccbsim_pin_volts(user, pin);
}

static void on_problem(void *user, const ccbsim_diagnostic *problem)
{
    problems += problem->is_warning && strcmp(problem->code, user) == 0;
}

static void set(ccbsim *chip, ccbsim_input input, int level)
{
    ccbsim_set_input(chip, ccbsim_now(chip) + CCBSIM_US, input, (ccbsim_level)level);
}

/* D3 is on, and D4 is given the level 2. */
static void send(ccbsim *chip)
{
    for (int i = -7; i <= 160; i++) {
        set(chip, CCBSIM_CE, i > 0);
        set(chip, CCBSIM_DI, i <= 0 ? 0x41 >> (i + 7) & 1 : (i == 3) + 2 * (i == 4));
        set(chip, CCBSIM_CL, CCBSIM_HIGH);
        set(chip, CCBSIM_CL, CCBSIM_LOW);
    }
    set(chip, CCBSIM_CE, CCBSIM_LOW);
}

int main(void)
{
    EXPECT(strncmp(ccbsim_version(), "1.", 2) == 0 && ccbsim_part_name(0));
    ccbsim *chip = ccbsim_create("lc75823");
    ccbsim_on_pin_change(chip, on_pin, chip);
    ccbsim_on_diagnostic(chip, on_problem, "unknown-input");
    EXPECT(ccbsim_configure(chip, CCBSIM_FOSC, 32000) == CCBSIM_OK);
    EXPECT(ccbsim_set_key(chip, 0, 1, 1) == CCBSIM_BAD_ARGUMENT);
    send(chip);
    EXPECT(ccbsim_configure(chip, CCBSIM_VDD, 3) == CCBSIM_WRONG_STATE);
    EXPECT(ccbsim_advance(chip, 0) == CCBSIM_BAD_TIME);
    EXPECT(ccbsim_latch(chip, "D3") == CCBSIM_HIGH && ccbsim_latch(chip, "D4") == CCBSIM_UNDEFINED);

    /* A half-slot is 64 ticks, in the first of which a lit segment of COM1 is at 0 V. */
    int pin = ccbsim_pin_find(chip, "S1");
    EXPECT(strcmp(ccbsim_pin_name(chip, pin), "S1") == 0 && ccbsim_pin_volts(chip, pin) == 0);
    ccbsim_time change = ccbsim_next_change(chip);
    EXPECT(change == ccbsim_now(chip) + 2 * CCBSIM_MS);
    for (int tick = 0; tick < 64; tick++)
        ccbsim_tick(chip);
    EXPECT(ccbsim_now(chip) == change && ccbsim_pin_volts(chip, pin) == 5 && pin_changes > 0);

    EXPECT(ccbsim_finish(chip) == CCBSIM_OK && problems == 1);
    const ccbsim_diagnostic *first = ccbsim_diagnostic_at(chip, 0);
    EXPECT(first && first->count == 1 && first->first > 0 && strstr(first->message, "DI"));
    ccbsim_destroy(chip);
    if (!failures)
        puts("all is as released");
    return failures;
}
