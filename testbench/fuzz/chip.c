/* Anything on a chip's inputs, through the public interface. The first byte picks the part. */
#include "ccbsim.h"
#include "models/part.h"
#include "testbench/fuzz/fuzz.h"

#include <math.h>

enum action { SET_INPUT, PRESS_KEY, WAIT, ADDRESS, FIRST_DATA };

struct master {
    ccbsim *chip;
    ccbsim_time last_change;
};

static void check_change(void *user, ccbsim_time time, int pin, double volts)
{
    struct master *master = user;
    require(time >= master->last_change && ccbsim_pin_name(master->chip, pin) &&
            (isnan(volts) || (volts >= 0 && volts <= 8)));
    master->last_change = time;
}

static void set(ccbsim *chip, int input, int level, ccbsim_time after)
{
    require(ccbsim_set_input(chip, ccbsim_now(chip) + after, (ccbsim_input)input,
                             (ccbsim_level)level) == CCBSIM_OK);
}

static void clock_byte(ccbsim *chip, int byte)
{
    for (int i = 0; i < 8; i++) {
        set(chip, CCBSIM_DI, byte >> i & 1, 0);
        set(chip, CCBSIM_CL, 1, 200 * CCBSIM_NS);
        set(chip, CCBSIM_CL, 0, 200 * CCBSIM_NS);
    }
}

static void act(ccbsim *chip, const struct part *part, int action, int value)
{
    if (action % 8 == SET_INPUT) {
        set(chip, value % 5, value / 5 % 3, action * CCBSIM_NS);
    } else if (action % 8 == PRESS_KEY) {
        ccbsim_set_key(chip, ccbsim_now(chip), value % 32, action & 8);
    } else if (action % 8 == WAIT) {
        ccbsim_advance(chip, ccbsim_now(chip) + (ccbsim_time)value * action / 2 * CCBSIM_US);
    } else if (action % 8 == ADDRESS) {
        set(chip, CCBSIM_CE, 0, CCBSIM_US);
        clock_byte(chip, value & 1 ? part->key_address : part->address);
        set(chip, CCBSIM_CE, 1, CCBSIM_US);
    } else {
        for (int copies = 0; copies <= action >> 4; copies++)
            clock_byte(chip, value);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const struct part *part = size > 0 ? part_at(data[0] % 16) : NULL;
    if (!part)
        return 0;
    struct master master = {ccbsim_create(part->name), 0};
    ccbsim_on_pin_change(master.chip, data[0] & 16 ? check_change : NULL, &master);
    for (size_t i = 1; i + 1 < size; i += 2)
        act(master.chip, part, data[i], data[i + 1]);
    require(ccbsim_finish(master.chip) == CCBSIM_OK &&
            ccbsim_next_change(master.chip) > ccbsim_now(master.chip));
    ccbsim_destroy(master.chip);
    return 0;
}
