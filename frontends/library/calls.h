/* What the calls of libccbsim-board have in common. */
#ifndef FRONTENDS_LIBRARY_CALLS_H
#define FRONTENDS_LIBRARY_CALLS_H

#include "ccbsim_board.h"
#include "sim/api.h"

/* Sets what ccbsim_error() gives, and returns false. */
PRINTF_LIKE(1) bool refuse(const char *format, ...);

/* Refuses NULL, and a chip of another version's libccbsim. */
bool check_chip(const ccbsim *chip);

/* The same, and readies it for a scene or files. */
bool accept_chip(ccbsim *chip);

/* The same, and refuses a call from within the chip's callback. */
bool accept_idle_chip(ccbsim *chip);

#endif
