/* The system clock's prescaler, CLKPR, and the time at which a run ends. */
#include "frontends/avr/mcu.h"

enum { CLKPCE = 0x80, CLKPS = 0x0F, SLOWEST = 8, CYCLES_TO_CHANGE = 4 };

static avr_cycle_count_t on_deadline(avr_t *avr, avr_cycle_count_t when, void *mcu)
{
    (void)avr;
    spi_catch_up(mcu, when);
    mcu_pause(mcu, when);
    return 0;
}

void clock_set_deadline(struct mcu *mcu, uint64_t time)
{
    mcu->deadline = time;
    mcu_set_alarm(mcu, mcu_cycle_at(mcu, time), on_deadline, mcu);
}

/* What goes by the oscillator, or by a clock of its own, now falls in another cycle. */
void clock_divide(struct mcu *mcu, int shift)
{
    avr_cycle_count_t now = mcu->avr->cycle;
    spi_catch_up(mcu, now);
    timers_update(mcu);
    mcu->clock = (struct clock){shift, now, .time = mcu_time_at(mcu, now)};
    timers_update(mcu);
    watchdog_schedule(mcu);
    clock_set_deadline(mcu, mcu->deadline);
}

static void on_write(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    if (store->value == CLKPCE)
        mcu->clock.open_until = store->cycle + CYCLES_TO_CHANGE;
    else if (!(store->value & CLKPCE) && store->cycle <= mcu->clock.open_until)
        clock_divide(mcu, MIN(store->value & CLKPS, SLOWEST));
    mcu->avr->data[store->address] = (uint8_t)mcu->clock.shift;
}

void clock_attach(struct mcu *mcu)
{
    const struct system_registers *system = mcu->family->system;
    mcu_hook(mcu, system->clkpr, (struct hook){mcu, on_write});
    mcu_hook(mcu, system->prr, (struct hook){0});
    mcu_hook(mcu, system->sleep_enable.reg, (struct hook){0});
}
