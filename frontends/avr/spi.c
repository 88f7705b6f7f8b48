/* The SPI port as a master, edge by edge. libsimavr's moves no pin, and takes 100 us a byte. */
#include "frontends/avr/mcu.h"
#include "sim/base/bytes.h"

enum {
    SPIE = 0x80,
    SPE = 0x40,
    DORD = 0x20,
    MSTR = 0x10,
    CPOL = 0x08,
    CPHA = 0x04,
    SPR = 0x03
};                                               /* SPCR */
enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 }; /* SPSR */
enum { STEPS_IN_A_BYTE = 16 };

static uint8_t control(const struct mcu *mcu)
{
    return mcu->avr->data[mcu->spi.io->r_spcr];
}

static bool is_master(const struct mcu *mcu)
{
    return (control(mcu) & (SPE | MSTR)) == (SPE | MSTR);
}

static avr_cycle_count_t half_period(const struct mcu *mcu)
{
    static const unsigned dividers[] = {4, 16, 64, 128};
    bool is_doubled = mcu->avr->data[mcu->spi.io->r_spsr] & SPI2X;
    return dividers[control(mcu) & SPR] / (is_doubled ? 4 : 2);
}

static uint8_t place_of_bit(uint8_t mode, int number)
{
    return (uint8_t)(mode & DORD ? 1 << number : 0x80 >> number);
}

static int pin_of(const struct spi *spi, uint8_t mask)
{
    return 8 * spi->port->index + lowest_bit(mask);
}

/* Leading and trailing edges take turns. One of them samples MISO, and the other moves MOSI. */
static inline uint8_t take_edge(struct spi *spi, uint8_t mode, uint8_t lent)
{
    int edge = spi->steps++;
    bool is_leading = edge % 2 == 0;
    spi->next_step += spi->half_period;
    if (is_leading != ((mode & CPHA) != 0))
        spi->receiving |= spi->port->levels & spi->miso ? place_of_bit(mode, edge / 2) : 0;
    else if (spi->steps < STEPS_IN_A_BYTE)
        lent = with_bits(lent, spi->mosi, spi->sending & place_of_bit(mode, spi->steps / 2));
    return with_bits(lent, spi->sck, is_leading != ((mode & CPOL) != 0));
}

static void step(struct mcu *mcu)
{
    struct spi *spi = &mcu->spi;
    avr_cycle_count_t cycle = spi->next_step;
    if (spi->steps % 2 == ((control(mcu) & CPHA) != 0))
        port_test(spi->port, spi->miso, cycle);
    spi->port->lent = take_edge(spi, control(mcu), spi->port->lent);
    port_refresh(spi->port, cycle);
}

/* Whether a step would do nothing but add its events. */
static bool is_unobserved(const struct mcu *mcu)
{
    const struct spi *spi = &mcu->spi;
    const struct port *port = spi->port;
    uint8_t observed = port->watched | port->gate | port->sensed | port->change_mask;
    return !((observed | ~port->borrowed) & (spi->sck | spi->mosi)) && port->known & spi->miso &&
           !mcu->gate_has_opened && !mcu_is_full(mcu);
}

/* At 4 MHz there are millions of edges a second, so the port is told only of the last. */
static void step_unobserved(struct mcu *mcu, avr_cycle_count_t until)
{
    struct spi spi = mcu->spi;
    struct port *port = spi.port;
    uint8_t mode = control(mcu);
    uint8_t lent = port->lent;
    while (spi.steps < STEPS_IN_A_BYTE - 1 && spi.next_step + spi.half_period <= until) {
        avr_cycle_count_t cycle = spi.next_step;
        uint8_t before = lent;
        lent = take_edge(&spi, mode, lent);
        if ((lent ^ before) & spi.mosi)
            mcu_add_event(mcu, cycle, pin_of(&spi, spi.mosi), (lent & spi.mosi) != 0);
        mcu_add_event(mcu, cycle, pin_of(&spi, spi.sck), (lent & spi.sck) != 0);
    }
    mcu->spi = spi;
    mcu->status.tested.ports[port->index] |= spi.miso;
    port->shown ^= port->lent ^ lent;
    port->levels ^= port->lent ^ lent;
    port->lent = lent;
}

void spi_catch_up(struct mcu *mcu, avr_cycle_count_t cycle)
{
    const struct spi *spi = &mcu->spi;
    while (spi->is_busy && spi->steps < STEPS_IN_A_BYTE && spi->next_step <= cycle) {
        if (is_unobserved(mcu))
            step_unobserved(mcu, cycle);
        step(mcu);
    }
}

/* The edges are worked out only when something could tell: here at the latest. */
static avr_cycle_count_t on_byte_end(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    spi_catch_up(mcu, when);
    spi->is_busy = false;
    spi->received = spi->receiving;
    interrupt_raise(mcu, &spi->io->spi);
    return 0;
}

static uint8_t read_status(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct mcu *mcu = context;
    mcu->spi.flags_seen = avr->data[address] & (SPIF | WCOL);
    if ((control(mcu) & (SPE | MSTR)) == SPE && tested_bits(avr) == SPIF)
        mcu_remark(mcu, GAP_SPI_SLAVE, 0);
    return avr->data[address];
}

static void clear_flags(struct mcu *mcu)
{
    mcu->avr->data[mcu->spi.io->r_spsr] &= (uint8_t)~mcu->spi.flags_seen;
    mcu->spi.flags_seen = 0;
    if (control(mcu) & SPIE)
        mcu_look_again(mcu);
}

static void check_pins(struct mcu *mcu)
{
    const struct spi *spi = &mcu->spi;
    const struct port *port = spi->port;
    if (!((port->outputs | port->levels) & spi->ss))
        mcu_remark(mcu, GAP_SPI_SELECT, pin_of(spi, spi->ss));
    if (~port->outputs & (spi->sck | spi->mosi))
        mcu_remark(mcu, SPI_PIN_IS_INPUT,
                   pin_of(spi, port->outputs & spi->sck ? spi->mosi : spi->sck));
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    clear_flags(mcu);
    if (spi->is_busy)
        avr->data[spi->io->r_spsr] |= WCOL;
    if (spi->is_busy || !is_master(mcu) || field(mcu, spi->io->disabled))
        return;
    check_pins(mcu);
    mcu->status.used.ports[spi->port->index] |= spi->miso;
    avr_cycle_count_t cycle = mcu_store_cycle(mcu);
    spi->is_busy = true;
    spi->steps = spi->receiving = 0;
    spi->sending = value;
    spi->half_period = half_period(mcu);
    spi->next_step = cycle + spi->half_period;
    mcu_set_alarm(mcu, cycle + STEPS_IN_A_BYTE * spi->half_period, on_byte_end, mcu);
    if (control(mcu) & CPHA)
        return;
    spi->port->lent = with_bits(spi->port->lent, spi->mosi, value & place_of_bit(control(mcu), 0));
    port_refresh(spi->port, cycle);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    struct mcu *mcu = context;
    clear_flags(mcu);
    return mcu->spi.received;
}

static void before_control(void *mcu, avr_cycle_count_t cycle)
{
    spi_catch_up(mcu, cycle);
}

static void on_control(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    if (!is_master(mcu)) {
        spi->is_busy = false;
        avr_cycle_timer_cancel(mcu->avr, on_byte_end, mcu);
    }
    if (is_master(mcu) && !spi->is_busy)
        spi->port->lent = with_bits(spi->port->lent, spi->sck, store->value & CPOL);
    spi->port->claims[BY_SPI] =
        is_master(mcu) ? (struct claim){spi->sck | spi->mosi, spi->miso} : (struct claim){0};
    port_rewire(spi->port, store->cycle);
    if ((store->value & (SPIE | SPE | MSTR)) == (SPIE | SPE))
        mcu_remark(mcu, GAP_SPI_SLAVE, 0);
}

void spi_attach(struct mcu *mcu)
{
    avr_spi_t *io = mcu_peripheral(mcu, "spi", NULL);
    const char *pins = mcu->family->spi;
    if (!io || !pins)
        return;
    mcu->spi = (struct spi){io,
                            &mcu->ports[listed_pin(pins, 0) / 8],
                            pin_mask(listed_pin(pins, 0)),
                            pin_mask(listed_pin(pins, 1)),
                            pin_mask(listed_pin(pins, 2)),
                            pin_mask(listed_pin(pins, 3))};
    interrupt_add(mcu, &io->spi, IDLE);
    mcu_hook(mcu, io->r_spcr, (struct hook){mcu, on_control, before_control});
    mcu_hook(mcu, io->r_spsr, (struct hook){0})->read_only = (uint8_t)~SPI2X;
    mcu_take_reads(mcu, io->r_spsr, read_status, mcu);
    mcu_take_writes(mcu, io->r_spdr, write_data, mcu);
    mcu_take_reads(mcu, io->r_spdr, read_data, mcu);
}
