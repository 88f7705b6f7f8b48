#include "sim/vcd/scan.h"

#include <string.h>

enum { WORD = 8, TAIL_RANGE = 100000000 };

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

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

/* Digits are paired, then the pairs, then the fours: three multiplications for eight. */
static inline uint64_t value_of(uint64_t word)
{
    word = (word * (1 + (10 << 8)) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return word * (1 + (UINT64_C(10000) << 32)) >> 32;
}

static inline bool ends_word(char c)
{
    return (unsigned char)(c - 1) < ' ';
}

/* A timestamp nearly always has the length of the last, and all but its last eight digits. */
struct stamp_shape {
    int digits;
    uint64_t head, head_mask; /* the '#' and those upper digits */
    picoseconds head_time;
    int tail_offset;
    int tail_shift; /* drops what follows a short tail, and adds leading zeros */
};

static bool learn_shape(const struct vcd *vcd, const char *at, struct stamp_shape *shape)
{
    int digits = (int)strspn(at + 1, "0123456789");
    int upper = MAX(digits - WORD, 0);
    if (digits == 0 || upper >= WORD || !ends_word(at[1 + digits]))
        return false;
    int64_t count = 0;
    for (int i = 1; i <= upper; i++)
        count = count * 10 + (at[i] - '0');
    if ((count + 1) * TAIL_RANGE > (TIME_LIMIT - MAX(vcd->zero, 0)) / vcd->unit)
        return false;
    uint64_t mask = UINT64_MAX >> 8 * (WORD - 1 - upper);
    *shape = (struct stamp_shape){digits,    load_digits(at) & mask,
                                  mask,      count * TAIL_RANGE * vcd->unit + vcd->zero,
                                  1 + upper, 8 * (WORD - digits + upper)};
    return true;
}

size_t vcd_scan(struct vcd *vcd, const int32_t routes[256], struct edge *restrict edges,
                size_t room)
{
    if (!is_little_endian() || !vcd->unit || !vcd->timed)
        return 0;
    const picoseconds unit = vcd->unit;
    picoseconds time = vcd->time;
    int64_t line = vcd->text.line;
    char *at = vcd->text.at;
    struct stamp_shape shape = {.head = 1};
    size_t made = 0;

    /* The zeros after the text match nothing here, so the loop needs no test for its end. */
    while (made < room) {
        if (at[0] == '#') {
            uint64_t tail = load_digits(at + shape.tail_offset) << shape.tail_shift;
            char after = at[1 + shape.digits];
            if ((load_digits(at) & shape.head_mask) != shape.head || !all_are_digits(tail) ||
                !ends_word(after)) {
                struct stamp_shape learnt;
                if (!learn_shape(vcd, at, &learnt))
                    break;
                shape = learnt;
                continue;
            }
            picoseconds next = shape.head_time + (picoseconds)value_of(tail) * unit;
            if (next < time)
                break;
            time = next;
            line += after == '\n';
            at += shape.digits + 2;
        }
        if ((at[0] | 1) == '1' && ends_word(at[2])) {
            int32_t route = routes[(unsigned char)at[1]];
            if (route == ROUTE_UNSURE)
                break;
            edges[made] = (struct edge){time, route, at[0] & 1};
            made += route != ROUTE_DROP;
            line += at[2] == '\n';
            at += 3;
        } else if (ends_word(at[0])) {
            line += *at++ == '\n';
        } else if (at[0] != '#') {
            break;
        }
    }
    vcd->time = time;
    vcd->text.line = line;
    vcd->text.at = at;
    return made;
}
