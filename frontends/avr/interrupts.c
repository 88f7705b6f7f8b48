/* The interrupts that come from pins. */
#include "frontends/avr/mcu.h"

enum { LEVEL_POLL_CYCLES = 4 };

/* The pin of an external interrupt that is on, or -1. */
static int enabled_pin(const struct mcu *mcu, int number)
{
    const avr_extint_t *external = mcu->external;
    if (!external || !external->eint[number].port_ioctl ||
        !avr_regbit_get(mcu->avr, external->eint[number].vector.enable))
        return -1;
    int letter = (uint8_t)external->eint[number].port_ioctl;
    return 8 * (letter - 'A') + external->eint[number].port_pin;
}

/* libsimavr would poll a low pin in every cycle, even with the interrupt off. */
static avr_cycle_count_t poll_low_levels(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct mcu *mcu = context;
    bool any = false;
    for (int i = 0; i < EXTINT_COUNT; i++) {
        int pin = enabled_pin(mcu, i);
        if (pin < 0 || mcu->ports[pin / 8].levels >> pin % 8 & 1)
            continue;
        avr_regbit_t *sense = mcu->external->eint[i].isc;
        if (!sense[1].reg || avr_regbit_get_array(avr, sense, 2) != 0)
            continue;
        any = true;
        if (avr->sreg[S_I])
            avr_raise_interrupt(avr, &mcu->external->eint[i].vector);
    }
    return any ? when + LEVEL_POLL_CYCLES : 0;
}

void interrupts_look_again(struct mcu *mcu)
{
    avr_cycle_timer_register(mcu->avr, 1, poll_low_levels, mcu);
}

static void on_interrupt_mask(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)value;
    interrupts_look_again(context);
}

struct pin_set interrupting_pins(const struct mcu *mcu)
{
    struct pin_set pins = {{0}};
    for (int i = 0; i < EXTINT_COUNT; i++) {
        int pin = enabled_pin(mcu, i);
        if (pin >= 0)
            pins.ports[pin / 8] |= (uint8_t)(1 << pin % 8);
    }
    for (int i = 0; i < MCU_PORTS; i++) {
        const avr_ioport_t *io = mcu->ports[i].io;
        if (io && io->r_pcint && avr_regbit_get(mcu->avr, io->pcint.enable))
            pins.ports[i] |= mcu->avr->data[io->r_pcint];
        if (io)
            pins.ports[i] &= (uint8_t)~mcu->avr->data[io->r_ddr];
    }
    return pins;
}

void interrupts_attach(struct mcu *mcu)
{
    mcu->external = mcu_peripheral(mcu, "extint", NULL);
    if (mcu->external && mcu->external->eint[0].port_ioctl) {
        avr_io_addr_t mask = mcu->external->eint[0].vector.enable.reg;
        avr_irq_register_notify(avr_iomem_getirq(mcu->avr, mask, NULL, AVR_IOMEM_IRQ_ALL),
                                on_interrupt_mask, mcu);
    }
}

void interrupts_reset(struct mcu *mcu)
{
    for (int i = 0; mcu->external && i < EXTINT_COUNT; i++)
        mcu->external->eint[i].strict_lvl_trig = 0;
}
