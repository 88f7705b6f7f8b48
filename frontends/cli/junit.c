/* A folder's results as JUnit XML. */
#include "frontends/cli/test.h"
#include "sim/base/memory.h"
#include "sim/base/output.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

/* Writes one line, and returns the next. */
static const char *put_escaped(FILE *file, const char *text)
{
    size_t length = strcspn(text, "\n");
    char *plain = make_plain(new_text("%.*s", (int)length, text));
    for (const char *at = plain; *at; at++) {
        if (strchr("<>&\"'", *at))
            fprintf(file, "&#%d;", *at);
        else
            fputc(*at, file);
    }
    free(plain);
    return text + length + (text[length] != '\0');
}

static void write_case(FILE *file, const char *suite, const struct case_result *result)
{
    fputs("  <testcase classname=\"", file);
    put_escaped(file, suite);
    fputs("\" name=\"", file);
    put_escaped(file, result->name);
    fputs("\">\n", file);
    if (result->status != DONE) {
        const char *tag = result->status == DIFFERS ? "failure" : "error";
        fprintf(file, "    <%s message=\"", tag);
        put_escaped(file, result->report);
        fputs("\">", file);
        for (const char *line = result->report; *line; fputc('\n', file))
            line = put_escaped(file, line);
        fprintf(file, "</%s>\n", tag);
    }
    if (result->picture) {
        fputs("    <system-out>[[ATTACHMENT|", file);
        put_escaped(file, result->picture);
        fputs("]]</system-out>\n", file);
    }
    fputs("  </testcase>\n", file);
}

bool write_junit(const char *path, const char *suite, const struct case_result *results, int count,
                 struct error *error)
{
    int tally[TROUBLE + 1] = {0};
    for (int i = 0; i < count; i++)
        tally[results[i].status]++;
    struct output output;
    if (output_open(&output, path, error)) {
        fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"", output.file);
        put_escaped(output.file, suite);
        fprintf(output.file, "\" tests=\"%d\" failures=\"%d\" errors=\"%d\">\n", count,
                tally[DIFFERS], tally[TROUBLE]);
        for (int i = 0; i < count; i++)
            write_case(output.file, suite, &results[i]);
        fputs("</testsuite>\n", output.file);
    }
    return output_close(&output, error);
}
