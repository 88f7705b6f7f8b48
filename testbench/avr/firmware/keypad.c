/* Shows the number of the last key that was pressed, or 00, on two digits. */
#include "ccb.h"

#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <util/delay.h>

static const uint8_t DIGITS[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

EMPTY_INTERRUPT(PCINT0_vect)

static void wait_for_key(void)
{
#if defined(SLEEPS)
    PCMSK0 = DO;
    PCICR = 1 << PCIE0;
    sei();
    sleep_mode();
    PCICR = 0;
#elif defined(NEVER_LOOKS)
    _delay_ms(40);
#else
    while (PINB & DO)
        continue;
#endif
}

int main(void)
{
    bus_start();
    show(DIGITS[0] << 8 | DIGITS[0]);
#ifdef GREETING_MS
    _delay_ms(GREETING_MS);
#endif
    for (;;) {
        wait_for_key();
        uint8_t key = __builtin_ffsl(read_keys());
        if (key)
            show(DIGITS[key % 10] << 8 | DIGITS[key / 10]);
    }
}
