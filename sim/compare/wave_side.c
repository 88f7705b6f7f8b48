#include "sim/compare/wave_side.h"

#include "sim/base/strings.h"

enum { EXACT_BITS = 53 };

/* 0011 and 11 are one vector, and so are xx1 and x1. */
struct value wave_value(struct vcd *vcd, const struct vcd_change *change)
{
    if (change->is_number)
        return (struct value){vcd_real(vcd, change), 0};
    const char *text = change->value;
    size_t length = change->length;
    if (length == 1 && (*text | 1) == '1')
        return (struct value){*text & 1, 0};
    for (; length > 1 &&
           (text[0] == '0' ? text[1] == '0' || text[1] == '1'
                           : text[0] != '1' && lower_case(text[0]) == lower_case(text[1]));
         length--)
        text++;

    struct value value = {0, 0};
    bool plain = length <= EXACT_BITS;
    for (size_t i = 0; i < length; i++) {
        plain &= text[i] == '0' || text[i] == '1';
        value.number = value.number * 2 + (text[i] == '1');
        value.pattern = (value.pattern + (uint8_t)lower_case(text[i])) * UINT64_C(0x100000001B3);
    }
    if (plain)
        return (struct value){value.number, 0};
    return length == 1 && lower_case(*text) == 'x' ? UNKNOWN_VALUE
                                                   : (struct value){NAN, value.pattern};
}

void waves_note_change(struct waves *waves, enum side side, picoseconds time)
{
    struct extent *extent = &waves->extents[side];
    if (time > MAX(extent->start, waves->options.from)) {
        extent->first_change = MIN(extent->first_change, time);
        extent->last_change = time;
    }
}

void waves_read_ahead(struct waves *waves, enum side side, size_t most)
{
    struct wave_file *file = &waves->files[side];
    file->next = file->changes;
    file->end = file->changes + vcd_read(&file->vcd, file->changes, most);
    if (!has_change(waves, side))
        waves->extents[side].end = file_time(waves, side);
}
