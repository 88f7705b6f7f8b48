/* A VCD's identifiers, numbered as they are declared. A short one is its own key. */
#ifndef SIM_VCD_IDENTIFIERS_H
#define SIM_VCD_IDENTIFIERS_H

#include "sim/base/bytes.h"

enum { NO_SIGNAL = -1, SHORT_ID = 7 };

/* Added to a key, so that one small table is all that a scanner needs to pass a signal by. */
#define KEY_SKIPPED (UINT64_C(1) << 63)

struct identifiers {
    char **texts;
    int count;
    uint64_t *keys; /* in each slot; zero if it is free */
    int *signals;
    size_t slot_mask;
};

void identifiers_open(struct identifiers *table);
void identifiers_close(struct identifiers *table);

/* Returns its number, which is the next one if it is new. */
int identifiers_declare(struct identifiers *table, const char *id);

/* Where it is, or else the free slot where it belongs. */
size_t identifiers_slot(const struct identifiers *table, const char *id, size_t length);

/* Its number, or NO_SIGNAL. */
int identifiers_find(const struct identifiers *table, const char *id, size_t length);

void identifiers_skip(struct identifiers *table, int signal, bool skipped);

/*
 * Most writers count in base 94, with the lowest digit first. Up to three digits this is that
 * count, so their identifiers never collide, and neighbours in the design share cache lines.
 */
static inline size_t home_slot(uint64_t word, uint64_t id_mask, size_t slot_mask)
{
    uint64_t digits = (word - EACH_BYTE(' ')) & id_mask;
    uint64_t count = digits - (256 - 94) * ((digits >> 8) + 94 * (digits >> 16));
    return (size_t)(count + ((digits >> 24) * UINT64_C(0x9E3779B97F4A7C15) >> 32)) & slot_mask;
}

#endif
