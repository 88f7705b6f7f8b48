/* cJSON would lay the whole file out afresh, so it is only asked where each value ends. */
#include "sim/edit/json_text.h"

#include "sim/base/memory.h"

#include <cjson/cJSON.h>
#include <stdlib.h>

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

struct passage item_of(const char *text, struct passage list, int index)
{
    struct passage item = next_value(text, list.start + 1);
    for (; index > 0; index--)
        item = next_value(text, item.end);
    return item;
}

struct passage member_of(const char *text, struct passage object, const char *name)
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

struct passage json_element(const char *text, const struct panel *panel, int element)
{
    struct passage list = member_of(text, next_value(text, 0), "elements");
    return list.end ? item_of(text, list, element - panel->first_json_element) : list;
}

void set_member(struct revision *revision, struct passage object, const char *name,
                const char *value)
{
    const char *text = revision->text;
    struct passage old = member_of(text, object, name);
    size_t end = object.end - 1;
    while ((unsigned char)text[end - 1] <= ' ')
        end--;
    char *whole = new_text("%s\"%s\": %s", end - 1 == object.start ? "" : ", ", name, value);
    revision_replace(revision, old.end ? old : (struct passage){end, end}, old.end ? value : whole);
    free(whole);
}

void set_string(struct revision *revision, struct passage object, const char *name,
                const char *text)
{
    cJSON *string = or_exit(cJSON_CreateString(text));
    char *quoted = or_exit(cJSON_PrintUnformatted(string));
    set_member(revision, object, name, quoted);
    free(quoted);
    cJSON_Delete(string);
}

void append_bindings(char **text, const struct binding *bindings, int count)
{
    append_text(text, "\"");
    for (int i = 0, run = 1; i < count; i += run) {
        for (run = 1;
             i + run < count && bindings[i].d && bindings[i + run].d == bindings[i].d + run;)
            run++;
        append_text(text, "%s%s%s", i > 0 ? " " : "",
                    is_bound(bindings[i]) ? binding_words(bindings[i]).text : "-",
                    run > 1 ? words_of("-D%d", bindings[i].d + run - 1).text : "");
    }
    append_text(text, "\"");
}
