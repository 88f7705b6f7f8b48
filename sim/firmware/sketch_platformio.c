/* What a build needs from platformio.ini: the board, clock and macros of its first environment. */
#include "sim/base/strings.h"
#include "sim/firmware/sketch.h"

#include <stdlib.h>
#include <string.h>

static void take_flags(struct platformio *project, char *flags)
{
    for (char *flag = NULL; (flag = next_item(&flags, " \t"));) {
        const char *macro = strcmp(flag, "-D") == 0 ? next_item(&flags, " \t") : NULL;
        macro = macro ? macro : strncmp(flag, "-D", 2) == 0 ? flag + 2 : NULL;
        if (macro && !strpbrk(macro, "\"'\\${"))
            line_add(&project->defines, " -D%s", macro);
        else if (*flag && strncmp(flag, "-W", 2) != 0)
            line_item(&project->left_out, "%s", macro ? macro : flag);
    }
}

static void take_setting(struct platformio *project, const char *key, char *value)
{
    bool is_harmless = is_one_of(key, "platform framework lib_deps") ||
                       after_prefix(key, "monitor_") || after_prefix(key, "upload_");
    if (same_name(key, "board"))
        project->board = words_of("%.60s", value);
    else if (same_name(key, "board_build.f_cpu"))
        project->clock = (double)strtol(value, NULL, 10);
    else if (same_name(key, "build_flags"))
        take_flags(project, value);
    else if (!is_harmless && !strstr(project->left_out.text, key))
        line_item(&project->left_out, "%s", key);
}

void platformio_read(struct platformio *project, const char *path)
{
    char *text = source_text(path);
    struct words chosen = {""};
    const char *section = "";
    const char *key = "";
    for (char *rest = text, *line = NULL; (line = next_item(&rest, "\n"));) {
        line[*line == '#' ? 0 : strcspn(line, ";")] = '\0';
        char *value = line + strcspn(line, "= \t");
        value += strspn(value, " \t");
        if (*line == '[') {
            section = trim(line);
            chosen = !chosen.text[0] && after_prefix(line, "[env:") ? words_of("%.90s", section)
                                                                    : chosen;
            continue;
        }
        /* A line with no key goes on with the one before. */
        if (*value == '=' && is_letter(*line)) {
            *value++ = '\0';
            key = trim(line);
        } else {
            value = line;
        }
        value = trim(value);
        if (*value && same_name(key, "default_envs") && !chosen.text[0])
            chosen = words_of("[env:%.*s]", (int)MIN(strcspn(value, ", "), 80), value);
        else if (*value && (same_name(section, "[env]") || same_name(section, chosen.text)))
            take_setting(project, key, value);
    }
    free(text);
}
