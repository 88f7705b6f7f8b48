/* ccbsim encode */
#include "frontends/cli/commands.h"
#include "sim/script/script.h"
#include "sim/vcd/dump.h"

#include <stdlib.h>
#include <string.h>

enum status run_encode(const struct options *options, struct error *error)
{
    const struct run_options *run = &options->run;
    if (!options->output && !options->c_arrays)
        error_set(error, "encode has nothing to write; it needs -o OUT.vcd, --c-arrays or both");
    if (options->output && options->c_arrays && strcmp(options->output, "-") == 0)
        error_set(error, "the C arrays go to standard output; give -o a file");

    struct input input = input_open(options->files[0], error);
    struct output output = {0};
    struct script_job job = {run->chip, run->layout, run->panel,
                             .c_arrays = options->c_arrays ? stdout : NULL, .remarks = stderr};
    if (!failed(error) && (!options->output || dump_open(&output, options->output, error))) {
        job.vcd = output.file;
        script_run(&input, &job);
    }
    /* The script's own inputs are known only now; the output replaces nothing until closed. */
    const char *const inputs[] = {options->files[0], run->layout, run->panel, job.layout_used,
                                  job.panel_used};
    refuse_overlap(&options->output, 1, inputs, COUNT_OF(inputs), error);
    output_close(&output, error);
    input_close(&input);
    print_remarks(stderr, &job.warnings);
    remarks_free(&job.warnings);
    free(job.layout_used);
    free(job.panel_used);
    return DONE;
}
