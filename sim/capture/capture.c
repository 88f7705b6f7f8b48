/* Telling a capture's format, and reading it through that. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/archive.h"
#include "sim/capture/format.h"
#include "sim/vcd/parser.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CHANNEL_NAME = 1024 };

/* CSV has no signature, so it comes last and takes any text. */
static const struct format *const FORMATS[] = {
    &sigrok_format,     &saleae_sal_format,    &dsview_format, &fst_format,
    &csv_folder_format, &saleae_binary_format, &vcd_format,    &script_format,
    &foreign_format,    &raw_format,           &csv_format,
};

static bool is_gzipped(struct input *input)
{
    char first = 0;
    return input_read_at(input, &first, 1, 0) == 1 && first == '\x1F';
}

static bool read_head(struct capture *capture, char head[HEAD_SIZE + 1], struct probe *probe)
{
    struct text text;
    text_open(&text, &capture->input);
    /* A live VCD may be long in sending that much. */
    while (text.end - text.at < HEAD_SIZE && !looks_like_vcd(text.at) && text_fill(&text))
        continue;
    size_t size = (size_t)MIN(text.end - text.at, HEAD_SIZE);
    memcpy(head, text.at, size);
    text_close(&text);

    probe->is_text = strlen(head) == size;
    if (size == 0)
        return capture_fail(capture, 0, "it is empty; save or export the capture again");
    if (strncmp(head, "PK\3\4", 4) == 0) {
        probe->is_text = false;
        probe->zip = is_gzipped(&capture->input) ? NULL : archive_open(capture);
    }
    return !failed(capture->error);
}

static bool recognise(struct capture *capture)
{
    char head[HEAD_SIZE + 1] = "";
    struct probe probe = {.is_folder = capture->input.is_folder, .head = head, .capture = capture};
    if (!probe.is_folder && !read_head(capture, head, &probe))
        return false;
    for (int i = 0; i < COUNT_OF(FORMATS) && !capture->format; i++)
        if (FORMATS[i]->probe(&probe))
            capture->format = FORMATS[i];
    archive_close(probe.zip);
    if (!capture->format)
        return capture_fail(
            capture, 0,
            "this is not a VCD, FST, sigrok, Saleae Logic 2, DSView or CSV capture, nor AVR "
            "firmware; export it from its program as VCD or CSV, or for raw samples give --rate");
    return !failed(capture->error);
}

bool capture_begin(struct capture *capture)
{
    if (capture->channel_count == 0)
        return capture_fail(capture, 0,
                            "it has no channels; save it again with the bus's wires on");
    capture->edges = allocate(EDGE_BATCH + (size_t)capture->channel_count, sizeof(struct edge));
    return capture_restart(capture, false);
}

bool capture_check_options(struct capture *capture)
{
    const struct capture_options *options = &capture->options;
    bool has_analog = false;
    for (int i = 0; i < capture->channel_count; i++)
        has_analog |= capture->channels[i].analog;
    if ((options->has_threshold || options->has_hysteresis) && !has_analog)
        return capture_fail(capture, 0,
                            "it has no analog channel; leave out --threshold and --hysteresis");
    if (options->raw_channels > 0 && capture->format != &raw_format)
        return capture_fail(capture, 0, "it is not raw samples; leave out --channels");
    if (options->rate > 0 && capture->rate == 0)
        return capture_fail(capture, 0, "it has no samples; leave out --rate");
    return true;
}

bool capture_open(struct capture *capture, struct input input,
                  const struct capture_options *options)
{
    return capture_open_as(capture, NULL, input, options) && capture_check_options(capture);
}

bool capture_open_as(struct capture *capture, const struct format *format, struct input input,
                     const struct capture_options *options)
{
    *capture = (struct capture){format, .input = input, .options = *options, .error = input.error};
    if (!input.kind || (!format && !recognise(capture)))
        return false;
    capture->x_is_gap = capture->format->x_is_gap;
    capture->reader = allocate(1, capture->format->reader_size);
    return capture->format->open(capture) && capture_begin(capture);
}

void capture_close(struct capture *capture)
{
    if (capture->options.on_progress)
        capture->options.on_progress(-1);
    if (capture->reader && capture->format->close) {
        capture->format->close(capture);
        free(capture->reader);
    }
    for (int i = 0; i < capture->channel_count; i++)
        free(capture->channels[i].name);
    free(capture->channels);
    free(capture->edges);
    remarks_free(&capture->warnings);
    free(capture->panel);
    free(capture->layout);
    input_close(&capture->input);
    *capture = (struct capture){0};
}

bool capture_restart(struct capture *capture, bool last)
{
    capture->end = LONG_AGO;
    capture->cut_short[0] = '\0';
    capture->gaps = (struct gaps){0};
    capture->input.arrival.committed = last;
    capture_pace_stream(capture, last);
    return !failed(capture->error) && capture->format->restart(capture) && !failed(capture->error);
}

static double share_read(const struct capture *capture)
{
    if (capture->length > 0)
        return (double)MAX(capture->end, 0) / (double)capture->length;
    return capture->input.is_stream ? 0
                                    : (double)capture->input.offset / (double)capture->input.size;
}

size_t capture_read(struct capture *capture)
{
    size_t count = failed(capture->error) ? 0 : capture->format->read(capture, capture->edges);
    if (count > 0) {
        capture->end = MAX(capture->end, capture->edges[count - 1].time);
        /* A reader with edges in hand does not wait, so the pipe has not proved quiet. */
        capture->input.arrival.starved &= input_is_full(&capture->input);
    }
    capture_notice_life(capture);
    if (capture->options.on_progress)
        capture->options.on_progress(count ? share_read(capture) : -1);
    return count;
}

void capture_want_all(struct capture *capture, bool wanted)
{
    for (int i = 0; i < capture->channel_count; i++)
        capture->channels[i].wanted = wanted;
}

const char *capture_type(const struct capture *capture)
{
    return capture->format->type;
}

const char *capture_description(const struct capture *capture)
{
    return capture->format->description;
}

int capture_add_channel(struct capture *capture, const char *scope, const char *name)
{
    if (capture->channel_count == MAX_CHANNELS || strlen(scope) + strlen(name) > MAX_CHANNEL_NAME) {
        error_set_at(capture->error, capture->input.name, 0,
                     "it is past the limit of %d channels, or of %d bytes in a channel's name; "
                     "save only the bus's signals",
                     MAX_CHANNELS, MAX_CHANNEL_NAME);
        return -1;
    }
    struct channel *channel = APPEND(capture->channels, capture->channel_count);
    channel->name = make_plain(new_text("%s%s", scope, name));
    channel->leaf = channel->name + strlen(scope);
    channel->same_as = capture->channel_count - 1;
    channel->wanted = true;
    return channel->same_as;
}
