/* Choosing shapes with the mouse. */
#include "frontends/viewer/viewer.h"

#define REACH 4.0 /* in the screen's units */

static bool can_select(const struct viewer *viewer)
{
    return viewer->editing.editor && viewer->renderer;
}

static struct point pointed_place(const struct viewer *viewer)
{
    const struct canvas *canvas = &viewer->renderer->canvas;
    return (struct point){
        (viewer->pointer.x - viewer->picture_at.x - canvas->origin.x) / canvas->scale,
        (viewer->pointer.y - viewer->picture_at.y - canvas->origin.y) / canvas->scale};
}

static double reach_of(const struct viewer *viewer)
{
    return REACH * viewer->screen.zoom / viewer->renderer->canvas.scale;
}

int pointed_piece(const struct viewer *viewer)
{
    if (!can_select(viewer) || !points_at_glass(viewer))
        return NO_PIECE;
    return editor_pick(viewer->editing.editor, pointed_place(viewer), reach_of(viewer));
}

/* So that a click toggles the very shape that it chooses. */
const struct shape *pointed_segment(const struct viewer *viewer)
{
    if (!viewer->editing.editor)
        return pick_in_picture(viewer);
    int piece = pointed_piece(viewer);
    int shape = piece == NO_PIECE ? -1 : viewer->editing.editor->pieces[piece].shape;
    return shape >= 0 && shape < viewer->panel->shape_count ? &viewer->panel->shapes[shape] : NULL;
}

struct box dragged_box(const struct viewer *viewer)
{
    struct point from = viewer->editing.pressed_at;
    struct point to = pointed_place(viewer);
    return (struct box){MIN(from.x, to.x), MIN(from.y, to.y), fabs(to.x - from.x),
                        fabs(to.y - from.y)};
}

/* A long list is cut between two names, since half a number would be another number. */
struct words selection_words(const struct editor *editor, size_t room)
{
    if (editor->selection_count > 1)
        return words_of("%d shapes", editor->selection_count);
    struct line name = editor_piece_name(editor, editor->selection[0]);
    if (name.length <= room)
        return words_of("%s", name.length ? name.text : "a printed shape");
    while (name.text[room] != ' ')
        room--;
    return words_of("%.*s ...", (int)room, name.text);
}

void prompt_for_selection(struct viewer *viewer)
{
    const struct editor *editor = viewer->editing.editor;
    viewer->notice.text[0] = '\0';
    if (editor->selection_count > 1)
        viewer->notice =
            words_of("Type one number for these %d shapes, or one for each in turn, as in 1-7.",
                     editor->selection_count);
    else if (editor->selection_count == 1)
        viewer->notice =
            words_of("Type a number to bind this, which is %s", selection_words(editor, 44).text);
}

void selecting_on_button(struct viewer *viewer, bool is_press)
{
    struct editing *editing = &viewer->editing;
    if (is_press) {
        editing->is_pressed = viewer->renderer && points_at_glass(viewer);
        editing->is_dragging = false;
        editing->question = NO_QUESTION;
        editing->outcome = NULL;
    }
    if (!editing->is_pressed || !can_select(viewer))
        return;
    if (is_press)
        editing->pressed_at = pointed_place(viewer);
    editing->is_dragging |= distance(editing->pressed_at, pointed_place(viewer)) > reach_of(viewer);
}

bool selecting_on_release(struct viewer *viewer)
{
    struct editing *editing = &viewer->editing;
    bool adds = viewer->modifiers & (KMOD_SHIFT | KMOD_CTRL);
    bool is_click = editing->is_pressed && !editing->is_dragging;
    if (editing->is_pressed && can_select(viewer)) {
        if (!adds)
            editor_deselect(editing->editor);
        if (is_click)
            editor_toggle(editing->editor, pointed_piece(viewer));
        else
            editor_select_box(editing->editor, dragged_box(viewer));
        prompt_for_selection(viewer);
    }
    editing->is_pressed = editing->is_dragging = false;
    return is_click && !adds;
}

void select_next_unsure(struct viewer *viewer)
{
    struct editor *editor = viewer->editing.editor;
    int from = editor->selection_count ? editor->selection[0] + 1 : 0;
    viewer->notice = words_of("No shape is unsure.");
    for (int i = 0; i < editor->piece_count; i++) {
        int piece = (from + i) % editor->piece_count;
        int shape = editor->pieces[piece].shape;
        if (shape >= 0 && editor->panel->shapes[shape].candidate_count) {
            editor_deselect(editor);
            editor_toggle(editor, piece);
            prompt_for_selection(viewer);
            return;
        }
    }
}
