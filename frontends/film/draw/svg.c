/* A mapping as a panel: SVG artwork whose shapes are bound by id, as docs/panels.md describes. */
#include "frontends/film/mapping.h"

#include <stdlib.h>

static void write_outlines(FILE *file, const struct piece *piece)
{
    for (int k = 0; k < piece->outline_count; k++) {
        const struct contour *outline = &piece->outlines[k];
        for (int i = 0; i < outline->count; i++)
            fprintf(file, "%s%s,%s", i ? " " : "M", short_words(outline->points[i].x, 1).text,
                    short_words(outline->points[i].y, 1).text);
        fputc('Z', file);
    }
}

static void write_fill(FILE *file, const struct piece *piece)
{
    if (piece->ink.is_set)
        fprintf(file, " fill=\"%s\"", color_words(piece->ink).text);
}

/* All of a bit's pieces are one path, such as the letters of a legend. */
static void write_sure_shape(FILE *file, const struct mapping *mapping, int index)
{
    const struct piece *largest = NULL;
    fprintf(file, "    <path id=\"D%d\" d=\"", index + 1);
    for (int k = 0; k < mapping->piece_count; k++) {
        const struct piece *piece = &mapping->pieces[k];
        if (piece->bit_count != 1 || piece->bits[0] != index)
            continue;
        write_outlines(file, piece);
        if (!largest || contour_area(piece->outlines) > contour_area(largest->outlines))
            largest = piece;
    }
    fputc('"', file);
    if (largest)
        write_fill(file, largest);
    fputs("/>\n", file);
}

static void write_unsure_shape(FILE *file, const struct piece *piece, int number)
{
    char *bits = bit_list(piece->bits, piece->bit_count);
    fprintf(file, "    <path id=\"unsure-%d\" d=\"", number);
    write_outlines(file, piece);
    fputc('"', file);
    write_fill(file, piece);
    fprintf(file, "><title>unsure %s</title></path>\n", bits);
    free(bits);
}

static void write_print(FILE *file, const struct mapping *mapping)
{
    fprintf(file, "  <g id=\"print\" fill=\"%s\">\n", color_words(mapping->ink).text);
    for (int k = 0; k < mapping->print_count; k++) {
        fputs("    <path d=\"", file);
        write_outlines(file, &mapping->print[k]);
        fputc('"', file);
        write_fill(file, &mapping->print[k]);
        fputs("/>\n", file);
    }
    fputs("  </g>\n", file);
}

static void write_head(FILE *file, const struct mapping *mapping)
{
    const struct traffic *traffic = mapping->traffic;
    struct line make = {0};
    line_item(&make, "\"duty\": %d", traffic->settings.of[SET_DUTY]);
    if (traffic->settings.of[SET_BIAS] > 0)
        line_item(&make, "\"bias\": %d", traffic->settings.of[SET_BIAS]);
    struct line chip = {0};
    if (!traffic->model->part->is_draft)
        line_add(&chip, "\"chip\": \"%s\", ", traffic->model->part->name);
    int width = (int)mapping->width;
    int height = (int)mapping->height;
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\"\n"
            "     data-ccbsim='{\"format\": %d, %s\"mode\": \"%s\", "
            "\"glass\": {%s}}'>\n"
            "  <rect id=\"glass\" width=\"%d\" height=\"%d\" fill=\"%s\"/>\n",
            width, height, width, height, PANEL_FORMAT, chip.text,
            mapping->is_negative ? "negative" : "positive", make.text, width, height,
            color_words(mapping->glass).text);
}

void write_panel_svg(FILE *file, const struct mapping *mapping)
{
    write_head(file, mapping);
    if (mapping->print_count > 0)
        write_print(file, mapping);
    fprintf(file, "  <g id=\"segments\" fill=\"%s\">\n", color_words(mapping->ink).text);
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        if (mapping->states[i] == MAPPED)
            write_sure_shape(file, mapping, i);
    for (int k = 0, unsure = 0; k < mapping->piece_count; k++)
        if (mapping->pieces[k].bit_count > 1)
            write_unsure_shape(file, &mapping->pieces[k], ++unsure);
    fputs("  </g>\n</svg>\n", file);
}
