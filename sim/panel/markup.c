/* Attributes, as they are spelled in the text. */
#include "sim/panel/markup.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

struct passage tag_name(const char *text, struct passage tag)
{
    size_t start = tag.start + 1;
    return (struct passage){start, start + strcspn(text + start, SPACES "/>")};
}

struct passage attribute_in(const char *text, struct passage tag, const char *name)
{
    for (size_t at = tag_name(text, tag).end;;) {
        at += strspn(text + at, SPACES);
        size_t quote = at + strcspn(text + at, "\"'>");
        const char *close = quote + 1 < tag.end ? strchr(text + quote + 1, text[quote]) : NULL;
        if (!close)
            return (struct passage){0, 0};
        if (strcspn(text + at, SPACES "=") == strlen(name) &&
            strncmp(text + at, name, strlen(name)) == 0)
            return (struct passage){quote + 1, (size_t)(close - text)};
        at = (size_t)(close - text) + 1;
    }
}

char *escape_markup(const char *text, char quote)
{
    char *result = allocate(strlen(text) + 1, sizeof "&quot;");
    for (char *out = result; *text; text++) {
        if (*text == quote)
            out = stpcpy(out, quote == '"' ? "&quot;" : "&apos;");
        else if (*text == '&')
            out = stpcpy(out, "&amp;");
        else if (*text == '<' || *text == '>')
            out = stpcpy(out, *text == '<' ? "&lt;" : "&gt;");
        else
            *out++ = *text;
    }
    return result;
}

void set_attribute(struct revision *revision, struct passage tag, const char *name,
                   const char *value)
{
    const char *text = revision->text;
    struct passage old = attribute_in(text, tag, name);
    size_t end = tag_name(text, tag).end;
    char *escaped = escape_markup(value, (char)(old.end ? text[old.end] : '"'));
    char *whole = new_text(" %s=\"%s\"", name, escaped);
    revision_replace(revision, old.end ? old : (struct passage){end, end},
                     old.end ? escaped : whole);
    free(whole);
    free(escaped);
}

void remove_attribute(struct revision *revision, struct passage tag, const char *name)
{
    struct passage value = attribute_in(revision->text, tag, name);
    if (!value.end)
        return;
    size_t start = value.start - 1;
    while (strchr(SPACES "=", revision->text[start - 1]))
        start--;
    revision_replace(revision, (struct passage){start - strlen(name) - 1, value.end + 1}, "");
}
