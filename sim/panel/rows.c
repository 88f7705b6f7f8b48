/* Reading the rows that an SVG stores. */
#include "sim/panel/rows.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/geometry/document.h"
#include "sim/panel/fonts.h"
#include "sim/text/json.h"

#include <stdlib.h>
#include <string.h>

#define REMEDY "`ccbsim panel` finds the rows again"

enum { MARK_SHAPES = 2, MAX_STORED_BINDINGS = 8 * MAX_SHAPES, VACANT = -2 };

/* Where one of the file's rows is among the panel's characters. */
struct stored_row {
    int first, count;
};

struct row_loader {
    struct panel *panel;
    struct stored_row *rows;
    int row_count, binding_count;
    int repeats; /* places that a second shape claims */
};

/* Its kind and its size, from "14-segment", "5x7", "bar 9" or a mark. It has no size if none. */
static struct character character_named(const char *type)
{
    const struct segment_font *font = segment_font_find(type);
    const char *by = strchr(type, 'x');
    if (font)
        return (struct character){CHARACTER_SEGMENTS, .font = font,
                                  .binding_count = font->count + 1};
    if (strlen(type) == 1 && strchr(":.-", *type))
        return (struct character){CHARACTER_MARK, .binding_count = MARK_SHAPES};
    if (!by)
        return (struct character){CHARACTER_BAR, .binding_count = name_number(type, "bar ")};
    int columns = name_number(words_of("%.*s", (int)(by - type), type).text, "");
    int rows = name_number(by, "x");
    return (struct character){CHARACTER_MATRIX, .dot_rows = rows,
                              .binding_count =
                                  rows > MAX_DOT_ROWS ? 0 : MIN(columns, MAX_BINDINGS) * rows};
}

static bool add_character(struct row_loader *loader, const struct json *json, const char *type,
                          int row)
{
    struct panel *panel = loader->panel;
    struct character character = character_named(type ? type : "");
    int count = character.binding_count;
    if (!type || count < 1 || count >= MAX_BINDINGS)
        return json_fail(json,
                         "each character must be like \"7-segment\", \"5x7\", \"bar 9\" or \":\"");
    if ((loader->binding_count += count) > MAX_STORED_BINDINGS)
        return json_fail(json, "the rows are past the limit of %d strokes; list fewer characters",
                         MAX_STORED_BINDINGS);
    character.row = row;
    character.element = panel->element_count - 1;
    character.prefers_letters = json_flag(json, "letters", false);
    character.reads = character.kind == CHARACTER_MARK ? copy_text(type) : NULL;
    if (character.kind <= CHARACTER_MATRIX)
        character.glyphs = character.font ? segment_glyphs(character.font) : dot_glyphs();
    character.bindings = allocate((size_t)count, sizeof *character.bindings);
    character.unsure = allocate((size_t)count, sizeof *character.unsure);
    for (int i = 0; i < count; i++)
        character.unsure[i] = VACANT;
    *APPEND(panel->characters, panel->character_count) = character;
    return true;
}

static bool add_row(struct row_loader *loader, const struct json *json, int own_rows)
{
    struct panel *panel = loader->panel;
    if (!json_has_only(json, "name characters letters"))
        return false;
    const char *name = json_string(json, "name", "");
    const cJSON *types = json_get(json, "characters");
    if (!*name || !cJSON_IsArray(types))
        return json_fail(json, "it needs a \"name\" and a list of \"characters\"");
    if (loader->row_count == MAX_SHAPES)
        return json_fail(json, "it is past the limit of %d rows; join some, or list fewer",
                         MAX_SHAPES);
    struct stored_row *stored = APPEND(loader->rows, loader->row_count);
    stored->first = panel->character_count;
    int row = panel_join_row(panel, name);
    panel_add_element(panel, words_of("the row \"%.40s\"", name));
    for (const cJSON *type = types->child; type && row >= own_rows; type = type->next) {
        if (!add_character(loader, json, cJSON_GetStringValue(type), row))
            return false;
        stored->count++;
    }
    return true;
}

static int slot_named(const struct character *character, const char *name)
{
    for (int i = 0; character->font && i < character->binding_count; i++)
        if (same_name(stroke_name(character->font, i).text, name))
            return i;
    return character->font ? -1 : name_number(name, "") - 1;
}

/* A place that no row has is left over, on a shape that was pasted from another drawing. */
static void take_place(struct row_loader *loader, char *place, int shape)
{
    const char *parts[3] = {"", "", ""};
    for (int i = 0; i < COUNT_OF(parts) && place && *place; i++)
        parts[i] = next_item(&place, ".");
    int row = name_number(parts[0], "") - 1;
    int index = name_number(parts[1], "") - 1;
    if (row < 0 || row >= loader->row_count || index < 0 || index >= loader->rows[row].count)
        return;
    struct character *character = &loader->panel->characters[loader->rows[row].first + index];
    int slot = slot_named(character, parts[2]);
    if (slot < 0 || slot >= character->binding_count)
        return;
    const struct shape *own = shape >= 0 ? &loader->panel->shapes[shape] : NULL;
    struct binding binding = own ? own->binding : (struct binding){0};
    if (character->unsure[slot] != VACANT) {
        loader->repeats += memcmp(&binding, &character->bindings[slot], sizeof binding) != 0;
        return;
    }
    character->bindings[slot] = binding;
    character->unsure[slot] = own && own->candidate_count > 0 ? shape : -1;
}

/* The innermost segment that the element is or lies in, or -1. */
static int shape_round(const struct panel *panel, const struct document *document, int node)
{
    for (; node >= 0; node = document->nodes[node].parent)
        for (int i = 0; i < panel->shape_count; i++)
            if (panel->shapes[i].origin.tag.start == document->nodes[node].offset &&
                panel->shapes[i].kind == SHAPE_ARTWORK && is_segment(&panel->shapes[i]))
                return i;
    return -1;
}

static void take_places(struct row_loader *loader, const struct document *document)
{
    for (int i = 1; i < document->count; i++) {
        const char *places = node_value(&document->nodes[i], SVG_PLACE);
        if (!places)
            continue;
        int shape = shape_round(loader->panel, document, i);
        char *copy = copy_text(places);
        char *rest = copy;
        for (char *place = NULL; (place = next_item(&rest, " "));)
            take_place(loader, place, shape);
        free(copy);
    }
}

/* A point, or a mark's second dot, is there only if some shape is. */
static void drop_vacancies(struct character *character)
{
    int last = character->binding_count - 1;
    bool is_twice =
        character->reads && is_bound(character->bindings[0]) &&
        memcmp(character->bindings, &character->bindings[last], sizeof(struct binding)) == 0;
    if (is_twice || ((character->font || character->reads) && character->unsure[last] == VACANT))
        character->binding_count--;
}

void load_rows(struct panel *panel, const char *svg, struct error *error)
{
    struct document document = document_read(strstr(svg, SVG_ROWS) ? svg : "");
    const char *text = document.count ? node_value(document.nodes, SVG_ROWS) : NULL;
    cJSON *list = cJSON_ParseWithOpts(text ? text : "[]", NULL, true);
    struct json top = {list, panel->svg_path, words_of(SVG_ROWS), error};
    struct row_loader loader = {panel};
    int first = panel->character_count;
    int own_rows = panel->row_count;
    if (!cJSON_IsArray(list))
        json_complain(&top, "this is not a list in JSON; delete it, and " REMEDY);
    for (const cJSON *item = list ? list->child : NULL; item && !failed(error); item = item->next) {
        struct json row = json_child(&top, item, words_of(SVG_ROWS "[%d]", loader.row_count));
        add_row(&loader, &row, own_rows);
    }
    take_places(&loader, &document);
    for (int i = first; i < panel->character_count; i++)
        drop_vacancies(&panel->characters[i]);
    if (loader.repeats > 0)
        add_remark(&panel->remarks, WARNING, "panel-rows",
                   "%.60s: shapes were copied after its rows were found, and the copies are in no "
                   "row; " REMEDY,
                   base_name(panel->svg_path));
    free(loader.rows);
    cJSON_Delete(list);
    document_free(&document);
}
