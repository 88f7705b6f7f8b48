/* What is behind the public handle. libccbsim and libccbsim-board share it, in one version only. */
#ifndef SIM_API_H
#define SIM_API_H

#include "ccbsim.h"
#include "sim/base/format.h"
#include "sim/board/board.h"
#include "sim/host/previous.h"

struct ccbsim {
    struct board board;
    struct error error;
    struct listener listener;
    bool busy;
    double reported[MAX_PINS];
    ccbsim_pin_callback *on_pin;
    void *pin_user;
    ccbsim_diagnostic_callback *on_diagnostic;
    void *diagnostic_user;
    ccbsim_diagnostic lent;

    /* libccbsim-board's: the text that it lends, its files, and how all that is closed. */
    struct line text;
    struct previous_files previous;
    void (*close_board)(ccbsim *chip);
};

#endif
