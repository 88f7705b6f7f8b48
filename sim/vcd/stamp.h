/* Timestamps, quickly: one nearly always differs from the last only in its last digits. */
#ifndef SIM_VCD_STAMP_H
#define SIM_VCD_STAMP_H

#include "sim/base/digits.h"
#include "sim/base/vectors.h"

/* The tail is the last eight digits, and the head is what comes before them, from the '#' on. */
struct stamp_shape {
    uint64_t head, head_mask;
    picoseconds head_time, unit;
    int length, tail_offset;
    int tail_shift; /* drops what follows a short tail, and adds leading zeros */

    /* The same for vectors: each byte's least value and its range, and the places of the tail. */
    uint8_t least[2 * WORD_SIZE], range[2 * WORD_SIZE], tail[2 * WORD_SIZE];
};

#define NO_STAMP_SHAPE ((struct stamp_shape){.head = 1, .least = {1}})

/* Takes the shape of the timestamp at `at`. False unless it is a whole number of whole units. */
bool learn_stamp(struct stamp_shape *shape, const char *at, picoseconds unit, picoseconds zero);

/* White space, but not the zeros that follow the text. */
static inline bool ends_word(char c)
{
    return (unsigned char)(c - 1) < ' ';
}

/* False unless the text starts with a timestamp of this shape. What follows is not looked at. */
typedef bool stamp_reader(const struct stamp_shape *shape, const char *at, picoseconds *time);

INLINE bool read_stamp(const struct stamp_shape *shape, const char *at, picoseconds *time)
{
    uint64_t tail = load_digits(at + shape->tail_offset) << shape->tail_shift;
    if ((load_word(at) & shape->head_mask) != shape->head || !all_are_digits(tail))
        return false;
    *time = shape->head_time + (picoseconds)value_of_digits(tail) * shape->unit;
    return true;
}

#ifdef AVX2
AVX2 INLINE __m128i load_vector(const void *bytes)
{
    return _mm_loadu_si128((const __m128i *)bytes);
}

AVX2 INLINE bool read_stamp_avx2(const struct stamp_shape *shape, const char *at, picoseconds *time)
{
    __m128i values = _mm_sub_epi8(load_vector(at), load_vector(shape->least));
    __m128i excess = _mm_subs_epu8(values, load_vector(shape->range));
    if (!_mm_testz_si128(excess, excess))
        return false;
    __m128i digits = _mm_shuffle_epi8(values, load_vector(shape->tail));
    __m128i twos = _mm_maddubs_epi16(digits, _mm_set1_epi16(10 | 1 << 8));
    __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(100 | 1 << 16));
    __m128i eight = _mm_madd_epi16(_mm_packus_epi32(fours, fours), _mm_set1_epi32(10000 | 1 << 16));
    *time = shape->head_time + (picoseconds)(uint32_t)_mm_cvtsi128_si32(eight) * shape->unit;
    return true;
}
#endif

#endif
