/* A panel file's top level. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/paths.h"
#include "sim/panel/artwork.h"
#include "sim/panel/elements.h"
#include "sim/panel/legends.h"
#include "sim/panel/parameters.h"
#include "sim/panel/rows.h"
#include "sim/panel/values.h"
#include "sim/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LEAST_SIZE 0.01
#define SETTING_KEYS "format chip mode colors glass electrical backlight"

/* False if the section is absent, or wrong. */
static bool open_section(const struct json *top, const char *name, const char *keys,
                         struct json *section)
{
    *section = json_child(top, json_get(top, name), words_of("%s", name));
    return section->object && json_has_only(section, keys);
}

static void load_chip(struct panel *panel, const struct json *top)
{
    const char *chip = json_string(top, "chip", NULL);
    panel->part = chip ? part_find(chip) : NULL;
    if (chip && !panel->part)
        json_complain(top, "there is no chip '%s'; `ccbsim chips` lists them", chip);
}

static void load_mode(struct panel *panel, const struct json *top)
{
    const char *mode = json_string(top, "mode", "positive");
    if (!is_one_of(mode, "positive negative"))
        json_complain(top, "\"mode\" must be \"positive\" or \"negative\"");
    panel->negative = same_name(mode, "negative");
}

static void load_colors(struct panel *panel, const struct json *top)
{
    struct json colors;
    if (!open_section(top, "colors", "glass ink bezel", &colors))
        return;
    panel->glass_color = json_color(&colors, "glass");
    panel->ink = json_color(&colors, "ink");
    panel->bezel = json_color(&colors, "bezel");
}

static picoseconds response_time(const struct json *glass, const char *key, picoseconds usual)
{
    return llround(json_number(glass, key, 1e3 * to_seconds(usual), 0, 2000) * MILLISECOND);
}

static void load_glass(struct panel *panel, const struct json *top)
{
    struct glass_make *make = &panel->make;
    struct json glass;
    open_section(top, "glass", "duty bias volts threshold saturation turn_on_ms turn_off_ms",
                 &glass);
    *make = (struct glass_make){json_integer(&glass, "duty", 0, 2, MAX_DUTY),
                                json_integer(&glass, "bias", 0, 2, 4),
                                json_number(&glass, "volts", 0, 0.5, 30),
                                {json_number(&glass, "threshold", 0, 0.01, 30),
                                 json_number(&glass, "saturation", 0, 0.01, 30),
                                 response_time(&glass, "turn_on_ms", USUAL_TURN_ON),
                                 response_time(&glass, "turn_off_ms", USUAL_TURN_OFF)}};
    const struct liquid_crystal *crystal = &make->crystal;
    if ((crystal->threshold > 0 || crystal->saturation > 0) &&
        !(crystal->threshold > 0 && crystal->saturation > crystal->threshold))
        json_complain(&glass, "give both \"threshold\" and a higher \"saturation\", or neither");
}

static void load_electrical(struct panel *panel, const struct json *top)
{
    struct json section = json_child(top, json_get(top, "electrical"), words_of("electrical"));
    if (section.object)
        load_parameters(&panel->parameters, &section);
}

static void load_backlight(struct panel *panel, const struct json *top)
{
    static const char *const primaries[MAX_LAMPS] = {"red", "green", "blue"};
    static const struct color led_colors[MAX_LAMPS] = {
        {1, 0.04, 0.01, true}, {0.02, 0.9, 0.08, true}, {0.02, 0.1, 1, true}};
    struct json light;
    if (!open_section(top, "backlight", "port color red green blue active_low", &light))
        return;
    bool active_low = json_flag(&light, "active_low", false);
    for (int i = 0; i < MAX_LAMPS; i++)
        if (json_get(&light, primaries[i]))
            panel->backlight[panel->lamp_count++] =
                (struct lamp){json_port(&light, primaries[i]), active_low, led_colors[i]};

    struct color color = json_color(&light, "color");
    if (panel->lamp_count == 0)
        panel->backlight[panel->lamp_count++] =
            (struct lamp){json_port(&light, "port"), active_low,
                          color.is_set ? color : (struct color){1, 1, 1, true}};
    else if (color.is_set || json_get(&light, "port"))
        json_complain(&light,
                      "give either \"port\" and \"color\", or \"red\", \"green\" and \"blue\"");
}

/* An SVG may carry settings too. Where both files give one, the JSON's counts. */
static void load_settings(struct panel *panel, const struct json *top, const char *of_artwork)
{
    static const struct {
        const char *key;
        void (*load)(struct panel *panel, const struct json *top);
    } settings[] = {{"chip", load_chip},
                    {"mode", load_mode},
                    {"colors", load_colors},
                    {"glass", load_glass},
                    {"electrical", load_electrical},
                    {"backlight", load_backlight}};

    cJSON *root = of_artwork ? cJSON_ParseWithOpts(of_artwork, NULL, true) : NULL;
    struct json artwork = {root, panel->svg_path, words_of(SVG_SETTINGS), top->error};
    if (of_artwork && !root)
        json_complain(&artwork, "this is not valid JSON; write it like {\"mode\": \"negative\"}");
    else if (root && json_check_version(&artwork, PANEL_FORMAT))
        json_has_only(&artwork, SETTING_KEYS);
    for (int i = 0; i < COUNT_OF(settings); i++)
        settings[i].load(panel, json_get(top, settings[i].key) ? top : &artwork);
    cJSON_Delete(root);
}

/* A panel may come from anyone, so it can name only what lies in or under its own folder. */
static char *read_named_artwork(const struct json *top, const char *name, const char *path)
{
    if (is_under_folder_of(path, top->file))
        return text_load(path, MAX_SVG_SIZE, top->error);
    json_complain(
        top, "\"svg\" must name a file in or under the panel's own folder; put '%s' there", name);
    return NULL;
}

static void load_elements(struct panel *panel, const struct json *top)
{
    const cJSON *list = json_get(top, "elements");
    if (list && !cJSON_IsArray(list)) {
        json_complain(top, "\"elements\" must be a list in square brackets");
        return;
    }
    int index = 0;
    for (const cJSON *item = list ? list->child : NULL; item; item = item->next) {
        struct json element = json_child(top, item, words_of("elements[%d]", index++));
        if (!load_element(panel, &element))
            return;
    }
}

static void load_json(struct panel *panel, const struct json *top, const char *svg)
{
    if (!json_check_version(top, PANEL_FORMAT) ||
        !json_has_only(top, SETTING_KEYS " size svg elements"))
        return;
    double size[2] = {0, 0};
    json_numbers(top, "size", size, 2);
    panel->width = size[0];
    panel->height = size[1];
    const char *name = json_string(top, "svg", NULL);
    char *path = name ? path_beside(top->file, name) : NULL;
    char *loaded = path && !svg ? read_named_artwork(top, name, path) : NULL;
    svg = path && svg ? svg : loaded;
    char *settings = svg ? load_artwork(panel, svg, path, top->error) : NULL;
    load_settings(panel, top, settings);
    free(settings);
    panel->first_json_element = panel->element_count;
    if (!failed(top->error))
        load_elements(panel, top);
    if (svg && !failed(top->error))
        load_rows(panel, svg, top->error);
    free(loaded);
    free(path);
}

/* A panel of nothing but lamps or buttons may be meant so. */
static void check_something_is_bound(struct panel *panel)
{
    enum severity severity = WARNING;
    for (int i = 0; i < panel->shape_count; i++) {
        if (is_segment(&panel->shapes[i]))
            return;
        if (panel->shapes[i].key || panel->shapes[i].lamp.port)
            severity = NOTE;
    }
    add_remark(&panel->remarks, severity, "panel-empty",
               "%.60s: no shape is bound to a segment, so nothing ever lights; %s, or bind them "
               "by clicking in `ccbsim view --panel`",
               base_name(panel->path),
               panel->svg ? "name the shapes like D17 or S5.COM2, give `ccbsim panel` a pin table "
                            "with --table"
                          : "give the elements a \"bind\" like D17 or S5.COM2");
}

/* Lamps and buttons may lie on the bezel, and artwork is checked as it is bound. */
static void check_segments_are_on_glass(struct panel *panel)
{
    struct examples strays = {0};
    int last = -1;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        struct box box = shape->box;
        if (is_segment(shape) && shape->kind != SHAPE_ARTWORK && shape->element != last &&
            (box.x > panel->width || box.y > panel->height || box.x + box.width < 0 ||
             box.y + box.height < 0)) {
            last = shape->element;
            add_example(&strays, panel->elements[last]);
        }
    }
    if (strays.count > 0)
        add_remark(
            &panel->remarks, NOTE, "panel-hidden",
            "%.60s: a segment of %s lies off the glass; change its \"at\", or the panel's \"size\"",
            base_name(panel->path), examples_line(&strays).text);
}

struct panel *panel_from_texts(const char *path, const char *json, const char *svg,
                               struct error *error)
{
    struct panel *panel = NEW(struct panel);
    panel->path = copy_text(path);
    struct json top = {.file = path, .error = error};
    if (!json) {
        char *settings = load_artwork(panel, svg, path, error);
        load_settings(panel, &top, settings);
        free(settings);
        if (!failed(error))
            load_rows(panel, svg, error);
    } else {
        cJSON *root = json_parse(json, path, error);
        top.object = root;
        if (root)
            load_json(panel, &top, svg);
        cJSON_Delete(root);
    }
    if (!(MIN(panel->width, panel->height) >= LEAST_SIZE && panel->width <= 50 * panel->height &&
          panel->height <= 50 * panel->width))
        json_complain(
            &top, "%s",
            MIN(panel->width, panel->height) >= LEAST_SIZE
                ? "one side of the panel is over 50 times the other; mend its \"size\" or viewBox"
                : "the panel has no size; it needs a \"size\" such as [120, 30], or an SVG with a "
                  "viewBox");
    add_legends(panel);
    check_something_is_bound(panel);
    check_segments_are_on_glass(panel);
    if (!failed(error))
        return panel;
    panel_free(panel);
    return NULL;
}

bool is_svg_name(const char *path)
{
    return has_suffix(path, ".svg") || has_suffix(path, ".svgz");
}

struct panel *panel_load(const char *path, struct error *error)
{
    bool is_svg = is_svg_name(path);
    char *text = text_load(path, is_svg ? MAX_SVG_SIZE : MAX_JSON_SIZE, error);
    struct panel *panel =
        text ? panel_from_texts(path, is_svg ? NULL : text, is_svg ? text : NULL, error) : NULL;
    free(text);
    return panel;
}
