/* The editor without a window. Prints what each step says, and then what each shape is bound to. */
#include "sim/base/memory.h"
#include "sim/edit/files.h"
#include "sim/geometry/values.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>
#include <string.h>

static void select_shape(struct editor *editor, int shape)
{
    for (int i = 0; i < editor->piece_count; i++)
        if (editor->pieces[i].shape == shape)
            editor_toggle(editor, i);
}

static void print_point(struct point point)
{
    fprintf(stderr, "%g %g\n", point.x, point.y);
}

static bool run_selection(struct editor *editor, const char *verb, const char *rest)
{
    double n[4] = {0};
    svg_numbers(&rest, n, COUNT_OF(n));
    if (same_name(verb, "shape"))
        select_shape(editor, (int)n[0]);
    else if (same_name(verb, "click"))
        editor_toggle(editor, editor_pick(editor, (struct point){n[0], n[1]}, n[2]));
    else if (same_name(verb, "box"))
        editor_select_box(editor, (struct box){n[0], n[1], n[2], n[3]});
    else if (same_name(verb, "spot") && editor->selection_count > 0)
        print_point(editor_piece_spot(editor, editor->selection[0]));
    else if (same_name(verb, "none"))
        editor_deselect(editor);
    else
        return false;
    return true;
}

static bool run_change(struct editor *editor, const char *verb, const char *rest)
{
    if (same_name(verb, "bind"))
        return editor_bind(editor, rest);
    if (same_name(verb, "unbind"))
        return editor_unbind(editor);
    if (same_name(verb, "legend"))
        return editor_name_legend(editor, rest);
    if (same_name(verb, "rename"))
        return editor_rename_row(editor, editor_row(editor), rest);
    if (same_name(verb, "find"))
        return editor_find_rows(editor);
    return same_name(verb, "undo") ? editor_undo(editor) : editor_redo(editor);
}

static void run(struct editor *editor, const char *step)
{
    size_t length = strcspn(step, " ");
    struct words verb = words_of("%.*s", (int)length, step);
    const char *rest = step + length + (step[length] != '\0');
    if (run_selection(editor, verb.text, rest))
        return;
    const char *outcome = run_change(editor, verb.text, rest) ? "done" : "refused";
    fprintf(stderr, "%s: %s\n", editor->warns ? "warning" : outcome, editor->message.text);
}

int main(int count, char **arguments)
{
    if (count < 2) {
        fputs("usage: edit_panel PANEL ['click X Y' | 'bind D5' | undo ...]\n", stderr);
        return 2;
    }
    struct error error = {""};
    struct panel_files files;
    struct model *model = NEW(struct model);
    struct editor *editor = editor_open(&files, arguments[1], &error);
    if (editor && editor->panel->part && getenv("DUTY") &&
        model_load(model, editor->panel->part, NULL, &error)) {
        editor->model = model;
        editor->duty = (int)svg_length(getenv("DUTY"), 0, 0);
    }
    for (int i = 2; editor && i < count; i++)
        run(editor, arguments[i]);
    struct panel *after =
        editor && editor_save(editor, &files, &error) ? panel_load(arguments[1], &error) : NULL;
    for (int i = 0; after && i < after->shape_count; i++)
        puts(is_bound(after->shapes[i].binding) ? binding_words(after->shapes[i].binding).text
                                                : "-");
    fputs(error.text, stderr);
    panel_free(after);
    editor_free(editor);
    panel_files_free(&files);
    free(model);
    return failed(&error) ? 2 : 0;
}
