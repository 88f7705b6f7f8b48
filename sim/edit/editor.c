/* The versions of a panel, and moving between them. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/edit/change.h"
#include "sim/edit/pieces.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY_BYTES = 128 << 20 };

static void add_words(struct editor *editor, const char *format, va_list arguments)
{
    char text[sizeof(struct error)];
    vsnprintf(text, sizeof text, format, arguments);
    line_add(&editor->message, "%s%s", editor->message.length ? " " : "", make_plain(text));
}

void editor_say(struct editor *editor, const char *format, ...)
{
    va_list arguments;
    editor->message = (struct line){0};
    editor->warns = false;
    va_start(arguments, format);
    add_words(editor, format, arguments);
    va_end(arguments);
}

void editor_warn(struct editor *editor, const char *format, ...)
{
    va_list arguments;
    editor->warns = true;
    va_start(arguments, format);
    add_words(editor, format, arguments);
    va_end(arguments);
}

static char *copy_or_null(const char *text)
{
    return text ? copy_text(text) : NULL;
}

static void free_version(struct version *version)
{
    free(version->json);
    free(version->svg);
}

static void show(struct editor *editor, int version, struct panel *panel)
{
    panel_free(editor->panel);
    editor->panel = panel;
    editor->current = version;
    list_pieces(editor, editor_texts(editor)->svg);
}

struct editor *editor_new(const char *path, const char *json, const char *svg, struct error *error)
{
    struct panel *panel = panel_from_texts(path, json, svg, error);
    if (!panel)
        return NULL;
    struct editor *editor = NEW(struct editor);
    *APPEND(editor->versions, editor->version_count) =
        (struct version){copy_or_null(json), panel->svg ? copy_or_null(svg) : NULL};
    show(editor, 0, panel);
    return editor;
}

void editor_free(struct editor *editor)
{
    if (!editor)
        return;
    for (int i = 0; i < editor->version_count; i++)
        free_version(&editor->versions[i]);
    free(editor->versions);
    free(editor->selection);
    free(editor->pieces);
    drawing_free(&editor->drawing);
    panel_free(editor->panel);
    free(editor);
}

static struct panel *load(struct editor *editor, const struct version *version)
{
    struct error error = {""};
    struct panel *panel =
        panel_from_texts(editor->panel->path, version->json, version->svg, &error);
    if (!panel)
        editor_say(editor, "Nothing has changed, since the panel would not load: %s", error.text);
    return panel;
}

static bool is_same(const char *a, const char *b)
{
    return !a || strcmp(a, b) == 0;
}

/* Drops what was undone, and the oldest version if there are too many. */
static void make_history_room(struct editor *editor, const struct version *next)
{
    size_t size = (next->json ? strlen(next->json) : 0) + (next->svg ? strlen(next->svg) : 0);
    while (editor->version_count > editor->current + 1)
        free_version(&editor->versions[--editor->version_count]);
    if (editor->version_count > 1 && (size_t)editor->version_count > HISTORY_BYTES / (size + 1)) {
        free_version(&editor->versions[0]);
        memmove(editor->versions, editor->versions + 1,
                (size_t)--editor->version_count * sizeof *editor->versions);
    }
}

bool editor_commit(struct editor *editor, char *json, char *svg)
{
    const struct version *now = editor_texts(editor);
    struct version next = {.change = editor->message};
    next.json = json ? json : copy_or_null(now->json);
    next.svg = svg ? svg : copy_or_null(now->svg);
    bool is_new = !is_same(next.json, now->json) || !is_same(next.svg, now->svg);
    struct panel *panel = is_new ? load(editor, &next) : NULL;
    if (!panel) {
        free_version(&next);
        return !is_new;
    }
    make_history_room(editor, &next);
    *APPEND(editor->versions, editor->version_count) = next;
    show(editor, editor->version_count - 1, panel);
    return true;
}

static bool step(struct editor *editor, int direction, const char *verb)
{
    int wanted = editor->current + direction;
    if (wanted < 0 || wanted >= editor->version_count)
        return editor_fail(editor, "There is nothing to %s.", verb);
    editor_say(editor, "%s: %s", direction < 0 ? "Undone" : "Done again",
               editor->versions[MAX(wanted, editor->current)].change.text);
    struct panel *panel = load(editor, &editor->versions[wanted]);
    if (panel)
        show(editor, wanted, panel);
    return panel != NULL;
}

bool editor_undo(struct editor *editor)
{
    return step(editor, -1, "undo");
}

bool editor_redo(struct editor *editor)
{
    return step(editor, 1, "redo");
}
