/* Running the core, and catching the firmware when it goes astray. */
#include "frontends/avr/mcu.h"

#include <sim_core.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLANK = 0xFFFF, PUSH_OR_POP_MASK = 0xFC0F, PUSH_OR_POP = 0x900F, OUT_MASK = 0xFE0F };
enum { OUT_SPH = 0xBE0E, OUT_SPL = 0xBE0D };

/* Left to itself, libsimavr looks at its alarms after each instruction, in a third of its time. */
enum { CYCLES_AT_ONCE = 128 };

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
        status->first_restart_cycle = (int64_t)mcu_time_at(mcu, mcu->avr->cycle);
        status->first_restart_pc = mcu->jump.pc;
    }
}

static void check_stack(struct mcu *mcu, uint8_t page, uint8_t place)
{
    bool was_clear = mcu->stack_is_clear;
    mcu->stack_is_clear = 256U * page + place + 1 >= mcu->setup.globals_end;
    if (was_clear && !mcu->stack_is_clear)
        mcu_remark(mcu, STACK_IN_GLOBALS, (int)mcu->avr->pc);
}

/* The compiler makes a frame by setting SPH, SREG and SPL. Anything else is a switch of stacks. */
static void check_frame(struct mcu *mcu, uint8_t page)
{
    unsigned next_but_one = opcode_at(mcu->avr, mcu->avr->pc + 4);
    if ((next_but_one & OUT_MASK) == OUT_SPL)
        check_stack(mcu, page, mcu->avr->data[next_but_one >> 4 & 31]);
    else
        mcu->stack_is_clear = false;
}

/* Whatever moves the stack writes this. A call or return may lead anywhere, so it ends a batch. */
static void write_stack_page(avr_t *avr, avr_io_addr_t address, uint8_t page, void *context)
{
    struct mcu *mcu = context;
    unsigned opcode = mcu->is_executing ? opcode_at(avr, avr->pc) : 0;
    avr->data[address] = page;
    if (page < (avr->ioend + 1) >> 8)
        crash(mcu, STACK_OVERFLOW, avr->pc, 0);
    if ((opcode & OUT_MASK) == OUT_SPH) {
        on_stack_set(mcu);
        check_frame(mcu, page);
        return;
    }
    check_stack(mcu, page, avr->data[R_SPL]);
    if ((opcode & PUSH_OR_POP_MASK) != PUSH_OR_POP) {
        mcu->jump = (struct last_jump){avr->pc, true};
        avr->run_cycle_count = 0;
    }
}

/* After SEI or RETI, which libsimavr marks so, one more instruction comes before an interrupt. */
static void execute(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    bool must_wait = avr->interrupt_state < 0;
    bool is_interrupted = mcu->interrupts.request && avr->sreg[S_I];
    avr->interrupt_state = (int8_t)is_interrupted;
    if (is_interrupted && !must_wait) {
        interrupts_enter(mcu);
        return;
    }
    mcu->jump.is_fresh = false;
    mcu->is_executing = true;
    avr->pc = avr_run_one(avr);
    mcu->is_executing = false;
    if (avr->pc > avr->flashend || opcode_at(avr, avr->pc) == BLANK)
        crash_in_jump(mcu);
    if (avr->state == cpu_Sleeping)
        sleep_begin(mcu);
}

_Noreturn void mcu_run(struct mcu *mcu)
{
    avr_t *avr = mcu->avr;
    mcu_take_writes(mcu, R_SPH, write_stack_page, mcu);
    for (;;) {
        avr->run_cycle_limit = CYCLES_AT_ONCE;
        avr_cycle_count_t until_alarm = avr_cycle_timer_process(avr);
        if (mcu->interrupts.are_stale)
            interrupts_choose(mcu);
        if (mcu->watchdog.has_bitten)
            mcu_reset(mcu);
        else if (mcu->sleep.depth != AWAKE)
            sleep_go_on(mcu, until_alarm);
        else
            execute(mcu);
    }
}
