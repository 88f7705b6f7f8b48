/*
 * A chip as it sits on a board: its supplies, its keys, the panel that it drives, whatever sends it
 * edges, and the sinks that show or keep what it does. Every front end drives one of these.
 *
 * board.c needs libc alone and never exits, since it is part of libccbsim. What reads or writes a
 * file is in load.h, reading.h and dump.h, and pictures and windows are in frontends/sinks.
 */
#ifndef SIM_BOARD_BOARD_H
#define SIM_BOARD_BOARD_H

#include "sim/base/error.h"
#include "sim/chip/chip.h"

struct board;

/* What board_step() runs. A caller that keeps time itself needs none, and feeds the chip. */
struct feed {
    void *context;
    /* Feeds the chip some more edges, none after `limit`; false if there are none up to there.
     * Between two edges it may advance the chip and read its pins, as firmware reads DO. */
    bool (*give)(void *context, struct chip *chip, picoseconds limit);
    /* Where the edges ended, or NEVER while more may come. */
    picoseconds (*end)(void *context);
};

/* A dump, a picture, a window. Any of the functions may be NULL. */
struct sink {
    struct sink *next;
    void *context;
    /* The run has moved on. */
    void (*update)(void *context, struct board *board);
    /* The run is over: write everything out. Comes at most once. */
    void (*finish)(void *context, struct board *board);
    /* Keep the file unless something has failed, and free the sink. */
    void (*close)(void *context, struct board *board);
    bool is_finished;
};

struct key_change {
    picoseconds time;
    int key;
    bool pressed;
};

struct board {
    struct chip chip; /* with the model, the conditions and the diagnostics */
    struct error *error;
    struct panel *panel; /* or NULL */
    struct scene *scene; /* NULL without a panel, until board_scene() */

    struct feed feed;
    picoseconds until;       /* NEVER: as far as the feed goes */
    struct key_change *keys; /* in order of time */
    int key_count, next_key;
    bool over; /* the run has reached its end, or a sink has ended it */

    struct sink *sinks;
    bool uses_stdout;  /* a sink writes there */
    bool is_dying;     /* the process is: files are to be kept, and a window left alone */
    bool is_cut_short; /* the run failed or was interrupted, and a dump that is kept says so */
};

/* The board must be zeroed, but for a panel. The error must outlive it. */
void board_power_on(struct board *board, const struct model *model, const struct chip_setup *setup,
                    struct error *error);

/* Before the first input only. */
void board_change_setup(struct board *board, const struct chip_setup *setup);

/* Presses or releases one of KD1 to KD30. */
void board_set_key(struct board *board, picoseconds time, int key, bool pressed);

/* Runs the feed a little, but not past `limit`. False once it is there, over, or has failed. */
bool board_step(struct board *board, picoseconds limit);

/* Sinks are served in the order of adding. */
void board_add_sink(struct board *board, struct sink *sink);
void board_update_sinks(struct board *board);

/* Makes the checks of a run's end, and has the sinks write. `partial` is as for chip_finish(). */
bool board_finish(struct board *board, enum severity partial);

/* Keeps their files unless something has failed. The board still answers questions. */
bool board_close_sinks(struct board *board);

#endif
