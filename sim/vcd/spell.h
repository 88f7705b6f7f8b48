/* Spelling a VCD's changes quickly, into a buffer that has room to spare. */
#ifndef SIM_VCD_SPELL_H
#define SIM_VCD_SPELL_H

#include "sim/base/format.h"

#include <inttypes.h>
#include <string.h>

enum { FIRST_ID = '!', ID_CHARACTERS = 94, LOWER_RANGE = 100000000 };

/* Copied whole and then stepped over by its length, which is faster than copying just enough. */
struct fragment {
    char text[15];
    uint8_t length;
};

/* All but the last eight digits seldom change, so their text is kept. It starts zeroed. */
struct stamp_speller {
    uint64_t upper_value;
    struct fragment upper_text;
    char four_digits[10000][4];
};

static inline struct fragment fragment_of(struct words words)
{
    struct fragment fragment = {.length = (uint8_t)MIN(strlen(words.text), sizeof fragment.text)};
    memcpy(fragment.text, words.text, fragment.length);
    return fragment;
}

static inline char *put_fragment(char *out, const struct fragment *fragment)
{
    size_t length = fragment->length;
    memcpy(out, fragment, sizeof *fragment);
    return out + length;
}

static inline char *put_digits(char *out, uint64_t number)
{
    char digits[20];
    size_t count = 0;
    do
        digits[sizeof digits - ++count] = (char)('0' + number % 10);
    while (number /= 10);
    memcpy(out, digits + sizeof digits - count, count);
    return out + count;
}

static inline void spell_digits(struct stamp_speller *speller)
{
    for (int number = 0; number < COUNT_OF(speller->four_digits); number++)
        for (int place = 3, rest = number; place >= 0; place--, rest /= 10)
            speller->four_digits[number][place] = (char)('0' + rest % 10);
}

static inline char *put_timestamp(struct stamp_speller *restrict speller, char *restrict out,
                                  uint64_t step)
{
    if (step < LOWER_RANGE) {
        *out++ = '#';
        out = put_digits(out, step);
    } else {
        if (step < speller->upper_value || step - speller->upper_value >= LOWER_RANGE) {
            if (speller->upper_value == 0)
                spell_digits(speller);
            speller->upper_value = step - step % LOWER_RANGE;
            speller->upper_text = fragment_of(words_of("#%" PRIu64, step / LOWER_RANGE));
        }
        uint32_t lower = (uint32_t)(step - speller->upper_value);
        out = put_fragment(out, &speller->upper_text);
        memcpy(out, speller->four_digits[lower / 10000], 4);
        memcpy(out + 4, speller->four_digits[lower % 10000], 4);
        out += 8;
    }
    *out++ = '\n';
    return out;
}

#endif
