/* Gathers replacements, and makes them all in one pass. */
#include "sim/panel/revision.h"

#include "sim/base/memory.h"

#include <stdlib.h>
#include <string.h>

void revision_replace(struct revision *revision, struct passage passage, const char *with)
{
    struct replacement replacement = {passage, copy_text(with), revision->count};
    *APPEND(revision->replacements, revision->count) = replacement;
}

static int by_place(const void *a, const void *b)
{
    const struct replacement *first = a;
    const struct replacement *second = b;
    if (first->passage.start == second->passage.start)
        return first->order - second->order;
    return first->passage.start < second->passage.start ? -1 : 1;
}

char *revision_finish(struct revision *revision)
{
    struct replacement *list = revision->replacements;
    size_t size = strlen(revision->text) + 1;
    for (int i = 0; i < revision->count; i++)
        size += strlen(list[i].with);
    if (revision->count > 0)
        qsort(list, (size_t)revision->count, sizeof *list, by_place);

    char *result = allocate(size, 1);
    char *out = result;
    size_t done = 0;
    for (int i = 0; i < revision->count; i++) {
        if (list[i].passage.start >= done) {
            size_t kept = list[i].passage.start - done;
            memcpy(out, revision->text + done, kept);
            out = stpcpy(out + kept, list[i].with);
            done = list[i].passage.end;
        }
        free(list[i].with);
    }
    stpcpy(out, revision->text + done);
    free(list);
    *revision = (struct revision){revision->text};
    return result;
}

char *text_in(const char *text, struct passage passage)
{
    size_t length = passage.end - passage.start;
    return memcpy(allocate(length + 1, 1), text + passage.start, length);
}
