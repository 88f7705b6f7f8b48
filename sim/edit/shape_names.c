/* An index of the names in a drawing. */
#include "sim/edit/shape_names.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/panel/names.h"

#include <stdlib.h>
#include <string.h>

#define JOINERS " _-"
#define AUTOMATIC_NAMES                                                                            \
    "path rect rectangle circle ellipse line polygon polyline text tspan image use g group layer " \
    "frame vector union subtract svg xmlid"

enum { AS_COPY = 1, AS_WRITTEN };

/* An id cannot start with a digit or hold a space, so "1A" may be "_1A", and "LO BAT" "LO-BAT". */
static char *key_of(const char *name)
{
    char *key = copy_text(name);
    char *out = key;
    for (const char *in = name; *in; in++) {
        if (!strchr(JOINERS, *in))
            *out++ = lower_case(*in);
        else if (out > key && out[-1] != '_' && in[strspn(in, JOINERS)])
            *out++ = '_';
    }
    *out = '\0';
    return key;
}

/* Cuts "1a_2" or "1a_copy" down to "1a". False if the key is no copy's. */
static bool cut_copy_ending(char *key)
{
    char *ending = strrchr(key, '_');
    if (!ending || !(is_digit(ending[1]) ? !ending[1 + strspn(ending + 1, "0123456789")]
                                         : strcmp(ending, "_copy") == 0))
        return false;
    *ending = '\0';
    return true;
}

static void add_key(struct shape_names *names, const char *name, int element, int rank)
{
    struct shape_name entry = {key_of(name), element, rank};
    *APPEND(names->list, names->count) = entry;
}

/* Only the strongest name counts as a copy's: a duplicate that was renamed keeps its old id. */
static void add_element(struct shape_names *names, const struct svg_element *element, int index)
{
    const char *strongest = NULL;
    for (int i = 0; i < element->name_count; i++) {
        if (element->names[i].is_made_up)
            continue;
        add_key(names, element->names[i].text, index, AS_WRITTEN + i);
        strongest = element->names[i].text;
    }
    if (!strongest)
        return;
    struct binding binding = meaning_of(strongest).binding;
    char *key = key_of(strongest);
    if (binding.d)
        add_key(names, binding_words(binding).text, index, AS_COPY);
    while (cut_copy_ending(key))
        add_key(names, key, index, AS_COPY);
    free(key);
}

static int by_key(const void *a, const void *b)
{
    return strcmp(((const struct shape_name *)a)->key, ((const struct shape_name *)b)->key);
}

void shape_names_add(struct shape_names *names, const char *name, int element)
{
    add_key(names, name, element, AS_COPY);
}

void shape_names_sort(struct shape_names *names)
{
    if (names->list)
        qsort(names->list, (size_t)names->count, sizeof *names->list, by_key);
}

struct shape_names shape_names_of(const struct svg *svg)
{
    struct shape_names names = {0};
    for (int i = 0; i < svg->count; i++)
        if (svg->elements[i].is_in_place)
            add_element(&names, &svg->elements[i], i);
    shape_names_sort(&names);
    return names;
}

void shape_names_free(struct shape_names *names)
{
    for (int i = 0; i < names->count; i++)
        free(names->list[i].key);
    free(names->list);
}

struct shape_names shape_names_find(const struct shape_names *names, const char *name)
{
    struct shape_name wanted = {key_of(name)};
    struct shape_names found = {0};
    if (names->list && *wanted.key)
        found.list = bsearch(&wanted, names->list, (size_t)names->count, sizeof wanted, by_key);
    while (found.list && found.list > names->list && by_key(found.list - 1, &wanted) == 0)
        found.list--;
    while (found.list && found.list + found.count < names->list + names->count &&
           by_key(found.list + found.count, &wanted) == 0)
        found.count++;
    free(wanted.key);
    return found;
}

const char *given_name(const struct svg_element *element)
{
    for (int i = element->name_count - 1; i >= 0; i--) {
        const char *name = element->names[i].text;
        struct words stem = words_of("%.*s", (int)strcspn(name, JOINERS "0123456789"), name);
        if (*name && !element->names[i].is_made_up && !is_one_of(stem.text, AUTOMATIC_NAMES))
            return name;
    }
    return NULL;
}
