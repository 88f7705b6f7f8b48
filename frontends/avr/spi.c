/* The SPI port as a master, edge by edge. libsimavr's moves no pin, and takes 100 us a byte. */
#include "frontends/avr/mcu.h"

#include <string.h>

enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, CPOL = 0x08, CPHA = 0x04, SPR = 0x03 }; /* SPCR */
enum { WCOL = 0x40, SPI2X = 0x01 };                                                  /* SPSR */
enum { STEPS_IN_A_BYTE = 16 };

/* The bits of port B. The first name that starts the MCU's own counts. */
static const struct {
    const char *name;
    int sck, mosi, miso;
} PINOUTS[] = {
    {"atmega1284", 7, 5, 6}, {"atmega128", 1, 2, 3},  {"atmega2560", 1, 2, 3},
    {"atmega169", 1, 2, 3},  {"atmega32u4", 1, 2, 3}, {"at90usb", 1, 2, 3},
    {"atmega16m1", 7, 1, 0}, {"atmega168", 5, 3, 4},  {"atmega328", 5, 3, 4},
    {"atmega48", 5, 3, 4},   {"atmega8", 5, 3, 4},    {"atmega", 7, 5, 6},
};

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

static uint8_t place_of_bit(const struct mcu *mcu, int number)
{
    return (uint8_t)(control(mcu) & DORD ? 1 << number : 0x80 >> number);
}

static void set_output(struct spi *spi, uint8_t pin, bool level)
{
    spi->port->lent = level ? spi->port->lent | pin : spi->port->lent & (uint8_t)~pin;
}

/* Leading and trailing edges take turns. One of them samples MISO, and the other moves MOSI. */
static void step(struct mcu *mcu)
{
    struct spi *spi = &mcu->spi;
    avr_cycle_count_t cycle = spi->next_step;
    int edge = spi->steps++;
    bool is_leading = edge % 2 == 0;
    bool samples = is_leading != ((control(mcu) & CPHA) != 0);
    spi->next_step += spi->half_period;
    if (samples) {
        port_test(spi->port, spi->miso, cycle);
        if (spi->port->levels & spi->miso)
            spi->receiving |= place_of_bit(mcu, edge / 2);
    } else if (spi->steps < STEPS_IN_A_BYTE) {
        set_output(spi, spi->mosi, spi->sending & place_of_bit(mcu, spi->steps / 2));
    }
    set_output(spi, spi->sck, is_leading != ((control(mcu) & CPOL) != 0));
    port_refresh(spi->port, cycle);
}

void spi_catch_up(struct mcu *mcu, avr_cycle_count_t cycle)
{
    const struct spi *spi = &mcu->spi;
    while (spi->is_busy && spi->steps < STEPS_IN_A_BYTE && spi->next_step <= cycle)
        step(mcu);
}

/* The edges are worked out only when something could tell: here at the latest. */
static avr_cycle_count_t on_byte_end(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    spi_catch_up(mcu, when);
    spi->is_busy = false;
    spi->received = spi->receiving;
    avr_raise_interrupt(avr, &spi->io->spi);
    return 0;
}

static void clear_flags(struct mcu *mcu)
{
    avr_clear_interrupt(mcu->avr, &mcu->spi.io->spi);
    mcu->avr->data[mcu->spi.io->r_spsr] &= SPI2X;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)address;
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    clear_flags(mcu);
    if (spi->is_busy)
        avr->data[spi->io->r_spsr] |= WCOL;
    if (spi->is_busy || !is_master(mcu))
        return;
    avr_cycle_count_t cycle = mcu_store_cycle(mcu);
    spi->is_busy = true;
    spi->steps = spi->receiving = 0;
    spi->sending = value;
    spi->half_period = half_period(mcu);
    spi->next_step = cycle + spi->half_period;
    avr_cycle_timer_register(avr, cycle + STEPS_IN_A_BYTE * spi->half_period - avr->cycle,
                             on_byte_end, mcu);
    if (!(control(mcu) & CPHA))
        set_output(spi, spi->mosi, value & place_of_bit(mcu, 0));
    port_refresh(spi->port, cycle);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    (void)avr, (void)address;
    struct mcu *mcu = context;
    clear_flags(mcu);
    return mcu->spi.received;
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct mcu *mcu = context;
    struct spi *spi = &mcu->spi;
    avr_cycle_count_t cycle = mcu_store_cycle(mcu);
    spi_catch_up(mcu, cycle);
    avr->data[address] = value;
    spi->port->shifted = is_master(mcu) ? spi->sck | spi->mosi : 0;
    if (!is_master(mcu)) {
        spi->is_busy = false;
        avr_cycle_timer_cancel(avr, on_byte_end, mcu);
    }
    if (!spi->is_busy)
        set_output(spi, spi->sck, value & CPOL);
    port_refresh(spi->port, cycle);
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (value & SPI2X));
}

void spi_attach(struct mcu *mcu, const char *name)
{
    avr_spi_t *io = mcu_peripheral(mcu, "spi", NULL);
    for (int i = 0; io && !mcu->spi.io && i < COUNT_OF(PINOUTS); i++)
        if (strncmp(name, PINOUTS[i].name, strlen(PINOUTS[i].name)) == 0)
            mcu->spi =
                (struct spi){io, &mcu->ports['B' - 'A'], (uint8_t)(1 << PINOUTS[i].sck),
                             (uint8_t)(1 << PINOUTS[i].mosi), (uint8_t)(1 << PINOUTS[i].miso)};
    if (!io || !mcu->spi.io)
        return;
    mcu_take_writes(mcu, io->r_spdr, write_data, mcu);
    mcu_take_reads(mcu, io->r_spdr, read_data, mcu);
    mcu_take_writes(mcu, io->r_spcr, write_control, mcu);
    mcu_take_writes(mcu, io->r_spsr, write_status, mcu);
}
