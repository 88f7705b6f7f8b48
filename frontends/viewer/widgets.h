/* The window's instruments. */
#ifndef FRONTENDS_VIEWER_WIDGETS_H
#define FRONTENDS_VIEWER_WIDGETS_H

#include "frontends/render/text.h"
#include "frontends/viewer/viewer.h"

/* Returns the space inside it. */
struct box draw_card(cairo_t *cr, struct box box);

/* Over the top of the glass. */
void draw_banner(const struct viewer *viewer, cairo_t *cr, const char *heading, const char *text);

void draw_scope(const struct viewer *viewer, cairo_t *cr, struct box box);
void draw_timeline(const struct viewer *viewer, cairo_t *cr, struct box box);

#endif
