/* A case's file of options, NAME.options. */
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_OPTIONS_SIZE = 1 << 20 };

/* As a shell would: white space divides words unless it is quoted, and # starts a comment. */
static char **split_words(char *text, struct error *error)
{
    char **words = NULL;
    int count = 0;
    while (*(text += strspn(text, " \t\r\n"))) {
        if (*text == '#') {
            text += strcspn(text, "\r\n");
            continue;
        }
        char *out = *APPEND(words, count) = text;
        char quote = '\0';
        for (; *text && (quote || !strchr(" \t\r\n", *text)); text++) {
            if (*text == quote || (!quote && strchr("'\"", *text)))
                quote = (char)(quote ? '\0' : *text);
            else
                *out++ = *text;
        }
        if (quote)
            error_set(error, "a quotation that opens with %c is never closed; add one", quote);
        text += *text != '\0';
        *out = '\0';
    }
    return make_room((void *)words, (size_t)count, sizeof *words);
}

bool case_options_open(struct case_options *own, const struct options *options, const char *path,
                       struct error *error)
{
    static const struct command command = {"a case", "", CASE, 0, 0};
    *own = (struct case_options){*options};
    own->options.joined = NULL;
    own->options.joined_count = 0;
    own->options.given = (struct line){0};
    /* A link that leads nowhere is there, and must not be taken for no options. */
    if (lstat(path, &(struct stat){0}) != 0)
        return true;
    own->text = text_load(path, MAX_OPTIONS_SIZE, error);
    if (!own->text)
        return false;

    struct error cause = {""};
    own->words = split_words(own->text, &cause);
    if (!parse_options(&own->options, &command, own->words, &cause))
        return fail_at(error, path, 0, "%s", cause.text);
    struct run_options *run = &own->options.run;
    if (run->panel)
        run->panel = own->panel = path_beside(path, run->panel);
    if (run->layout)
        run->layout = own->layout = path_beside(path, run->layout);
    return true;
}

void case_options_close(struct case_options *own)
{
    options_free(&own->options);
    free(own->text);
    free((void *)own->words);
    free(own->panel);
    free(own->layout);
}
