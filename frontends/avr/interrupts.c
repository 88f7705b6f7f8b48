/* The interrupt controller: an interrupt is due for as long as its flag and its enable are set. */
#include "frontends/avr/mcu.h"

#include <sim_core.h>

void interrupt_add(struct mcu *mcu, avr_int_vector_t *vector, enum sleep_depth wakes_from)
{
    struct interrupts *interrupts = &mcu->interrupts;
    if (!vector->vector)
        return;
    interrupts->list[interrupts->count++] = (struct interrupt){vector, wakes_from};
    mcu_hook(mcu, vector->enable.reg, (struct hook){0});
    mcu_hook(mcu, vector->raised.reg, (struct hook){0})->flags |= mask_of(vector->raised);
}

void interrupt_raise(struct mcu *mcu, const avr_int_vector_t *vector)
{
    set_field(mcu, vector->raised, 1);
    if (field(mcu, vector->enable))
        mcu_look_again(mcu);
}

void interrupt_hold(struct mcu *mcu, avr_int_vector_t *vector, bool is_held)
{
    vector->pending = is_held;
    mcu_look_again(mcu);
}

void interrupts_choose(struct mcu *mcu)
{
    struct interrupts *interrupts = &mcu->interrupts;
    interrupts->request = NULL;
    interrupts->are_stale = interrupts->can_wake = false;
    for (int i = 0; i < interrupts->count; i++) {
        avr_int_vector_t *vector = interrupts->list[i].vector;
        if (!field(mcu, vector->enable) || !(vector->pending || field(mcu, vector->raised)))
            continue;
        interrupts->can_wake |= interrupts->list[i].wakes_from >= mcu->sleep.depth;
        if (!interrupts->request || vector->vector < interrupts->request->vector)
            interrupts->request = vector;
    }
}

void interrupts_enter(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    const avr_int_vector_t *vector = mcu->interrupts.request;
    const avr_watchdog_t *watchdog = mcu->watchdog.io;
    avr->cycle += 2U + (unsigned)_avr_push_addr(avr, avr->pc);
    avr->sreg[S_I] = 0;
    avr->pc = (avr_flashaddr_t)vector->vector * avr->vector_size;
    if (!vector->raise_sticky)
        set_field(mcu, vector->raised, 0);
    /* With both of its modes on, the watchdog interrupts once and resets the next time. */
    if (vector == &watchdog->watchdog && field(mcu, watchdog->wde))
        set_field(mcu, vector->enable, 0);
    mcu->interrupts.are_stale = true;
}

bool interrupts_are_expected(const struct mcu *mcu)
{
    const struct interrupts *interrupts = &mcu->interrupts;
    for (int i = 0; i < interrupts->count; i++)
        if (field(mcu, interrupts->list[i].vector->enable) &&
            interrupts->list[i].wakes_from >= mcu->sleep.depth)
            return true;
    return false;
}
