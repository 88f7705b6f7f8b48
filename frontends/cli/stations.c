#include "frontends/cli/stations.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>

bool station_is_for(const struct station *station, int address)
{
    const struct model *model = &station->chip->model;
    return address == model->layout.address ||
           (model->part->key_address && address == model->part->key_address);
}

const struct station *station_for(const struct stations *stations, int address)
{
    for (int i = 0; i < stations->count; i++)
        if (station_is_for(&stations->list[i], address))
            return &stations->list[i];
    return stations->list;
}

static void pass_on_inputs(void *context, const struct sample *samples, size_t count)
{
    const struct stations *stations = ((struct station *)context)->stations;
    for (int i = 1; i < stations->count; i++)
        chip_feed(stations->list[i].chip, samples, count);
}

static void add_station(struct stations *stations, struct chip *chip)
{
    struct station *station = &stations->list[stations->count++];
    *station = (struct station){
        stations, chip, {.context = station, .on_transfer = stations->on_transfer}, chip->drive};
    chip_listen(chip, &station->listener);
}

void stations_start(struct stations *stations)
{
    const struct verdict *verdict = stations->session->verdict;
    const struct chip *first = stations->session->chip;
    add_station(stations, stations->session->chip);
    struct model *model = NEW(struct model);
    for (int i = 0; verdict->weighing.answer == MODELLED && i < verdict->weighing.driver_count;
         i++) {
        const struct driver *driver = &verdict->weighing.drivers[i];
        const struct part *part = driver_part(&verdict->catalogue, driver);
        if (!part || !driver->has_exact_fit || driver->address == first->model.layout.address)
            continue;
        struct chip_setup setup = first->setup;
        setup.conditions = typical_conditions(part);
        setup.wired &= WIRE(DO);
        struct chip *chip = NEW(struct chip);
        model_build(model, part);
        chip_power_on(chip, model, &setup);
        chip->diagnostics.muted = first->diagnostics.muted;
        add_station(stations, chip);
    }
    free(model);
    if (stations->count > 1) {
        stations->list[0].listener.on_inputs = pass_on_inputs;
        chip_listen(stations->session->chip, &stations->list[0].listener);
    }
}

/* What each driver says of the others' traffic is no news when they are all decoded. */
void stations_finish(struct stations *stations, struct diagnostics *all)
{
    for (int i = 0; i < stations->count; i++) {
        struct chip *chip = stations->list[i].chip;
        chip_finish(chip, NOTE);
        for (int k = 0; k < chip->diagnostics.count && all->count < MAX_DIAGNOSTICS; k++) {
            const struct diagnostic *found = &chip->diagnostics.list[k];
            bool is_of_another = is_one_of(found->finding.code, "other-address other-driver");
            if (is_of_another
                    ? i > 0 || station_for(stations, (int)found->finding.subject) != stations->list
                    : i > 0 && is_one_of(found->finding.code, "no-address partial-transfer"))
                continue;
            all->list[all->count++] = *found;
            all->warnings += found->finding.severity == WARNING;
        }
    }
}

void stations_close(struct stations *stations)
{
    for (int i = 1; i < stations->count; i++)
        free(stations->list[i].chip);
}
