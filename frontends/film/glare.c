/*
 * Glare and shadows move over the glass, and in a short film one may happen to keep time with a
 * bit. They are broad, so in each cell of a coarse grid they are what most pixels have in common
 * once the segments are accounted for.
 */
#include "frontends/film/numbers.h"
#include "frontends/film/views.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { CELLS_ACROSS = 24, SAMPLES = 48 };

/* Writes it to every SAMPLES-th place. */
static void find_leftover(const struct views *views, int pixel, float *leftover)
{
    const float *trace = pixel_trace(views, pixel);
    struct match match = rhythms_match(&views->rhythms, trace).rising;
    bool is_segment = match.amplitude > 0.45 * views->contrast ||
                      match.explained > 0.85F * trace_product(trace, trace, views->rhythms.stride);
    const float *rhythm = rhythm_of(&views->rhythms, match.kind);
    for (ptrdiff_t k = 0; k < views->count; k++)
        leftover[k * SAMPLES] = trace[k] - (is_segment ? match.amplitude * rhythm[k] : 0);
}

static void find_glare(const struct views *views, struct box cell, float *glare)
{
    float(*leftovers)[SAMPLES] = allocate((size_t)views->count + 1, sizeof *leftovers);
    for (int i = 0; i < SAMPLES; i++) {
        int x = (int)(cell.x + cell.width * (i + 0.5) / SAMPLES);
        int y = (int)(cell.y + cell.height * fmod(0.618 * i, 1));
        find_leftover(views, y * views->width + x, &leftovers[0][i]);
    }
    float sum = 0;
    for (int k = 0; k < views->count; k++)
        sum += glare[k] = quantile(leftovers[k], SAMPLES, 0.5);
    for (int k = 0; k < views->count; k++)
        glare[k] -= sum / (float)views->count;
    free(leftovers);
}

void remove_glare(struct views *views)
{
    int side = MAX(views->width, views->height) / CELLS_ACROSS + 1;
    int columns = views->width / side + 1;
    int rows = views->height / side + 1;
    struct point size = {(double)views->width / columns, (double)views->height / rows};
    ptrdiff_t count = views->count;
    float *glares = allocate((size_t)(count * columns * rows) + 1, sizeof *glares);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            find_glare(views, (struct box){column * size.x, row * size.y, size.x, size.y},
                       glares + (row * columns + column) * count);

    for (int i = 0; i < plane_size(&views->mean); i++) {
        struct point p = pixel_centre(i, views->width);
        struct between at = find_between((struct point){p.x / size.x, p.y / size.y}, columns, rows);
        const float *top = glares + at.first * count;
        const float *bottom = top + at.down * count;
        ptrdiff_t right = at.right * count;
        float *restrict trace = pixel_trace(views, i);
        for (ptrdiff_t k = 0; k < count; k++)
            trace[k] -= blend(at, top[k], top[right + k], bottom[k], bottom[right + k]);
    }
    free(glares);
}
