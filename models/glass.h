/*
 * Twisted-nematic glass: it answers to RMS voltage, between two knees, and slowly. The molecules'
 * tilt relaxes toward what the voltage asks, and shows only once it is past a knee of its own.
 * That knee and the usual times were fitted to a film of one glass by testbench/glass/fit.py.
 * Not modelled: temperature, and the angle of view.
 */
#ifndef MODELS_GLASS_H
#define MODELS_GLASS_H

#include "models/waveform.h"

#define USUAL_TURN_ON (93 * MILLISECOND)
#define USUAL_TURN_OFF (26 * MILLISECOND)

struct liquid_crystal {
    double threshold, saturation;  /* RMS volts: clear below the one, fully dark above the other */
    picoseconds turn_on, turn_off; /* to cover 90% of a step */
};

/* The crossing of one common and one other pin. */
struct cell {
    float rms;    /* NaN while undefined */
    float target; /* the darkness that it is heading for, 0 to 1 */
    float darkness;
    float tilt, goal; /* 0 to 1: now, and at the target */
};

struct glass {
    struct liquid_crystal crystal;
    picoseconds time;
    int commons, pins;
    int common_pins[MAX_DUTY + 1];
    struct cell cells[MAX_DUTY + 1][MAX_PINS]; /* by common, from 1, and pin */
};

/* The textbook RMS voltages of a drive scheme. */
double ideal_on_volts(int duty, int bias, double volts);
double ideal_off_volts(int duty, int bias, double volts);

double crystal_darkness(const struct liquid_crystal *crystal, double rms);

/* Lit is heading for more than half dark. A cell that does not exist is not lit. */
bit cell_state(const struct cell *cell);

/* Clear and undriven. */
void glass_start(struct glass *glass, const struct pinout *pinout, picoseconds time);

/* From the glass's present time on, the pins repeat this waveform. */
void glass_drive(struct glass *glass, const struct liquid_crystal *crystal,
                 const struct waveform *waveform);

/* The same for one cell, whose RMS is known by other means. */
void cell_drive(struct cell *cell, const struct liquid_crystal *crystal, double rms);

/* Exact for any step, so a long wait costs no more than a short one. */
void glass_advance(struct glass *glass, picoseconds time);
void glass_settle(struct glass *glass);

/* Whether it will look as it does now for as long as the drive stays. */
bool glass_is_at_rest(const struct glass *glass);

/* A drive that ended this long ago has left no trace that could be seen. */
picoseconds glass_memory(const struct glass *glass);

#endif
