/* Parsing numbers, times, frequencies and voltages. */
#include "sim/base/units.h"

#include "sim/base/strings.h"

#include <math.h>
#include <string.h>

enum { MAX_EXPONENT = 400, SECOND_SHIFT = 12 };

static const char *scan_sign(const char *text, bool *negative)
{
    const char *after_typographic_minus = after_prefix(text, "\xE2\x88\x92");
    *negative = *text == '-' || after_typographic_minus;
    return after_typographic_minus ? after_typographic_minus
                                   : text + (*text == '-' || *text == '+');
}

static const char *scan_exponent(const char *text, struct decimal *number)
{
    bool negative = false;
    const char *at = lower_case(*text) == 'e' ? scan_sign(text + 1, &negative) : text;
    if (at == text || !is_digit(*at))
        return text;
    int exponent = 0;
    for (; is_digit(*at); at++)
        exponent = MIN(exponent * 10 + (*at - '0'), MAX_EXPONENT);
    number->exponent += negative ? -exponent : exponent;
    return at;
}

const char *scan_decimal(const char *text, struct decimal *number)
{
    bool negative = false;
    bool in_fraction = false;
    bool any = false;
    *number = (struct decimal){0, 0};
    for (text = scan_sign(text, &negative);; text++) {
        if (is_digit(*text)) {
            bool fits = number->digits < INT64_MAX / 100;
            if (fits)
                number->digits = number->digits * 10 + (*text - '0');
            number->exponent += !fits - in_fraction;
            any = true;
        } else if ((*text == '.' || (*text == ',' && is_digit(text[1]))) && !in_fraction) {
            in_fraction = true;
        } else {
            break;
        }
    }
    if (negative)
        number->digits = -number->digits;
    return any ? scan_exponent(text, number) : NULL;
}

bool parse_decimal(const char *text, struct decimal *number)
{
    const char *rest = scan_decimal(text, number);
    return rest && !*rest;
}

/* Dividing by an exact power of ten rounds once, where multiplying by its inverse rounds twice. */
double decimal_value(struct decimal number)
{
    static const double powers[] = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                    1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    int size = number.exponent < 0 ? -number.exponent : number.exponent;
    double power = size < COUNT_OF(powers) ? powers[size] : pow(10, MIN(size, 280));
    return number.exponent < 0 ? (double)number.digits / power : (double)number.digits * power;
}

bool decimal_scaled(struct decimal number, int shift, int64_t *result)
{
    int64_t size = number.digits < 0 ? -number.digits : number.digits;
    for (shift += number.exponent; shift > 0 && size > 0; shift--) {
        if (size > TIME_LIMIT / 10)
            return false;
        size *= 10;
    }
    for (; shift < 0 && size > 0; shift++)
        size = (size + (shift == -1 ? 5 : 0)) / 10;
    *result = number.digits < 0 ? -size : size;
    return size <= TIME_LIMIT;
}

bool time_unit_shift(const char *unit, int *shift)
{
    static const char *const units[] = {
        "fs femtoseconds", "ps picoseconds",
        "ns nanoseconds",  "us \xB5s \xC2\xB5s \xCE\xBCs microseconds",
        "ms milliseconds", "s sec second seconds"};
    for (int i = 0; i < COUNT_OF(units); i++) {
        if (is_one_of(unit, units[i])) {
            *shift = 3 * (i - 1);
            return true;
        }
    }
    return false;
}

static const char *scan_quantity(const char *text, struct decimal *number)
{
    const char *unit = scan_decimal(text, number);
    return unit ? unit + strspn(unit, " ") : NULL;
}

bool parse_time(const char *text, picoseconds *time)
{
    static const struct {
        const char *names;
        int seconds;
    } long_units[] = {{"min", 60}, {"h", 3600}, {"d day days", 86400}};

    struct decimal number;
    const char *unit = scan_quantity(text, &number);
    if (!unit)
        return false;
    int shift = SECOND_SHIFT;
    int factor = 1;
    for (int i = 0; i < COUNT_OF(long_units); i++)
        if (is_one_of(unit, long_units[i].names))
            factor = long_units[i].seconds;
    if (*unit && factor == 1 && !time_unit_shift(unit, &shift))
        return false;
    if (!decimal_scaled(number, shift, time) || MAX(*time, -*time) > TIME_LIMIT / factor)
        return false;
    *time *= factor;
    return true;
}

/* Nothing here runs at millihertz, and files in the wild write "mHz" for MHz. */
bool parse_hertz(const char *text, double *hz)
{
    struct decimal number;
    const char *unit = scan_quantity(text, &number);
    if (!unit)
        return false;
    static const char prefixes[] = "kmg";
    const char *prefix = *unit ? strchr(prefixes, lower_case(*unit)) : NULL;
    if (prefix) {
        number.exponent += 3 * (int)(prefix - prefixes + 1);
        unit++;
    }
    *hz = decimal_value(number);
    return *hz > 0 && *hz <= 1e15 && (!*unit || is_one_of(unit, "Hz S/s Sa/s sps"));
}

bool parse_volts(const char *text, double *volts)
{
    struct decimal number;
    const char *unit = scan_quantity(text, &number);
    if (!unit)
        return false;
    number.exponent -= same_name(unit, "mV") ? 3 : 0;
    *volts = decimal_value(number);
    return fabs(*volts) <= 1e6 && (!*unit || is_one_of(unit, "V mV"));
}

bool parse_ohms(const char *text, double *ohms)
{
    struct decimal number;
    const char *unit = scan_quantity(text, &number);
    if (!unit)
        return false;
    int shift = lower_case(*unit) == 'k' ? 3 : *unit == 'M' ? 6 : 0;
    unit += shift > 0;
    number.exponent += shift;
    *ohms = decimal_value(number);
    return !*unit || is_one_of(unit, "ohm ohms R \xCE\xA9 \xE2\x84\xA6");
}

bool parse_farads(const char *text, double *farads)
{
    static const struct {
        const char *names;
        int shift;
    } units[] = {{"p pF", -12},
                 {"n nF", -9},
                 {"u uF \xC2\xB5"
                  "F \xCE\xBC"
                  "F",
                  -6},
                 {"F", 0}};

    struct decimal number;
    const char *unit = scan_quantity(text, &number);
    for (int i = 0; unit && i < COUNT_OF(units); i++) {
        if (is_one_of(*unit ? unit : "F", units[i].names)) {
            number.exponent += units[i].shift;
            *farads = decimal_value(number);
            return true;
        }
    }
    return false;
}

bool parse_integer(const char *text, int64_t *integer)
{
    struct decimal number;
    if (!parse_decimal(text, &number) || number.exponent != 0)
        return false;
    *integer = number.digits;
    return true;
}

/* Reads numbers as a picture shows them: each '0' is a digit, and other characters divide them. */
static const char *scan_fields(const char *text, const char *picture, int *fields)
{
    for (; *picture; picture++, text++) {
        if (*picture == '0' && is_digit(*text))
            *fields = *fields * 10 + (*text - '0');
        else if (*picture == lower_case(*text) || (*picture == 't' && *text == ' '))
            fields++;
        else
            return NULL;
    }
    return text;
}

/* The year is taken to start in March, which puts the leap day last. */
static int64_t days_since_1970(int year, int month, int day)
{
    int64_t years = year - (month <= 2);
    int64_t months = (month + 9) % 12;
    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day -
           719469;
}

bool parse_iso_time(const char *text, int64_t *seconds, picoseconds *fraction)
{
    int date[5] = {0};
    int zone[2] = {0};
    struct decimal within_minute;
    text = scan_fields(text, "0000-00-00t00:00:", date);
    if (!text || !is_digit(*text) || !(text = scan_decimal(text, &within_minute)) ||
        !decimal_scaled(within_minute, SECOND_SHIFT, fraction) || *fraction > 61 * SECOND)
        return false;
    int east = *text == '-' ? -1 : 1;
    if (*text == '+' || *text == '-')
        text = scan_fields(text + 1, strchr(text, ':') ? "00:00" : "0000", zone);
    if (!text || (*text && !same_name(text, "Z")))
        return false;

    int zone_minutes = zone[0] >= 100 ? zone[0] / 100 * 60 + zone[0] % 100 : zone[0] * 60 + zone[1];
    int64_t hours = days_since_1970(date[0], date[1], date[2]) * 24 + date[3];
    *seconds = (hours * 60 + date[4] - (int64_t)east * zone_minutes) * 60 + *fraction / SECOND;
    *fraction %= SECOND;
    return true;
}
