#include "sim/vcd/scan.h"

#include <string.h>

enum { WORD = 8, MAX_DIGITS = 2 * WORD };

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static bool is_little_endian(void)
{
    const uint16_t one = 1;
    return *(const uint8_t *)&one == 1;
}

/* The digits' values, with the first in the lowest byte. */
static inline uint64_t load_digits(const char *text)
{
    uint64_t word = 0;
    memcpy(&word, text, WORD);
    return word ^ EACH_BYTE('0');
}

static inline bool all_are_digits(uint64_t word)
{
    return !((word | (word + EACH_BYTE(6))) & EACH_BYTE(0xF0));
}

/* Neighbouring digits are paired, then the pairs, then the fours: three multiplications for eight. */
static inline uint64_t value_of(uint64_t word)
{
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (word * 10000 + (word >> 32)) & UINT64_C(0xFFFFFFFF);
}

/* Shifting a word up pushes out what follows the digits and brings in leading zeros. */
static inline bool read_digits(const char *text, int count, uint64_t *value)
{
    uint64_t high = count > WORD ? load_digits(text) << 8 * (MAX_DIGITS - count) : 0;
    uint64_t low = count > WORD ? load_digits(text + count - WORD)
                                : load_digits(text) << 8 * (WORD - count);
    *value = value_of(high) * 100000000 + value_of(low);
    return all_are_digits(high) && all_are_digits(low);
}

static inline bool ends_word(char c)
{
    return c == '\n' || c == ' ' || c == '\r';
}

size_t vcd_scan(struct vcd *vcd, const int32_t routes[256], struct edge *edges, size_t room)
{
    if (!is_little_endian() || !vcd->unit || !vcd->timed)
        return 0;
    const picoseconds unit = vcd->unit;
    const picoseconds zero = vcd->zero;
    const uint64_t last_count = (uint64_t)((TIME_LIMIT - MAX(zero, 0)) / unit);
    picoseconds time = vcd->time;
    int64_t line = vcd->text.line;
    char *at = vcd->text.at;
    size_t made = 0;

    /* A timestamp is nearly always as long as the last, so the next word's place is not waited for. */
    int digits = 1;
    /* The zeros after the text match nothing here, so the loop needs no test for its end. */
    while (made < room) {
        if (at[0] == '#') {
            uint64_t count = 0;
            if (!ends_word(at[1 + digits]) || !read_digits(at + 1, digits, &count)) {
                digits = (int)strspn(at + 1, "0123456789");
                if (digits == 0 || digits > MAX_DIGITS || !ends_word(at[1 + digits]))
                    break;
                continue;
            }
            if (count > last_count || (picoseconds)count * unit + zero < time)
                break;
            time = (picoseconds)count * unit + zero;
            line += at[1 + digits] == '\n';
            at += digits + 2;
        } else if ((at[0] | 1) == '1' && ends_word(at[2])) {
            int32_t route = routes[(unsigned char)at[1]];
            if (route == ROUTE_UNSURE)
                break;
            edges[made] = (struct edge){time, route, at[0] & 1};
            made += route != ROUTE_DROP;
            line += at[2] == '\n';
            at += 3;
        } else if (ends_word(at[0])) {
            line += *at++ == '\n';
        } else {
            break;
        }
    }
    vcd->time = time;
    vcd->text.line = line;
    vcd->text.at = at;
    return made;
}
