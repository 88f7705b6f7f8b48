/* Questions about a compiled layout. */
#include "models/layout.h"

#include <string.h>

int layout_block(const struct layout *layout, const bit *end)
{
    for (int block = 0; block < layout->block_count; block++) {
        const char *dd = layout->dd[block];
        const bit *wire = end - strlen(dd);
        while (*dd && *dd - '0' == *wire) {
            dd++;
            wire++;
        }
        if (!*dd)
            return block;
    }
    return NO_BLOCK;
}

bool transfer_is_used(const struct transfer *transfer, int duty, enum mode mode)
{
    return (transfer->duty == ANY_DUTY || transfer->duty == duty) &&
           (transfer->mode == MODE_ANY || mode == MODE_ANY || transfer->mode == mode);
}

const struct transfer *layout_transfer(const struct layout *layout, int block, int duty)
{
    for (int i = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        if (transfer->block == block && transfer_is_used(transfer, duty, MODE_ANY))
            return transfer;
    }
    return NULL;
}

int layout_fixed_ones(const struct layout *layout, const struct transfer *transfer, const bit *end,
                      int *first)
{
    const bit *wire = end - transfer->length;
    int ones = 0;
    for (int i = 0; i < transfer->span_count; i++) {
        const struct span *span = &layout->spans[transfer->first_span + i];
        for (int k = 0; span->kind == SPAN_ZERO && k < span->count; k++)
            if (wire[span->position + k] == 1 && ones++ == 0)
                *first = span->position + k;
    }
    return ones;
}

void layout_unpack(const struct layout *layout, const struct transfer *transfer, const bit *end,
                   enum span_kind kind, bit *into)
{
    for (int i = 0; i < transfer->span_count; i++) {
        const struct span *span = &layout->spans[transfer->first_span + i];
        if (span->kind == kind)
            memcpy(into + span->index, end - transfer->length + span->position,
                   (size_t)span->count);
    }
}

void layout_pack(const struct layout *layout, const struct transfer *transfer, const bit *display,
                 const bit *control, bit wire[MAX_TRANSFER_BITS])
{
    memset(wire, 0, MAX_TRANSFER_BITS);
    for (int i = 0; i < transfer->span_count; i++) {
        const struct span *span = &layout->spans[transfer->first_span + i];
        const bit *from = span->kind == SPAN_DISPLAY ? display : control;
        if (span->kind != SPAN_ZERO)
            memcpy(wire + span->position, from + span->index, (size_t)span->count);
    }
    const char *dd = layout->dd[transfer->block];
    for (bit *out = wire + transfer->length - strlen(dd); *dd; dd++)
        *out++ = *dd == '1';
}
