/* One whole frame of every pin: what the glass and a scope see. */
#ifndef MODELS_WAVEFORM_H
#define MODELS_WAVEFORM_H

#include "models/drive.h"

enum { MAX_HALF_SLOTS = 2 * MAX_DUTY, NOT_STALLED = -1 };

struct waveform {
    int half_slots; /* all of equal length; one if the pins stand still */
    pin_level levels[MAX_HALF_SLOTS][MAX_PINS];
    double volts[LEVEL_COUNT];
    double port_duty[MAX_PORTS + 1]; /* the share of the time that Pn is high; NaN if undefined */
};

/* Where the pins stand when an external clock stops: the half-slot, and the ports that are high. */
int stall_of(const struct dividers *dividers, const struct settings *settings);

/* The level at which a stall has frozen a port; BIT_UNDEFINED if it has not. */
bit frozen_port(const struct settings *settings, int stalled_at, int port);

/* `stalled_at` is from stall_of(), or NOT_STALLED. */
void waveform_trace(struct waveform *waveform, const struct model *model, const struct drive *drive,
                    const struct conditions *conditions, int stalled_at);

static inline double waveform_volts(const struct waveform *waveform, int half_slot, int pin)
{
    return waveform->volts[waveform->levels[half_slot][pin]];
}

/* Of one pin minus another. NaN if either is ever undefined. */
double waveform_rms(const struct waveform *waveform, int common_pin, int segment_pin);

/* The share of the time that a port pin is high: 0 while it is no port, NaN if undefined. */
double port_duty(const struct model *model, const struct drive *drive, int pin);

#endif
