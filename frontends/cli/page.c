/* Laying text out for a terminal. */
#include "frontends/cli/commands.h"
#include "sim/base/strings.h"

#include <string.h>

enum { PAGE_WIDTH = 100, LABEL_WIDTH = 13 };

struct words capitals(const char *name)
{
    struct words words = words_of("%s", name);
    for (char *at = words.text; *at; at++)
        *at = (char)(is_letter(*at) ? *at & ~0x20 : *at);
    return words;
}

/* Long text is folded under itself, after a comma where there is one. */
void print_field(FILE *file, const char *label, const char *text)
{
    for (size_t room = PAGE_WIDTH - LABEL_WIDTH; *text; label = "") {
        size_t length = strlen(text);
        if (length > room) {
            length = room;
            while (length > room / 2 && strncmp(text + length - 1, ", ", 2) != 0)
                length--;
            length = length > room / 2 ? length : room;
            while (length > 1 && text[length] != ' ')
                length--;
        }
        fprintf(file, "%-*s %.*s\n", LABEL_WIDTH - 1, label, (int)length, text);
        text += length + (text[length] == ' ');
    }
}

void print_json(FILE *file, cJSON *json)
{
    char *text = cJSON_Print(json);
    fprintf(file, "%s\n", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(json);
}
