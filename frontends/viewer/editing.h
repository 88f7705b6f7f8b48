/* In design mode: the keys and the mouse for the engine's editor. Every change is saved at once. */
#ifndef FRONTENDS_VIEWER_EDITING_H
#define FRONTENDS_VIEWER_EDITING_H

#include "sim/edit/files.h"

#include <SDL.h>
#include <cairo.h>

struct viewer;

enum question { NO_QUESTION, ASK_SEGMENT, ASK_LEGEND, ASK_ROW_NAME, ASK_ROW_TEXT };

struct editing {
    struct editor *editor; /* NULL for the grid, which has no file */
    struct panel_files files;
    int edition; /* of the scene, when the files were last looked at */

    enum question question;
    struct words answer; /* as far as it has been typed */
    int row;             /* that the question is about */

    bool shows_numbers;
    bool is_pressed, is_dragging;
    struct point pressed_at; /* in the panel's units */

    const char *outcome; /* "not saved" or the like while a message needs attention, else NULL */
    struct line message;
};

/* editing.c */
void editing_start(struct viewer *viewer);
void editing_stop(struct viewer *viewer);

/* Starts afresh if another program has changed the files. */
void editing_follow_files(struct viewer *viewer);

bool editing_takes_key(struct viewer *viewer, SDL_Keycode key);
void editing_on_text(struct viewer *viewer, const char *text);

/* Adds ", 3 unsure, chosen: D5 to D17" to a status. */
void editing_describe(struct line *line, const struct viewer *viewer);

/* selecting.c. A release is true if it ends a plain click. */
void selecting_on_button(struct viewer *viewer, bool is_press);
bool selecting_on_release(struct viewer *viewer);
void select_next_unsure(struct viewer *viewer);
int pointed_piece(const struct viewer *viewer);
const struct shape *pointed_segment(const struct viewer *viewer);
struct box dragged_box(const struct viewer *viewer);

/* What is selected, and what can be done with it, as a notice. */
void prompt_for_selection(struct viewer *viewer);

/* "D5", "one of D5 D9 ...", "a printed shape" or "7 shapes", in about so many letters. */
struct words selection_words(const struct editor *editor, size_t room);

/* overlay.c: the unsure shapes, the selection and the numbers; and a message over the glass. */
void draw_overlay(const struct viewer *viewer, cairo_t *cr);
void draw_editing_message(const struct viewer *viewer, cairo_t *cr);

#endif
