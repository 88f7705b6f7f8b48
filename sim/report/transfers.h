/* Each transfer of a run, with what it changed, as it ends. */
#ifndef SIM_REPORT_TRANSFERS_H
#define SIM_REPORT_TRANSFERS_H

#include "sim/run/session.h"

struct transfer_entry {
    const struct frame *frame;
    const struct part *part; /* that took it, or NULL */
    const char *kind;
    const char *dd; /* NULL unless it was latched */
    struct words block;
    struct line what;
    bool is_news;
};

typedef void transfer_sink(void *context, const struct transfer_entry *entry);

/* Runs the session to its end. Without a part the transfers are raw. Gives its diagnostics. */
void list_transfers(struct session *session, transfer_sink *sink, void *context,
                    struct diagnostics *diagnostics);

/* The last 1,024 bits in wire order, each byte least significant bit first, as an address is. */
void describe_bytes(struct line *line, const struct frame *frame, const char *between);

#endif
