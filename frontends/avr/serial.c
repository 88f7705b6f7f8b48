/* The UARTs, a frame at a time. Each of the user's bytes waits until the last has been read. */
#include "frontends/avr/mcu.h"

enum { URSEL = 0x80, UMSEL = 0x40, UPM1 = 0x20, USBS = 0x08, UCSZ = 0x06 }; /* UCSRC */
enum { MPCM = 0x01, U2X = 0x02 };                                           /* UCSRA */

static bool is_users(const struct uart *uart)
{
    return uart == uart->mcu->serial.uarts;
}

static unsigned data_bits(const struct uart *uart)
{
    return 5U + (uart->format & UCSZ) / 2 + field(uart->mcu, uart->io->ucsz2);
}

static avr_cycle_count_t frame_cycles(const struct uart *uart)
{
    const struct mcu *mcu = uart->mcu;
    unsigned divider = 256U * uart->rate_high + field(mcu, uart->io->ubrrl) + 1;
    unsigned bits =
        2 + data_bits(uart) + (uart->format & UPM1 ? 1 : 0) + (uart->format & USBS ? 1 : 0);
    return (avr_cycle_count_t)bits * divider * (field(mcu, uart->io->u2x) ? 8 : 16);
}

/* The transmitter keeps its pin until it has finished. */
static void claim_pins(const struct uart *uart)
{
    struct mcu *mcu = uart->mcu;
    pin_claim(mcu, uart->rx, BY_UART, false, field(mcu, uart->io->rxen));
    pin_claim(mcu, uart->tx, BY_UART, false, field(mcu, uart->io->txen) || uart->is_sending);
}

static void shift_out(struct uart *uart, avr_cycle_count_t cycle)
{
    struct mcu *mcu = uart->mcu;
    int number = uart->io->name - '0';
    uart->is_sending = true;
    interrupt_raise(mcu, &uart->io->udrc);
    spi_catch_up(mcu, cycle);
    if (uart->format & UMSEL || mcu->avr->data[uart->io->r_ucsra] & MPCM)
        mcu_remark(mcu, GAP_UART_MODE, number);
    else if (is_users(uart))
        mcu_tell(mcu, cycle, SERIAL_OUTPUT, uart->waiting & ((1 << data_bits(uart)) - 1));
    else
        mcu_remark(mcu, GAP_OTHER_UART, number);
}

static avr_cycle_count_t on_sent(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    struct uart *uart = context;
    if (!field(uart->mcu, uart->io->udrc.raised)) {
        shift_out(uart, when);
        return when + frame_cycles(uart);
    }
    uart->is_sending = false;
    interrupt_raise(uart->mcu, &uart->io->txc);
    claim_pins(uart);
    return 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)avr, (void)address;
    struct uart *uart = context;
    struct mcu *mcu = uart->mcu;
    const avr_uart_t *io = uart->io;
    if (!field(mcu, io->txen) || field(mcu, io->disabled) || !field(mcu, io->udrc.raised))
        return;
    uart->waiting = value;
    set_field(mcu, io->udrc.raised, 0);
    mcu_look_again(mcu);
    if (uart->is_sending)
        return;
    avr_cycle_count_t cycle = mcu_store_cycle(mcu);
    mcu_set_alarm(mcu, cycle + frame_cycles(uart), on_sent, uart);
    shift_out(uart, cycle);
}

bool serial_listens(const struct mcu *mcu)
{
    const avr_uart_t *io = mcu->serial.uarts[0].io;
    return io && field(mcu, io->rxen) && !field(mcu, io->disabled) && mcu->sleep.depth <= IDLE;
}

static avr_cycle_count_t on_received(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when;
    struct uart *uart = context;
    uart->is_receiving = false;
    if (serial_listens(uart->mcu))
        interrupt_raise(uart->mcu, &uart->io->rxc);
    return 0;
}

void serial_feed(struct mcu *mcu)
{
    struct serial *serial = &mcu->serial;
    struct uart *uart = serial->uarts;
    mcu->status.serial_has_listened |= serial_listens(mcu);
    if (serial->head == serial->tail || !serial_listens(mcu) || uart->is_receiving ||
        field(mcu, uart->io->rxc.raised))
        return;
    uart->is_receiving = true;
    mcu_set_alarm(mcu, mcu->avr->cycle + frame_cycles(uart), on_received, uart);
}

void serial_send(struct mcu *mcu, uint8_t byte)
{
    struct serial *serial = &mcu->serial;
    int rx = serial->uarts[0].rx;
    if (rx != MCU_NO_PIN && interrupting_pins(mcu).ports[rx / 8] & pin_mask(rx))
        mcu_remark(mcu, GAP_RX_PIN, rx);
    if (serial->tail - serial->head < SERIAL_QUEUE)
        serial->queue[serial->tail++ % SERIAL_QUEUE] = byte;
    serial_feed(mcu);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct uart *uart = context;
    struct mcu *mcu = uart->mcu;
    if (!field(mcu, uart->io->rxc.raised))
        return avr->data[address];
    uint8_t byte = mcu->serial.queue[mcu->serial.head++ % SERIAL_QUEUE];
    set_field(mcu, uart->io->rxc.raised, 0);
    mcu_look_again(mcu);
    serial_feed(mcu);
    return byte;
}

static void on_control(void *context, const struct store *store)
{
    struct uart *uart = context;
    const avr_uart_t *io = uart->io;
    bool is_shared = io->r_ucsrc == io->ubrrh.reg;
    if (store->address == io->r_ucsrc && (!is_shared || store->value & URSEL))
        uart->format = store->value;
    else if (store->address == io->ubrrh.reg)
        uart->rate_high = field(uart->mcu, io->ubrrh);
    if (!field(uart->mcu, io->rxen))
        set_field(uart->mcu, io->rxc.raised, 0);
    claim_pins(uart);
    serial_feed(uart->mcu);
}

static void attach(struct uart *uart)
{
    struct mcu *mcu = uart->mcu;
    avr_uart_t *io = uart->io;
    io->rxc.raise_sticky = io->udrc.raise_sticky = 1;
    interrupt_add(mcu, &io->rxc, IDLE);
    interrupt_add(mcu, &io->udrc, IDLE);
    interrupt_add(mcu, &io->txc, IDLE);
    mcu_hook(mcu, io->r_ucsra, (struct hook){0})->read_only =
        (uint8_t) ~(mask_of(io->txc.raised) | U2X | MPCM);
    const avr_io_addr_t controls[] = {io->r_ucsrb, io->r_ucsrc, io->ubrrl.reg, io->ubrrh.reg,
                                      io->disabled.reg};
    for (int i = 0; i < COUNT_OF(controls); i++)
        mcu_hook(mcu, controls[i], (struct hook){uart, on_control});
    mcu_take_writes(mcu, io->r_udr, write_data, uart);
    mcu_take_reads(mcu, io->r_udr, read_data, uart);
}

/* Some parts have a UART1 and no UART0. */
void serial_attach(struct mcu *mcu)
{
    int count = 0;
    for (int name = '0'; name < '0' + MOST_UARTS; name++) {
        for (avr_uart_t *io = NULL; (io = mcu_peripheral(mcu, "uart", io));) {
            if (io->name != name)
                continue;
            mcu->serial.uarts[count] =
                (struct uart){mcu, io, listed_pin(mcu->family->uarts, 2 * count),
                              listed_pin(mcu->family->uarts, 2 * count + 1)};
            attach(&mcu->serial.uarts[count++]);
        }
    }
}

void serial_reset(struct mcu *mcu)
{
    for (int i = 0; i < MOST_UARTS && mcu->serial.uarts[i].io; i++) {
        struct uart *uart = &mcu->serial.uarts[i];
        *uart = (struct uart){mcu, uart->io, uart->rx, uart->tx, .format = UCSZ};
        set_field(mcu, uart->io->udrc.raised, 1);
        if (uart->io->r_ucsrc != uart->io->ubrrh.reg)
            mcu->avr->data[uart->io->r_ucsrc] = UCSZ;
    }
}
