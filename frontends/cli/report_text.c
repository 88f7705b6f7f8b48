/* A run's report, for people. */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/report/fields.h"

#include <inttypes.h>
#include <stdlib.h>

static void print_to_file(void *file, const char *label, const char *text)
{
    print_field(file, label, text);
}

void print_choices(FILE *file, const struct session *session)
{
    struct report *report = report_new(session);
    tell_choices(report, print_to_file, file);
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

void print_state(FILE *file, const struct session *session)
{
    struct report *report = report_new(session);
    tell_state(report, print_to_file, file);
    print_serial(file, report);
    if (report->darkness.length > 0)
        fprintf(file, "\nNothing is visible: %s.\n", report->darkness.text);
    fputc('\n', file);
    for (int i = 0; i < report->findings.count; i++)
        print_diagnostic(file, &report->findings.list[i]);
    if (has_no_problems(report))
        fputs("No problems found.\n", file);
    if (report->ignored_codes)
        fprintf(file, "Not checked, because of --ignore: %s.\n", report->ignored_codes);
    report_free(report);
}
