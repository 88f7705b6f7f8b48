/* A panel's JSON elements, as shapes and characters. */
#include "sim/panel/elements.h"

#include "models/keyscan.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/fonts.h"
#include "sim/panel/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COPIES = 256, MAX_POINTS = 256, MAX_LEGEND = 200 };

#define COMMON_KEYS "type name at size bind count pitch step color "

/* One copy of an element. */
struct copy {
    struct panel *panel;
    const struct json *json;
    const char *type;
    bool is_drawn; /* one with no place only reads segments that the SVG draws */
    struct box box;
    struct color color;
    int row;
    struct binding bindings[MAX_BINDINGS];
    int binding_count;
    int key;
};

static struct shape *add_shape(const struct copy *copy, enum shape_kind kind, struct box box,
                               int index)
{
    struct shape *shape = panel_add_shape(copy->panel, kind, box);
    shape->binding = copy->bindings[index];
    shape->origin = (struct origin){.character = copy->panel->character_count, .slot = index};
    shape->color = copy->color;
    return shape;
}

/* After its shapes. */
static void add_character(const struct copy *copy, struct character character)
{
    size_t size = (size_t)copy->binding_count * sizeof *character.bindings;
    character.row = copy->row;
    if (copy->row >= 0 && character.kind <= CHARACTER_MATRIX)
        character.glyphs = character.font ? segment_glyphs(character.font) : dot_glyphs();
    character.element = copy->panel->element_count - 1;
    character.binding_count = copy->binding_count;
    character.bindings = memcpy(allocate(1, size + 1), copy->bindings, size);
    *APPEND(copy->panel->characters, copy->panel->character_count) = character;
}

static bool expect_bindings(const struct copy *copy, int least, int most, const char *which)
{
    if (copy->binding_count >= least && copy->binding_count <= most)
        return true;
    return json_fail(copy->json, "\"bind\" has %d name%s; it needs %s", copy->binding_count,
                     plural(copy->binding_count), which);
}

static void set_outline(struct shape *shape, const struct point *points, int count)
{
    shape->points =
        memcpy(allocate((size_t)count, sizeof *points), points, (size_t)count * sizeof *points);
    shape->point_count = count;
}

static bool add_segments(struct copy *copy)
{
    const struct segment_font *font = segment_font_find(copy->type);
    if (!expect_bindings(
            copy, font->count, font->count + 1,
            words_of("%s, then the point if there is one, with - for a stroke that is absent",
                     font->order)
                .text))
        return false;
    struct box box = copy->box;
    double thickness =
        box.width * json_number(copy->json, "weight", font->count > 7 ? 0.14 : 0.2, 0.02, 0.3);
    double lean = tan(json_number(copy->json, "slant", 6, -30, 30) * acos(-1) / 180);
    thickness = MIN(thickness, box.height / 4);

    for (int i = 0; copy->is_drawn && i < font->count; i++) {
        if (!is_bound(copy->bindings[i]))
            continue;
        struct point points[MAX_OUTLINE_POINTS];
        int count = segment_outline(font, i, box, thickness, points);
        for (int k = 0; k < count; k++)
            points[k].x += lean * (box.y + box.height / 2 - points[k].y);
        set_outline(add_shape(copy, SHAPE_POLYGON, box, i), points, count);
    }
    if (copy->is_drawn && is_bound(copy->bindings[font->count])) {
        double size = thickness * 1.1;
        struct box point = {box.x + box.width + size / 4 - lean * box.height / 2,
                            box.y + box.height - size, size, size};
        add_shape(copy, SHAPE_ELLIPSE, point, font->count);
    }
    add_character(copy,
                  (struct character){.kind = CHARACTER_SEGMENTS,
                                     .font = font,
                                     .prefers_letters = json_flag(copy->json, "letters", false)});
    return true;
}

/* From its first dot, a matrix's rows follow the commons and its columns the segment pins. */
static void spread_dots(struct copy *copy, int columns, int rows)
{
    struct binding first = copy->bindings[0];
    copy->binding_count = columns * rows;
    for (int i = 0; i < columns * rows; i++)
        copy->bindings[i] =
            first.d ? (struct binding){first.d + i, 0, 0}
                    : (struct binding){0, first.segment + i / rows, first.common + i % rows};
}

static bool add_matrix(struct copy *copy)
{
    int columns = json_integer(copy->json, "columns", DOT_COLUMNS, 1, MAX_BINDINGS);
    int rows = json_integer(copy->json, "rows", DOT_ROWS, 1, MAX_DOT_ROWS);
    int dots = columns * rows;
    if (dots >= MAX_BINDINGS)
        return json_fail(copy->json,
                         "it is past the limit of %d dots; split it into several elements",
                         MAX_BINDINGS - 1);
    if (copy->binding_count == 1 && is_bound(copy->bindings[0]))
        spread_dots(copy, columns, rows);
    if (!expect_bindings(copy, dots, dots, "the top left dot, or every dot, column by column"))
        return false;

    double width = copy->box.width / columns;
    double height = copy->box.height / rows;
    double gap = 0.13 * MIN(width, height);
    for (int i = 0; copy->is_drawn && i < dots; i++) {
        int column = i / rows;
        struct box dot = {copy->box.x + column * width, copy->box.y + i % rows * height,
                          width - gap, height - gap};
        if (is_bound(copy->bindings[i]))
            add_shape(copy, SHAPE_RECTANGLE, dot, i)->radius = gap / 2;
    }
    add_character(copy, (struct character){.kind = CHARACTER_MATRIX, .dot_rows = rows});
    return true;
}

/* A tall graph fills upward, a wide one to the right. */
static bool add_bars(struct copy *copy)
{
    if (!expect_bindings(copy, 1, MAX_BINDINGS, "one for each bar, lowest first"))
        return false;
    struct box box = copy->box;
    int count = copy->binding_count;
    double taper = json_number(copy->json, "taper", 0, 0, 0.95);
    bool upward = box.height > box.width;
    double pitch = (upward ? box.height : box.width) / (count - 0.3);
    for (int i = 0; copy->is_drawn && i < count; i++) {
        double share = 1 - taper * (count - 1 - i) / MAX(count - 1, 1);
        struct box bar = {box.x + i * pitch, box.y + box.height * (1 - share), 0.7 * pitch,
                          box.height * share};
        if (upward)
            bar = (struct box){box.x, box.y + (count - 1 - i) * pitch, box.width * share,
                               0.7 * pitch};
        add_shape(copy, SHAPE_RECTANGLE, bar, i)->radius = pitch / 12;
    }
    add_character(copy, (struct character){.kind = CHARACTER_BAR});
    return true;
}

static bool add_mark(const struct copy *copy, const char *legend)
{
    const char *reads = json_string(copy->json, "reads", NULL);
    if (!expect_bindings(copy, copy->row >= 0, 1, "just one, so use \"count\" or a list to repeat"))
        return false;
    char *text = reads ? copy_text(reads) : new_text(" %s ", legend);
    add_character(copy, (struct character){.kind = CHARACTER_MARK, .reads = make_plain(text)});
    return true;
}

static bool add_legend(struct copy *copy)
{
    const char *text = json_string(copy->json, "text", "");
    if (!*text || strlen(text) > MAX_LEGEND)
        return json_fail(copy->json, "it needs a \"text\" of at most %d bytes", MAX_LEGEND);
    if (copy->is_drawn) {
        struct shape *shape = add_shape(copy, SHAPE_LEGEND, copy->box, 0);
        shape->text = make_plain(copy_text(text));
        shape->inverse = json_flag(copy->json, "inverse", false);
        shape->radius = json_number(copy->json, "radius", copy->box.height / 5, 0, 1e6);
    }
    return add_mark(copy, text);
}

static bool add_plain(struct copy *copy)
{
    enum shape_kind kind = same_name(copy->type, "circle") ? SHAPE_ELLIPSE : SHAPE_RECTANGLE;
    if (copy->is_drawn)
        add_shape(copy, kind, copy->box, 0)->radius = json_number(copy->json, "radius", 0, 0, 1e6);
    return add_mark(copy, "*");
}

static bool add_polygon(struct copy *copy)
{
    const cJSON *list = json_get(copy->json, "points");
    int count = cJSON_GetArraySize(list) / 2;
    double numbers[2 * MAX_POINTS];
    struct point points[MAX_POINTS];
    if (count < 3 || count > MAX_POINTS || !json_numbers(copy->json, "points", numbers, 2 * count))
        return json_fail(copy->json, "it needs \"points\": x, y, x, y... for 3 to %d corners",
                         MAX_POINTS);
    for (size_t i = 0; i < (size_t)count; i++)
        points[i] = (struct point){copy->box.x + numbers[2 * i], copy->box.y + numbers[2 * i + 1]};
    set_outline(add_shape(copy, SHAPE_POLYGON, copy->box, 0), points, count);
    return add_mark(copy, "*");
}

static bool add_led(struct copy *copy)
{
    int port = json_port(copy->json, "port");
    if (!port || !copy->is_drawn)
        return json_fail(copy->json, "it needs \"at\", \"size\" and a \"port\" such as \"P4\"");
    add_shape(copy, SHAPE_LED, copy->box, 0)->lamp =
        (struct lamp){port, json_flag(copy->json, "active_low", false), copy->color};
    return true;
}

static bool add_button(struct copy *copy)
{
    static const struct color pale = {0.9, 0.91, 0.93, true};
    static const struct color dark = {0.06, 0.07, 0.08, true};
    const char *text = json_string(copy->json, "text", NULL);
    if (!copy->is_drawn)
        return json_fail(copy->json, "it needs \"at\" and \"size\"");
    if (text && strlen(text) > MAX_LEGEND)
        return json_fail(copy->json, "its \"text\" is past the limit of %d bytes; shorten it",
                         MAX_LEGEND);
    struct box box = copy->box;
    struct shape *cap = add_shape(copy, SHAPE_BUTTON, box, 0);
    cap->key = copy->key;
    cap->radius = json_number(copy->json, "radius", MIN(box.width, box.height) / 5, 0, 1e6);

    double height = 0.36 * MIN(box.width, box.height);
    struct shape *caption =
        add_shape(copy, SHAPE_CAPTION,
                  (struct box){box.x + box.width / 8, box.y + (box.height - height) / 2,
                               box.width * 3 / 4, height},
                  0);
    caption->text = text ? make_plain(copy_text(text)) : new_text("KD%d", copy->key);
    caption->key = copy->key;
    caption->color = copy->color.red + 2 * copy->color.green + copy->color.blue > 2 ? dark : pale;
    return true;
}

static const struct type {
    const char *names, *keys;
    bool (*add)(struct copy *copy);
} TYPES[] = {
    {"7-segment 14-segment 16-segment", COMMON_KEYS "slant weight letters", add_segments},
    {"matrix", COMMON_KEYS "columns rows", add_matrix},
    {"bar", COMMON_KEYS "taper", add_bars},
    {"text", COMMON_KEYS "text inverse radius reads", add_legend},
    {"rect circle", COMMON_KEYS "radius reads", add_plain},
    {"polygon", "type name at bind count pitch step color points reads", add_polygon},
    {"led", "type at size color port active_low", add_led},
    {"button", "type at size bind count pitch step color text radius", add_button},
};

static const struct type *find_type(const struct json *json, const char *name)
{
    struct nearest nearest = {0};
    struct line all = {0};
    for (int i = 0; i < COUNT_OF(TYPES); i++) {
        if (is_one_of(name, TYPES[i].names))
            return &TYPES[i];
        nearest_offer_all(&nearest, name, TYPES[i].names);
        line_add(&all, " %s", TYPES[i].names);
    }
    json_complain(json, "\"type\" cannot be '%.40s'%s (the types are:%s)", name,
                  nearest_hint(&nearest, "choose another").text, all.text);
    return NULL;
}

static bool add_binding(struct copy *copy, const char *name, int shift)
{
    struct binding binding = {0};
    if (copy->binding_count == MAX_BINDINGS - 1)
        return json_fail(copy->json, "\"bind\" is past the limit of %d names; split the element",
                         MAX_BINDINGS - 1);
    if (name && !parse_binding(name, &binding))
        return json_fail(
            copy->json,
            "'%.40s' in \"bind\" is not a segment; write it like D17, D1-D7, S5.COM2 or -", name);
    int *number = binding.d ? &binding.d : &binding.segment;
    if (name && (*number += shift) < 1)
        return json_fail(copy->json,
                         "\"step\" takes %s below 1; start higher, or change \"step\" or \"count\"",
                         name);
    copy->bindings[copy->binding_count++] = binding;
    return true;
}

static bool read_bindings(struct copy *copy, const char *text, int shift)
{
    char *list = copy_text(text);
    char *rest = list;
    memset(copy->bindings, 0, (size_t)(copy->binding_count + 1) * sizeof *copy->bindings);
    copy->binding_count = 0;
    for (const char *word = NULL;
         (word = next_item(&rest, " ,\t\n")) && !failed(copy->json->error);) {
        struct notation names = notation_start(word);
        if (strcmp(word, "-") == 0) {
            add_binding(copy, NULL, 0);
            continue;
        }
        while (notation_next(&names) && add_binding(copy, names.name, shift))
            continue;
        if (names.malformed)
            add_binding(copy, word, 0);
    }
    free(list);
    return !failed(copy->json->error);
}

static bool read_key(struct copy *copy, const char *text, int shift)
{
    int first = name_number(text, "KD");
    copy->key = first + shift;
    return (first > 0 && copy->key >= 1 && copy->key <= KEY_COUNT) ||
           json_fail(copy->json, "\"bind\" must give each button a key from \"KD1\" to \"KD%d\"",
                     KEY_COUNT);
}

static bool place(struct copy *copy)
{
    double at[2] = {0, 0};
    double size[2] = {0, 0};
    copy->is_drawn = json_numbers(copy->json, "at", at, 2);
    json_numbers(copy->json, "size", size, 2);
    copy->box = (struct box){at[0], at[1], size[0], size[1]};
    if (same_name(copy->type, "polygon") || (!copy->is_drawn && copy->panel->svg))
        return true;
    return (copy->is_drawn && MIN(size[0], size[1]) >= 1e-3) ||
           json_fail(copy->json,
                     "it needs \"at\": [x, y] and \"size\": [width, height], above zero");
}

static bool add_copies(struct copy *copy, const struct type *type)
{
    const struct json *json = copy->json;
    const cJSON *bind = json_get(json, "bind");
    const cJSON *listed = bind && cJSON_IsArray(bind) ? bind->child : NULL;
    int count = json_integer(json, "count", listed ? cJSON_GetArraySize(bind) : 1, 1, MAX_COPIES);
    int step = json_integer(json, "step", 0, -MAX_DISPLAY_BITS, MAX_DISPLAY_BITS);
    double pitch[2] = {copy->box.width * 1.35, 0};
    if (cJSON_IsArray(json_get(json, "pitch")))
        json_numbers(json, "pitch", pitch, 2);
    else
        pitch[0] = json_number(json, "pitch", pitch[0], -1e6, 1e6);
    if (listed && (count != cJSON_GetArraySize(bind) || step))
        return json_fail(json, "with a list in \"bind\", leave out \"count\" and \"step\"");

    for (int i = 0; i < count; i++, listed = listed ? listed->next : NULL) {
        const char *text = listed ? cJSON_GetStringValue(listed) : json_string(json, "bind", "");
        if (!text)
            return json_fail(json, "\"bind\" must be a string, or a list of one for each copy");
        bool is_read = type->add == add_button ? read_key(copy, text, i * step)
                                               : read_bindings(copy, text, i * step);
        if (!is_read || !type->add(copy))
            return false;
        if (MAX(copy->panel->shape_count, copy->panel->character_count) > MAX_SHAPES)
            return json_fail(json,
                             "the panel is past the limit of %d shapes; use fewer copies or dots",
                             MAX_SHAPES);
        copy->box.x += pitch[0];
        copy->box.y += pitch[1];
    }
    return !failed(json->error);
}

bool load_element(struct panel *panel, const struct json *json)
{
    const char *name = json_string(json, "name", NULL);
    const char *label = name ? name : json_string(json, "text", NULL);
    struct json named =
        json_child(json, json->object,
                   label ? words_of("%s \"%.40s\"", json->place.text, label) : json->place);
    const char *type_name = json_string(&named, "type", "");
    const struct type *type = find_type(&named, type_name);
    if (!type || !json_has_only(&named, type->keys))
        return false;

    panel_add_element(panel, named.place);
    struct copy *copy = NEW(struct copy);
    copy->panel = panel;
    copy->json = &named;
    copy->type = type_name;
    copy->color = json_color(&named, "color");
    copy->row = name ? panel_join_row(panel, name) : -1;
    bool good = place(copy) && add_copies(copy, type);
    free(copy);
    return good;
}
