/* A script as a capture: it is encoded into a temporary VCD, which is then read as any other. */
#include "sim/script/script.h"

#include "sim/capture/vcd.h"
#include "sim/host/temporary.h"

static bool open_script(struct capture *capture)
{
    const struct capture_options *options = &capture->options;
    struct script_job job = {options->chip, options->layout, options->panel,
                             temporary_open(capture->error), .edge_limit = options->edge_limit};
    if (!job.vcd)
        return false;
    struct input script = capture->input;
    script_run(&script, &job);
    capture->layout = job.layout_used;
    capture->panel = job.panel_used;
    capture->warnings = job.warnings;
    capture->input = input_adopt(job.vcd, script.name, capture->error);
    input_close(&script);
    return !failed(capture->error) && vcd_reader_open(capture);
}

static bool probe_script(const struct probe *probe)
{
    return probe->is_text && looks_like_script(probe->head);
}

const struct format script_format = {
    .type = "script",
    .description = "ccbsim script",
    .probe = probe_script,
    .reader_size = sizeof(struct vcd_reader),
    .open = open_script,
    .restart = vcd_reader_restart,
    .read = vcd_reader_read,
    .close = vcd_reader_close,
};
