/* The latest error, and the checks that every call shares. */
#include "frontends/library/calls.h"

#include "sim/board/load.h"

#include <stdio.h>
#include <string.h>

static _Thread_local struct error latest;

const char *ccbsim_error(void)
{
    return latest.text;
}

bool refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(latest.text, sizeof latest.text, format, arguments);
    va_end(arguments);
    return false;
}

static void close_board(ccbsim *chip)
{
    board_close(&chip->board);
    previous_release(&chip->previous, !failed(&chip->error) && !chip->board.is_cut_short);
}

bool check_chip(const ccbsim *chip)
{
    if (strcmp(ccbsim_version(), CCBSIM_VERSION) != 0)
        return refuse("libccbsim is version %s and libccbsim-board %s; install ccbsim again",
                      ccbsim_version(), CCBSIM_VERSION);
    return chip || refuse("the chip is NULL; check what ccbsim_open() returned");
}

bool accept_chip(ccbsim *chip)
{
    if (!check_chip(chip))
        return false;
    chip->close_board = close_board;
    return true;
}

bool accept_idle_chip(ccbsim *chip)
{
    return accept_chip(chip) &&
           (!chip->busy || refuse("a callback may read its chip, but not drive it"));
}
