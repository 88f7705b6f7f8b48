/* Takes changes from the keyboard to the editor, and from there to the panel's files. */
#include "frontends/viewer/editing.h"

#include "frontends/viewer/viewer.h"
#include "sim/base/strings.h"

#include <string.h>

static void tell(struct viewer *viewer, const char *outcome, const char *text)
{
    struct editing *editing = &viewer->editing;
    editing->outcome = outcome;
    editing->message = (struct line){0};
    line_add(&editing->message, "%s", text);
    viewer->notice = words_of("%s", outcome ? "" : text);
    if (outcome)
        fprintf(stderr, "ccbsim: %s\n", text);
}

void editing_start(struct viewer *viewer)
{
    struct editing *editing = &viewer->editing;
    struct error error = {""};
    *editing = (struct editing){.edition = viewer->scene->edition,
                                .shows_numbers = editing->shows_numbers};
    if (!viewer->panel)
        return;
    editing->editor = editor_open(&editing->files, viewer->request.panel_path, &error);
    if (!editing->editor) {
        tell(viewer, "not editable", error.text);
        return;
    }
    editing->editor->model = viewer->request.model;
    print_remarks(stderr, &editing->editor->panel->remarks);
}

void editing_stop(struct viewer *viewer)
{
    editor_free(viewer->editing.editor);
    panel_files_free(&viewer->editing.files);
}

/* There is no undoing another program's work, so the history goes. */
void editing_follow_files(struct viewer *viewer)
{
    struct editing *editing = &viewer->editing;
    if (editing->edition != viewer->scene->edition &&
        (!editing->editor || panel_files_have_changed(&editing->files))) {
        editing_stop(viewer);
        editing_start(viewer);
    }
    editing->edition = viewer->scene->edition;
}

/* A change that cannot be saved is taken back, so that the editor and the files agree. */
static bool save(struct viewer *viewer, bool is_changed, int version_before)
{
    struct editor *editor = viewer->editing.editor;
    struct error error = {""};
    if (!is_changed) {
        tell(viewer, "refused", editor->message.text);
    } else if (!editor_save(editor, &viewer->editing.files, &error)) {
        if (editor->current != version_before)
            (editor->current < version_before ? editor_redo : editor_undo)(editor);
        tell(viewer, "not saved", error.text);
    } else {
        reload_panel(viewer);
        tell(viewer, editor->warns ? "saved with a warning" : NULL, editor->message.text);
        if (editor->warns)
            viewer->notice = words_of("The panel has been saved. Ctrl-Z undoes that.");
        return true;
    }
    return false;
}

static void change(struct viewer *viewer, bool (*how)(struct editor *editor))
{
    int before = viewer->editing.editor->current;
    save(viewer, how(viewer->editing.editor), before);
}

/* Or a shape would vanish as it is bound. */
static void light_selection(struct viewer *viewer)
{
    const struct editor *editor = viewer->editing.editor;
    for (int i = 0; i < editor->selection_count; i++) {
        int shape = editor->pieces[editor->selection[i]].shape;
        int d = shape < 0 ? 0
                          : binding_d_number(&editor->model->pinout, editor->duty,
                                             editor->panel->shapes[shape].binding);
        if (d)
            viewer->encoder.display[d - 1] = 1;
    }
}

static void take_answer(struct viewer *viewer)
{
    struct editing *editing = &viewer->editing;
    struct editor *editor = editing->editor;
    const char *answer = editing->answer.text;
    enum question question = editing->question;
    int before = editor->current;
    editing->question = NO_QUESTION;
    editor->duty = viewer->scene->duty;
    if (question == ASK_SEGMENT && save(viewer, editor_bind(editor, answer), before)) {
        light_selection(viewer);
    } else if (question == ASK_LEGEND) {
        save(viewer, editor_name_legend(editor, answer), before);
    } else if (question == ASK_ROW_NAME) {
        save(viewer, editor_rename_row(editor, editing->row, answer), before);
    } else if (question == ASK_ROW_TEXT) {
        bool is_typed = editor_type(editor, editing->row, answer, viewer->encoder.display);
        tell(viewer, is_typed ? (editor->warns ? "shown with a warning" : NULL) : "refused",
             editor->message.text);
    }
}

static void ask(struct viewer *viewer, enum question question)
{
    struct editing *editing = &viewer->editing;
    const struct editor *editor = editing->editor;
    bool is_of_row = question == ASK_ROW_NAME || question == ASK_ROW_TEXT;
    if (is_of_row && editor->panel->row_count == 0) {
        viewer->notice =
            words_of("This panel has no rows. %s",
                     editor->panel->svg ? "F finds them." : "Give its elements a \"name\".");
    } else if (!is_of_row && editor->selection_count == 0) {
        viewer->notice = words_of("Click a shape first.");
    } else {
        editing->question = question;
        editing->answer.text[0] = '\0';
        editing->row = MAX(editor_row(editor), 0);
    }
}

/* By whole characters of UTF-8. */
static void erase_last(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && ((unsigned char)text[--length] & 0xC0) == 0x80)
        continue;
    text[length] = '\0';
}

static void on_answer_key(struct viewer *viewer, SDL_Keycode key)
{
    struct editing *editing = &viewer->editing;
    if (key == SDLK_RETURN || key == SDLK_KP_ENTER)
        take_answer(viewer);
    else if (key == SDLK_BACKSPACE)
        erase_last(editing->answer.text);
    else if (key == SDLK_ESCAPE)
        editing->question = NO_QUESTION;
    else if (key == SDLK_TAB && editing->editor->panel->row_count > 0)
        editing->row = (editing->row + 1) % editing->editor->panel->row_count;
}

bool editing_takes_key(struct viewer *viewer, SDL_Keycode key)
{
    struct editing *editing = &viewer->editing;
    bool is_command = viewer->modifiers & (KMOD_CTRL | KMOD_GUI);
    bool had_message = editing->outcome != NULL;
    editing->outcome = NULL;
    if (!editing->editor)
        return false;
    if (editing->question)
        on_answer_key(viewer, key);
    else if (is_command && (key == SDLK_z || key == SDLK_y))
        change(viewer, key == SDLK_y || viewer->modifiers & KMOD_SHIFT ? editor_redo : editor_undo);
    else if (key == SDLK_DELETE)
        change(viewer, editor_unbind);
    else if (key == SDLK_f)
        change(viewer, editor_find_rows);
    else if (key == SDLK_TAB)
        select_next_unsure(viewer);
    else if (key == SDLK_ESCAPE && !viewer->shows_help &&
             (had_message || editing->editor->selection_count))
        editor_deselect(editing->editor);
    else
        return false;
    return true;
}

/* A question opens on its letter's text, and not on its key, whose text would follow as an answer.
 */
void editing_on_text(struct viewer *viewer, const char *text)
{
    struct editing *editing = &viewer->editing;
    char letter = lower_case(*text);
    bool starts_segment = is_digit(letter) || letter == 's';
    if (editing->question == NO_QUESTION && !editing->editor) {
        if (starts_segment || strchr("flrt", letter))
            viewer->notice = words_of("The grid has no file to change; give --panel.");
    } else if (editing->question == NO_QUESTION && !starts_segment) {
        if (letter == '#')
            editing->shows_numbers = !editing->shows_numbers;
        else if (letter == 'l')
            ask(viewer, ASK_LEGEND);
        else if (letter == 'r' || letter == 't')
            ask(viewer, letter == 'r' ? ASK_ROW_NAME : ASK_ROW_TEXT);
    } else {
        if (editing->question == NO_QUESTION)
            ask(viewer, ASK_SEGMENT);
        if (strlen(editing->answer.text) + strlen(text) < sizeof editing->answer.text)
            editing->answer = words_of("%s%s", editing->answer.text, text);
    }
}

void editing_describe(struct line *line, const struct viewer *viewer)
{
    const struct editing *editing = &viewer->editing;
    const char *answer = editing->answer.text;
    int unsure = 0;
    for (int i = 0; viewer->panel && i < viewer->panel->shape_count; i++)
        unsure += viewer->panel->shapes[i].candidate_count > 0;
    if (unsure)
        line_item(line, "%d unsure", unsure);
    if (editing->editor && editing->editor->selection_count)
        line_item(line, "chosen: %s", selection_words(editing->editor, 28).text);
    if (editing->question == ASK_SEGMENT)
        line_add(line, " to %s%s", is_digit(*answer) ? "D" : "", answer);
    if (editing->outcome)
        line_item(line, "%s", editing->outcome);
}
