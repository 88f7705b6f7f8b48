/* The pins' levels over one frame, and the RMS between two of them. */
#include "models/waveform.h"

#include <math.h>

double port_duty(const struct model *model, const struct drive *drive, int pin)
{
    const int16_t *of = drive->settings.of;
    int function = of[PORT(model->pinout.pins[pin].port)];
    if (drive->enabled == 0 || function == AS_SEGMENT)
        return 0;
    if (drive->enabled != 1 || function < 0)
        return NAN;
    if (function == AS_LEVEL) {
        bit state = drive_port_bit(model, drive, pin);
        return state == BIT_UNDEFINED ? (double)NAN : state;
    }
    if (of[SET_POWER_SAVE] == 1)
        return 0;
    if (!pwm_channel(function))
        return 0.5;
    int width = of[PWM_WIDTH(pwm_channel(function))];
    return width < 0 ? (double)NAN : (double)width / PWM_STEPS;
}

/* A bit for each port follows the half-slot. */
enum { HALF_SLOT_BITS = 8 };

static bool follows_the_clock(const struct settings *settings, int port)
{
    int function = settings->of[PORT(port)];
    return pwm_channel(function) ? settings->of[PWM_WIDTH(pwm_channel(function))] > 0
                                 : function > AS_LEVEL;
}

int stall_of(const struct dividers *dividers, const struct settings *settings)
{
    int stall = dividers->half_slot;
    for (int port = 1; port <= MAX_PORTS; port++)
        if (follows_the_clock(settings, port) &&
            dividers_port(dividers, settings, settings->of[PORT(port)]) == 1)
            stall |= 1 << (HALF_SLOT_BITS + port);
    return stall;
}

bit frozen_port(const struct settings *settings, int stalled_at, int port)
{
    if (stalled_at == NOT_STALLED || !follows_the_clock(settings, port))
        return BIT_UNDEFINED;
    return stalled_at >> (HALF_SLOT_BITS + port) & 1;
}

void waveform_trace(struct waveform *waveform, const struct model *model, const struct drive *drive,
                    const struct conditions *conditions, int stalled_at)
{
    int duty = drive->settings.of[SET_DUTY];
    bool scans = drive_is_running(drive) && duty > 0 && stalled_at == NOT_STALLED;
    waveform->half_slots = scans ? 2 * duty : 1;

    struct phase phase = {.data_out = 1};
    dividers_retune(&phase.dividers, &drive->settings);
    for (int i = 0; i < waveform->half_slots; i++) {
        phase.dividers.half_slot =
            stalled_at == NOT_STALLED ? i : stalled_at % (1 << HALF_SLOT_BITS);
        drive_levels(model, drive, &phase, waveform->levels[i]);
    }
    drive_volts(model->part, conditions, &drive->settings, waveform->volts);

    for (int port = 0; port <= MAX_PORTS; port++)
        waveform->port_duty[port] = 0;
    for (int pin = 0; pin < model->pinout.count; pin++) {
        int port = model->pinout.pins[pin].port;
        bit frozen = port ? frozen_port(&drive->settings, stalled_at, port) : BIT_UNDEFINED;
        if (frozen != BIT_UNDEFINED) {
            waveform->port_duty[port] = frozen;
            waveform->levels[0][pin] = LEVEL_LOW + frozen;
        } else if (port) {
            waveform->port_duty[port] = port_duty(model, drive, pin);
        }
    }
}

double waveform_rms(const struct waveform *waveform, int common_pin, int segment_pin)
{
    double sum = 0;
    for (int i = 0; i < waveform->half_slots; i++) {
        double across =
            waveform_volts(waveform, i, common_pin) - waveform_volts(waveform, i, segment_pin);
        sum += across * across;
    }
    return sqrt(sum / waveform->half_slots);
}
