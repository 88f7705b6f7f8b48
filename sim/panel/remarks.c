/* Remarks on a panel's files. */
#include "sim/panel/remarks.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { EXAMPLES_ROOM = 180 };

void add_remark(struct remarks *remarks, enum severity severity, const char *code,
                const char *format, ...)
{
    char text[2 * sizeof(struct line)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    struct panel_remark *remark = APPEND(remarks->list, remarks->count);
    *remark = (struct panel_remark){code, severity};
    line_add(&remark->text, "%s", make_plain(text));
}

void remarks_free(struct remarks *remarks)
{
    free(remarks->list);
    *remarks = (struct remarks){0};
}

void report_panel_remarks(struct diagnostics *diagnostics, const struct remarks *remarks)
{
    for (int i = 0; i < remarks->count; i++) {
        struct finding finding = note_of(remarks->list[i].code, i, 0);
        finding.severity = remarks->list[i].severity;
        report(diagnostics, finding, "%s", remarks->list[i].text.text);
    }
}

void print_remarks(FILE *file, const struct remarks *remarks)
{
    for (int i = 0; i < remarks->count; i++)
        fprintf(file, "%s [%s]: %s\n", severity_name(remarks->list[i].severity),
                remarks->list[i].code, remarks->list[i].text.text);
}

void add_example(struct examples *examples, struct words example)
{
    examples->count++;
    if (examples->text.length + strlen(example.text) > EXAMPLES_ROOM)
        return;
    examples->shown++;
    line_item(&examples->text, "%s", example.text);
}

struct line examples_line(const struct examples *examples)
{
    struct line line = examples->text;
    if (examples->count > examples->shown)
        line_add(&line, " and %d more", examples->count - examples->shown);
    return line;
}
