/* What all sources share, and a recorded capture as one. */
#include "sim/source/source.h"

bool source_has_failed(const struct source *source, struct error *error)
{
    struct line how = {0};
    if (!source->kind || !source->kind->has_failed || !source->kind->has_failed(source, &how))
        return false;
    if (error)
        error_set_at(error, source->capture.input.name, 0, "%s", how.text);
    return true;
}

void source_close(struct source *source)
{
    source_has_failed(source, source->capture.error);
    if (source->kind && source->kind->close)
        source->kind->close(source);
    bus_reader_close(&source->reader);
    capture_close(&source->capture);
}

static void peek(struct source *source)
{
    if (source->samples_left == 0)
        source->samples_left = bus_read(&source->reader, &source->samples);
}

bool source_rewind(struct source *source, struct side_watch *watch)
{
    if (!bus_reader_open(&source->reader, &source->capture, &source->wiring, watch, true))
        return false;
    do
        peek(source);
    while (source_is_waiting(source, NEVER));
    return !failed(source->capture.error);
}

size_t source_take(struct source *source, picoseconds limit, const struct sample **samples)
{
    peek(source);
    size_t count = source->samples_left;
    while (count > 0 && source->samples[count - 1].time > limit)
        count--;
    *samples = source->samples;
    source->samples += count;
    source->samples_left -= count;
    return count;
}

static bool open_capture(struct source *source, struct input input,
                         const struct source_options *options)
{
    const struct firmware_options *mcu = &options->firmware;
    if (capture_open(&source->capture, input, &options->capture) &&
        (mcu->mcu || mcu->clock > 0 || mcu->inputs || mcu->analog || mcu->serial || mcu->i2c))
        error_set_at(input.error, source->capture.input.name, 0,
                     "it is a capture, not firmware; leave out --mcu, --mcu-clock, --input, "
                     "--analog, --serial and --i2c");
    return !failed(input.error);
}

static void start_capture(struct source *source, const struct part *part, struct side_watch *watch,
                          struct chip_setup *setup)
{
    (void)part;
    if (wiring_check_inverted(&source->wiring, &source->capture) && source_rewind(source, watch) &&
        source->samples_left > 0)
        setup->start = source->samples[0].time;
    setup->sample_period = source->capture.sample_period;
    setup->may_start_late = !source->capture.part || source->capture.starts_late;
    setup->x_is_gap = source->capture.x_is_gap;
    setup->wired |= source->wiring.channels[WIRE_DO] != NO_CHANNEL ? WIRE(DO) : 0;
}

static bool feed_samples(void *source, struct chip *chip, picoseconds limit)
{
    const struct sample *samples = NULL;
    size_t count = source_take(source, limit, &samples);
    chip_feed(chip, samples, count);
    return count > 0 || source_is_waiting(source, limit);
}

static picoseconds capture_end(void *context)
{
    const struct source *source = context;
    return source->samples_left == 0 ? source->capture.end : NEVER;
}

static void connect_capture(struct source *source, struct board *board)
{
    board->feed = (struct feed){source, feed_samples, capture_end};
}

static bool check_capture(struct source *source, struct chip *chip)
{
    const struct capture *capture = &source->capture;
    capture_report(capture, source->samples_left ? chip->now : NEVER, &chip->diagnostics);
    picoseconds pulse = chip->receiver.shortest_pulse;
    if (capture->rate > 0 && !capture->rate_is_guess && pulse < capture->sample_period * 3 / 2)
        report(&chip->diagnostics, warning_of("sample-rate", 0, chip->setup.start),
               "at %s some CL pulses are only one sample long, so clocks may have been missed; "
               "capture again at %s or more, or drop glitches with --glitch",
               hertz_words(capture->rate).text, hertz_words(4 * capture->rate).text);
    return source->samples_left == 0;
}

const struct source_kind capture_source = {open_capture, start_capture, connect_capture,
                                           check_capture};
