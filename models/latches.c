/* Loading transfers into the latches, and viewing them as display bits. */
#include "models/latches.h"

#include <string.h>

void latches_power_on(struct latches *latches)
{
    *latches = (struct latches){.mode = MODE_ANY};
    memset(latches->shift, BIT_UNDEFINED, sizeof latches->shift);
    memset(latches->blocks, BIT_UNDEFINED, sizeof latches->blocks);
    memset(latches->control, BIT_UNDEFINED, sizeof latches->control);
}

static void mark_newest(struct latches *latches, int block)
{
    int kept = 0;
    for (int i = 0; i < latches->written; i++)
        if (latches->age[i] != block)
            latches->age[kept++] = latches->age[i];
    latches->age[kept] = block;
    latches->written = kept + 1;
}

/* The duty is itself a control bit, so a block is read in the duty that it turns out to select. */
static void take_control(struct latches *latches, const struct model *model, int block)
{
    const struct layout *layout = &model->layout;
    for (int i = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        if (transfer->block != block || !transfer->has_control)
            continue;
        layout_unpack(layout, transfer, latches_block_end(latches, block), SPAN_CONTROL,
                      latches->control);
        if (transfer->mode != MODE_ANY)
            latches->mode = transfer->mode;
        if (transfer->duty == ANY_DUTY)
            return;
        struct settings read = control_decode(&model->control, latches->control, latches->mode);
        if (read.of[SET_DUTY] == transfer->duty)
            return;
    }
}

int latches_load(struct latches *latches, const struct model *model, const struct frame *frame)
{
    size_t fresh = (size_t)MIN(frame->length, MAX_TRANSFER_BITS);
    bit *end = latches->shift + MAX_TRANSFER_BITS;
    memmove(latches->shift, latches->shift + fresh, MAX_TRANSFER_BITS - fresh);
    frame_tail(frame, end, MAX_TRANSFER_BITS);

    int block = layout_block(&model->layout, end);
    if (block == NO_BLOCK)
        return NO_BLOCK;
    memcpy(latches->blocks[block], latches->shift, MAX_TRANSFER_BITS);
    mark_newest(latches, block);
    take_control(latches, model, block);
    return block;
}

void latches_view_block(const struct latches *latches, const struct model *model, int block,
                        int duty, bit *display)
{
    const struct transfer *transfer = layout_transfer(&model->layout, block, duty);
    if (transfer)
        layout_unpack(&model->layout, transfer, latches_block_end(latches, block), SPAN_DISPLAY,
                      display);
}

void latches_view(const struct latches *latches, const struct model *model, int duty, bit *display)
{
    memcpy(display, model->unwritten, MAX_DISPLAY_BITS);
    for (int i = 0; i < latches->written; i++)
        latches_view_block(latches, model, latches->age[i], duty, display);
}
