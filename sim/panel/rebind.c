/* Binding a shape to another bit, in the panel's own file. */
#include "sim/panel/rebind.h"

#include "sim/panel/rebind_in.h"

#include <string.h>

static bool are_same_shape(const struct shape *a, const struct shape *b)
{
    return a->kind == b->kind && a->element == b->element &&
           a->candidate_count == b->candidate_count &&
           memcmp(&a->binding, &b->binding, sizeof a->binding) == 0;
}

bool panel_rebind(const struct panel *panel, int shape, int d, struct error *error)
{
    /* The places in the text must be those of the file as it is now. */
    struct panel *fresh = panel_load(panel->path, error);
    if (fresh && (fresh->shape_count != panel->shape_count ||
                  !are_same_shape(&fresh->shapes[shape], &panel->shapes[shape])))
        error_set_at(error, panel->path, 0, "it has changed meanwhile; choose the shape again");
    if (fresh && !failed(error)) {
        bool is_artwork = fresh->shapes[shape].kind == SHAPE_ARTWORK;
        struct revision revision;
        if (revision_open(&revision, is_artwork ? fresh->svg_path : fresh->path, error)) {
            if (is_artwork)
                rebind_in_svg(&revision, &fresh->shapes[shape], d);
            else
                rebind_in_json(&revision, fresh, &fresh->shapes[shape], d);
        }
        revision_close(&revision);
    }
    panel_free(fresh);
    return !failed(error);
}
