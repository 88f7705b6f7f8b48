/* A panel, in JSON or as an SVG: loaded, lit, checked, read, written on, searched and edited. */
#include "sim/base/memory.h"
#include "sim/edit/files.h"
#include "sim/edit/pin_table.h"
#include "sim/panel/check.h"
#include "sim/script/encoder.h"
#include "testbench/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

static void exercise(const struct panel *panel)
{
    struct model *model = NEW(struct model);
    struct chip *chip = NEW(struct chip);
    struct encoder encoder;
    model_build(model, panel->part ? panel->part : part_at(0));
    chip_power_on(chip, model, &(struct chip_setup){.conditions = typical_conditions(model->part)});
    encoder_start(&encoder, model);
    memset(encoder.display, 1, sizeof encoder.display / 2);
    for (int row = 0; row < panel->row_count; row++)
        for (int scrolled = 0; scrolled < 12; scrolled += 5)
            panel_write(panel, model, encoder_duty(&encoder), row, "1.2 FM", scrolled,
                        encoder.display, &(struct line){0}, &(struct line){0});

    struct scene *scene = scene_new(model, &chip->setup.conditions, panel);
    struct drive drive = {encoder_settings(&encoder), 1, {0}};
    memcpy(drive.display, encoder.display, sizeof drive.display);
    scene_follow(scene, chip);
    scene_drive(scene, 0, &drive, NOT_STALLED);
    scene_check(scene);
    scene_describe(&(struct line){0}, scene);
    scene_free(scene);
    free(chip);
    free(model);
}

static void read_table(struct editor *editor, const char *text)
{
    struct error error = {""};
    const struct named_bytes list[] = {{"pins.csv", text, strlen(text)}, {0}};
    struct input input = input_open_memory("pins.csv", list, &error);
    struct pin_table table;
    struct remarks told = {0};
    require(pin_table_read(&table, &input, &told) == !failed(&error));
    pin_table_free(&table);
    input_close(&input);
    check_message(&error);

    error = (struct error){""};
    input = input_open_memory("pins.csv", list, &error);
    editor_bind_table(editor, &input, &told);
    remarks_free(&told);
    input_close(&input);
    check_message(&error);
}

/* The text after a "PIN" serves as a pin table too. Undoing it all gives the texts back. */
static void edit(const char *path)
{
    struct error error = {""};
    struct panel_files files;
    struct editor *editor = editor_open(&files, path, &error);
    if (!editor)
        abort();
    editor_find_rows(editor);
    editor_select_box(editor, (struct box){0, 0, editor->panel->width, editor->panel->height});
    editor_bind(editor, "7");
    editor_name_legend(editor, "<A&\"B'>");
    editor_rename_row(editor, editor->panel->row_count - 1, "a \"b\"");
    editor_unbind(editor);
    if (files.svg.text && strstr(files.svg.text, "PIN"))
        read_table(editor, strstr(files.svg.text, "PIN"));
    while (editor_undo(editor))
        continue;
    require(!files.svg.text || strcmp(editor_texts(editor)->svg, files.svg.text) == 0);
    editor_free(editor);
    panel_files_free(&files);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error = {""};
    struct panel *panel =
        panel_load(as_file(data, size, size > 0 && *data == '<' ? ".svg" : ".json"), &error);
    require(!panel == failed(&error));
    if (panel) {
        exercise(panel);
        edit(panel->path);
    }
    panel_free(panel);
    check_message(&error);
    return 0;
}
