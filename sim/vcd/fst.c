#include "sim/vcd/fst.h"

#include "sim/base/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LONGEST_SIGNATURE = 19 };

struct fst {
    struct input *file;
    int copy; /* of a file that came gzipped or through a pipe, or -1 */
    char *program;
    struct helper converter;
    struct input stream;
    bool is_due; /* the converter starts when it is first needed, since many passes never are */
};

char *fst_converter(const char *file, struct error *error)
{
    char *program = module_path("ccbsim-fst");
    if (!program)
        error_set_at(error, file, 0,
                     "this ccbsim was built without FST; install verilator, which ships GTKWave's "
                     "code for it, and build again, or convert with fst2vcd and vcd2fst");
    return program;
}

/* Either the header block, whose size is fixed, or a wrapper round a gzip stream. */
bool looks_like_fst(const char *head)
{
    return memcmp(head, "\0\0\0\0\0\0\0\x01\x49", 9) == 0 ||
           (memcmp(head, "\xFE\0\0", 3) == 0 && memcmp(head + 17, "\x1F\x8B", 2) == 0);
}

bool fst_is_damaged(struct vcd *vcd, const char *reason)
{
    return vcd_fail(vcd,
                    "this FST is damaged or unfinished (%s); copy it again, or let the "
                    "simulation run to its end",
                    reason);
}

static void stop(struct fst *fst)
{
    helper_stop(&fst->converter);
    if (fst->stream.pipe >= 0)
        close(fst->stream.pipe);
    fst->stream.pipe = -1;
}

/* The converter has the file as its input, and talks through a socket. */
static bool start(struct vcd *vcd, const char *job)
{
    struct fst *fst = vcd->fst;
    const char *const words[] = {fst->program, job, fst->copy < 0 ? fst->file->name : NULL, NULL};
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0) {
        fst->stream.pipe = ends[0];
        helper_start(&fst->converter, words, fst->copy < 0 ? fst->file->fd : fst->copy, ends[1]);
        close(ends[1]);
    }
    return fst->converter.process ||
           vcd_fail(vcd, "cannot run %s: %s; install ccbsim again", fst->program, strerror(errno));
}

static bool copy_out(struct fst *fst, struct text *text)
{
    struct input *file = fst->file;
    file->committed = true;
    fst->copy = temporary_file(file->error);
    for (bool more = fst->copy >= 0; more; more = text_fill(text)) {
        if (!write_fully(fst->copy, text->at, (size_t)(text->end - text->at)))
            return fail_at(file->error, file->name, 0,
                           "cannot keep a temporary copy: %s; set TMPDIR to a folder with room",
                           strerror(errno));
        text->at = text->end;
    }
    return !failed(file->error);
}

bool fst_open_if_so(struct vcd *vcd)
{
    struct text *text = &vcd->text;
    struct input *file = text->input;
    while (text->end - text->at < LONGEST_SIGNATURE && text_fill(text))
        continue;
    if (!looks_like_fst(text->at))
        return true;

    struct fst *fst = vcd->fst = NEW(struct fst);
    *fst =
        (struct fst){.file = file,
                     .copy = -1,
                     .program = fst_converter(file->name, file->error),
                     .stream = {file->name, file->error, .fd = -1, .pipe = -1, .committed = true}};
    if (!fst->program || ((file->pipe >= 0 || text->is_gzipped) && !copy_out(fst, text)) ||
        !start(vcd, "declarations"))
        return false;
    text_close(text);
    text_open_plain(text, &fst->stream);
    /* How much of the file has been read is not known here. */
    input_rewind(file);
    return true;
}

void fst_close(struct fst *fst)
{
    if (!fst)
        return;
    stop(fst);
    if (fst->copy >= 0)
        close(fst->copy);
    free(fst->program);
    free(fst);
}

void fst_restart(struct vcd *vcd)
{
    stop(vcd->fst);
    vcd->fst->is_due = true;
    vcd->text.at = vcd->text.end;
}

/* A converter that has died cannot be told, and fst_fill() will find out why. */
static void ask_for_signals(const struct vcd *vcd)
{
    int socket = vcd->fst->stream.pipe;
    size_t count = (size_t)vcd->signal_count;
    char *wanted = allocate(count, 1);
    for (size_t i = 0; i < count; i++)
        wanted[i] = (char)!vcd->signals[i].skipped;
    send_fully(socket, wanted, count);
    shutdown(socket, SHUT_WR);
    free(wanted);
}

bool fst_fill(struct vcd *vcd)
{
    struct fst *fst = vcd->fst;
    if (fst->is_due && start(vcd, "changes"))
        ask_for_signals(vcd);
    fst->is_due = false;
    if (!fst->converter.process)
        return false;

    /* Its death may show as a broken socket, which is not the cause. */
    struct error trouble = {""};
    fst->stream.error = &trouble;
    bool more = text_fill(&vcd->text);
    fst->stream.error = fst->file->error;
    if (more)
        return true;
    shutdown(fst->stream.pipe, SHUT_RDWR);
    struct error reason = {""};
    if (!helper_finish(&fst->converter, &reason))
        return fst_is_damaged(vcd, reason.text);
    return failed(&trouble) && fail(fst->file->error, "%s", trouble.text);
}
