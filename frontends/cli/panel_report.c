/* The rows that were found in artwork, as text and as JSON. */
#include "frontends/cli/panel.h"
#include "sim/design/settings.h"
#include "sim/finder/store.h"
#include "sim/panel/fonts.h"

#include <string.h>

static struct binding binding_of(const struct found_panel *found, int figure)
{
    int shape = figure == NO_FIGURE ? -1 : found->inventory.shapes[figure];
    return shape >= 0 ? found->panel->shapes[shape].binding : (struct binding){0};
}

static struct words place_words(struct point at)
{
    return words_of("at %s, %s", short_words(at.x, 1).text, short_words(at.y, 1).text);
}

/* "2 7-segment, a colon, 2 7-segment" */
static void describe_members(struct line *line, const struct found_list *members)
{
    for (int first = 0, end = 0; first < members->count; first = end) {
        const struct found *each = &members->list[first];
        struct words type = found_type(each);
        while (end < members->count && strcmp(found_type(&members->list[end]).text, type.text) == 0)
            end++;
        if (each->kind == CHARACTER_BAR)
            line_item(line, "%d steps", each->count);
        else if (each->kind == CHARACTER_MARK)
            line_item(line, "\"%s\"", type.text);
        else
            line_item(line, "%d of %s%s", end - first, type.text, each->font ? "" : " dots");
    }
}

static void print_row(FILE *file, const struct found_panel *found, const struct found_row *row)
{
    const struct found *end = row->members.list + row->members.count;
    struct line line = {0};
    int points = 0;
    int loose = 0;
    for (const struct found *each = row->members.list; each < end; each++) {
        points += each->font && each->figures[each->font->count] != NO_FIGURE;
        for (int i = 0; i < each->count; i++)
            loose +=
                each->figures[i] != NO_FIGURE && !is_bound(binding_of(found, each->figures[i]));
    }
    describe_members(&line, &row->members);
    if (points)
        line_item(&line, "with %d point%s", points, plural(points));
    line_add(&line, "; %s", place_words(found_centre(row->members.list)).text);
    if (loose)
        line_add(&line, "; no known bit for %d stroke%s", loose, plural(loose));
    print_field(file, make_plain(words_of("%s", row->name).text), line.text);
}

/* "row1, character 2: it lacks strokes" */
static struct line doubt_line(const struct found_row *row, int member)
{
    struct line line = {0};
    int place = 0;
    for (int i = 0; i <= member; i++)
        place += row->members.list[i].kind != CHARACTER_MARK;
    line_add(&line, "%s%s: %s", row->name,
             is_bar(row) ? "" : words_of(", character %d", place).text,
             row->members.list[member].doubt);
    return line;
}

static void print_doubts(FILE *file, const struct found_row *row)
{
    for (int i = 0; i < row->members.count; i++) {
        if (!row->members.list[i].doubt)
            continue;
        struct line line = doubt_line(row, i);
        print_field(file, "unsure", make_plain(line.text));
    }
}

void print_rows(FILE *file, const struct found_panel *found)
{
    const struct inventory *inventory = &found->inventory;
    if (inventory->row_count == 0)
        print_field(file, "rows", "none were found");
    for (int i = 0; i < inventory->row_count; i++)
        print_row(file, found, &inventory->rows[i]);
    for (int i = 0; i < inventory->row_count; i++)
        print_doubts(file, &inventory->rows[i]);
    for (int i = 0; i < inventory->doubt_count; i++) {
        const struct omission *doubt = &inventory->doubts[i];
        struct line line = {0};
        if (!isnan(doubt->at.x))
            line_add(&line, "%s: ", place_words(doubt->at).text);
        line_add(&line, "%s", doubt->text);
        print_field(file, isnan(doubt->at.x) ? "beware" : "left out", make_plain(line.text));
    }
}

struct reporter {
    const struct found_panel *found;
    const struct model *model;
    int duty;
};

static cJSON *number_json(const struct reporter *reporter, int figure)
{
    struct binding binding = binding_of(reporter->found, figure);
    int d = binding.segment && reporter->model
                ? binding_d_number(&reporter->model->pinout, reporter->duty, binding)
                : binding.d;
    return d ? cJSON_CreateNumber(d) : cJSON_CreateNull();
}

static cJSON *id_json(const struct reporter *reporter, int figure)
{
    const char *id =
        figure == NO_FIGURE ? NULL : reporter->found->inventory.drawing.figures[figure].id;
    return id ? cJSON_CreateString(id) : cJSON_CreateNull();
}

/* By the names of the strokes, or else as a list. */
static cJSON *shapes_json(const struct reporter *reporter, const struct found *found,
                          cJSON *(*describe)(const struct reporter *, int figure))
{
    cJSON *json = found->font ? cJSON_CreateObject() : cJSON_CreateArray();
    for (int i = 0; i < found->count; i++) {
        if (!found->font)
            cJSON_AddItemToArray(json, describe(reporter, found->figures[i]));
        else if (found->figures[i] != NO_FIGURE)
            cJSON_AddItemToObject(json, stroke_name(found->font, i).text,
                                  describe(reporter, found->figures[i]));
    }
    return json;
}

static void add_place(cJSON *json, struct point at)
{
    const double both[] = {round(100 * at.x) / 100, round(100 * at.y) / 100};
    if (!isnan(at.x))
        cJSON_AddItemToObject(json, "at", cJSON_CreateDoubleArray(both, COUNT_OF(both)));
}

static cJSON *fill_member(cJSON *json, const struct reporter *reporter, const struct found *found)
{
    if (found->kind == CHARACTER_MATRIX) {
        int columns = found->count / found->dot_rows;
        cJSON_AddNumberToObject(json, "columns", columns);
        cJSON_AddNumberToObject(json, "rows", found->dot_rows);
        cJSON_AddObjectToObject(json, "strokes");
    }
    cJSON_AddItemToObject(json, found->font ? "strokes" : "bits",
                          shapes_json(reporter, found, number_json));
    cJSON_AddItemToObject(json, "ids", shapes_json(reporter, found, id_json));
    add_place(json, found_centre(found));
    if (found->doubt)
        cJSON_AddStringToObject(json, "doubt", found->doubt);
    return json;
}

static void fill_row(cJSON *json, const struct reporter *reporter, const struct found_list *members)
{
    cJSON *characters = cJSON_AddArrayToObject(json, "characters");
    cJSON *marks = cJSON_AddArrayToObject(json, "marks");
    for (const struct found *each = members->list; each < members->list + members->count; each++) {
        cJSON *member = cJSON_CreateObject();
        if (each->reads) {
            cJSON_AddStringToObject(member, "reads", each->reads);
            cJSON_AddNumberToObject(member, "after", cJSON_GetArraySize(characters));
        } else {
            cJSON_AddStringToObject(member, "type", each->font ? each->font->type : "matrix");
        }
        cJSON_AddItemToArray(each->reads ? marks : characters, fill_member(member, reporter, each));
    }
}

static void add_doubt_json(cJSON *doubts, struct point at, const char *message)
{
    cJSON *json = cJSON_CreateObject();
    add_place(json, at);
    cJSON_AddStringToObject(json, "message", message);
    cJSON_AddItemToArray(doubts, json);
}

/* The one that `check` and `driver` choose. */
static int duty_of(const struct panel *panel, const struct model *model)
{
    struct encoder encoder;
    encoder_start(&encoder, model);
    suit_panel(&encoder, panel);
    return encoder_duty(&encoder);
}

void add_rows_json(cJSON *report, const struct found_panel *found, const struct model *model)
{
    const struct inventory *inventory = &found->inventory;
    struct reporter reporter = {found, model, model ? duty_of(found->panel, model) : 0};
    cJSON *rows = cJSON_AddArrayToObject(report, "rows");
    cJSON *bars = cJSON_AddArrayToObject(report, "bars");
    cJSON *doubts = cJSON_AddArrayToObject(report, "doubts");
    for (int i = 0; i < inventory->row_count; i++) {
        const struct found_row *row = &inventory->rows[i];
        cJSON *json = cJSON_CreateObject();
        cJSON_AddStringToObject(json, "name", row->name);
        if (is_bar(row))
            fill_member(json, &reporter, row->members.list);
        else
            fill_row(json, &reporter, &row->members);
        cJSON_AddItemToArray(is_bar(row) ? bars : rows, json);
        for (int k = 0; k < row->members.count; k++)
            if (row->members.list[k].doubt)
                add_doubt_json(doubts, found_centre(&row->members.list[k]),
                               doubt_line(row, k).text);
    }
    for (int i = 0; i < inventory->doubt_count; i++)
        add_doubt_json(doubts, inventory->doubts[i].at, inventory->doubts[i].text);
}
