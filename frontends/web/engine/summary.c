/* What a run has come to: its verdict, its diagnostics, and what the user may overrule. */
#include "frontends/web/engine/run.h"
#include "sim/base/memory.h"
#include "sim/report/fields.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CHANNELS_OFFERED = 2000 };

static void add_field(void *list, const char *label, const char *text)
{
    if (!*text)
        return;
    cJSON *field = add_object(list);
    put_text(field, "label", label);
    put_text(field, "text", text);
}

static void put_wires(cJSON *answer, const struct source *source, bool are_settled)
{
    const struct capture *capture = &source->capture;
    cJSON *channels = cJSON_AddArrayToObject(answer, "channels");
    cJSON *wires = cJSON_AddArrayToObject(answer, "wires");
    for (int i = 0; i < MIN(capture->channel_count, MOST_CHANNELS_OFFERED); i++)
        add_text(channels, capture->channels[i].name);
    for (int i = 0; i < WIRE_COUNT; i++) {
        cJSON *wire = add_object(wires);
        put_text(wire, "name", wire_name(i));
        put_flag(wire, "isOptional", i > WIRE_DI);
        if (are_settled && source->wiring.channels[i] != NO_CHANNEL)
            put_text(wire, "channel", capture->channels[source->wiring.channels[i]].name);
    }
}

static void put_findings(cJSON *answer, const struct diagnostics *diagnostics)
{
    struct findings *findings = NEW(struct findings);
    cJSON *list = cJSON_AddArrayToObject(answer, "findings");
    findings_make(findings, diagnostics);
    for (int i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->list[i].finding;
        cJSON *item = add_object(list);
        put_text(item, "severity", severity_name(finding->severity));
        put_text(item, "code", finding->code);
        put_time(item, "time", finding->time);
        put_number(item, "count", (double)finding->count);
        put_text(item, "message", findings->list[i].message);
    }
    free(findings);
}

static void put_changes(cJSON *results, const struct history *history)
{
    cJSON *list = cJSON_AddArrayToObject(results, "changes");
    for (int i = 0; i < MIN(history->count, HISTORY_LENGTH); i++) {
        cJSON *item = add_object(list);
        put_time(item, "time", history->times[i]);
        put_text(item, "text", history->lines[i].text);
    }
    put_number(results, "changeCount", (double)history->count);
}

static void put_results(cJSON *results, const struct run *run, const struct report *report)
{
    const struct chip *chip = run->session.chip;
    const struct panel *panel = run->session.board.panel;
    struct error failure = {""};
    put_text(results, "part", chip->model.part->name);
    put_text(results, "panel", panel ? panel->path : NULL);
    put_time(results, "start", run->recording.start);
    put_time(results, "end", chip->now);
    put_flag(results, "isFirmware", run->session.source.kind->controls != NULL);
    put_flag(results, "isRunning", run->is_running);
    put_text(results, "outcome", outcome_line(report).text);
    put_flag(results, "isClean", has_no_problems(report));
    put_text(results, "darkness", report->darkness.text);
    source_has_failed(&run->session.source, &failure);
    put_text(results, "failure", failure.text);
    tell_state(report, add_field, cJSON_AddArrayToObject(results, "state"));
    put_changes(results, &run->history);
    cJSON *pins = cJSON_AddArrayToObject(results, "pins");
    for (int i = 0; i < chip->model.pinout.count; i++)
        add_text(pins, chip->model.pinout.pins[i].name);
}

static void put_trouble(cJSON *answer, const char *key, const struct error *error)
{
    const char *remedy = error_remedy(error);
    int length =
        (int)(remedy ? (size_t)(remedy - error->text) - strlen("; ") : strlen(error->text));
    put_own_text(answer, key, new_text("%.*s", length, error->text));
    put_text(answer, "remedy", remedy);
}

void answer_summary(const cJSON *request, cJSON *answer)
{
    (void)request;
    const struct run *run = the_run;
    const struct session *session = &run->session;
    cJSON *choices = cJSON_AddArrayToObject(answer, "choices");
    put_wires(answer, &session->source, !failed(&run->error));
    if (failed(&run->error)) {
        put_trouble(answer, "error", &run->error);
        cJSON_AddArrayToObject(answer, "findings");
        return;
    }
    struct report *report = report_new(session);
    tell_choices(report, add_field, choices);
    put_findings(answer, session->chip ? report->diagnostics : &run->raw_diagnostics);
    if (session->chip)
        put_results(cJSON_AddObjectToObject(answer, "results"), run, report);
    else
        put_trouble(answer, "doubt", &session->doubt);
    report_free(report);
}
