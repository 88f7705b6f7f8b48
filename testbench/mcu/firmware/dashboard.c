/* Four other parts on the same bus, each with a panel from traces/examples. */
#include "ccb.h"
#include "mcu.h"

static void show_temperature(void)
{
    enum { LC75876 = 0x45 };
    image_clear();
    image_put(17, seven_segments(2), 7);
    image_put(25, seven_segments(1) | 0x80, 8);
    image_put(33, seven_segments(5), 7);
    ccb_block(LC75876, 1, 68, 10, "00");
    ccb_block(LC75876, 69, 136, 10, "01");
    ccb_block(LC75876, 137, 200, 14, "10");
    ccb_block(LC75876, 201, 272, 6, "11");
}

static void show_time(void)
{
    enum { LC75847 = 0x85 };
    static const uint8_t wiring[3][7] = {
        {27, 23, 25, 29, 30, 31, 26}, {15, 14, 13, 17, 21, 19, 18}, {2, 1, 5, 9, 10, 11, 6}};
    static const uint8_t digits[3] = {9, 4, 1};
    image_clear();
    image[22] = 1;
    for (int place = 0; place < 3; place++)
        for (int segment = 0; segment < 7; segment++)
            image[wiring[place][segment]] = seven_segments(digits[place]) >> segment & 1;
    ccb_block(LC75847, 1, 108, 18, "00");
    ccb_block(LC75847, 109, 212, 22, "01");
    ccb_block(LC75847, 213, 316, 22, "10");
    ccb_block(LC75847, 317, 420, 22, "11");
}

static void show_message(void)
{
    enum { LC75878 = 0x4B };
    static const uint8_t columns[] = {0x7F, 0x08, 0x08, 0x08, 0x7F, 0, 0, 0x41, 0x7F, 0x41};
    image_clear();
    for (int column = 0; column < (int)sizeof columns; column++)
        image_put(21 + 10 * column, columns[column], 7);
    ccb_block(LC75878, 1, 150, 7, "000");
    ccb_block(LC75878, 151, 300, 7, "001");
    ccb_block(LC75878, 301, 450, 7, "010");
    ccb_block(LC75878, 451, 600, 7, "011");
    ccb_block(LC75878, 601, 730, 27, "100");
    ccb_begin(LC75878);
    ccb_bits("1000 0000 0 0 0 01 101"); /* the backlight on P1, and 1/10 duty */
    ccb_end();
}

/* In the LC75809's simple mode. */
static void show_distance(int distance)
{
    enum { LC75809 = 0x40 };
    image_clear();
    for (int place = 5; distance > 0; place--, distance /= 10)
        image_put(1 + 8 * place, seven_segments(distance % 10), 7);
    ccb_block(LC75809, 1, 88, 14, "00");
    ccb_block(LC75809, 89, 176, 12, "0001");
    ccb_block(LC75809, 177, 260, 16, "0010");
    ccb_block(LC75809, 261, 352, 8, "0011");
}

int main(void)
{
    show_temperature();
    show_time();
    show_message();
    show_distance(75809);
    sleep_us(20);
    set_pin(PIN_INH, 1);
    announce();
    sleep_us(2000);
    show_distance(75810);
    announce();
    sleep_us(2000);
    return 0;
}
