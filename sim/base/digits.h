/* Eight decimal digits at a time, for the fast scanners. */
#ifndef SIM_BASE_DIGITS_H
#define SIM_BASE_DIGITS_H

#include "sim/base/bytes.h"

/* The digits' values, with the first in the lowest byte. */
static inline uint64_t load_digits(const char *text)
{
    return load_word(text) ^ EACH_BYTE('0');
}

static inline bool all_are_digits(uint64_t word)
{
    return !((word | (word + EACH_BYTE(6))) & EACH_BYTE(0xF0));
}

/* Digits are paired, then the pairs, then the fours: three multiplications for eight. */
static inline uint64_t value_of_digits(uint64_t word)
{
    word = (word * (1 + (10 << 8)) >> 8) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000FFFF0000FFFF);
    return word * (1 + (UINT64_C(10000) << 32)) >> 32;
}

#endif
