/* The timers' registers. */
#include "frontends/avr/mcu.h"

enum { TSM = 0x80, FOCA = 0x80 };

/* The FOC bits are strobes, and read as zero. */
static void on_force(void *context, const struct store *store)
{
    struct timer *timer = context;
    for (int i = 0; i < timer->counter.unit_count; i++) {
        timer->mcu->avr->data[store->address] &= (uint8_t) ~(FOCA >> i);
        if (store->value & FOCA >> i)
            counter_force_match(&timer->counter, i);
    }
    timer_drive_pins(timer, store->cycle);
}

static void on_prescaler_reset(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    timers_update(mcu);
    if (!(store->value & TSM))
        mcu->avr->data[store->address] = 0;
    timers_update(mcu);
}

/* The low byte of a 16-bit register takes the high byte along, through TEMP. */
static void write_high_byte(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)avr, (void)address;
    ((struct timer *)context)->high_byte = value;
}

static uint8_t read_high_byte(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    return ((const struct timer *)context)->high_byte;
}

static void write_low_byte(avr_t *avr, avr_io_addr_t address, uint8_t low, void *context)
{
    struct timer *timer = context;
    struct counter *counter = &timer->counter;
    uint16_t value = (uint16_t)(timer->high_byte << 8 | low);
    timer_catch_up(timer, mcu_store_cycle(timer->mcu));
    if (address == timer->io->r_tcnt) {
        counter->count = value;
        counter->skips_match = true;
    }
    if (address == timer->io->r_icr)
        counter->capture = value;
    for (int i = 0; i < counter->unit_count; i++) {
        if (address != timer->io->comp[i].r_ocr)
            continue;
        counter_set_compare(counter, i, value);
        avr->data[address] = (uint8_t)counter->units[i].buffer;
        if (timer->io->r_tcnth)
            avr->data[address + 1] = (uint8_t)(counter->units[i].buffer >> 8);
    }
    timer_schedule(timer);
}

static uint8_t read_low_byte(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct timer *timer = context;
    timer_catch_up(timer, avr->cycle);
    uint16_t value = address == timer->io->r_tcnt ? timer->counter.count : timer->counter.capture;
    timer->high_byte = (uint8_t)(value >> 8);
    return (uint8_t)value;
}

static void add_interrupt(struct timer *timer, avr_int_vector_t *vector)
{
    interrupt_add(timer->mcu, vector, timer->io->as2.reg ? POWER_SAVE : IDLE);
    mcu_hook(timer->mcu, vector->enable.reg,
             (struct hook){timer, timer_on_control, timer_catch_up});
    mcu_hook(timer->mcu, vector->raised.reg, (struct hook){timer, .before_access = timer_catch_up})
        ->flags = UINT8_MAX;
}

static void add_count(struct timer *timer, avr_io_addr_t low, avr_io_addr_t high, bool is_live)
{
    mcu_take_writes(timer->mcu, low, write_low_byte, timer);
    mcu_take_writes(timer->mcu, high, write_high_byte, timer);
    mcu_take_reads(timer->mcu, low, is_live ? read_low_byte : NULL, timer);
    mcu_take_reads(timer->mcu, high, is_live ? read_high_byte : NULL, timer);
}

static void attach(struct timer *timer)
{
    struct mcu *mcu = timer->mcu;
    avr_timer_t *io = timer->io;
    avr_io_addr_t control = io->cs[0].reg;
    const avr_io_addr_t controls[] = {control, io->wgm[0].reg, io->comp[1].com.reg, io->as2.reg,
                                      io->disabled.reg};
    for (int i = 0; i < COUNT_OF(controls); i++)
        mcu_hook(mcu, controls[i], (struct hook){timer, timer_on_control, timer_catch_up});
    if (io->r_tcnth ? mcu->family->system->gtccr : !io->cs[3].reg)
        mcu_hook(mcu, io->r_tcnth ? control + 1 : control,
                 (struct hook){timer, on_force, timer_catch_up});
    mcu_hook(mcu, io->as2.reg, (struct hook){0})->read_only |= mask_of(io->as2) - 1;

    add_count(timer, io->r_tcnt, io->r_tcnth, true);
    add_count(timer, io->r_icr, io->r_icrh, true);
    add_interrupt(timer, &io->overflow);
    add_interrupt(timer, &io->icr);
    for (int i = 0; i < COMPARE_UNITS; i++) {
        add_count(timer, io->comp[i].r_ocr, io->comp[i].r_ocrh, false);
        add_interrupt(timer, &io->comp[i].interrupt);
    }
    pin_add_sensor(mcu,
                   (struct sensor){pin_of_bit(mcu, io->ext_clock_pin), timer, timer_on_clock_pin});
    pin_add_sensor(mcu, (struct sensor){pin_of_bit(mcu, io->icp), timer, timer_on_capture_pin});
}

void timers_attach(struct mcu *mcu)
{
    for (avr_timer_t *io = NULL; (io = mcu_peripheral(mcu, "timer", io));) {
        mcu->timers[mcu->timer_count] = (struct timer){mcu, io};
        attach(&mcu->timers[mcu->timer_count++]);
    }
    mcu_hook(mcu, mcu->family->system->gtccr, (struct hook){mcu, on_prescaler_reset});
}
