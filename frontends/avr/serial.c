/* The first serial port. libsimavr drops input past 63 bytes, so it is given one at a time. */
#include "frontends/avr/mcu.h"

static void feed(struct mcu *mcu)
{
    struct serial *serial = &mcu->serial;
    avr_uart_t *io = serial->io;
    if (serial->head != serial->tail && avr_regbit_get(mcu->avr, io->rxen) &&
        io->input.read == io->input.write)
        avr_raise_irq(io->io.irq + UART_IRQ_INPUT, serial->queue[serial->head++ % SERIAL_QUEUE]);
}

void serial_send(struct mcu *mcu, uint8_t byte)
{
    struct serial *serial = &mcu->serial;
    if (serial->tail - serial->head < SERIAL_QUEUE)
        serial->queue[serial->tail++ % SERIAL_QUEUE] = byte;
    feed(mcu);
}

static void on_room(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)value;
    feed(context);
}

static void on_output(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    struct mcu *mcu = context;
    spi_catch_up(mcu, mcu->avr->cycle);
    mcu_add_event(mcu, mcu->avr->cycle, SERIAL_OUTPUT, (uint8_t)value);
    if (mcu_is_full(mcu))
        mcu_pause(mcu, mcu->avr->cycle);
}

void serial_attach(struct mcu *mcu)
{
    avr_uart_t *first = NULL;
    for (avr_uart_t *io = NULL; (io = mcu_peripheral(mcu, "uart", io));) {
        io->flags = 0; /* no waiting in wall time, and no printing */
        if (!first || io->name < first->name)
            first = io;
    }
    mcu->serial.io = first;
    if (!first)
        return;
    avr_irq_register_notify(first->io.irq + UART_IRQ_OUTPUT, on_output, mcu);
    avr_irq_register_notify(first->io.irq + UART_IRQ_OUT_XON, on_room, mcu);
}
