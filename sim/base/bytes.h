/* Eight bytes of text at a time, as one word with the first byte lowest. */
#ifndef SIM_BASE_BYTES_H
#define SIM_BASE_BYTES_H

#include "models/logic.h"

#include <string.h>

enum { WORD_SIZE = 8 };

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

static inline uint64_t load_word(const char *text)
{
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return is_little_endian() ? word : __builtin_bswap64(word);
}

/* `count` is from 1 to 8. */
static inline uint64_t first_bytes(uint64_t word, size_t count)
{
    return word & UINT64_MAX >> 8 * (WORD_SIZE - count);
}

/* The top bit of each byte that is zero. */
static inline uint64_t zero_bytes(uint64_t word)
{
    return ~(((word & EACH_BYTE(0x7F)) + EACH_BYTE(0x7F)) | word) & EACH_BYTE(0x80);
}

/* FNV-1a, for telling things apart without keeping them. */
#define HASH_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t hash_step(uint64_t hash, uint64_t value)
{
    return (hash ^ value) * UINT64_C(0x100000001B3);
}

/* The number of the lowest bit that is set. One must be. */
static inline int lowest_bit(uint64_t bits)
{
    return __builtin_ctzll(bits);
}

#endif
