#include "models/glass.h"

#include <math.h>

static double scheme_volts(int duty, int bias, double volts, int selected_steps)
{
    return volts / bias * sqrt((double)(selected_steps * selected_steps + duty - 1) / duty);
}

double ideal_on_volts(int duty, int bias, double volts)
{
    return scheme_volts(duty, bias, volts, bias);
}

double ideal_off_volts(int duty, int bias, double volts)
{
    return scheme_volts(duty, bias, volts, bias - 2);
}

double crystal_darkness(const struct liquid_crystal *crystal, double rms)
{
    if (isnan(rms) || rms <= crystal->threshold)
        return 0;
    if (rms >= crystal->saturation)
        return 1;
    double x = (rms - crystal->threshold) / (crystal->saturation - crystal->threshold);
    return x * x * (3 - 2 * x);
}

bit cell_state(const struct cell *cell)
{
    if (cell && isnan(cell->rms))
        return BIT_UNDEFINED;
    return cell && cell->target >= 0.5F;
}

void glass_start(struct glass *glass, const struct pinout *pinout, picoseconds time)
{
    *glass = (struct glass){.time = time, .pins = pinout->count};
    for (int pin = 0; pin < pinout->count; pin++) {
        int common = pinout->pins[pin].common;
        glass->common_pins[common] = pin;
        glass->commons = MAX(glass->commons, common);
    }
}

/* An undefined bit makes its pin undefined for one slot; only that slot's cell should suffer. */
static double cell_rms(const struct waveform *waveform, int common, int common_pin, int pin)
{
    double rms = waveform_rms(waveform, common_pin, pin);
    int own = 2 * (common - 1);
    if (!isnan(rms) || own >= waveform->half_slots || waveform->half_slots == 1)
        return rms;

    /* Outside its own slot a cell sees one ladder step, whatever the other bits are. */
    double selected =
        waveform_volts(waveform, own, common_pin) - waveform_volts(waveform, own, pin);
    double step = waveform->volts[1] - waveform->volts[0];
    double slots = waveform->half_slots / 2.0;
    return sqrt((selected * selected + (slots - 1) * step * step) / slots);
}

void glass_drive(struct glass *glass, const struct liquid_crystal *crystal,
                 const struct waveform *waveform)
{
    glass->crystal = *crystal;
    for (int common = 1; common <= glass->commons; common++) {
        for (int pin = 0; pin < glass->pins; pin++) {
            struct cell *cell = &glass->cells[common][pin];
            double rms = cell_rms(waveform, common, glass->common_pins[common], pin);
            cell->rms = (float)rms;
            cell->target = (float)crystal_darkness(crystal, rms);
        }
    }
}

static void relax(struct glass *glass, float rise_left, float fall_left)
{
    for (int common = 1; common <= glass->commons; common++) {
        for (int pin = 0; pin < glass->pins; pin++) {
            struct cell *cell = &glass->cells[common][pin];
            float gap = cell->darkness - cell->target;
            gap *= gap < 0 ? rise_left : fall_left;
            cell->darkness = fabsf(gap) < 1e-4F ? cell->target : cell->target + gap;
        }
    }
}

static float share_left(picoseconds elapsed, picoseconds response)
{
    return response > 0 ? (float)pow(0.1, (double)elapsed / (double)response) : 0;
}

void glass_advance(struct glass *glass, picoseconds time)
{
    picoseconds elapsed = time - glass->time;
    if (elapsed <= 0)
        return;
    relax(glass, share_left(elapsed, glass->crystal.turn_on),
          share_left(elapsed, glass->crystal.turn_off));
    glass->time = time;
}

void glass_settle(struct glass *glass)
{
    relax(glass, 0, 0);
}

picoseconds glass_memory(const struct glass *glass)
{
    return 3 * MAX(glass->crystal.turn_on, glass->crystal.turn_off);
}
