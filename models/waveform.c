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

void waveform_trace(struct waveform *waveform, const struct model *model, const struct drive *drive,
                    const struct conditions *conditions, int stalled_at)
{
    int duty = drive->settings.of[SET_DUTY];
    bool scans = drive_is_running(drive) && duty > 0 && stalled_at == NOT_STALLED;
    waveform->half_slots = scans ? 2 * duty : 1;

    struct phase phase = {.data_out = 1};
    dividers_retune(&phase.dividers, &drive->settings);
    for (int i = 0; i < waveform->half_slots; i++) {
        phase.dividers.half_slot = stalled_at == NOT_STALLED ? i : stalled_at;
        drive_levels(model, drive, &phase, waveform->levels[i]);
    }
    drive_volts(model->part, conditions, &drive->settings, waveform->volts);

    for (int port = 0; port <= MAX_PORTS; port++)
        waveform->port_duty[port] = 0;
    for (int pin = 0; pin < model->pinout.count; pin++)
        if (model->pinout.pins[pin].port)
            waveform->port_duty[model->pinout.pins[pin].port] = port_duty(model, drive, pin);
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
