#include "sim/vcd/identifiers.h"

#include "sim/base/memory.h"

#include <stdlib.h>

/* A scanner pays dearly for each identifier that is not in its home slot. */
enum { FIRST_SLOTS = 256, SLOTS_FOR_EACH = 4 };

/* A long one's is a hash, with a low byte of zero to tell it from any short one's. */
static uint64_t key_of(const char *id, size_t length)
{
    uint64_t key = 0;
    for (size_t i = length; i-- > 0;)
        key = key * (length <= WORD_SIZE ? 256 : 257) + (unsigned char)id[i];
    return length <= WORD_SIZE ? key : (key | UINT64_C(1) << 55) << 8;
}

static bool holds(const struct identifiers *table, const struct id_slot *slot, const char *id,
                  size_t length)
{
    const char *text = table->texts[slot->signal];
    return length <= WORD_SIZE || (strncmp(text, id, length) == 0 && !text[length]);
}

/* Where it is, or else where it belongs. */
static struct id_slot *slot_of(const struct identifiers *table, const char *id, size_t length)
{
    uint64_t key = key_of(id, length);
    for (size_t at = home_slot(key, table->slot_mask);; at = (at + 1) & table->slot_mask) {
        struct id_slot *slot = &table->slots[at];
        if (!slot->key || (slot->key == key && holds(table, slot, id, length)))
            return slot;
    }
}

static void place(struct identifiers *table, int signal)
{
    const char *id = table->texts[signal];
    *slot_of(table, id, strlen(id)) = (struct id_slot){key_of(id, strlen(id)), signal};
}

static void make_slots(struct identifiers *table, size_t count)
{
    free(table->slots);
    table->slots = allocate(count, sizeof *table->slots);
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
    free(table->slots);
}

int identifiers_find(const struct identifiers *table, const char *id, size_t length)
{
    const struct id_slot *slot = slot_of(table, id, length);
    return slot->key ? slot->signal : NO_SIGNAL;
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
    slot_of(table, id, strlen(id))->skipped = skipped;
}
