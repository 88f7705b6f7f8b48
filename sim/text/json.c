/* Loading JSON, and reading its values with checks. */
#include "sim/text/json.h"

#include "sim/base/strings.h"
#include "sim/text/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_MAGNITUDE 1e6

static int64_t line_at(const char *text, const char *place)
{
    int64_t line = 1;
    for (; text < place && *text; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n' && text[1] != '\r');
    return line;
}

/* Where the nesting passes the limit, or NULL. */
static const char *too_deep(const char *text)
{
    int depth = 0;
    for (bool in_string = false; *text; text++) {
        if (in_string && *text == '\\' && text[1])
            text++;
        else if (*text == '"')
            in_string = !in_string;
        else if (!in_string)
            depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
        if (depth > MAX_JSON_DEPTH)
            return text;
    }
    return NULL;
}

cJSON *json_parse(const char *text, const char *path, struct error *error)
{
    const char *stop = too_deep(text);
    bool is_too_deep = stop != NULL;
    cJSON *root = is_too_deep ? NULL : cJSON_ParseWithOpts(text, &stop, true);
    if (is_too_deep)
        error_set_at(error, path, line_at(text, stop),
                     "the nesting is past the limit of %d levels; is this the right file?",
                     MAX_JSON_DEPTH);
    else if (!root && !stop[strspn(stop, " \t\r\n")])
        error_set_at(
            error, path, line_at(text, stop),
            "the JSON ends too soon; look for an extra comma, or a missing quote or bracket");
    else if (!root)
        error_set_at(error, path, line_at(text, stop),
                     "this is not valid JSON at '%.*s'; look for a missing or extra comma, quote "
                     "or bracket just before",
                     (int)MIN(strcspn(stop, "\r\n"), 24), stop);
    return root;
}

cJSON *json_load(const char *path, struct error *error)
{
    char *text = text_load(path, MAX_JSON_SIZE, error);
    cJSON *root = text ? json_parse(text, path, error) : NULL;
    free(text);
    return root;
}

void json_complain(const struct json *json, const char *format, ...)
{
    char cause[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set_at(json->error, json->file, 0, "%s%s%s", json->place.text,
                 json->place.text[0] ? ": " : "", cause);
}

struct json json_child(const struct json *json, const cJSON *object, struct words place)
{
    return (struct json){object, json->file, place, json->error};
}

const cJSON *json_get(const struct json *json, const char *key)
{
    const cJSON *item = cJSON_GetObjectItem(json->object, key);
    return cJSON_IsNull(item) ? NULL : item;
}

bool json_has_only(const struct json *json, const char *keys)
{
    if (!cJSON_IsObject(json->object))
        return json_fail(json, "expected an object in braces");
    for (const cJSON *item = json->object->child; item; item = item->next) {
        if (is_one_of(item->string, "comment $schema"))
            continue;
        struct nearest nearest = {0};
        if (!is_one_of(item->string, keys)) {
            nearest_offer_all(&nearest, item->string, keys);
            return json_fail(json, "\"%.60s\" is not a key here%s (the keys are: %s)", item->string,
                             nearest_hint(&nearest, "remove it").text, keys);
        }
        if (cJSON_GetObjectItem(json->object, item->string) != item)
            return json_fail(json, "\"%s\" is given twice; keep one", item->string);
    }
    return true;
}

bool json_check_version(const struct json *json, int newest)
{
    int version = json_integer(json, "format", 1, 1, INT16_MAX);
    if (version > newest)
        return json_fail(json, "it is in format %d, and this ccbsim knows up to %d; upgrade ccbsim",
                         version, newest);
    return !failed(json->error);
}

double json_number(const struct json *json, const char *key, double fallback, double min,
                   double max)
{
    const cJSON *item = json_get(json, key);
    if (item && cJSON_IsNumber(item) && item->valuedouble >= min && item->valuedouble <= max)
        return item->valuedouble;
    if (item)
        json_complain(json, "\"%s\" must be a number from %s to %s", key, short_words(min, 3).text,
                      short_words(max, 3).text);
    return fallback;
}

int json_integer(const struct json *json, const char *key, int fallback, int min, int max)
{
    double number = json_number(json, key, fallback, min, max);
    if (number != floor(number))
        json_complain(json, "\"%s\" must be a whole number", key);
    return (int)number;
}

const char *json_string(const struct json *json, const char *key, const char *fallback)
{
    const cJSON *item = json_get(json, key);
    if (item && cJSON_IsString(item))
        return item->valuestring;
    if (item)
        json_complain(json, "\"%s\" must be a string in quotes", key);
    return fallback;
}

bool json_flag(const struct json *json, const char *key, bool fallback)
{
    const cJSON *item = json_get(json, key);
    if (item && !cJSON_IsBool(item))
        json_complain(json, "\"%s\" must be true or false", key);
    return item ? cJSON_IsTrue(item) : fallback;
}

bool json_numbers(const struct json *json, const char *key, double *numbers, int count)
{
    const cJSON *array = json_get(json, key);
    if (!array)
        return false;
    int found = 0;
    const cJSON *item = cJSON_IsArray(array) ? array->child : NULL;
    for (;
         item && found < count && cJSON_IsNumber(item) && fabs(item->valuedouble) <= MAX_MAGNITUDE;
         item = item->next)
        numbers[found++] = item->valuedouble;
    if (item || found < count)
        return json_fail(json, "\"%s\" must be a list of %d numbers, none past a million", key,
                         count);
    return true;
}
