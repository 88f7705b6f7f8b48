/* Counting in every waveform mode. As in the datasheets' diagrams, a tick acts on the count it
 * ends. */
#include "frontends/avr/counter.h"

#include "models/logic.h"

// clang-format off
static const struct waveform NARROW_MODES[8] = {
    {NON_PWM, 0xFF}, {PHASE_CORRECT, 0xFF},        {NON_PWM, TOP_IS_OCRA}, {FAST_PWM, 0xFF},
    {RESERVED_MODE}, {PHASE_CORRECT, TOP_IS_OCRA}, {RESERVED_MODE},        {FAST_PWM, TOP_IS_OCRA}};

static const struct waveform WIDE_MODES[16] = {
    {NON_PWM, 0xFFFF},      {PHASE_CORRECT, 0xFF}, {PHASE_CORRECT, 0x1FF}, {PHASE_CORRECT, 0x3FF},
    {NON_PWM, TOP_IS_OCRA}, {FAST_PWM, 0xFF},      {FAST_PWM, 0x1FF},      {FAST_PWM, 0x3FF},
    {FREQUENCY_CORRECT, TOP_IS_ICR}, {FREQUENCY_CORRECT, TOP_IS_OCRA},
    {PHASE_CORRECT, TOP_IS_ICR},     {PHASE_CORRECT, TOP_IS_OCRA},
    {NON_PWM, TOP_IS_ICR},  {RESERVED_MODE},       {FAST_PWM, TOP_IS_ICR}, {FAST_PWM, TOP_IS_OCRA}};
// clang-format on

struct waveform waveform_of(bool is_wide, unsigned number)
{
    return is_wide ? WIDE_MODES[number % 16] : NARROW_MODES[number % 8];
}

static bool has_fixed_top(const struct counter *counter)
{
    return counter->mode.top > TOP_IS_ICR;
}

static uint16_t top_of(const struct counter *counter)
{
    uint16_t top = counter->mode.top;
    if (has_fixed_top(counter))
        return top;
    return top == TOP_IS_ICR ? counter->capture : counter->units[top].value;
}

static void load_buffers(struct counter *counter)
{
    for (int i = 0; i < counter->unit_count; i++)
        counter->units[i].value = counter->units[i].buffer;
}

void counter_set_mode(struct counter *counter, struct waveform mode)
{
    counter->mode = mode.kind == RESERVED_MODE ? (struct waveform){mode.kind, counter->max} : mode;
    counter->is_falling &= mode.kind >= PHASE_CORRECT;
    if (counter->mode.kind <= NON_PWM)
        load_buffers(counter);
}

void counter_set_compare(struct counter *counter, int unit, uint16_t value)
{
    counter->units[unit].buffer = has_fixed_top(counter) ? value & counter->mode.top : value;
    if (counter->mode.kind <= NON_PWM)
        load_buffers(counter);
}

/* In PWM only unit A can toggle, and only where it is TOP, or in fast PWM where ICR is. */
void counter_set_output(struct counter *counter, int unit, unsigned bits)
{
    struct waveform mode = counter->mode;
    bool can_toggle =
        mode.kind <= NON_PWM || (unit == 0 && (mode.top == TOP_IS_OCRA ||
                                               (mode.top == TOP_IS_ICR && mode.kind == FAST_PWM)));
    counter->units[unit].output = bits == TOGGLE && !can_toggle ? DISCONNECTED : bits;
}

/* At BOTTOM and on the way down, CLEAR sets and SET clears. */
static void act(struct compare_unit *unit, bool is_reversed)
{
    if (unit->output == TOGGLE)
        unit->level = !unit->level;
    else if (unit->output != DISCONNECTED)
        unit->level = (unit->output == SET) != is_reversed;
}

void counter_force_match(struct counter *counter, int unit)
{
    if (counter->mode.kind <= NON_PWM)
        act(&counter->units[unit], false);
}

unsigned counter_quiet_ticks(const struct counter *counter)
{
    unsigned count = counter->count;
    unsigned top = top_of(counter);
    unsigned ticks = counter->is_falling ? count : (count <= top ? top : counter->max) - count;
    for (int i = 0; i < counter->unit_count; i++) {
        unsigned value = counter->units[i].value; /* one that lies behind wraps to a long way */
        ticks = MIN(ticks, counter->is_falling ? count - value : value - count);
    }
    return counter->skips_match ? 0 : ticks;
}

void counter_skip(struct counter *counter, unsigned ticks)
{
    counter->count =
        (uint16_t)(counter->is_falling ? counter->count - ticks : counter->count + ticks);
}

static unsigned match(struct counter *counter)
{
    unsigned flags = 0;
    for (int i = 0; i < counter->unit_count && !counter->skips_match; i++) {
        if (counter->units[i].value != counter->count)
            continue;
        flags |= 1U << i;
        act(&counter->units[i], counter->is_falling);
    }
    return flags;
}

static unsigned tick_single_slope(struct counter *counter, bool is_at_top)
{
    unsigned flags = match(counter);
    bool is_pwm = counter->mode.kind == FAST_PWM;
    bool is_at_max = counter->count == counter->max;
    counter->count = is_at_top || is_at_max ? 0 : (uint16_t)(counter->count + 1);
    if (is_pwm && counter->count == 0) {
        load_buffers(counter);
        for (int i = 0; i < counter->unit_count; i++)
            if (counter->units[i].output != TOGGLE)
                act(&counter->units[i], true);
    }
    return flags | ((is_pwm ? is_at_top : is_at_max) ? COUNTER_OVERFLOW : 0);
}

/* A pulse is symmetric about BOTTOM, so at TOP an output is as if it had matched on the way up. */
static void turn_at_top(struct counter *counter)
{
    if (counter->mode.kind == PHASE_CORRECT)
        load_buffers(counter);
    uint16_t top = top_of(counter);
    for (struct compare_unit *unit = counter->units; unit < counter->units + counter->unit_count;
         unit++)
        if (unit->output != TOGGLE && unit->value <= top)
            act(unit, unit->value == top);
}

static unsigned tick_dual_slope(struct counter *counter, bool is_at_top)
{
    bool is_at_bottom = counter->is_falling && counter->count == 0;
    if (is_at_bottom && counter->mode.kind == FREQUENCY_CORRECT)
        load_buffers(counter);
    counter->is_falling = is_at_bottom ? top_of(counter) == 0 : counter->is_falling || is_at_top;
    unsigned flags = match(counter);
    if (is_at_top)
        turn_at_top(counter);
    if (!counter->is_falling || counter->count > 0)
        counter_skip(counter, 1);
    counter->count &= counter->max;
    return flags | (is_at_bottom ? COUNTER_OVERFLOW : 0);
}

unsigned counter_tick(struct counter *counter)
{
    bool is_at_top = counter->count == top_of(counter) &&
                     (!counter->is_falling || counter->count == 0) &&
                     (!counter->skips_match || has_fixed_top(counter) || counter->count == 0);
    unsigned flags = counter->mode.kind >= PHASE_CORRECT ? tick_dual_slope(counter, is_at_top)
                                                         : tick_single_slope(counter, is_at_top);
    counter->skips_match = false;
    return flags | (is_at_top && counter->mode.top == TOP_IS_ICR ? COUNTER_CAPTURE : 0);
}
