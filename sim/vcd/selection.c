/* Matching patterns against the names of signals. */
#include "sim/vcd/selection.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>

void selection_open(struct selection *selection, const char *patterns)
{
    *selection = (struct selection){.text = copy_text(patterns ? patterns : "")};
    char *rest = selection->text;
    for (const char *pattern = NULL; (pattern = next_item(&rest, ","));)
        APPEND(selection->patterns, selection->count)->text = pattern;
    /* Commas alone are a pattern that matches nothing, not a wish for everything. */
    if (patterns && selection->count == 0)
        APPEND(selection->patterns, selection->count)->text = patterns;
}

void selection_close(struct selection *selection)
{
    free(selection->text);
    free(selection->patterns);
    *selection = (struct selection){0};
}

/* Only a driver's pins have roles: S01 is S1, but the halves of lcd_ce mean nothing. */
static bool is_same_role(const char *role, const char *other)
{
    static const char *const numbered[] = {"COM", "S", "P", "KS"};
    for (int i = 0; i < COUNT_OF(numbered); i++)
        if (name_number(role, numbered[i]))
            return name_number(role, numbered[i]) == name_number(other, numbered[i]);
    return same_name(role, "OSCI") && same_name(other, "OSCI");
}

static enum match match_roles(const char *pattern, const char *name)
{
    struct words first = words_of("%s", name);
    char *cut = strchr(first.text, '_');
    const char *second = cut ? cut + 1 : first.text;
    if (cut)
        *cut = '\0';
    if (!is_same_role(first.text, first.text) || !is_same_role(second, second))
        return NO_MATCH;
    if (is_same_role(first.text, pattern) || is_same_role(second, pattern))
        return MATCH;
    return matches_pattern(pattern, first.text) || matches_pattern(pattern, second)
               ? WILDCARD_ON_A_ROLE
               : NO_MATCH;
}

static enum match match_name(const char *pattern, const char *name)
{
    const char *dot = strrchr(name, '.');
    const char *leaf = dot ? dot + 1 : name;
    if (matches_pattern(pattern, name) || matches_pattern(pattern, leaf))
        return MATCH;
    return match_roles(pattern, leaf);
}

enum match selection_match(const struct selection *selection, const char *name)
{
    enum match best = selection->count ? NO_MATCH : MATCH;
    for (int i = 0; i < selection->count; i++) {
        enum match match = match_name(selection->patterns[i].text, name);
        best = MAX(best, match);
    }
    return best;
}

enum match selection_take(struct selection *selection, const char *name)
{
    for (int i = 0; i < selection->count; i++) {
        struct pattern *pattern = &selection->patterns[i];
        enum match match = match_name(pattern->text, name);
        pattern->best = MAX(pattern->best, match);
    }
    return selection_match(selection, name);
}

const char *selection_unmatched(const struct selection *selection)
{
    for (int i = 0; i < selection->count; i++)
        if (selection->patterns[i].best == NO_MATCH)
            return selection->patterns[i].text;
    return NULL;
}

bool selection_widens_to(const struct selection *selection, const char *name)
{
    for (int i = 0; i < selection->count; i++)
        if (selection->patterns[i].best == MATCH && match_name(selection->patterns[i].text, name))
            return true;
    return false;
}
