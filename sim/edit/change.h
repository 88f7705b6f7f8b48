/* What the editor's own files share. */
#ifndef SIM_EDIT_CHANGE_H
#define SIM_EDIT_CHANGE_H

#include "sim/edit/editor.h"

/* Sets the message. */
PRINTF_LIKE(2) void editor_say(struct editor *editor, const char *format, ...);
#define editor_fail(...) (editor_say(__VA_ARGS__), false)

/* Adds a sentence to it, about a change that has been made. */
PRINTF_LIKE(2) void editor_warn(struct editor *editor, const char *format, ...);

/* Takes over the texts, of which NULL stays as it is. The message must say what has changed. */
bool editor_commit(struct editor *editor, char *json, char *svg);

#endif
