#include "models/model.h"

bool model_build(struct model *model, const struct part *part)
{
    model->part = part;
    pinout_build(&model->pinout, part);
    control_map_build(&model->control, part);
    model->layout =
        (struct layout){.address = part->address, .is_provisional = part->layout_is_provisional};

    char problem[LAYOUT_PROBLEM_SIZE];
    for (const struct transfer_spec *spec = part->transfers; spec->bits; spec++)
        if (!layout_add(&model->layout, spec, &model->pinout, &model->control, problem))
            return false;
    return true;
}

int model_display_bits(const struct model *model, int duty)
{
    if (duty > 0 && duty <= MAX_DUTY)
        return model->pinout.display_bits[duty];
    int most = 0;
    for (int any = 1; any <= MAX_DUTY; any++)
        most = MAX(most, model->pinout.display_bits[any]);
    return most;
}
