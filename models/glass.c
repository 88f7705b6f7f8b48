/* How liquid crystal follows the RMS voltage across it. */
#include "models/glass.h"

#include <math.h>

#define KNEE_TILT 0.69
#define SETTLED 1e-4 /* of tilt */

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

static double smooth_step(double x)
{
    return x * x * (3 - 2 * x);
}

static double darkness_at(double tilt)
{
    return tilt > KNEE_TILT ? smooth_step((tilt - KNEE_TILT) / (1 - KNEE_TILT)) : 0;
}

/* The reverse. Clear glass comes to rest with no tilt at all, which is why it starts late. */
static double tilt_for(double darkness)
{
    if (darkness <= 0 || darkness >= 1)
        return darkness > 0;
    return KNEE_TILT + (1 - KNEE_TILT) * (0.5 - sin(asin(1 - 2 * darkness) / 3));
}

double crystal_darkness(const struct liquid_crystal *crystal, double rms)
{
    if (isnan(rms) || rms <= crystal->threshold)
        return 0;
    if (rms >= crystal->saturation)
        return 1;
    return smooth_step((rms - crystal->threshold) / (crystal->saturation - crystal->threshold));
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

void cell_drive(struct cell *cell, const struct liquid_crystal *crystal, double rms)
{
    cell->rms = (float)rms;
    cell->target = (float)crystal_darkness(crystal, rms);
    cell->goal = (float)tilt_for(cell->target);
}

void glass_drive(struct glass *glass, const struct liquid_crystal *crystal,
                 const struct waveform *waveform)
{
    glass->crystal = *crystal;
    for (int common = 1; common <= glass->commons; common++)
        for (int pin = 0; pin < glass->pins; pin++)
            cell_drive(&glass->cells[common][pin], crystal,
                       cell_rms(waveform, common, glass->common_pins[common], pin));
}

/* The share of its way that the tilt has left when a step from clear or black is 90% covered. */
static double left_after_response(double from, double target)
{
    double goal = tilt_for(target);
    return (tilt_for(target + (from - target) / 10) - goal) / (from - goal);
}

/* What a span of time does to every cell that heads for one darkness, from one side. */
struct motion {
    float target;
    double left;
};

static struct motion motion_of(const struct liquid_crystal *crystal, bool rises, float target,
                               picoseconds elapsed)
{
    picoseconds response = rises ? crystal->turn_on : crystal->turn_off;
    double left = left_after_response(rises ? 0 : 1, target);
    return (struct motion){
        target, response > 0 && left > 0 ? pow(left, (double)elapsed / (double)response) : 0};
}

static void settle(struct cell *cell)
{
    cell->darkness = cell->target;
    cell->tilt = cell->goal;
}

void glass_advance(struct glass *glass, picoseconds time)
{
    picoseconds elapsed = time - glass->time;
    if (elapsed <= 0)
        return;
    glass->time = time;

    /* Nearly all moving cells share one of two targets, so the last motion each way is kept. */
    struct motion motions[2] = {{.target = -1}, {.target = -1}};
    for (int common = 1; common <= glass->commons; common++) {
        for (int pin = 0; pin < glass->pins; pin++) {
            struct cell *cell = &glass->cells[common][pin];
            double gap = cell->tilt - cell->goal;
            struct motion *motion = &motions[gap < 0];
            if (gap != 0 && motion->target != cell->target)
                *motion = motion_of(&glass->crystal, gap < 0, cell->target, elapsed);
            gap *= motion->left;
            if (fabs(gap) < SETTLED) {
                settle(cell);
            } else {
                cell->tilt = cell->goal + (float)gap;
                cell->darkness = (float)darkness_at(cell->tilt);
            }
        }
    }
}

void glass_settle(struct glass *glass)
{
    for (int common = 1; common <= glass->commons; common++)
        for (int pin = 0; pin < glass->pins; pin++)
            settle(&glass->cells[common][pin]);
}

bool glass_is_at_rest(const struct glass *glass)
{
    for (int common = 1; common <= glass->commons; common++)
        for (int pin = 0; pin < glass->pins; pin++)
            if (glass->cells[common][pin].darkness != glass->cells[common][pin].target)
                return false;
    return true;
}

/* A whole step is the slowest each way. */
picoseconds glass_memory(const struct glass *glass)
{
    double on = (double)glass->crystal.turn_on / -log(left_after_response(0, 1));
    double off = (double)glass->crystal.turn_off / -log(left_after_response(1, 0));
    return llround(-log(SETTLED) * MAX(on, off));
}
