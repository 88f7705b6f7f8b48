/* The commands that put something on the bus, or let time pass. */
#ifndef SIM_SCRIPT_BUS_COMMANDS_H
#define SIM_SCRIPT_BUS_COMMANDS_H

#include "sim/script/interpreter.h"

/* `words` are the arguments, then NULL. */
bool do_bus(struct script *script, char *const *words);
bool do_send(struct script *script, char *const *words);
bool do_raw(struct script *script, char *const *words);
bool do_read(struct script *script, char *const *words);
bool do_wait(struct script *script, char *const *words);
bool do_at(struct script *script, char *const *words);
bool do_inh(struct script *script, char *const *words);
bool do_clock(struct script *script, char *const *words);

#endif
