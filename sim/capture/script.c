/* A script as a capture: it is encoded into a temporary VCD, which is then read as any other. */
#include "sim/script/script.h"

#include "sim/capture/vcd.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool open_script(struct capture *capture)
{
    const struct capture_options *options = &capture->options;
    int fd = temporary_file(capture->error);
    if (fd < 0)
        return false;
    struct script_job job = {options->chip, options->layout, options->panel, fdopen(dup(fd), "wb"),
                             .edge_limit = options->edge_limit};
    bool written =
        job.vcd && script_run(&capture->input, &job) && fflush(job.vcd) == 0 && !ferror(job.vcd);
    if (!written)
        error_set_at(capture->error, capture->input.name, 0,
                     "cannot write a temporary file: %s; set TMPDIR to a folder with room",
                     strerror(errno));
    if (job.vcd)
        fclose(job.vcd);
    capture->layout = job.layout_used;
    capture->panel = job.panel_used;

    const char *name = capture->input.name;
    input_close(&capture->input);
    input_adopt(&capture->input, fd, name, capture->error);
    return written && vcd_reader_open(capture);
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
