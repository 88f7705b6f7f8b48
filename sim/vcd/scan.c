/*
 * The fast way through the bulk of a simulator's VCD, which has one change on each line. The ends
 * of the lines are found first, so that the processor can work on several lines at once. It takes
 * only what it is sure of, and leaves everything else, errors included, to vcd_next().
 */
#include "models/notation.h"
#include "sim/vcd/parser.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#define INLINE static inline __attribute__((always_inline))

enum { BLOCK = 64, LONGEST_STRETCH = 64 * BLOCK, ENDS_AT_ONCE = 8 };

/* All that differs between processors. */
struct primitives {
    uint64_t (*newlines)(const char *block); /* a bit for each of its bytes */
    size_t (*bits)(const char *text);        /* how many of 0, 1, x and z it starts with */
};

INLINE uint64_t word_wide_newlines(const char *block)
{
    uint64_t found = 0;
    for (int at = 0; at < BLOCK; at += WORD_SIZE) {
        uint64_t marks = zero_bytes(load_word(block + at) ^ EACH_BYTE('\n'));
        found |= marks * UINT64_C(0x0002040810204081) >> 56 << at;
    }
    return found;
}

INLINE size_t word_wide_bits(const char *text)
{
    for (size_t at = 0;; at += WORD_SIZE) {
        uint64_t word = load_word(text + at);
        uint64_t others = EACH_BYTE(0x80) ^ (zero_bytes((word | EACH_BYTE(1)) ^ EACH_BYTE('1')) |
                                             zero_bytes((word | EACH_BYTE(2)) ^ EACH_BYTE('z')));
        if (others)
            return at + (size_t)lowest_bit(others) / 8;
    }
}

/* How many bytes come before the first white space. */
INLINE size_t word_length(const char *text)
{
    for (size_t at = 0;; at += WORD_SIZE) {
        uint64_t word = load_word(text + at);
        uint64_t spaces = (word - EACH_BYTE(' ' + 1)) & ~word & EACH_BYTE(0x80);
        if (spaces)
            return at + (size_t)lowest_bit(spaces) / 8;
    }
}

/* Several are written whether or not they are there, since their number would defeat a branch. */
INLINE size_t find_line_ends(struct primitives with, const char *text, size_t size, uint16_t *ends)
{
    size_t count = 0;
    for (size_t at = 0; at < size; at += BLOCK) {
        uint64_t found = with.newlines(text + at);
        uint16_t *out = ends + count;
        count += (size_t)__builtin_popcountll(found);
        do {
#pragma GCC unroll 8
            for (int i = 0; i < ENDS_AT_ONCE; i++, found &= found - 1)
                *out++ = (uint16_t)(at + (size_t)lowest_bit(found | UINT64_C(1) << 63));
        } while (found);
    }
    return count;
}

/* What the scan keeps in registers. */
struct scan {
    struct vcd *vcd;
    const struct id_slot *slots;
    size_t slot_mask;
    picoseconds time;
    struct vcd_change *out;
};

INLINE bool take_stamp(struct scan *scan, const char *line, size_t length)
{
    struct vcd *vcd = scan->vcd;
    picoseconds time = 0;
    if ((size_t)vcd->stamp.length != length || !read_stamp(&vcd->stamp, line, &time)) {
        if (!learn_stamp(&vcd->stamp, line, vcd->unit, vcd->zero) ||
            (size_t)vcd->stamp.length != length)
            return false;
        read_stamp(&vcd->stamp, line, &time);
    }
    if (time < scan->time)
        return false;
    scan->time = time;
    return true;
}

/* Only a declared identifier is found, so this also proves that nothing else is on the line. */
INLINE const struct id_slot *find(const struct scan *scan, const char *id, size_t length)
{
    if (length - 1 >= WORD_SIZE)
        return NULL;
    uint64_t key = first_bytes(load_word(id), length);
    for (size_t at = home_slot(key, scan->slot_mask); scan->slots[at].key;
         at = (at + 1) & scan->slot_mask)
        if (scan->slots[at].key == key)
            return &scan->slots[at];
    return NULL;
}

INLINE bool take_line(struct primitives with, struct scan *scan, const char *line, size_t length)
{
    static const bool starts_bits[256] = {['0'] = 1, ['1'] = 1, ['x'] = 1, ['z'] = 1, ['b'] = 1};
    size_t is_spaced = 1; /* the value follows a letter, and a space follows it */
    size_t value_length = 0;
    if (starts_bits[(unsigned char)line[0]]) {
        /* Lone bits and vectors come in no order, so both go one way. */
        is_spaced = line[0] == 'b';
        value_length = 1 + ((with.bits(line + 1) - 1) & -is_spaced);
    } else if (line[0] == '#') {
        return take_stamp(scan, line, length);
    } else if (line[0] == 'r' && is_digit(line[1 + (line[1] == '-')])) {
        value_length = word_length(line + 1);
    } else {
        return length == 0;
    }

    size_t id_at = value_length + 2 * is_spaced;
    const struct id_slot *slot = find(scan, line + id_at, length - id_at);
    if (!slot || (is_spaced & (line[id_at - 1] != ' ')))
        return false;
    if (!slot->skipped)
        *scan->out++ = (struct vcd_change){scan->time, line + is_spaced, slot->signal,
                                           (uint32_t)value_length, line[0] == 'r'};
    return true;
}

/* The stretches start short, in case this is a file in which little can be taken. */
INLINE size_t scan_with(struct primitives with, struct vcd *vcd, struct vcd_change *changes,
                        size_t room)
{
    struct scan scan = {vcd, vcd->identifiers.slots, vcd->identifiers.slot_mask, vcd->time,
                        changes};
    uint16_t ends[LONGEST_STRETCH + ENDS_AT_ONCE];
    char *line = vcd->text.at;
    char *stretch = line;
    size_t count = 0;
    size_t taken = 0;
    for (size_t size = BLOCK; taken == count && stretch < vcd->text.end;
         stretch += size, size = MIN(2 * size, LONGEST_STRETCH)) {
        size = MIN(size, (size_t)(vcd->text.end - stretch));
        count = find_line_ends(with, stretch, size, ends);
        size_t most = MIN(count, room - (size_t)(scan.out - changes));
        for (taken = 0; taken < most; taken++) {
            char *end = stretch + ends[taken];
            if (!take_line(with, &scan, line,
                           (size_t)(end - line) - (end > line && end[-1] == '\r')))
                break;
            line = end + 1;
        }
        vcd->text.line += (int64_t)taken;
    }
    vcd->time = scan.time;
    vcd->text.at = line;
    return (size_t)(scan.out - changes);
}

static size_t scan_word_wide(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    return scan_with((struct primitives){word_wide_newlines, word_wide_bits}, vcd, changes, room);
}

#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

/* A bit for each of 32 bytes that equals `wanted`, once the bits of `ignored` are set in it. */
AVX2 INLINE __m256i matches(const char *text, char wanted, char ignored)
{
    __m256i bytes = _mm256_loadu_si256((const __m256i *)text);
    return _mm256_cmpeq_epi8(bytes | _mm256_set1_epi8(ignored), _mm256_set1_epi8(wanted));
}

AVX2 INLINE uint64_t mask_of(__m256i low, __m256i high)
{
    return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high)
                                                     << 32;
}

AVX2 INLINE uint64_t avx2_newlines(const char *block)
{
    return mask_of(matches(block, '\n', 0), matches(block + 32, '\n', 0));
}

AVX2 INLINE size_t avx2_bits(const char *text)
{
    for (const char *at = text;; at += BLOCK) {
        uint64_t others = ~mask_of(matches(at, '1', 1) | matches(at, 'z', 2),
                                   matches(at + 32, '1', 1) | matches(at + 32, 'z', 2));
        if (others)
            return (size_t)(at - text + lowest_bit(others));
    }
}

AVX2 static size_t scan_avx2(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    return scan_with((struct primitives){avx2_newlines, avx2_bits}, vcd, changes, room);
}
#endif

static size_t scan(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    if (vcd->scanner == SCAN_PLAIN || vcd->comment_line || vcd->cut_line)
        return 0;
#ifdef __x86_64__
    if (vcd->scanner == SCAN_FASTEST && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi2"))
        return scan_avx2(vcd, changes, room);
#endif
    return scan_word_wide(vcd, changes, room);
}

size_t vcd_read(struct vcd *vcd, struct vcd_change *changes, size_t room)
{
    size_t count = scan(vcd, changes, room);
    return count > 0 ? count : vcd_next(vcd, changes);
}
