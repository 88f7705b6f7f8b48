/* Putting rows into the text of an SVG. */
#include "sim/finder/store.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/finder/finder.h"
#include "sim/panel/fonts.h"
#include "sim/panel/markup.h"
#include "sim/panel/rows.h"
#include "sim/panel/svg.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

/* An SVG that is known to load, and the rows that it has. */
struct stored {
    struct svg svg;
    cJSON *rows;
    struct revision revision;
};

static struct stored stored_in(const char *text)
{
    struct stored stored = {.revision = {text}};
    struct error error = {""};
    bool is_read = svg_read(&stored.svg, text, "", &error);
    const char *rows = is_read ? node_value(stored.svg.document.nodes, SVG_ROWS) : NULL;
    stored.rows = cJSON_Parse(rows ? rows : "[]");
    return stored;
}

/* With these rows in its root. It frees both. */
static char *finish(struct stored *stored, cJSON *rows)
{
    char *text = or_exit(cJSON_PrintUnformatted(rows));
    if (stored->svg.count && (rows->child || node_value(stored->svg.document.nodes, SVG_ROWS)))
        set_attribute(&stored->revision, stored->svg.elements[0].tag, SVG_ROWS, text);
    free(text);
    cJSON_Delete(rows);
    cJSON_Delete(stored->rows);
    svg_free(&stored->svg);
    return revision_finish(&stored->revision);
}

static const char *name_of(const cJSON *row)
{
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
    return name ? name : "";
}

static int element_of(const struct stored *stored, const struct inventory *inventory, int figure)
{
    return figure == NO_FIGURE
               ? -1
               : svg_element_at(&stored->svg, inventory->drawing.figures[figure].offset);
}

/* The earlier row of the first of its shapes that was in one. Each is given away once. */
static void inherit_name(struct found_row *row, const struct stored *stored,
                         const struct inventory *inventory)
{
    for (const struct found *found = row->members.list;
         found < row->members.list + row->members.count; found++) {
        for (int i = 0; i < found->count; i++) {
            int element = element_of(stored, inventory, found->figures[i]);
            const char *place =
                element < 0 ? NULL : node_value(&stored->svg.document.nodes[element], SVG_PLACE);
            int number =
                place ? name_number(words_of("%.*s", (int)strcspn(place, "."), place).text, "") : 0;
            cJSON *earlier = cJSON_GetArrayItem(stored->rows, number - 1);
            if (*name_of(earlier)) {
                row->name = copy_text(name_of(earlier));
                row->prefers_letters = cJSON_IsTrue(cJSON_GetObjectItem(earlier, "letters"));
                cJSON_DeleteItemFromObject(earlier, "name");
                return;
            }
        }
    }
}

static bool has_row(const struct inventory *inventory, const char *name)
{
    for (int i = 0; i < inventory->row_count; i++)
        if (inventory->rows[i].name && same_name(inventory->rows[i].name, name))
            return true;
    return false;
}

static void name_rows(struct inventory *inventory, const struct stored *stored)
{
    int used[2] = {0, 0};
    for (int i = 0; i < inventory->row_count; i++)
        inherit_name(&inventory->rows[i], stored, inventory);
    for (const cJSON *lost = stored->rows ? stored->rows->child : NULL; lost; lost = lost->next)
        if (*name_of(lost) && !has_row(inventory, name_of(lost)))
            add_doubt(inventory, NOWHERE, "the row \"%.40s\" was not found again", name_of(lost));
    for (int i = 0; i < inventory->row_count; i++) {
        struct found_row *row = &inventory->rows[i];
        while (!row->name) {
            struct words name = words_of("%s%d", is_bar(row) ? "bar" : "row", ++used[is_bar(row)]);
            row->name = has_row(inventory, name.text) ? NULL : copy_text(name.text);
        }
    }
}

struct words found_type(const struct found *found)
{
    if (found->kind == CHARACTER_MATRIX)
        return words_of("%dx%d", found->count / found->dot_rows, found->dot_rows);
    if (found->kind == CHARACTER_BAR)
        return words_of("bar %d", found->count);
    return words_of("%s", found->font ? found->font->type : found->reads);
}

/* Adds its shapes' places to those of each element. */
static cJSON *describe_row(const struct stored *stored, const struct inventory *inventory,
                           int number, char **places)
{
    const struct found_row *row = &inventory->rows[number];
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", row->name);
    if (row->prefers_letters)
        cJSON_AddTrueToObject(json, "letters");
    cJSON *types = cJSON_AddArrayToObject(json, "characters");
    for (int index = 0; index < row->members.count; index++) {
        const struct found *found = &row->members.list[index];
        cJSON_AddItemToArray(types, cJSON_CreateString(found_type(found).text));
        for (int i = 0; i < found->count; i++) {
            int element = element_of(stored, inventory, found->figures[i]);
            struct words slot = found->font ? stroke_name(found->font, i) : words_of("%d", i + 1);
            if (element >= 0)
                append_text(&places[element], "%s%d.%d.%s", places[element] ? " " : "", number + 1,
                            index + 1, slot.text);
        }
    }
    return json;
}

char *rows_find_again(const char *svg, const struct panel *panel, struct inventory *inventory)
{
    struct inventory found = find_characters(svg, panel);
    struct stored stored = stored_in(svg);
    char **places = (char **)allocate((size_t)stored.svg.count + 1, sizeof *places);
    cJSON *rows = cJSON_CreateArray();
    name_rows(&found, &stored);
    for (int i = 0; i < found.row_count; i++)
        cJSON_AddItemToArray(rows, describe_row(&stored, &found, i, places));
    for (int i = 0; i < stored.svg.count; i++) {
        if (places[i] || node_value(&stored.svg.document.nodes[i], SVG_PLACE))
            set_attribute(&stored.revision, stored.svg.elements[i].tag, SVG_PLACE,
                          places[i] ? places[i] : "");
        free(places[i]);
    }
    free((void *)places);
    if (inventory)
        *inventory = found;
    else
        inventory_free(&found);
    return finish(&stored, rows);
}

char *rows_rename(const char *svg, const char *from, const char *to, struct error *error)
{
    struct stored stored = stored_in(svg);
    struct line names = {0};
    bool is_there = false;
    cJSON *rows = stored.rows ? stored.rows : cJSON_CreateArray();
    stored.rows = NULL;
    for (cJSON *row = rows->child; row; row = row->next) {
        line_item(&names, "%s", name_of(row));
        if (same_name(name_of(row), from))
            is_there |= cJSON_ReplaceItemInObject(row, "name", cJSON_CreateString(to));
    }
    char *plain = make_plain(copy_text(to));
    if (!is_there)
        error_set(error, "the artwork has no row '%.40s'; its rows are: %s", from,
                  names.length ? make_plain(names.text) : "none");
    else if (!*to || strcmp(plain, to) != 0)
        error_set(error, "the row '%.40s' needs a new name; give one in plain text", from);
    free(plain);
    char *text = finish(&stored, rows);
    if (!failed(error))
        return text;
    free(text);
    return NULL;
}
