/* A better error for a file of the wrong kind, such as a panel in the place of a capture. */
#include "frontends/cli/commands.h"
#include "sim/base/strings.h"
#include "sim/host/paths.h"
#include "sim/script/script.h"
#include "sim/text/text.h"
#include "sim/vcd/parser.h"

#include <string.h>

enum kind {
    UNKNOWN_FILE,
    DUMP_FILE,
    SESSION_FILE,
    FIRMWARE_FILE,
    SCRIPT_FILE,
    HEADLESS_SCRIPT,
    PANEL_FILE,
    LAYOUT_FILE,
    PIN_TABLE_FILE,
    PICTURE_FILE,
    KIND_COUNT
};

#define KIND(kind) (1U << (kind))

static const struct {
    const char *name, *remedy;
} KINDS[KIND_COUNT] = {
    [DUMP_FILE] = {"a capture", "give it to `ccbsim replay` as it is"},
    [SESSION_FILE] = {"an analyzer's capture", "`ccbsim replay` runs it, and with --vcd dumps it"},
    [FIRMWARE_FILE] = {"firmware", "`ccbsim replay` runs it, and with --vcd dumps it"},
    [SCRIPT_FILE] = {"a script", "`ccbsim replay` runs it, and with --vcd dumps it"},
    [HEADLESS_SCRIPT] = {"a script with no chip at its top",
                         "start it with 'chip NAME' or 'panel FILE', and any comment with #"},
    [PANEL_FILE] = {"a panel", "give it with --panel, or to `ccbsim check`"},
    [LAYOUT_FILE] = {"a layout", "give it with --layout"},
    [PIN_TABLE_FILE] = {"the pin table that `ccbsim check` writes", "name another file"},
    [PICTURE_FILE] = {"a picture", "name the file that it was made from"},
};

/* What an argument takes. Its own reader has better words for a fault in those kinds. */
struct use {
    const char *name;
    unsigned kinds;
};

static const struct use AS_CAPTURE = {"a capture", KIND(DUMP_FILE) | KIND(SESSION_FILE) |
                                                       KIND(FIRMWARE_FILE) | KIND(SCRIPT_FILE)};
static const struct use AS_DUMP = {"a dump (VCD or FST)", KIND(DUMP_FILE) | KIND(SCRIPT_FILE)};
static const struct use AS_SCRIPT = {"a script", KIND(SCRIPT_FILE) | KIND(HEADLESS_SCRIPT)};
static const struct use AS_PANEL = {"a panel", KIND(PANEL_FILE)};
static const struct use AS_LAYOUT = {"a layout", KIND(LAYOUT_FILE)};
static const struct use AS_TABLE = {"a pin table", KIND(PIN_TABLE_FILE)};

static enum kind kind_of_json(const char *head)
{
    const char *bits = after_word(head, "\"bits\"");
    if (strstr(head, "\"transfers\"") && bits && bits[strspn(bits, ": \t")] == '"')
        return LAYOUT_FILE;
    return strstr(head, "\"elements\"") || strstr(head, "\"svg\"") ? PANEL_FILE : UNKNOWN_FILE;
}

static enum kind kind_of(const char *path, const char *head)
{
    const char *dot = strrchr(base_name(path), '.');
    const char *ending = dot ? dot + 1 : "";
    head += strspn(head, " \t\r\n");
    if (*head == '{')
        return kind_of_json(head);
    if (*head == '<' && strstr(head, "<svg") && !after_word(head, "<html"))
        return PANEL_FILE;
    if (looks_like_script(head))
        return SCRIPT_FILE;
    if (looks_like_vcd(head) || same_name(ending, "fst"))
        return DUMP_FILE;
    if (after_prefix(head, "pin,name,use,"))
        return PIN_TABLE_FILE;
    if (after_prefix(head, "\x89PNG") || after_prefix(head, "GIF8") ||
        after_prefix(head, "\xFF\xD8\xFF"))
        return PICTURE_FILE;
    if (is_one_of(ending, "sr sal dsl"))
        return SESSION_FILE;
    if (is_one_of(ending, "elf hex ino"))
        return FIRMWARE_FILE;
    return same_name(ending, "ccb") && *head ? HEADLESS_SCRIPT : UNKNOWN_FILE;
}

static enum kind kind_of_file(const char *path)
{
    enum kind kind = UNKNOWN_FILE;
    struct error ignored = {""};
    struct input input = input_open(path, &ignored);
    if (input.kind && !input.is_folder) {
        struct text text;
        text_open(&text, &input);
        if (text.at < text.end || text_fill(&text))
            kind = kind_of(path, text.at);
        text_close(&text);
    }
    input_close(&input);
    return kind;
}

/* A pipe cannot be read again. */
static void check_kind(const char *path, struct use use, struct error *error)
{
    const char *rest = path ? after_prefix(error->text, path) : NULL;
    if (!rest || *rest != ':' || strcmp(path, "-") == 0 || is_stream_path(path))
        return;
    enum kind kind = kind_of_file(path);
    if (kind == UNKNOWN_FILE || use.kinds & KIND(kind))
        return;
    *error = (struct error){""};
    if (kind == HEADLESS_SCRIPT && use.kinds & KIND(SCRIPT_FILE))
        error_set_at(error, path, 0, "this is %s; %s", KINDS[kind].name, KINDS[kind].remedy);
    else
        error_set_at(error, path, 0, "this is %s, not %s; %s", KINDS[kind].name, use.name,
                     KINDS[kind].remedy);
}

void name_wrong_kind(const struct options *options, const struct command *command,
                     struct error *error)
{
    struct use compared = options->shown ? AS_CAPTURE : AS_DUMP;
    for (int i = 0; i < options->file_count; i++) {
        if (command->flag & (REPLAY | DECODE | INFO | VIEW))
            check_kind(options->files[i], AS_CAPTURE, error);
        else if (command->flag & (CHECK | DRIVER | PANEL))
            check_kind(options->files[i], AS_PANEL, error);
        else if (command->flag & (ENCODE | DIFF))
            check_kind(options->files[i], command->flag == DIFF ? compared : AS_SCRIPT, error);
    }
    check_kind(options->expect, compared, error);
    check_kind(options->film.capture, AS_CAPTURE, error);
    check_kind(options->run.panel, AS_PANEL, error);
    check_kind(options->run.layout, AS_LAYOUT, error);
    check_kind(options->table, AS_TABLE, error);
}
