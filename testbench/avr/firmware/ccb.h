/* The bus of an LC75854, by hand or, with SPI_MODE 0 or 3, through the SPI port. */
#include <avr/io.h>
#include <stdint.h>

/* It is on the SPI port's pins, unless a test needs those. */
#ifdef BUS_ON_PORT_C
#define BUS_PORT PORTC
#define BUS_DDR DDRC
#else
#define BUS_PORT PORTB
#define BUS_DDR DDRB
#endif

#ifdef __AVR_ATmega2560__
enum { CE = 1 << 0, CL = 1 << 1, DI = 1 << 2, DO = 1 << 3 };
#else
enum { CE = 1 << 2, DI = 1 << 3, DO = 1 << 4, CL = 1 << 5 };
#endif

#ifndef SPI_MODE
static inline uint8_t exchange(uint8_t out)
{
    uint8_t in = 0;
    for (uint8_t mask = 1; mask; mask <<= 1) {
        BUS_PORT &= ~CL;
        BUS_PORT = out & mask ? BUS_PORT | DI : BUS_PORT & ~DI;
        __builtin_avr_delay_cycles(24);
        BUS_PORT |= CL;
        in |= PINB & DO ? mask : 0;
    }
    return in;
}
#else
static inline uint8_t exchange(uint8_t out)
{
    SPDR = out;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}
#endif

static inline void bus_start(void)
{
#ifdef SPI_MODE
    BUS_DDR = CE | DI | CL;
    SPCR = 1 << SPE | 1 << DORD | 1 << MSTR | SPI_MODE << CPHA | 1 << SPR1;
#else
    BUS_PORT = CL;
    BUS_DDR = CE | DI | CL;
#endif
}

static inline void transfer(uint8_t address, uint8_t *bytes, uint8_t count)
{
    exchange(address);
    BUS_PORT |= CE;
    for (uint8_t i = 0; i < count; i++)
        bytes[i] = exchange(bytes[i]);
    BUS_PORT &= ~CE;
}

/* D1 to D16. */
static inline void show(uint16_t bits)
{
    uint8_t blocks[4][7] = {{bits, bits >> 8}, {[6] = 0x80}, {[6] = 0x40}, {[6] = 0xC0}};
    for (uint8_t i = 0; i < 4; i++)
        transfer(0x42, blocks[i], 7);
}

/* Bit 0 is KD1, which follows the first falling edge: with CL idling low, that is a clock late. */
static inline uint32_t read_keys(void)
{
    uint32_t keys = 0;
    transfer(0x43, (uint8_t *)&keys, 4);
#if defined(SPI_MODE) && SPI_MODE == 0
    keys >>= 1;
#endif
    return keys & 0x3FFFFFFF;
}
