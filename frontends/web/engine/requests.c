/* The page's one way in to the engine. */
#include "frontends/web/engine/requests.h"

#include "frontends/web/host/linkage.h"

#include <string.h>

static const struct {
    const char *verb;
    request_handler *handler;
} VERBS[] = {
    {"sort", answer_sort},           {"parts", answer_parts},     {"open", answer_open},
    {"summary", answer_summary},     {"show", answer_show},       {"marks", answer_marks},
    {"advance", answer_advance},     {"control", answer_control}, {"scope", answer_scope},
    {"transfers", answer_transfers}, {"glass", answer_glass},     {"drawing", answer_drawing},
    {"artwork", answer_artwork},     {"design", answer_design},   {"edit", answer_edit},
    {"save", answer_save},
};

/* The caller frees the answer. */
EXPORT(ask) char *ask(const char *verb, const char *text);
char *ask(const char *verb, const char *text)
{
    cJSON *request = cJSON_Parse(text);
    cJSON *answer = cJSON_CreateObject();
    for (int i = 0; i < COUNT_OF(VERBS); i++)
        if (strcmp(verb, VERBS[i].verb) == 0)
            VERBS[i].handler(request, answer);
    char *result = cJSON_PrintUnformatted(answer);
    cJSON_Delete(request);
    cJSON_Delete(answer);
    return result;
}
