/* Every transfer of a run, in words, on disk. Any of them can be had at once. */
#ifndef FRONTENDS_WEB_ENGINE_TRANSFER_LIST_H
#define FRONTENDS_WEB_ENGINE_TRANSFER_LIST_H

#include "sim/report/transfers.h"

struct listed_transfer {
    picoseconds start, end;
    int64_t bits;
    int address;
    bool is_news;
    struct line what;
};

struct transfer_index {
    int count;
    struct transfer_place {
        picoseconds end;
        int64_t offset;
    } * places;
};

struct transfer_list {
    FILE *file;
    int64_t size;
    struct transfer_index all, news;
};

bool transfer_list_open(struct transfer_list *list, struct error *error);
void transfer_list_close(struct transfer_list *list); /* harmless on a zeroed one */

transfer_sink transfer_list_add;

bool transfer_list_read(struct transfer_list *list, int64_t offset,
                        struct listed_transfer *transfer);

/* How many have ended by a time. */
int transfers_until(const struct transfer_index *index, picoseconds time);

#endif
