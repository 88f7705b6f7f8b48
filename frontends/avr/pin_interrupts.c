/* The interrupts that come from pins: INTn, and the masks of the pin-change interrupts. */
#include "frontends/avr/mcu.h"

enum sense { LOW_LEVEL, ANY_EDGE, FALLING_EDGE, RISING_EDGE };

static int pin_of(const struct mcu *mcu, int number)
{
    const avr_extint_t *external = mcu->external;
    if (!external->eint[number].port_ioctl)
        return MCU_NO_PIN;
    int letter = (uint8_t)external->eint[number].port_ioctl;
    return 8 * (letter - 'A') + external->eint[number].port_pin;
}

static enum sense sense_of(const struct mcu *mcu, int number)
{
    const avr_regbit_t *bits = mcu->external->eint[number].isc;
    return field(mcu, bits[0]) + 2U * (!bits[1].reg || field(mcu, bits[1]));
}

static bool can_sense(const struct mcu *mcu, int number)
{
    return mcu->sleep.depth <= IDLE || sense_of(mcu, number) == LOW_LEVEL ||
           mcu->family->waking_edges >> number & 1;
}

static void follow_level(struct mcu *mcu, int number)
{
    avr_int_vector_t *vector = &mcu->external->eint[number].vector;
    bool is_by_level = sense_of(mcu, number) == LOW_LEVEL;
    bool is_held = is_by_level && !pin_level(mcu, pin_of(mcu, number));
    if (is_by_level)
        set_field(mcu, vector->raised, 0);
    if (field(mcu, vector->enable))
        interrupt_hold(mcu, vector, is_held);
}

static void on_change(void *context, int pin, bool level, avr_cycle_count_t cycle)
{
    (void)cycle;
    struct mcu *mcu = context;
    int number = 0;
    while (pin_of(mcu, number) != pin)
        number++;
    const avr_int_vector_t *vector = &mcu->external->eint[number].vector;
    enum sense sense = sense_of(mcu, number);
    if (sense == LOW_LEVEL)
        follow_level(mcu, number);
    else if (sense == (level ? FALLING_EDGE : RISING_EDGE))
        return;
    else if (can_sense(mcu, number))
        interrupt_raise(mcu, vector);
    else if (field(mcu, vector->enable))
        mcu_remark(mcu, GAP_EDGE_IN_SLEEP, number);
}

/* On the Mega, one mask serves PE0 and then PJ0 to PJ6. */
static uint8_t change_mask(const struct mcu *mcu, const avr_ioport_t *io)
{
    uint8_t mask = io->r_pcint ? mcu->avr->data[io->r_pcint] : 0;
    if (io->name == 'E' && mcu->ports['J' - 'A'].io)
        return mask & 1;
    return io->name == 'J' ? mask >> 1 : mask;
}

void pin_interrupts_update(struct mcu *mcu)
{
    for (int i = 0; i < EXTINT_COUNT; i++)
        if (pin_of(mcu, i) != MCU_NO_PIN)
            follow_level(mcu, i);
    for (struct port *port = mcu->ports; port < mcu->ports + MCU_PORTS; port++)
        if (port->io)
            port->change_mask = change_mask(mcu, port->io);
}

struct pin_set interrupting_pins(const struct mcu *mcu)
{
    struct pin_set pins = {{0}};
    for (int i = 0; i < EXTINT_COUNT; i++) {
        int pin = pin_of(mcu, i);
        if (pin != MCU_NO_PIN && field(mcu, mcu->external->eint[i].vector.enable) &&
            can_sense(mcu, i))
            pins.ports[pin / 8] |= pin_mask(pin);
    }
    for (int i = 0; i < MCU_PORTS; i++) {
        const struct port *port = &mcu->ports[i];
        if (port->change_mask && field(mcu, port->io->pcint.enable))
            pins.ports[i] |= port->change_mask;
        pins.ports[i] &= (uint8_t)~port->outputs;
    }
    return pins;
}

static void on_write(void *mcu, const struct store *store)
{
    (void)store;
    pin_interrupts_update(mcu);
}

void pin_interrupts_attach(struct mcu *mcu)
{
    struct hook hook = {mcu, on_write};
    avr_extint_t *external = mcu->external = mcu_peripheral(mcu, "extint", NULL);
    for (int i = 0; i < EXTINT_COUNT; i++) {
        if (pin_of(mcu, i) == MCU_NO_PIN)
            continue;
        interrupt_add(mcu, &external->eint[i].vector, POWER_DOWN);
        mcu_hook(mcu, external->eint[i].vector.raised.reg, (struct hook){0})->flags = UINT8_MAX;
        pin_add_sensor(mcu, (struct sensor){pin_of(mcu, i), mcu, on_change});
        mcu_hook(mcu, external->eint[i].isc[0].reg, hook);
        mcu_hook(mcu, external->eint[i].vector.enable.reg, hook);
    }
    for (struct port *port = mcu->ports; port < mcu->ports + MCU_PORTS; port++) {
        if (!port->io)
            continue;
        interrupt_add(mcu, &port->io->pcint, POWER_DOWN);
        mcu_hook(mcu, port->io->pcint.raised.reg, (struct hook){0})->flags = UINT8_MAX;
        mcu_hook(mcu, port->io->r_pcint, hook);
    }
}
