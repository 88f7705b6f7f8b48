/* Shared between the script's reader, which splits lines and runs loops, and its commands. */
#ifndef SIM_SCRIPT_INTERPRETER_H
#define SIM_SCRIPT_INTERPRETER_H

#include "sim/panel/panel.h"
#include "sim/script/bus_master.h"
#include "sim/script/script.h"
#include "sim/vcd/writer.h"

struct statement {
    int64_t line;
    char *text;
    char **words; /* the command, its arguments, and NULL */
    int count;
};

struct script {
    const char *path;
    struct error *error;
    struct script_job *job;
    struct statement *statements;
    int statement_count;
    const struct statement *current;
    int64_t edges_left;

    const struct part *part;
    struct model model; /* built at the first command that needs it */
    struct panel *panel;
    struct encoder encoder;
    struct bus_master master;
    struct vcd_writer *writer;
    struct packet sent[MAX_BLOCKS];
    int packets_printed;
};

PRINTF_LIKE(2) void script_complain(const struct script *script, const char *format, ...);
#define script_fail(...) (script_complain(__VA_ARGS__), false)

/* Takes work out of the script's allowance, so that no loop or clock can run away. */
bool script_spend(struct script *script, double edges);

/* Any statement but repeat and end. */
bool script_execute(struct script *script);

/* Loads the part and the panel, and starts the outputs. */
bool script_begin(struct script *script);

/* The commands that put something on the bus. `words` are the arguments, then NULL. */
bool do_bus(struct script *script, char *const *words);
bool do_send(struct script *script, char *const *words);
bool do_raw(struct script *script, char *const *words);
bool do_read(struct script *script, char *const *words);
bool do_wait(struct script *script, char *const *words);
bool do_at(struct script *script, char *const *words);
bool do_inh(struct script *script, char *const *words);
bool do_clock(struct script *script, char *const *words);

/* The value in "key=value", or NULL if the word has another key. */
const char *value_for(const char *word, const char *key);

#endif
