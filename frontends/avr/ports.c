/*
 * The I/O ports. libsimavr's own neither know a pin that is driven from outside nor let go of a
 * pull-up, so their registers are taken over, and libsimavr is told the levels that result.
 */
#include "frontends/avr/mcu.h"
#include "sim/base/bytes.h"

enum { LEVEL_POLL_CYCLES = 4 };

static struct port *port_named(struct mcu *mcu, int letter)
{
    return &mcu->ports[letter - 'A'];
}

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

static void on_interrupt_mask(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)value;
    struct mcu *mcu = context;
    avr_cycle_timer_register(mcu->avr, 1, poll_low_levels, mcu);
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

static uint8_t mixed(uint8_t mask, uint8_t inside, uint8_t outside)
{
    return (uint8_t)((inside & mask) | (outside & ~mask));
}

/* Returns the pins whose events it added. An input shows its pull-up, and else floats low. */
static uint8_t settle(struct port *port, avr_cycle_count_t cycle)
{
    uint8_t *data = port->mcu->avr->data;
    avr_ioport_t *io = port->io;
    uint8_t outputs = data[io->r_ddr];
    uint8_t shown = mixed((port->timed | port->shifted) & outputs, port->lent, data[io->r_port]);
    uint8_t levels = mixed(port->driven & (uint8_t)~outputs, port->drive, shown);
    uint8_t newly_shown = shown ^ port->shown;
    uint8_t changed = levels ^ port->levels;
    port->shown = shown;
    port->levels = data[io->r_pin] = io->external.pull_value = levels;
    port->mcu->streak.edges_since += newly_shown != 0;
    if (newly_shown & port->gate)
        port->mcu->gate_has_opened = (shown & port->gate) == port->open_gate;
    for (unsigned left = newly_shown; left; left &= left - 1)
        mcu_add_event(port->mcu, cycle, 8 * port->index + lowest_bit(left), shown >> lowest_bit(left) & 1);
    for (unsigned left = changed; left; left &= left - 1)
        avr_raise_irq(io->io.irq + lowest_bit(left), levels >> lowest_bit(left) & 1);
    return newly_shown;
}

void port_refresh(struct port *port, avr_cycle_count_t cycle)
{
    if (settle(port, cycle) & port->watched || mcu_is_full(port->mcu))
        mcu_pause(port->mcu, cycle);
}

void port_drive(struct port *port, uint8_t mask, int level)
{
    port->driven = mixed(mask, level == MCU_RELEASED ? 0 : mask, port->driven);
    port->drive = mixed(mask, level == 1 ? mask : 0, port->drive);
    settle(port, port->mcu->avr->cycle);
    on_interrupt_mask(NULL, 0, port->mcu);
}

static void follow_streak(struct port *port, uint8_t inputs)
{
    enum { MOST_EDGES_IN_A_BIT = 4, BITS_OF_A_STREAK = 24 };
    struct streak *streak = &port->mcu->streak;
    struct mcu_status *status = &port->mcu->status;
    bool goes_on = streak->port == port && streak->pins == inputs &&
                   streak->edges_since <= MOST_EDGES_IN_A_BIT;
    *streak = (struct streak){port, inputs, goes_on ? MIN(streak->tests + 1, BITS_OF_A_STREAK) : 0};
    if (streak->tests == BITS_OF_A_STREAK)
        status->clocked.ports[port->index] |= inputs & status->polled.ports[port->index];
}

void port_test(struct port *port, uint8_t mask, avr_cycle_count_t cycle)
{
    uint8_t inputs = mask & (uint8_t)~port->mcu->avr->data[port->io->r_ddr];
    uint8_t *tested = &port->mcu->status.tested.ports[port->index];
    if (inputs && port->mcu->streak.edges_since > 0)
        follow_streak(port, inputs);
    if (inputs & ~port->known || (inputs && port->mcu->gate_has_opened)) {
        port->mcu->gate_has_opened = false;
        port->known |= inputs;
        *tested |= inputs;
        mcu_pause(port->mcu, cycle);
    }
    *tested |= inputs;
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)address;
    struct port *port = context;
    spi_catch_up(port->mcu, avr->cycle);
    uint8_t inputs = tested_bits(avr) & (uint8_t)~avr->data[port->io->r_ddr];
    port->mcu->status.polled.ports[port->index] |= inputs;
    port_test(port, inputs, avr->cycle);
    return port->levels;
}

/* SBI on PINx toggles the one bit, but libsimavr carries it out as a read and a write. */
static uint8_t toggled_bits(const avr_t *avr, uint8_t value)
{
    enum { BIT_STORE_MASK = 0xFF00, SBI = 0x9A00, CBI = 0x9800 };
    unsigned opcode = opcode_at(avr, avr->pc);
    if ((opcode & BIT_STORE_MASK) == SBI)
        return (uint8_t)(1 << (opcode & 7));
    return (opcode & BIT_STORE_MASK) == CBI ? 0 : value;
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct port *port = context;
    avr_cycle_count_t cycle = mcu_store_cycle(port->mcu);
    spi_catch_up(port->mcu, cycle);
    if (address == port->io->r_pin)
        avr->data[port->io->r_port] ^= toggled_bits(avr, value);
    else
        avr->data[address] = value;
    for (int i = 0; port->timed >> i; i++)
        if (!avr_regbit_get(avr, port->compare[i].mode))
            port->timed &= (uint8_t) ~(1 << i);
    port_refresh(port, cycle);
}

static void on_compare_output(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    struct compare_output *output = context;
    struct port *port = output->port;
    uint8_t mask = (uint8_t)(1 << (output - port->compare));
    spi_catch_up(port->mcu, port->mcu->avr->cycle);
    port->timed |= mask;
    port->lent = mixed(mask, value & 1 ? mask : 0, port->lent);
    port_refresh(port, port->mcu->avr->cycle);
}

static void attach_timers(struct port *port)
{
    for (avr_timer_t *timer = NULL; (timer = mcu_peripheral(port->mcu, "timer", timer));) {
        for (int i = 0; i < AVR_TIMER_COMP_COUNT; i++) {
            const avr_timer_comp_t *unit = &timer->comp[i];
            if (unit->com_pin.reg != port->io->r_port)
                continue;
            struct compare_output *output = &port->compare[unit->com_pin.bit];
            *output = (struct compare_output){port, unit->com};
            avr_irq_register_notify(timer->io.irq + TIMER_IRQ_OUT_COMP + i, on_compare_output,
                                    output);
        }
    }
}

void ports_attach(struct mcu *mcu)
{
    for (avr_ioport_t *io = NULL; (io = mcu_peripheral(mcu, "port", io));) {
        struct port *port = port_named(mcu, io->name);
        *port = (struct port){mcu, io, io->name - 'A'};
        io->external.pull_mask = UINT8_MAX;
        mcu_take_reads(mcu, io->r_pin, read_pins, port);
        mcu_take_writes(mcu, io->r_pin, write_register, port);
        mcu_take_writes(mcu, io->r_port, write_register, port);
        mcu_take_writes(mcu, io->r_ddr, write_register, port);
        attach_timers(port);
    }
    mcu->external = mcu_peripheral(mcu, "extint", NULL);
    if (mcu->external && mcu->external->eint[0].port_ioctl) {
        avr_io_addr_t mask = mcu->external->eint[0].vector.enable.reg;
        avr_irq_register_notify(avr_iomem_getirq(mcu->avr, mask, NULL, AVR_IOMEM_IRQ_ALL),
                                on_interrupt_mask, mcu);
    }
}

void ports_reset(struct mcu *mcu)
{
    for (int i = 0; mcu->external && i < EXTINT_COUNT; i++)
        mcu->external->eint[i].strict_lvl_trig = 0;
    for (int i = 0; i < MCU_PORTS; i++) {
        mcu->ports[i].timed = mcu->ports[i].shifted = 0;
        if (mcu->ports[i].io)
            port_refresh(&mcu->ports[i], mcu->avr->cycle);
    }
}
