/* An LC75853 sleeps until a key asks to be read, then wakes and shows that key's number. */
#include "ccb.h"
#include "mcu.h"

enum { WRITE_ADDRESS = 0x42, READ_ADDRESS = 0x43, KEYS = 30 };

static void send(const char *sleep_bits)
{
    ccb_begin(WRITE_ADDRESS);
    ccb_image(1, 42);
    ccb_zeros(4);
    ccb_bits(sleep_bits);
    ccb_bits("00 00 0 0 00");
    ccb_end();
    ccb_block(WRITE_ADDRESS, 43, 84, 12, "01");
    ccb_block(WRITE_ADDRESS, 85, 126, 12, "10");
    announce();
}

/* On the last two digits of traces/examples/tape-deck.json. */
static void draw_number(int number)
{
    static const uint8_t wiring[2][7] = {{27, 23, 22, 25, 28, 30, 26},
                                         {36, 33, 29, 31, 34, 35, 32}};
    for (int place = 0; place < 2; place++, number /= 10)
        for (int segment = 0; segment < 7; segment++)
            image[wiring[place][segment]] = seven_segments(number % 10) >> segment & 1;
}

int main(void)
{
    send("11");
    while (MCU->gpio_in & PIN_DO)
        sleep_us(500);

    uint32_t data = ccb_read_keys(READ_ADDRESS);
    int key = 1;
    while (key < KEYS && !(data >> (key - 1) & 1))
        key++;
    draw_number(key);
    send("00");
    sleep_us(1000);
    return (int)(data >> KEYS); /* SA: it was asleep */
}
