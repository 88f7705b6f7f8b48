/* Reading a request, and writing its answer. */
#include "frontends/web/engine/requests.h"

#include <stdlib.h>

double number_in(const cJSON *object, const char *key)
{
    const cJSON *item = cJSON_GetObjectItem(object, key);
    return cJSON_IsNumber(item) ? item->valuedouble : 0;
}

bool flag_in(const cJSON *object, const char *key)
{
    return cJSON_IsTrue(cJSON_GetObjectItem(object, key));
}

const char *text_of(const cJSON *object, const char *key)
{
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

picoseconds time_in(const cJSON *object, const char *key)
{
    double limit = (double)TIME_LIMIT;
    return llround(fmax(fmin(number_in(object, key) * (double)SECOND, limit), -limit));
}

void put_number(cJSON *object, const char *key, double number)
{
    cJSON_AddNumberToObject(object, key, number);
}

void put_flag(cJSON *object, const char *key, bool flag)
{
    cJSON_AddBoolToObject(object, key, flag);
}

void put_text(cJSON *object, const char *key, const char *text)
{
    if (text)
        cJSON_AddStringToObject(object, key, text);
}

void put_own_text(cJSON *object, const char *key, char *text)
{
    put_text(object, key, text);
    free(text);
}

void put_time(cJSON *object, const char *key, picoseconds time)
{
    put_number(object, key, to_seconds(time));
}

void put_box(cJSON *object, const char *key, struct box box)
{
    const double numbers[] = {box.x, box.y, box.width, box.height};
    cJSON_AddItemToObject(object, key, cJSON_CreateDoubleArray(numbers, COUNT_OF(numbers)));
}

void put_color(cJSON *object, const char *key, struct color color)
{
    const double numbers[] = {color.red, color.green, color.blue};
    cJSON_AddItemToObject(object, key, cJSON_CreateDoubleArray(numbers, COUNT_OF(numbers)));
}

cJSON *add_object(cJSON *list)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(list, object);
    return object;
}

void add_text(cJSON *list, const char *text)
{
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
}

static void put_memory(cJSON *object, const char *kind, const void *memory, size_t count)
{
    put_number(object, kind, (double)(uintptr_t)memory);
    put_number(object, "count", (double)count);
}

void put_floats(cJSON *object, const char *key, const float *floats, size_t count)
{
    put_memory(cJSON_AddObjectToObject(object, key), "floatsAt", floats, count);
}

void put_bytes(cJSON *object, const char *key, const uint8_t *bytes, size_t count)
{
    put_memory(cJSON_AddObjectToObject(object, key), "bytesAt", bytes, count);
}
