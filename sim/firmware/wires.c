/* Whether the MCU's pins would drive the bus on a board, as they have here. */
#include "sim/firmware/circuit.h"
#include "sim/firmware/pins.h"

bool is_open_drain(const struct circuit *circuit, int wire)
{
    const struct firmware *firmware = circuit->firmware;
    return circuit->wiring->channels[wire] != NO_CHANNEL &&
           find_remark(firmware, PIN_LET_GO, circuit_pin(circuit, wire)) &&
           !has_pin(&firmware->run.status.driven_high, circuit_pin(circuit, wire));
}

/*
 * Writes to a pin that a peripheral drives do no harm, as long as the traffic is the peripheral's.
 */
static struct remark find_fault(const struct firmware *firmware, int pin)
{
    enum { EDGES_AT_START_UP = 2 };
    const struct firmware_run *run = &firmware->run;
    for (enum mcu_remark kind = SPI_PIN_IS_INPUT; kind >= PIN_ONLY_PULLED; kind--) {
        const struct remark *remark = find_remark(firmware, kind, pin);
        bool needs_silence =
            kind == PIN_OF_TIMER || kind == PIN_OF_SPI_OUTPUT || kind == SPI_PIN_IS_INPUT;
        if (remark && (!needs_silence || run->edge_counts[pin] <= EDGES_AT_START_UP))
            return *remark;
    }
    bool is_undriven = run->edge_counts[pin] > 0 && !has_pin(&run->status.driven, pin);
    return (struct remark){PIN_ONLY_PULLED, is_undriven ? pin : MCU_NO_PIN};
}

void report_wires(const struct circuit *circuit, struct diagnostics *diagnostics)
{
    const struct firmware *firmware = circuit->firmware;
    struct line open_drains = {0};
    for (int wire = 0; wire < WIRE_DO; wire++) {
        if (circuit->wiring->channels[wire] == NO_CHANNEL)
            continue;
        struct remark fault = find_fault(firmware, circuit_pin(circuit, wire));
        struct line words = {0};
        if (fault.detail != MCU_NO_PIN) {
            describe_remark(&words, firmware, &fault);
            report(diagnostics, warning_of("firmware-pins", wire, fault.time),
                   "%s would not work on a board: %s", wire_name(wire), words.text);
        } else if (circuit->is_open_drain[wire]) {
            line_item(&open_drains, "%s", wire_name(wire));
        }
    }
    if (open_drains.length > 0)
        report(diagnostics, note_of("open-drain", 0, 0),
               "the firmware only ever pulls %s low and lets go, so the board is taken to have "
               "pull-up resistors there; the time that they take to rise is not simulated",
               open_drains.text);
}
