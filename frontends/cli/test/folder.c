/* Finding the cases in a folder and below it, and accounting for every other file. */
#include "frontends/cli/test/test.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* In the order in which the files of one name are sorted. */
enum file_kind { CAPTURE, GOLDEN, CASE_OPTIONS, COMPANION, STRANGER };

struct entry {
    char *path; /* from the suite's folder */
    size_t name_length;
    enum file_kind kind;
};

struct listing {
    const char *folder;
    bool is_updating;
    struct error *error;
    struct entry *entries;
    int count;
};

/* Folders are remembered on the way down, since a link may lead back up. */
struct ancestor {
    const struct ancestor *parent;
    struct stat status;
};

static const struct {
    const char *suffix;
    enum file_kind kind;
} SUFFIXES[] = {
    {GOLDEN_SUFFIX, GOLDEN}, {OPTIONS_SUFFIX, CASE_OPTIONS},
    {".ccb", CAPTURE},       {".ccb.gz", CAPTURE},
    {".vcd", CAPTURE},       {".vcd.gz", CAPTURE},
    {".fst", CAPTURE},       {".fst.gz", CAPTURE},
    {".csv", CAPTURE},       {".csv.gz", CAPTURE},
    {".hex", CAPTURE},       {".hex.gz", CAPTURE},
    {".sr", CAPTURE},        {".sal", CAPTURE},
    {".dsl", CAPTURE},       {".elf", CAPTURE},
    {".json", COMPANION},    {".svg", COMPANION},
    {".xml", COMPANION},     {PICTURE_SUFFIX, COMPANION},
};

static enum file_kind kind_of(const char *path, size_t *name_length)
{
    *name_length = strlen(path);
    for (int i = 0; i < COUNT_OF(SUFFIXES); i++) {
        if (has_suffix(path, SUFFIXES[i].suffix)) {
            *name_length -= strlen(SUFFIXES[i].suffix);
            return SUFFIXES[i].kind;
        }
    }
    return STRANGER;
}

bool is_case_material(const char *path)
{
    return kind_of(path, &(size_t){0}) < COMPANION;
}

static bool is_ancestor(const struct ancestor *ancestor, const struct stat *status)
{
    for (; ancestor; ancestor = ancestor->parent)
        if (ancestor->status.st_dev == status->st_dev && ancestor->status.st_ino == status->st_ino)
            return true;
    return false;
}

/* A subfolder of captures alone, such as a build's, is not yet a part of the suite. */
static bool holds_cases(struct dirent *const *names, int count)
{
    for (int i = 0; i < count; i++) {
        enum file_kind kind = kind_of(names[i]->d_name, &(size_t){0});
        if (kind == GOLDEN || kind == CASE_OPTIONS || after_word(names[i]->d_name, ".ccb"))
            return true;
    }
    return false;
}

/* `prefix` is empty, or a subfolder's path and a slash. */
// NOLINTNEXTLINE(misc-no-recursion): it goes as deep as the folders do
static void list_folder(struct listing *listing, const char *prefix, const struct ancestor *parent)
{
    char *folder = new_text("%s%s%s", listing->folder, *prefix ? "/" : "", prefix);
    struct ancestor self = {parent};
    struct dirent **names = NULL;
    int count = stat(folder, &self.status) == 0 ? scandir(folder, &names, NULL, NULL) : -1;
    if (count < 0)
        error_set_at(listing->error, folder, 0, "cannot list it: %s; name a folder of cases",
                     strerror(errno));
    bool has_cases = !parent || listing->is_updating || holds_cases(names, count);
    for (int i = 0; i < count; i++) {
        const char *name = names[i]->d_name;
        char *whole = new_text("%s/%s", folder, name);
        struct entry entry = {new_text("%s%s", prefix, name)};
        entry.kind = kind_of(entry.path, &entry.name_length);
        struct stat status;
        if (name[0] == '.') {
            entry.kind = entry.kind < COMPANION ? STRANGER : COMPANION;
        } else if (entry.kind == CAPTURE) {
            entry.kind = has_cases ? CAPTURE : STRANGER;
        } else if (stat(whole, &status) == 0 && S_ISDIR(status.st_mode)) {
            char *below = new_text("%s/", entry.path);
            if (!is_ancestor(&self, &status))
                list_folder(listing, below, &self);
            entry.kind = COMPANION;
            free(below);
        }
        *APPEND(listing->entries, listing->count) = entry;
        free(whole);
        free(names[i]);
    }
    free((void *)names);
    free(folder);
}

static int compare_names(const struct entry *a, const struct entry *b)
{
    int order = memcmp(a->path, b->path, MIN(a->name_length, b->name_length));
    return order ? order : (int)a->name_length - (int)b->name_length;
}

static int by_name(const void *a, const void *b)
{
    const struct entry *first = a;
    const struct entry *second = b;
    int order = compare_names(first, second);
    order = order ? order : (int)first->kind - (int)second->kind;
    return order ? order : strcmp(first->path, second->path);
}

/* Two cases of one name would share a golden dump, and a golden with no case guards nothing. */
static void account_for(struct suite *suite, const struct listing *listing, int index)
{
    const struct entry *entry = &listing->entries[index];
    bool has_case = index > 0 && compare_names(entry - 1, entry) == 0;
    bool is_gzipped_copy =
        has_case && has_suffix(entry->path, ".gz") && after_prefix(entry->path, entry[-1].path);
    if (has_case && entry->kind == CAPTURE && !is_gzipped_copy) {
        suite->cases[suite->count - 1].problem = "another case has the same name; rename one";
    } else if (!has_case && entry->kind <= GOLDEN) {
        *APPEND(suite->cases, suite->count) = (struct case_file){
            new_text("%.*s", (int)entry->name_length, entry->path),
            new_text("%s/%s", listing->folder, entry->path),
            entry->kind == GOLDEN ? "this golden dump has no case; add one, or delete it" : NULL};
    } else if (entry->kind == STRANGER || is_gzipped_copy ||
               (!has_case && entry->kind == CASE_OPTIONS)) {
        suite->passed_over++;
        line_item(&suite->passed_over_names, "%s", entry->path);
    }
}

bool suite_find(struct suite *suite, const char *folder, bool is_updating, struct error *error)
{
    struct listing listing = {folder, is_updating, error};
    *suite = (struct suite){0};
    list_folder(&listing, "", NULL);
    if (listing.entries)
        qsort(listing.entries, (size_t)listing.count, sizeof *listing.entries, by_name);
    for (int i = 0; i < listing.count; i++)
        account_for(suite, &listing, i);
    for (int i = 0; i < listing.count; i++)
        free(listing.entries[i].path);
    free(listing.entries);
    make_plain(suite->passed_over_names.text);
    if (suite->count == 0)
        error_set_at(error, folder, 0, "it holds no cases; add scripts (.ccb) or captures");
    return !failed(error);
}

void suite_free(struct suite *suite)
{
    for (int i = 0; i < suite->count; i++) {
        free(suite->cases[i].name);
        free(suite->cases[i].path);
    }
    free(suite->cases);
}
