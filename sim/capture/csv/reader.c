/* CSV from logic analyzers and scopes: a row for each change or for each sample. */
#include "sim/capture/csv/csv.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/capture/analog.h"

#include <stdlib.h>

enum { NOT_YET = BIT_UNDEFINED + 1 };

static bool open_csv(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    text_open(&reader->text, &capture->input);
    return csv_read_header(capture, &reader->text, &reader->header) && csv_survey(capture);
}

static bool restart_csv(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    csv_rewind(reader);
    reader->may_scan = !capture->options.portable;
    reader->traces =
        reallocate(reader->traces, (size_t)capture->channel_count + 1, sizeof *reader->traces);
    for (int i = 0; i < capture->channel_count; i++) {
        reader->traces[i] = (struct trace){.level = NOT_YET, .changed = LONG_AGO};
        reader->may_scan &= !capture->channels[i].analog;
    }
    return true;
}

struct batch {
    struct edge *edges;
    size_t count;
};

static void change(struct capture *capture, struct batch *batch, struct edge edge)
{
    struct csv_reader *reader = capture->reader;
    struct trace *trace = &reader->traces[edge.channel];
    if (trace->in_gap)
        capture_note_gap(capture, trace->changed, edge.time);
    trace->in_gap = edge.level == BIT_UNDEFINED && trace->level < BIT_UNDEFINED;
    capture->gaps.begun |= trace->in_gap;
    trace->changed = trace->level == NOT_YET ? LONG_AGO : edge.time;
    trace->level = edge.level;
    batch->edges[batch->count++] = edge;
}

static bool take_level(struct capture *capture, struct batch *batch, int channel, bit level)
{
    const struct csv_reader *reader = capture->reader;
    const struct trace *trace = &reader->traces[channel];
    if (level == trace->level || !capture->channels[channel].wanted)
        return true;
    if (trace->changed == reader->time && level + trace->level == 1)
        return csv_reject_row(capture,
                              "'%.60s' changes twice at %s, so the times have lost digits, as when "
                              "a spreadsheet saves them; export the capture again",
                              capture->channels[channel].name, time_words(reader->time).text);
    change(capture, batch, (struct edge){reader->time, channel, level});
    return true;
}

static bool read_packed(struct capture *capture, struct batch *batch, int index)
{
    const struct csv_reader *reader = capture->reader;
    const struct column *column = &reader->columns[index];
    const char *cell = reader->row.cells[index];
    uint64_t word = 0;
    bool has_data = csv_word(cell, column->radix, &word);
    bool is_missing = (!*cell && !reader->text.line_was_open) || same_name(cell, "X");
    if (has_data ? word >> (column->channel_count - 1) > 1 : !is_missing)
        return csv_reject_row(capture,
                              "'%.40s' in column %d is not a number of %d bits; mend this row",
                              cell, index + 1, column->channel_count);
    for (int i = 0; i < column->channel_count; i++)
        if (!take_level(capture, batch, column->first_channel + i,
                        (bit)(has_data ? word >> i & 1 : BIT_UNDEFINED)))
            return false;
    return true;
}

/* A scope leaves a cell empty where it has no sample. */
static bool read_single(struct capture *capture, struct batch *batch, int index)
{
    const struct csv_reader *reader = capture->reader;
    int number = reader->columns[index].first_channel;
    const struct channel *channel = &capture->channels[number];
    const char *cell = reader->row.cells[index];
    double unit = reader->header.headings[index].volts;
    double value = 0;
    enum cell_kind kind = csv_cell(cell, &value);
    if (kind == CELL_NO_DATA ||
        (kind == CELL_EMPTY && channel->analog && !reader->text.line_was_open))
        return take_level(capture, batch, number, BIT_UNDEFINED);
    if (kind > CELL_NUMBER || (kind == CELL_NUMBER && !channel->analog))
        return csv_reject_row(capture, "'%.40s' under '%.60s' is not %s; mend this row", cell,
                              channel->name, channel->analog ? "a voltage" : "0, 1 or X");
    if (!channel->analog)
        return take_level(capture, batch, number, value == 1);
    return take_level(
        capture, batch, number,
        analog_level(channel, unit > 0 ? value * unit : value, reader->traces[number].level));
}

static bool read_cells(struct capture *capture, struct batch *batch)
{
    const struct csv_reader *reader = capture->reader;
    size_t before = batch->count;
    for (int i = 0; i < reader->header.column_count; i++) {
        const struct column *column = &reader->columns[i];
        if (column->channel_count > 0 &&
            !(column->radix ? read_packed : read_single)(capture, batch, i)) {
            batch->count = before;
            return false;
        }
    }
    return true;
}

/* Between two sweeps a scope is blind. True if this row comes after such a spell. */
static bool open_gap(struct capture *capture, struct batch *batch)
{
    const struct csv_reader *reader = capture->reader;
    picoseconds period = capture->sample_period;
    if (!reader->starts_sweep || period == 0 || reader->time - capture->end <= period * 3 / 2)
        return false;
    for (int i = 0; i < capture->channel_count; i++)
        if (capture->channels[i].wanted && reader->traces[i].level != BIT_UNDEFINED)
            change(capture, batch, (struct edge){capture->end + period, i, BIT_UNDEFINED});
    return true;
}

/* Channels often stop a sample or so before the last row, which is no gap. */
static void close_gaps(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    for (int i = 0; i < capture->channel_count; i++) {
        const struct trace *trace = &reader->traces[i];
        if (trace->in_gap && capture->end - trace->changed > 2 * capture->sample_period)
            capture_note_gap(capture, trace->changed, capture->end);
    }
}

static size_t read_csv(struct capture *capture, struct edge *edges)
{
    struct csv_reader *reader = capture->reader;
    struct batch batch = {edges, 0};
    while ((batch.count = csv_scan(capture, edges, batch.count)) < EDGE_BATCH) {
        capture->input.arrival.hurried = batch.count > 0;
        if (!reader->row_is_held && !(csv_next_row(capture) && csv_read_time(capture)))
            break;
        reader->row_is_held = !reader->row_is_held && open_gap(capture, &batch);
        if (reader->row_is_held)
            continue;
        if (!read_cells(capture, &batch))
            break;
        csv_learn_pattern(capture);
        capture->end = reader->time;
        reader->rows++;
    }
    capture->input.arrival.hurried = false;
    if (batch.count == 0 && !capture->input.arrival.starved)
        close_gaps(capture);
    return batch.count;
}

static void close_csv(struct capture *capture)
{
    struct csv_reader *reader = capture->reader;
    free(reader->traces);
    csv_free_header(&reader->header);
    text_close(&reader->text);
}

static bool probe_csv(const struct probe *probe)
{
    return probe->is_text;
}

const struct format csv_format = {
    .type = "csv",
    .description = "CSV table",
    .x_is_gap = true,
    .probe = probe_csv,
    .reader_size = sizeof(struct csv_reader),
    .open = open_csv,
    .restart = restart_csv,
    .read = read_csv,
    .close = close_csv,
};
