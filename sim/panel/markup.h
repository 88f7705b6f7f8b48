/* Reading and changing a start tag in the text of an SVG, which is known to be well formed. */
#ifndef SIM_PANEL_MARKUP_H
#define SIM_PANEL_MARKUP_H

#include "sim/panel/revision.h"

/* "path" or "svg:path". */
struct passage tag_name(const char *text, struct passage tag);

/* What is between the quotes. All zero if the tag has no such attribute. */
struct passage attribute_in(const char *text, struct passage tag, const char *name);

/* Replaces or adds it. The value is plain text. */
void set_attribute(struct revision *revision, struct passage tag, const char *name,
                   const char *value);

void remove_attribute(struct revision *revision, struct passage tag, const char *name);

/* As it can stand between tags, or between such quotes. The caller frees it. */
char *escape_markup(const char *text, char quote);

#endif
