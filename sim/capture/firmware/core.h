/* ccbsim-avr as a child process. Once it is lost, requests do nothing and runs say so. */
#ifndef SIM_CAPTURE_FIRMWARE_CORE_H
#define SIM_CAPTURE_FIRMWARE_CORE_H

#include "sim/capture/firmware/image.h"
#include "sim/capture/firmware/protocol.h"
#include "sim/host/process.h"

struct core {
    struct process process;
    struct mcu_description description;
};

/* True if it has answered, whatever its verdict. Stop it in any case. */
bool core_start(struct core *core, const struct mcu_setup *setup, const struct image *image,
                struct error *error);
void core_stop(struct core *core);

void core_ask(const struct core *core, enum mcu_verb verb, int index, int64_t value);

/* Replaces the status, or else marks it CORE_LOST. */
void core_run(const struct core *core, int64_t cycle, struct mcu_status *status,
              struct mcu_event events[MCU_MOST_EVENTS]);

#endif
