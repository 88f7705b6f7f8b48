/*
 * The fast way through the bulk of a VCD. It takes only what it is sure of, and leaves everything
 * else, errors included, to vcd_next(). The zeros after the text match nothing here, so no loop
 * needs a test for its end.
 */
#include "models/notation.h"
#include "sim/vcd/parser.h"

/* How many of 0, 1, x and z a text starts with, in either case. */
typedef size_t bit_counter(const char *text);

enum { X_OR_Z = 'x' ^ 'Z' };

INLINE size_t count_bits(const char *text)
{
    for (size_t at = 0;; at += WORD_SIZE) {
        uint64_t word = load_word(text + at);
        uint64_t bits = zero_bytes((word | EACH_BYTE(1)) ^ EACH_BYTE('1')) |
                        zero_bytes((word | EACH_BYTE(X_OR_Z)) ^ EACH_BYTE('z'));
        if (bits != EACH_BYTE(0x80))
            return at + (size_t)lowest_bit(bits ^ EACH_BYTE(0x80)) / 8;
    }
}

/* The top bit of the first byte that is white space, and perhaps of later ones. */
INLINE uint64_t spaces_in(uint64_t word)
{
    return (word - EACH_BYTE(' ' + 1)) & ~word & EACH_BYTE(0x80);
}

INLINE size_t word_length(const char *text)
{
    for (size_t at = 0;; at += WORD_SIZE) {
        uint64_t spaces = spaces_in(load_word(text + at));
        if (spaces)
            return at + (size_t)lowest_bit(spaces) / 8;
    }
}

enum outcome { TAKEN, SKIPPED, UNSURE };

/* For an identifier that is long, or that found its home slot taken. */
SELDOM static int search(const struct identifiers *table, const char *id)
{
    size_t length = word_length(id);
    size_t slot = identifiers_slot(table, id, length);
    return table->keys[slot] && ends_word(id[length]) ? (int)slot : -1;
}

/* Reads an identifier, and moves past it unless unsure. */
INLINE enum outcome take_identifier(const struct identifiers *table, const char **at, int *signal)
{
    const char *id = *at;
    uint64_t word = load_word(id);
    uint64_t spaces = spaces_in(word) | UINT64_C(1) << 63;
    uint64_t mask = (spaces ^ (spaces - 1)) >> 8;
    size_t length = (size_t)lowest_bit(spaces) / 8;
    size_t slot = home_slot(word, mask, table->slot_mask);
    uint64_t known = table->keys[slot];
    if (RARELY((known & ~KEY_SKIPPED) != (word & mask) || !known || !ends_word(id[length]))) {
        int found = search(table, id);
        if (found < 0)
            return UNSURE;
        slot = (size_t)found;
        known = table->keys[slot];
        length = word_length(id);
    }
    *at = id + length + 1;
    if (known & KEY_SKIPPED)
        return SKIPPED;
    *signal = table->signals[slot];
    return TAKEN;
}

INLINE enum outcome take_change(bit_counter *count, const struct identifiers *table,
                                const char **at, struct vcd_change *change)
{
    const char *text = *at;
    const char *id = text + 1;
    if ((*text | 1) == '1' || (*text | X_OR_Z) == 'z') {
        *change = (struct vcd_change){.value = text, .length = 1};
    } else {
        bool is_number = *text == 'r' && is_digit(text[1 + (text[1] == '-')]);
        if (*text != 'b' && !is_number)
            return UNSURE;
        size_t length = is_number ? word_length(text + 1) : count(text + 1);
        *change = (struct vcd_change){.value = text + 1, .length = (uint32_t)length, is_number};
        id += length;
        if (RARELY(*id++ != ' '))
            return UNSURE;
    }
    enum outcome outcome = take_identifier(table, &id, &change->signal);
    *at = outcome == UNSURE ? text : id;
    return outcome;
}

/* For a timestamp of a new shape, or of none that is fast. Returns what follows it, or NULL. */
SELDOM static const char *take_odd_stamp(struct vcd *vcd, const char *at)
{
    size_t length = word_length(at);
    picoseconds time = 0;
    if (!ends_word(at[length]) || vcd_stamp_problem(vcd, at, length, &time) || time < vcd->time)
        return NULL;
    learn_stamp(&vcd->stamp, at, vcd->unit, vcd->zero);
    vcd->time = time;
    return at + length + 1;
}

INLINE const char *take_stamp(stamp_reader *read, struct vcd *vcd, const char *at)
{
    picoseconds time = 0;
    if (RARELY(!read(&vcd->stamp, at, &time) || !ends_word(at[vcd->stamp.length]) ||
               time < vcd->time))
        return take_odd_stamp(vcd, at);
    vcd->time = time;
    return at + vcd->stamp.length + 1;
}

INLINE uint32_t space_bit(char space)
{
    return 1U << (space & 31);
}

INLINE size_t scan_with(bit_counter *count, stamp_reader *read, struct vcd *vcd,
                        struct vcd_change *restrict changes, size_t room)
{
    struct vcd_change *out = changes;
    const char *at = vcd->text.at;
    uint32_t spaces = 0; /* a bit for each kind that has been passed */
    while (out < changes + room) {
        if (*at == '#') {
            const char *next = take_stamp(read, vcd, at);
            if (!next)
                break;
            at = next;
            spaces |= space_bit(at[-1]);
        }
        struct vcd_change change;
        enum outcome outcome = take_change(count, &vcd->identifiers, &at, &change);
        if (outcome == TAKEN) {
            change.time = vcd->time;
            *out++ = change;
        } else if (outcome == UNSURE) {
            if (*at == '#')
                continue;
            if (!ends_word(*at))
                break;
            at++;
        }
        spaces |= space_bit(at[-1]);
    }
    if (spaces & ~(space_bit('\n') | space_bit('\r')))
        vcd_note_untidy(vcd, at);
    text_pass(&vcd->text, (size_t)(at - vcd->text.at));
    return (size_t)(out - changes);
}

#ifdef AVX2
AVX2 INLINE uint64_t bits_in_32(const char *text)
{
    __m256i bytes = load_block(text);
    return (uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(bytes | _mm256_set1_epi8(1), _mm256_set1_epi8('1')) |
        _mm256_cmpeq_epi8(bytes | _mm256_set1_epi8(X_OR_Z), _mm256_set1_epi8('z')));
}

AVX2 INLINE size_t count_bits_avx2(const char *text)
{
    for (size_t at = 0;; at += 64) {
        uint64_t others = ~(bits_in_32(text + at) | bits_in_32(text + at + 32) << 32);
        if (others)
            return at + (size_t)lowest_bit(others);
    }
}

/* Goes from one line that the skim finds to the next, and leaves the last in sight to the scan. */
AVX2 static size_t sift(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    size_t count = 0;
    const char *at = vcd->text.at;
    for (struct skimmed found; count < room && skim_next(vcd, at, &found);) {
        at = found.line;
        if (found.stamp)
            take_stamp(read_stamp_avx2, vcd, found.stamp);
        if (!found.is_sought)
            break;
        if (*at == '#') {
            take_stamp(read_stamp_avx2, vcd, at);
            at += word_length(at);
            continue;
        }
        enum outcome outcome =
            take_change(count_bits_avx2, &vcd->identifiers, &at, &changes[count]);
        changes[count].time = vcd->time;
        count += outcome == TAKEN;
        if (outcome == UNSURE)
            break;
    }
    text_pass(&vcd->text, (size_t)(at - vcd->text.at));
    return count;
}

AVX2 static size_t scan_avx2(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    size_t count = sift(vcd, changes, room);
    return count + scan_with(count_bits_avx2, read_stamp_avx2, vcd, changes + count, room - count);
}
#endif

size_t vcd_scan(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    if (!vcd_may_scan(vcd))
        return 0;
#ifdef AVX2
    if (vcd->scanner == SCAN_FASTEST && has_avx2())
        return scan_avx2(vcd, changes, room);
#endif
    return scan_with(count_bits, read_stamp, vcd, changes, room);
}

size_t vcd_read(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    size_t count = vcd_scan(vcd, changes, room);
    return count > 0 ? count : vcd_next(vcd, changes);
}

bool vcd_follow(struct vcd *vcd, const struct vcd *leader, struct vcd_place before)
{
    struct text *text = &vcd->text;
    size_t size = (size_t)(leader->text.at - before.text);
    if (vcd->time != before.time || !vcd_may_scan(vcd))
        return false;
    /* Only text that is wanted in any case is read, so no error comes to light early. */
    for (size_t have = 0; (have = (size_t)(text->end - text->at)) < size;)
        if (memcmp(text->at, before.text, have) != 0 || !vcd_fill(vcd))
            return false;
    if (memcmp(text->at, before.text, size) != 0)
        return false;
    text->at += size;
    text->line += leader->text.line - before.line;
    vcd->time = leader->time;
    return true;
}
