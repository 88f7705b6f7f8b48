/* One of ccbsim's own dumps as FST. The same dump always gives the same bytes. */
#include "frontends/fst/convert.h"
#include "sim/base/format.h"
#include "sim/base/memory.h"
#include "sim/host/process.h"
#include "sim/vcd/parser.h"

#include <errno.h>
#include <fcntl.h>
#include <fstapi.h>
#include <math.h>

/* Writers and readers hold a whole block in memory, and the usual one has 128 MB. */
enum { CHANGES_IN_BLOCK = 1 << 18, WIDEST = 64 };

/* The writer ignores the results of its writes. */
static void check_room(void)
{
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
        give_up("%s", strerror(errno));
}

/*
 * It needs a named file, and makes another beside it. Neither keeps its name, so neither is left.
 */
static void *create_writer(int *file)
{
    const char *place = getenv("TMPDIR");
    char *folder = new_text("%s/ccbsim-XXXXXX", place && *place ? place : "/tmp");
    if (!mkdtemp(folder))
        give_up("%s: %s", folder, strerror(errno));
    char *path = new_text("%s/dump", folder);
    char *names = new_text("%s.hier", path);
    void *writer = fstWriterCreate(path, true);
    *file = writer ? open(path, O_RDONLY) : -1;
    int trouble = errno;
    unlink(path);
    unlink(names);
    rmdir(folder);
    free(names);
    free(path);
    free(folder);
    if (*file < 0)
        give_up("%s", strerror(trouble));
    return writer;
}

static void declare(void *writer, const struct vcd *vcd)
{
    fstWriterSetPackType(writer, FST_WR_PT_LZ4);
    fstWriterSetDate(writer, "");
    fstWriterSetVersion(writer, "ccbsim");
    fstWriterSetComment(writer, words_of("format %d", DUMP_FORMAT).text);
    if (vcd->optional_pins) {
        char *comment = new_text(OPTIONAL_PINS_MARK " %s", vcd->optional_pins);
        fstWriterSetComment(writer, comment);
        free(comment);
    }
    fstWriterSetTimescale(writer, (int)lround(log10(to_seconds(vcd->unit))));
    fstWriterSetTimezero(writer, vcd->zero / vcd->unit);
    const char *scope = vcd->scopes[0];
    fstWriterSetScope(writer, FST_ST_VCD_MODULE,
                      words_of("%.*s", (int)strlen(scope) - 1, scope).text, NULL);
    for (int i = 0; i < vcd->variable_count; i++) {
        const struct vcd_variable *variable = &vcd->variables[i];
        const struct vcd_signal *signal = &vcd->signals[variable->signal];
        bool is_real = signal->kind == VCD_REAL;
        struct words name = words_of("%s", variable->name);
        if (!is_real && signal->width > 1)
            name = words_of("%s [%d:%d]", variable->name, variable->left, variable->right);
        fstWriterCreateVar(writer, is_real ? FST_VT_VCD_REAL : FST_VT_VCD_WIRE, FST_VD_IMPLICIT,
                           (uint32_t)signal->width, name.text, 0);
    }
    fstWriterSetUpscope(writer);
}

static void emit(void *writer, struct vcd *vcd, const struct vcd_change *change)
{
    fstHandle handle = (fstHandle)change->signal + 1;
    if (change->is_number) {
        double real = vcd_real(vcd, change);
        fstWriterEmitValueChange(writer, handle, &real);
    } else if ((int)change->length < vcd->signals[change->signal].width) {
        char undefined[WIDEST];
        fstWriterEmitValueChange(writer, handle, memset(undefined, 'x', sizeof undefined));
    } else {
        fstWriterEmitValueChange(writer, handle, change->value);
    }
}

static void move_to(void *writer, const struct vcd *vcd, picoseconds time, picoseconds *now)
{
    if (time != *now)
        fstWriterEmitTimeChange(writer, (uint64_t)((time - vcd->zero) / vcd->unit));
    *now = time;
}

static void emit_all(void *writer, struct vcd *vcd)
{
    struct vcd_change changes[256];
    picoseconds now = LONG_AGO;
    size_t in_block = 0;
    for (size_t count = 0; (count = vcd_read(vcd, changes, COUNT_OF(changes)));) {
        for (const struct vcd_change *change = changes; change < changes + count; change++) {
            move_to(writer, vcd, change->time, &now);
            emit(writer, vcd, change);
            if (++in_block % CHANGES_IN_BLOCK == 0)
                fstWriterFlushContext(writer);
        }
        check_room();
    }
    move_to(writer, vcd, vcd->time, &now);
}

static void copy_out(int file)
{
    char bytes[1 << 16];
    FILE *out = fdopen(PROCESS_FILE, "wb");
    for (ssize_t got = 0; (got = read(file, bytes, sizeof bytes)) != 0;)
        if (got < 0 || !out || fwrite(bytes, (size_t)got, 1, out) != 1 || fflush(out) != 0)
            give_up("%s", strerror(errno));
}

void write_fst(void)
{
    struct error error = {""};
    struct input input = input_open("-", &error);
    struct vcd vcd;
    if (!input.kind || !vcd_open(&vcd, &input, 0))
        give_up("%s", error.text);
    if (!vcd.unit || vcd.scope_count != 1 || vcd.signal_count != vcd.variable_count)
        give_up("this is not one of ccbsim's dumps");
    input.arrival.committed = true;

    int file = -1;
    void *writer = create_writer(&file);
    errno = 0;
    declare(writer, &vcd);
    emit_all(writer, &vcd);
    if (failed(&error))
        give_up("%s", error.text);
    if (vcd.is_cut_short) {
        fstWriterSetComment(writer, CUT_SHORT_MARK);
        fflush(NULL); /* the writer takes its file of names to be complete by now */
    }
    fstWriterClose(writer);
    check_room();
    copy_out(file);
}
