/* Naming the selection as a legend. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/change.h"
#include "sim/edit/json_text.h"
#include "sim/panel/legends.h"
#include "sim/panel/markup.h"

#include <stdlib.h>
#include <string.h>

static const struct shape *selected_shape(const struct editor *editor, int place)
{
    int index = editor->pieces[editor->selection[place]].shape;
    return index >= 0 ? &editor->panel->shapes[index] : NULL;
}

/* In JSON only a whole element can read as something. */
static bool is_lone_mark(const struct panel *panel, const struct shape *shape)
{
    int copies = 0;
    for (int i = 0; i < panel->character_count; i++)
        copies += panel->characters[i].element == shape->element;
    return copies == 1 && panel->characters[shape->origin.character].kind == CHARACTER_MARK;
}

static bool check_selection(struct editor *editor)
{
    if (editor->selection_count == 0)
        return editor_fail(editor, "Select a shape first.");
    const struct shape *first = selected_shape(editor, 0);
    for (int i = 0; i < editor->selection_count; i++) {
        const struct shape *shape = selected_shape(editor, i);
        if (!first || !shape || !is_bound(shape->binding) ||
            memcmp(&shape->binding, &first->binding, sizeof shape->binding) != 0)
            return editor_fail(editor,
                               "A legend is one segment, so bind its shapes to that first.");
        if (shape->kind != SHAPE_ARTWORK && !is_lone_mark(editor->panel, shape))
            return editor_fail(editor,
                               "That shape is only a part of %s; give it an element of its own.",
                               editor->panel->elements[shape->element].text);
    }
    return true;
}

static void name_in_json(struct revision *json, const struct panel *panel,
                         const struct shape *shape, const char *legend)
{
    struct passage element = json_element(json->text, panel, shape->element);
    set_string(json, element, "reads", *legend ? words_of(" %s ", legend).text : "");
    if (*legend && panel->characters[shape->origin.character].row < 0)
        set_string(json, element, "name", USUAL_LEGEND_ROW);
}

bool editor_name_legend(struct editor *editor, const char *text)
{
    enum { LONGEST = 80 };
    if (!check_selection(editor))
        return false;
    if (strlen(text) > LONGEST)
        return editor_fail(editor, "A legend can have at most %d bytes.", LONGEST);
    struct words copy = words_of("%s", text);
    const char *legend = make_plain(trim(copy.text));
    struct revision json = {editor_texts(editor)->json};
    struct revision svg = {editor_texts(editor)->svg};
    for (int i = 0; i < editor->selection_count; i++) {
        const struct shape *shape = selected_shape(editor, i);
        if (shape->kind != SHAPE_ARTWORK)
            name_in_json(&json, editor->panel, shape, legend);
        else if (*legend)
            set_attribute(&svg, shape->origin.tag, SVG_LEGEND, legend);
        else
            remove_attribute(&svg, shape->origin.tag, SVG_LEGEND);
    }
    editor_say(editor, "%s is %s%s.", editor_piece_name(editor, editor->selection[0]).text,
               *legend ? "now the legend " : "no legend now", legend);
    return editor_commit(editor, json.text ? revision_finish(&json) : NULL,
                         svg.text ? revision_finish(&svg) : NULL);
}
