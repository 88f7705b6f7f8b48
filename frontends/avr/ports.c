/* The registers of the I/O ports. */
#include "frontends/avr/mcu.h"
#include "sim/base/bytes.h"

/* An IN that follows a change at once reads the old level, which the synchroniser still holds. */
static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct port *port = context;
    spi_catch_up(port->mcu, avr->cycle);
    uint8_t tested = tested_bits(avr);
    uint8_t inputs = tested & (uint8_t)~port->outputs;
    port->mcu->status.polled.ports[port->index] |= inputs;
    port_test(port, inputs, avr->cycle);
    if (inputs & port->held_midway && tested != UINT8_MAX)
        mcu_remark(port->mcu, GAP_MIDWAY, 8 * port->index + lowest_bit(inputs & port->held_midway));
    bool is_early = avr->cycle <= port->changed_at && address <= R_SREG;
    return (port->levels ^ (is_early ? port->lagging : 0)) & (uint8_t)~port->unbuffered;
}

/*
 * A pulse in PORT has not driven its pin. One is let pass, as firmware may make it while it sets a
 * pin up, unless it is on a pin that can never be an output.
 */
static void miss_pulse(struct port *port, int number)
{
    uint8_t mask = pin_mask(number);
    const struct claim *claims = port->claims;
    enum mcu_remark barred = claims[BY_UART].inputs & mask  ? PIN_OF_UART
                             : claims[BY_I2C].inputs & mask ? PIN_OF_I2C
                             : claims[BY_SPI].inputs & mask ? PIN_OF_SPI_INPUT
                                                            : PIN_ONLY_PULLED;
    enum mcu_remark borrowed = claims[BY_SPI].outputs & mask ? PIN_OF_SPI_OUTPUT : PIN_OF_TIMER;
    if (port->missed & mask || barred != PIN_ONLY_PULLED)
        mcu_remark(port->mcu, port->borrowed & mask ? borrowed : barred, 8 * port->index + number);
    port->missed |= mask;
}

static void write_port(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct port *port = context;
    avr_cycle_count_t cycle = mcu_store_cycle(port->mcu);
    spi_catch_up(port->mcu, cycle);
    unsigned missed = avr->data[address] & ~value & (~port->outputs | port->borrowed) & UINT8_MAX;
    avr->data[address] = value;
    port_refresh(port, cycle);
    for (; missed; missed &= missed - 1)
        miss_pulse(port, lowest_bit(missed));
}

static void write_pins(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    struct port *port = context;
    uint8_t toggled = port->mcu->family->is_old ? 0 : mcu_stored_ones(port->mcu, value);
    write_port(avr, port->io->r_port, avr->data[port->io->r_port] ^ toggled, port);
}

static void on_direction(void *context, const struct store *store)
{
    struct port *port = context;
    spi_catch_up(port->mcu, store->cycle);
    port_rewire(port, store->cycle);
}

static void on_pull_ups(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    for (int i = 0; i < MCU_PORTS; i++)
        if (mcu->ports[i].io)
            on_direction(&mcu->ports[i], store);
}

int pin_of_bit(const struct mcu *mcu, avr_regbit_t port_bit)
{
    for (int i = 0; i < MCU_PORTS; i++)
        if (mcu->ports[i].io && mcu->ports[i].io->r_port == port_bit.reg)
            return 8 * i + (int)port_bit.bit;
    return MCU_NO_PIN;
}

void ports_attach(struct mcu *mcu)
{
    for (avr_ioport_t *io = NULL; (io = mcu_peripheral(mcu, "port", io));) {
        struct port *port = &mcu->ports[io->name - 'A'];
        *port = (struct port){mcu, io, io->name - 'A'};
        mcu_take_reads(mcu, io->r_pin, read_pins, port);
        mcu_take_writes(mcu, io->r_pin, write_pins, port);
        mcu_take_writes(mcu, io->r_port, write_port, port);
        mcu_hook(mcu, io->r_ddr, (struct hook){port, on_direction});
    }
    mcu_hook(mcu, mcu->family->system->pull_ups_off.reg, (struct hook){mcu, on_pull_ups});
    for (int i = 0; i < COUNT_OF(mcu->outside); i++)
        mcu->outside[i] = MCU_RELEASED;
}

void ports_reset(struct mcu *mcu)
{
    for (struct port *port = mcu->ports; port < mcu->ports + MCU_PORTS; port++) {
        for (int i = 0; i < PIN_OWNERS; i++)
            port->claims[i] = (struct claim){0};
        port->outputs = port->unbuffered = 0;
        if (port->io)
            port_rewire(port, mcu->avr->cycle);
    }
}
