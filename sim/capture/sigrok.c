/* sigrok and PulseView .sr: a ZIP of INI metadata, and of every sample, in chunks. */
#include "sim/base/bytes.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/capture/analog.h"
#include "sim/capture/format.h"
#include "sim/capture/lanes.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PROBES = 8 * WORD_SIZE, MAX_ANALOG = 256 };

enum { LONG_RUN = 32, STRIDE = 2048 };

struct logic_lane {
    struct lane lane;
    int unit; /* bytes in a sample */
    int channels[MAX_PROBES];
    uint64_t named, wanted;
    uint64_t levels, unreported;
    int64_t sample; /* the next to be read */
};

struct analog_lane {
    struct lane lane;
    int64_t sample;
};

static bool start_logic(struct lane *lane)
{
    struct logic_lane *logic = (struct logic_lane *)lane;
    logic->wanted = logic->unreported = 0;
    logic->sample = 0;
    for (int probe = 0; probe < MAX_PROBES; probe++) {
        if (logic->named >> probe & 1 && lane->capture->channels[logic->channels[probe]].wanted) {
            logic->wanted |= UINT64_C(1) << probe;
            lane->edge.channel = logic->channels[probe];
        }
    }
    return logic->wanted != 0;
}

/* A word that holds the same sample over and over. */
static inline uint64_t repeated(uint64_t sample, int unit)
{
    static const uint64_t ones[WORD_SIZE + 1] = {[1] = UINT64_C(0x0101010101010101),
                                                 [2] = UINT64_C(0x0001000100010001),
                                                 [4] = UINT64_C(0x0000000100000001),
                                                 [8] = 1};
    return sample * ones[unit];
}

/* Nearly every sample repeats the one before, so they are compared a word at a time. */
static inline const uint8_t *skip_words(const struct logic_lane *logic, int unit, const uint8_t *at,
                                        const uint8_t *end)
{
    uint64_t same = repeated(logic->levels, unit);
    uint64_t mask = repeated(logic->wanted, unit);
    for (int words = 1; end - at >= WORD_SIZE; words++) {
        uint64_t moved = (load_word((const char *)at) ^ same) & mask;
        if (moved)
            return at + (lowest_bit(moved) / 8 & -unit);
        /* This long, it is a pause between transfers, and memcmp has the widest vectors. */
        while (words % LONG_RUN == 0 && end - at >= STRIDE + WORD_SIZE &&
               !memcmp(at, at + WORD_SIZE, STRIDE))
            at += STRIDE;
        at += WORD_SIZE;
    }
    return at;
}

static inline void skip_repeats(struct logic_lane *logic, int unit)
{
    struct stream *stream = &logic->lane.stream;
    const uint8_t *at = stream->at;
    if ((unit & (unit - 1)) == 0 && !logic->lane.capture->options.portable)
        at = skip_words(logic, unit, at, stream->end);
    while (stream->end - at >= unit && !((little_endian(at, unit) ^ logic->levels) & logic->wanted))
        at += unit;
    logic->sample += (at - stream->at) / unit;
    stream->at = at;
}

/* The next that differs, or else the first of a new block, which may start in the old one. */
static inline bool next_sample(struct logic_lane *logic, int unit, uint64_t *levels)
{
    struct stream *stream = &logic->lane.stream;
    if (logic->sample > 0)
        skip_repeats(logic, unit);
    uint8_t joined[WORD_SIZE];
    const uint8_t *bytes = stream->end - stream->at >= unit ? stream->at : joined;
    if (bytes != joined)
        stream->at += unit;
    else if (!stream_read(stream, joined, (uint64_t)unit))
        return false;
    *levels = little_endian(bytes, unit);
    return true;
}

static bool next_logic(struct lane *lane)
{
    struct logic_lane *logic = (struct logic_lane *)lane;
    while (!logic->unreported) {
        uint64_t levels = 0;
        /* The usual size is spelt out, so that the compiler drops its loops and its division. */
        if (!(logic->unit == 1 ? next_sample(logic, 1, &levels)
                               : next_sample(logic, logic->unit, &levels)))
            return false;
        logic->unreported =
            logic->sample ? (levels ^ logic->levels) & logic->wanted : logic->wanted;
        logic->levels = levels;
        if (!capture_sample_time(lane->capture, logic->sample++, &lane->edge.time))
            return false;
    }
    int probe = lowest_bit(logic->unreported);
    logic->unreported &= logic->unreported - 1;
    lane->edge.channel = logic->channels[probe];
    lane->edge.level = logic->levels >> probe & 1;
    return true;
}

static bool read_volts(struct stream *stream, float *volts)
{
    uint8_t bytes[sizeof *volts];
    if (!stream_read(stream, bytes, sizeof bytes))
        return false;
    uint32_t pattern = (uint32_t)little_endian(bytes, sizeof bytes);
    memcpy(volts, &pattern, sizeof *volts);
    return true;
}

static bool start_analog(struct lane *lane)
{
    ((struct analog_lane *)lane)->sample = 0;
    lane->edge.level = BIT_UNDEFINED;
    return true;
}

static bool next_analog(struct lane *lane)
{
    struct analog_lane *analog = (struct analog_lane *)lane;
    const struct channel *channel = &lane->capture->channels[lane->edge.channel];
    for (float volts = 0; read_volts(&lane->stream, &volts);) {
        bit level = analog_level(channel, volts, lane->edge.level);
        if (analog->sample++ == 0 || level != lane->edge.level) {
            lane->edge.level = level;
            return capture_sample_time(lane->capture, analog->sample - 1, &lane->edge.time);
        }
    }
    return false;
}

static const struct lane_kind LOGIC = {sizeof(struct logic_lane), start_logic, next_logic, NULL};
static const struct lane_kind ANALOG = {sizeof(struct analog_lane), start_analog, next_analog,
                                        NULL};

struct metadata {
    const char *file;
    double rate;
    int64_t unit;
    const char *probes[MAX_PROBES + 1], *analogs[MAX_ANALOG + 1];
};

/* As in GLib's key files, where "\s" is a space that must not be trimmed. */
static const char *unescape(char *value)
{
    static const char codes[] = "snrt\\";
    char *out = value;
    for (const char *in = value; *in; in++) {
        const char *code = in[0] == '\\' && in[1] ? strchr(codes, in[1]) : NULL;
        *out++ = (char)(code ? " \n\r\t\\"[code - codes] : *in);
        in += code != NULL;
    }
    *out = '\0';
    return value;
}

static struct metadata parse_metadata(char *text)
{
    struct metadata metadata = {.file = "logic-1", .unit = 1};
    const char *key = NULL;
    char *value = NULL;
    while (ini_next(&text, &key, &value) && !same_name(key, "[device 2]")) {
        if (same_name(key, "capturefile"))
            metadata.file = value;
        else if (same_name(key, "samplerate") && !parse_hertz(value, &metadata.rate))
            metadata.rate = 0;
        else if (same_name(key, "unitsize") && !parse_integer(value, &metadata.unit))
            metadata.unit = 0;
        else if (after_prefix(key, "probe") && name_number(key, "probe") <= MAX_PROBES)
            metadata.probes[name_number(key, "probe")] = unescape(value);
        else if (name_number(key, "analog") <= MAX_ANALOG)
            metadata.analogs[name_number(key, "analog")] = unescape(value);
    }
    return metadata;
}

static bool extend_to(struct capture *capture, int64_t samples)
{
    picoseconds end = 0;
    bool fits = capture_sample_time(capture, samples, &end);
    capture->length = MAX(capture->length, end);
    return fits;
}

static bool add_logic(struct capture *capture, struct zip *zip, const struct metadata *metadata)
{
    if (metadata->unit < 1 || metadata->unit > WORD_SIZE)
        return capture_fail(
            capture, 0,
            "its unitsize is not 1 to 8, the limit of %d channels; save only the bus's channels",
            MAX_PROBES);
    struct logic_lane *logic = lanes_add(capture, &LOGIC, NULL);
    logic->unit = (int)metadata->unit;
    for (int probe = 0; probe < 8 * logic->unit; probe++) {
        if (!metadata->probes[probe + 1])
            continue;
        logic->named |= UINT64_C(1) << probe;
        logic->channels[probe] = capture_add_channel(capture, "", metadata->probes[probe + 1]);
    }
    struct stream *stream = &logic->lane.stream;
    if (failed(capture->error) || !stream_open(stream, capture, zip, metadata->file, '-'))
        return false;
    if (logic->named && stream->chunk_count == 0)
        return capture_fail(capture, 0, "it holds no samples in '%s'; save it again",
                            metadata->file);
    stream->whole_chunks = !capture->options.portable;
    return extend_to(capture, stream->size / logic->unit);
}

static bool add_analog(struct capture *capture, struct zip *zip, int number, const char *name)
{
    struct lane *lane = lanes_add(capture, &ANALOG, name);
    if (!lane ||
        !stream_open(&lane->stream, capture, zip, words_of("analog-1-%d", number).text, '-'))
        return false;
    struct histogram *histogram = NEW(struct histogram);
    for (float volts = 0; read_volts(&lane->stream, &volts);)
        histogram_add(histogram, volts);
    analog_set_trigger(&capture->channels[lane->edge.channel], histogram, &capture->options);
    free(histogram);
    return !failed(capture->error) &&
           extend_to(capture, lane->stream.size / (int64_t)sizeof(float));
}

static bool open_sigrok(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    lanes->zip = archive_open(capture);
    char *text = lanes->zip ? archive_text(capture, lanes->zip, "metadata") : NULL;
    if (!text)
        return false;
    struct metadata metadata = parse_metadata(text);
    bool good =
        capture_set_rate(capture, metadata.rate) && add_logic(capture, lanes->zip, &metadata);
    for (int number = 1; good && number <= MAX_ANALOG; number++)
        if (metadata.analogs[number])
            good = add_analog(capture, lanes->zip, number, metadata.analogs[number]);
    free(text);
    return good;
}

static bool probe_sigrok(const struct probe *probe)
{
    return archive_has(probe->zip, "metadata");
}

const struct format sigrok_format = {
    .type = "sr",
    .description = "sigrok session",
    .probe = probe_sigrok,
    .reader_size = sizeof(struct lanes),
    .open = open_sigrok,
    .restart = lanes_restart,
    .read = lanes_read,
    .close = lanes_close,
};
