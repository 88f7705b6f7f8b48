#include "sim/vcd/fst.h"

char *fst_converter(const char *file, struct error *error)
{
    char *program = module_path("ccbsim-fst");
    if (!program)
        error_set_at(error, file, 0,
                     "this ccbsim was built without FST; install verilator, which ships GTKWave's "
                     "code for it, and build again, or convert with fst2vcd and vcd2fst");
    return program;
}
