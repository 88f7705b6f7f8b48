/* Reading a panel's files for editing, and saving them as they were saved. */
#include "sim/edit/files.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/svg.h"
#include "sim/text/gzip.h"
#include "sim/text/json.h"

#include <stdlib.h>
#include <string.h>

static bool read_file(struct text_file *file, const char *path, size_t limit, struct error *error)
{
    file->path = copy_text(path);
    file->text = text_load_with_form(path, limit, &file->form, error);
    return file->text != NULL;
}

struct editor *editor_open(struct panel_files *files, const char *path, struct error *error)
{
    *files = (struct panel_files){0};
    struct panel *panel = panel_load(path, error);
    bool is_read = panel &&
                   (is_svg_name(path) || read_file(&files->json, path, MAX_JSON_SIZE, error)) &&
                   (!panel->svg || read_file(&files->svg, panel->svg_path, MAX_SVG_SIZE, error));
    panel_free(panel);
    return is_read ? editor_new(path, files->json.text, files->svg.text, error) : NULL;
}

void panel_files_free(struct panel_files *files)
{
    free(files->json.path);
    free(files->json.text);
    free(files->svg.path);
    free(files->svg.text);
    *files = (struct panel_files){0};
}

static bool has_changed(const struct text_file *file)
{
    char *now = file->path ? text_load(file->path, MAX_SVG_SIZE, &(struct error){""}) : NULL;
    bool differs = file->path && (!now || strcmp(now, file->text) != 0);
    free(now);
    return differs;
}

bool panel_files_have_changed(const struct panel_files *files)
{
    return has_changed(&files->json) || has_changed(&files->svg);
}

static void put_unit(FILE *file, uint32_t unit, enum encoding encoding)
{
    fputc((int)(encoding == UTF16_BIG ? unit >> 8 : unit & 0xFF), file);
    fputc((int)(encoding == UTF16_BIG ? unit & 0xFF : unit >> 8), file);
}

/* UTF-8 goes out as the bytes that came in, good or not. What came from UTF-16 is well formed. */
static void put_text(FILE *file, const char *text, enum encoding encoding)
{
    if (encoding == UTF8) {
        fputs(text, file);
        return;
    }
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        int extra = (*at >= 0xC0) + (*at >= 0xE0) + (*at >= 0xF0);
        uint32_t code = *at++ & 0x7FU >> extra;
        for (; extra > 0 && *at; extra--)
            code = code << 6 | (*at++ & 0x3F);
        if (code >= 0x10000)
            put_unit(file, 0xD800 | (code - 0x10000) >> 10, encoding);
        put_unit(file, code >= 0x10000 ? 0xDC00 | (code & 0x3FF) : code, encoding);
    }
}

/* Leaves the output open, so that nothing is replaced until both files are whole. */
static void write_file(struct output *output, const struct text_file *file, const char *text,
                       struct error *error)
{
    if (!text || failed(error) || strcmp(text, file->text) == 0)
        return;
    if (file->form.is_damaged)
        error_set_at(error, file->path, 0,
                     "it cannot be written back as it is; save it as UTF-8 first");
    if (failed(error) || !output_open(output, file->path, error))
        return;
    if (file->form.is_gzipped)
        output_gzip(output);
    for (int i = 0; i < file->form.marks; i++)
        put_text(output->file, BYTE_ORDER_MARK, file->form.encoding);
    put_text(output->file, text, file->form.encoding);
    output_finish(output, error);
}

static void keep_file(struct output *output, struct text_file *file, const char *text,
                      struct error *error)
{
    if (output_close(output, error) && text) {
        free(file->text);
        file->text = copy_text(text);
    }
}

bool editor_save(const struct editor *editor, struct panel_files *files, struct error *error)
{
    const struct version *texts = editor_texts(editor);
    struct output json = {0};
    struct output svg = {0};
    if (panel_files_have_changed(files))
        return fail_at(error, editor->panel->path, 0,
                       "another program has changed it meanwhile; make your change again");
    write_file(&json, &files->json, texts->json, error);
    write_file(&svg, &files->svg, texts->svg, error);
    keep_file(&json, &files->json, texts->json, error);
    keep_file(&svg, &files->svg, texts->svg, error);
    return !failed(error);
}
