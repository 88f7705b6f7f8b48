/* For an editor whose panel is kept in files. */
#ifndef SIM_EDIT_FILES_H
#define SIM_EDIT_FILES_H

#include "sim/edit/editor.h"
#include "sim/text/text.h"

struct panel_files {
    struct text_file {
        char *path, *text; /* as last read or saved; NULL if the panel has no such file */
        struct text_form form;
    } json, svg;
};

/* NULL on an error. Free the files even then. */
struct editor *editor_open(struct panel_files *files, const char *path, struct error *error);
void panel_files_free(struct panel_files *files);

/* By another program. */
bool panel_files_have_changed(const struct panel_files *files);

/* Replaces each file whose text has changed, in its own encoding. */
bool editor_save(const struct editor *editor, struct panel_files *files, struct error *error);

#endif
