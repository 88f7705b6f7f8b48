/* The state of a running script, and what its loops and all its commands need. */
#ifndef SIM_SCRIPT_INTERPRETER_H
#define SIM_SCRIPT_INTERPRETER_H

#include "sim/panel/panel.h"
#include "sim/script/bus_master.h"
#include "sim/script/job.h"
#include "sim/vcd/writer.h"

struct statement {
    int64_t line;
    char *text;
    char **words; /* the command, its arguments, and NULL */
    int count;
    bool is_warned_of;
};

struct script {
    const char *path;
    struct error *error;
    struct script_job *job;
    struct statement *statements;
    int statement_count;
    const struct statement *current;
    const struct statement *unsent; /* the first change since the last send, or NULL */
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

/* The value in "key=value", or NULL if the word has another key. */
const char *value_for(const char *word, const char *key);

#endif
