/* Telling which of the files that were dropped is the capture, the panel and the layout. */
#include "frontends/cli/options.h"
#include "frontends/web/engine/requests.h"
#include "frontends/web/host/absent.h"
#include "sim/base/memory.h"
#include "sim/host/output.h"
#include "sim/text/json.h"

#include <stdlib.h>

enum { MOST_TRIED = 40 };

static bool is_layout(const char *path)
{
    cJSON *json = json_load(path, &(struct error){""});
    bool has_transfers = cJSON_GetObjectItem(json, "transfers") != NULL;
    cJSON_Delete(json);
    return has_transfers;
}

static bool opens(const char *path)
{
    struct error error = {""};
    struct options options = default_options();
    struct source *source = NEW(struct source);
    bool has_opened = source_open(source, input_open(path, &error), &options.run);
    source_close(source);
    free(source);
    return has_opened;
}

/* Some exports are a folder. If nothing opens, the first file will say why when it is run. */
static const char *choose_capture(const cJSON *files, const char *folder)
{
    int count = cJSON_GetArraySize(files);
    if (count > 1 && opens(folder))
        return folder;
    for (int i = 0; count > 1 && i < MIN(count, MOST_TRIED); i++)
        if (opens(cJSON_GetArrayItem(files, i)->valuestring))
            return cJSON_GetArrayItem(files, i)->valuestring;
    return count ? files->child->valuestring : NULL;
}

void answer_sort(const cJSON *request, cJSON *answer)
{
    cJSON *captures = cJSON_AddArrayToObject(answer, "captures");
    cJSON *panels = cJSON_AddArrayToObject(answer, "panels");
    cJSON *layouts = cJSON_AddArrayToObject(answer, "layouts");
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(request, "paths")) {
        const char *path = item->valuestring;
        const char *format = promised_format(path) ? promised_format(path) : "";
        if (is_one_of(format, "mp4 webm mkv avi mov gif jpg jpeg heic png"))
            put_own_text(
                answer, "refusal",
                new_text("%s: `ccbsim map`, which reads films and photographs, " NEEDS_NATIVE,
                         path));
        else if (same_name(format, "svg"))
            add_text(panels, path);
        else if (!same_name(format, "json"))
            add_text(captures, path);
        else if (is_layout(path))
            add_text(layouts, path);
        else /* before the drawings, since it may be what binds one */
            cJSON_InsertItemInArray(panels, 0, cJSON_CreateString(path));
    }
    put_text(answer, "capture", choose_capture(captures, text_of(request, "folder")));
}

void answer_parts(const cJSON *request, cJSON *answer)
{
    (void)request;
    cJSON *names = cJSON_AddArrayToObject(answer, "names");
    for (int i = 0; part_at(i); i++)
        add_text(names, part_at(i)->name);
}
