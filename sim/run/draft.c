/* Choosing the blocks to draft from. */
#include "sim/run/draft.h"

#include "sim/base/memory.h"
#include "sim/bus/verdict.h"

#include <stdlib.h>
#include <string.h>

/* Where our layout is a guess, its DD is still as wide as the datasheet's lengths leave it. */
static int least_dd_bits(const struct verdict *verdict, const struct driver *driver)
{
    const struct catalogue *catalogue = &verdict->catalogue;
    int widest = 0;
    for (int i = 0; driver && i < catalogue->count; i++) {
        const struct model *model = catalogue->parts[i].model;
        if (!(driver->parts >> i & 1) || !model->layout.is_provisional)
            continue;
        for (int k = 0; k < model->layout.transfer_count; k++) {
            const struct transfer *transfer = &model->layout.transfers[k];
            if (census_has_kind(&verdict->survey.census, driver->address, transfer->length))
                widest = MAX(widest, (int)strlen(model->layout.dd[transfer->block]));
        }
    }
    return widest;
}

static bool choose_blocks(struct blocks *blocks, const struct verdict *verdict)
{
    const struct census *census = &verdict->survey.census;
    int best = 0;
    for (int i = 0; i < census->kind_count; i++) {
        int address = census->kinds[i].address;
        const struct driver *driver = driver_at(&verdict->survey.weighing, address);
        struct blocks found = find_blocks(census->trailers, census->trailer_count, address,
                                          least_dd_bits(verdict, driver));
        int merit = found.count + (!driver && found.count > 1 ? MAX_BLOCKS : 0);
        if (found.are_display_data && merit > best) {
            best = merit;
            *blocks = found;
        }
    }
    return best > 0;
}

bool draft_blocks(struct blocks *blocks, struct source *source)
{
    struct capture *capture = &source->capture;
    struct model *model = NEW(struct model);
    struct verdict *verdict = verdict_reach(
        capture, &source->wiring, &(struct question){.until = NEVER, .is_final = true}, model);
    enum answer answer = verdict->survey.weighing.answer;
    if (count_mistakes(verdict->survey.search.best.circumstances.reading) > 0 && answer == MODELLED)
        error_set_at(capture->error, capture->input.name, 0,
                     "this is a known part's traffic but for a mistake, which `ccbsim replay` "
                     "names; mend that first");
    else if ((answer != MODELLED && answer != NO_MODEL) || !choose_blocks(blocks, verdict))
        explain_no_draft(verdict, capture, capture->error);
    verdict_free(verdict);
    free(model);
    return !failed(capture->error);
}
