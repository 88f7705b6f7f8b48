/* Keeping a run's samples at about a byte each, and playing them again. */
#include "sim/run/bus_log.h"

#include "sim/base/memory.h"
#include "sim/host/temporary.h"

#include <stdlib.h>
#include <string.h>

enum { STRETCH_SAMPLES = 1 << 17, BUFFER_SIZE = 1 << 16 };

/* What changes in a chip as it runs lies between its model and its diagnostics. */
#define STATE_OFFSET offsetof(struct chip, setup)
#define STATE_SIZE (offsetof(struct chip, diagnostics) - STATE_OFFSET)

/* A bus repeats a few steps. A byte names one that is in the table, or says that a new one follows.
 */
enum { NEW_STEP = UINT8_MAX };

struct steps {
    struct step {
        picoseconds delay;
        int64_t wires;
    } table[NEW_STEP];
};

struct checkpoint {
    picoseconds time;
    int64_t offset; /* of the chip's state, which its samples follow */
    size_t count;
};

struct bus_log {
    struct sink sink;
    struct listener listener;
    struct board *board;
    FILE *file;
    int64_t size;
    struct checkpoint *checkpoints;
    int checkpoint_count;
    uint32_t keys;

    picoseconds last_time;
    struct steps steps;
    size_t buffered;
    uint8_t buffer[BUFFER_SIZE + 1 + sizeof(struct step)];
};

static uint8_t slot_of(struct step step)
{
    uint64_t hash = ((uint64_t)step.delay ^ (uint64_t)step.wires << 40) * 0x9E3779B97F4A7C15U;
    return (uint8_t)((hash >> 32) * NEW_STEP >> 32);
}

static void flush(struct bus_log *log)
{
    log->size += (int64_t)fwrite(log->buffer, 1, log->buffered, log->file);
    log->buffered = 0;
}

static void on_inputs(void *context, const struct sample *samples, size_t count)
{
    struct bus_log *log = context;
    log->checkpoints[log->checkpoint_count - 1].count += count;
    for (const struct sample *sample = samples; sample < samples + count; sample++) {
        struct step step = {sample->time - log->last_time, sample->wires};
        uint8_t slot = slot_of(step);
        struct step *known = &log->steps.table[slot];
        bool is_known = known->delay == step.delay && known->wires == step.wires;
        log->last_time = sample->time;
        log->buffer[log->buffered++] = is_known ? slot : NEW_STEP;
        if (!is_known) {
            *known = step;
            memcpy(log->buffer + log->buffered, &step, sizeof step);
            log->buffered += sizeof step;
        }
        if (log->buffered >= BUFFER_SIZE)
            flush(log);
    }
}

static void add_checkpoint(struct bus_log *log)
{
    const struct chip *chip = &log->board->chip;
    flush(log);
    *APPEND(log->checkpoints, log->checkpoint_count) = (struct checkpoint){chip->now, log->size};
    log->size += (int64_t)fwrite((const char *)chip + STATE_OFFSET, 1, STATE_SIZE, log->file);
    log->keys = chip->keys.pressed;
    log->last_time = chip->now;
    log->steps = (struct steps){0};
}

/* A key is no sample, so the chip is copied whenever one has moved. */
static void update(void *context, struct board *board)
{
    struct bus_log *log = context;
    if (log->checkpoints[log->checkpoint_count - 1].count >= STRETCH_SAMPLES ||
        log->keys != board->chip.keys.pressed)
        add_checkpoint(log);
}

static void finish(void *context, struct board *board)
{
    struct bus_log *log = context;
    flush(log);
    temporary_flush(log->file, "the record of the bus", board->error);
}

static void close_log(void *context, struct board *board)
{
    struct bus_log *log = context;
    chip_unlisten(&board->chip, &log->listener);
    fclose(log->file);
    free(log->checkpoints);
    free(log);
}

struct bus_log *bus_log_start(struct board *board)
{
    FILE *file = temporary_open(board->error);
    if (!file)
        return NULL;
    struct bus_log *log = NEW(struct bus_log);
    log->sink = (struct sink){NULL, log, update, finish, close_log};
    log->listener = (struct listener){.context = log, .on_inputs = on_inputs};
    log->board = board;
    log->file = file;
    add_checkpoint(log);
    chip_listen(&board->chip, &log->listener);
    board_add_sink(board, &log->sink);
    return log;
}

static void decode(const uint8_t *bytes, struct checkpoint checkpoint, struct sample *samples)
{
    struct steps steps = {0};
    picoseconds time = checkpoint.time;
    for (size_t i = 0; i < checkpoint.count; i++) {
        uint8_t slot = *bytes++;
        if (slot == NEW_STEP) {
            struct step step;
            memcpy(&step, bytes, sizeof step);
            bytes += sizeof step;
            steps.table[slot = slot_of(step)] = step;
        }
        time += steps.table[slot].delay;
        samples[i] = (struct sample){time, (uint32_t)steps.table[slot].wires};
    }
}

static bool play_stretch(struct bus_log *log, int index, struct chip *chip, stretch_sink *sink,
                         void *context)
{
    const struct checkpoint *checkpoint = &log->checkpoints[index];
    bool is_last = index == log->checkpoint_count - 1;
    size_t size = (size_t)((is_last ? log->size : checkpoint[1].offset) - checkpoint->offset);
    uint8_t *bytes = reallocate(NULL, size, 1);
    struct sample *samples = reallocate(NULL, checkpoint->count + 1, sizeof *samples);
    bool goes_on = fseeko(log->file, checkpoint->offset, SEEK_SET) == 0 && size >= STATE_SIZE &&
                   fread(bytes, size, 1, log->file) == 1;
    if (goes_on) {
        memcpy((char *)chip + STATE_OFFSET, bytes, STATE_SIZE);
        chip->listeners = NULL;
        chip_unlisten(chip, NULL);
        decode(bytes + STATE_SIZE, *checkpoint, samples);
        goes_on =
            sink(context, &(struct stretch){chip, samples, checkpoint->count,
                                            is_last ? log->board->chip.now : checkpoint[1].time});
    }
    free(samples);
    free(bytes);
    return goes_on;
}

void bus_log_play(struct bus_log *log, picoseconds from, stretch_sink *sink, void *context)
{
    int first = log->checkpoint_count - 1;
    while (first > 0 && log->checkpoints[first].time > from)
        first--;
    struct chip *chip = NEW(struct chip);
    chip->model = log->board->chip.model;
    flush(log);
    for (int i = MAX(first - 1, 0);
         i < log->checkpoint_count && play_stretch(log, i, chip, sink, context);)
        i++;
    fseeko(log->file, 0, SEEK_END);
    free(chip);
}
