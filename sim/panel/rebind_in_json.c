/* cJSON would lay the whole file out afresh, so it is only asked where each value ends. */
#include "sim/base/memory.h"
#include "sim/panel/rebind_in.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

/* The next key or value from a place. Empty at a closing bracket. */
static struct passage next_value(const char *text, size_t at)
{
    while (text[at] && ((unsigned char)text[at] <= ' ' || text[at] == ',' || text[at] == ':'))
        at++;
    const char *end = NULL;
    cJSON *value = cJSON_ParseWithOpts(text + at, &end, false);
    struct passage passage = {at, value ? (size_t)(end - text) : at};
    cJSON_Delete(value);
    return passage;
}

static struct passage item_of(const char *text, struct passage list, int index)
{
    struct passage item = next_value(text, list.start + 1);
    for (; index > 0; index--)
        item = next_value(text, item.end);
    return item;
}

/* Empty if there is none. */
static struct passage member_of(const char *text, struct passage object, const char *name)
{
    for (struct passage key = item_of(text, object, 0); key.end > key.start;) {
        struct passage value = next_value(text, key.end);
        cJSON *parsed = cJSON_Parse(text + key.start);
        bool is_it = cJSON_IsString(parsed) && same_name(parsed->valuestring, name);
        cJSON_Delete(parsed);
        if (is_it)
            return value;
        key = next_value(text, value.end);
    }
    return (struct passage){0, 0};
}

/* In quotes, with runs of D numbers as ranges. Returns the new end. */
static char *put_bindings(char *out, const struct binding *bindings, int count)
{
    *out++ = '"';
    for (int i = 0, run = 1; i < count; i += run) {
        for (run = 1;
             i + run < count && bindings[i].d && bindings[i + run].d == bindings[i].d + run;)
            run++;
        out = stpcpy(out, i > 0 ? " " : "");
        out = stpcpy(out, is_bound(bindings[i]) ? binding_words(bindings[i]).text : "-");
        out = stpcpy(out, run > 1 ? words_of("-D%d", bindings[i].d + run - 1).text : "");
    }
    return stpcpy(out, "\"");
}

/* A string for one copy, or a list for several. The caller frees it. */
static char *bind_text(const struct character *copies, int count)
{
    enum { MOST_PER_NAME = 24 };
    char *text = allocate((size_t)count * (size_t)(copies->binding_count + 1), MOST_PER_NAME);
    char *out = stpcpy(text, count > 1 ? "[" : "");
    for (int i = 0; i < count; i++)
        out = put_bindings(stpcpy(out, i > 0 ? ", " : ""), copies[i].bindings,
                           copies[i].binding_count);
    stpcpy(out, count > 1 ? "]" : "");
    return text;
}

/* The SVG's elements come first, one to a shape. */
static int place_in_list(const struct panel *panel, int element)
{
    for (int i = 0; i < panel->shape_count; i++)
        element -= panel->shapes[i].kind == SHAPE_ARTWORK;
    return element;
}

void rebind_in_json(struct revision *revision, struct panel *panel, const struct shape *shape,
                    int d)
{
    const char *text = revision->text;
    struct passage elements = member_of(text, next_value(text, 0), "elements");
    struct passage element = item_of(text, elements, place_in_list(panel, shape->element));
    struct passage bind = member_of(text, element, "bind");
    struct passage step = member_of(text, element, "step");

    const struct character *characters = panel->characters;
    int own = shape->origin.character;
    int first = own;
    int end = own;
    while (first > 0 && characters[first - 1].element == shape->element)
        first--;
    while (end < panel->character_count && characters[end].element == shape->element)
        end++;
    panel->characters[own].bindings[shape->origin.slot] = (struct binding){d, 0, 0};

    /* Copies that were a step apart become a list, which allows no step. */
    bool is_list = text[bind.start] == '[';
    char *with =
        is_list ? bind_text(&characters[own], 1) : bind_text(&characters[first], end - first);
    bool drops_step = !is_list && end - first > 1 && step.end > 0;
    bind = is_list ? item_of(text, bind, own - first) : bind;
    if (drops_step && step.start > bind.start)
        revision_replace(revision, step, "0");
    revision_replace(revision, bind, with);
    if (drops_step && step.start < bind.start)
        revision_replace(revision, step, "0");
    free(with);
}
