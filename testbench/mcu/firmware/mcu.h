/* The MCU's registers, and how the board wires its pins. */
#ifndef FIRMWARE_MCU_H
#define FIRMWARE_MCU_H

#include <stdint.h>

struct registers {
    uint32_t gpio_out;
    uint32_t gpio_in;
    uint32_t microseconds;
    uint32_t sleep_until; /* a write stalls the core until the timer gets there */
};

#define MCU ((volatile struct registers *)0x80000000U) // NOLINT(performance-no-int-to-ptr)

enum { PIN_CE = 1, PIN_CL = 2, PIN_DI = 4, PIN_INH = 8, PIN_SHOWN = 16 };
enum { PIN_DO = 1 };

static inline void set_pin(uint32_t pin, int high)
{
    MCU->gpio_out = high ? MCU->gpio_out | pin : MCU->gpio_out & ~pin;
}

static inline void sleep_us(uint32_t time)
{
    MCU->sleep_until = MCU->microseconds + time;
}

/* Tells the test bench that a picture is complete. */
static inline void announce(void)
{
    set_pin(PIN_SHOWN, 1);
    set_pin(PIN_SHOWN, 0);
}

#endif
