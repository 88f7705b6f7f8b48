/* FST as VCD text. Unlike fst2vcd, it unpacks and prints only the signals that are wanted. */
#include "frontends/fst/convert.h"
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/host/process.h"
#include "sim/vcd/spell.h"

#include <fstapi.h>
#include <sys/stat.h>
#include <sys/time.h>

/* Each send wakes the parent, so one brings nearly as much as a socket holds. */
enum { BUFFER_SIZE = 3 << 16 };
enum { ROOM_FOR_A_BIT = 64, KNOWN_REAL_BITS = 6 };

/* Damage can send the reader round in circles. This much work with no output is taken for that. */
enum { STUCK_SECONDS = 10, BYTES_FOR_ANOTHER_SECOND = 1 << 20 };

struct signal {
    struct fragment id; /* ended by a newline */
    char letter;        /* that starts a change of it, or zero for a lone bit */
    uint32_t length;
};

struct printer {
    void *reader;
    struct itimerval patience;
    struct signal *signals;
    fstHandle signal_count;
    uint64_t time;
    bool has_time;
    struct stamp_speller stamps;
    struct known_real {
        uint64_t bits;
        struct words text;
    } known_reals[1 << KNOWN_REAL_BITS];
    size_t used;
    char buffer[BUFFER_SIZE];
};

static void drain(struct printer *printer)
{
    if (!process_send(&(struct process){.socket = PROCESS_SOCKET}, printer->buffer, printer->used))
        give_up("nobody is reading");
    printer->used = 0;
    setitimer(ITIMER_VIRTUAL, &printer->patience, NULL);
}

static inline void put(struct printer *printer, const void *text, size_t length)
{
    const char *at = text;
    for (size_t room = 0; length > (room = BUFFER_SIZE - printer->used); length -= room) {
        memcpy(printer->buffer + printer->used, at, room);
        printer->used = BUFFER_SIZE;
        drain(printer);
        at += room;
    }
    memcpy(printer->buffer + printer->used, at, length);
    printer->used += length;
}

static void put_text(struct printer *printer, const char *text)
{
    put(printer, text, strlen(text));
}

/*
 * Each block starts with a byte and its length. The reader would run on past the end of the file.
 */
static void check_length(uint64_t size)
{
    uint8_t head[9];
    for (uint64_t at = 0, length = 1; at < size && length > 0; at += 1 + length) {
        bool is_whole = pread(PROCESS_FILE, head, sizeof head, (off_t)at) == sizeof head;
        length = 0;
        for (size_t i = 1; is_whole && i < sizeof head; i++)
            length = length << 8 | head[i];
        if (!is_whole || length >= size - at)
            give_up("it is cut short");
    }
}

/* While a simulation runs, or if it was killed, the names are in a second file beside the first. */
static struct printer *open_printer(const char *name)
{
    char *names = new_text("%s.hier", name ? name : "");
    struct stat status = {0};
    fstat(PROCESS_FILE, &status);
    struct printer *printer = NEW(struct printer);
    printer->patience.it_value.tv_sec = STUCK_SECONDS + status.st_size / BYTES_FOR_ANOTHER_SECOND;
    drain(printer);
    bool is_unfinished = name && access(names, R_OK) == 0;
    free(names);
    if (!is_unfinished)
        check_length((uint64_t)status.st_size);
    printer->reader =
        fstReaderOpen(is_unfinished ? name : words_of("/dev/fd/%d", PROCESS_FILE).text);
    if (!printer->reader)
        give_up("GTKWave's reader cannot open it");
    printer->signal_count = fstReaderGetMaxHandle(printer->reader);
    printer->signals = allocate(printer->signal_count, sizeof *printer->signals);
    return printer;
}

static const char *type_name(enum fstVarType type)
{
    switch (type) {
    case FST_VT_VCD_REAL:
    case FST_VT_VCD_REAL_PARAMETER:
    case FST_VT_VCD_REALTIME:
    case FST_VT_SV_SHORTREAL:
        return "real";
    case FST_VT_VCD_INTEGER:
        return "integer";
    case FST_VT_VCD_EVENT:
        return "event";
    case FST_VT_GEN_STRING:
        return "string";
    default:
        return "wire";
    }
}

static const struct signal *learn_signal(struct printer *printer, const struct fstHierVar *variable)
{
    if (variable->handle - 1 >= printer->signal_count)
        give_up("it names a signal that it does not hold");
    struct signal *signal = &printer->signals[variable->handle - 1];
    if (signal->id.length > 0)
        return signal;
    if (variable->is_alias)
        give_up("it has an alias of no signal");
    for (fstHandle rest = variable->handle; rest-- > 0; rest /= ID_CHARACTERS)
        signal->id.text[signal->id.length++] = (char)(FIRST_ID + rest % ID_CHARACTERS);
    signal->id.text[signal->id.length++] = '\n';
    signal->length = variable->length;
    if (strcmp(type_name(variable->typ), "real") == 0)
        signal->letter = 'r';
    else if (variable->typ == FST_VT_VCD_PORT)
        signal->letter = 'p';
    else if (variable->length != 1)
        signal->letter = 'b';
    return signal;
}

/* Whatever a name or a comment holds, it must not end the declaration early. */
static void end_declaration(struct printer *printer, const char *text)
{
    for (const char *at = text; *at; at++)
        put(printer, after_prefix(at, "$end") ? "?" : at, 1);
    put_text(printer, " $end\n");
}

static void print_item(struct printer *printer, const struct fstHier *item)
{
    if (item->htyp == FST_HT_SCOPE) {
        put_text(printer, "$scope module ");
        /* vcd2fst takes the $end of a nameless scope for its name. */
        end_declaration(printer,
                        after_prefix(item->u.scope.name, "$end") ? "" : item->u.scope.name);
    } else if (item->htyp == FST_HT_UPSCOPE) {
        put_text(printer, "$upscope $end\n");
    } else if (item->htyp == FST_HT_VAR) {
        const struct fstHierVar *variable = &item->u.var;
        const struct signal *signal = learn_signal(printer, variable);
        put_text(printer, words_of("$var %s %" PRIu32 " %.*s ", type_name(variable->typ),
                                   signal->letter == 'r' ? 64 : variable->length,
                                   signal->id.length - 1, signal->id.text)
                              .text);
        end_declaration(printer, *variable->name ? variable->name : "?");
    } else if (item->htyp == FST_HT_ATTRBEGIN && item->u.attr.typ == FST_AT_MISC &&
               item->u.attr.subtype == FST_MT_COMMENT) {
        put_text(printer, "$comment ");
        end_declaration(printer, item->u.attr.name);
    }
}

/*
 * The reader keeps no check of the names, so that they all came is the only sign of their health.
 */
static void check_names(const struct printer *printer)
{
    for (fstHandle i = 0; i < printer->signal_count; i++)
        if (printer->signals[i].id.length == 0)
            give_up("some of its signals have lost their names");
}

void print_declarations(const char *name)
{
    struct printer *printer = open_printer(name);
    put_text(printer,
             words_of("$timescale 1e%d s $end\n$timezero %" PRId64 " $end\n",
                      fstReaderGetTimescale(printer->reader), fstReaderGetTimezero(printer->reader))
                 .text);
    for (const struct fstHier *item = NULL; (item = fstReaderIterateHier(printer->reader));)
        print_item(printer, item);
    check_names(printer);
    put_text(printer, "$enddefinitions $end\n");
    drain(printer);
}

/* Leaves room for the change of a lone bit. */
static inline void put_time(struct printer *printer, uint64_t time)
{
    if (printer->used > BUFFER_SIZE - ROOM_FOR_A_BIT)
        drain(printer);
    if (printer->has_time && time == printer->time)
        return;
    printer->time = time;
    printer->has_time = true;
    char *end = put_timestamp(&printer->stamps, printer->buffer + printer->used, time);
    printer->used = (size_t)(end - printer->buffer);
}

/* A dump has the same few voltages again and again, and printf is slow. */
static const char *spell_real(struct printer *printer, const unsigned char *value)
{
    uint64_t bits = 0;
    double real = 0;
    memcpy(&bits, value, sizeof bits);
    memcpy(&real, value, sizeof real);
    struct known_real *known =
        &printer->known_reals[bits * UINT64_C(0x9E3779B97F4A7C15) >> (64 - KNOWN_REAL_BITS)];
    if (known->bits != bits || !known->text.text[0])
        *known = (struct known_real){bits, words_of("%.16g", real)};
    return known->text.text;
}

static void on_change(void *context, uint64_t time, fstHandle handle, const unsigned char *value)
{
    struct printer *printer = context;
    const struct signal *signal = &printer->signals[handle - 1];
    put_time(printer, time);
    if (!signal->letter) {
        char *out = printer->buffer + printer->used;
        *out = (char)*value;
        printer->used = (size_t)(put_fragment(out + 1, &signal->id) - printer->buffer);
        return;
    }
    put(printer, &signal->letter, 1);
    put_text(printer, signal->letter == 'r' ? spell_real(printer, value) : (const char *)value);
    put(printer, " ", 1);
    put(printer, signal->id.text, signal->id.length);
}

static void on_string(void *context, uint64_t time, fstHandle handle, const unsigned char *value,
                      uint32_t length)
{
    struct printer *printer = context;
    const struct signal *signal = &printer->signals[handle - 1];
    put_time(printer, time);
    put_text(printer, "s");
    for (uint32_t i = 0; i < length; i++) {
        unsigned char escaped[8] = "";
        put(printer, escaped, (size_t)fstUtilityBinToEsc(escaped, value + i, 1));
    }
    put_text(printer, " ");
    put(printer, signal->id.text, signal->id.length);
}

void print_changes(const char *name)
{
    struct printer *printer = open_printer(name);
    void *reader = printer->reader;
    for (const struct fstHier *item = NULL; (item = fstReaderIterateHier(reader));)
        if (item->htyp == FST_HT_VAR)
            learn_signal(printer, &item->u.var);

    FILE *request = fdopen(PROCESS_SOCKET, "rb");
    fstReaderClrFacProcessMaskAll(reader);
    for (fstHandle handle = 1; request && handle <= printer->signal_count; handle++)
        if (getc(request) == true)
            fstReaderSetFacProcessMask(reader, handle);
    fstReaderIterBlocksSetNativeDoublesOnCallback(reader, true);
    fstReaderIterBlocks2(reader, on_change, on_string, printer, NULL);
    if (fstReaderGetFseekFailed(reader))
        give_up("it points outside itself");
    put_time(printer, MAX(fstReaderGetEndTime(reader), printer->time));
    drain(printer);
}
