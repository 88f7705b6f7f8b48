/* The sleep modes: which clocks stop, and how long the MCU takes to wake. */
#include "frontends/avr/mcu.h"

#include <string.h>

enum { CRYSTAL_START_UP = 16384, QUICK_START_UP = 6 };

static bool is_shifting(const struct mcu *mcu)
{
    bool is_sending = false;
    for (int i = 0; i < MOST_UARTS; i++)
        is_sending |= mcu->serial.uarts[i].is_sending;
    return is_sending || mcu->spi.is_busy || mcu->i2c.is_busy;
}

static bool keeps_oscillator(const struct mcu *mcu, char mode)
{
    bool is_needed = mode != 'S' && mode != 'D';
    for (int i = 0; i < mcu->timer_count; i++)
        is_needed |= mcu->timers[i].is_clocked && !mcu->timers[i].has_crystal;
    return is_needed;
}

void sleep_begin(struct mcu *mcu)
{
    static const char depths[] = "-INSD";
    const struct system_registers *system = mcu->family->system;
    mcu->avr->state = cpu_Running;
    interrupts_choose(mcu);
    if (!field(mcu, system->sleep_enable) || (mcu->interrupts.request && mcu->avr->sreg[S_I]))
        return;
    int number = 0;
    for (int i = 0; i < COUNT_OF(system->sleep_mode); i++)
        number |= field(mcu, system->sleep_mode[i]) << i;
    char mode = system->sleep_modes[number];
    mcu->sleep = (struct sleep){(enum sleep_depth)(strchr(depths, mode & ~0x20) - depths)};
    mcu_look_again(mcu);
    adc_on_sleep(mcu);
    if (mcu->sleep.depth == IDLE)
        return;
    timers_update(mcu);
    if (mcu->sleep.depth >= POWER_SAVE)
        mcu->sleep.start_up = mcu->family->is_on_arduino && !keeps_oscillator(mcu, mode)
                                  ? (unsigned)CRYSTAL_START_UP >> mcu->clock.shift
                                  : QUICK_START_UP;
    if (is_shifting(mcu))
        mcu_remark(mcu, GAP_BUSY_IN_SLEEP, 0);
}

void sleep_go_on(struct mcu *mcu, avr_cycle_count_t cycles)
{
    avr_t *avr = mcu->avr;
    struct sleep *sleep = &mcu->sleep;
    if (!sleep->ends_at && mcu->interrupts.can_wake)
        sleep->ends_at = avr->cycle + sleep->start_up + 2 + avr->address_size;
    if (!sleep->ends_at || avr->cycle < sleep->ends_at) {
        avr->cycle += sleep->ends_at ? MIN(cycles, sleep->ends_at - avr->cycle) : cycles;
        return;
    }
    bool was_deep = sleep->depth > IDLE;
    *sleep = (struct sleep){AWAKE};
    if (was_deep) {
        timers_update(mcu);
        serial_feed(mcu);
    }
}
