/* The levels at a port's pins, from all that can drive them, and who looks at them. */
#include "frontends/avr/mcu.h"
#include "sim/base/bytes.h"

/* Returns the pins whose events it added. An input shows its pull-up, and else floats low. */
static uint8_t settle(struct port *port, avr_cycle_count_t cycle)
{
    uint8_t *data = port->mcu->avr->data;
    avr_ioport_t *io = port->io;
    uint8_t outputs = data[io->r_ddr];
    uint8_t shown = mixed((port->timed | port->shifted) & outputs, port->lent, data[io->r_port]);
    uint8_t levels = mixed(port->driven & (uint8_t)~outputs, port->drive, shown);
    uint8_t newly_shown = shown ^ port->shown;
    uint8_t changed = levels ^ port->levels;
    port->shown = shown;
    port->levels = data[io->r_pin] = io->external.pull_value = levels;
    port->mcu->streak.edges_since += newly_shown != 0;
    if (newly_shown & port->gate)
        port->mcu->gate_has_opened = (shown & port->gate) == port->open_gate;
    for (unsigned left = newly_shown; left; left &= left - 1)
        mcu_add_event(port->mcu, cycle, 8 * port->index + lowest_bit(left),
                      shown >> lowest_bit(left) & 1);
    for (unsigned left = changed; left; left &= left - 1)
        avr_raise_irq(io->io.irq + lowest_bit(left), levels >> lowest_bit(left) & 1);
    return newly_shown;
}

void port_refresh(struct port *port, avr_cycle_count_t cycle)
{
    if (settle(port, cycle) & port->watched || mcu_is_full(port->mcu))
        mcu_pause(port->mcu, cycle);
}

void port_drive(struct port *port, uint8_t mask, int level)
{
    port->driven = mixed(mask, level == MCU_RELEASED ? 0 : mask, port->driven);
    port->drive = mixed(mask, level == 1 ? mask : 0, port->drive);
    settle(port, port->mcu->avr->cycle);
    interrupts_look_again(port->mcu);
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
    uint8_t inputs = mask & (uint8_t)~port->mcu->avr->data[port->io->r_ddr];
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
