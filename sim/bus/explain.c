/* A verdict in words: what the chip saw, what it needed, and what to change. */
#include "sim/base/memory.h"
#include "sim/bus/verdict.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char HOW_CE_GOES[] =
    "keep CE low while the address is sent, raise it for the data, then lower it to latch them";

static const char *const FRAMING_FAULTS[FRAMING_COUNT] = {
    [CE_INVERTED] = "CE is inverted, high over the address and low over the data, so the chip took "
                    "the address for data and latched nothing (if only the probe sees it inverted, "
                    "give --invert CE)",
    [CE_AS_SELECT] =
        "CE is low over both the address and the data, like an SPI select, so the chip "
        "took no data and latched nothing",
    [CE_OVER_ADDRESS] = "CE is high over the address as well as the data, so the chip saw no "
                        "address and latched nothing",
    [CE_AT_REST] = "the data was clocked in but never latched, because CE does not fall after it",
};

static const char NO_ADDRESS_PHASE_FAULT[] =
    "the bus has no address phase: 56 bits are clocked while CE is high and none before, as on the "
    "LC7582 and LC75821, which are not modelled";

static struct line part_choices(const struct catalogue *catalogue, const struct driver *driver)
{
    struct line choices = {0};
    for (int i = 0; i < catalogue->count; i++)
        if (driver->parts >> i & 1)
            line_add(&choices, "%s--chip %s", choices.length ? " or " : "",
                     catalogue->parts[i].part->name);
    return choices;
}

static struct line map_of(const struct capture *capture, const struct choice *choice)
{
    struct line map = {0};
    for (int wire = 0; wire <= WIRE_DI; wire++)
        line_add(&map, "%s%s=%.100s", wire ? "," : "", wire_name(wire),
                 capture->channels[choice->channels[wire]].name);
    return map;
}

static void report_order(struct diagnostics *diagnostics, struct reading reading, unsigned address,
                         picoseconds time)
{
    unsigned reversed = reverse_bits((uint8_t)address);
    if (reading.address_reversed && reversed != address)
        report(diagnostics, mistake_of("reversed-address", time),
               "the address %02XH is this chip's %02XH with its bits reversed; send the least "
               "significant bit first (LSBFIRST)",
               reversed, address);
    else if (reading.data_reversed)
        report(diagnostics, mistake_of("bit-order", time),
               "the address %02XH %s, but the blocks fit only with each byte reversed, so the chip "
               "took the wrong bits for DD and control; send the least significant bit first "
               "(LSBFIRST)",
               address, reversed == address ? "reads the same both ways" : "is right");
}

/* The chip cannot tell this one, when another mistake keeps the transfers from it. */
static void report_slip(const struct survey *survey, struct diagnostics *diagnostics)
{
    const struct driver *driver = survey->weighing.drivers;
    const struct part *part = driver_part(survey->catalogue, driver);
    int excess = 0;
    for (int i = 0; i < survey->catalogue->count; i++)
        excess = driver->parts >> i & 1 ? survey->census.fits[i].excess : excess;
    if (excess == 0)
        return;
    struct finding finding = mistake_of("length", survey->census.first_start);
    finding.subject = -1;
    if (part)
        report(diagnostics, finding,
               "besides that, transfers are a byte too %s for the %s; `ccbsim chips %s` gives "
               "their lengths",
               excess > 0 ? "long" : "short", part->name, part->name);
    else
        report(diagnostics, finding, "besides that, transfers are a byte too long or too short");
}

static void report_mistakes(const struct verdict *verdict, struct diagnostics *diagnostics)
{
    struct reading reading = verdict->survey.search.best.circumstances.reading;
    unsigned address = (unsigned)verdict->survey.weighing.drivers[0].address;
    picoseconds time = verdict->survey.census.first_start;
    struct line lookalike = {0};
    if (verdict->survey.search.has_lookalike)
        line_add(&lookalike,
                 ". Or the bits are reversed, since %02XH is also %02XH backwards: then send the "
                 "least significant bit first",
                 reverse_bits((uint8_t)address), address);
    if (reading.framing != AS_SPECIFIED)
        report(diagnostics, mistake_of("ce-framing", time), "%s; %s",
               FRAMING_FAULTS[reading.framing], HOW_CE_GOES);
    if (reading.on_falling_edge)
        report(diagnostics, mistake_of("clock-edge", time),
               "DI changes after CL rises, so the chip takes every bit one clock late and misses "
               "its address %02XH; set DI before the rising edge (SPI mode 0 or 3)%s",
               address, lookalike.text);
    report_order(diagnostics, reading, address, time);
    if (count_mistakes(reading) > 0)
        report_slip(&verdict->survey, diagnostics);
}

static void describe_traffic(struct line *line, const struct census *census)
{
    enum { MOST_LISTED = 6 };
    for (int i = 0; i < MIN(census->kind_count, MOST_LISTED); i++)
        line_item(line, "%02XH with %d bits", (unsigned)census->kinds[i].address,
                  census->kinds[i].length);
    if (census->kind_count > MOST_LISTED)
        line_add(line, " and more");
}

static void describe_movement(struct line *line, const struct survey *survey)
{
    const struct search_result *search = &survey->search;
    struct line movers = {0};
    for (const struct mover *each = search->movers; each < search->movers + search->mover_count;
         each++)
        line_item(&movers, "%.24s %" PRId64, survey->capture->channels[each->channel].leaf,
                  each->moves);
    line_add(line, "edges: %s%s", movers.text,
             search->mover_count == COUNT_OF(search->movers) ? ", ..." : "");
}

static bool has_moved(const struct survey *survey, int wire)
{
    const struct channel *channels = survey->capture->channels;
    for (int i = 0; i < survey->search.mover_count; i++)
        if (survey->search.movers[i].channel == channels[survey->wiring.channels[wire]].same_as)
            return true;
    return false;
}

static void describe_named_wires(struct line *line, const struct survey *survey)
{
    const struct census *census = &survey->census;
    struct line traffic = {0};
    line_add(line, "CE, CL and DI carry no transfer that a known part would take (");
    describe_movement(line, survey);
    line_add(line, ")");
    for (int wire = 0; wire <= WIRE_DI; wire++) {
        if (has_moved(survey, wire))
            continue;
        line_add(line, "; %s never moves, so check its probe and its pin", wire_name(wire));
        return;
    }
    describe_traffic(&traffic, census);
    if (census->unaddressed > 0)
        line_item(&traffic, "%d without an address or a steady clock", census->unaddressed);
    line_add(line, "; `ccbsim decode` lists CE's pulses: %s",
             traffic.length ? traffic.text : "none is complete");
}

static void describe_silence(struct line *line, const struct survey *survey)
{
    const struct capture *capture = survey->capture;
    if (survey->elsewhere.weighing.answer != NO_TRAFFIC) {
        line_add(line, "no CCB traffic is on the wires that were given; it is on --map '%s'",
                 map_of(capture, &survey->elsewhere).text);
        return;
    }
    if (!survey->search.anything_moved) {
        line_add(line, "no CCB traffic: no pin moved at all; check that the firmware runs and "
                       "sends, and that the probes, their ground and the trigger are right");
        return;
    }
    if (wiring_has_bus(&survey->wiring) && survey->search.mover_count > 0) {
        describe_named_wires(line, survey);
    } else if (survey->question->knows_part && survey->search.mover_count > 0) {
        line_add(line, "no three channels carry a transfer that the part would take (");
        describe_movement(line, survey);
        line_add(line, "); name the wires with --map CE=a,CL=b,DI=c to see what is on them");
    } else {
        struct line names = {0};
        list_channels(&names, capture);
        line_add(line,
                 "no CCB traffic is on any of its channels (%s); if there should be, name the "
                 "wires with --map CE=a,CL=b,DI=c, and try --invert if they are inverted",
                 names.text);
    }
    if (capture->rate > 0 && !capture->rate_is_guess &&
        survey->search.shortest < capture->sample_period * 3 / 2)
        line_add(line,
                 ". Some pulses are one sample long: if those are clocks, %s gives too few "
                 "samples, so capture again at a higher rate",
                 hertz_words(capture->rate).text);
}

static struct line low_rate_words(const struct survey *survey)
{
    const struct capture *capture = survey->capture;
    struct line line = {0};
    line_add(&line,
             "at %s a bit has only about %s samples, which are too few: clocks go missing, and "
             "then no length can be trusted; capture again at %s or more",
             hertz_words(capture->rate).text,
             short_words(to_seconds(survey->census.shortest_period) * capture->rate, 1).text,
             hertz_words(4 * capture->rate).text);
    return line;
}

/* As it would be typed to a shell. */
static struct line as_operand(const char *file)
{
    struct line operand = {0};
    const char *quote = strpbrk(file, " &;()$*?#<>|") ? "'" : "";
    if (strcmp(file, "standard input") == 0 || strlen(file) > 180 || strchr(file, '\''))
        line_add(&operand, "CAPTURE");
    else
        line_add(&operand, "%s%s%s", quote, file, quote);
    return operand;
}

static void explain_no_model(const struct verdict *verdict, const char *file, struct error *doubt)
{
    const struct census *census = &verdict->survey.census;
    struct line traffic = {0};
    struct driver siblings = {0};
    bool has_blocks = false;
    describe_traffic(&traffic, census);
    for (int i = 0; i < census->kind_count; i++)
        has_blocks |= census_blocks(census, census->kinds[i].address).are_display_data;
    for (int i = 0; i < verdict->catalogue.count; i++) {
        uint8_t address = (uint8_t)verdict->catalogue.parts[i].address;
        if (census_count_at(census, address) > 0 ||
            census_blocks(census, reverse_bits(address)).are_display_data)
            siblings.parts |= 1U << i;
    }

    struct line remedy = {0};
    struct line operand = as_operand(file);
    if (has_blocks)
        line_add(&remedy,
                 "to see the glass, draft a layout with `ccbsim chips --from %s --json > "
                 "draft.json`, then run `ccbsim replay %s --layout draft.json`",
                 operand.text, operand.text);
    else
        line_add(&remedy,
                 "`ccbsim decode` shows it raw. It is not blocks of display data, so no layout can "
                 "be drafted: it may be a tuner's, or a display controller's instructions");
    error_set_at(
        doubt, file, 0, "this is CCB traffic of a part with no model (%s); %s%s%s%s", traffic.text,
        remedy.text, siblings.parts ? ". If instead the firmware has its transfers wrong, " : "",
        part_choices(&verdict->catalogue, &siblings).text, siblings.parts ? " shows how" : "");
}

static void explain_choice(const struct verdict *verdict, const char *file, struct error *doubt)
{
    struct diagnostics *mistakes = NEW(struct diagnostics);
    struct line told = {0};
    report_mistakes(verdict, mistakes);
    for (int i = 0; i < mistakes->count; i++)
        line_add(&told, ". It also has a mistake [%s]: %s", mistakes->list[i].finding.code,
                 mistakes->list[i].message);
    free(mistakes);
    error_set_at(doubt, file, 0, "the traffic %s; choose with %s%s",
                 verdict->survey.weighing.drivers[0].has_exact_fit
                     ? "fits more than one part"
                     : "has the wrong length for every part at its address, or is for one with no "
                       "model (`ccbsim chips --from` drafts that)",
                 part_choices(&verdict->catalogue, verdict->survey.weighing.drivers).text,
                 told.text);
}

void explain_doubt(const struct verdict *verdict, const struct capture *capture,
                   struct error *doubt)
{
    const struct driver *driver = verdict->survey.weighing.drivers;
    const char *file = capture->input.name;
    struct line silence = {0};
    if (is_rate_to_blame(&verdict->survey)) {
        error_set_at(doubt, file, 0, "[sample-rate] %s", low_rate_words(&verdict->survey).text);
        return;
    }
    switch (verdict->survey.weighing.answer) {
    case NO_TRAFFIC:
        describe_silence(&silence, &verdict->survey);
        error_set_at(doubt, file, 0, "%s", silence.text);
        break;
    case NO_ADDRESS_PHASE:
        error_set_at(doubt, file, 0, "[no-address] %s; `ccbsim decode` shows it raw",
                     NO_ADDRESS_PHASE_FAULT);
        break;
    case NO_MODEL:
        explain_no_model(verdict, file, doubt);
        break;
    case KEY_READS_ALONE:
        error_set_at(doubt, file, 0,
                     "[key-read] these are key reads of a part at %02XH, and nothing was written "
                     "to it; check the pull-up on DO, since firmware reads for as long as DO is "
                     "low. Key reads do not tell which part it is, so to run one, give %s",
                     (unsigned)driver->address, part_choices(&verdict->catalogue, driver).text);
        break;
    case MODELLED:
        explain_choice(verdict, file, doubt);
        break;
    }
}

void explain_no_draft(const struct verdict *verdict, const struct capture *capture,
                      struct error *error)
{
    if (verdict->survey.weighing.answer == MODELLED)
        error_set_at(error, capture->input.name, 0,
                     "its transfers are too few or too uneven to show the blocks; capture whole "
                     "refreshes of the display");
    else
        explain_doubt(verdict, capture, error);
}

void explain_rivals(const struct verdict *verdict, const struct capture *capture)
{
    error_set_at(capture->error, capture->input.name, 0,
                 "the bus could be on more than one set of channels; choose with --map '%s' or "
                 "--map '%s'",
                 map_of(capture, &verdict->survey.search.best).text,
                 map_of(capture, &verdict->survey.search.rival).text);
}

static void report_fit(const struct verdict *verdict, const struct driver *driver,
                       const struct model *model, struct diagnostics *diagnostics)
{
    struct finding unsure = note_of("unsure-part", 0, verdict->survey.census.first_start);
    bool is_among_best = false;
    for (int i = 0; i < verdict->catalogue.count; i++)
        is_among_best |= driver->parts >> i & 1 &&
                         strcmp(verdict->catalogue.parts[i].part->name, model->part->name) == 0;
    struct driver slipped = {.parts = parts_a_byte_away(&verdict->survey.census, driver)};
    if (is_rate_to_blame(&verdict->survey))
        return;
    if (is_among_best && slipped.parts)
        report(diagnostics, unsure,
               "the traffic also suits another part, if its transfers are a byte out; try %s",
               part_choices(&verdict->catalogue, &slipped).text);
    else if (!is_among_best && driver->has_exact_fit)
        report(diagnostics, unsure, "the traffic suits another part better than the %s; try %s",
               model->part->name, part_choices(&verdict->catalogue, driver).text);
    else if (!driver->has_exact_fit && !model->layout.is_provisional &&
             census_blocks(&verdict->survey.census, driver->address).count > 1)
        report(diagnostics, unsure,
               "no transfer has a length of the %s's, so this may be a sibling with no model; "
               "`ccbsim chips --from` drafts a layout for one",
               model->part->name);
}

void report_verdict(const struct verdict *verdict, const struct model *model,
                    struct diagnostics *diagnostics)
{
    const struct weighing *weighing = &verdict->survey.weighing;
    struct line silence = {0};
    if (verdict->survey.elsewhere.weighing.answer != NO_TRAFFIC) {
        describe_silence(&silence, &verdict->survey);
        report(diagnostics, mistake_of("wrong-wires", verdict->survey.elsewhere.first_start), "%s",
               silence.text);
    }
    if (weighing->answer == NO_ADDRESS_PHASE)
        report(diagnostics, mistake_of("no-address", verdict->survey.census.first_start), "%s",
               NO_ADDRESS_PHASE_FAULT);
    if (is_rate_to_blame(&verdict->survey))
        report(diagnostics, mistake_of("sample-rate", verdict->survey.census.first_start), "%s",
               low_rate_words(&verdict->survey).text);
    else if (weighing->answer == MODELLED)
        report_mistakes(verdict, diagnostics);
    if (verdict->has_glitches)
        report_glitches(&verdict->survey, diagnostics);
    if (driver_at(weighing, model->layout.address))
        report_fit(verdict, driver_at(weighing, model->layout.address), model, diagnostics);
}

/* Firmware may have two routines that write, or a library may change the SPI mode under it. */
static void report_strays(const struct verdict *verdict, int own, struct diagnostics *diagnostics)
{
    enum { LONGEST_SETTING = 32 };
    const struct census *others = &verdict->ignored;
    for (const struct kind *kind = others->kinds; kind < others->kinds + others->kind_count;
         kind++) {
        bool is_late = kind->address >> 1 == (own & 0x7F);
        bool is_reversed = kind->address == reverse_bits((uint8_t)own);
        if (!(is_late || is_reversed) || kind->length <= LONGEST_SETTING ||
            !census_has_kind(&verdict->survey.census, own, kind->length))
            continue;
        struct finding finding =
            warning_of(is_late ? "clock-edge" : "reversed-address", 0, kind->first_start);
        finding.count = kind->count;
        report(diagnostics, finding,
               "some transfers of this chip's length go to %02XH, which is its %02XH %s%s%s, and "
               "are ignored; unless another device is there, check the SPI mode and bit order of "
               "the code that sends them",
               (unsigned)kind->address, (unsigned)own, is_late ? "one clock late" : "",
               is_late && is_reversed ? ", or " : "", is_reversed ? "with its bits reversed" : "");
    }
}

/* Had they come sooner, the search would have looked for their CE. */
static void report_late_clocks(const struct verdict *verdict, struct chip *chip)
{
    enum { CLOCKS_OF_A_REFRESH = 128 };
    const struct survey *survey = &verdict->survey;
    int64_t clocks = chip->receiver.stray_clocks + chip->receiver.address_clocks;
    if (survey->wiring.basis[WIRE_CE] != AS_GIVEN && survey->capture->channel_count > WIRE_DI + 1 &&
        survey->search.end < chip->now && verdict->strays_searched < CLOCKS_OF_A_REFRESH &&
        clocks - verdict->strays_searched >= CLOCKS_OF_A_REFRESH)
        report(&chip->diagnostics, note_of("other-clocks", 0, survey->search.end),
               "later in the capture, CL clocks another device while this CE is low; if that is a "
               "second driver, replay it by giving its CE with --map");
}

void report_ignored(const struct verdict *verdict, struct chip *chip)
{
    struct diagnostics *diagnostics = &chip->diagnostics;
    const struct census *others = &verdict->ignored;
    /* What the chip then ignored was its own traffic, garbled. */
    if (count_mistakes(verdict->survey.search.best.circumstances.reading) > 0 ||
        (verdict->has_glitches && verdict->survey.capture->is_simulated))
        return;
    report_late_clocks(verdict, chip);
    if (!is_rate_to_blame(&verdict->survey))
        report_strays(verdict, chip->model.layout.address, diagnostics);
    struct weighing weighing = weigh(others, (struct circumstances){.are_named = true});
    for (int i = 0; weighing.answer == MODELLED && i < weighing.driver_count; i++) {
        const struct driver *driver = &weighing.drivers[i];
        if (driver->has_exact_fit)
            report(diagnostics, note_of("other-driver", driver->address, others->first_start),
                   "another driver is on the bus, at %02XH; replay that one with %s",
                   (unsigned)driver->address, part_choices(others->catalogue, driver).text);
    }
}
