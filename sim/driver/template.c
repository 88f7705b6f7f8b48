/* Keeping the blanks, and expanding a template with them. */
#include "sim/driver/template.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

char **blank(struct blanks *blanks, const char *key)
{
    for (int i = 0; i < blanks->count; i++)
        if (strcmp(blanks->list[i].key, key) == 0)
            return &blanks->list[i].text;
    struct blank *added = APPEND(blanks->list, blanks->count);
    added->key = key;
    return &added->text;
}

const char *blank_text(const struct blanks *blanks, const char *key)
{
    for (int i = 0; i < blanks->count; i++)
        if (strcmp(blanks->list[i].key, key) == 0)
            return blanks->list[i].text;
    return "";
}

static const char *text_at(const struct blanks *blanks, const char *key)
{
    return blank_text(blanks, words_of("%.*s", (int)strcspn(key, "@\n"), key).text);
}

static void write_line(FILE *file, const char *line, const struct blanks *blanks)
{
    for (; *line != '\n'; line++) {
        if (*line == '@') {
            fputs(text_at(blanks, line + 1), file);
            line = strchr(line + 1, '@');
        } else {
            fputc(*line, file);
        }
    }
    fputc('\n', file);
}

void write_template(FILE *file, const char *text, const struct blanks *blanks)
{
    unsigned dropped = 0; /* a bit for each open condition, the innermost lowest */
    for (const char *line = text; *line; line = strchr(line, '\n') + 1) {
        const char *key = after_prefix(line, "@if ");
        if (key)
            dropped = dropped << 1 | !*text_at(blanks, key);
        else if (after_prefix(line, "@else\n"))
            dropped ^= 1;
        else if (after_prefix(line, "@end\n"))
            dropped >>= 1;
        else if (!dropped)
            write_line(file, line, blanks);
    }
}

void blanks_free(struct blanks *blanks)
{
    for (int i = 0; i < blanks->count; i++)
        free(blanks->list[i].text);
    free(blanks->list);
}
