/* Learns the shape of a timestamp, for the fast scanners. */
#include "sim/vcd/stamp.h"

enum { TAIL_RANGE = 100000000 };

static void describe_bytes(struct stamp_shape *shape, const char *at)
{
    enum { NOTHING = 0x80 };
    for (int i = 0; i < COUNT_OF(shape->least); i++) {
        bool in_head = i < shape->tail_offset;
        int place = shape->length - WORD_SIZE + i;
        shape->least[i] = (uint8_t)(in_head ? at[i] : '0');
        shape->range[i] = i < shape->length ? 9 * !in_head : UINT8_MAX;
        shape->tail[i] = (uint8_t)(place > 0 && place < shape->length ? place : NOTHING);
    }
}

bool learn_stamp(struct stamp_shape *shape, const char *at, picoseconds unit, picoseconds zero)
{
    int digits = (int)strspn(at + 1, "0123456789");
    int upper = MAX(digits - WORD_SIZE, 0);
    if (!unit || digits == 0 || upper >= WORD_SIZE || !ends_word(at[1 + digits]))
        return false;
    int64_t count = 0;
    for (int i = 1; i <= upper; i++)
        count = count * 10 + (at[i] - '0');
    if ((count + 1) * TAIL_RANGE > (TIME_LIMIT - MAX(zero, 0)) / unit)
        return false;
    uint64_t mask = first_bytes(UINT64_MAX, 1 + (size_t)upper);
    *shape = (struct stamp_shape){.head = load_word(at) & mask,
                                  .head_mask = mask,
                                  .head_time = count * TAIL_RANGE * unit + zero,
                                  .unit = unit,
                                  .length = 1 + digits,
                                  .tail_offset = 1 + upper,
                                  .tail_shift = 8 * (WORD_SIZE - digits + upper)};
    describe_bytes(shape, at);
    return true;
}
