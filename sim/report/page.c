/* Writing a run's page. A radio button for each change chooses which picture is shown. */
#include "sim/report/page.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/picture/vector.h"
#include "sim/report/fields.h"
#include "sim/report/transfers.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Each picture holds a copy of any artwork. */
enum { MOST_TRANSFERS = 500, MOST_ARTWORK_BYTES = 6 << 20 };

static const char HEAD[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n"
    ":root{color-scheme:light dark;--page:#f6f5f2;--text:#1c1e22;--dim:#585d66;--rule:#d9d7d0;"
    "--good:#17663a;--bad:#a3340c;--chosen:#e3e9f7}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#121316;--text:#e8e9ec;--dim:#9ea4b0;"
    "--rule:#2e3138;--good:#6fd49a;--bad:#ffa070;--chosen:#222c42}}\n"
    "body{margin:0 auto;padding:1rem;max-width:60rem;background:var(--page);color:var(--text);"
    "font:15px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "h1{font-size:1.4rem;margin:.5rem 0 0}h2{font-size:1rem;margin:1.8rem 0 .4rem}\n"
    "h1+p{margin:0 0 1rem;font-weight:600}.good{color:var(--good)}.warning{color:var(--bad)}\n"
    "dl{display:grid;grid-template-columns:6rem 1fr;gap:.2rem .8rem;margin:0}dd{margin:0}\n"
    "dt,time,small{color:var(--dim)}time,td{font-variant-numeric:tabular-nums}\n"
    "pre{white-space:pre-wrap}.shared{position:absolute}\n"
    ".glass{position:sticky;top:0;padding:.5rem 0;background:var(--page)}\n"
    ".glass div svg{display:none;width:100%;max-height:45vh}\n"
    "label{display:grid;grid-template-columns:1.4rem 6.5rem 1fr;align-items:baseline;"
    "padding:.2rem .4rem;border-radius:6px;cursor:pointer}\n"
    "label:has(:checked){background:var(--chosen)}input{scroll-margin-top:55vh}\n"
    "table{border-collapse:collapse;width:100%;font-size:.9em}\n"
    "th,td{text-align:left;vertical-align:top;padding:.2rem .8rem .2rem 0;"
    "border-bottom:1px solid var(--rule)}th,td:not(:last-child){white-space:nowrap}\n";

struct page {
    struct session *session;
    struct listing *listing;
    int count;
    struct row {
        picoseconds time;
        int address;
        int64_t bits;
        struct line what;
    } rows[MOST_TRANSFERS];
    int64_t repeats, left_out;
};

static void keep_transfer(void *context, const struct transfer_entry *entry)
{
    struct page *page = context;
    const struct frame *frame = entry->frame;
    if (!entry->is_news)
        page->repeats++;
    else if (page->count == MOST_TRANSFERS)
        page->left_out++;
    else
        page->rows[page->count++] =
            (struct row){frame->end, frame->address, frame->length, transfer_line(entry)};
}

struct page *page_start(struct session *session)
{
    struct page *page = NEW(struct page);
    page->session = session;
    page->listing = listing_start(session, keep_transfer, page);
    return page;
}

void page_free(struct page *page)
{
    if (page)
        listing_stop(page->listing);
    free(page);
}

static void write_between(FILE *file, const char *before, const char *text, const char *after)
{
    fputs(before, file);
    write_escaped(file, text);
    fputs(after, file);
}

static void write_field(void *file, const char *label, const char *text)
{
    if (!*text)
        return;
    write_between(file, "<dt>", label, "</dt>");
    write_between(file, "<dd>", text, "</dd>\n");
}

static void write_lines(FILE *file, const char *heading, const char *text)
{
    if (!text || !*text)
        return;
    write_between(file, "<h2>", heading, "</h2>\n<pre>");
    while (*text) {
        size_t length = strcspn(text, "\r\n");
        char *line = new_text("%.*s", (int)length, text);
        write_between(file, "", line, "\n");
        free(line);
        text += length;
        text += *text == '\r';
        text += *text == '\n';
    }
    fputs("</pre>\n", file);
}

static void write_findings(FILE *file, const struct report *report)
{
    if (report->darkness.length > 0)
        write_between(file, "<p>Nothing is visible at the end: ", report->darkness.text, ".</p>\n");
    for (int i = 0; i < report->findings.count; i++) {
        const struct finding *finding = &report->findings.list[i].finding;
        const char *severity = severity_name(finding->severity);
        fprintf(file, "<p><b class=\"%s\">%s [%s]</b> at %s", severity, severity, finding->code,
                time_words(finding->time).text);
        if (finding->count > 1)
            fprintf(file, " (%" PRId64 " times in all)", finding->count);
        write_between(file, ": ", report->findings.list[i].message, "</p>\n");
    }
    if (report->ignored_codes)
        write_between(file, "<p>Not checked, because of --ignore: ", report->ignored_codes,
                      ".</p>\n");
}

static int pictures_allowed(const struct session *session, const struct history *history)
{
    const struct panel *panel = session->board.panel;
    size_t each = panel && panel->svg ? strlen(panel->svg) : 1;
    return (int)MIN(MIN(history->count, HISTORY_LENGTH), (int64_t)(MOST_ARTWORK_BYTES / each));
}

/* The last is the run's end. The grid may change with the settings, so each edition is a set. */
static void write_pictures(FILE *file, const struct session *session, const struct history *history,
                           int count)
{
    const struct chip *chip = session->chip;
    struct scene *scene = scene_new(&chip->model, &chip->setup.conditions, session->board.panel);
    fputs("<div class=\"glass\">\n", file);
    for (int i = 0, edition = -1; i <= count; i++) {
        if (i < count) {
            scene->clock_hz = history->states[i].clock_hz;
            scene_drive(scene, history->times[i], &history->states[i].drive, NOT_STALLED);
        } else {
            scene_mirror(scene, chip->now, chip);
        }
        scene_settle(scene);
        if (scene->edition != edition)
            write_shared_svg(file, scene->panel, edition = scene->edition);
        fprintf(file, "<div id=\"p%d\">", i);
        write_inline_svg(file, scene, edition, i);
        fputs("</div>\n", file);
    }
    fputs("</div>\n", file);
    scene_free(scene);
}

static void write_choice(FILE *file, int number, picoseconds time, const char *text, bool is_end)
{
    fprintf(file, "<label><input type=\"radio\" name=\"state\" id=\"c%d\"%s><time>%s s</time>",
            number, is_end ? " checked" : "", fixed_words(to_seconds(time), 6).text);
    write_between(file, "<span>", text, "</span></label>\n");
}

static void write_changes(FILE *file, const struct page *page, const struct history *history,
                          int count)
{
    fputs("<section>\n", file);
    write_pictures(file, page->session, history, count);
    fputs("<h2>What changed</h2>\n<small>Choose a line to see the glass once it had settled. The "
          "arrow keys step through them.</small>\n",
          file);
    for (int i = 0; i < count; i++)
        write_choice(file, i, history->times[i], history->lines[i].text, false);
    int64_t more = history->count - count;
    struct words end =
        more > 0 ? words_of("the end, after %" PRId64 " more change%s", more, plural(more))
                 : words_of("the end");
    write_choice(file, count, page->session->chip->now, end.text, true);
    fputs("</section>\n", file);
}

static void write_transfers(FILE *file, const struct page *page)
{
    fputs("<h2>Transfers</h2>\n<table>\n<tr><th>time, s<th>address<th>bits<th>what changed\n",
          file);
    for (const struct row *row = page->rows; row < page->rows + page->count; row++) {
        fprintf(file, "<tr><td>%s<td>%s<td>%" PRId64, fixed_words(to_seconds(row->time), 6).text,
                bus_address_words(row->address).text, row->bits);
        write_between(file, "<td>", row->what.text, "\n");
    }
    fputs("</table>\n", file);
    if (page->repeats + page->left_out > 0)
        fprintf(file,
                "<p><small>Left out: %" PRId64 " that changed nothing, and %" PRId64
                " later ones. <code>ccbsim decode</code> lists them all.</small></p>\n",
                page->repeats, page->left_out);
}

static void write_heading(FILE *file, const struct report *report, const char *name, bool differs)
{
    bool is_bad = differs || report->diagnostics->warnings > 0;
    write_between(file, "</style>\n<title>", name, " - ccbsim</title>\n<main>\n");
    write_between(file, "<h1>", name, "</h1>\n");
    fprintf(file, "<p class=\"%s\">", is_bad ? "warning" : has_no_problems(report) ? "good" : "");
    if (differs)
        fputs("It differs from the golden dump. ", file);
    if (!differs || !has_no_problems(report))
        write_between(file, "", outcome_line(report).text, ".");
    fputs("</p>\n", file);
}

void page_write(FILE *file, const struct page *page, const struct history *history,
                const char *comparison, bool differs)
{
    const struct session *session = page->session;
    struct report *report = report_new(session);
    struct error failure = {""};
    int count = pictures_allowed(session, history);
    fputs(HEAD, file);
    for (int i = 0; i <= count; i++)
        fprintf(file, "section:has(#c%d:checked) #p%d svg{display:block}\n", i, i);
    write_heading(file, report, base_name(session->source.capture.input.name), differs);
    if (source_has_failed(&session->source, &failure))
        write_between(file, "<p class=\"warning\">", failure.text, "</p>\n");
    write_findings(file, report);
    write_lines(file, "The comparison", comparison);
    write_changes(file, page, history, count);
    fputs("<h2>The chip at the end</h2>\n<dl>\n", file);
    tell_choices(report, write_field, file);
    tell_state(report, write_field, file);
    fputs("</dl>\n", file);
    write_lines(file, "The serial port", report->source.serial);
    write_transfers(file, page);
    fputs("</main>\n</html>\n", file);
    report_free(report);
}
