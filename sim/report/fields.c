/* A report in words. */
#include "sim/report/fields.h"

#include "sim/base/strings.h"

#include <inttypes.h>

static void tell_driver(field_sink *tell, void *context, const char *label,
                        const struct report_driver *driver)
{
    tell(context, label,
         words_of("%s at address %02XH (%s)", capitals(driver->part->name).text, driver->address,
                  driver->basis)
             .text);
}

static void tell_wires(field_sink *tell, void *context, const struct report *report)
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
    tell(context, "wires", line.text);
}

void tell_choices(const struct report *report, field_sink *tell, void *context)
{
    tell(context, "firmware", report->source.heading.text);
    if (report->driver_count > 0)
        tell_driver(tell, context, "chip", &report->drivers[0]);
    tell_wires(tell, context, report);
    for (int i = 1; i < report->driver_count; i++)
        tell_driver(tell, context, "and", &report->drivers[i]);
}

static void tell_bits(field_sink *tell, void *context, const char *label,
                      const struct report *report, bit wanted)
{
    struct line line = {0};
    int count = line_ranges(&line, "D", report->display, report->display_count, wanted);
    if (count > 0)
        line_add(&line, " (%d of %d)", count, report->display_count);
    tell(context, label, line.text);
}

static void tell_load(field_sink *tell, void *context, const struct report *report)
{
    struct line line = {0};
    describe_figures(&line, &report->figures);
    line_add(&line, line.length ? " (worst case)" : "no figures, as the pins are not scanning");
    tell(context, "electrical", line.text);
}

void tell_state(const struct report *report, field_sink *tell, void *context)
{
    const struct tally *tally = &report->transfers;
    struct line transfers = {0};
    line_add(&transfers, "%" PRId64 " latched, %" PRId64 " ignored", tally->latched,
             tally->ignored);
    if (tally->key_reads)
        line_item(&transfers, "%" PRId64 " key read%s", tally->key_reads, plural(tally->key_reads));
    tell(context, "end", time_words(report->end).text);
    tell(context, "transfers", transfers.text);
    tell(context, "settings", report->settings_summary.text);
    tell(context, "ports", report->ports.text);
    tell_bits(tell, context, "on", report, 1);
    tell_bits(tell, context, "undefined", report, BIT_UNDEFINED);
    tell(context, "text", report->text_summary.text);
    if (report->has_load)
        tell_load(tell, context, report);
}

struct line outcome_line(const struct report *report)
{
    int counts[WARNING + 1] = {0};
    struct line line = {0};
    for (int i = 0; i < report->findings.count; i++)
        counts[report->findings.list[i].finding.severity]++;
    for (int severity = WARNING; severity >= NOTE; severity--)
        if (counts[severity] > 0)
            line_item(&line, "%d %s%s", counts[severity], severity_name((enum severity)severity),
                      plural(counts[severity]));
    if (has_no_problems(report))
        line_add(&line, "No problems found");
    else if (line.length == 0)
        line_add(&line, "Nothing is visible");
    if (report->ignored_codes)
        line_item(&line, "with some checks left out");
    return line;
}
