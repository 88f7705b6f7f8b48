/* The shift register and the blocks latched from it. D numbers are only a view of the blocks. */
#ifndef MODELS_LATCHES_H
#define MODELS_LATCHES_H

#include "models/model.h"
#include "models/receiver.h"

struct latches {
    bit shift[MAX_TRANSFER_BITS]; /* the newest bit is the last */
    bit blocks[MAX_BLOCKS][MAX_TRANSFER_BITS];
    int written;         /* how many blocks have been */
    int age[MAX_BLOCKS]; /* those blocks, oldest first: where two overlap, the newer shows */
    enum mode mode;
    bit control[MAX_CONTROL_BITS];
};

void latches_power_on(struct latches *latches);

/* Shifts a frame in and latches the block that its DD selects. Returns that, or NO_BLOCK. */
int latches_load(struct latches *latches, const struct model *model, const struct frame *frame);

/* Brings the D bits that one block holds up to date, or all of them. */
void latches_view_block(const struct latches *latches, const struct model *model, int block,
                        int duty, bit *display);
void latches_view(const struct latches *latches, const struct model *model, int duty, bit *display);

static inline const bit *latches_block_end(const struct latches *latches, int block)
{
    return latches->blocks[block] + MAX_TRANSFER_BITS;
}

#endif
