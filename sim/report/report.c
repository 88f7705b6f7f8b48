/* Gathering a run's results. */
#include "sim/report/report.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/chip/describe.h"

#include <stdlib.h>
#include <string.h>

static bool is_cause(const struct finding *finding)
{
    return finding->consequences && finding->severity == WARNING;
}

/* The first that `code` follows from; with NULL, the first of all. */
static const struct finding *find_cause(const struct diagnostics *diagnostics, const char *code)
{
    for (int i = 0; i < diagnostics->count; i++) {
        const struct finding *finding = &diagnostics->list[i].finding;
        if (is_cause(finding) && (!code || is_one_of(code, finding->consequences)))
            return finding;
    }
    return NULL;
}

/* The chip finds a reversed address by itself at the end, which other mistakes can give too. */
static bool is_worth_telling(const struct diagnostics *diagnostics, const struct finding *finding)
{
    const struct finding *cause = find_cause(diagnostics, finding->code);
    return !finding->told_under && (!cause || (is_cause(finding) && finding->time == cause->time));
}

void findings_make(struct findings *findings, const struct diagnostics *diagnostics)
{
    findings->count = 0;
    for (int severity = WARNING; severity >= NOTE; severity--) {
        for (int i = 0; i < diagnostics->count; i++) {
            const struct finding *finding = &diagnostics->list[i].finding;
            if ((int)finding->severity != severity || !is_worth_telling(diagnostics, finding))
                continue;
            struct diagnostic *told = &findings->list[findings->count++];
            *told = diagnostics->list[i];
            told->finding.count = is_cause(finding) ? 1 : finding->count;
        }
    }
}

static void add_source(struct report *report, const struct source *source)
{
    const struct wiring *wiring = &source->wiring;
    if (source->kind->summarize)
        source->kind->summarize(source, &report->source);
    if (source->kind->controls)
        report->serial_line_count = source->kind->controls->last_lines(
            source, report->serial_lines, COUNT_OF(report->serial_lines));
    for (int wire = 0; wire < WIRE_COUNT; wire++) {
        if (wiring->channels[wire] == NO_CHANNEL)
            continue;
        const struct channel *channel = &source->capture.channels[wiring->channels[wire]];
        report->wires[wire] = (struct report_wire){channel, wiring->basis[wire],
                                                   wiring_inverts(wiring, channel, wire)};
    }
}

static void add_darkness(struct report *report, const struct chip *chip)
{
    const struct finding *mistake = find_cause(&chip->diagnostics, NULL);
    struct line reason = {0};
    if (!describe_darkness(&reason, chip))
        return;
    if (mistake && strcmp(mistake->code, "reversed-address") != 0)
        line_add(&report->darkness, "the chip did not get what the firmware meant to send [%s]",
                 mistake->code);
    else
        report->darkness = reason;
}

static void add_state(struct report *report, const struct chip *chip)
{
    const struct model *model = &chip->model;
    const struct settings *settings = &chip->drive.settings;
    report->end = chip->now;
    report->transfers = chip->tally;
    for (int i = 0; i < model->control.count; i++)
        report->control[report->control_count++] =
            (struct report_bit){model->control.names[i], chip->latches.control[i]};
    for (int i = 0; i < SETTING_COUNT; i++)
        if (setting_matters(model, settings, i))
            report->settings[report->setting_count++] =
                (struct report_setting){setting_key(i), setting_value(i, settings->of[i])};
    describe_settings(&report->settings_summary, model, NULL, settings, chip_clock_hz(chip));
    for (int pin = 0; pin < model->pinout.count; pin++)
        if (pin_role(model, settings, pin) == ROLE_PORT)
            line_item(&report->ports, "P%d %s", model->pinout.pins[pin].port,
                      port_words(chip, pin).text);
    report->display_count = chip_display_bits(chip);
    memcpy(report->display, chip->drive.display, sizeof report->display);
    add_darkness(report, chip);
    report->diagnostics = &chip->diagnostics;
    findings_make(&report->findings, &chip->diagnostics);
}

static void add_text(struct report *report, const struct board *board)
{
    report->has_panel = true;
    for (int row = 0; row < board->panel->row_count; row++)
        *APPEND(report->rows, report->row_count) =
            (struct report_row){board->panel->rows[row], scene_read(board->scene, row)};
    scene_describe(&report->text_summary, board->scene);
}

static void add_load(struct report *report, const struct scene *scene)
{
    report->has_load = true;
    report->figures = scene->figures;
    for (int d = 1; scene->is_solved && d <= report->display_count; d++) {
        struct crossing at = pinout_locate(&scene->model->pinout, scene->network.duty, d);
        int node = scene_node(scene, at);
        if (node >= 0 && scene->load.has_glass[at.common][at.pin])
            *APPEND(report->segments, report->segment_count) =
                (struct report_segment){d, scene->load.farads[at.common][at.pin],
                                        steady_rms(&scene->steady, at.common, node),
                                        steady_dc(&scene->steady, at.common, node)};
    }
}

struct report *report_new(const struct session *session)
{
    struct report *report = NEW(struct report);
    report->ignored_codes = session->options.ignore;
    add_source(report, &session->source);
    for (int i = 0; i < session->drivers.count; i++) {
        const struct model *model = &session->drivers.chips[i]->model;
        *APPEND(report->drivers, report->driver_count) = (struct report_driver){
            model->part, model->layout.address, i ? "from the traffic" : session->part_basis};
    }
    if (session->chip)
        add_state(report, session->chip);
    if (session->chip && session->board.panel)
        add_text(report, &session->board);
    if (session->board.scene && session->board.scene->has_load)
        add_load(report, session->board.scene);
    return report;
}

void report_free(struct report *report)
{
    free(report->source.serial);
    free(report->drivers);
    free(report->rows);
    free(report->segments);
    free(report);
}
