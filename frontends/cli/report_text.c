/* A run's report, for people. */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"

#include <inttypes.h>
#include <stdlib.h>

static void print_driver(FILE *file, const char *label, const struct report_driver *driver)
{
    print_field(file, label,
                words_of("%s at address %02XH (%s)", capitals(driver->part->name).text,
                         driver->address, driver->basis)
                    .text);
}

static void print_wires(FILE *file, const struct report *report)
{
    static const char *const bases[] = {"", "as given", "by name", "from the traffic"};
    struct line line = {0};
    for (enum basis basis = AS_GIVEN; basis <= FROM_TRAFFIC; basis++) {
        size_t length = line.length;
        for (int i = 0; i < WIRE_COUNT; i++) {
            const struct report_wire *wire = &report->wires[i];
            if (wire->channel && wire->basis == basis)
                line_item(&line, "%s=%s%s", wire_name(i),
                          basis == BY_NAME ? wire->channel->leaf : wire->channel->name,
                          wire->is_inverted ? " inverted" : "");
        }
        if (line.length > length)
            line_add(&line, " (%s)", bases[basis]);
    }
    print_field(file, "wires", line.text);
}

void print_choices(FILE *file, const struct session *session)
{
    struct report *report = report_new(session);
    print_field(file, "firmware", report->source.heading.text);
    if (report->driver_count > 0)
        print_driver(file, "chip", &report->drivers[0]);
    print_wires(file, report);
    for (int i = 1; i < report->driver_count; i++)
        print_driver(file, "and", &report->drivers[i]);
    report_free(report);
}

void print_history(FILE *file, const struct history *history)
{
    fputc('\n', file);
    for (int i = 0; i < MIN(history->count, HISTORY_LENGTH); i++)
        print_field(file, words_of("%s s", fixed_words(to_seconds(history->times[i]), 6).text).text,
                    history->lines[i].text);
    if (history->count > HISTORY_LENGTH)
        print_field(file, "",
                    words_of("and %" PRId64 " more changes, which `ccbsim decode` lists",
                             history->count - HISTORY_LENGTH)
                        .text);
    if (history->count > 0)
        fputc('\n', file);
}

void print_serial(FILE *file, const struct report *report)
{
    for (int i = 0; i < report->serial_line_count; i++)
        print_field(file, i == 0 ? "serial" : "",
                    i == 0 && report->serial_line_count > MOST_SERIAL_LINES
                        ? "(the last lines; `replay --json` has more)"
                        : report->serial_lines[i].text);
}

void print_diagnostic(FILE *file, const struct diagnostic *diagnostic)
{
    const struct finding *finding = &diagnostic->finding;
    fprintf(file, "%s [%s] at %s", severity_name(finding->severity), finding->code,
            time_words(finding->time).text);
    if (finding->count > 1)
        fprintf(file, " (%" PRId64 " times in all)", finding->count);
    fprintf(file, ": %s\n", diagnostic->message);
}

void print_diagnostics(FILE *file, const struct diagnostics *diagnostics)
{
    struct findings *findings = NEW(struct findings);
    findings_make(findings, diagnostics);
    for (int i = 0; i < findings->count; i++)
        print_diagnostic(file, &findings->list[i]);
    free(findings);
}

static void print_bits(FILE *file, const char *label, const struct report *report, bit wanted)
{
    struct line line = {0};
    int count = line_ranges(&line, "D", report->display, report->display_count, wanted);
    if (count > 0)
        line_add(&line, " (%d of %d)", count, report->display_count);
    print_field(file, label, line.text);
}

static void print_load(FILE *file, const struct report *report)
{
    struct line line = {0};
    describe_figures(&line, &report->figures);
    line_add(&line, line.length ? " (worst case)" : "no figures, as the pins are not scanning");
    print_field(file, "electrical", line.text);
}

void print_state(FILE *file, const struct session *session)
{
    struct report *report = report_new(session);
    const struct tally *tally = &report->transfers;
    struct line transfers = {0};
    line_add(&transfers, "%" PRId64 " latched, %" PRId64 " ignored", tally->latched,
             tally->ignored);
    if (tally->key_reads)
        line_item(&transfers, "%" PRId64 " key read%s", tally->key_reads, plural(tally->key_reads));
    print_field(file, "end", time_words(report->end).text);
    print_field(file, "transfers", transfers.text);
    print_field(file, "settings", report->settings_summary.text);
    print_field(file, "ports", report->ports.text);
    print_bits(file, "on", report, 1);
    print_bits(file, "undefined", report, BIT_UNDEFINED);
    print_field(file, "text", report->text_summary.text);
    if (report->has_load)
        print_load(file, report);
    print_serial(file, report);
    if (report->darkness.length > 0)
        fprintf(file, "\nNothing is visible: %s.\n", report->darkness.text);
    fputc('\n', file);
    for (int i = 0; i < report->findings.count; i++)
        print_diagnostic(file, &report->findings.list[i]);
    if (report->findings.count == 0 && report->darkness.length == 0)
        fputs("No problems found.\n", file);
    if (report->ignored_codes)
        fprintf(file, "Not checked, because of --ignore: %s.\n", report->ignored_codes);
    report_free(report);
}
