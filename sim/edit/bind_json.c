/* Rewrites the "bind" of each JSON element that has a shape to rebind. */
#include "sim/base/memory.h"
#include "sim/edit/bind_in.h"
#include "sim/edit/json_text.h"

#include <stdlib.h>
#include <string.h>

struct binder {
    const struct panel *panel;
    const struct rebinding *list;
    int count;
    struct revision revision;
};

/* Adds the string of one copy of an element. True if it differs from what it was. */
static bool append_copy(char **text, const struct binder *binder, int index)
{
    const struct character *copy = &binder->panel->characters[index];
    int count = MAX(copy->binding_count, 1);
    struct binding *bindings = allocate((size_t)count, sizeof *bindings);
    bool is_changed = false;
    memcpy(bindings, copy->bindings, (size_t)copy->binding_count * sizeof *bindings);
    for (int i = 0; i < binder->count; i++) {
        const struct origin *origin = &binder->panel->shapes[binder->list[i].target].origin;
        if (origin->character == index) {
            bindings[origin->slot] = binder->list[i].binding;
            is_changed = true;
        }
    }
    append_bindings(text, bindings, count);
    free(bindings);
    return is_changed;
}

static void bind_listed(struct binder *binder, struct passage list, int first, int end)
{
    for (int i = first; i < end; i++) {
        char *with = NULL;
        if (append_copy(&with, binder, i))
            revision_replace(&binder->revision, item_of(binder->revision.text, list, i - first),
                             with);
        free(with);
    }
}

/* Copies that were a step apart become a list, which allows no step. */
static void bind_stepped(struct binder *binder, struct passage element, int first, int end)
{
    bool has_copies = end - first > 1;
    char *with = copy_text(has_copies ? "[" : "");
    for (int i = first; i < end; i++) {
        append_copy(&with, binder, i);
        append_text(&with, "%s", i + 1 < end ? ", " : "");
    }
    append_text(&with, "%s", has_copies ? "]" : "");
    set_member(&binder->revision, element, "bind", with);
    if (has_copies && member_of(binder->revision.text, element, "step").end)
        set_member(&binder->revision, element, "step", "0");
    free(with);
}

static void bind_element(struct binder *binder, const struct shape *shape)
{
    const char *text = binder->revision.text;
    const struct panel *panel = binder->panel;
    struct passage element = json_element(text, panel, shape->element);
    struct passage bind = member_of(text, element, "bind");
    int first = shape->origin.character;
    int end = first;
    while (first > 0 && panel->characters[first - 1].element == shape->element)
        first--;
    while (end < panel->character_count && panel->characters[end].element == shape->element)
        end++;
    if (bind.end && text[bind.start] == '[')
        bind_listed(binder, bind, first, end);
    else
        bind_stepped(binder, element, first, end);
}

char *bind_in_json(const char *text, const struct panel *panel, const struct rebinding *list,
                   int count)
{
    struct binder binder = {panel, list, count, {text}};
    bool *is_done = allocate((size_t)panel->element_count, sizeof *is_done);
    for (int i = 0; i < count; i++) {
        const struct shape *shape = &panel->shapes[list[i].target];
        if (!is_done[shape->element])
            bind_element(&binder, shape);
        is_done[shape->element] = true;
    }
    free(is_done);
    return revision_finish(&binder.revision);
}
