// A harness for a design with delays. With --hierarchical, Verilator 5.006 cannot write one.
#include "Vsplit.h"

int main(int argc, char **argv)
{
    VerilatedContext context;
    context.commandArgs(argc, argv);
    Vsplit top{&context};
    while (!context.gotFinish()) {
        top.eval();
        context.time(top.nextTimeSlot());
    }
    top.final();
    return 0;
}
