/*
 * Editing a panel's own texts in memory. Each change touches only what it must, can be undone, and
 * loads the panel anew. One that fails changes nothing. Either way, `message` says what happened.
 */
#ifndef SIM_EDIT_EDITOR_H
#define SIM_EDIT_EDITOR_H

#include "sim/geometry/drawing.h"
#include "sim/host/input.h"
#include "sim/panel/panel.h"

enum { NO_PIECE = -1 };

/* Whatever can be selected: an element of the SVG, named or not, or a shape of the JSON. */
struct piece {
    int figure;     /* in the drawing, or -1 for a shape of the JSON */
    int shape;      /* in the panel, or -1 for artwork that is bound to nothing */
    struct box box; /* in the panel's units, as are the drawing's outlines */
};

/* The panel before or after a change. One of the texts may be NULL. */
struct version {
    char *json, *svg;
    struct line change; /* that led to it */
};

/* Read any field. Set only the model and the duty. */
struct editor {
    const struct model *model; /* that new bindings are checked against, or NULL */
    int duty;

    struct panel *panel; /* a change replaces it, and the pieces too */
    struct drawing drawing;
    struct piece *pieces;
    int piece_count;
    int *selection; /* pieces, in the order in which they were selected */
    int selection_count;

    struct version *versions;
    int version_count, current;

    struct line message;
    bool warns; /* the change was made, but the user may want to undo it */
};

/* As panel_from_texts(). If the JSON names an SVG, give its text too. NULL on an error. */
struct editor *editor_new(const char *path, const char *json, const char *svg, struct error *error);
void editor_free(struct editor *editor);

/* What is to be saved. */
static inline const struct version *editor_texts(const struct editor *editor)
{
    return &editor->versions[editor->current];
}

/* The piece at a point, or within `reach` of it. A small one wins over what lies round it. */
int editor_pick(const struct editor *editor, struct point point, double reach);

/* What a click on a piece selects: the bound group that it is part of, itself, or NO_PIECE. */
int editor_whole_of(const struct editor *editor, int piece);

void editor_deselect(struct editor *editor);
bool editor_is_selected(const struct editor *editor, int piece);

/* Adds it to the selection, or takes it out. NO_PIECE does nothing. */
void editor_toggle(struct editor *editor, int piece);

/* Adds all that lie wholly in the box. */
void editor_select_box(struct editor *editor, struct box box);

/* "D17", "one of D5 D9-D12", or nothing if it is printed on the glass. */
struct line editor_piece_name(const struct editor *editor, int piece);

/* Where to write on it: its centre, or if it has no ink there, the nearest of its edges. */
struct point editor_piece_spot(const struct editor *editor, int piece);

/* "17", "D17" or "S5.COM2" for the whole selection; or one for each piece, as in "D1-D6 D9". */
bool editor_bind(struct editor *editor, const char *names);

/* What is unbound is printed on the glass. */
bool editor_unbind(struct editor *editor);

/* The selection, which must be bound to one segment, then reads as this. No text takes that away.
 */
bool editor_name_legend(struct editor *editor, const char *text);

/* The row of the panel that the first selected piece is part of, or -1. */
int editor_row(const struct editor *editor);

bool editor_rename_row(struct editor *editor, int row, const char *name);

/* Finds the SVG's characters and rows afresh. */
bool editor_find_rows(struct editor *editor);

/* Binds the SVG by a pin table, as bind_by_table() does, and then finds its rows. */
bool editor_bind_table(struct editor *editor, struct input *table, struct remarks *told);

/* Sets the display bits that make a row read so. It needs the model, and changes no text. */
bool editor_type(struct editor *editor, int row, const char *text, bit display[MAX_DISPLAY_BITS]);

bool editor_undo(struct editor *editor);
bool editor_redo(struct editor *editor);

#endif
