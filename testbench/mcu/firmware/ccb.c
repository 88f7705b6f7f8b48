/* A CCB master on the test bench's GPIO pins. */
#include "ccb.h"

#include "mcu.h"

uint8_t image[737];

static void clock_bit(unsigned high)
{
    uint32_t low_clock = (MCU->gpio_out & ~(uint32_t)PIN_DI) | (high ? PIN_DI : 0);
    uint32_t high_clock = low_clock | PIN_CL;
    MCU->gpio_out = low_clock;
    __asm__ volatile("nop; nop");
#ifdef FAULT_FAST_CLOCK
    /* Two stores in a row leave CL high for one cycle: 125 ns, where the chips need 160. */
    __asm__ volatile("sw %0, 0(%2); sw %1, 0(%2)" : : "r"(high_clock), "r"(low_clock), "r"(MCU));
#else
    MCU->gpio_out = high_clock;
    __asm__ volatile("nop; nop");
    MCU->gpio_out = low_clock;
#endif
}

void ccb_number(unsigned value, int count)
{
    for (; count > 0; count--, value >>= 1)
        clock_bit(value & 1);
}

void ccb_zeros(int count)
{
    ccb_number(0, count);
}

void ccb_bits(const char *digits)
{
    for (; *digits; digits++)
        if (*digits != ' ')
            clock_bit(*digits == '1');
}

void ccb_image(int first, int last)
{
    for (int d = first; d <= last; d++)
        clock_bit(image[d]);
}

void ccb_begin(uint8_t address)
{
    ccb_number(address, 8);
    set_pin(PIN_CE, 1);
}

void ccb_end(void)
{
    set_pin(PIN_CE, 0);
}

void ccb_block(uint8_t address, int first, int last, int zeros, const char *dd)
{
    ccb_begin(address);
    ccb_image(first, last);
#ifdef FAULT_WRONG_LENGTH
    zeros--;
#endif
    ccb_zeros(zeros);
    ccb_bits(dd);
    ccb_end();
}

/* Each key's bit follows a falling edge of CL. */
uint32_t ccb_read_keys(uint8_t address)
{
    uint32_t keys = 0;
    ccb_begin(address);
    for (int i = 0; i < 31; i++) {
        clock_bit(0);
        sleep_us(2);
        keys |= (MCU->gpio_in & PIN_DO) << i;
    }
    ccb_end();
    return keys;
}

void image_clear(void)
{
    for (unsigned d = 0; d < sizeof image; d++)
        image[d] = 0;
}

void image_put(int first, unsigned pattern, int count)
{
    for (int i = 0; i < count; i++)
        image[first + i] = pattern >> i & 1;
}

unsigned seven_segments(int digit)
{
    static const uint8_t digits[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
    return digits[digit];
}
