/* A pin has a driver, a pull-up and one voltage. This works it out, and tells who looks at it. */
#include "frontends/avr/mcu.h"
#include "sim/base/bytes.h"

static void tell_sensors(struct port *port, uint8_t changed, avr_cycle_count_t cycle)
{
    struct mcu *mcu = port->mcu;
    if (changed & port->change_mask)
        interrupt_raise(mcu, &port->io->pcint);
    for (int i = 0; i < mcu->sensor_count; i++) {
        const struct sensor *sensor = &mcu->sensors[i];
        if (sensor->pin / 8 == port->index && changed & pin_mask(sensor->pin))
            sensor->on_change(sensor->context, sensor->pin, pin_level(mcu, sensor->pin), cycle);
    }
}

/* A pin that nothing drives or pulls up is low. The lines of a UART and of I2C rest high. */
void port_refresh(struct port *port, avr_cycle_count_t cycle)
{
    struct mcu *mcu = port->mcu;
    uint8_t inputs = (uint8_t)~port->outputs;
    uint8_t own =
        mixed(port->borrowed, port->lent, mcu->avr->data[port->io->r_port] & port->obedient);
    uint8_t resting = port->resistors | port->claims[BY_UART].inputs | port->claims[BY_I2C].inputs;
    uint8_t levels = mixed(inputs, mixed(port->held, port->held_high, own | resting), own);
    uint8_t *driven_high = &mcu->status.driven_high.ports[port->index];
    *driven_high |= own & port->outputs;
    uint8_t shown = own | (inputs & (port->resistors | (port->let_go & (uint8_t) ~*driven_high)));

    uint8_t newly_shown = shown ^ port->shown;
    uint8_t changed = levels ^ port->levels;
    port->shown = shown;
    port->levels = levels;
    if (changed & port->outputs) {
        port->lagging = changed & port->outputs;
        port->changed_at = cycle;
    }
    mcu->streak.edges_since += newly_shown != 0;
    if (newly_shown & port->gate)
        mcu->gate_has_opened = (shown & port->gate) == port->open_gate;
    for (unsigned left = newly_shown; left; left &= left - 1)
        mcu_add_event(mcu, cycle, 8 * port->index + lowest_bit(left),
                      shown >> lowest_bit(left) & 1);
    if (changed & (port->sensed | port->change_mask))
        tell_sensors(port, changed, cycle);
    if (newly_shown & port->watched || mcu_is_full(mcu))
        mcu_pause(mcu, cycle);
}

/* A pin that is let go from low, and was never driven high, is taken for an open drain. */
void port_rewire(struct port *port, avr_cycle_count_t cycle)
{
    struct mcu *mcu = port->mcu;
    uint8_t directions = mcu->avr->data[port->io->r_ddr];
    struct claim all = {0};
    for (int i = 0; i < PIN_OWNERS; i++) {
        all.outputs |= port->claims[i].outputs;
        all.inputs |= port->claims[i].inputs;
    }
    uint8_t let_go = port->outputs & (uint8_t) ~(directions | port->let_go |
                                                 mcu->status.driven_high.ports[port->index]);
    port->let_go |= let_go;
    port->outputs = directions & (uint8_t)~all.inputs;
    port->borrowed = port->outputs & all.outputs;
    port->obedient = field(mcu, mcu->family->system->pull_ups_off) ? directions : UINT8_MAX;
    port->missed &= (uint8_t)~port->outputs | port->borrowed;
    mcu->status.driven.ports[port->index] |= port->outputs;
    port_refresh(port, cycle);
    for (unsigned left = let_go; left; left &= left - 1)
        mcu_remark(mcu, PIN_LET_GO, 8 * port->index + lowest_bit(left));
}

void pin_claim(struct mcu *mcu, int pin, enum pin_owner owner, bool as_output, bool as_input)
{
    if (pin == MCU_NO_PIN || !mcu->ports[pin / 8].io)
        return;
    struct port *port = &mcu->ports[pin / 8];
    struct claim old = port->claims[owner];
    struct claim new = {with_bits(old.outputs, pin_mask(pin), as_output),
                        with_bits(old.inputs, pin_mask(pin), as_input)};
    port->claims[owner] = new;
    if (new.outputs != old.outputs || new.inputs != old.inputs)
        port_rewire(port, mcu_store_cycle(mcu));
}

void pin_add_sensor(struct mcu *mcu, struct sensor sensor)
{
    if (sensor.pin == MCU_NO_PIN)
        return;
    mcu->sensors[mcu->sensor_count++] = sensor;
    mcu->ports[sensor.pin / 8].sensed |= pin_mask(sensor.pin);
}

/* The datasheets promise a zero below 0.3 of the supply, and a one above 0.6. */
void pin_hold(struct mcu *mcu, int pin, int millivolts)
{
    mcu->outside[pin] = millivolts;
    if (pin >= MCU_PINS)
        return;
    struct port *port = &mcu->ports[pin / 8];
    int percent = 100 * millivolts / (int)mcu->setup.millivolts;
    port->held = with_bits(port->held, pin_mask(pin), millivolts != MCU_RELEASED);
    port->held_high = with_bits(port->held_high, pin_mask(pin), percent >= 50);
    port->held_midway = with_bits(port->held_midway, pin_mask(pin), percent > 30 && percent < 60);
    port_refresh(port, mcu->avr->cycle);
}

int pin_millivolts(const struct mcu *mcu, int pin)
{
    int outside = mcu->outside[pin];
    if (pin / 8 >= MCU_PORTS)
        return MAX(outside, 0);
    const struct port *port = &mcu->ports[pin / 8];
    if (port->held & ~port->outputs & pin_mask(pin))
        return outside;
    return pin_level(mcu, pin) ? (int)mcu->setup.millivolts : 0;
}

static void follow_streak(struct port *port, uint8_t inputs)
{
    enum { MOST_EDGES_IN_A_BIT = 4, BITS_OF_A_STREAK = 24 };
    struct streak *streak = &port->mcu->streak;
    struct mcu_status *status = &port->mcu->status;
    bool goes_on = streak->port == port && streak->pins == inputs &&
                   streak->edges_since <= MOST_EDGES_IN_A_BIT;
    *streak = (struct streak){port, inputs, goes_on ? MIN(streak->tests + 1, BITS_OF_A_STREAK) : 0};
    if (streak->tests == BITS_OF_A_STREAK)
        status->clocked.ports[port->index] |= inputs & status->polled.ports[port->index];
}

void port_test(struct port *port, uint8_t mask, avr_cycle_count_t cycle)
{
    uint8_t inputs = mask & (uint8_t)~port->outputs;
    uint8_t *tested = &port->mcu->status.tested.ports[port->index];
    if (inputs && port->mcu->streak.edges_since > 0)
        follow_streak(port, inputs);
    if (inputs & ~port->known || (inputs && port->mcu->gate_has_opened)) {
        port->mcu->gate_has_opened = false;
        port->known |= inputs;
        *tested |= inputs;
        mcu_pause(port->mcu, cycle);
    }
    *tested |= inputs;
}
