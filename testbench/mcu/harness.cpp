// Clocks the board at 8 MHz from C++, with no timing in the Verilog.
#include "Vboard.h"

#include <verilated.h>

int main(int argc, char **argv)
{
    VerilatedContext context;
    context.commandArgs(argc, argv);
    Vboard board{&context};
    while (!context.gotFinish()) {
        board.eval();
        context.timeInc(board.clock ? 63 : 62);
        board.clock = !board.clock;
    }
    board.final();
    return 0;
}
