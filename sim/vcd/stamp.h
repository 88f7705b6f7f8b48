/* Timestamps, quickly: one nearly always has the length of the last, and all but its last digits.
 */
#ifndef SIM_VCD_STAMP_H
#define SIM_VCD_STAMP_H

#include "sim/base/digits.h"

/* The tail is the last eight digits, and the head is what comes before them, from the '#' on. */
struct stamp_shape {
    uint64_t head, head_mask;
    picoseconds head_time, unit;
    int length, tail_offset;
    int tail_shift; /* drops what follows a short tail, and adds leading zeros */
};

#define NO_STAMP_SHAPE ((struct stamp_shape){.head = 1})

/* Takes the shape of the timestamp at `at`. False unless it is a whole number of whole units. */
bool learn_stamp(struct stamp_shape *shape, const char *at, picoseconds unit, picoseconds zero);

/* White space, but not the zeros that follow the text. */
static inline bool ends_word(char c)
{
    return (unsigned char)(c - 1) < ' ';
}

/* False unless the text starts with a timestamp of this shape. What follows is not looked at. */
static inline bool read_stamp(const struct stamp_shape *shape, const char *at, picoseconds *time)
{
    uint64_t tail = load_digits(at + shape->tail_offset) << shape->tail_shift;
    if ((load_word(at) & shape->head_mask) != shape->head || !all_are_digits(tail))
        return false;
    *time = shape->head_time + (picoseconds)value_of_digits(tail) * shape->unit;
    return true;
}

#endif
