/* The values and the extent of one side of a comparison of waves. */
#include "sim/compare/wave_side.h"

#include "sim/base/strings.h"

enum { EXACT_BITS = 53 };

static struct value text_value(const char *text, size_t length)
{
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < length; i++)
        hash = hash_step(hash, (uint8_t)text[i]);
    return (struct value){NAN, hash};
}

/* 0011 and 11 are one vector, and so are xx1 and x1. */
static bool is_padding(char first, char second)
{
    return first == '0' ? second == '0' || second == '1'
                        : first != '1' && lower_case(first) == lower_case(second);
}

static struct value vector_value(const char *text, size_t length)
{
    for (; length > 1 && is_padding(text[0], text[1]); length--)
        text++;
    if (length == 1 && lower_case(*text) == 'x')
        return UNKNOWN_VALUE;
    struct value value = {0, HASH_START};
    bool is_plain = length <= EXACT_BITS;
    for (size_t i = 0; i < length; i++) {
        is_plain &= text[i] == '0' || text[i] == '1';
        value.number = value.number * 2 + (text[i] == '1');
        value.pattern = hash_step(value.pattern, (uint8_t)lower_case(text[i]));
    }
    return is_plain ? (struct value){value.number, 0} : (struct value){NAN, value.pattern};
}

struct value wave_value(struct vcd *vcd, const struct vcd_change *change)
{
    if (change->is_number)
        return (struct value){vcd_real(vcd, change), 0};
    if (vcd->signals[change->signal].kind == VCD_STRING)
        return text_value(change->value, change->length);
    return vector_value(change->value, change->length);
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
