/* Hooks into libsimavr's peripherals, and queues the events at the pins. */
#include "frontends/avr/mcu.h"

#include <string.h>

enum { MOST_EVENTS_AT_ONCE = 2 * MCU_PINS, OUT_MASK = 0xF800, OUT = 0xB800 };

void *mcu_peripheral(const struct mcu *mcu, const char *kind, const void *after)
{
    avr_io_t *io = after ? ((const avr_io_t *)after)->next : mcu->avr->io_port;
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}

void mcu_take_writes(struct mcu *mcu, avr_io_addr_t address, avr_io_write_t write, void *context)
{
    mcu->avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    mcu->avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}

void mcu_take_reads(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, void *context)
{
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.param = context;
}

/* At the instruction's end: OUT takes one cycle, and SBI, CBI, ST and STS take two. */
avr_cycle_count_t mcu_store_cycle(const struct mcu *mcu)
{
    const avr_t *avr = mcu->avr;
    return avr->cycle + ((opcode_at(avr, avr->pc) & OUT_MASK) == OUT ? 1 : 2);
}

void mcu_add_event(struct mcu *mcu, avr_cycle_count_t cycle, int source, int value)
{
    struct mcu_status *status = &mcu->status;
    status->cycle = MAX(status->cycle, (int64_t)cycle);
    mcu->events[status->event_count++] = (struct mcu_event){status->cycle, source, value};
}

bool mcu_is_full(const struct mcu *mcu)
{
    return mcu->status.event_count > MCU_MOST_EVENTS - MOST_EVENTS_AT_ONCE;
}
