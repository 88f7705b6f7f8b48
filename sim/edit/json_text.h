/* Where values stand in JSON that is known to be valid, and how bindings are written there. */
#ifndef SIM_EDIT_JSON_TEXT_H
#define SIM_EDIT_JSON_TEXT_H

#include "sim/panel/revision.h"

/* One of the elements of the panel that this text loads as. Empty past its own. */
struct passage json_element(const char *text, const struct panel *panel, int element);

/* Empty past the last. */
struct passage item_of(const char *text, struct passage list, int index);

/* All zero if there is none. */
struct passage member_of(const char *text, struct passage object, const char *name);

/* Replaces or adds it. The value is JSON. */
void set_member(struct revision *revision, struct passage object, const char *name,
                const char *value);

/* The same for a string, given as plain text. */
void set_string(struct revision *revision, struct passage object, const char *name,
                const char *text);

/* Adds a string such as "D1-D7 - S5.COM2", with its quotes. */
void append_bindings(char **text, const struct binding *bindings, int count);

#endif
