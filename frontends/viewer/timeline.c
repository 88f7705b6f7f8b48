/* The timeline: transfers below, warnings above, and the present. */
#include "frontends/viewer/widgets.h"

static double place_of(const struct recording *recording, struct box box, picoseconds time)
{
    return box.x + box.width * (double)(time - recording->start) /
                       (double)MAX(recording->end - recording->start, 1);
}

/* One look for each column of pixels, so the cost does not grow with the capture. */
static void draw_marks(const struct recording *recording, cairo_t *cr, struct box box, double pixel)
{
    int columns = (int)(box.width / pixel);
    for (int warned = 0; warned <= 1; warned++) {
        int before = 0;
        for (int column = 0; column < columns; column++) {
            double share = (column + 1.0) / columns;
            int until = recording_marks_until(
                recording, recording->start + 1 +
                               (picoseconds)(share * (double)(recording->end - recording->start)));
            if (warned ? recording_warned_until(recording, until) >
                             recording_warned_until(recording, before)
                       : until > before)
                cairo_rectangle(cr, box.x + column * pixel,
                                box.y + (warned ? 0.1 : 0.5) * box.height,
                                warned ? MAX(pixel, 2) : pixel, 0.36 * box.height);
            before = until;
        }
        set_color(cr, warned ? ALARM : ACCENT, warned ? 1 : 0.8);
        cairo_fill(cr);
    }
}

void draw_timeline(const struct viewer *viewer, cairo_t *cr, struct box box)
{
    const struct recording *recording = viewer->request.recording;
    draw_card(cr, box);
    draw_marks(recording, cr, box, 1 / viewer->screen.zoom);
    for (int i = 0; i < recording->diagnostics->count; i++) {
        const struct finding *finding = &recording->diagnostics->list[i].finding;
        if (finding->severity == WARNING)
            cairo_rectangle(cr, place_of(recording, box, finding->time), box.y + 0.1 * box.height,
                            2, 0.36 * box.height);
    }
    set_color(cr, ALARM, 1);
    cairo_fill(cr);

    rounded_box(
        cr,
        (struct box){place_of(recording, box, viewer->time) - 1.5, box.y - 4, 3, box.height + 8},
        1.5);
    set_color(cr, BRIGHT, 1);
    cairo_fill(cr);
}
