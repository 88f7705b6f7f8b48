/* What is to be said about a capture itself, and is no fault of the firmware's. */
#include "sim/base/strings.h"
#include "sim/capture/format.h"
#include "sim/chip/diagnostics.h"

#include <stdio.h>
#include <string.h>

void capture_note_cut(struct capture *capture, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(capture->cut_short, sizeof capture->cut_short, format, arguments);
    va_end(arguments);
    make_plain(capture->cut_short);
}

void capture_note_assumption(struct capture *capture, const char *format, ...)
{
    struct line *assumed = &capture->assumed;
    char text[sizeof assumed->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!strstr(assumed->text, make_plain(text)))
        line_add(assumed, "%s%s", assumed->length ? "; " : "", text);
}

void capture_note_gap(struct capture *capture, picoseconds from, picoseconds to)
{
    struct gaps *gaps = &capture->gaps;
    gaps->begun = true;
    if (gaps->count > 0 && from < gaps->latest_end)
        return;
    if (gaps->count++ == 0) {
        gaps->from = from;
        gaps->to = to;
    }
    gaps->latest_end = to;
}

void capture_report(const struct capture *capture, picoseconds until,
                    struct diagnostics *diagnostics)
{
    const struct gaps *gaps = &capture->gaps;
    report_panel_remarks(diagnostics, &capture->warnings);
    if (capture->assumed.length > 0)
        report(diagnostics, note_of("assumption", 0, 0), "%s", capture->assumed.text);
    if (gaps->count > 0 && gaps->from <= until)
        report(diagnostics, (struct finding){"gap", 0, NOTE, gaps->from, gaps->count},
               "the analyzer recorded nothing from %s to %s; what was sent then is unknown, and a "
               "transfer that the gap cuts is left out",
               time_words(gaps->from).text, time_words(gaps->to).text);
    if (capture->input.arrival.interrupted && until == NEVER)
        report(diagnostics, warning_of("interrupted", 0, MAX(capture->end, 0)),
               "the input was interrupted, so the results go only as far as what had arrived");
    if (capture->cut_short[0] && until == NEVER)
        report(diagnostics, warning_of("truncated", 0, capture->end),
               "the capture is cut short: %s; the results go as far as the cut",
               capture->cut_short);
}
