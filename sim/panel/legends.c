/* Legends of artwork, as marks in a row. */
#include "sim/panel/legends.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

/* Each letter of a legend may be a shape of its own, and the JSON may have named it already. */
static bool is_read_already(const struct panel *panel, struct binding binding, const char *reads)
{
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *mark = &panel->characters[i];
        if (mark->kind == CHARACTER_MARK && mark->row >= 0 && mark->binding_count == 1 &&
            memcmp(mark->bindings, &binding, sizeof binding) == 0 &&
            strcmp(mark->reads, reads) == 0)
            return true;
    }
    return false;
}

void add_legends(struct panel *panel)
{
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        if (!shape->legend || !is_bound(shape->binding))
            continue;
        char *reads = make_plain(new_text(" %s ", shape->legend));
        if (is_read_already(panel, shape->binding, reads)) {
            free(reads);
            continue;
        }
        struct character mark = {.kind = CHARACTER_MARK,
                                 .row = panel_join_row(panel, shape->legend_row),
                                 .element = shape->element,
                                 .bindings = NEW(struct binding),
                                 .binding_count = 1,
                                 .reads = reads};
        mark.bindings[0] = shape->binding;
        *APPEND(panel->characters, panel->character_count) = mark;
    }
}
