/* One byte in each mode, bit order and divider of the SPI port, each in a pulse of CE. */
#define SPI_MODE 0
#include "ccb.h"

int main(void)
{
    bus_start();
    for (uint8_t n = 0; n < 64; n++) {
        SPSR = (n >> 2 & 1) << SPI2X;
        SPCR = 1 << SPE | 1 << MSTR | (n >> 5) << DORD | (n >> 3 & 3) << CPHA | (n & 3) << SPR0;
        PORTB |= CE;
        exchange(0x4D);
        PORTB &= ~CE;
    }
    for (;;)
        continue;
}
