/* The counters that divide the oscillator into the scan and the PWM. */
#include "models/dividers.h"

void dividers_retune(struct dividers *dividers, const struct settings *settings)
{
    int half = half_slot_ticks(settings);
    if (half == 0 || dividers->ticks_left == 0) {
        dividers->half_slot = 0;
        dividers->ticks_left = half;
    } else {
        dividers->half_slot %= 2 * settings->of[SET_DUTY];
    }

    int period = MAX(settings->of[SET_PWM_PERIOD], 0);
    if (period == 0 || dividers->pwm_period == 0) {
        dividers->pwm_tick = 0;
        dividers->pwm_period = period;
    }
}

static void advance_scan(struct dividers *dividers, const struct settings *settings, int64_t ticks)
{
    int half = half_slot_ticks(settings);
    if (half == 0)
        return;
    int64_t beyond = ticks - dividers->ticks_left;
    if (beyond < 0) {
        dividers->ticks_left = (int)-beyond;
        return;
    }
    int halves = 2 * settings->of[SET_DUTY];
    dividers->half_slot = (int)((dividers->half_slot + 1 + beyond / half) % halves);
    dividers->ticks_left = half - (int)(beyond % half);
}

static void advance_pwm(struct dividers *dividers, const struct settings *settings, int64_t ticks)
{
    if (dividers->pwm_period == 0)
        return;
    int64_t reached = dividers->pwm_tick + ticks;
    if (reached >= dividers->pwm_period) {
        reached = (reached - dividers->pwm_period) % settings->of[SET_PWM_PERIOD];
        dividers->pwm_period = settings->of[SET_PWM_PERIOD];
    }
    dividers->pwm_tick = (int)reached;
}

void dividers_advance(struct dividers *dividers, const struct settings *settings, int64_t ticks)
{
    advance_scan(dividers, settings, ticks);
    advance_pwm(dividers, settings, ticks);
    dividers->clock_tick = (int)((dividers->clock_tick + ticks) % 8);
}

/* Zero or less if the width or the period is undefined. */
static int pulse_ticks(const struct dividers *dividers, const struct settings *settings,
                       int function)
{
    return settings->of[PWM_WIDTH(pwm_channel(function))] * dividers->pwm_period / PWM_STEPS;
}

bit dividers_port(const struct dividers *dividers, const struct settings *settings, int function)
{
    if (function == AS_CLOCK_BY_2)
        return dividers->clock_tick % 2 == 0;
    if (function == AS_CLOCK_BY_8)
        return dividers->clock_tick < 4;
    int pulse = pulse_ticks(dividers, settings, function);
    return pulse <= 0 ? BIT_UNDEFINED : dividers->pwm_tick < pulse;
}

int dividers_port_wait(const struct dividers *dividers, const struct settings *settings,
                       int function)
{
    if (function == AS_CLOCK_BY_2)
        return 1;
    if (function == AS_CLOCK_BY_8)
        return 4 - dividers->clock_tick % 4;
    int pulse = pwm_channel(function) ? pulse_ticks(dividers, settings, function) : 0;
    if (pulse <= 0 || pulse == dividers->pwm_period)
        return 0;
    return (dividers->pwm_tick < pulse ? pulse : dividers->pwm_period) - dividers->pwm_tick;
}
