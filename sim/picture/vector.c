/* Laying a scene's coats as SVG. Each shape is defined once, and each coat is a use of it. */
#include "sim/picture/vector.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/markup.h"
#include "sim/picture/artwork.h"
#include "sim/picture/bezel.h"
#include "sim/picture/coats.h"
#include "sim/picture/forms.h"

#include <stdlib.h>
#include <string.h>

#define LENGTH(value) length_words(value).text
#define NAMESPACES                                                                                 \
    "xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\""

/* A letter's usual width, of the font's size. A viewer that knows textLength makes it exact. */
#define BOLD_WIDTH 0.72
#define PLAIN_WIDTH 0.62
enum { LAYOUT_SIZE = 100 };

struct writer {
    FILE *file;
    const struct panel *panel;
    int set, number;
    double blur;
    enum finish finish; /* of the pass in hand */
    char *sheet;        /* for the artwork */
    struct color ink;   /* likewise */
};

void write_escaped(FILE *file, const char *text)
{
    char *plain = make_plain(copy_text(text));
    char *escaped = escape_markup(plain, '"');
    fputs(escaped, file);
    free(escaped);
    free(plain);
}

static struct words box_words(struct box box)
{
    return words_of("x=\"%.16s\" y=\"%.16s\" width=\"%.16s\" height=\"%.16s\"", LENGTH(box.x),
                    LENGTH(box.y), LENGTH(box.width), LENGTH(box.height));
}

static void write_lettering(FILE *file, struct lettering lettering)
{
    struct box box = lettering.box;
    int letters = 0;
    for (const char *at = lettering.text; *at; at++)
        letters += (*at & 0xC0) != 0x80;
    double width = MAX(letters, 1) * LAYOUT_SIZE * (lettering.is_bold ? BOLD_WIDTH : PLAIN_WIDTH);
    double tall = box.height / (CAPITAL_HEIGHT * LAYOUT_SIZE);
    bool is_fitted = lettering.is_bold || box.width / width < tall;
    fprintf(file, "<text transform=\"matrix(%s 0 0 %s %s %s)\"%s",
            LENGTH(is_fitted ? box.width / width : tall), LENGTH(tall), LENGTH(box_centre(box).x),
            LENGTH(box.y + box.height), lettering.is_bold ? " font-weight=\"bold\"" : "");
    if (is_fitted)
        fprintf(file, " textLength=\"%s\" lengthAdjust=\"spacingAndGlyphs\"", LENGTH(width));
    fputc('>', file);
    write_escaped(file, lettering.text);
    fputs("</text>", file);
}

static void define_shape(FILE *file, const struct shape *shape, struct words id)
{
    struct lettering lettering = lettering_of(shape);
    char *path = shape_path(shape);
    if (shape->inverse && lettering.text) {
        fprintf(file, "<mask id=\"%sm\"><path d=\"%s\" fill=\"#fff\"/>", id.text, path);
        write_lettering(file, lettering);
        fprintf(file, "</mask><path id=\"%s\" d=\"%s\" mask=\"url(#%sm)\"/>\n", id.text, path,
                id.text);
    } else if (lettering.text) {
        fprintf(file, "<g id=\"%s\">", id.text);
        write_lettering(file, lettering);
        fputs("</g>\n", file);
    } else {
        fprintf(file, "<path id=\"%s\" d=\"%s\"/>\n", id.text, path);
    }
    free(path);
}

static void define(FILE *file, const struct panel *panel, int set)
{
    struct box bounds = picture_bounds(panel);
    double pitch = bounds.width * HATCH_PITCH / sqrt(2);
    fprintf(file,
            "<defs>\n<filter id=\"blur%d\" filterUnits=\"userSpaceOnUse\" %s "
            "color-interpolation-filters=\"sRGB\"><feGaussianBlur stdDeviation=\"%s\"/></filter>\n",
            set, box_words(bounds).text, LENGTH(bounds.width * blur_share(panel)));
    fprintf(
        file,
        "<pattern id=\"hatch%d\" patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\""
        " %s><g fill=\"%s\"><rect %s opacity=\"%s\"/><rect %s opacity=\"%s\"/></g></pattern>\n",
        set, box_words((struct box){0, 0, pitch, pitch}).text, color_words(HATCH_COLOR).text,
        box_words((struct box){0, 0, pitch, pitch}).text, LENGTH(HATCH_TINT),
        box_words((struct box){0, 0, pitch * sqrt(2) * HATCH_LINE_WIDTH, pitch}).text,
        LENGTH(HATCH_LINE_ALPHA));
    for (int i = 0; i < panel->shape_count; i++)
        if (panel->shapes[i].kind != SHAPE_ARTWORK)
            define_shape(file, &panel->shapes[i], words_of("s%d-%d", set, i));
    fputs("</defs>\n", file);
}

static void write_wash(FILE *file, const struct wash *wash, struct words id, struct color paper)
{
    const char *kind = wash->is_radial ? "radialGradient" : "linearGradient";
    fprintf(file, "<%s id=\"%s\" gradientUnits=\"userSpaceOnUse\" ", kind, id.text);
    if (wash->is_radial)
        fprintf(file, "cx=\"0\" cy=\"0\" r=\"1\" gradientTransform=\"matrix(%s 0 0 %s %s %s)\">",
                LENGTH(wash->to.x), LENGTH(wash->to.y), LENGTH(wash->from.x), LENGTH(wash->from.y));
    else
        fprintf(file, "x1=\"%s\" y1=\"%s\" x2=\"%s\" y2=\"%s\">", LENGTH(wash->from.x),
                LENGTH(wash->from.y), LENGTH(wash->to.x), LENGTH(wash->to.y));
    for (const struct stop *stop = wash->stops; stop < wash->stops + wash->stop_count; stop++)
        fprintf(file, "<stop offset=\"%s\" stop-color=\"%s\" stop-opacity=\"%s\"/>",
                LENGTH(stop->place),
                color_words(wash->layer == LAYER_LIGHT ? paper : stop->color).text,
                LENGTH(stop->alpha));
    fprintf(file, "</%s><rect %s rx=\"%s\" fill=\"url(#%s)\"/>\n", kind, box_words(wash->box).text,
            LENGTH(wash->radius), id.text);
}

static void write_washes(const struct writer *writer, const struct scene *scene, enum layer layer)
{
    struct wash washes[WASH_COUNT];
    struct color paper = paper_color(scene);
    describe_bezel(washes, writer->panel);
    for (int i = 0; i < WASH_COUNT; i++)
        if (washes[i].layer == layer)
            write_wash(writer->file, &washes[i], words_of("w%d-%d", writer->number, i), paper);
}

static void write_coat(void *context, const struct coat *coat)
{
    const struct writer *writer = context;
    if (writer->panel->shapes[coat->shape].kind == SHAPE_ARTWORK ||
        (coat->finish == BLURRED) != (writer->finish == BLURRED))
        return;
    struct words fill =
        coat->finish == HATCHED ? words_of("url(#hatch%d)", writer->set) : color_words(coat->color);
    fprintf(writer->file, "<use xlink:href=\"#s%d-%d\" fill=\"%s\" fill-opacity=\"%s\"",
            writer->set, coat->shape, fill.text, short_words(coat->alpha, 2).text);
    if (coat->shift != 0)
        fprintf(writer->file, " x=\"%s\" y=\"%s\"", LENGTH(coat->shift * writer->blur),
                LENGTH(coat->shift * writer->blur));
    fputs("/>\n", writer->file);
}

/* Artwork keeps its own colours, but on dark glass its black is the ink. */
static void style_coat(void *context, const struct coat *coat)
{
    struct writer *writer = context;
    const struct shape *shape = &writer->panel->shapes[coat->shape];
    if (shape->kind != SHAPE_ARTWORK || coat->finish == BLURRED)
        return;
    bool is_hatched = coat->finish == HATCHED;
    struct line style = {0};
    line_add(&style,
             "display:inline !important;visibility:visible !important;opacity:%s !important",
             short_words(is_hatched ? HATCH_LINE_ALPHA / 2 : coat->alpha, 2).text);
    if (is_hatched || writer->panel->negative)
        line_add(&style, ";filter:url(#ccbsim-%s) !important", is_hatched ? "undefined" : "ink");
    if (!is_hatched)
        writer->ink = coat->color;
    style_element(&writer->sheet, shape, style.text);
}

/* Paints whatever is darker than 1/`steepness` of white. */
static void add_filter(char **definitions, const char *name, struct color color, int steepness)
{
    append_text(definitions,
                "<filter id=\"ccbsim-%s\" filterUnits=\"userSpaceOnUse\" x=\"-1000%%\" "
                "y=\"-1000%%\" width=\"2000%%\" height=\"2000%%\" "
                "color-interpolation-filters=\"sRGB\"><feColorMatrix values=\"0 0 0 0 %s "
                "0 0 0 0 %s 0 0 0 0 %s %d %d %d 0 1\"/><feComposite in2=\"SourceGraphic\" "
                "operator=\"atop\"/></filter>",
                name, LENGTH(color.red), LENGTH(color.green), LENGTH(color.blue), -steepness,
                -steepness, -steepness);
}

static void write_base64(FILE *file, const char *text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0, size = strlen(text); at < size; at += 3) {
        unsigned group = 0;
        for (size_t i = at; i < at + 3; i++)
            group = group << 8 | (i < size ? (uint8_t)text[i] : 0);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', file);
    }
}

static void write_artwork(struct writer *writer, const struct scene *scene)
{
    const struct panel *panel = writer->panel;
    char *filters = NULL;
    paint_scene(&(struct painter){writer, style_coat}, scene);
    add_filter(&filters, "ink", writer->ink, 2);
    add_filter(&filters, "undefined", HATCH_COLOR, 0);
    char *image = artwork_as_image(panel, writer->sheet, filters);
    fprintf(writer->file, "<image %s xlink:href=\"data:image/svg+xml;base64,",
            box_words((struct box){0, 0, panel->width, panel->height}).text);
    write_base64(writer->file, image);
    fputs("\"/>\n", writer->file);
    free(image);
    free(filters);
    free(writer->sheet);
}

static void write_picture(FILE *file, const struct scene *scene, int set, int number)
{
    const struct panel *panel = scene->panel;
    struct writer writer = {file, panel, set, number,
                            picture_bounds(panel).width * blur_share(panel)};
    const struct painter painter = {&writer, write_coat};
    write_washes(&writer, scene, LAYER_BEZEL);
    write_washes(&writer, scene, LAYER_LIGHT);
    if (panel->svg)
        write_artwork(&writer, scene);
    fprintf(file, "<g filter=\"url(#blur%d)\">\n", set);
    writer.finish = BLURRED;
    paint_scene(&painter, scene);
    fputs("</g>\n", file);
    writer.finish = SHARP;
    paint_scene(&painter, scene);
    write_washes(&writer, scene, LAYER_GLARE);
}

static void open_svg(FILE *file, const struct panel *panel, const char *attributes)
{
    struct box bounds = picture_bounds(panel);
    fprintf(file,
            "<svg %s viewBox=\"%s %s %s %s\" font-family=\"" FONT_FAMILIES
            "\" font-size=\"%d\" text-anchor=\"middle\">\n",
            attributes, LENGTH(bounds.x), LENGTH(bounds.y), LENGTH(bounds.width),
            LENGTH(bounds.height), LAYOUT_SIZE);
}

static void write_title(FILE *file, const struct scene *scene)
{
    struct line text = {0};
    scene_describe(&text, scene);
    fputs("<title>", file);
    write_escaped(file, text.length ? text.text : "The glass");
    fputs("</title>\n", file);
}

void write_svg(FILE *file, const struct scene *scene, int width)
{
    char *attributes = new_text(NAMESPACES " width=\"%d\" height=\"%ld\"", width,
                                lround(ceil(width * picture_aspect(scene->panel))));
    open_svg(file, scene->panel, attributes);
    write_title(file, scene);
    define(file, scene->panel, 0);
    write_picture(file, scene, 0, 0);
    fputs("</svg>\n", file);
    free(attributes);
}

void write_shared_svg(FILE *file, const struct panel *panel, int set)
{
    open_svg(file, panel, "width=\"0\" height=\"0\" aria-hidden=\"true\" class=\"shared\"");
    define(file, panel, set);
    fputs("</svg>\n", file);
}

void write_inline_svg(FILE *file, const struct scene *scene, int set, int number)
{
    open_svg(file, scene->panel, "role=\"img\"");
    write_title(file, scene);
    write_picture(file, scene, set, number);
    fputs("</svg>\n", file);
}
