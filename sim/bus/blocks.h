/* The blocks of a part with no model: which last bits of a transfer choose its latch. */
#ifndef SIM_BUS_BLOCKS_H
#define SIM_BUS_BLOCKS_H

#include "models/layout.h"

/* All that matters here of one transfer. */
struct trailer {
    uint16_t length;
    uint8_t address;
    uint8_t last_bits; /* the very last in bit 0 */
};

struct blocks {
    int address;
    bool are_display_data; /* else instructions, or a tuner's or a volume control's settings */
    int count;
    struct block {
        int length;
        char dd[MAX_DD_BITS + 1]; /* in wire order; empty if there is only one block */
        int transfers;
    } list[MAX_BLOCKS]; /* in the order in which they first came */
};

/* From the transfers for one address among `trailers`, with no fewer DD bits than given. */
struct blocks find_blocks(const struct trailer *trailers, int count, int address,
                          int least_dd_bits);

#endif
