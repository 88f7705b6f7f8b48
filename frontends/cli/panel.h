/* What `panel` and `map` tell of the rows that they find. */
#ifndef FRONTENDS_CLI_PANEL_H
#define FRONTENDS_CLI_PANEL_H

#include "frontends/cli/commands.h"
#include "sim/finder/inventory.h"

/* Artwork with its rows found. */
struct found_panel {
    char *svg;
    struct panel *panel;
    struct inventory inventory;
};

/* Takes over the text, which `path` only names. Free the result even if this fails. */
bool find_panel_rows(struct found_panel *found, char *svg, const char *path, struct error *error);
void found_panel_free(struct found_panel *found);

/* panel_report.c. Without a model, a shape that is bound by its pins has no D number. */
void print_rows(FILE *file, const struct found_panel *found);
void add_rows_json(cJSON *report, const struct found_panel *found, const struct model *model);

#endif
