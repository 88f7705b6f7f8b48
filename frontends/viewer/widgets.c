/* Draws the cards that the window's instruments stand on. */
#include "frontends/viewer/widgets.h"

struct box draw_card(cairo_t *cr, struct box box)
{
    rounded_box(cr, box, 8);
    set_color(cr, CARD, 1);
    cairo_fill(cr);
    return (struct box){box.x + PADDING, box.y + PADDING - 3, box.width - 2 * PADDING,
                        box.height - 2 * PADDING + 6};
}
