/* Building a model from a part's tables. */
#include "models/model.h"

#include <string.h>

bool model_build(struct model *model, const struct part *part)
{
    *model = (struct model){
        .part = part,
        .layout = {.address = part->address, .is_provisional = part->layout_is_provisional}};
    control_map_build(&model->control, part, EVERY_TABLE);
    pinout_build(&model->pinout, part->pins, &model->control);
    memset(model->unwritten, BIT_UNDEFINED, sizeof model->unwritten);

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
