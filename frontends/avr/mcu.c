/* What all peripherals share: time, alarms, and the events that go to ccbsim. */
#include "frontends/avr/mcu.h"

#include <string.h>

/* What ccbsim does to a pin in a pause may have effects, but it expects no answer then. */
void mcu_pause(struct mcu *mcu, avr_cycle_count_t cycle)
{
    if (mcu->is_paused)
        return;
    mcu->is_paused = true;
    mcu->pause(mcu, cycle);
    mcu->is_paused = false;
}

void mcu_tell(struct mcu *mcu, avr_cycle_count_t cycle, int source, int value)
{
    mcu_add_event(mcu, cycle, source, value);
    if (mcu_is_full(mcu))
        mcu_pause(mcu, cycle);
}

/* A remark must not overtake the edges of SPI that have yet to be worked out. */
void mcu_remark(struct mcu *mcu, enum mcu_remark remark, int detail)
{
    bool *is_told = &mcu->remarked[remark][detail % MAX_IOs];
    if (*is_told)
        return;
    *is_told = true;
    avr_cycle_count_t now = mcu->avr->cycle;
    mcu_tell(mcu, mcu->spi.is_busy ? MIN(now, mcu->spi.next_step) : now, FIRST_REMARK + (int)remark,
             detail);
}

void *mcu_peripheral(const struct mcu *mcu, const char *kind, const void *after)
{
    avr_io_t *io = after ? ((const avr_io_t *)after)->next : mcu->avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

void mcu_set_alarm(struct mcu *mcu, avr_cycle_count_t cycle, avr_cycle_timer_t ring, void *context)
{
    avr_t *avr = mcu->avr;
    avr_cycle_timer_register(avr, MAX(cycle, avr->cycle) - avr->cycle, ring, context);
}

/* The first that is not before a time. */
avr_cycle_count_t mcu_cycle_at(const struct mcu *mcu, uint64_t time)
{
    const struct clock *clock = &mcu->clock;
    uint64_t ahead = MAX(time, clock->time) - clock->time;
    return clock->cycle + ((ahead + (1U << clock->shift) - 1) >> clock->shift);
}

/* libsimavr ends its batch of instructions when this state is not zero. */
void mcu_look_again(struct mcu *mcu)
{
    mcu->interrupts.are_stale = true;
    if (mcu->avr->interrupt_state == 0)
        mcu->avr->interrupt_state = 1;
}
