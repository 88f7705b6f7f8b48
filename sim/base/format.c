/* Numbers, times and lists in words. */
#include "sim/base/format.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct words words_of(const char *format, ...)
{
    struct words words;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words.text, sizeof words.text, format, arguments);
    va_end(arguments);
    return words;
}

struct words fixed_words(double value, int decimals)
{
    int64_t unit = 1;
    for (int i = 0; i < decimals; i++)
        unit *= 10;
    double scaled = round(fabs(value) * (double)unit);
    if (!(scaled < 9e18))
        return words_of("%.0f", value);
    const char *sign = value < 0 && scaled > 0 ? "-" : "";
    if (decimals == 0)
        return words_of("%s%" PRId64, sign, (int64_t)scaled);
    return words_of("%s%" PRId64 ".%0*" PRId64, sign, (int64_t)scaled / unit, decimals,
                    (int64_t)scaled % unit);
}

struct words short_words(double value, int decimals)
{
    struct words words = fixed_words(value, decimals);
    if (strchr(words.text, '.')) {
        char *end = words.text + strlen(words.text);
        while (end[-1] == '0')
            end--;
        end[end[-1] == '.' ? -1 : 0] = '\0';
    }
    return words;
}

struct words time_words(picoseconds time)
{
    picoseconds size = time < 0 ? -time : time;
    if (size >= SECOND || size == 0)
        return words_of("%s s", short_words(to_seconds(time), 6).text);
    if (size >= MILLISECOND)
        return words_of("%s ms", short_words((double)time / MILLISECOND, 3).text);
    if (size >= MICROSECOND)
        return words_of("%s us", short_words((double)time / MICROSECOND, 3).text);
    return words_of("%s ns", short_words((double)time / NANOSECOND, 3).text);
}

struct words hertz_words(double hz)
{
    if (hz >= 1e9)
        return words_of("%s GHz", short_words(hz / 1e9, 3).text);
    if (hz >= 1e6)
        return words_of("%s MHz", short_words(hz / 1e6, 3).text);
    if (hz >= 1e3)
        return words_of("%s kHz", short_words(hz / 1e3, 3).text);
    return words_of("%s Hz", fixed_words(hz, 1).text);
}

struct words volt_words(double volts)
{
    return isnan(volts) ? words_of("undefined") : words_of("%s V", short_words(volts, 3).text);
}

struct words millivolt_words(double volts)
{
    return words_of("%s mV", short_words(1e3 * volts, 1).text);
}

struct words ohm_words(double ohms)
{
    if (ohms >= 1e6)
        return words_of("%s Mohm", short_words(ohms / 1e6, 3).text);
    if (ohms >= 1e3)
        return words_of("%s kohm", short_words(ohms / 1e3, 3).text);
    return words_of("%s ohm", short_words(ohms, 1).text);
}

struct words farad_words(double farads)
{
    double picofarads = round(farads * 1e15) / 1e3;
    if (picofarads >= 1e6)
        return words_of("%s uF", short_words(picofarads / 1e6, 3).text);
    if (picofarads >= 1e4)
        return words_of("%s nF", short_words(picofarads / 1e3, 3).text);
    return words_of("%s pF", short_words(picofarads, 3).text);
}

static void append(struct line *line, const char *format, va_list arguments)
{
    size_t room = sizeof line->text - line->length;
    int wanted = vsnprintf(line->text + line->length, room, format, arguments);
    if (wanted >= 0 && (size_t)wanted < room) {
        line->length += (size_t)wanted;
    } else {
        line->length = sizeof line->text - 1;
        memcpy(line->text + sizeof line->text - sizeof "...", "...", sizeof "...");
    }
}

void line_add(struct line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(line, format, arguments);
    va_end(arguments);
}

void line_item(struct line *line, const char *format, ...)
{
    if (line->length > 0)
        line_add(line, ", ");
    va_list arguments;
    va_start(arguments, format);
    append(line, format, arguments);
    va_end(arguments);
}

/* Not by vsnprintf(), which would take most of the time of listing a run's transfers. */
static void add_numbered(struct line *line, const char *before, const char *prefix, int number)
{
    char digits[sizeof "2147483647"] = "";
    char *first = digits + sizeof digits - 1;
    for (; number > 0; number /= 10)
        *--first = (char)('0' + number % 10);
    const char *const parts[] = {before, prefix, first};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const char *at = parts[i];
        while (*at && line->length + 1 < sizeof line->text)
            line->text[line->length++] = *at++;
        line->text[line->length] = '\0';
        if (*at)
            line_add(line, "%s", at);
    }
}

int line_ranges(struct line *line, const char *prefix, const bit *bits, int count, bit wanted)
{
    enum { ROOM_FOR_THE_REST = 320 };
    int total = 0;
    int unlisted = 0;
    for (int first = 0; first < count; first++) {
        if (bits[first] != wanted)
            continue;
        int last = first;
        while (last + 1 < count && bits[last + 1] == wanted)
            last++;
        if (line->length + ROOM_FOR_THE_REST > sizeof line->text && total > 0) {
            unlisted += last - first + 1;
        } else {
            add_numbered(line, total ? " " : "", prefix, first + 1);
            if (last > first)
                add_numbered(line, "-", prefix, last + 1);
        }
        total += last - first + 1;
        first = last;
    }
    if (unlisted)
        line_add(line, " and %d more", unlisted);
    return total;
}
