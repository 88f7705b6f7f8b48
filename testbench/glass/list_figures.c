/* Prints each figure of an SVG as a line of JSON, or with X and Y the offset of the one there. */
#include "sim/geometry/drawing.h"
#include "sim/text/text.h"

#include <stdio.h>
#include <stdlib.h>

static void print_figure(const struct figure *figure)
{
    double area = 0;
    for (int i = 0; i < figure->outline.count; i++)
        area += contour_area(&figure->outline.contours[i]);
    printf("{\"offset\": %zu, \"hidden\": %d, \"area\": %g, \"box\": [%g, %g, %g, %g]}\n",
           figure->offset, figure->is_hidden, fabs(area), figure->box.x, figure->box.y,
           figure->box.width, figure->box.height);
}

int main(int count, char **words)
{
    struct error error = {{0}};
    char *text = count > 1 ? text_load(words[1], 1 << 24, &error) : NULL;
    if (!text)
        return 2;
    struct drawing drawing = drawing_read(text);
    for (int i = 0; count == 2 && i < drawing.count; i++)
        print_figure(&drawing.figures[i]);
    if (count == 4) {
        struct point point = {strtod(words[2], NULL), strtod(words[3], NULL)};
        int picked = drawing_pick(&drawing, point, 1);
        printf("%d\n", picked < 0 ? -1 : (int)drawing.figures[picked].offset);
    }
    int status = drawing.is_cut_short;
    drawing_free(&drawing);
    free(text);
    return status;
}
