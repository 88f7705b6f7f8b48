/* Draws a line or a paragraph of text. */
#include "frontends/render/text.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

/* cairo gives up for good at a byte that is not UTF-8, and a cut may have split a character. */
static double width_of(cairo_t *cr, char *text)
{
    cairo_text_extents_t extents;
    cairo_text_extents(cr, make_plain(text), &extents);
    return extents.x_advance;
}

double draw_text(cairo_t *cr, double x, double y, enum align align, struct color color,
                 const char *text)
{
    char *plain = copy_text(text);
    double width = width_of(cr, plain);
    set_color(cr, color, 1);
    cairo_move_to(cr, x - (align == ALIGN_LEFT ? 0 : align == ALIGN_RIGHT ? width : width / 2), y);
    cairo_show_text(cr, plain);
    cairo_new_path(cr);
    free(plain);
    return width;
}

static size_t fitting_length(cairo_t *cr, const char *text, double width)
{
    size_t length = strcspn(text, " ");
    for (bool fits = true; fits && text[length];) {
        size_t longer = length + 1 + strcspn(text + length + 1, " ");
        char *trial = new_text("%.*s", (int)longer, text);
        fits = width_of(cr, trial) <= width;
        length = fits ? longer : length;
        free(trial);
    }
    return length;
}

double draw_paragraph(cairo_t *cr, struct box box, struct color color, const char *text)
{
    double used = 0;
    while (*text && used + TEXT_SIZE <= box.height) {
        size_t length = fitting_length(cr, text, box.width);
        char *line = new_text("%.*s", (int)length, text);
        draw_text(cr, box.x, box.y + used + TEXT_SIZE, ALIGN_LEFT, color, line);
        free(line);
        text += length + (text[length] == ' ');
        used += LINE_HEIGHT;
    }
    return used;
}
