/* The sink that dumps a board's pins. */
#include "sim/board/dump.h"

#include "sim/base/memory.h"
#include "sim/vcd/dump.h"
#include "sim/vcd/writer.h"

#include <stdlib.h>

struct dump_sink {
    struct sink sink;
    struct output output;
    struct vcd_writer *writer;
};

struct trace_options board_trace_options(const struct board *board)
{
    const struct chip *chip = &board->chip;
    struct trace_options options = {
        .unit = NANOSECOND,
        .from = chip->now,
        .wires = traced_wires(chip->model.part, chip->setup.wired & WIRE(OSC))};
    for (int pin = 0; pin < chip->model.pinout.count; pin++)
        options.pins[pin] = true;
    return options;
}

bool board_close_output(const struct board *board, struct output *output)
{
    if (board->is_cut_short)
        output_spare_earlier(output);
    return output_close(output, board->error);
}

static void update_dump(void *context, struct board *board)
{
    struct dump_sink *dump = context;
    output_flush(&dump->output, board->error);
}

static void finish_dump(void *context, struct board *board)
{
    struct dump_sink *dump = context;
    vcd_writer_finish(dump->writer, board->chip.now);
    if (board->is_cut_short)
        vcd_mark_cut_short(dump->output.file);
    output_finish(&dump->output, board->error);
}

static void close_dump(void *context, struct board *board)
{
    struct dump_sink *dump = context;
    board_close_output(board, &dump->output);
    free(dump);
}

bool board_add_dump(struct board *board, const char *path, const struct trace_options *options)
{
    struct dump_sink *dump = NEW(struct dump_sink);
    if (!dump_open(&dump->output, path, board->error)) {
        close_dump(dump, board);
        return false;
    }
    struct trace_options trace = options ? *options : board_trace_options(board);
    trace.from = MAX(trace.from, board->chip.now);
    dump->writer = vcd_writer_new(dump->output.file, &board->chip.model, &trace);
    tracer_follow(&dump->writer->tracer, &board->chip);
    dump->sink = (struct sink){
        .context = dump, .update = update_dump, .finish = finish_dump, .close = close_dump};
    board_add_sink(board, &dump->sink);
    board->uses_stdout |= dump->output.is_stdout;
    return true;
}
