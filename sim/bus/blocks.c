/*
 * A refresh writes each block once. So cut the traffic into rounds, each ending where a code comes
 * again: too few bits make two blocks look like one and the rounds short, and past the true DD
 * further bits make them no longer.
 */
#include "sim/bus/blocks.h"

enum { WIDEST_DD = 4, CODES = 1 << WIDEST_DD };

/* No driver of the family has shorter blocks of display data, or more short ones for control. */
enum { SHORTEST_BLOCK = 40, SHORTEST_LONE_BLOCK = 64, MOST_CONTROL_BLOCKS = 2 };

_Static_assert((int)CODES <= (int)MAX_BLOCKS, "every code can be a block");

struct split {
    struct blocks blocks;
    int transfers, rounds;
    int misfits; /* transfers of another length than is usual for their code */
};

static struct block block_of(const struct trailer *trailers, int count, int address, int dd_bits,
                             unsigned code)
{
    int lengths[MAX_TRANSFER_BITS + 1] = {0};
    struct block block = {0};
    for (const struct trailer *each = trailers; each < trailers + count; each++) {
        if (each->address != address || each->last_bits % (1U << dd_bits) != code ||
            each->length > MAX_TRANSFER_BITS)
            continue;
        if (++lengths[each->length] > block.transfers)
            block = (struct block){each->length, "", lengths[each->length]};
    }
    for (int i = 0; i < dd_bits; i++)
        block.dd[i] = "01"[code >> (dd_bits - 1 - i) & 1];
    return block;
}

static struct split split_by(const struct trailer *trailers, int count, int address, int dd_bits)
{
    struct split split = {.blocks.address = address};
    unsigned seen = 0;
    unsigned in_round = 0;
    for (const struct trailer *each = trailers; each < trailers + count; each++) {
        if (each->address != address)
            continue;
        unsigned code = each->last_bits % (1U << dd_bits);
        if (!(seen >> code & 1))
            split.blocks.list[split.blocks.count++] =
                block_of(trailers, count, address, dd_bits, code);
        if (in_round >> code & 1)
            in_round = 0;
        split.rounds += in_round == 0;
        split.transfers++;
        seen |= 1U << code;
        in_round |= 1U << code;
    }
    split.misfits = split.transfers;
    for (int i = 0; i < split.blocks.count; i++)
        split.misfits -= split.blocks.list[i].transfers;
    return split;
}

/* Codes count up from zero, so a few scattered ones are control bits that happen to change. */
static bool is_better(const struct split *wider, int dd_bits, const struct split *best)
{
    bool is_dense = 2 * wider->blocks.count >= 1 << dd_bits;
    return (is_dense && 5 * wider->rounds < 4 * best->rounds) ||
           (wider->misfits == 0 && 10 * best->misfits >= best->transfers);
}

static bool is_display_data(const struct split *split)
{
    const struct blocks *blocks = &split->blocks;
    int shortest = blocks->count > 1 ? SHORTEST_BLOCK : SHORTEST_LONE_BLOCK;
    int short_blocks = 0;
    int balance = 0; /* of the bits in long blocks over those in short ones */
    for (int i = 0; i < blocks->count; i++) {
        const struct block *block = &blocks->list[i];
        short_blocks += block->length < shortest;
        balance += block->transfers * (block->length < shortest ? -block->length : block->length);
    }
    return balance > 0 && short_blocks <= MOST_CONTROL_BLOCKS &&
           3 * split->misfits < split->transfers;
}

struct blocks find_blocks(const struct trailer *trailers, int count, int address, int least_dd_bits)
{
    least_dd_bits = MIN(least_dd_bits, WIDEST_DD);
    struct split best = split_by(trailers, count, address, least_dd_bits);
    for (int dd_bits = least_dd_bits + 1; dd_bits <= WIDEST_DD && best.transfers > 0; dd_bits++) {
        struct split wider = split_by(trailers, count, address, dd_bits);
        if (is_better(&wider, dd_bits, &best))
            best = wider;
    }
    best.blocks.are_display_data = is_display_data(&best);
    return best.blocks;
}
