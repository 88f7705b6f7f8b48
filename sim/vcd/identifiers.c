/* The hash table from a VCD's identifiers to its signals. */
#include "sim/vcd/identifiers.h"

#include "sim/base/memory.h"

#include <stdlib.h>

enum { FIRST_SLOTS = 256, SLOTS_FOR_EACH = 3 };

#define KEY_HASHED (UINT64_C(1) << 62)

static uint64_t key_of(const char *id, size_t length)
{
    uint64_t key = 0;
    for (size_t i = length; i-- > 0;)
        key = key * (length <= SHORT_ID ? 256 : UINT64_C(0x100000001B3)) + (unsigned char)id[i];
    return length <= SHORT_ID ? key : (key | KEY_HASHED) & ~KEY_SKIPPED;
}

static bool holds(const struct identifiers *table, size_t slot, const char *id, size_t length)
{
    const char *text = table->texts[table->signals[slot]];
    return strlen(text) == length && memcmp(text, id, length) == 0;
}

/* The home slots are filled in long runs, so the search must leave them in long steps. */
size_t identifiers_slot(const struct identifiers *table, const char *id, size_t length)
{
    uint64_t key = key_of(id, length);
    size_t step = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 32) | 1;
    size_t slot =
        home_slot(key, first_bytes(UINT64_MAX, MAX(MIN(length, WORD_SIZE), 1)), table->slot_mask);
    while (table->keys[slot] &&
           !((table->keys[slot] & ~KEY_SKIPPED) == key && holds(table, slot, id, length)))
        slot = (slot + step) & table->slot_mask;
    return slot;
}

static void place(struct identifiers *table, int signal)
{
    const char *id = table->texts[signal];
    size_t slot = identifiers_slot(table, id, strlen(id));
    table->keys[slot] = key_of(id, strlen(id));
    table->signals[slot] = signal;
}

static void make_slots(struct identifiers *table, size_t count)
{
    free(table->keys);
    free(table->signals);
    table->keys = allocate(count, sizeof *table->keys);
    table->signals = allocate(count, sizeof *table->signals);
    table->slot_mask = count - 1;
    for (int i = 0; i < table->count; i++)
        place(table, i);
}

void identifiers_open(struct identifiers *table)
{
    *table = (struct identifiers){0};
    make_slots(table, FIRST_SLOTS);
}

void identifiers_close(struct identifiers *table)
{
    for (int i = 0; i < table->count; i++)
        free(table->texts[i]);
    free((void *)table->texts);
    free(table->keys);
    free(table->signals);
}

int identifiers_find(const struct identifiers *table, const char *id, size_t length)
{
    size_t slot = identifiers_slot(table, id, length);
    return table->keys[slot] ? table->signals[slot] : NO_SIGNAL;
}

int identifiers_declare(struct identifiers *table, const char *id)
{
    int signal = identifiers_find(table, id, strlen(id));
    if (signal != NO_SIGNAL)
        return signal;
    if ((size_t)table->count * SLOTS_FOR_EACH > table->slot_mask)
        make_slots(table, 2 * (table->slot_mask + 1));
    *APPEND(table->texts, table->count) = copy_text(id);
    place(table, table->count - 1);
    return table->count - 1;
}

void identifiers_skip(struct identifiers *table, int signal, bool skipped)
{
    const char *id = table->texts[signal];
    uint64_t *key = &table->keys[identifiers_slot(table, id, strlen(id))];
    *key = (*key & ~KEY_SKIPPED) | (skipped ? KEY_SKIPPED : 0);
}
