/* The table of a script's commands, and those that set up the part and the picture. */
#include "sim/script/commands.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/layout/model_file.h"
#include "sim/panel/scene.h"
#include "sim/script/bus_commands.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_BUS_HZ 500e3

enum { MANY = 1 << 30 };

static bool do_format(struct script *script, char *const *words)
{
    int64_t version = 0;
    if (!parse_integer(words[0], &version) || version < 1 || version > SCRIPT_FORMAT)
        return script_fail(script,
                           "this ccbsim knows script formats up to %d, not '%.20s'; upgrade it",
                           SCRIPT_FORMAT, words[0]);
    return true;
}

static bool do_chip(struct script *script, char *const *words)
{
    struct error cause = {""};
    script->part = choose_part(words[0], &cause);
    return script->part || script_fail(script, "%s", cause.text);
}

static bool name_file(const struct script *script, char **place, const char *name)
{
    free(*place);
    *place = path_beside(script->path, name);
    return true;
}

static bool do_layout(struct script *script, char *const *words)
{
    return name_file(script, &script->job->layout_used, words[0]);
}

static bool do_panel(struct script *script, char *const *words)
{
    return name_file(script, &script->job->panel_used, words[0]);
}

static void discard(void *context, const struct sample *samples, size_t count)
{
    (void)context, (void)samples, (void)count;
}

static void start_outputs(struct script *script)
{
    const struct script_job *job = script->job;
    struct trace_options options = {.unit = NANOSECOND, .wires = WIRE(CE) | WIRE(CL) | WIRE(DI)};
    for (int i = 0; i < script->statement_count; i++) {
        options.wires |= same_name(script->statements[i].words[0], "inh") ? WIRE(INH) : 0;
        options.wires |= same_name(script->statements[i].words[0], "clock") ? WIRE(OSC) : 0;
    }
    script->writer = job->vcd ? vcd_writer_new(job->vcd, &script->model, &options) : NULL;
    script->master = (struct bus_master){.emit = job->vcd ? tracer_inputs : discard,
                                         .context = job->vcd ? &script->writer->tracer : NULL,
                                         .timing = bus_timing_at(USUAL_BUS_HZ, false),
                                         .wires = IDLE_WIRES};
    if (job->c_arrays)
        print_c_preamble(job->c_arrays, &script->model);
}

bool script_begin(struct script *script)
{
    const struct script_job *job = script->job;
    if (script->encoder.model)
        return true;
    const char *layout = job->layout ? job->layout : job->layout_used;
    const char *panel = job->panel ? job->panel : job->panel_used;
    if (job->chip)
        script->part = choose_part(job->chip, script->error);
    if (panel && !failed(script->error))
        script->panel = panel_load(panel, script->error);
    if (script->panel && job->remarks)
        print_remarks(job->remarks, &script->panel->remarks);
    if (!script->part && !layout && script->panel)
        script->part = script->panel->part;
    if (!script->part && !layout)
        return script_fail(script, "the script names no chip; expected 'chip NAME' first");
    if (failed(script->error) || !model_load(&script->model, script->part, layout, script->error))
        return false;
    encoder_start(&script->encoder, &script->model);
    start_outputs(script);
    return true;
}

static bool do_set(struct script *script, char *const *words)
{
    for (; *words; words++) {
        struct line problem = {0};
        size_t length = strcspn(*words, "=");
        if (length == 0 || !(*words)[length])
            return script_fail(
                script, "'%.40s' is not a setting; expected NAME=VALUE, such as duty=1/4 or DT=0",
                *words);
        if (!encoder_set(&script->encoder, words_of("%.*s", (int)length, *words).text,
                         *words + length + 1, &problem))
            return script_fail(script, "%s", problem.text);
    }
    return true;
}

static bool refuse_segment(const struct script *script, const char *word, const char *all)
{
    struct binding binding;
    struct notation names = notation_start(word);
    if (strchr(word, ','))
        return script_fail(script, "'%.40s' has a comma; put only spaces between segments", word);
    if (!notation_next(&names) || !parse_binding(names.name, &binding))
        return script_fail(
            script,
            "'%.40s' is not a segment's name; write it like D1, D1-D7 or S5.COM2, or write all",
            word);
    return script_fail(script,
                       "'%.40s' is not a segment in 1/%d duty; expected all, D numbers within %s, "
                       "or pins such as S5.COM2",
                       word, encoder_duty(&script->encoder), all);
}

static bool switch_segments(struct script *script, char *const *words, bit value)
{
    const struct pinout *pinout = &script->model.pinout;
    int duty = encoder_duty(&script->encoder);
    for (; *words; words++) {
        struct words all = words_of("D1-D%d", pinout->display_bits[duty]);
        struct notation names = notation_start(same_name(*words, "all") ? all.text : *words);
        struct binding binding;
        bool is_known = true;
        while (is_known && notation_next(&names)) {
            int d =
                parse_binding(names.name, &binding) ? binding_d_number(pinout, duty, binding) : 0;
            is_known = d > 0;
            if (is_known)
                script->encoder.display[d - 1] = value;
        }
        if (!is_known || names.malformed)
            return refuse_segment(script, *words, all.text);
    }
    return true;
}

static bool do_on(struct script *script, char *const *words)
{
    return switch_segments(script, words, 1);
}

static bool do_off(struct script *script, char *const *words)
{
    return switch_segments(script, words, 0);
}

static int find_row(const struct script *script, const char *name)
{
    int row = script->panel ? panel_find_row(script->panel, name) : -1;
    struct line rows = {0};
    for (int i = 0; script->panel && i < script->panel->row_count; i++)
        line_item(&rows, "%s", script->panel->rows[i]);
    if (!script->panel)
        script_complain(script, "there is no panel to write on; expected 'panel FILE' at the top");
    else if (script->panel->row_count == 0)
        script_complain(script, "the panel has no rows to write on; %s",
                        script->panel->svg
                            ? "`ccbsim panel ARTWORK.svg -o PANEL.svg` finds them in artwork"
                            : "elements that have a \"name\" form a row");
    else if (row < 0)
        script_complain(script, "the panel has no row '%.40s'; expected one of: %s", name,
                        rows.text);
    return row;
}

/* Once for each line, however often a loop comes round to it. */
static void warn_of_unshown(struct script *script, int row, const char *unshown)
{
    enum { MAX_WARNINGS = 10, LONGEST_LIST = 160 };
    struct statement *statement = &script->statements[script->current - script->statements];
    const char *cut = strlen(unshown) > LONGEST_LIST ? strstr(unshown + LONGEST_LIST, ", ") : NULL;
    if (!statement->is_warned_of && script->job->warnings.count < MAX_WARNINGS)
        add_remark(&script->job->warnings, WARNING, "cannot-show",
                   "%.60s:%d: the row \"%.40s\" cannot show %.*s%s, since strokes are missing "
                   "there or share a bit; write something else, or check how the panel is bound",
                   base_name(script->path), (int)statement->line, script->panel->rows[row],
                   cut ? (int)(cut - unshown) : (int)strlen(unshown), unshown,
                   cut ? " and more" : "");
    statement->is_warned_of = true;
}

static bool write_row(struct script *script, int row, const char *text, int scrolled)
{
    struct line problem = {0};
    struct line unshown = {0};
    if (!panel_write(script->panel, &script->model, encoder_duty(&script->encoder), row, text,
                     scrolled, script->encoder.display, &problem, &unshown))
        return script_fail(script, "%s", problem.text);
    if (unshown.length > 0)
        warn_of_unshown(script, row, unshown.text);
    return true;
}

static bool do_text(struct script *script, char *const *words)
{
    int row = find_row(script, words[0]);
    return row >= 0 && write_row(script, row, words[1], 0);
}

static bool do_scroll(struct script *script, char *const *words)
{
    int row = find_row(script, words[0]);
    char *const changed[] = {"changed", NULL};
    for (int step = 1; row >= 0 && step <= panel_scroll_steps(script->panel, row, words[1]); step++)
        if (!script_spend(script, 100) || !write_row(script, row, words[1], step) ||
            !do_send(script, changed) || !do_wait(script, words + 2))
            return false;
    return row >= 0;
}

static const struct command {
    const char *name, *arguments;
    int least, most;
    bool (*run)(struct script *script, char *const *words);
    enum { ACTS, HEADS, AWAITS_SEND } role; /* a heading comes before all the others */
} COMMANDS[] = {
    {"format", "1", 1, 1, do_format, HEADS},
    {"chip", "NAME", 1, 1, do_chip, HEADS},
    {"layout", "FILE", 1, 1, do_layout, HEADS},
    {"panel", "FILE", 1, 1, do_panel, HEADS},
    {"set", "NAME=VALUE...", 1, MANY, do_set, AWAITS_SEND},
    {"on", "SEGMENT...", 1, MANY, do_on, AWAITS_SEND},
    {"off", "SEGMENT...", 1, MANY, do_off, AWAITS_SEND},
    {"text", "ROW \"TEXT\"", 2, 2, do_text, AWAITS_SEND},
    {"scroll", "ROW \"TEXT\" TIME", 3, 3, do_scroll},
    {"bus", "[SPEED] [idle=low|high] [tds=TIME]...", 1, MANY, do_bus},
    {"send", "[WHICH]... [address=XXH] [length=N]", 0, MANY, do_send},
    {"raw", "ADDRESS [BITS|0xBYTES]...", 1, MANY, do_raw},
    {"read", "", 0, 0, do_read},
    {"wait", "TIME", 1, 1, do_wait},
    {"at", "TIME", 1, 1, do_at},
    {"inh", "low|high", 1, 1, do_inh},
    {"clock", "FREQUENCY|off", 1, 1, do_clock},
};

static const char *remedy_for_unknown(const char *word)
{
    if (strchr("/;*", *word))
        return "start a comment with #";
    return after_prefix(word, "delay") || same_name(word, "sleep") ? "use wait, as in 'wait 10ms'"
                                                                   : "remove it";
}

bool script_execute(struct script *script)
{
    char *const *words = script->current->words;
    int count = script->current->count - 1;
    for (int i = 0; i < COUNT_OF(COMMANDS); i++) {
        const struct command *command = &COMMANDS[i];
        if (!same_name(words[0], command->name))
            continue;
        if (count < command->least || count > command->most)
            return script_fail(script, "'%s' has too %s words; expected: %s %s", command->name,
                               count < command->least ? "few" : "many", command->name,
                               command->arguments);
        if (command->role == HEADS && script->encoder.model)
            return script_fail(
                script,
                "this line comes too late; expected '%s' at the top, before the other commands",
                command->name);
        if (command->role == AWAITS_SEND && !script->unsent)
            script->unsent = script->current;
        return (command->role == HEADS || script_begin(script)) && command->run(script, words + 1);
    }

    struct nearest nearest = {0};
    struct line all = {0};
    for (int i = 0; i < COUNT_OF(COMMANDS); i++)
        line_add(&all, "%s ", COMMANDS[i].name);
    line_add(&all, "repeat end");
    nearest_offer_all(&nearest, words[0], all.text);
    return script_fail(script, "'%.40s' is not a command%s (expected one of: %s)", words[0],
                       nearest_hint(&nearest, remedy_for_unknown(words[0])).text, all.text);
}
