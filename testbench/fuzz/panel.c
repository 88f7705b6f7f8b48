/* A panel, in JSON or as an SVG: loaded, lit, checked, read and written on. */
#include "sim/base/memory.h"
#include "sim/panel/check.h"
#include "sim/script/encoder.h"
#include "testbench/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static void exercise(const struct panel *panel)
{
    struct model *model = NEW(struct model);
    struct chip *chip = NEW(struct chip);
    struct encoder encoder;
    model_build(model, panel->part ? panel->part : part_at(0));
    chip_power_on(chip, model, &(struct chip_setup){.conditions = typical_conditions(model->part)});
    encoder_start(&encoder, model);
    memset(encoder.display, 1, sizeof encoder.display / 2);
    for (int row = 0; row < panel->row_count; row++)
        for (int scrolled = 0; scrolled < 12; scrolled += 5)
            panel_write(panel, model, encoder_duty(&encoder), row, "1.2 FM", scrolled,
                        encoder.display, &(struct line){0}, &(struct line){0});

    struct scene *scene = scene_new(model, &chip->setup.conditions, panel);
    struct drive drive = {encoder_settings(&encoder), 1, {0}};
    memcpy(drive.display, encoder.display, sizeof drive.display);
    scene_follow(scene, chip);
    scene_drive(scene, 0, &drive, NOT_STALLED);
    scene_check(scene);
    scene_describe(&(struct line){0}, scene);
    scene_free(scene);
    free(chip);
    free(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {""};
    struct panel *panel =
        panel_load(as_file(data, size, size > 0 && *data == '<' ? ".svg" : ".json"), &error);
    require(!panel == failed(&error));
    if (panel)
        exercise(panel);
    panel_free(panel);
    check_message(&error);
    return 0;
}
