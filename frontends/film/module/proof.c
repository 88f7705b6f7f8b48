/* The proof picture: the glass as it was filmed, with each shape's outline and number on it. */
#include "frontends/film/mapping.h"
#include "frontends/film/maths/numbers.h"
#include "frontends/film/module/exports.h"

#include <cairo.h>
#include <stdlib.h>
#include <string.h>

/* In the panel's units. Three digits fit on a dot of the largest matrix. */
static const double PIXELS_TO_A_UNIT = 2.4;
static const double LARGEST_TYPE = 9;
static const double SMALLEST_TYPE = 4;
static const double LINE_HEIGHT = 13;
static const double LEAST_WIDTH = 600;

static const struct color SURE = {0, 0.8, 0.3, true};
static const struct color DOUBTFUL = {1, 0.55, 0, true};
static const struct color PRINTED = {0.2, 0.5, 1, true};
static const struct color PLAIN = {1, 1, 1, true};

static void use_color(cairo_t *cr, struct color color)
{
    cairo_set_source_rgb(cr, color.red, color.green, color.blue);
}

static void draw_backdrop(cairo_t *cr, const struct mapping *mapping)
{
    const struct raster *backdrop = &mapping->backdrop;
    cairo_surface_t *grey =
        cairo_image_surface_create(CAIRO_FORMAT_A8, backdrop->width, backdrop->height);
    unsigned char *rows = cairo_image_surface_get_data(grey);
    ptrdiff_t stride = cairo_image_surface_get_stride(grey);
    for (int i = 0; rows && i < backdrop->width * backdrop->height; i++)
        rows[i / backdrop->width * stride + i % backdrop->width] = backdrop->at[i];
    cairo_surface_mark_dirty(grey);
    cairo_save(cr);
    cairo_scale(cr, mapping->width / backdrop->width, mapping->height / backdrop->height);
    use_color(cr, PLAIN);
    cairo_mask_surface(cr, grey, 0, 0);
    cairo_restore(cr);
    cairo_surface_destroy(grey);
}

static void draw_outlines(cairo_t *cr, const struct piece *piece)
{
    for (int k = 0; k < piece->outline_count; k++) {
        const struct contour *outline = &piece->outlines[k];
        cairo_new_sub_path(cr);
        for (int i = 0; i < outline->count; i++)
            cairo_line_to(cr, outline->points[i].x, outline->points[i].y);
        cairo_close_path(cr);
    }
    use_color(cr, piece->bit_count == 0 ? PRINTED : piece->bit_count == 1 ? SURE : DOUBTFUL);
    cairo_set_line_width(cr, 0.7);
    cairo_stroke(cr);
}

static struct words label_of(const struct mapping *mapping, const struct piece *piece)
{
    int group = piece_group(mapping, piece);
    if (piece->bit_count == 1)
        return words_of("%d", piece->bits[0] + 1);
    if (group)
        return words_of("G%d", group);
    return piece->bit_count == 2 ? words_of("%d/%d?", piece->bits[0] + 1, piece->bits[1] + 1)
                                 : words_of("?");
}

/* The direction in which a thin stroke runs, or zero for any other shape. */
static double stroke_angle(const struct contour *outline)
{
    struct point spread = {0, 0}; /* of the doubled angles, so that both ways count alike */
    double perimeter = 0;
    for (int i = 0; i < outline->count; i++) {
        struct point a = outline->points[i];
        struct point b = outline->points[(i + 1) % outline->count];
        double length = hypot(b.x - a.x, b.y - a.y);
        double angle = 2 * atan2(b.y - a.y, b.x - a.x);
        spread = (struct point){spread.x + length * cos(angle), spread.y + length * sin(angle)};
        perimeter += length;
    }
    double angle = atan2(spread.y, spread.x) / 2;
    if (hypot(spread.x, spread.y) < 0.4 * perimeter || fabs(angle) < 0.3)
        return 0;
    return angle > 1.45 ? angle - M_PI : angle;
}

static void draw_label(cairo_t *cr, const struct mapping *mapping, const struct piece *piece)
{
    struct words label = label_of(mapping, piece);
    cairo_text_extents_t ink;
    cairo_set_font_size(
        cr, clamp(0.43 * sqrt(contour_area(piece->outlines)), SMALLEST_TYPE, LARGEST_TYPE));
    cairo_text_extents(cr, label.text, &ink);
    cairo_save(cr);
    cairo_translate(cr, piece->centre.x, piece->centre.y);
    cairo_rotate(cr, stroke_angle(piece->outlines));
    cairo_move_to(cr, -ink.width / 2 - ink.x_bearing, ink.height / 2);
    cairo_text_path(cr, label.text);
    cairo_restore(cr);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_set_line_width(cr, 1.4);
    cairo_stroke_preserve(cr);
    use_color(cr, piece->bit_count == 1 ? PLAIN : DOUBTFUL);
    cairo_fill(cr);
}

/* The letters of a legend need only one label. */
static bool is_labelled_nearby(const struct mapping *mapping, const struct piece *piece)
{
    for (const struct piece *other = mapping->pieces; other < piece; other++)
        if (contour_area(other->outlines) * 1.5 > contour_area(piece->outlines) &&
            fabs(other->centre.x - piece->centre.x) < 2.5 * LARGEST_TYPE &&
            fabs(other->centre.y - piece->centre.y) < LARGEST_TYPE &&
            strcmp(label_of(mapping, other).text, label_of(mapping, piece).text) == 0)
            return true;
    return false;
}

/* Entries follow each other like words. Returns the baseline of the last. */
static double draw_key(cairo_t *cr, const struct mapping *mapping, double width)
{
    const double gap = 14;
    struct point at = {gap / 2, mapping->height + LINE_HEIGHT};
    cairo_set_font_size(cr, 8);
    cairo_move_to(cr, at.x, at.y);
    use_color(cr, PLAIN);
    cairo_show_text(
        cr, "Green shapes carry their D number. Orange ones are unsure. Blue ones never changed.");
    at.x = width;
    use_color(cr, DOUBTFUL);
    for (int group = 1; group <= mapping->group_count; group++) {
        int bits[MAX_DISPLAY_BITS];
        char *list = bit_list(bits, bits_of_group(mapping, group, bits));
        struct line entry = {0};
        cairo_text_extents_t ink;
        line_add(&entry, "G%d: %s", group, list);
        free(list);
        cairo_text_extents(cr, entry.text, &ink);
        if (at.x + ink.x_advance > width)
            at = (struct point){gap / 2, at.y + LINE_HEIGHT};
        cairo_move_to(cr, at.x, at.y);
        cairo_show_text(cr, entry.text);
        at.x += ink.x_advance + gap;
    }
    return at.y;
}

static cairo_t *start_picture(double width, double height)
{
    cairo_surface_t *surface = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)(width * PIXELS_TO_A_UNIT), (int)(height * PIXELS_TO_A_UNIT));
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(cr, PIXELS_TO_A_UNIT, PIXELS_TO_A_UNIT);
    cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_BOLD);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    return cr;
}

static cairo_status_t append_to_file(void *file, const unsigned char *bytes, unsigned size)
{
    fwrite(bytes, 1, size, file);
    return CAIRO_STATUS_SUCCESS;
}

bool write_proof(FILE *file, const struct mapping *mapping, struct error *error)
{
    double width = fmax(mapping->width, LEAST_WIDTH);
    cairo_t *rehearsal = start_picture(1, 1);
    cairo_t *cr = start_picture(width, draw_key(rehearsal, mapping, width) + LINE_HEIGHT / 2);
    cairo_destroy(rehearsal);

    draw_backdrop(cr, mapping);
    for (int k = 0; k < mapping->print_count; k++)
        draw_outlines(cr, &mapping->print[k]);
    for (int k = 0; k < mapping->piece_count; k++)
        draw_outlines(cr, &mapping->pieces[k]);
    for (int k = 0; k < mapping->piece_count; k++)
        if (!is_labelled_nearby(mapping, &mapping->pieces[k]))
            draw_label(cr, mapping, &mapping->pieces[k]);
    draw_key(cr, mapping, width);
    cairo_status_t status =
        cairo_surface_write_to_png_stream(cairo_get_target(cr), append_to_file, file);
    cairo_destroy(cr);
    return status == CAIRO_STATUS_SUCCESS ||
           fail(error, "cannot make the proof picture: %s", cairo_status_to_string(status));
}
