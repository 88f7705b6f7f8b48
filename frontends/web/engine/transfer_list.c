/* Writing and reading the list of transfers. Each is cut off where its text ends. */
#include "frontends/web/engine/transfer_list.h"

#include "sim/base/memory.h"
#include "sim/host/temporary.h"
#include "sim/run/recording.h"

#include <stdlib.h>

#define HEAD_SIZE offsetof(struct listed_transfer, what.text)

bool transfer_list_open(struct transfer_list *list, struct error *error)
{
    list->file = temporary_open(error);
    return list->file != NULL;
}

void transfer_list_close(struct transfer_list *list)
{
    if (list->file)
        fclose(list->file);
    free(list->all.places);
    free(list->news.places);
}

void transfer_list_add(void *context, const struct transfer_entry *entry)
{
    struct transfer_list *list = context;
    const struct frame *frame = entry->frame;
    struct listed_transfer transfer = {frame->start,   frame->end,     frame->length,
                                       frame->address, entry->is_news, transfer_line(entry)};
    struct transfer_place place = {frame->end, list->size};
    *APPEND(list->all.places, list->all.count) = place;
    if (entry->is_news)
        *APPEND(list->news.places, list->news.count) = place;
    list->size += (int64_t)fwrite(&transfer, 1, HEAD_SIZE + transfer.what.length, list->file);
}

bool transfer_list_read(struct transfer_list *list, int64_t offset,
                        struct listed_transfer *transfer)
{
    *transfer = (struct listed_transfer){0};
    bool is_read =
        fseeko(list->file, offset, SEEK_SET) == 0 &&
        fread(transfer, HEAD_SIZE, 1, list->file) == 1 &&
        fread(transfer->what.text, 1, transfer->what.length, list->file) == transfer->what.length;
    fseeko(list->file, 0, SEEK_END);
    return is_read;
}

int transfers_until(const struct transfer_index *index, picoseconds time)
{
    return count_until(index->places, sizeof *index->places, index->count, time);
}
