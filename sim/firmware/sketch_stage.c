/* Arduino's tools want NAME/NAME.ino and folders of libraries. This makes them, out of links. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/firmware/sketch.h"
#include "sim/host/paths.h"
#include "sim/host/workspace.h"

#include <stdlib.h>
#include <string.h>

enum { HIGHEST_LIBRARY = 4 }; /* folders above the sketch */

static void put(const struct build *build, const char *name, const char *ending, const char *target)
{
    char *path = new_text("sketch/%s/%s%s", build->name, name, ending);
    workspace_put(build->workspace, path, target, build->error);
    free(path);
}

/* Takes over the path. */
static void add_libraries(struct build *build, char *path)
{
    if (is_folder(path) && build->library_count < COUNT_OF(build->libraries))
        build->libraries[build->library_count++] = folder_resolve(path);
    free(path);
}

static void add_environment(void *build, const char *path)
{
    add_libraries(build, copy_text(path));
}

/* A file that lies loose may have other sketches beside it, and folders that are not its own. */
static void put_neighbour(void *context, const char *path)
{
    const struct build *build = context;
    const char *name = base_name(path);
    bool is_its_own = is_named_as_folder(build->main) ||
                      (is_folder(path) ? is_one_of(name, "src include utility")
                                       : !is_source(path) || !defines_setup(path));
    char *own_ino = new_text("%s.ino", build->name);
    if (is_its_own && strcmp(name, base_name(build->main)) != 0 && strcmp(name, own_ino) != 0)
        put(build, name, "", path);
    free(own_ino);
}

/* A .cpp that leaves Arduino.h out was written as an .ino, and needs its prototypes made too. */
static void stage_sketch(struct build *build)
{
    char *text = source_text(build->main);
    bool is_plain = !is_ino(build->main) && strstr(text, "Arduino.h");
    free(text);
    put(build, build->name, ".ino", is_plain ? NULL : build->main);
    if (is_plain)
        put(build, base_name(build->main), "", build->main);
    folder_visit(build->folder, put_neighbour, build);
}

/* An .ino is compiled only at the top, and all else below src. */
static void put_project_source(void *context, const char *path)
{
    const struct build *build = context;
    char *name = new_text("%s%s", is_ino(path) ? "" : "src/", base_name(path));
    put(build, name, "", path);
    free(name);
}

static void stage_project(struct build *build)
{
    char *sources = new_text("%s/src", build->folder);
    char *headers = new_text("%s/include", build->folder);
    char *downloads = new_text("%s/.pio/libdeps", build->folder);
    put(build, build->name, ".ino", NULL);
    folder_visit(sources, put_project_source, build);
    if (is_folder(headers))
        put(build, "include", "", headers);
    folder_visit(downloads, add_environment, build);
    add_libraries(build, new_text("%s/lib", build->folder));
    free(downloads);
    free(headers);
    free(sources);
}

/* Above the sketch may be a sketchbook, or the library whose example it is. */
static void look_above(struct build *build)
{
    char *folder = folder_resolve(build->folder);
    for (int i = 0; i <= HIGHEST_LIBRARY && strrchr(folder, '/') > folder; i++) {
        add_libraries(build, new_text("%s/libraries", folder));
        bool is_examples = is_one_of(base_name(folder), "examples example");
        *strrchr(folder, '/') = '\0';
        if (!is_examples)
            continue;
        char *name = new_text("own/%s", base_name(folder));
        workspace_put(build->workspace, name, folder, build->error);
        free(name);
        break;
    }
    add_libraries(build, new_text("%s/own", build->workspace));
    free(folder);
}

/* Of libraries that are alike, the builders take the last. */
void sketch_stage(struct build *build)
{
    const char *given = environment_text("LIBRARIES");
    add_libraries(build, *given ? copy_text(given)
                                : new_text("%s/Arduino/libraries", environment_text("HOME")));
    if (is_platformio(build->main)) {
        stage_project(build);
    } else {
        stage_sketch(build);
        look_above(build);
    }
}
