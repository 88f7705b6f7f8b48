/* Running the core, and catching the firmware when it goes astray. */
#include "frontends/avr/mcu.h"

#include <sim_core.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLANK = 0xFFFF, PUSH_OR_POP_MASK = 0xFC0F, PUSH_OR_POP = 0x900F, OUT_SPH_MASK = 0xFE0F };
enum { OUT_SPH = 0xBE0E };

/* libsimavr's logger is given no context. */
static struct mcu *the_mcu;

static _Noreturn void crash(struct mcu *mcu, enum mcu_fault fault, uint32_t pc, uint32_t operand)
{
    mcu->status.fault = fault;
    mcu->status.pc = pc;
    mcu->status.fault_operand = operand;
    for (;;)
        mcu_pause(mcu, mcu->avr->cycle);
}

static _Noreturn void crash_in_jump(struct mcu *mcu)
{
    mcu->status.fault_is_inexact = !mcu->jump.is_fresh;
    crash(mcu, BAD_JUMP, mcu->jump.pc, mcu->avr->pc);
}

/* libsimavr tells of a fault only in its log, and then carries the bad access out. */
static void on_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    if (!avr || level != LOG_ERROR)
        return;
    if (avr->pc >= avr->flashend)
        crash_in_jump(the_mcu);
    if (!strstr(format, "CORE: ***"))
        return;
    char text[256];
    vsnprintf(text, sizeof text, format, arguments);
    const char *address = strstr(text, " Address ");
    if (!address)
        crash(the_mcu, BAD_OPCODE, avr->pc, opcode_at(avr, avr->pc));
    crash(the_mcu, strstr(text, "write") ? BAD_WRITE : BAD_READ, avr->pc,
          (uint32_t)strtoul(address + strlen(" Address "), NULL, 16));
}

void take_log(struct mcu *mcu)
{
    the_mcu = mcu;
    avr_global_logger_set(on_log);
}

/* The start-up code is the first to set the stack, so to be there again is to have restarted. */
static void on_stack_set(struct mcu *mcu)
{
    struct mcu_status *status = &mcu->status;
    if (!mcu->start_up_pc) {
        mcu->start_up_pc = mcu->avr->pc;
    } else if (mcu->avr->pc == mcu->start_up_pc && status->restarts++ == 0) {
        status->first_restart_cycle = (int64_t)mcu->avr->cycle;
        status->first_restart_pc = mcu->jump.pc;
    }
}

/* Whatever moves the stack writes this. A call or a return may lead anywhere, so it ends a batch.
 */
static void write_stack_page(avr_t *avr, avr_io_addr_t address, uint8_t page, void *context)
{
    struct mcu *mcu = context;
    unsigned opcode = opcode_at(avr, avr->pc);
    avr->data[address] = page;
    if (page < (avr->ioend + 1) >> 8)
        crash(mcu, STACK_OVERFLOW, avr->pc, 0);
    if ((opcode & OUT_SPH_MASK) == OUT_SPH) {
        on_stack_set(mcu);
    } else if ((opcode & PUSH_OR_POP_MASK) != PUSH_OR_POP) {
        mcu->jump = (struct last_jump){avr->pc, true};
        avr->run_cycle_count = 0;
    }
}

_Noreturn void mcu_run(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    mcu_take_writes(mcu, R_SPH, write_stack_page, mcu);
    avr->run_cycle_limit = CYCLES_AT_ONCE;
    for (;;) {
        mcu->jump.is_fresh = false;
        mcu->pc_before_batch = avr->pc;
        avr->run(avr);
        if (avr->pc > avr->flashend || opcode_at(avr, avr->pc) == BLANK)
            crash_in_jump(mcu);
        if (avr->state >= cpu_Done)
            avr->cycle += CYCLES_AT_ONCE;
    }
}
