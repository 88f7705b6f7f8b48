/* What the user does to the MCU, and when: --input, --analog and --serial. */
#ifndef SIM_FIRMWARE_STIMULI_H
#define SIM_FIRMWARE_STIMULI_H

#include "sim/base/error.h"
#include "sim/firmware/protocol.h"
#include "sim/source/firmware_options.h"

struct stimuli {
    struct stimulus {
        picoseconds time, end; /* the end of a pulse, or NEVER */
        const char *option;
        int order; /* as given */
        struct mcu_request request;
    } * list; /* in order of time */
    int count;
};

/* Refuses what would come after `until`. Free the list in any case. */
bool stimuli_parse(struct stimuli *stimuli, const struct firmware_options *options,
                   const struct mcu_setup *setup, const struct mcu_description *description,
                   picoseconds until, struct error *error);

#endif
