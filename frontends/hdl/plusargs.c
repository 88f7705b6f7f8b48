#include "frontends/hdl/plusargs.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* "lcd.vcd" is for every instance, and "radio:lcd.vcd" for one. */
static struct plusarg file_plusarg(const char *name, const char *text)
{
    const char *colon = strchr(text, ':');
    const char *file = colon ? colon + 1 : text;
    return (struct plusarg){name, *file ? copy_text(file) : NULL,
                            colon ? new_text("%.*s", (int)(colon - text), text) : NULL};
}

struct plusargs plusargs_from(const char *vcd, const char *png, const char *view)
{
    return (struct plusargs){file_plusarg("+ccbsim_vcd", vcd),
                             file_plusarg("+ccbsim_png", png),
                             {"+ccbsim_view", *view ? copy_text(view) : NULL,
                              strcmp(view, "*") != 0 ? copy_text(view) : NULL}};
}

void plusargs_free(struct plusargs *plusargs)
{
    struct plusarg *all[] = {&plusargs->vcd, &plusargs->png, &plusargs->view};
    for (int i = 0; i < COUNT_OF(all); i++) {
        free(all[i]->value);
        free(all[i]->selector);
    }
}

bool plusarg_selects(const struct plusarg *plusarg, const char *path)
{
    return plusarg->value && (!plusarg->selector || path_has_name(path, plusarg->selector));
}

char *plusarg_file(const struct plusarg *plusarg, const char *name, int copy)
{
    const char *value = plusarg->value;
    const char *mark = strstr(value, "%m");
    char *file =
        mark ? new_text("%.*s%s%s", (int)(mark - value), value, name, mark + 2) : copy_text(value);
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

bool command_has_plusargs(void)
{
    FILE *file = fopen("/proc/self/cmdline", "rb");
    if (!file)
        return false;
    bool found = false;
    for (int before = EOF, next = 0; !found && (next = getc(file)) != EOF; before = next)
        found = before == '\0' && next == '+';
    fclose(file);
    return found;
}
