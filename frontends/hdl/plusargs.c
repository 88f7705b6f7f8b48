/* Parses the plusargs, and matches them to instances. */
#include "frontends/hdl/plusargs.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* "lcd.vcd" is for every instance, and "radio:lcd.vcd" for one. */
static struct plusarg file_plusarg(const char *name, const char *formats, const char *text)
{
    char *copy = copy_text(text);
    const char *colon = strchr(copy, ':');
    const char *file = colon ? colon + 1 : copy;
    return (struct plusarg){name, formats, copy, *file ? file : NULL,
                            colon ? new_text("%.*s", (int)(colon - copy), copy) : NULL};
}

static struct plusarg view_plusarg(const char *text)
{
    char *copy = copy_text(text);
    return (struct plusarg){"+ccbsim_view", NULL, copy, *copy ? copy : NULL,
                            strcmp(copy, "*") != 0 ? copy_text(copy) : NULL};
}

struct plusargs plusargs_from(const char *vcd, const char *png, const char *view)
{
    return (struct plusargs){file_plusarg("+ccbsim_vcd", "vcd gz fst", vcd),
                             file_plusarg("+ccbsim_png", "png", png), view_plusarg(view)};
}

void plusargs_free(struct plusargs *plusargs)
{
    struct plusarg *all[] = {&plusargs->vcd, &plusargs->png, &plusargs->view};
    for (int i = 0; i < COUNT_OF(all); i++) {
        free(all[i]->text);
        free(all[i]->selector);
    }
}

/* Why a word that starts with this plusarg's name has no effect, or NULL if it has. */
static const char *why_unused(const struct plusarg *plusarg, const char *word)
{
    const char *equals = strchr(word, '=');
    const char *text = equals ? equals + 1 : plusarg->formats ? "" : "*";
    if (plusarg->value && strcmp(text, plusarg->text) == 0)
        return NULL;
    if (!*text || has_suffix(text, ":"))
        return plusarg->formats ? "it names no file; put one after an '='"
                                : "it names no instance; name one, or leave the '=' out";
    if (*plusarg->text)
        return "only one of a kind counts; give it once, for one instance or for all";
    if (strncmp(word, plusarg->name, strlen(plusarg->name)) != 0)
        return "its name has capitals; write it in lower case";
    return "it never reached the simulation; have the C++ harness call commandArgs(argc, argv)";
}

void plusargs_check(const struct plusargs *plusargs, const char *word,
                    struct diagnostics *diagnostics)
{
    size_t signs = strspn(word, "+-");
    if (signs == 0 || !after_prefix(word + signs, "ccbsim"))
        return;
    const struct plusarg *all[] = {&plusargs->vcd, &plusargs->png, &plusargs->view};
    struct words name = words_of("%.*s", (int)strcspn(word, "="), word);
    struct finding finding = warning_of("plusarg", diagnostics->count, 0);
    struct nearest nearest = {0};
    for (int i = 0; i < COUNT_OF(all); i++) {
        if (same_name(name.text, all[i]->name)) {
            const char *reason = why_unused(all[i], word);
            if (reason)
                report(diagnostics, finding, "%.200s does nothing, because %s", word, reason);
            return;
        }
        nearest_offer(&nearest, name.text, all[i]->name);
    }
    report(diagnostics, finding, "ccbsim has no plusarg %s%s", name.text,
           nearest_hint(&nearest, "there are +ccbsim_vcd, +ccbsim_png and +ccbsim_view").text);
}

/* A list or a pattern counts too, so that it is refused and does not become a file's name. */
static bool may_mean_instances(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("_$.[]*?,", *at))
            return false;
    return !is_digit(*name);
}

static bool first_folder_exists(const char *path)
{
    char *folder = new_text("%.*s", (int)strcspn(path, "/"), path);
    bool exists = strchr(path, '/') && access(folder, F_OK) == 0;
    free(folder);
    return exists;
}

bool plusarg_drop_selector(struct plusarg *plusarg)
{
    if (!plusarg->formats ||
        (may_mean_instances(plusarg->selector) && !first_folder_exists(plusarg->text)))
        return false;
    free(plusarg->selector);
    plusarg->selector = NULL;
    plusarg->value = plusarg->text;
    return true;
}

bool plusarg_selects(const struct plusarg *plusarg, const char *path)
{
    return plusarg->value && (!plusarg->selector || path_has_name(path, plusarg->selector));
}

static char *with_name(const char *pattern, const char *name)
{
    char *file = copy_text("");
    for (const char *mark = pattern; mark;) {
        mark = strstr(pattern, "%m");
        char *longer = mark ? new_text("%s%.*s%s", file, (int)(mark - pattern), pattern, name)
                            : new_text("%s%s", file, pattern);
        free(file);
        file = longer;
        pattern = mark ? mark + 2 : pattern;
    }
    return file;
}

char *plusarg_file(const struct plusarg *plusarg, const char *name, int copy)
{
    char *file = with_name(plusarg->value, name);
    if (copy == 1)
        return file;
    const char *base = base_name(file);
    int stem = (int)(base - file) + (int)strcspn(base, ".");
    char *numbered = new_text("%.*s.%d%s", stem, file, copy, file + stem);
    free(file);
    return numbered;
}

const char *longer_name(const char *path, const char *name)
{
    const char *start = name ? name - 1 : strchr(path, '\0');
    while (start > path && start[-1] != '.')
        start--;
    return start;
}

bool path_has_name(const char *path, const char *name)
{
    const char *own = longer_name(path, NULL);
    while (own != path && !same_name(own, name))
        own = longer_name(path, own);
    return same_name(own, name);
}
