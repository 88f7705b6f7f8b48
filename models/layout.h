/* Transfer layouts, compiled from the notation: which bit on the wire goes where. */
#ifndef MODELS_LAYOUT_H
#define MODELS_LAYOUT_H

#include "models/control.h"
#include "models/pinout.h"

enum { MAX_TRANSFER_BITS = 256, MAX_TRANSFERS = 32, MAX_BLOCKS = 16, MAX_DD_BITS = 8 };
enum { MAX_SPANS = 512, NO_BLOCK = -1 };

enum span_kind { SPAN_DISPLAY, SPAN_CONTROL, SPAN_ZERO };

/* Neighbours on the wire that are neighbours where they land. */
struct span {
    enum span_kind kind;
    int position, count;
    int index; /* into the display or control bits, from 0 */
};

struct transfer {
    int duty;
    enum mode mode;
    int block; /* the latch that its DD selects */
    int length;
    int first_d, last_d; /* zero if it carries no display data */
    bool has_control;
    int first_span, span_count;
};

struct layout {
    uint8_t address;
    bool is_provisional;
    int transfer_count, block_count, span_count;
    struct transfer transfers[MAX_TRANSFERS];
    char dd[MAX_BLOCKS][MAX_DD_BITS + 1];
    struct span spans[MAX_SPANS];
};

enum { LAYOUT_PROBLEM_SIZE = 160 };

/* Adds one transfer to a layout that started zeroed, or says what is wrong with it. */
bool layout_add(struct layout *layout, const struct transfer_spec *spec,
                const struct pinout *pinout, const struct control_map *control,
                char problem[LAYOUT_PROBLEM_SIZE]);

/* The block whose DD ends at `end`, or NO_BLOCK. MAX_DD_BITS before `end` must be readable. */
int layout_block(const struct layout *layout, const bit *end);

/* How a block is read in a duty, or NULL if that duty does not use it. */
const struct transfer *layout_transfer(const struct layout *layout, int block, int duty);

bool transfer_is_used(const struct transfer *transfer, int duty, enum mode mode);

/* Counts the ones in fixed-zero positions, and gives the position of the first. */
int layout_fixed_ones(const struct layout *layout, const struct transfer *transfer, const bit *end,
                      int *first);

/* From the wire into the display or the control bits, and from both back to the wire. */
void layout_unpack(const struct layout *layout, const struct transfer *transfer, const bit *end,
                   enum span_kind kind, bit *into);
void layout_pack(const struct layout *layout, const struct transfer *transfer, const bit *display,
                 const bit *control, bit wire[MAX_TRANSFER_BITS]);

#endif
