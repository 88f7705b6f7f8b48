/* Where values stand in JSON that is known to be valid, and how bindings are written there. */
#ifndef SIM_EDIT_JSON_TEXT_H
#define SIM_EDIT_JSON_TEXT_H

#include "sim/panel/revision.h"

struct passage top_value(const char *text);

/* Empty past the last. */
struct passage item_of(const char *text, struct passage list, int index);

/* All zero if there is none. */
struct passage member_of(const char *text, struct passage object, const char *name);

/* Replaces or adds it. The value is JSON. */
void set_member(struct revision *revision, struct passage object, const char *name,
                const char *value);

/* Adds a string such as "D1-D7 - S5.COM2", with its quotes. */
void append_bindings(char **text, const struct binding *bindings, int count);

#endif
