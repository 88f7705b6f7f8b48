/* A folder's results as JUnit XML. */
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/output.h"
#include "sim/host/paths.h"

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

static void put_lines(FILE *file, const char *text)
{
    for (; *text; fputc('\n', file))
        text = put_escaped(file, text);
}

static void write_case(FILE *file, const char *suite, const char *name,
                       const struct case_result *result)
{
    fputs("  <testcase classname=\"", file);
    put_escaped(file, suite);
    fputs("\" name=\"", file);
    put_escaped(file, name);
    fprintf(file, "\" time=\"%s\">\n", fixed_words(result->seconds, 3).text);
    if (result->status != DONE) {
        const char *tag = result->status == DIFFERS ? "failure" : "error";
        fprintf(file, "    <%s message=\"", tag);
        put_escaped(file, result->report);
        fputs("\">", file);
        put_lines(file, result->report);
        fprintf(file, "</%s>\n", tag);
    }
    if (result->picture) {
        fputs("    <system-out>[[ATTACHMENT|", file);
        put_escaped(file, result->picture);
        fputs("]]</system-out>\n", file);
    } else if (result->status == DONE) {
        fputs("    <system-out>", file);
        put_lines(file, result->report);
        fputs("</system-out>\n", file);
    }
    fputs("  </testcase>\n", file);
}

bool write_junit(const struct options *options, const struct suite *suite,
                 const struct case_result *results, struct error *error)
{
    if (!options->junit)
        return true;
    if (is_case_material(options->junit))
        return fail_at(error, options->junit, 0,
                       "that name is for an input too, which would be overwritten; end it in .xml");
    int tally[TROUBLE + 1] = {0};
    for (int i = 0; i < suite->count; i++)
        tally[results[i].status]++;

    const char *folder = options->file_count ? options->files[0] : "";
    struct output output;
    if (output_open(&output, options->junit, error)) {
        fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"", output.file);
        put_escaped(output.file, folder);
        fprintf(output.file, "\" tests=\"%d\" failures=\"%d\" errors=\"%d\">\n", suite->count,
                tally[DIFFERS], tally[TROUBLE]);
        for (int i = 0; i < suite->count; i++)
            write_case(output.file, folder, suite->cases[i].name, &results[i]);
        fputs("</testsuite>\n", output.file);
    }
    return output_close(&output, error);
}

bool write_junit_error(const struct options *options, const char *reason, struct error *error)
{
    /* A stream holds no earlier results, and could not take these back. */
    if (!options->junit || is_stream_path(options->junit))
        return true;
    char name[] = "ccbsim test";
    struct case_result result = {TROUBLE, .report = copy_text(reason)};
    write_junit(options, &(struct suite){&(struct case_file){name}, 1}, &result, error);
    case_result_free(&result);
    return !failed(error);
}
