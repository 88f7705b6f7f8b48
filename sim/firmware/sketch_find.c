/* Finding the one sketch in what the user has named. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/firmware/sketch.h"
#include "sim/host/paths.h"
#include "sim/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 5, LARGEST_SOURCE = 1 << 24, MOST_NAMED = 4 };

bool is_ino(const char *path)
{
    return has_suffix(path, ".ino") || has_suffix(path, ".pde");
}

bool is_source(const char *path)
{
    return is_ino(path) || has_suffix(path, ".cpp");
}

bool is_platformio(const char *path)
{
    return strcmp(base_name(path), "platformio.ini") == 0;
}

char *source_text(const char *path)
{
    char *text = text_load(path, LARGEST_SOURCE, &(struct error){""});
    return text ? text : copy_text("");
}

bool defines_setup(const char *path)
{
    char *text = source_text(path);
    bool is_there = false;
    for (char *rest = text, *line = NULL; !is_there && (line = next_item(&rest, "\n\r;}"));) {
        const char *name = after_prefix(line, "void");
        const char *after = name ? after_prefix(name + strspn(name, " \t"), "setup") : NULL;
        is_there = after && after[strspn(after, " \t")] == '(';
    }
    free(text);
    return is_there;
}

bool is_named_as_folder(const char *path)
{
    char *beside = path_beside(path, ".");
    char *folder = folder_resolve(beside);
    char *name = new_text("%s.ino", base_name(folder));
    bool is_so = strcmp(name, base_name(path)) == 0;
    free(name);
    free(folder);
    free(beside);
    return is_so;
}

struct search {
    int depth;
    bool takes_examples;
    int count;
    char *first;
    struct line names;
    char *leader;    /* in the folder at hand: the file that speaks for all of it */
    bool has_export; /* of Saleae Logic, which is a folder too */
};

static void add(struct search *search, const char *path)
{
    if (search->count++ == 0)
        search->first = copy_text(path);
    if (search->count <= MOST_NAMED)
        line_item(&search->names, "%s", path);
}

static void look_for_leader(void *context, const char *path)
{
    struct search *search = context;
    search->has_export |= search->depth == 0 && matches_pattern("digital_*.bin", base_name(path));
    if (is_platformio(path) || (!search->leader && is_ino(path) && is_named_as_folder(path))) {
        free(search->leader);
        search->leader = copy_text(path);
    }
}

static void look_at_file(void *search, const char *path)
{
    if (is_source(path) && is_file(path) && defines_setup(path))
        add(search, path);
}

static void look_in_folder(struct search *search, const char *path);

static void look_below(void *context, const char *path)
{
    struct search *search = context;
    bool is_aside = is_one_of(base_name(path), "examples libraries");
    if (!is_folder(path) || search->depth == DEEPEST || (is_aside && !search->takes_examples))
        return;
    search->depth++;
    look_in_folder(search, path);
    search->depth--;
}

/* What lies below a sketch is its own. */
static void look_in_folder(struct search *search, const char *path)
{
    int before = search->count;
    folder_visit(path, look_for_leader, search);
    if (search->leader)
        add(search, search->leader);
    else
        folder_visit(path, look_at_file, search);
    free(search->leader);
    search->leader = NULL;
    if (search->count == before && !search->has_export)
        folder_visit(path, look_below, search);
}

static struct search search_in(const struct input *input)
{
    struct search search = {0};
    if (!input->kind || !input->file || input->is_stream)
        return search;
    if (!input->is_folder && (is_source(input->name) || is_platformio(input->name)))
        add(&search, input->name);
    for (int turn = 0; input->is_folder && search.count == 0 && turn < 2; turn++) {
        search.takes_examples = turn > 0;
        look_in_folder(&search, input->name);
    }
    return search;
}

bool is_sketch(const struct input *input)
{
    struct search search = search_in(input);
    free(search.first);
    return search.count > 0 && !search.has_export;
}

char *sketch_find(const struct input *input)
{
    struct search search = search_in(input);
    if (search.count == 1)
        return search.first;
    error_set_at(input->error, input->name, 0, "it holds %d sketches; name one, such as %s",
                 search.count, search.names.text);
    free(search.first);
    return NULL;
}
