/* Design mode's save without its window. Prints what each shape is bound to afterwards. */
#include "sim/panel/rebind.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments)
{
    struct error error = {""};
    if (count != 4) {
        fputs("usage: rebind_shape PANEL SHAPE D\n", stderr);
        return 2;
    }
    struct panel *before = panel_load(arguments[1], &error);
    bool is_saved = before && panel_rebind(before, (int)strtol(arguments[2], NULL, 10),
                                           (int)strtol(arguments[3], NULL, 10), &error);
    struct panel *after = is_saved ? panel_load(arguments[1], &error) : NULL;
    for (int i = 0; after && i < after->shape_count; i++)
        puts(is_bound(after->shapes[i].binding) ? binding_words(after->shapes[i].binding).text
                                                : "-");
    fputs(error.text, stderr);
    panel_free(before);
    panel_free(after);
    return failed(&error) ? 2 : 0;
}
