/* ccbsim-fst, which ccbsim runs so that no fault in GTKWave's code can bring it down. */
#include "frontends/fst/convert.h"
#include "sim/host/process.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    const char *job = argc > 1 ? argv[1] : "";
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (strcmp(job, "declarations") == 0)
        print_declarations(argv[2]);
    else if (strcmp(job, "changes") == 0)
        print_changes(argv[2]);
    else if (strcmp(job, "write") == 0)
        write_fst();
    else
        give_up("this program is run by ccbsim; give that a dump whose name ends in .fst");
    fputs(PROCESS_DONE, stderr);
    _exit(0);
}
