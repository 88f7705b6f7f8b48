/* Takes a shape's D number from the keyboard, and writes it to the panel's file. */
#include "frontends/viewer/naming.h"

#include "frontends/viewer/widgets.h"
#include "sim/edit/files.h"

#define UNSURE_AMBER ((struct color){1, 0.6, 0, true})

/* NULL if there is none. The grid has no file, so nothing of it is ever chosen. */
static const struct shape *chosen(const struct viewer *viewer)
{
    bool is_chosen = viewer->naming.has_choice && viewer->naming.edition == viewer->scene->edition;
    return is_chosen && viewer->panel ? &viewer->panel->shapes[viewer->naming.shape] : NULL;
}

/* A long list is cut between two names, since half a number would be another number. */
static struct words name_of(const struct shape *shape, size_t room)
{
    struct line name = {0};
    bit listed[MAX_DISPLAY_BITS] = {0};
    for (int i = 0; i < shape->candidate_count; i++)
        if (shape->candidates[i] <= MAX_DISPLAY_BITS)
            listed[shape->candidates[i] - 1] = 1;
    line_add(&name, "%s", shape->candidate_count ? "one of " : binding_words(shape->binding).text);
    line_ranges(&name, "D", listed, MAX_DISPLAY_BITS, 1);
    if (name.length <= room)
        return words_of("%s", name.text);
    while (name.text[room] != ' ')
        room--;
    return words_of("%.*s ...", (int)room, name.text);
}

static void prompt(struct viewer *viewer)
{
    if (viewer->naming.number)
        viewer->notice =
            words_of("Enter saves this shape as D%d; Esc cancels.", viewer->naming.number);
    else
        viewer->notice = words_of("Type a number to change this shape, which is %s",
                                  name_of(chosen(viewer), 44).text);
}

static void choose(struct viewer *viewer, int shape)
{
    viewer->naming =
        (struct naming){.has_choice = true, .edition = viewer->scene->edition, .shape = shape};
    prompt(viewer);
}

void naming_choose_pointed(struct viewer *viewer)
{
    viewer->naming = (struct naming){0};
    viewer->notice.text[0] = '\0';
    if (!viewer->panel || !viewer->renderer || viewer->rendered_edition != viewer->scene->edition)
        return;
    const struct shape *shape =
        renderer_pick(viewer->renderer, (int)(viewer->pointer.x - viewer->picture_at.x),
                      (int)(viewer->pointer.y - viewer->picture_at.y));
    if (shape)
        choose(viewer, (int)(shape - viewer->panel->shapes));
}

static void choose_next_unsure(struct viewer *viewer)
{
    const struct panel *panel = viewer->scene->panel;
    int count = panel->shape_count;
    int from = viewer->naming.shape + (chosen(viewer) != NULL);
    viewer->notice = words_of("No shape is unsure.");
    for (int i = 0; i < count; i++) {
        if (panel->shapes[(from + i) % count].candidate_count) {
            choose(viewer, (from + i) % count);
            return;
        }
    }
}

static bool rebind(const struct panel *panel, int shape, int d, struct error *error)
{
    struct panel_files files;
    struct editor *editor = editor_open(&files, panel->path, error);
    for (int i = 0; editor && i < editor->piece_count; i++)
        if (editor->pieces[i].shape == shape)
            editor_toggle(editor, i);
    if (editor && editor_bind(editor, words_of("D%d", d).text))
        editor_save(editor, &files, error);
    else if (editor)
        error_set(error, "%s", editor->message.text);
    editor_free(editor);
    panel_files_free(&files);
    return !failed(error);
}

static void save(struct viewer *viewer)
{
    const struct model *model = viewer->scene->model;
    int d = viewer->naming.number;
    int last = model->pinout.display_bits[viewer->scene->duty];
    struct words before = name_of(chosen(viewer), 60);
    struct error error = {""};
    viewer->naming.number = 0;
    if (d > last) {
        viewer->notice = words_of("Not saved: the %s ends at D%d in 1/%d duty.", model->part->name,
                                  last, viewer->scene->duty);
    } else if (rebind(viewer->panel, viewer->naming.shape, d, &error)) {
        viewer->last_look = 0;
        watch_panel(viewer);
        viewer->notice = words_of("Saved as D%d. It was %s", d, before.text);
    } else {
        fprintf(stderr, "ccbsim: %s\n", error.text);
        viewer->naming.failure = error;
    }
}

bool naming_takes_key(struct viewer *viewer, SDL_Keycode key)
{
    bool is_typing = chosen(viewer) && viewer->naming.number > 0;
    viewer->naming.failure.text[0] = '\0';
    if (key == SDLK_TAB) {
        choose_next_unsure(viewer);
    } else if (is_typing && (key == SDLK_RETURN || key == SDLK_KP_ENTER)) {
        save(viewer);
    } else if (is_typing && key == SDLK_BACKSPACE) {
        viewer->naming.number /= 10;
        prompt(viewer);
    } else if (key == SDLK_ESCAPE &&
               (is_typing || (chosen(viewer) && chosen(viewer)->candidate_count))) {
        viewer->naming.has_choice = false;
    } else {
        return false;
    }
    return true;
}

void naming_on_text(struct viewer *viewer, const char *text)
{
    if (!is_digit(*text))
        return;
    if (!chosen(viewer)) {
        viewer->notice =
            words_of("%s", viewer->panel ? "Click a shape first, then type its number."
                                         : "The grid has no file to change; give --panel.");
        return;
    }
    if (viewer->naming.number < MAX_DISPLAY_BITS)
        viewer->naming.number = 10 * viewer->naming.number + *text - '0';
    prompt(viewer);
}

void naming_decorate(const struct viewer *viewer, cairo_t *cr)
{
    const struct renderer *renderer = viewer->renderer;
    for (int i = 0; i < renderer->sprite_count; i++)
        if (renderer->panel->shapes[i].candidate_count)
            renderer_tint(renderer, cr, i, UNSURE_AMBER);
    if (chosen(viewer))
        renderer_frame(renderer, cr, viewer->naming.shape, ACCENT);
    if (failed(&viewer->naming.failure)) {
        cairo_save(cr);
        cairo_identity_matrix(cr);
        cairo_scale(cr, viewer->screen.zoom, viewer->screen.zoom);
        cairo_select_font_face(cr, FONT_FAMILY, CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(cr, TEXT_SIZE);
        draw_banner(viewer, cr, "The panel has not been saved.", viewer->naming.failure.text);
        cairo_restore(cr);
    }
}

void naming_describe(struct line *line, const struct viewer *viewer)
{
    int unsure = 0;
    for (int i = 0; viewer->panel && i < viewer->panel->shape_count; i++)
        unsure += viewer->panel->shapes[i].candidate_count > 0;
    if (unsure)
        line_item(line, "%d unsure", unsure);
    if (chosen(viewer))
        line_item(line, "chosen: %s", name_of(chosen(viewer), 28).text);
    if (chosen(viewer) && viewer->naming.number)
        line_add(line, " to D%d", viewer->naming.number);
    if (failed(&viewer->naming.failure))
        line_item(line, "not saved");
}
