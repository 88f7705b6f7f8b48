/* Reloads the panel when its files are saved. A broken save leaves the last good panel up. */
#include "frontends/viewer/viewer.h"

#include <sys/stat.h>

enum { LOOK_EVERY_MS = 200, TRIAL_WIDTH = 128 };

uint64_t file_stamp(const char *path)
{
    struct stat status;
    if (!path || stat(path, &status) != 0 || status.st_size == 0)
        return 0;
    return (uint64_t)status.st_mtim.tv_sec * 1000000007 + (uint64_t)status.st_mtim.tv_nsec +
           (uint64_t)status.st_size * 31 + status.st_ino;
}

uint64_t panel_stamp(const struct viewer *viewer)
{
    return viewer->panel ? file_stamp(viewer->panel->path) + 3 * file_stamp(viewer->panel->svg_path)
                         : 0;
}

void reload_panel(struct viewer *viewer)
{
    viewer->panel_stamp = panel_stamp(viewer);
    viewer->trouble.text[0] = '\0';
    viewer->is_stale = true;

    /* Some faults in an SVG show only when it is drawn. */
    struct panel *panel = panel_load(viewer->request.panel_path, &viewer->trouble);
    renderer_free(panel ? renderer_new(panel, TRIAL_WIDTH, &viewer->trouble) : NULL);
    if (!failed(&viewer->trouble))
        prepare_load(viewer->request.model->part, &viewer->request.conditions.parameters, panel,
                     measure_shapes, &viewer->trouble);
    if (failed(&viewer->trouble)) {
        fprintf(stderr, "ccbsim: %s\n", viewer->trouble.text);
        panel_free(panel);
        return;
    }
    scene_set_design(viewer->scene, panel);
    panel_free(viewer->panel);
    viewer->panel = panel;
    viewer->probed_element = -1;
    viewer->notice = words_of("The panel has been reloaded.");
}

void watch_panel(struct viewer *viewer)
{
    if (SDL_GetTicks64() - viewer->last_look < LOOK_EVERY_MS)
        return;
    viewer->last_look = SDL_GetTicks64();
    if (panel_stamp(viewer) != viewer->panel_stamp)
        reload_panel(viewer);
}
