/* Each of a shape's id, label and title that names a segment is changed, so that none misleads. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/rebind_in.h"
#include "sim/panel/svg.h"

#include <stdlib.h>
#include <string.h>

#define SPACES " \t\r\n"

static char *text_in(const char *text, struct passage passage)
{
    return new_text("%.*s", (int)(passage.end - passage.start), text + passage.start);
}

static size_t name_length(const char *text, struct passage tag)
{
    return strcspn(text + tag.start + 1, SPACES "/>");
}

/* What is between the quotes. Empty if the tag has no such attribute. */
static struct passage attribute_in(const char *text, struct passage tag, const char *name)
{
    size_t at = tag.start + 1 + name_length(text, tag);
    for (;;) {
        at += strspn(text + at, SPACES);
        size_t quote = at + strcspn(text + at, "\"'");
        const char *close = quote < tag.end ? strchr(text + quote + 1, text[quote]) : NULL;
        if (!close)
            return (struct passage){0, 0};
        if (strcspn(text + at, SPACES "=") == strlen(name) && after_prefix(text + at, name))
            return (struct passage){quote + 1, (size_t)(close - text)};
        at = (size_t)(close - text) + 1;
    }
}

/* "D17-left" keeps its ending. NULL if the passage names no segment. The caller frees it. */
static char *renamed(const char *text, struct passage passage, int d)
{
    char *old = text_in(text, passage);
    const char *name = trim(old);
    struct svg_name meaning = svg_name_of(name);
    char *result = NULL;
    if (is_bound(meaning.binding) || meaning.unsure)
        result = new_text("D%d%s", d, meaning.unsure ? "" : name + strcspn(name, "-_"));
    free(old);
    return result;
}

/*
 * Whether the word stands anywhere after one of these characters, and is not a longer one's start.
 */
static bool stands_after(const char *text, const char *word, const char *openers)
{
    for (const char *at = text; (at = strstr(at + 1, word));) {
        char next = at[strlen(word)];
        if (strchr(openers, at[-1]) && !is_letter(next) && !is_digit(next) && next != '-' &&
            next != '_')
            return true;
    }
    return false;
}

/* NULL also if a clone or a style refers to the id, which must then stay. */
static char *renamed_id(const char *text, struct passage passage, int d)
{
    char *old = text_in(text, passage);
    char *stem = *old && !stands_after(text, old, "#") ? renamed(text, passage, d) : NULL;
    char *id = stem ? copy_text(stem) : NULL;
    for (int copy = 2; id && strcmp(id, old) != 0 && stands_after(text, id, "\"'"); copy++) {
        free(id);
        id = new_text("%s-%d", stem, copy);
    }
    free(stem);
    free(old);
    return id;
}

static void add_title(struct revision *revision, struct passage tag, int d)
{
    const char *text = revision->text;
    const char *name = text + tag.start + 1;
    int length = (int)name_length(text, tag);
    int prefix = memchr(name, ':', (size_t)length) ? (int)strcspn(name, ":") + 1 : 0;
    char *title = new_text("<%.*stitle>D%d</%.*stitle>", prefix, name, d, prefix, name);
    char *with_end = new_text(">%s</%.*s>", title, length, name);
    if (text[tag.end - 2] == '/')
        revision_replace(revision, (struct passage){tag.end - 2, tag.end}, with_end);
    else
        revision_replace(revision, (struct passage){tag.end, tag.end}, title);
    free(with_end);
    free(title);
}

void rebind_in_svg(struct revision *revision, const struct shape *shape, int d)
{
    const char *text = revision->text;
    struct passage tag = shape->origin.tag;
    struct passage title = shape->origin.title;
    struct passage id = attribute_in(text, tag, "id");
    struct passage label = attribute_in(text, tag, "inkscape:label");
    char *new_id = renamed_id(text, id, d);
    char *new_label = renamed(text, label, d);
    char *new_title = renamed(text, title, d);

    if (title.end > 0)
        revision_replace(revision, title, new_title ? new_title : words_of("D%d", d).text);
    else if (!new_id && !new_label)
        add_title(revision, tag, d);
    if (new_id && id.start > label.start)
        revision_replace(revision, id, new_id);
    if (new_label)
        revision_replace(revision, label, new_label);
    if (new_id && id.start < label.start)
        revision_replace(revision, id, new_id);
    free(new_id);
    free(new_label);
    free(new_title);
}
