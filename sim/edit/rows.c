/* Finding and renaming rows, and typing into them. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/change.h"
#include "sim/edit/json_text.h"
#include "sim/edit/table.h"
#include "sim/finder/store.h"
#include "sim/panel/legends.h"
#include "sim/panel/markup.h"
#include "sim/panel/scene.h"

#include <stdlib.h>
#include <string.h>

int editor_row(const struct editor *editor)
{
    const struct panel *panel = editor->panel;
    int shape = editor->selection_count ? editor->pieces[editor->selection[0]].shape : -1;
    if (shape < 0 || !is_bound(panel->shapes[shape].binding))
        return -1;
    for (int i = 0; i < panel->character_count; i++) {
        const struct character *each = &panel->characters[i];
        for (int k = 0; each->row >= 0 && k < each->binding_count; k++)
            if (memcmp(&each->bindings[k], &panel->shapes[shape].binding, sizeof *each->bindings) ==
                0)
                return each->row;
    }
    return -1;
}

static bool has_row(struct editor *editor, int row)
{
    return (row >= 0 && row < editor->panel->row_count) ||
           editor_fail(editor, "Select a part of a row first.");
}

/* Each copy of an element asks for the same replacement, and only one of them is made. */
static void rename_in_json(struct revision *json, const struct panel *panel, int row,
                           const char *name)
{
    for (int i = 0; json->text && i < panel->character_count; i++) {
        const struct character *each = &panel->characters[i];
        if (each->row != row || each->element < panel->first_json_element)
            continue;
        struct passage element = json_element(json->text, panel, each->element);
        if (element.end > element.start)
            set_string(json, element, "name", name);
    }
}

static char *renamed_svg(const char *text, const struct panel *panel, int row, const char *name)
{
    struct revision legends = {text};
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].legend && same_name(panel->shapes[i].legend_row, panel->rows[row]))
            set_attribute(&legends, panel->shapes[i].origin.tag, SVG_LEGEND_ROW, name);
    char *partly = revision_finish(&legends);
    char *wholly = rows_rename(partly, panel->rows[row], name, &(struct error){""});
    if (!wholly)
        return partly;
    free(partly);
    return wholly;
}

bool editor_rename_row(struct editor *editor, int row, const char *name)
{
    const struct panel *panel = editor->panel;
    const struct version *texts = editor_texts(editor);
    struct words copy = words_of("%s", name);
    name = make_plain(trim(copy.text));
    if (!has_row(editor, row))
        return false;
    if (!*name)
        return editor_fail(editor, "A row needs a name.");
    int other = panel_find_row(panel, name);
    struct revision json = {texts->json};
    rename_in_json(&json, panel, row, name);
    editor_say(editor, "The row %.40s is now %.40s.", panel->rows[row], name);
    if (!editor_commit(editor, json.text ? revision_finish(&json) : NULL,
                       texts->svg ? renamed_svg(texts->svg, panel, row, name) : NULL))
        return false;
    if (other >= 0 && other != row)
        editor_warn(editor, "But another row had that name, and the two are now one.");
    return true;
}

static void tell_doubt(struct editor *editor, const struct omission *doubt)
{
    struct words place =
        words_of(" at %s, %s", short_words(doubt->at.x, 1).text, short_words(doubt->at.y, 1).text);
    editor_warn(editor, "Left out%s: %s.", isnan(doubt->at.x) ? "" : place.text, doubt->text);
}

/* Takes over the text. */
static bool commit_with_rows(struct editor *editor, char *svg)
{
    struct error error = {""};
    struct inventory found = {0};
    struct panel *panel =
        panel_from_texts(editor->panel->path, editor_texts(editor)->json, svg, &error);
    char *with_rows = panel ? rows_find_again(svg, panel, &found) : NULL;
    panel_free(panel);
    free(svg);
    if (!with_rows)
        return editor_fail(editor, "%s", error.text);
    editor_say(editor, "Found %d row%s.", found.row_count, plural(found.row_count));
    bool is_done = editor_commit(editor, NULL, with_rows);
    for (int i = 0; is_done && i < found.doubt_count; i++)
        tell_doubt(editor, &found.doubts[i]);
    inventory_free(&found);
    return is_done;
}

static bool has_svg(struct editor *editor)
{
    return editor_texts(editor)->svg ||
           editor_fail(editor, "That is for artwork, and this panel has no SVG.");
}

bool editor_find_rows(struct editor *editor)
{
    return has_svg(editor) && commit_with_rows(editor, copy_text(editor_texts(editor)->svg));
}

bool editor_bind_table(struct editor *editor, struct input *table, struct remarks *told)
{
    if (!has_svg(editor))
        return false;
    char *svg = bind_by_table(editor_texts(editor)->svg, editor->panel->svg_path, table, told);
    return svg ? commit_with_rows(editor, svg) : editor_fail(editor, "%s", table->error->text);
}

bool editor_type(struct editor *editor, int row, const char *text, bit display[MAX_DISPLAY_BITS])
{
    struct line problem = {0};
    struct line unshown = {0};
    bit trial[MAX_DISPLAY_BITS];
    if (!has_row(editor, row))
        return false;
    if (!editor->model)
        return editor_fail(editor, "Choose a part first.");
    memcpy(trial, display, sizeof trial);
    if (!panel_write(editor->panel, editor->model, editor->duty, row, text, 0, trial, &problem,
                     &unshown))
        return editor_fail(editor, "%s", problem.text);
    memcpy(display, trial, sizeof trial);
    editor_say(editor, "The row %.40s has been set to \"%s\".", editor->panel->rows[row], text);
    if (unshown.length > 0)
        editor_warn(editor, "But this glass cannot show %s.", unshown.text);
    return true;
}
