/* A VCD's identifiers, numbered as they are declared. One of up to eight bytes is its own key. */
#ifndef SIM_VCD_IDENTIFIERS_H
#define SIM_VCD_IDENTIFIERS_H

#include "sim/base/bytes.h"

enum { NO_SIGNAL = -1 };

struct id_slot {
    uint64_t key; /* zero if the slot is free */
    int signal;
    bool skipped;
};

struct identifiers {
    char **texts;
    int count;
    struct id_slot *slots;
    size_t slot_mask;
};

void identifiers_open(struct identifiers *table);
void identifiers_close(struct identifiers *table);

/* Returns its number, which is the next one if it is new. */
int identifiers_declare(struct identifiers *table, const char *id);

/* Its number, or NO_SIGNAL. */
int identifiers_find(const struct identifiers *table, const char *id, size_t length);

void identifiers_skip(struct identifiers *table, int signal, bool skipped);

static inline size_t home_slot(uint64_t key, size_t slot_mask)
{
    return (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 40) & slot_mask;
}

#endif
