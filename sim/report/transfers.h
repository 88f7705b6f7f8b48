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

/* The same for a caller that runs the session itself, which must have a part. */
struct listing *listing_start(struct session *session, transfer_sink *sink, void *context);
void listing_stop(struct listing *listing); /* harmless on NULL */

struct line transfer_line(const struct transfer_entry *entry); /* its block, and what it did */
struct words bus_address_words(int address);

/* The last 1,024 bits in wire order, each byte least significant bit first, as an address is. */
void describe_bytes(struct line *line, const struct frame *frame, const char *between);

#endif
