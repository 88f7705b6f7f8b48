/* Saleae's binary export: a folder with a digital_N.bin of toggle times for each channel. */
#include "sim/base/strings.h"
#include "sim/capture/format.h"
#include "sim/capture/lanes.h"

#include <math.h>
#include <string.h>

struct toggle_lane {
    struct lane lane;
    struct input file; /* unless it is the capture's own input */
    uint64_t version, chunks_left, toggles_left;
    picoseconds chunk_end;  /* of the chunk in hand, or NEVER before the first */
    struct edge resumption; /* the first level of that chunk, if a gap came before it */
    bool in_gap;
};

static bool read_bytes(struct toggle_lane *toggles, uint8_t *bytes, size_t size)
{
    struct capture *capture = toggles->lane.capture;
    if (stream_read(&toggles->lane.stream, bytes, size))
        return true;
    capture_note_cut(capture, "the file of '%s' stops early",
                     capture->channels[toggles->lane.edge.channel].name);
    return false;
}

static bool time_at(struct capture *capture, const uint8_t *bytes, picoseconds *time)
{
    double seconds = little_endian_double(bytes);
    if (!(fabs(seconds) < to_seconds(TIME_LIMIT)))
        return capture_too_long(capture, 0);
    *time = llround(seconds * (double)SECOND);
    return true;
}

static bool start_toggles(struct lane *lane)
{
    struct toggle_lane *toggles = (struct toggle_lane *)lane;
    uint8_t header[16];
    uint8_t chunks[8] = {1};
    if (!read_bytes(toggles, header, sizeof header) || memcmp(header, "<SALEAE>", 8) != 0 ||
        little_endian(header + 8, 4) > 1 || little_endian(header + 12, 4) != 0)
        return capture_fail(lane->capture, 0,
                            "'%s' is not a digital export of version 0 or 1; in Logic 2, use File "
                            "> Export Raw Data > CSV",
                            lane->capture->channels[lane->edge.channel].name);
    toggles->version = little_endian(header + 8, 4);
    toggles->toggles_left = 0;
    toggles->chunk_end = NEVER;
    toggles->in_gap = false;
    if (toggles->version == 1 && !read_bytes(toggles, chunks, sizeof chunks))
        return false;
    toggles->chunks_left = little_endian(chunks, sizeof chunks);
    return true;
}

/* A chunk that follows on starts where the last one ended, or one sample later. */
static void mind_gap(struct toggle_lane *toggles, picoseconds from)
{
    struct capture *capture = toggles->lane.capture;
    struct edge *edge = &toggles->lane.edge;
    toggles->in_gap = edge->time - from > capture->sample_period * 3 / 2;
    if (!toggles->in_gap)
        return;
    capture_note_gap(capture, from, edge->time);
    toggles->resumption = *edge;
    edge->time = from;
    edge->level = BIT_UNDEFINED;
}

static bool open_chunk(struct toggle_lane *toggles)
{
    struct capture *capture = toggles->lane.capture;
    uint8_t header[36];
    size_t rate_size = toggles->version == 1 ? 8 : 0;
    const uint8_t *span = header + 4 + rate_size;
    picoseconds end = 0;
    toggles->chunks_left--;
    if (!read_bytes(toggles, header, 28 + rate_size) || !time_at(capture, span + 8, &end))
        return false;
    if (rate_size && little_endian_double(header + 4) >= 1 &&
        !capture_set_rate(capture, little_endian_double(header + 4)))
        return false;
    capture->length = MAX(capture->length, end);
    toggles->lane.edge.level = header[0] & 1;
    toggles->toggles_left = little_endian(span + 16, 8);
    if (!time_at(capture, span, &toggles->lane.edge.time))
        return false;
    mind_gap(toggles, toggles->chunk_end);
    toggles->chunk_end = end;
    return true;
}

static bool next_toggle(struct lane *lane)
{
    struct toggle_lane *toggles = (struct toggle_lane *)lane;
    if (toggles->in_gap) {
        toggles->in_gap = false;
        lane->edge = toggles->resumption;
        return true;
    }
    if (toggles->toggles_left == 0)
        return toggles->chunks_left > 0 && open_chunk(toggles);
    uint8_t bytes[8];
    toggles->toggles_left--;
    lane->edge.level = !lane->edge.level;
    return read_bytes(toggles, bytes, sizeof bytes) &&
           time_at(lane->capture, bytes, &lane->edge.time);
}

static void close_toggles(struct lane *lane)
{
    input_close(&((struct toggle_lane *)lane)->file);
}

static const struct lane_kind TOGGLES = {sizeof(struct toggle_lane), start_toggles, next_toggle,
                                         close_toggles};

static struct toggle_lane *add_lane(struct capture *capture, int number)
{
    return lanes_add(capture, &TOGGLES, words_of("Channel %d", number).text);
}

static void add_folder(struct capture *capture)
{
    struct input file;
    for (int number = 0; number < MAX_LANES; number++) {
        if (!input_open_beside(&capture->input, words_of("digital_%d.bin", number).text, &file))
            continue;
        struct toggle_lane *toggles = add_lane(capture, number);
        toggles->file = file;
        toggles->lane.stream.input = &toggles->file;
    }
}

/* One file is one wire, so naming any of them brings in the others beside it. */
static bool open_binary(struct capture *capture)
{
    const struct lanes *lanes = capture->reader;
    struct input *input = &capture->input;
    if (input->is_folder || matches_pattern("digital_*.bin", base_name(input->name)))
        add_folder(capture);
    if (lanes->count == 0 && input->is_folder)
        return capture_fail(capture, 0,
                            "this folder has no digital_N.bin of a Saleae binary export, and no "
                            "CH1.CSV of a scope; name a capture file instead");
    if (lanes->count == 0 && input_absorb(input))
        add_lane(capture, 0)->lane.stream.input = input;
    /* Only version 1 states the rate, with its first chunk. */
    return lanes_restart(capture) && (capture->rate > 0 || capture_guess_rate(capture));
}

static bool probe_binary(const struct probe *probe)
{
    return probe->is_folder || after_prefix(probe->head, "<SALEAE>");
}

const struct format saleae_binary_format = {
    .type = "saleae-bin",
    .description = "Saleae binary export",
    .x_is_gap = true,
    .probe = probe_binary,
    .reader_size = sizeof(struct lanes),
    .open = open_binary,
    .restart = lanes_restart,
    .read = lanes_read,
    .close = lanes_close,
};
