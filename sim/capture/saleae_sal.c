/* Saleae Logic 2 .sal, which is undocumented: a ZIP of meta.json and each channel's runs. */
#include "sim/base/strings.h"
#include "sim/capture/format.h"
#include "sim/capture/lanes.h"
#include "sim/text/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LATEST_VERSION = 3, DIGITAL_RUNS = 100, INDEX_ENTRY = 20, LONGEST_RUN_BYTES = 8 };
#define MAX_SAMPLE (UINT64_C(1) << 60)

struct run_lane {
    struct lane lane;
    struct stream scout; /* goes ahead: version 1 has a chunk's first level after its runs */
    picoseconds zero;    /* the trigger, where the vendor's time axis starts */
    uint64_t version;
    uint64_t first, last; /* the samples that trimming has left */
    uint64_t chunks_left, bytes_left;
    uint64_t sample, chunk_end;
    bit level; /* of the next run */
};

/* Ends a lane, as cut short unless something worse has happened. */
static bool cut_short(struct run_lane *runs)
{
    struct capture *capture = runs->lane.capture;
    capture_note_cut(capture, "the data of '%s' stops early",
                     capture->channels[runs->lane.edge.channel].name);
    return false;
}

static bool read_field(struct stream *stream, int size, uint64_t *value)
{
    uint8_t bytes[sizeof *value];
    if (!stream_read(stream, bytes, (uint64_t)size))
        return false;
    *value = little_endian(bytes, size);
    return true;
}

static bool read_optional(struct stream *stream, uint64_t *value)
{
    uint64_t present = 0;
    return read_field(stream, 1, &present) && (!present || read_field(stream, 8, value));
}

static bool refuse_layout(const struct run_lane *runs)
{
    if (runs->version >= 1 && runs->version <= LATEST_VERSION)
        return capture_fail(runs->lane.capture, 0,
                            "a channel's header is damaged; save the capture again");
    return capture_fail(runs->lane.capture, 0,
                        "its channels are in Saleae's version %u, which is not laid out like the "
                        "known 1 to %d; in Logic 2, use File > Export Raw Data > CSV",
                        (unsigned)runs->version, LATEST_VERSION);
}

static bool read_header(struct run_lane *runs, struct stream *stream)
{
    struct capture *capture = runs->lane.capture;
    uint8_t fixed[41];
    runs->first = 0;
    runs->last = MAX_SAMPLE;
    if (!stream_read(stream, fixed, sizeof fixed) || memcmp(fixed, "<SALEAE>", 8) != 0)
        return capture_fail(capture, 0, "a channel's header is damaged; save the capture again");
    runs->version = little_endian(fixed + 8, 4);
    double rate = little_endian_double(fixed + 17);
    if (runs->version == 0 || little_endian(fixed + 12, 4) != DIGITAL_RUNS ||
        !read_optional(stream, &runs->first) || !read_optional(stream, &runs->last) ||
        !read_field(stream, 8, &runs->chunks_left) || runs->first > runs->last ||
        runs->last > MAX_SAMPLE || (runs->version > LATEST_VERSION && !(rate >= 1)))
        return refuse_layout(runs);
    if (capture->rate > 0 && capture->options.rate <= 0 && rate != capture->rate)
        return capture_fail(capture, 0,
                            "its channels state different sample rates, so it is damaged; save the "
                            "capture again, or give the true one with --rate");
    return capture_set_rate(capture, rate);
}

static bool start_runs(struct lane *lane)
{
    struct run_lane *runs = (struct run_lane *)lane;
    stream_rewind(&runs->scout);
    runs->bytes_left = 0;
    runs->sample = 0;
    lane->edge.level = BIT_UNDEFINED;
    return read_header(runs, &lane->stream) &&
           (runs->version > 1 || read_header(runs, &runs->scout));
}

/* Steps over a version 1 index, whose first entry holds the chunk's first level. */
static bool read_index(struct stream *stream, uint64_t *level)
{
    uint64_t entries = 0;
    return read_field(stream, 8, &entries) && entries > 0 && entries < MAX_SAMPLE / INDEX_ENTRY &&
           stream_read(stream, NULL, 16) && read_field(stream, 4, level) &&
           stream_read(stream, NULL, (entries - 1) * INDEX_ENTRY);
}

static bool open_chunk(struct run_lane *runs)
{
    struct stream *stream = &runs->lane.stream;
    uint64_t level = 0;
    runs->chunks_left--;
    bool whole = read_field(stream, 8, &runs->sample) && runs->sample < MAX_SAMPLE &&
                 read_field(stream, 8, &runs->chunk_end);
    if (runs->version == 1)
        whole = whole && stream_read(stream, NULL, 24) &&
                read_field(stream, 8, &runs->bytes_left) && stream_read(&runs->scout, NULL, 48) &&
                stream_read(&runs->scout, NULL, runs->bytes_left) &&
                read_index(&runs->scout, &level) &&
                (runs->bytes_left > 0 || read_index(stream, &level));
    else
        whole = whole && read_field(stream, 2, &level) && read_field(stream, 8, &runs->bytes_left);
    runs->level = level & 1;
    return whole;
}

/* Big-endian: six bits in the first byte, then seven in each. */
static inline bool read_run(struct run_lane *runs, uint64_t *samples)
{
    struct stream *stream = &runs->lane.stream;
    uint64_t value = 0;
    uint64_t more = 0x40;
    for (int count = 0; more; count++) {
        if (count == LONGEST_RUN_BYTES || runs->bytes_left-- == 0 ||
            (stream->at == stream->end && !stream_fill(stream)))
            return false;
        uint64_t byte = *stream->at++;
        value = value << 7 | (byte & (more - 1));
        more = byte & more ? 0x80 : 0;
    }
    *samples = value + 1;
    uint64_t level = 0;
    return runs->version > 1 || runs->bytes_left > 0 || read_index(stream, &level);
}

static bool time_of(struct run_lane *runs, uint64_t sample, picoseconds *time)
{
    if (!capture_sample_time(runs->lane.capture, (int64_t)sample, time))
        return false;
    *time -= runs->zero;
    return true;
}

static bool open_gap(struct run_lane *runs, uint64_t from)
{
    struct edge *edge = &runs->lane.edge;
    picoseconds to = 0;
    edge->level = BIT_UNDEFINED;
    if (!time_of(runs, from, &edge->time) || !time_of(runs, MIN(runs->sample, runs->last), &to))
        return false;
    capture_note_gap(runs->lane.capture, edge->time, to);
    return true;
}

static bool next_run(struct lane *lane)
{
    struct run_lane *runs = (struct run_lane *)lane;
    while (runs->sample < runs->last && (runs->bytes_left > 0 || runs->chunks_left > 0)) {
        if (runs->bytes_left == 0) {
            uint64_t before = runs->sample;
            if (!open_chunk(runs))
                return cut_short(runs);
            if (runs->sample > before && lane->edge.level != BIT_UNDEFINED)
                return open_gap(runs, before);
            continue;
        }
        uint64_t begin = MAX(runs->sample, runs->first);
        uint64_t samples = 0;
        bit level = runs->level;
        if (!read_run(runs, &samples))
            return cut_short(runs);
        runs->sample += samples;
        runs->level = !level;
        if (runs->sample > runs->first && begin < runs->last && level != lane->edge.level) {
            lane->edge.level = level;
            return time_of(runs, begin, &lane->edge.time);
        }
    }
    picoseconds end = LONG_AGO;
    time_of(runs, MIN(runs->sample, runs->last), &end);
    lane->capture->length = MAX(lane->capture->length, end);
    return false;
}

/* Runs of one or two bytes, until the chunk, the buffer or the second is about to end. */
static size_t read_ahead(struct lane *lane, struct edge *restrict edges, size_t room)
{
    struct run_lane *runs = (struct run_lane *)lane;
    const struct sample_clock clock = lane->capture->clock;
    const uint8_t *at = lane->stream.at;
    const uint8_t *end = at + MIN((uint64_t)(lane->stream.end - at), runs->bytes_left);
    const picoseconds second = clock.time - runs->zero;
    uint64_t sample = runs->sample;
    struct edge edge = lane->edge;
    size_t count = 0;
    if (edge.level == BIT_UNDEFINED)
        return 0;
    while (count < room && end - at > 2 && sample < runs->last) {
        double rest = (double)(int64_t)sample - clock.first_sample;
        if (rest >= clock.samples)
            break;
        if (!(at[0] & 0x40)) {
            sample += 1 + (*at++ & 0x3FU);
        } else if (!(at[1] & 0x80)) {
            sample += 1 + ((at[0] & 0x3FU) << 7 | at[1]);
            at += 2;
        } else {
            break;
        }
        edge.time = second + llrint(rest * clock.period);
        edge.level ^= 1;
        edges[count++] = edge;
    }
    runs->bytes_left -= (uint64_t)(at - lane->stream.at);
    lane->stream.at = at;
    runs->sample = sample;
    runs->level = !edge.level;
    return count;
}

static void close_runs(struct lane *lane)
{
    stream_close(&((struct run_lane *)lane)->scout);
}

static const struct lane_kind RUNS = {sizeof(struct run_lane), start_runs, next_run, close_runs,
                                      read_ahead};

/* Each chunk's runs must add up to its length, and the chunks to the whole member. */
static bool sums_agree(struct run_lane *runs)
{
    while (runs->chunks_left > 0) {
        uint64_t before = runs->sample;
        if (!open_chunk(runs) || runs->sample < before)
            return false;
        for (uint64_t samples = 0; runs->bytes_left > 0; runs->sample += samples)
            if (!read_run(runs, &samples) || runs->sample > runs->chunk_end)
                return false;
        if (runs->sample != runs->chunk_end)
            return false;
    }
    return runs->sample > 0 && !stream_read(&runs->lane.stream, NULL, 1);
}

static bool check_version(struct run_lane *runs)
{
    if (!start_runs(&runs->lane) || runs->version <= LATEST_VERSION)
        return !failed(runs->lane.capture->error);
    capture_note_assumption(runs->lane.capture,
                            "this .sal is in Saleae's version %u, which is later than any known; "
                            "it was read as version %d, and its own sums agree",
                            (unsigned)runs->version, LATEST_VERSION);
    return sums_agree(runs) || refuse_layout(runs);
}

static const char *name_of(const cJSON *data, int number)
{
    const cJSON *row = NULL;
    cJSON_ArrayForEach(row, cJSON_GetObjectItem(data, "rowsSettings")) {
        const cJSON *channel = cJSON_GetObjectItem(row, "channel");
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(channel, "type"));
        if (type && same_name(type, "Digital") &&
            cJSON_GetNumberValue(cJSON_GetObjectItem(channel, "deviceChannel")) == number)
            return cJSON_GetStringValue(cJSON_GetObjectItem(row, "name"));
    }
    return NULL;
}

static bool add_channel(struct capture *capture, const cJSON *data, int number)
{
    struct zip *zip = ((struct lanes *)capture->reader)->zip;
    struct words member = words_of("digital-%d.bin", number);
    if (!archive_has(zip, member.text))
        return true;
    const char *name = name_of(data, number);
    struct run_lane *runs =
        lanes_add(capture, &RUNS, name ? name : words_of("Channel %d", number).text);
    if (!runs)
        return false;
    double trigger = cJSON_GetNumberValue(cJSON_GetObjectItem(data, "digitalTriggerTime"));
    if (trigger > 0 && trigger < to_seconds(TIME_LIMIT))
        runs->zero = llround(trigger * (double)SECOND);
    return stream_open(&runs->lane.stream, capture, zip, member.text, '\0') &&
           stream_open(&runs->scout, capture, zip, member.text, '\0') && check_version(runs);
}

static bool open_sal(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    lanes->zip = archive_open(capture);
    char *text = lanes->zip ? archive_text(capture, lanes->zip, "meta.json") : NULL;
    cJSON *meta = text ? cJSON_Parse(text) : NULL;
    bool good =
        meta || capture_fail(capture, 0, "its meta.json is damaged; save the capture again");
    for (int number = 0; good && number < MAX_LANES; number++)
        good = add_channel(capture, cJSON_GetObjectItem(meta, "data"), number);
    cJSON_Delete(meta);
    free(text);
    if (good && lanes->count == 0)
        return capture_fail(capture, 0,
                            "it has no digital channel; in Logic 2, export the analog ones with "
                            "File > Export Raw Data > CSV");
    return good;
}

static bool probe_sal(const struct probe *probe)
{
    return archive_has(probe->zip, "meta.json");
}

const struct format saleae_sal_format = {
    .type = "sal",
    .description = "Saleae Logic 2 session",
    .x_is_gap = true,
    .probe = probe_sal,
    .reader_size = sizeof(struct lanes),
    .open = open_sal,
    .restart = lanes_restart,
    .read = lanes_read,
    .close = lanes_close,
};
