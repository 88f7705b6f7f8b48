/* The registers of a DS1307 or a DS3231, which count in BCD. */
#include "frontends/avr/rtc.h"

enum { SECONDS, MINUTES, HOURS, WEEKDAY, DATE, MONTH, YEAR };
enum { HALTED = 0x80, TWELVE_HOURS = 0x40, PM = 0x20, CENTURY = 0x80 };
enum { DS1307_CONTROL = 0x07, SQWE = 0x10, DS1307_SIZE = 64 };
enum {
    ALARM1 = 0x07,
    ALARM2 = 0x0B,
    CONTROL = 0x0E,
    STATUS,
    TEMPERATURE = 0x11,
    DS3231_SIZE = 0x13
};
enum { ANY = 0x80, BY_WEEKDAY = 0x40 }; /* of an alarm */
enum {
    CONV = 0x20,
    RATE = 0x18,
    INTCN = 0x04,
    ALARMS = 0x03,
    EN32KHZ = 0x08
}; /* CONTROL, STATUS */
enum { DEGREES = 25 };

static uint8_t to_bcd(int number)
{
    return (uint8_t)(number / 10 * 16 + number % 10);
}

static int from_bcd(int byte)
{
    return byte / 16 * 10 + byte % 16;
}

/* Sunday is 1. The first of January 2000 was a Saturday. */
static int weekday_of(const struct rtc_setup *setup)
{
    int days = setup->day - 1;
    for (int months = 2000 * 12; months < setup->year * 12 + setup->month - 1; months++)
        days += days_in_month(months / 12, months % 12 + 1);
    return (days + 6) % 7 + 1;
}

void rtc_power_on(struct rtc *rtc, const struct rtc_setup *setup, uint32_t hertz)
{
    *rtc = (struct rtc){setup->kind,
                        {to_bcd(setup->second), to_bcd(setup->minute), to_bcd(setup->hour),
                         to_bcd(weekday_of(setup)), to_bcd(setup->day), to_bcd(setup->month),
                         to_bcd(setup->year % 100)},
                        setup->kind == DS1307 ? DS1307_SIZE : DS3231_SIZE,
                        .second = hertz,
                        .next_second = hertz};
    if (setup->kind == DS3231) {
        rtc->registers[CONTROL] = RATE | INTCN;
        rtc->registers[STATUS] = EN32KHZ;
        rtc->registers[TEMPERATURE] = DEGREES;
    }
}

/* Counts in some bits of a register. Returns whether that carries. */
static bool count(uint8_t *byte, int bits, int first, int last)
{
    int next = from_bcd(*byte & bits) + 1;
    *byte = (uint8_t)((*byte & ~bits) | to_bcd(next > last ? first : next));
    return next > last;
}

static bool count_hour(uint8_t *hours)
{
    if (!(*hours & TWELVE_HOURS))
        return count(hours, 0x3F, 0, 23);
    count(hours, 0x1F, 1, 12);
    if ((*hours & 0x1F) != 0x12)
        return false;
    *hours ^= PM;
    return !(*hours & PM);
}

static void count_second(struct rtc *rtc)
{
    uint8_t *time = rtc->registers;
    if (!count(&time[SECONDS], 0x7F, 0, 59) || !count(&time[MINUTES], 0x7F, 0, 59) ||
        !count_hour(&time[HOURS]))
        return;
    count(&time[WEEKDAY], 0x07, 1, 7);
    int days = days_in_month(from_bcd(time[YEAR]), from_bcd(time[MONTH] & 0x1F));
    if (count(&time[DATE], 0x3F, 1, days) && count(&time[MONTH], 0x1F, 1, 12) &&
        count(&time[YEAR], 0xFF, 0, 99) && rtc->kind == DS3231)
        time[MONTH] ^= CENTURY;
}

/* The alarm's registers are laid out like the time's, from `first` to the day. */
static bool is_due(const uint8_t *time, const uint8_t *alarm, int first)
{
    bool matches = first == SECONDS || time[SECONDS] == 0;
    for (int i = first; i <= HOURS; i++, alarm++)
        matches &= *alarm & ANY || *alarm == time[i];
    return matches &&
           (*alarm & ANY || (*alarm & 0x3F) == time[*alarm & BY_WEEKDAY ? WEEKDAY : DATE]);
}

void rtc_start(struct rtc *rtc, uint64_t time)
{
    uint8_t *registers = rtc->registers;
    rtc->has_pointer = false;
    for (; rtc->next_second <= time; rtc->next_second += rtc->second) {
        if (!(registers[SECONDS] & HALTED))
            count_second(rtc);
        if (rtc->kind == DS3231)
            registers[STATUS] |= (uint8_t)(is_due(registers, &registers[ALARM1], SECONDS) |
                                           is_due(registers, &registers[ALARM2], MINUTES) << 1);
    }
}

/* A DS3231 cannot be halted, its flags can only be cleared, and a conversion is over at once. */
static uint8_t as_ds3231_keeps(const struct rtc *rtc, uint8_t byte)
{
    uint8_t old = rtc->registers[rtc->pointer];
    switch (rtc->pointer) {
    case SECONDS:
        return byte & (uint8_t)~HALTED;
    case CONTROL:
        return byte & (uint8_t)~CONV;
    case STATUS:
        return byte & (EN32KHZ | (old & ALARMS));
    default:
        return rtc->pointer >= TEMPERATURE ? old : byte;
    }
}

void rtc_write(struct rtc *rtc, uint8_t byte, uint64_t time)
{
    if (!rtc->has_pointer) {
        rtc->pointer = byte % rtc->size;
        rtc->has_pointer = true;
        return;
    }
    if (rtc->pointer == SECONDS)
        rtc->next_second = time + rtc->second;
    rtc->registers[rtc->pointer] = rtc->kind == DS3231 ? as_ds3231_keeps(rtc, byte) : byte;
    rtc->pointer = (rtc->pointer + 1) % rtc->size;
}

uint8_t rtc_read(struct rtc *rtc)
{
    uint8_t byte = rtc->registers[rtc->pointer];
    rtc->pointer = (rtc->pointer + 1) % rtc->size;
    return byte;
}

bool rtc_uses_its_pin(const struct rtc *rtc)
{
    return rtc->kind == DS1307 ? rtc->registers[DS1307_CONTROL] & SQWE
                               : (rtc->registers[CONTROL] & (INTCN | ALARMS)) != INTCN;
}

bool rtc_is_at_temperature(const struct rtc *rtc)
{
    return rtc->kind == DS3231 && rtc->pointer == TEMPERATURE;
}
