/* The timers' clocks and pins. A counter is run only when something could tell. */
#include "frontends/avr/mcu.h"

enum { CRYSTAL_HERTZ = 32768 };
enum { PSRASY = 0x02, PSRSYNC = 0x01 }; /* GTCCR */
enum { RISING_EDGE_CLOCK = 7, TINY_CTC1 = 0x80, TINY_PWM1A = 0x40 };

static int number_of(const struct timer *timer)
{
    return timer->io->name - '0';
}

/* Cycles of the clock that feeds the prescaler. */
static uint64_t source_at(const struct timer *timer, avr_cycle_count_t cycle)
{
    const struct mcu *mcu = timer->mcu;
    return timer->has_crystal ? mcu_time_at(mcu, cycle) * CRYSTAL_HERTZ / mcu->setup.hertz : cycle;
}

static uint64_t ticks_at(const struct timer *timer, avr_cycle_count_t cycle)
{
    return (MAX(source_at(timer, cycle), timer->origin) - timer->origin) >> timer->shift;
}

static avr_cycle_count_t cycle_of_tick(const struct timer *timer, uint64_t tick)
{
    const struct mcu *mcu = timer->mcu;
    uint64_t source = timer->origin + (tick << timer->shift);
    if (!timer->has_crystal)
        return source;
    return mcu_cycle_at(mcu, (source * mcu->setup.hertz + CRYSTAL_HERTZ - 1) / CRYSTAL_HERTZ);
}

/* The SPI port's claim comes first. */
void timer_drive_pins(struct timer *timer, avr_cycle_count_t cycle)
{
    for (int i = 0; i < timer->counter.unit_count; i++) {
        const struct compare_unit *unit = &timer->counter.units[i];
        int pin = unit->output ? pin_of_bit(timer->mcu, timer->io->comp[i].com_pin) : MCU_NO_PIN;
        if (pin == MCU_NO_PIN)
            continue;
        struct port *port = &timer->mcu->ports[pin / 8];
        spi_catch_up(timer->mcu, cycle);
        port->lent = with_bits(port->lent, pin_mask(pin) & (uint8_t)~port->claims[BY_SPI].outputs,
                               unit->level);
        port_refresh(port, cycle);
    }
}

static void tick(struct timer *timer, avr_cycle_count_t cycle)
{
    unsigned flags = counter_tick(&timer->counter);
    for (int i = 0; i < COMPARE_UNITS; i++)
        if (flags >> i & 1)
            interrupt_raise(timer->mcu, &timer->io->comp[i].interrupt);
    if (flags & COUNTER_OVERFLOW)
        interrupt_raise(timer->mcu, &timer->io->overflow);
    if (flags & COUNTER_OVERFLOW && timer->counter.mode.kind == RESERVED_MODE)
        mcu_remark(timer->mcu, GAP_TIMER_MODE, number_of(timer));
    if (flags & COUNTER_CAPTURE)
        interrupt_raise(timer->mcu, &timer->io->icr);
    timer_drive_pins(timer, cycle);
}

void timer_catch_up(void *context, avr_cycle_count_t cycle)
{
    struct timer *timer = context;
    for (uint64_t due = timer->is_clocked ? ticks_at(timer, cycle) : 0; timer->ticks < due;) {
        unsigned quiet = counter_quiet_ticks(&timer->counter);
        quiet = (unsigned)MIN(quiet, due - timer->ticks);
        counter_skip(&timer->counter, quiet);
        timer->ticks += quiet;
        if (timer->ticks < due)
            tick(timer, cycle_of_tick(timer, ++timer->ticks));
    }
}

static avr_cycle_count_t next_event(const struct timer *timer)
{
    return cycle_of_tick(timer, timer->ticks + counter_quiet_ticks(&timer->counter) + 1);
}

static avr_cycle_count_t on_alarm(avr_t *avr, avr_cycle_count_t when, void *timer)
{
    (void)avr;
    timer_catch_up(timer, when);
    return next_event(timer);
}

void timer_schedule(struct timer *timer)
{
    struct mcu *mcu = timer->mcu;
    const avr_timer_t *io = timer->io;
    bool is_heeded = field(mcu, io->overflow.enable) || field(mcu, io->icr.enable);
    for (int i = 0; i < timer->counter.unit_count; i++)
        is_heeded |= timer->counter.units[i].output || field(mcu, io->comp[i].interrupt.enable);
    if (timer->is_clocked && is_heeded)
        mcu_set_alarm(mcu, next_event(timer), on_alarm, timer);
    else
        avr_cycle_timer_cancel(mcu->avr, on_alarm, timer);
}

/* The timer that can take a crystal runs on in power-save, on newer parts even without one. */
static bool is_powered(const struct timer *timer)
{
    const struct mcu *mcu = timer->mcu;
    enum sleep_depth depth = mcu->sleep.depth;
    if (timer->has_crystal)
        return depth <= POWER_SAVE;
    bool is_spared = depth == POWER_SAVE && timer->io->as2.reg && !mcu->family->is_old;
    return !field(mcu, timer->io->disabled) && (depth <= IDLE || is_spared);
}

static bool is_prescaler_held(const struct timer *timer)
{
    avr_io_addr_t gtccr = timer->mcu->family->system->gtccr;
    return gtccr && timer->mcu->avr->data[gtccr] & (timer->io->as2.reg ? PSRASY : PSRSYNC);
}

static bool counts_pin(const struct timer *timer)
{
    return timer->io->cs_div[SPREAD_FIELD(timer->mcu, timer->io->cs)] == AVR_TIMER_EXTCLK_CHOOSE;
}

static void choose_clock(struct timer *timer, avr_cycle_count_t cycle)
{
    struct mcu *mcu = timer->mcu;
    unsigned choice = SPREAD_FIELD(mcu, timer->io->cs);
    bool has_crystal = field(mcu, timer->io->as2);
    timer->origin = has_crystal == timer->has_crystal ? timer->origin : 0;
    timer->has_crystal = has_crystal;
    timer->shift = counts_pin(timer) ? 0 : timer->io->cs_div[choice];
    if (is_prescaler_held(timer))
        timer->origin = source_at(timer, cycle);
    timer->is_clocked = choice && !counts_pin(timer) && is_powered(timer) &&
                        !(is_prescaler_held(timer) && timer->shift > 0);
    timer->ticks = ticks_at(timer, cycle);
    if (has_crystal)
        mcu_remark(mcu, GAP_CRYSTAL, number_of(timer));
}

/* Timer1 of the ATtiny85 has no WGM bits, and OCR1C for its TOP. */
static struct waveform waveform(const struct timer *timer)
{
    avr_timer_t *io = timer->io;
    uint8_t control = timer->mcu->avr->data[io->cs[0].reg];
    if (io->cs[3].reg && control & (TINY_CTC1 | TINY_PWM1A))
        return (struct waveform){control & TINY_PWM1A ? FAST_PWM : NON_PWM, TOP_IS_OCRC};
    return waveform_of(io->r_tcnth, SPREAD_FIELD(timer->mcu, io->wgm));
}

/* On the Mega, OC0A and OC1C share a pin. */
static void claim_pin(struct mcu *mcu, avr_regbit_t port_bit)
{
    int pin = pin_of_bit(mcu, port_bit);
    int users = 0;
    for (const struct timer *timer = mcu->timers; timer < mcu->timers + mcu->timer_count; timer++)
        for (int i = 0; i < timer->counter.unit_count; i++)
            users += timer->counter.units[i].output &&
                     pin_of_bit(mcu, timer->io->comp[i].com_pin) == pin;
    pin_claim(mcu, pin, BY_TIMER, users > 0, false);
    if (users > 1 && pin != MCU_NO_PIN)
        mcu_remark(mcu, GAP_MODULATOR, pin);
}

static void choose_waveform(struct timer *timer, avr_cycle_count_t cycle)
{
    struct mcu *mcu = timer->mcu;
    struct counter *counter = &timer->counter;
    counter_set_mode(counter, waveform(timer));
    bool uses_pins = counts_pin(timer) || field(mcu, timer->io->icr.enable);
    for (int i = 0; i < counter->unit_count; i++) {
        counter_set_output(counter, i, field(mcu, timer->io->comp[i].com));
        uses_pins |= counter->units[i].output != DISCONNECTED;
    }
    spi_catch_up(mcu, cycle);
    timer_drive_pins(timer, cycle);
    for (int i = 0; i < counter->unit_count; i++)
        claim_pin(mcu, timer->io->comp[i].com_pin);
    if (uses_pins && !mcu->family->has_known_timer_pins)
        mcu_remark(mcu, GAP_TIMER_PINS, number_of(timer));
}

void timer_on_control(void *context, const struct store *store)
{
    struct timer *timer = context;
    const avr_timer_t *io = timer->io;
    bool sets_up = store->address == io->cs[0].reg || store->address == io->wgm[0].reg;
    if (sets_up && store->value != store->old && field(timer->mcu, io->disabled) &&
        !timer->has_crystal)
        mcu_remark(timer->mcu, GAP_TIMER_SHUT_DOWN, number_of(timer));
    choose_clock(timer, store->cycle);
    choose_waveform(timer, store->cycle);
    timer_schedule(timer);
}

void timer_on_clock_pin(void *context, int pin, bool level, avr_cycle_count_t cycle)
{
    struct timer *timer = context;
    struct mcu *mcu = timer->mcu;
    if (!counts_pin(timer) || !is_powered(timer))
        return;
    mcu->status.used.ports[pin / 8] |= pin_mask(pin);
    if (level == (SPREAD_FIELD(mcu, timer->io->cs) == RISING_EDGE_CLOCK))
        tick(timer, cycle);
}

void timer_on_capture_pin(void *context, int pin, bool level, avr_cycle_count_t cycle)
{
    struct timer *timer = context;
    struct mcu *mcu = timer->mcu;
    if (level != field(mcu, timer->io->ices) || timer->counter.mode.top == TOP_IS_ICR ||
        !is_powered(timer))
        return;
    mcu->status.used.ports[pin / 8] |= pin_mask(pin);
    timer_catch_up(timer, cycle);
    timer->counter.capture = timer->counter.count;
    interrupt_raise(mcu, &timer->io->icr);
}

void timers_reset(struct mcu *mcu)
{
    for (struct timer *timer = mcu->timers; timer < mcu->timers + mcu->timer_count; timer++) {
        const avr_timer_t *io = timer->io;
        *timer = (struct timer){mcu, timer->io, .origin = mcu->avr->cycle};
        timer->counter.max = io->r_tcnth ? UINT16_MAX : UINT8_MAX;
        for (int i = 0; i < COMPARE_UNITS; i++)
            timer->counter.unit_count += io->comp[i].r_ocr != 0;
        counter_set_mode(&timer->counter, waveform(timer));
        if (io->cs[3].reg) {
            counter_set_compare(&timer->counter, TOP_IS_OCRC, UINT8_MAX);
            mcu->avr->data[io->comp[TOP_IS_OCRC].r_ocr] = UINT8_MAX;
        }
    }
}

void timers_update(struct mcu *mcu)
{
    for (struct timer *timer = mcu->timers; timer < mcu->timers + mcu->timer_count; timer++) {
        timer_catch_up(timer, mcu->avr->cycle);
        choose_clock(timer, mcu->avr->cycle);
        timer_schedule(timer);
    }
}
