/* Running several drivers on one bus. */
#include "sim/run/drivers.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/bus/verdict.h"

#include <stdlib.h>

// NOLINTBEGIN(bugprone-sizeof-expression): the chips are an array of pointers

const struct chip *drivers_find(const struct drivers *drivers, int address)
{
    for (int i = 0; i < drivers->count; i++) {
        const struct model *model = &drivers->chips[i]->model;
        if (address == model->layout.address ||
            (model->part->key_address && address == model->part->key_address))
            return drivers->chips[i];
    }
    return NULL;
}

static void pass_on_inputs(void *context, const struct sample *samples, size_t count)
{
    const struct drivers *drivers = context;
    for (int i = 1; i < drivers->count; i++)
        chip_feed(drivers->chips[i], samples, count);
}

static void add_driver(struct drivers *drivers, const struct part *part)
{
    const struct chip *first = drivers->chips[0];
    struct chip *chip = *APPEND(drivers->chips, drivers->count) = NEW(struct chip);
    struct model *model = NEW(struct model);
    struct chip_setup setup = first->setup;
    setup.conditions = typical_conditions(part);
    setup.wired &= WIRE(DO);
    model_build(model, part);
    chip_power_on(chip, model, &setup);
    chip->diagnostics.muted = first->diagnostics.muted;
    free(model);
}

void drivers_start(struct drivers *drivers, struct chip *first, const struct verdict *verdict)
{
    *drivers = (struct drivers){.listener = {.context = drivers, .on_inputs = pass_on_inputs}};
    *APPEND(drivers->chips, drivers->count) = first;
    for (int i = 0; verdict && verdict->survey.weighing.answer == MODELLED &&
                    i < verdict->survey.weighing.driver_count;
         i++) {
        const struct driver *driver = &verdict->survey.weighing.drivers[i];
        const struct part *part = driver_part(&verdict->catalogue, driver);
        if (part && driver->has_exact_fit && driver->address != first->model.layout.address)
            add_driver(drivers, part);
    }
    if (drivers->count > 1)
        chip_listen(first, &drivers->listener);
}

/* What a driver says of the others' traffic is no news when they are all run. */
static bool is_news(const struct drivers *drivers, int index, const struct finding *finding)
{
    if (!is_one_of(finding->code, "other-address other-driver"))
        return index == 0 || !is_one_of(finding->code, "no-address partial-transfer");
    const struct chip *owner = drivers_find(drivers, (int)finding->subject);
    return index == 0 && (!owner || owner == drivers->chips[0]);
}

void drivers_finish(struct drivers *drivers)
{
    if (drivers->count == 1)
        return;
    struct diagnostics *all = &drivers->chips[0]->diagnostics;
    int kept = 0;
    all->warnings = 0;
    for (int i = 0; i < drivers->count; i++) {
        const struct diagnostics *own = &drivers->chips[i]->diagnostics;
        chip_finish(drivers->chips[i], NOTE);
        for (int k = 0; k < own->count && kept < MAX_DIAGNOSTICS; k++) {
            const struct finding *finding = &own->list[k].finding;
            if (!is_news(drivers, i, finding))
                continue;
            all->warnings += finding->severity == WARNING ? finding->count : 0;
            all->list[kept++] = own->list[k];
        }
    }
    all->count = kept;
}

void drivers_close(struct drivers *drivers)
{
    for (int i = 1; i < drivers->count; i++)
        free(drivers->chips[i]);
    free((void *)drivers->chips);
}
// NOLINTEND(bugprone-sizeof-expression)
