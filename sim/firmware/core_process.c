/* The core as a program of its own, ccbsim-avr. */
#include "sim/firmware/core.h"

#include "sim/base/memory.h"
#include "sim/host/process.h"

#include <stdlib.h>

struct core {
    struct process process;
};

static bool set_up(const struct process *process, const struct mcu_setup *setup,
                   const struct image *image, struct mcu_description *description,
                   struct error *error)
{
    process_send(process, setup, sizeof *setup);
    process_send(process, image->flash.bytes, setup->flash_size);
    process_send(process, image->eeprom.bytes, setup->eeprom_size);
    if (!process_receive(process, description, sizeof *description))
        return fail(error,
                    "ccbsim-avr stopped while libsimavr was setting up the %s; build the firmware "
                    "for another MCU, or, if that fails too, install ccbsim again",
                    setup->name);
    return description->verdict != MCU_OF_ANOTHER_VERSION ||
           fail(error, "ccbsim-avr is of another version of ccbsim; install ccbsim again");
}

struct core *core_start(const struct mcu_setup *setup, const struct image *image,
                        struct mcu_description *description, struct error *error)
{
    struct core *core = NEW(struct core);
    if (!process_start(&core->process, (const char *[]){"ccbsim-avr", NULL}, NULL, error))
        error_set(error, "this ccbsim was built without its AVR core, so it cannot run firmware; "
                         "install libsimavr-dev and libelf-dev and build it again, or install the "
                         "package ccbsim-avr");
    else if (set_up(&core->process, setup, image, description, error))
        return core;
    core_stop(core);
    return NULL;
}

void core_stop(struct core *core)
{
    if (core)
        process_stop(&core->process);
    free(core);
}

void core_ask(struct core *core, enum mcu_verb verb, int index, int64_t value)
{
    struct mcu_request request = {verb, index, value};
    process_send(&core->process, &request, sizeof request);
}

static bool are_sound(const struct mcu_event *events, int count, int64_t from, int64_t to)
{
    for (int i = 0; i < count; from += events[i++].delay)
        if (events[i].source >= MCU_SOURCES)
            return false;
    return from <= to;
}

/* Firmware may have scribbled on libsimavr's memory, so the answer is checked. */
void core_run(struct core *core, int64_t cycle, struct mcu_status *status,
              struct mcu_event events[MCU_MOST_EVENTS])
{
    struct mcu_status next;
    core_ask(core, MCU_RUN, 0, cycle);
    if (process_receive(&core->process, &next, sizeof next) && next.event_count >= 0 &&
        next.event_count <= MCU_MOST_EVENTS &&
        process_receive(&core->process, events, (size_t)next.event_count * sizeof *events) &&
        are_sound(events, next.event_count, status->cycle, next.cycle)) {
        *status = next;
    } else {
        status->fault = CORE_LOST;
        status->event_count = 0;
    }
}
