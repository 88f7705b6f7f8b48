/* How a test's firmware tells its results: as numbers on the serial port, if there is a UART0. */
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <stdlib.h>

#ifdef UDR0
static inline void say(long number)
{
    char text[12];
    UCSR0B |= 1 << TXEN0;
    for (const char *at = ltoa(number, text, 10);; at++) {
        UCSR0A = 1 << TXC0;
        UDR0 = *at ? *at : ' ';
        loop_until_bit_is_set(UCSR0A, TXC0);
        if (!*at)
            return;
    }
}
#endif

/* The rest of the run then costs nothing. */
static inline void stop(void)
{
    cli();
    set_sleep_mode(SLEEP_MODE_PWR_DOWN);
    for (;;)
        sleep_mode();
}
