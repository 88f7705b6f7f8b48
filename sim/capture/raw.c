/* sigrok's raw samples, as `sigrok-cli -O binary` writes them: a bit to a channel, no header. */
#include "sim/base/bytes.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/capture/format.h"

#include <stdlib.h>
#include <string.h>

/* sigrok-cli puts this line first if its own input was a file that states the rate late. */
#define RATE_LINE "META samplerate: "

enum { USUAL_CHANNELS = 8, BUFFER_SIZE = 1 << 16, MOST_KEPT = 1 << 22 };

struct change {
    int64_t sample;
    uint64_t levels;
};

struct raw_reader {
    size_t unit; /* bytes in a sample */
    int64_t header_size;
    char buffer[BUFFER_SIZE + WORD_SIZE];
    size_t at, end;
    int64_t samples; /* so far */
    uint64_t scanned_levels;

    /* A pipe brings 24 MB in each idle second, so for further passes only its changes are kept. */
    bool keeps;
    struct change *kept;
    size_t kept_count, next_kept;

    bool has_begun;
    uint64_t levels; /* as last handed over */
};

static bool probe_raw(const struct probe *probe)
{
    const struct capture_options *options = &probe->capture->options;
    bool is_table =
        probe->is_text && strpbrk(probe->head, "\r\n") && strpbrk(probe->head, "0123456789");
    return !probe->is_folder && !probe->zip &&
           (options->raw_channels > 0 || (options->rate > 0 && !is_table) ||
            after_prefix(probe->head, RATE_LINE));
}

/* Returns the rate that it states, or zero. */
static double read_header(struct capture *capture)
{
    struct raw_reader *reader = capture->reader;
    char line[64] = "";
    double rate = 0;
    capture->input.offset = 0;
    input_read(&capture->input, line, sizeof line - 1);
    char *end = strchr(line, '\n');
    if (end && after_prefix(line, RATE_LINE)) {
        *end = '\0';
        reader->header_size = end + 1 - line;
        parse_hertz(line + strlen(RATE_LINE), &rate);
    }
    capture->input.offset = reader->header_size;
    return rate;
}

static bool open_raw(struct capture *capture)
{
    struct raw_reader *reader = capture->reader;
    int channels = capture->options.raw_channels ? capture->options.raw_channels : USUAL_CHANNELS;
    reader->unit = (size_t)(channels + 7) / 8;
    for (int i = 0; i < channels; i++)
        capture_add_channel(capture, "", words_of("D%d", i).text);
    return capture_set_rate(capture, read_header(capture));
}

static bool restart_raw(struct capture *capture)
{
    struct raw_reader *reader = capture->reader;
    struct input *input = &capture->input;
    reader->has_begun = false;
    reader->next_kept = 0;
    if (input->is_stream) {
        reader->keeps = !input->arrival.committed;
        input->arrival.committed = true;
    } else {
        input->offset = reader->header_size;
        reader->at = reader->end = 0;
        reader->samples = 0;
    }
    return true;
}

/* Steps over the samples in the buffer that repeat the last, a word at a time where it can. */
static void skip_repeats(struct raw_reader *reader, uint64_t mask)
{
    const size_t unit = reader->unit;
    const char *at = reader->buffer + reader->at;
    const char *end = reader->buffer + reader->end;
    uint64_t same = 0;
    uint64_t wide_mask = 0;
    size_t stride = 0;
    for (; stride + unit <= WORD_SIZE; stride += unit) {
        same |= reader->scanned_levels << 8 * stride;
        wide_mask |= mask << 8 * stride;
    }
    while (at + stride <= end && !((load_word(at) ^ same) & wide_mask))
        at += stride;
    while (at + unit <= end && !((load_word(at) ^ same) & mask))
        at += unit;
    size_t skipped = (size_t)(at - reader->buffer) - reader->at;
    reader->samples += (int64_t)(skipped / unit);
    reader->at += skipped;
}

/* False if the buffer has no further change of these channels. */
static bool next_change(struct raw_reader *reader, uint64_t mask, struct change *change)
{
    if (reader->next_kept < reader->kept_count) {
        *change = reader->kept[reader->next_kept++];
        return true;
    }
    if (reader->samples > 0)
        skip_repeats(reader, reader->keeps ? first_bytes(UINT64_MAX, reader->unit) : mask);
    if (reader->at + reader->unit > reader->end ||
        (reader->keeps && reader->kept_count == MOST_KEPT))
        return false;
    reader->scanned_levels = first_bytes(load_word(reader->buffer + reader->at), reader->unit);
    reader->at += reader->unit;
    *change = (struct change){reader->samples++, reader->scanned_levels};
    if (reader->keeps) {
        *APPEND(reader->kept, reader->kept_count) = *change;
        reader->next_kept++;
    }
    return true;
}

static bool refill(struct capture *capture)
{
    struct raw_reader *reader = capture->reader;
    size_t left = reader->end - reader->at;
    if (left >= reader->unit)
        return false; /* no more can be kept, so this pass is over */
    memmove(reader->buffer, reader->buffer + reader->at, left);
    size_t got = input_read(&capture->input, reader->buffer + left, BUFFER_SIZE - left);
    reader->at = 0;
    reader->end = left + got;
    if (got == 0 && left > 0 && !input_broke_off(&capture->input))
        capture_note_cut(capture, "it ends within a sample, so --channels may be wrong");
    return got > 0;
}

static uint64_t wanted_channels(const struct capture *capture)
{
    uint64_t mask = 0;
    for (int i = 0; i < capture->channel_count; i++)
        mask |= (uint64_t)capture->channels[i].wanted << i;
    return mask;
}

static size_t read_raw(struct capture *capture, struct edge *edges)
{
    struct raw_reader *reader = capture->reader;
    uint64_t wanted = wanted_channels(capture);
    picoseconds start = MAX(capture->end, 0);
    size_t count = 0;
    capture->input.arrival.starved = false;
    for (struct change change; count < EDGE_BATCH;) {
        picoseconds time = 0;
        if (!next_change(reader, wanted, &change)) {
            /* An idle bus fills the pipe as fast as a busy one, and must not hold back the news. */
            if (!capture_sample_time(capture, reader->samples, &capture->end) || count > 0 ||
                capture_starve_if_idle(capture, capture->end - start) || !refill(capture))
                break;
            continue;
        }
        uint64_t moved = wanted & (reader->has_begun ? change.levels ^ reader->levels : UINT64_MAX);
        reader->levels = change.levels;
        reader->has_begun = true;
        if (moved && !capture_sample_time(capture, change.sample, &time))
            break;
        for (; moved; moved &= moved - 1)
            edges[count++] =
                (struct edge){time, lowest_bit(moved), change.levels >> lowest_bit(moved) & 1};
    }
    return count;
}

static void close_raw(struct capture *capture)
{
    const struct raw_reader *reader = capture->reader;
    free(reader->kept);
}

const struct format raw_format = {
    .type = "raw",
    .description = "raw samples",
    .probe = probe_raw,
    .reader_size = sizeof(struct raw_reader),
    .open = open_raw,
    .restart = restart_raw,
    .read = read_raw,
    .close = close_raw,
};
