/* The table of commands, and those that choose the part and compose the picture. */
#ifndef SIM_SCRIPT_COMMANDS_H
#define SIM_SCRIPT_COMMANDS_H

#include "sim/script/interpreter.h"

/* Any statement but repeat and end. */
bool script_execute(struct script *script);

/* Loads the part and the panel, and starts the outputs. */
bool script_begin(struct script *script);

#endif
