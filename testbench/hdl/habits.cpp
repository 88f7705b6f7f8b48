// The ways in which C++ harnesses drive a model. The first argument chooses one.
#include "Vharnessed.h"

#include <cmath>
#include <cstdio>
#include <string>
#include <verilated_save.h>

static std::string habit;
static uint64_t own_time;

double sc_time_stamp()
{
    return static_cast<double>(own_time);
}

struct Run {
    VerilatedContext context;
    Vharnessed top{&context};

    Run(int argc, char **argv)
    {
        if (habit != "no-arguments")
            context.commandArgs(argc, argv);
        top.clock = top.ce = top.cl = top.di = 0;
    }

    void microsecond()
    {
        auto half =
            static_cast<uint64_t>(std::llround(0.5e-6 / std::pow(10, context.timeprecision())));
        for (int i = 0; i < 2; i++) {
            top.clock = !top.clock;
            top.eval();
            if (habit == "own-time")
                own_time += half;
            else if (habit != "no-time")
                context.timeInc(half);
        }
    }

    // Lights D17 at 1/3 bias, and counts the changes of COM1 in the next 30 ms.
    void send()
    {
        Verilated::threadContextp(&context);
        for (int i = -7; i <= 160; i++) {
            top.ce = i > 0;
            top.di = i == -7 || i == -1 || i == 17 || i == 157;
            for (int level : {0, 1, 0}) {
                top.cl = level;
                microsecond();
            }
        }
        top.ce = 0;
        microsecond();
        int changes = 0;
        for (int i = 0; i < 30000; i++) {
            int before = top.polled_common;
            microsecond();
            changes += top.polled_common != before;
        }
        std::printf("D17 is %d, and COM1 changed %d times\n", top.d17, changes);
    }

    void save()
    {
        VerilatedSave file;
        file.open("snapshot");
        file << &context << top;
    }

    void restore()
    {
        VerilatedRestore file;
        file.open("snapshot");
        file >> &context >> top;
        microsecond();
    }
};

int main(int argc, char **argv)
{
    habit = argv[1];
    if (habit == "again")
        Run(argc, argv).send();
    Run run(argc, argv);
    if (habit == "two") {
        Run other(argc, argv);
        run.send();
        other.send();
        other.top.final();
    } else if (habit == "rewind") {
        run.microsecond();
        run.save();
        run.send();
    }
    if (habit == "restore" || habit == "restore-only" || habit == "rewind")
        run.restore();
    if (habit != "restore-only")
        run.send();
    if (habit == "save")
        run.save();
    if (habit != "no-final")
        run.top.final();
    return 0;
}
