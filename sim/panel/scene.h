/* A panel on its glass, wired to a part's pins: all that is needed to draw it or read it. */
#ifndef SIM_PANEL_SCENE_H
#define SIM_PANEL_SCENE_H

#include "models/steady.h"
#include "sim/chip/chip.h"
#include "sim/panel/panel.h"

struct scene {
    const struct model *model;
    struct conditions conditions;
    const struct panel *panel; /* the design, or else the grid */
    struct panel *grid;
    enum role roles[MAX_PINS]; /* as the grid shows them */
    int edition; /* counts the changes of panel, so that a renderer knows to start again */

    struct drive drive;
    int stalled_at;
    struct waveform waveform;
    struct glass glass;

    int duty; /* in which the panel's D numbers are meant */
    struct crossing by_d[MAX_DISPLAY_BITS + 1];
    int by_segment[MAX_SEGMENT_PINS + 1];

    struct chip *chip; /* that it follows, or NULL */
    struct listener listener;
    struct settings checked;
    bit lacks_shape[MAX_DISPLAY_BITS]; /* the bits that drive a segment in those, but no shape */

    /*
     * For one that is only read, or seen settled. New display bits are then just noted, and nothing
     * is worked out from them until scene_catch_up().
     */
    bool skips_motion;
    bool is_behind;

    /* The rest serves only if the conditions or the design give the glass a capacitance. */
    bool has_load;
    double clock_hz; /* set it before scene_drive(), unless it is fosc */
    double driven_hz;
    picoseconds driven_since;
    bool is_solved; /* false while the pins do not scan; the figures are NaN then */
    bool load_is_checked;
    struct figures figures;
    struct load load;
    struct network network;
    struct steady steady;
};

/* With no design, it shows the grid. The model and the design must outlive it. */
struct scene *scene_new(const struct model *model, const struct conditions *conditions,
                        const struct panel *design);
void scene_free(struct scene *scene);

/* The same in a zeroed place of the caller's. With a design, there is nothing to free. */
void scene_start(struct scene *scene, const struct model *model,
                 const struct conditions *conditions, const struct panel *design);

void scene_set_design(struct scene *scene, const struct panel *design);

/* Clear glass, as if it had never been driven. */
void scene_reset(struct scene *scene, picoseconds time);

/* From `time` on, the pins carry this drive. False if they did already. */
bool scene_drive(struct scene *scene, picoseconds time, const struct drive *drive, int stalled_at);

/* The same with a chip's drive and clock. */
bool scene_mirror(struct scene *scene, picoseconds time, const struct chip *chip);

/* Works out what has been put off, and brings the glass to rest. */
void scene_settle(struct scene *scene);

/* Follows a chip from now on, and reports to its diagnostics what does not suit the design. */
void scene_follow(struct scene *scene, struct chip *chip);

/* Brings the glass up to the present time of that chip. */
void scene_catch_up(struct scene *scene);

/* The same at the end of a run, whose last picture is checked however new it is. */
void scene_finish(struct scene *scene);

/* `pin` is NO_PIN if the part has no such crossing. */
struct crossing scene_crossing(const struct scene *scene, struct binding binding);

/* The segment pin's node in the network, or -1 if the crossing is not a solved one. */
int scene_node(const struct scene *scene, struct crossing at);

/* NULL if the part has no such crossing. */
const struct cell *scene_cell(const struct scene *scene, struct binding binding);

/*
 * Whether the glass there is heading for dark. A pin with another job has no glass, as on the grid,
 * unless the design puts a shape on it.
 */
bit scene_shows(const struct scene *scene, struct binding binding);

/* As scene_cell(), for a shape. An unsure one is undefined unless its candidates agree. */
const struct cell *scene_shape_cell(const struct scene *scene, const struct shape *shape);

/* 0 to 1. */
double scene_lamp(const struct scene *scene, const struct lamp *lamp);

/* What a row will read once the glass has settled: trimmed, with single spaces. */
struct line scene_read(const struct scene *scene, int row);

/* Every row: frequency "87.9", band "FM" */
void scene_describe(struct line *line, const struct scene *scene);

/*
 * Sets the display bits that make a row read `text`. Fails with the reason in `problem`. Characters
 * that come out wrong, for want of strokes of their own, are listed in `unshown`.
 */
bool panel_write(const struct panel *panel, const struct model *model, int duty, int row,
                 const char *text, int scrolled, bit *display, struct line *problem,
                 struct line *unshown);

/* How many steps of `scrolled` take the text right through the row. */
int panel_scroll_steps(const struct panel *panel, int row, const char *text);

#endif
