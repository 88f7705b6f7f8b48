/* Writing the netlist when the run is over. */
#include "sim/board/netlist.h"

#include "sim/base/memory.h"
#include "sim/board/dump.h"
#include "sim/panel/spice.h"

#include <stdlib.h>

struct netlist {
    struct sink sink;
    struct output output;
};

bool board_check_has_load(const struct board *board)
{
    return (board->scene && board->scene->has_load) ||
           fail(board->error, "--spice writes the glass as a load, so it needs each segment's "
                              "capacitance; give that, as in --load 75pF");
}

static void write_netlist(void *context, struct board *board)
{
    struct netlist *netlist = context;
    if (failed(board->error))
        return;
    scene_catch_up(board->scene);
    if (board->scene->is_solved)
        write_spice(netlist->output.file, board->scene);
    else
        error_set(board->error,
                  "--spice: the pins are not scanning when the run ends at %s; give --until a time "
                  "when the display is on",
                  time_words(board->chip.now).text);
    output_flush(&netlist->output, board->error);
}

static void close_netlist(void *context, struct board *board)
{
    struct netlist *netlist = context;
    board_close_output(board, &netlist->output);
    free(netlist);
}

bool board_add_netlist(struct board *board, const char *path)
{
    if (!board_check_has_load(board) || !check_output_name(path, "cir", board->error))
        return false;
    struct netlist *netlist = NEW(struct netlist);
    netlist->sink =
        (struct sink){.context = netlist, .finish = write_netlist, .close = close_netlist};
    board_add_sink(board, &netlist->sink);
    output_open(&netlist->output, path, board->error);
    board->uses_stdout |= netlist->output.is_stdout;
    return !failed(board->error);
}
