/*
 * The way to an AVR core. core_process.c has one implementation; another platform may link its own.
 */
#ifndef SIM_FIRMWARE_CORE_H
#define SIM_FIRMWARE_CORE_H

#include "sim/firmware/image.h"
#include "sim/firmware/protocol.h"

/* NULL unless it has answered, whatever its description says. */
struct core *core_start(const struct mcu_setup *setup, const struct image *image,
                        struct mcu_description *description, struct error *error);
void core_stop(struct core *core); /* harmless on NULL */

/* Once the core is lost, this does nothing. */
void core_ask(struct core *core, enum mcu_verb verb, int index, int64_t value);

/* Replaces the status, or else marks it CORE_LOST. */
void core_run(struct core *core, int64_t cycle, struct mcu_status *status,
              struct mcu_event events[MCU_MOST_EVENTS]);

#endif
