/* Reading an FST as the VCD text that the converter makes of it. */
#include "sim/vcd/fst.h"

#include "sim/base/memory.h"
#include "sim/host/temporary.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIGNATURE = 19 };

/* Most passes read only the start, for which the converter would unpack a whole block again. */
enum { MOST_KEPT = 1 << 20 };

struct fst {
    struct input *file;
    FILE *copy; /* of one that came gzipped, or is in no file; else NULL */
    struct process converter;
    struct input socket;
    struct input stream; /* what the socket brings, with its start kept to be read again */
    char *kept;
    char *wanted; /* a byte for each signal, as the converter was told */
    bool is_due;  /* a pass begins when it is first read, since many never are */
};

bool fst_start_converter(struct process *converter, const char *job, FILE *file, const char *name,
                         struct error *error)
{
    struct error reason = {""};
    return process_start(converter, (const char *[]){"ccbsim-fst", job, name, NULL}, file,
                         &reason) ||
           fail_at(error, name, 0, "%s",
                   failed(&reason)
                       ? reason.text
                       : "this ccbsim was built without FST; install verilator, which ships "
                         "GTKWave's code for it, and build again, or convert with fst2vcd and "
                         "vcd2fst");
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

static size_t read_stream(struct input *stream, void *buffer, size_t size, int64_t offset)
{
    struct fst *fst = stream->state;
    int64_t received = fst->socket.offset;
    if (offset < received) {
        size = MIN(size, (size_t)(received - offset));
        memcpy(buffer, fst->kept + offset, size);
        return size;
    }
    fst->socket.error = stream->error;
    size = input_read(&fst->socket, buffer, size);
    if (fst->socket.offset <= MOST_KEPT)
        memcpy(fst->kept + offset, buffer, size);
    return size;
}

static void close_stream(struct input *stream)
{
    struct fst *fst = stream->state;
    input_close(&fst->socket);
    free(fst->kept);
}

/*
 * The converter is first told which signals are wanted. If it has died, fst_fill() finds out why.
 */
static bool start(struct vcd *vcd, const char *job)
{
    static const struct input_kind kind = {read_stream, close_stream};
    struct fst *fst = vcd->fst;
    const struct input *file = fst->file;
    process_stop(&fst->converter);
    if (!fst_start_converter(&fst->converter, job, fst->copy ? fst->copy : file->file, file->name,
                             file->error))
        return false;
    process_send(&fst->converter, fst->wanted, (size_t)vcd->signal_count);
    input_close(&fst->stream);
    process_listen(&fst->converter, &fst->socket, file->name, file->error);
    fst->kept = reallocate(NULL, MOST_KEPT, 1);
    fst->stream = (struct input){&kind, fst, copy_text(file->name), file->error, .is_stream = true};
    return true;
}

static bool copy_out(struct fst *fst, struct text *text)
{
    struct input *file = fst->file;
    file->arrival.committed = true;
    fst->copy = temporary_open(file->error);
    for (bool more = fst->copy != NULL; more; more = text_fill(text)) {
        fwrite(text->at, 1, (size_t)(text->end - text->at), fst->copy);
        text->at = text->end;
    }
    return !failed(file->error) && temporary_flush(fst->copy, file->name, file->error);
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
    fst->file = file;
    if (((!file->file || text->form.is_gzipped) && !copy_out(fst, text)) ||
        !start(vcd, "declarations"))
        return false;
    text_close(text);
    text_open_plain(text, &fst->stream);
    /* How much of the file has been read is not known here. */
    file->offset = 0;
    return true;
}

void fst_close(struct fst *fst)
{
    if (!fst)
        return;
    process_stop(&fst->converter);
    input_close(&fst->stream);
    if (fst->copy)
        fclose(fst->copy);
    free(fst->wanted);
    free(fst);
}

void fst_restart(struct vcd *vcd)
{
    vcd->fst->is_due = true;
    vcd->text.at = vcd->text.end;
}

static void begin_pass(struct vcd *vcd)
{
    struct fst *fst = vcd->fst;
    char *wanted = allocate((size_t)vcd->signal_count, 1);
    for (int i = 0; i < vcd->signal_count; i++)
        wanted[i] = (char)!vcd->signals[i].skipped;
    bool is_kept = fst->wanted && fst->socket.offset <= MOST_KEPT &&
                   memcmp(wanted, fst->wanted, (size_t)vcd->signal_count) == 0;
    free(fst->wanted);
    fst->wanted = wanted;
    if (is_kept)
        fst->stream.offset = 0;
    else
        start(vcd, "changes");
}

bool fst_fill(struct vcd *vcd)
{
    struct fst *fst = vcd->fst;
    if (fst->is_due)
        begin_pass(vcd);
    fst->is_due = false;
    if (failed(fst->file->error))
        return false;

    /* Its death may show as a broken socket, which is not the cause. */
    struct error trouble = {""};
    fst->stream.error = &trouble;
    bool more = text_fill(&vcd->text);
    fst->stream.error = fst->file->error;
    if (more)
        return true;
    struct error reason = {""};
    if (fst->converter.id && !process_finish(&fst->converter, &reason))
        return fst_is_damaged(vcd, reason.text);
    return failed(&trouble) && fail(fst->file->error, "%s", trouble.text);
}
