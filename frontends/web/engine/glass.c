/* Handing sim/picture's description of a scene to the page. */
#include "frontends/web/engine/glass.h"

#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/picture/bezel.h"
#include "sim/picture/coats.h"
#include "sim/picture/forms.h"
#include "sim/picture/vector.h"

#include <stdlib.h>

static struct {
    const struct scene *scene;
    struct color *colors;
    int colors_edition;
} shown;

void show_scene(const struct scene *scene)
{
    shown.scene = scene;
}

const struct scene *shown_scene(void)
{
    return shown.scene;
}

void set_shape_colors(struct color *colors)
{
    free(shown.colors);
    shown.colors = colors;
    shown.colors_edition = shown.scene->edition;
}

static void add_wash(cJSON *list, const struct wash *wash)
{
    cJSON *item = add_object(list);
    put_number(item, "layer", wash->layer);
    put_own_text(item, "path", rounded_box_path(wash->box, wash->radius));
    put_flag(item, "isRadial", wash->is_radial);
    put_box(item, "points", (struct box){wash->from.x, wash->from.y, wash->to.x, wash->to.y});
    cJSON *stops = cJSON_AddArrayToObject(item, "stops");
    for (int i = 0; i < wash->stop_count; i++) {
        cJSON *stop = add_object(stops);
        put_number(stop, "place", wash->stops[i].place);
        put_color(stop, "color", wash->stops[i].color);
        put_number(stop, "alpha", wash->stops[i].alpha);
    }
}

static void add_shape(cJSON *list, const struct shape *shape)
{
    cJSON *item = add_object(list);
    struct lettering lettering = lettering_of(shape);
    put_box(item, "box",
            shape->point_count > 0
                ? contour_box(&(struct contour){shape->points, shape->point_count})
                : shape->box);
    put_own_text(item, "path", shape_path(shape));
    put_flag(item, "isSegment", is_segment(shape) && shape->kind != SHAPE_CAPTION);
    put_number(item, "key", shape->key);
    if (!lettering.text)
        return;
    cJSON *letters = cJSON_AddObjectToObject(item, "lettering");
    put_text(letters, "text", lettering.text);
    put_box(letters, "box", lettering.box);
    put_flag(letters, "isBold", lettering.is_bold);
}

void answer_glass(const cJSON *request, cJSON *answer)
{
    (void)request;
    const struct panel *panel = shown.scene->panel;
    struct box bounds = picture_bounds(panel);
    struct wash washes[WASH_COUNT];
    describe_bezel(washes, panel);
    put_number(answer, "edition", shown.scene->edition);
    put_box(answer, "bounds", bounds);
    put_box(answer, "glass", (struct box){0, 0, panel->width, panel->height});
    put_number(answer, "blur", bounds.width * blur_share(panel));
    put_flag(answer, "hasArtwork", panel->svg != NULL);
    put_text(answer, "font", FONT_FAMILIES);
    put_number(answer, "capitalHeight", CAPITAL_HEIGHT);
    cJSON *hatch = cJSON_AddObjectToObject(answer, "hatch");
    put_color(hatch, "color", HATCH_COLOR);
    put_number(hatch, "tint", HATCH_TINT);
    put_number(hatch, "lineAlpha", HATCH_LINE_ALPHA);
    put_number(hatch, "lineWidth", HATCH_LINE_WIDTH);
    put_number(hatch, "pitch", HATCH_PITCH);
    cJSON *list = cJSON_AddArrayToObject(answer, "washes");
    for (int i = 0; i < WASH_COUNT; i++)
        add_wash(list, &washes[i]);
    list = cJSON_AddArrayToObject(answer, "shapes");
    for (int i = 0; i < panel->shape_count; i++)
        add_shape(list, &panel->shapes[i]);
}

struct packed_coats {
    int count;
    struct packed_coat {
        float shape, finish, shift, red, green, blue, alpha;
    } * list;
};

static void pack_coat(void *context, const struct coat *coat)
{
    struct packed_coats *coats = context;
    *APPEND(coats->list, coats->count) = (struct packed_coat){
        (float)coat->shape,     (float)coat->finish,      (float)coat->shift,
        (float)coat->color.red, (float)coat->color.green, (float)coat->color.blue,
        (float)coat->alpha};
}

static void put_probe(cJSON *answer, const struct scene *scene, const struct shape *shape)
{
    const struct pinout *pinout = &scene->model->pinout;
    struct crossing at = scene_crossing(scene, shape_binding(shape, 0));
    cJSON *probe = cJSON_AddObjectToObject(answer, "probe");
    struct line text = {0};
    if (shape->candidate_count > 0 || at.pin == NO_PIN) {
        put_text(probe, "text",
                 shape->candidate_count > 0 ? "Its bit is not known for sure."
                                            : "This part has no such segment.");
        return;
    }
    int d = pinout_d_number(pinout, scene->drive.settings.of[SET_DUTY], at);
    double rms = scene->glass.cells[at.common][at.pin].rms;
    if (d)
        line_add(&text, "D%d is %s", d, bit_words(scene->drive.display[d - 1]));
    line_item(&text, "S%d-COM%d", pinout->pins[at.pin].segment, at.common);
    line_item(&text, "%s%s", volt_words(rms).text, isnan(rms) ? " voltage" : " RMS");
    put_text(probe, "text", text.text);
    put_text(probe, "segment", pinout->pins[at.pin].name);
    put_text(probe, "common", pinout->pins[scene->glass.common_pins[at.common]].name);
}

void describe_frame(cJSON *answer, double clock_hz, uint32_t keys, const cJSON *request)
{
    const struct scene *scene = shown.scene;
    const struct panel *panel = scene->panel;
    struct packed_coats coats = {0};
    const struct painter painter = {&coats, pack_coat,
                                    shown.colors_edition == scene->edition ? shown.colors : NULL};
    paint_scene(&painter, scene);
    paint_presses(&painter, panel, keys);
    put_floats(answer, "coats", (const float *)coats.list,
               (size_t)coats.count * sizeof *coats.list / sizeof(float));
    put_number(answer, "edition", scene->edition);
    put_color(answer, "paper", paper_color(scene));

    cJSON *rows = cJSON_AddArrayToObject(answer, "rows");
    for (int i = 0; i < panel->row_count; i++) {
        cJSON *row = add_object(rows);
        put_text(row, "label", panel->rows[i]);
        put_text(row, "text", scene_read(scene, i).text);
    }
    struct line settings = {0};
    line_add(&settings, "%s", enable_words(scene->model->part, scene->drive.enabled).text);
    describe_settings(&settings, scene->model, NULL, &scene->drive.settings, clock_hz);
    put_text(answer, "settings", settings.text);

    int probed = (int)number_in(request, "probe");
    if (probed >= 0 && probed < panel->shape_count && is_segment(&panel->shapes[probed]))
        put_probe(answer, scene, &panel->shapes[probed]);
}

void answer_drawing(const cJSON *request, cJSON *answer)
{
    char *text = NULL;
    FILE *file = or_exit(open_memstream(&text, &(size_t){0}));
    write_svg(file, shown.scene, (int)number_in(request, "width"));
    fclose(file);
    put_own_text(answer, "svg", text);
}
