/* A tuner on an LC75897: power on, fade the backlight in, seek a station, then save power. */
#include "ccb.h"
#include "mcu.h"

/* The tests cannot wait as long as a person likes to. */
#ifndef STEP_US
#define STEP_US 4000
#endif
#ifndef LAST_STATION
#define LAST_STATION 879
#endif

enum { ADDRESS = 0x86, FIRST_STATION = 875, FADE_STEPS = 8 };

/* From traces/examples/radio.json. */
enum { STATION = 33, CHARACTER_STEP = 16, POINT = 14, FM = 161, MHZ = 179, SIGNAL = 213 };

static void send_control(int red, int green, int blue, int saves_power)
{
    ccb_begin(ADDRESS);
    ccb_number((unsigned)red, 6);
    ccb_number((unsigned)green, 6);
    ccb_number((unsigned)blue, 6);
    ccb_zeros(8);                 /* PC1-PC8 */
    ccb_bits("01 01 01 00 0000"); /* P1 to P3 carry PWM */
    ccb_bits("000 0 0 0");        /* full contrast, 1/3 bias, 1/4 duty, RC oscillator */
    ccb_bits("010 000 0");        /* fosc/3072, PWM at fosc/1536, segments on */
    ccb_number((unsigned)saves_power, 1);
    ccb_bits("0 000");
    ccb_end();
}

static void send_display(void)
{
    ccb_block(ADDRESS, 1, 128, 5, "001");
    ccb_block(ADDRESS, 129, 256, 5, "010");
    ccb_block(ADDRESS, 257, 384, 5, "011");
    ccb_block(ADDRESS, 385, 512, 5, "100");
}

/* A 14-segment character has its middle bar in two halves. */
static void draw_station(int tenths)
{
    image_clear();
    image[FM] = image[MHZ] = 1;
    image_put(SIGNAL, (2U << tenths % 5) - 1, 5);
    for (int place = 7; tenths > 0; place--, tenths /= 10) {
        unsigned pattern = seven_segments(tenths % 10);
        image_put(STATION + place * CHARACTER_STEP, pattern | (pattern & 0x40) << 1, 8);
    }
    image[STATION + 6 * CHARACTER_STEP + POINT] = 1;
}

int main(void)
{
    /* INH has been low since reset, and rises only once every latch is defined. */
    draw_station(FIRST_STATION);
    send_control(0, 0, 0, 0);
    send_display();
    sleep_us(20);
    set_pin(PIN_INH, 1);
    announce();

    for (int step = 1; step <= FADE_STEPS; step++) {
        sleep_us(STEP_US);
        send_control(8 * step - 1, 3 * step - 1, 0, 0);
    }
    for (int station = FIRST_STATION + 2; station <= LAST_STATION; station += 2) {
        sleep_us(STEP_US);
        draw_station(station);
        send_display();
        announce();
    }

    sleep_us(4 * STEP_US);
    send_control(63, 23, 0, 1);
    announce();
    sleep_us(2 * STEP_US);
    send_control(63, 23, 0, 0);
    announce();
    sleep_us(STEP_US);
    return 0;
}
