/* Design mode: sim/edit's editor, on glass that is lit by hand. */
#include "frontends/web/engine/glass.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/design/settings.h"
#include "sim/edit/files.h"
#include "sim/layout/model_file.h"
#include "sim/picture/forms.h"

#include <stdlib.h>
#include <string.h>

#define REACH_SHARE 0.01 /* of the panel's width */

static struct {
    struct panel_files files;
    struct editor *editor;
    struct model model;
    struct encoder encoder;
    struct scene *scene;
    struct remarks told; /* by the last pin table */
} design;

static void light(bool is_on)
{
    const struct panel *panel = design.editor->panel;
    struct encoder *encoder = &design.encoder;
    encoder_start(encoder, &design.model);
    suit_panel(encoder, panel);
    encoder_choose(encoder, SET_BIAS, panel->make.bias ? panel->make.bias : 3);
    design.editor->duty = encoder_duty(encoder);
    memset(encoder->display, is_on, sizeof encoder->display);
    light_lamps(encoder, panel);
}

static char *piece_path(const struct editor *editor, const struct piece *piece)
{
    char *path =
        piece->figure < 0 ? shape_path(&editor->panel->shapes[piece->shape]) : copy_text("");
    for (int i = piece->figure;
         i >= 0 && i < MAX(editor->drawing.figures[piece->figure].end, piece->figure + 1); i++) {
        char *part = outline_path(&editor->drawing.figures[i].outline);
        append_text(&path, "%s", part);
        free(part);
    }
    return path;
}

static void describe_piece(cJSON *item, const struct editor *editor, int piece)
{
    int figure = editor->pieces[piece].figure;
    const char *id = figure >= 0 ? editor->drawing.figures[figure].id : NULL;
    struct point spot = editor_piece_spot(editor, piece);
    put_number(item, "piece", piece);
    put_text(item, "name", editor_piece_name(editor, piece).text);
    put_text(item, "id", id ? id : "");
    put_number(item, "x", spot.x);
    put_number(item, "y", spot.y);
}

/* Only those that a click could select, and so no layer. */
static void put_pieces(cJSON *answer, const struct editor *editor)
{
    cJSON *pieces = cJSON_AddArrayToObject(answer, "pieces");
    bool *is_listed = allocate((size_t)editor->piece_count, sizeof *is_listed);
    for (int i = 0; i < editor->piece_count; i++) {
        int whole = editor_whole_of(editor, i);
        if (whole != NO_PIECE && !is_listed[whole]) {
            is_listed[whole] = true;
            describe_piece(add_object(pieces), editor, whole);
        }
    }
    free(is_listed);
}

static void put_selection(cJSON *answer, const struct editor *editor)
{
    cJSON *selection = cJSON_AddArrayToObject(answer, "selection");
    for (int i = 0; i < editor->selection_count; i++) {
        const struct piece *piece = &editor->pieces[editor->selection[i]];
        cJSON *item = add_object(selection);
        put_number(item, "piece", editor->selection[i]);
        put_box(item, "box", piece->box);
        put_own_text(item, "path", piece_path(editor, piece));
    }
}

static void add_remarks(cJSON *list, const struct remarks *remarks)
{
    for (int i = 0; i < remarks->count; i++)
        add_text(list, remarks->list[i].text.text);
}

static void describe_design(cJSON *answer)
{
    const struct editor *editor = design.editor;
    put_text(answer, "part", design.model.part->name);
    put_text(answer, "message", editor->message.text);
    put_flag(answer, "canUndo", editor->current > 0);
    put_flag(answer, "canRedo", editor->current + 1 < editor->version_count);
    put_number(answer, "row", editor_row(editor));
    put_pieces(answer, editor);
    put_selection(answer, editor);
    cJSON *remarks = cJSON_AddArrayToObject(answer, "remarks");
    add_remarks(remarks, &design.told);
    add_remarks(remarks, &editor->panel->remarks);
}

static void drive(void)
{
    struct drive drive = encoder_drive(&design.encoder);
    scene_drive(design.scene, 0, &drive, NOT_STALLED);
    scene_settle(design.scene);
}

void answer_design(const cJSON *request, cJSON *answer)
{
    struct error error = {""};
    const char *name = text_of(request, "part");
    const char *layout = *text_of(request, "layout") ? text_of(request, "layout") : NULL;
    design.editor = editor_open(&design.files, text_of(request, "panel"), &error);
    const struct part *part = *name ? choose_part(name, &error) : NULL;
    if (!part && design.editor)
        part = design.editor->panel->part;
    if (!part && !layout)
        error_set(&error, "this panel does not name its part; choose one");
    if (failed(&error) || !design.editor || !model_load(&design.model, part, layout, &error)) {
        put_text(answer, "error", error.text);
        return;
    }
    struct conditions conditions = typical_conditions(design.model.part);
    design.editor->model = &design.model;
    design.scene = scene_new(&design.model, &conditions, design.editor->panel);
    show_scene(design.scene);
    light(true);
    drive();
    describe_design(answer);
}

static void change_selection(struct editor *editor, const char *action, const cJSON *request)
{
    struct box box = {number_in(request, "x"), number_in(request, "y"), number_in(request, "width"),
                      number_in(request, "height")};
    if (!flag_in(request, "adds"))
        editor_deselect(editor);
    editor->message = (struct line){0};
    if (strcmp(action, "box") == 0)
        editor_select_box(editor, box);
    else if (strcmp(action, "pick") == 0)
        editor_toggle(editor, editor_pick(editor, (struct point){box.x, box.y},
                                          REACH_SHARE * editor->panel->width));
    else if (number_in(request, "piece") < editor->piece_count)
        editor_toggle(editor, (int)number_in(request, "piece"));
}

static bool bind_table(struct editor *editor, const char *path)
{
    struct error error = {""};
    struct input table = input_open(path, &error);
    bool is_bound = editor_bind_table(editor, &table, &design.told);
    input_close(&table);
    return is_bound;
}

static bool change_panel(struct editor *editor, const char *action, const char *text, int row)
{
    if (strcmp(action, "bind") == 0)
        return editor_bind(editor, text);
    if (strcmp(action, "unbind") == 0)
        return editor_unbind(editor);
    if (strcmp(action, "legend") == 0)
        return editor_name_legend(editor, text);
    if (strcmp(action, "rename") == 0)
        return editor_rename_row(editor, row, text);
    if (strcmp(action, "find") == 0)
        return editor_find_rows(editor);
    if (strcmp(action, "table") == 0)
        return bind_table(editor, text);
    return strcmp(action, "undo") == 0 ? editor_undo(editor) : editor_redo(editor);
}

/* Returns false if the editor refused. */
static bool act(struct editor *editor, const cJSON *request)
{
    const char *action = text_of(request, "action");
    const char *text = text_of(request, "text");
    int row = (int)number_in(request, "row");
    if (is_one_of(action, "pick box choose")) {
        change_selection(editor, action, request);
    } else if (is_one_of(action, "all none")) {
        light(strcmp(action, "all") == 0);
    } else if (strcmp(action, "type") == 0) {
        return editor_type(editor, row, text, design.encoder.display);
    } else if (strcmp(action, "look") != 0) {
        remarks_free(&design.told);
        design.told = (struct remarks){0};
        bool is_done = change_panel(editor, action, text, row);
        scene_set_design(design.scene, editor->panel);
        light(true);
        return is_done && !editor->warns;
    }
    return true;
}

void answer_edit(const cJSON *request, cJSON *answer)
{
    put_flag(answer, "isAmiss", !act(design.editor, request));
    drive();
    describe_design(answer);
    describe_frame(cJSON_AddObjectToObject(answer, "frame"), design.scene->clock_hz, 0, request);
}

/* Into the files in memory, in their own encodings. */
void answer_save(const cJSON *request, cJSON *answer)
{
    (void)request;
    struct error error = {""};
    cJSON *paths = cJSON_AddArrayToObject(answer, "paths");
    if (!editor_save(design.editor, &design.files, &error))
        put_text(answer, "error", error.text);
    if (design.files.json.path)
        add_text(paths, design.files.json.path);
    if (design.files.svg.path)
        add_text(paths, design.files.svg.path);
}
