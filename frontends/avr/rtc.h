/* A DS1307 or a DS3231, as the I2C bus sees it. Times are in cycles of the MCU's oscillator. */
#ifndef FRONTENDS_AVR_RTC_H
#define FRONTENDS_AVR_RTC_H

#include "sim/firmware/protocol.h"

struct rtc {
    enum rtc_kind kind;
    uint8_t registers[64];
    int size, pointer;
    bool has_pointer; /* the first byte of a write has come */
    uint64_t second, next_second;
};

void rtc_power_on(struct rtc *rtc, const struct rtc_setup *setup, uint32_t hertz);

/* It has been addressed. What is then read is the time at this moment. */
void rtc_start(struct rtc *rtc, uint64_t time);
void rtc_write(struct rtc *rtc, uint8_t byte, uint64_t time);
uint8_t rtc_read(struct rtc *rtc);

/* What is not simulated: the square wave or an alarm on its pin, and the thermometer. */
bool rtc_uses_its_pin(const struct rtc *rtc);
bool rtc_is_at_temperature(const struct rtc *rtc);

#endif
