/* Parsing --i2c: a clock, and the time that it starts from. */
#include "sim/base/strings.h"
#include "sim/firmware/firmware.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_TIME "2025-01-01T12:00:00"

/* The seconds may be left out, or all of the time of day. */
static bool parse_moment(const char *text, struct rtc_setup *rtc)
{
    static const char *const before[] = {"", "-", "-", "Tt ", ":", ":"};
    int *const fields[] = {&rtc->year, &rtc->month,  &rtc->day,
                           &rtc->hour, &rtc->minute, &rtc->second};
    int count = 0;
    for (; *text && count < COUNT_OF(fields); count++) {
        if (count > 0 && !strchr(before[count], *text++))
            return false;
        size_t digits = strspn(text, "0123456789");
        if (digits == 0 || digits > 4)
            return false;
        *fields[count] = (int)strtol(text, NULL, 10);
        text += digits;
    }
    return !*text && count >= 3 && count != 4 && rtc->year / 100 == 20 && rtc->month >= 1 &&
           rtc->month <= 12 && rtc->day >= 1 && rtc->day <= days_in_month(rtc->year, rtc->month) &&
           rtc->hour < 24 && rtc->minute < 60 && rtc->second < 60;
}

bool parse_rtc(const char *text, struct rtc_setup *rtc, struct error *error)
{
    int length = (int)strcspn(text, "=@");
    struct words name = words_of("%.*s", MIN(length, 60), text);
    rtc->kind = same_name(name.text, "ds3231")   ? DS3231
                : same_name(name.text, "ds1307") ? DS1307
                                                 : NO_RTC;
    if (rtc->kind == NO_RTC)
        return fail(error, "--i2c: '%s' is not simulated; give ds3231 or ds1307", name.text);
    return (!text[length] && parse_moment(USUAL_TIME, rtc)) ||
           (text[length] == '=' && parse_moment(text + length + 1, rtc)) ||
           fail(error,
                "--i2c: '%.60s' is not a clock and a time from the years 2000 to 2099; "
                "write it as in ds3231=" USUAL_TIME,
                text);
}
