/* Making a board from what a user names: a part, a layout, a panel, supplies and key presses. */
#ifndef SIM_BOARD_LOAD_H
#define SIM_BOARD_LOAD_H

#include "sim/board/board.h"
#include "sim/panel/parameters.h"

/* A NULL name is none. */
struct board_request {
    const char *chip, *layout, *panel; /* without the first, the files must name the part */
    struct conditions conditions;      /* as for conditions_for() */
    bool wires_osc;                    /* samples will carry OSC, if the part has that pin */
    area_meter *measure_areas;         /* or NULL */
};

/* What was asked for, with the part's usual supplies in place of NaN, and the fosc of an RC. */
struct conditions conditions_for(const struct part *part, struct conditions asked);

/* After power-on: checks the parameters, and starts the scene if there is a panel or a load. */
bool board_connect_glass(struct board *board, area_meter *measure);

/* Powers a zeroed board on at time zero. Close it in any case. */
bool board_open(struct board *board, const struct board_request *request, struct error *error);

/* Closes the sinks, and frees all that the board holds. Harmless on a zeroed one. */
void board_close(struct board *board);

/* For board_step() to press and release keys, as in "KD25@4.15s..4.32s,KD20@6.8s". */
bool board_schedule_keys(struct board *board, const char *presses);

/* After the run: fails if it ended before one of those presses. */
bool board_check_keys_were_pressed(const struct board *board);

#endif
