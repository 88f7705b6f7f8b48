/*
 * What the page asks of the engine. A request and its answer are JSON, whose types are in
 * worker/protocol.ts. An instance of the engine holds one run, or else one design.
 */
#ifndef FRONTENDS_WEB_ENGINE_REQUESTS_H
#define FRONTENDS_WEB_ENGINE_REQUESTS_H

#include "sim/panel/scene.h"

#include <cjson/cJSON.h>

typedef void request_handler(const cJSON *request, cJSON *answer);

request_handler answer_sort, answer_parts;                              /* files.c */
request_handler answer_open, answer_summary, answer_show, answer_marks; /* run.c */
request_handler answer_advance, answer_control;                         /* firmware.c */
request_handler answer_transfers, answer_scope;                         /* bus.c */
request_handler answer_glass, answer_drawing;                           /* glass.c */
request_handler answer_artwork;                                         /* artwork.c */
request_handler answer_design, answer_edit, answer_save;                /* design.c */

/* values.c. A key that is absent gives zero, or an empty text. */
double number_in(const cJSON *object, const char *key);
bool flag_in(const cJSON *object, const char *key);
const char *text_of(const cJSON *object, const char *key);
picoseconds time_in(const cJSON *object, const char *key);

void put_number(cJSON *object, const char *key, double number);
void put_flag(cJSON *object, const char *key, bool flag);
void put_text(cJSON *object, const char *key, const char *text);
void put_own_text(cJSON *object, const char *key, char *text); /* and frees it */
void put_time(cJSON *object, const char *key, picoseconds time);
void put_box(cJSON *object, const char *key, struct box box);
void put_color(cJSON *object, const char *key, struct color color);
cJSON *add_object(cJSON *list);
void add_text(cJSON *list, const char *text);

/* These hand the memory over. The worker copies it into a typed array, and frees it. */
void put_floats(cJSON *object, const char *key, const float *floats, size_t count);
void put_bytes(cJSON *object, const char *key, const uint8_t *bytes, size_t count);

#endif
