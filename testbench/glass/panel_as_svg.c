/* Prints a JSON panel's plain shapes as SVG artwork, with nothing left of its rows. */
#include "sim/panel/panel.h"

#include <stdio.h>

static void print_shape(const struct shape *shape)
{
    struct box box = shape->box;
    if (shape->kind == SHAPE_POLYGON) {
        fputs("<polygon points=\"", stdout);
        for (int i = 0; i < shape->point_count; i++)
            printf("%g,%g ", shape->points[i].x, shape->points[i].y);
        putchar('"');
    } else if (shape->kind == SHAPE_RECTANGLE || shape->kind == SHAPE_ELLIPSE) {
        printf("<rect x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\" rx=\"%g\"", box.x, box.y,
               box.width, box.height, shape->kind == SHAPE_ELLIPSE ? box.width : shape->radius);
    } else {
        return;
    }
    printf(" inkscape:label=\"%s\"/>\n", binding_words(shape->binding).text);
}

int main(int count, char **words)
{
    struct error error = {""};
    struct panel *panel = count == 2 ? panel_load(words[1], &error) : NULL;
    if (!panel)
        return 2;
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %g %g\"\n"
           "     xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\">\n",
           panel->width, panel->height);
    for (int i = 0; i < panel->shape_count; i++)
        if (is_bound(panel->shapes[i].binding))
            print_shape(&panel->shapes[i]);
    puts("</svg>");
    panel_free(panel);
    return 0;
}
