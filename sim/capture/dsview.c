/* DSView .dsl: a ZIP of an INI header and one bit stream for each channel, in blocks. */
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/capture/format.h"
#include "sim/capture/lanes.h"

#include <stdlib.h>

struct bit_lane {
    struct lane lane;
    int64_t sample, total;
    uint8_t byte;
};

static bool start_bits(struct lane *lane)
{
    ((struct bit_lane *)lane)->sample = 0;
    lane->edge.level = BIT_UNDEFINED;
    return true;
}

static bool load_byte(struct bit_lane *bits)
{
    struct stream *stream = &bits->lane.stream;
    int unchanged = bits->lane.edge.level * UINT8_MAX;
    for (; stream->at < stream->end && *stream->at == unchanged; stream->at++)
        bits->sample += 8;
    return stream_read(stream, &bits->byte, 1);
}

static bool next_bit(struct lane *lane)
{
    struct bit_lane *bits = (struct bit_lane *)lane;
    while ((bits->sample % 8 != 0 || load_byte(bits)) && bits->sample < bits->total) {
        bit level = bits->byte >> bits->sample++ % 8 & 1;
        if (level != lane->edge.level) {
            lane->edge.level = level;
            return capture_sample_time(lane->capture, bits->sample - 1, &lane->edge.time);
        }
    }
    if (lane->stream.size * 8 < bits->total)
        capture_note_cut(lane->capture, "'%s' has fewer samples than the header says",
                         lane->capture->channels[lane->edge.channel].name);
    return false;
}

static const struct lane_kind BITS = {sizeof(struct bit_lane), start_bits, next_bit, NULL};

static bool add_probe(struct capture *capture, const char *number, const char *name)
{
    const struct lanes *lanes = capture->reader;
    if (!archive_has(lanes->zip, words_of("L-%s/0", number).text))
        return true;
    struct lane *lane = lanes_add(capture, &BITS, name);
    return lane &&
           stream_open(&lane->stream, capture, lanes->zip, words_of("L-%s", number).text, '/');
}

/* A save between cursors counts its own blocks, but the samples of the whole capture. */
static int64_t samples_in_range(const struct lanes *lanes, int64_t blocks)
{
    int64_t size = lanes->all[0]->stream.size;
    for (int i = 0; i < lanes->count; i++)
        if (lanes->all[i]->stream.chunk_count != blocks || lanes->all[i]->stream.size != size)
            return INT64_MAX;
    return 8 * size;
}

static bool open_dsview(struct capture *capture)
{
    struct lanes *lanes = capture->reader;
    lanes->zip = archive_open(capture);
    char *header = lanes->zip ? archive_text(capture, lanes->zip, "header") : NULL;
    if (!header)
        return false;
    double rate = 0;
    int64_t total = -1;
    int64_t blocks = 0;
    const char *key = NULL;
    char *value = NULL;
    for (char *rest = header; ini_next(&rest, &key, &value) && !failed(capture->error);) {
        const char *number = after_prefix(key, "probe");
        if (same_name(key, "samplerate") && !parse_hertz(value, &rate))
            rate = 0;
        else if (same_name(key, "total samples"))
            parse_integer(value, &total);
        else if (same_name(key, "total blocks"))
            parse_integer(value, &blocks);
        else if (number && is_digit(*number))
            add_probe(capture, number, value);
    }
    free(header);
    if (lanes->count == 0 || total < 0)
        return capture_fail(capture, 0,
                            "it holds no logic samples that can be read, as in scope mode or from "
                            "an old DSView; export it as CSV or VCD");
    total = MIN(total, samples_in_range(lanes, blocks));
    for (int i = 0; i < lanes->count; i++)
        ((struct bit_lane *)lanes->all[i])->total = total;
    return !failed(capture->error) && capture_set_rate(capture, rate) &&
           capture_sample_time(capture, total, &capture->length);
}

static bool probe_dsview(const struct probe *probe)
{
    return archive_has(probe->zip, "header");
}

const struct format dsview_format = {
    .type = "dsl",
    .description = "DSView session",
    .probe = probe_dsview,
    .reader_size = sizeof(struct lanes),
    .open = open_dsview,
    .restart = lanes_restart,
    .read = lanes_read,
    .close = lanes_close,
};
