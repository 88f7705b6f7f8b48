/* The watchdog, which has an oscillator of its own and so runs in every sleep mode. */
#include "frontends/avr/mcu.h"

enum { CYCLES_TO_CHANGE = 4, LONGEST = 9, PORF = 0x01, MEGA_WDTCSR = 0x60 };

/* 2,048 cycles at 128 kHz; on the old parts, 16,384 at 1 MHz. */
enum { SHORTEST_MICROSECONDS = 16000, OLD_SHORTEST_MICROSECONDS = 16384 };

bool watchdog_is_running(const struct mcu *mcu)
{
    const avr_watchdog_t *io = mcu->watchdog.io;
    return field(mcu, io->wde) || (!mcu->family->is_old && field(mcu, io->watchdog.enable));
}

/* The prescaler picks a tap of one counter, so a new choice does not start the count again. */
static avr_cycle_count_t next_time_out(const struct mcu *mcu, avr_cycle_count_t after)
{
    uint64_t shortest = mcu->family->is_old ? OLD_SHORTEST_MICROSECONDS : SHORTEST_MICROSECONDS;
    unsigned choice = SPREAD_FIELD(mcu, mcu->watchdog.io->wdp);
    uint64_t period = (shortest << MIN(choice, LONGEST)) * mcu->setup.hertz / 1000000;
    uint64_t now = mcu_time_at(mcu, after);
    return mcu_cycle_at(mcu, now + period - (now - mcu->watchdog.fed_at) % period);
}

static avr_cycle_count_t on_time_out(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    struct mcu *mcu = context;
    const avr_watchdog_t *io = mcu->watchdog.io;
    bool is_unheeded = field(mcu, io->wde) && field(mcu, io->watchdog.raised);
    if (field(mcu, io->watchdog.enable) && !is_unheeded)
        interrupt_raise(mcu, &io->watchdog);
    else
        mcu->watchdog.has_bitten = true;
    return next_time_out(mcu, when);
}

void watchdog_schedule(struct mcu *mcu)
{
    if (watchdog_is_running(mcu))
        mcu_set_alarm(mcu, next_time_out(mcu, mcu->avr->cycle), on_time_out, mcu);
    else
        avr_cycle_timer_cancel(mcu->avr, on_time_out, mcu);
}

static void feed(struct mcu *mcu)
{
    mcu->watchdog.fed_at = mcu_time_at(mcu, mcu->avr->cycle);
    watchdog_schedule(mcu);
}

/* libsimavr passes WDR on so. */
static int on_ioctl(avr_io_t *io, uint32_t request, void *argument)
{
    (void)argument;
    if (request != (uint32_t)AVR_IOCTL_WATCHDOG_RESET)
        return -1;
    feed((struct mcu *)io);
    return 0;
}

/* To clear WDE takes the timed sequence, and so on a newer ATmega does a new prescaler. */
static void on_write(void *context, const struct store *store)
{
    struct mcu *mcu = context;
    struct watchdog *watchdog = &mcu->watchdog;
    const avr_watchdog_t *io = watchdog->io;
    uint8_t enable = mask_of(io->wde);
    uint8_t opening = mask_of(io->wdce) | enable;
    bool is_guarded = io->wde.reg == MEGA_WDTCSR;
    uint8_t prescaler = 0;
    for (int i = 0; i < COUNT_OF(io->wdp) && is_guarded; i++)
        prescaler |= mask_of(io->wdp[i]);
    bool is_open = store->cycle <= watchdog->open_until && !(store->value & mask_of(io->wdce));
    uint8_t *control = &mcu->avr->data[store->address];
    if (!is_open)
        *control = mixed(prescaler, store->old, *control) | (store->old & enable);
    if (field(mcu, io->wdrf) && !mcu->family->is_old)
        *control |= enable;
    set_field(mcu, io->wdce, 0);
    watchdog->open_until =
        (store->value & opening) == opening ? store->cycle + CYCLES_TO_CHANGE : 0;
    if (store->old & (enable | mask_of(io->watchdog.enable)))
        watchdog_schedule(mcu);
    else
        feed(mcu);
}

/* The flags of MCUSR are cleared by a zero, and cannot be set. */
static void on_reset_flags(void *context, const struct store *store)
{
    enum { FLAGS = 0x1F };
    struct mcu *mcu = context;
    mcu->avr->data[store->address] &= store->old | (uint8_t)~FLAGS;
}

void watchdog_attach(struct mcu *mcu)
{
    avr_watchdog_t *io = mcu->watchdog.io = mcu_peripheral(mcu, "watchdog", NULL);
    if (mcu->family->is_old)
        io->watchdog = (avr_int_vector_t){0};
    interrupt_add(mcu, &io->watchdog, POWER_DOWN);
    mcu_hook(mcu, io->wde.reg, (struct hook){mcu, on_write});
    mcu_hook(mcu, io->wdrf.reg, (struct hook){mcu, on_reset_flags});
    mcu->as_peripheral = (avr_io_t){.kind = "board", .ioctl = on_ioctl};
    avr_register_io(mcu->avr, &mcu->as_peripheral);
}

/* On the newer parts WDRF keeps the watchdog on, at its shortest. */
void watchdog_reset(struct mcu *mcu, uint8_t reset_flags)
{
    avr_watchdog_t *io = mcu->watchdog.io;
    bool has_bitten = mcu->watchdog.has_bitten;
    mcu->watchdog = (struct watchdog){io};
    mcu->avr->data[io->wdrf.reg] = has_bitten ? reset_flags | mask_of(io->wdrf) : PORF;
    set_field(mcu, io->wde, has_bitten && !mcu->family->is_old);
    feed(mcu);
}
