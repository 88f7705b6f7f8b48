/* Firmware wired to a board: the MCU's pins drive the chip, and the chip's DO drives a pin back. */
#ifndef SIM_FIRMWARE_CIRCUIT_H
#define SIM_FIRMWARE_CIRCUIT_H

#include "sim/board/board.h"
#include "sim/bus/wiring.h"
#include "sim/firmware/firmware.h"

struct circuit {
    struct firmware *firmware;
    struct wiring *wiring;
    struct board *board;
    int wire_of[MCU_PINS]; /* for each channel; WIRE_COUNT if it is none */
    bool inverts[WIRE_COUNT], is_open_drain[WIRE_COUNT];
    uint32_t wires;

    int driven_level;          /* of DO, as the core was last told */
    bool watched[WIRE_CL + 1]; /* the same for CE and CL */

    /* Of the search for DO. */
    struct pin_set tried, suspects;
    bool tried_at_request, tried_at_read;
};

/* If no bus or no part was found because the firmware crashed or was silent, says that instead. */
void circuit_explain(const struct circuit *circuit, struct error *error);

/* Becomes the feed of a board that has just been powered on. */
void circuit_connect(struct circuit *circuit, struct board *board);

/* Tells the chip's diagnostics of all that is amiss with the firmware, or with its run. */
void circuit_report(const struct circuit *circuit, struct chip *chip);

/* In wires.c: how the MCU drives the wires, as far as it has run. */
bool is_open_drain(const struct circuit *circuit, int wire);
void report_wires(const struct circuit *circuit, struct diagnostics *diagnostics);

/* Turns the edges of firmware_step() into samples, and returns how many. */
size_t circuit_samples(const struct circuit *circuit, uint32_t *wires, size_t edge_count,
                       struct sample samples[EDGE_BATCH]);

/* On the off chance, and when keys are known to be in use. */
enum trial_kind { SHORT_TRIAL, LONG_TRIAL };

/* Tries, on a branch of the run, which input the firmware reads keys from. -1 if it cannot tell. */
int find_do(struct circuit *circuit, enum trial_kind kind);

static inline int circuit_pin(const struct circuit *circuit, int wire)
{
    return circuit->firmware->pin_of[circuit->wiring->channels[wire]];
}

#endif
