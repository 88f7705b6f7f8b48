/* The I/O ports. */
/*
 * libsimavr's own neither know a pin that is driven from outside nor let go of a
 * pull-up, so their registers are taken over, and libsimavr is told the levels that result.
 */
#include "frontends/avr/mcu.h"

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
        struct port *port = &mcu->ports[io->name - 'A'];
        *port = (struct port){mcu, io, io->name - 'A'};
        io->external.pull_mask = UINT8_MAX;
        mcu_take_reads(mcu, io->r_pin, read_pins, port);
        mcu_take_writes(mcu, io->r_pin, write_register, port);
        mcu_take_writes(mcu, io->r_port, write_register, port);
        mcu_take_writes(mcu, io->r_ddr, write_register, port);
        attach_timers(port);
    }
}

void ports_reset(struct mcu *mcu)
{
    for (int i = 0; i < MCU_PORTS; i++) {
        mcu->ports[i].timed = mcu->ports[i].shifted = 0;
        if (mcu->ports[i].io)
            port_refresh(&mcu->ports[i], mcu->avr->cycle);
    }
}
