/*
 * Takes moving glare and shadows out of the traces.
 *
 * Glare and shadows move over the glass, and in a short film one may happen to keep time with a
 * bit. They are broad, so in each cell of a coarse grid they are what most pixels have in common
 * once the segments are accounted for.
 */
#include "frontends/film/maths/numbers.h"
#include "frontends/film/segment/stack.h"
#include "sim/base/memory.h"

#include <stdlib.h>

enum { CELLS_ACROSS = 24, SAMPLES = 48 };

/* Writes it to every SAMPLES-th place. */
static void find_leftover(const struct stack *stack, int pixel, float *leftover)
{
    const float *trace = pixel_trace(stack, pixel);
    struct match match = signatures_match(&stack->signatures, trace).rising;
    bool is_segment =
        match.amplitude > 0.45 * stack->contrast ||
        match.explained > 0.85F * trace_product(trace, trace, stack->signatures.stride);
    const float *signature = signature_of(&stack->signatures, match.kind);
    for (ptrdiff_t k = 0; k < stack->count; k++)
        leftover[k * SAMPLES] = trace[k] - (is_segment ? match.amplitude * signature[k] : 0);
}

static void find_glare(const struct stack *stack, struct box cell, float *glare)
{
    float(*leftovers)[SAMPLES] = allocate((size_t)stack->count + 1, sizeof *leftovers);
    for (int i = 0; i < SAMPLES; i++) {
        int x = (int)(cell.x + cell.width * (i + 0.5) / SAMPLES);
        int y = (int)(cell.y + cell.height * fmod(0.618 * i, 1));
        find_leftover(stack, y * stack->width + x, &leftovers[0][i]);
    }
    float sum = 0;
    for (int k = 0; k < stack->count; k++)
        sum += glare[k] = quantile(leftovers[k], SAMPLES, 0.5);
    for (int k = 0; k < stack->count; k++)
        glare[k] -= sum / (float)stack->count;
    free(leftovers);
}

void remove_glare(struct stack *stack)
{
    int side = MAX(stack->width, stack->height) / CELLS_ACROSS + 1;
    int columns = stack->width / side + 1;
    int rows = stack->height / side + 1;
    struct point size = {(double)stack->width / columns, (double)stack->height / rows};
    ptrdiff_t count = stack->count;
    float *glares = allocate((size_t)(count * columns * rows) + 1, sizeof *glares);
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            find_glare(stack, (struct box){column * size.x, row * size.y, size.x, size.y},
                       glares + (row * columns + column) * count);

    for (int i = 0; i < plane_size(&stack->mean); i++) {
        struct point p = pixel_centre(i, stack->width);
        struct between at = find_between((struct point){p.x / size.x, p.y / size.y}, columns, rows);
        const float *top = glares + at.first * count;
        const float *bottom = top + at.down * count;
        ptrdiff_t right = at.right * count;
        float *restrict trace = pixel_trace(stack, i);
        for (ptrdiff_t k = 0; k < count; k++)
            trace[k] -= blend(at, top[k], top[right + k], bottom[k], bottom[right + k]);
    }
    free(glares);
}
