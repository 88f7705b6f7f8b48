/* A layout file: loaded, and then its own transfers sent to a chip that uses it. */
#include "sim/base/memory.h"
#include "sim/chip/chip.h"
#include "sim/layout/model_file.h"
#include "sim/script/bus_master.h"
#include "testbench/fuzz/fuzz.h"

#include <stdlib.h>

static void feed(void *chip, const struct sample *samples, size_t count)
{
    chip_feed(chip, samples, count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {""};
    struct model *model = NEW(struct model);
    struct chip *chip = NEW(struct chip);
    if (model_load(model, NULL, as_file(data, size, ".json"), &error)) {
        struct encoder encoder;
        struct packet packet;
        struct bus_master master = {feed, chip, bus_timing_at(1e6, false), .wires = IDLE_WIRES};
        chip_power_on(chip, model,
                      &(struct chip_setup){.conditions = typical_conditions(model->part)});
        encoder_start(&encoder, model);
        for (int i = 0; encoder_packet(&encoder, i, &packet); i++)
            master_send(&master, &packet);
        chip_outputs(chip);
        chip_finish(chip, NOTE);
    }
    free(chip);
    free(model);
    check_message(&error);
    return 0;
}
