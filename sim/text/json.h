/* Reading users' JSON files: every complaint names the file and the place in it. */
#ifndef SIM_TEXT_JSON_H
#define SIM_TEXT_JSON_H

#include "sim/base/error.h"
#include "sim/base/format.h"

#include <cjson/cJSON.h>

enum { MAX_JSON_SIZE = 4 << 20, MAX_JSON_DEPTH = 32 };

/* An object being read. A getter that fails sets the error and returns its fallback. */
struct json {
    const cJSON *object;
    const char *file;
    struct words place; /* "elements[3]", or empty at the top */
    struct error *error;
};

/* The caller deletes it. NULL on an error. */
cJSON *json_load(const char *path, struct error *error);
cJSON *json_parse(const char *text, const char *path, struct error *error);

PRINTF_LIKE(2) void json_complain(const struct json *json, const char *format, ...);
#define json_fail(...) (json_complain(__VA_ARGS__), false)

/* Whether it is an object with none but these space-separated keys, each at most once. */
bool json_has_only(const struct json *json, const char *keys);

/* Checks the "format" key against the newest version that this program knows. */
bool json_check_version(const struct json *json, int newest);

struct json json_child(const struct json *json, const cJSON *object, struct words place);
const cJSON *json_get(const struct json *json, const char *key);

double json_number(const struct json *json, const char *key, double fallback, double min,
                   double max);
int json_integer(const struct json *json, const char *key, int fallback, int min, int max);
const char *json_string(const struct json *json, const char *key, const char *fallback);
bool json_flag(const struct json *json, const char *key, bool fallback);

/* An array of exactly `count` numbers. Leaves `numbers` alone if the key is absent. */
bool json_numbers(const struct json *json, const char *key, double *numbers, int count);

#endif
