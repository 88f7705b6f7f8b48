/* The I/O registers: who is told when one is read or written. */
#include "frontends/avr/mcu.h"

#include <assert.h>

enum { OUT_MASK = 0xF800, OUT = 0xB800, BIT_STORE_MASK = 0xFF00, SBI = 0x9A00, CBI = 0x9800 };

void mcu_take_writes(struct mcu *mcu, avr_io_addr_t address, avr_io_write_t write, void *context)
{
    if (!address)
        return;
    mcu->avr->io[AVR_DATA_TO_IO(address)].w.c = write;
    mcu->avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}

void mcu_take_reads(struct mcu *mcu, avr_io_addr_t address, avr_io_read_t read, void *context)
{
    if (!address)
        return;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.c = read;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.param = context;
}

/* At the instruction's end: OUT takes one cycle, and SBI, CBI, ST and STS take two. */
avr_cycle_count_t mcu_store_cycle(const struct mcu *mcu)
{
    const avr_t *avr = mcu->avr;
    return avr->cycle + ((opcode_at(avr, avr->pc) & OUT_MASK) == OUT ? 1 : 2);
}

/* libsimavr carries SBI and CBI out as a read and a write, as only the old parts do. */
uint8_t mcu_stored_ones(const struct mcu *mcu, uint8_t value)
{
    unsigned opcode = mcu->family->is_old ? OUT : opcode_at(mcu->avr, mcu->avr->pc);
    if ((opcode & BIT_STORE_MASK) == SBI)
        return (uint8_t)(1 << (opcode & 7));
    return (opcode & BIT_STORE_MASK) == CBI ? 0 : value;
}

static void bring_up_to_date(const struct io_register *io, avr_cycle_count_t cycle)
{
    for (const struct hook *hook = io->hooks; hook < io->hooks + io->hook_count; hook++)
        if (hook->before_access)
            hook->before_access(hook->context, cycle);
}

static uint8_t read_register(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct mcu *mcu = context;
    bring_up_to_date(&mcu->registers[AVR_DATA_TO_IO(address)], avr->cycle);
    return avr->data[address];
}

static void write_register(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct mcu *mcu = context;
    const struct io_register *io = &mcu->registers[AVR_DATA_TO_IO(address)];
    avr_cycle_count_t cycle = mcu_store_cycle(mcu);
    bring_up_to_date(io, cycle);
    struct store store = {address, avr->data[address], value, cycle};
    uint8_t cleared = mcu_stored_ones(mcu, value) & (uint8_t)~io->read_only;
    avr->data[address] = mixed(io->flags | io->read_only, store.old & (uint8_t)~cleared, value);
    for (const struct hook *hook = io->hooks; hook < io->hooks + io->hook_count; hook++)
        if (hook->after_write)
            hook->after_write(hook->context, &store);
    mcu_look_again(mcu);
}

struct io_register *mcu_hook(struct mcu *mcu, avr_io_addr_t address, struct hook hook)
{
    static struct io_register nowhere;
    if (!address)
        return &nowhere;
    struct io_register *io = &mcu->registers[AVR_DATA_TO_IO(address)];
    bool is_new = hook.after_write || hook.before_access;
    for (const struct hook *other = io->hooks; other < io->hooks + io->hook_count; other++)
        is_new &= other->context != hook.context || other->after_write != hook.after_write ||
                  other->before_access != hook.before_access;
    assert(!is_new || io->hook_count < MOST_HOOKS);
    if (is_new)
        io->hooks[io->hook_count++] = hook;
    mcu_take_writes(mcu, address, write_register, mcu);
    if (hook.before_access)
        mcu_take_reads(mcu, address, read_register, mcu);
    return io;
}
