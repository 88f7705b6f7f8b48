/* The colours and the text of the window and of charts. */
#ifndef FRONTENDS_RENDER_TEXT_H
#define FRONTENDS_RENDER_TEXT_H

#include "frontends/render/sprite.h"

#define BACKGROUND ((struct color){0.055, 0.06, 0.07, true})
#define CARD ((struct color){0.095, 0.105, 0.125, true})
#define RULE ((struct color){0.2, 0.22, 0.26, true})
#define DIM ((struct color){0.56, 0.6, 0.66, true})
#define BRIGHT ((struct color){0.9, 0.92, 0.95, true})
#define ACCENT ((struct color){0.3, 0.7, 1, true})
#define ALARM ((struct color){1, 0.42, 0.34, true})

#define TEXT_SIZE 13.0
#define LINE_HEIGHT 19.0
#define PADDING 14.0

enum align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

/* `y` is the baseline. Returns the width. */
double draw_text(cairo_t *cr, double x, double y, enum align align, struct color color,
                 const char *text);

/* Folds at spaces, and stops at the foot of the box. Returns the height used. */
double draw_paragraph(cairo_t *cr, struct box box, struct color color, const char *text);

#endif
