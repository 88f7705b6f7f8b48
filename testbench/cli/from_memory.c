/*
 * Replays a capture that is handed over as bytes, and prints its report as JSON.
 * Standard input has a line "SIZE NAME" before each file's bytes. The argument names the capture.
 */
#include "sim/base/memory.h"
#include "sim/report/json.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 16 };

int main(int argc, char **argv)
{
    static struct named_bytes files[MOST_FILES + 1];
    static char lines[MOST_FILES][256];
    static char *contents[MOST_FILES];
    static struct session session;
    for (int i = 0; i < MOST_FILES && fgets(lines[i], sizeof lines[i], stdin); i++) {
        char *name = NULL;
        size_t size = strtoul(lines[i], &name, 10);
        name[strcspn(name, "\n")] = '\0';
        contents[i] = allocate(size, 1);
        files[i] = (struct named_bytes){name + 1, contents[i], fread(contents[i], 1, size, stdin)};
    }

    struct error error = {""};
    struct input input = input_open_memory(argv[argc - 1], files, &error);
    if (session_open_chip(&session, input, &RUN_DEFAULTS) && session_finish(&session)) {
        struct report *report = report_new(&session);
        cJSON *json = report_json(report);
        char *text = cJSON_Print(json);
        puts(text);
        cJSON_free(text);
        cJSON_Delete(json);
        report_free(report);
    }
    session_close(&session);
    fputs(error.text, stderr);
    return failed(&error);
}
