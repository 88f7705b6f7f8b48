/* Laying text out for a terminal. */
#include "frontends/cli/commands.h"
#include "sim/base/strings.h"

#include <string.h>

enum { PAGE_WIDTH = 100, LABEL_WIDTH = 13 };

/* Long text is folded under itself, after a comma where there is one. */
/* After a comma if there is one near, or else a word; a word that fills the line is cut. */
static size_t line_length(const char *text, size_t room)
{
    if (strlen(text) <= room)
        return strlen(text);
    for (size_t length = room; length > room / 2; length--)
        if (strncmp(text + length - 1, ", ", 2) == 0)
            return length;
    for (size_t length = room; length > 0; length--)
        if (text[length] == ' ')
            return length;
    while (room > 1 && (text[room] & 0xC0) == 0x80)
        room--;
    return room;
}

void print_field(FILE *file, const char *label, const char *text)
{
    for (; *text; label = "") {
        size_t length = line_length(text, PAGE_WIDTH - LABEL_WIDTH);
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

/* The remedy has a line of its own, under the cause. */
void print_error(FILE *file, const char *lead, const struct error *error)
{
    const char *remedy = error_remedy(error);
    int cause = (int)(remedy ? (size_t)(remedy - error->text) - 2 : strlen(error->text));
    fprintf(file, "%s%.*s\n", lead, cause, error->text);
    if (remedy)
        fprintf(file, "%*s%s\n", (int)strlen(lead), "", remedy);
}
