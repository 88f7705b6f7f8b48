/* Reads a script into statements, and runs them with their loops. */
#include "sim/script/script.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/script/commands.h"
#include "sim/text/text.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_STATEMENTS = 200000, MAX_SCRIPT_SIZE = 8 << 20, MAX_NESTING = 16 };
enum { USUAL_EDGE_LIMIT = 200000000, EDGES_PER_STATEMENT = 100 };

bool looks_like_script(const char *head)
{
    for (head += strspn(head, " \t\r\n"); *head == '#'; head += strspn(head, " \t\r\n"))
        head += strcspn(head, "\r\n");
    struct words line = words_of("%.*s", (int)strcspn(head, "#\r\n"), head);
    char *rest = line.text;
    const char *command = next_item(&rest, " \t");
    const char *argument = trim(rest);
    return command && is_one_of(command, "format chip layout panel") && *argument &&
           (*argument == '"' || !strpbrk(argument, " \t,;"));
}

/* Closes up "duty = 1/4" as well, and returns what follows the word. */
static char *cut_word(char *word)
{
    char *out = word;
    char *in = word;
    for (bool quoted = false; *in && (quoted || !strchr(" \t#", *in));) {
        if (*in == '"') {
            quoted = !quoted;
            in++;
            continue;
        }
        *out++ = *in++;
        size_t blanks = strspn(in, " \t");
        if (!quoted && (out[-1] == '=' || in[blanks] == '='))
            in += blanks;
    }
    char *rest = *in && *in != '#' ? in + 1 : NULL;
    *out = '\0';
    return rest;
}

static bool has_open_quote(const char *line)
{
    bool quoted = false;
    for (; *line && (quoted || *line != '#'); line++)
        quoted ^= *line == '"';
    return quoted;
}

static bool add_statement(struct script *script, char *line, int64_t number)
{
    line = trim(line);
    if (!*line || *line == '#')
        return true;
    if (has_open_quote(line))
        return fail_at(script->error, script->path, number,
                       "a quote is not closed; end the text with \"");
    struct statement *statement = APPEND(script->statements, script->statement_count);
    *statement = (struct statement){.line = number, .text = copy_text(line)};
    for (char *rest = statement->text; rest && *(rest += strspn(rest, " \t")) && *rest != '#';) {
        *APPEND(statement->words, statement->count) = rest;
        rest = cut_word(rest);
    }
    statement->words =
        make_room((void *)statement->words, (size_t)statement->count, sizeof(char *));
    return true;
}

static bool read_statements(struct script *script, struct input *input)
{
    struct text text;
    text_open(&text, input);
    for (char *line = NULL;
         (line = text_line(&text)) && add_statement(script, line, text.line - 1);)
        if (script->statement_count > MAX_STATEMENTS || text_mark(&text).offset > MAX_SCRIPT_SIZE)
            error_set_at(script->error, script->path, text.line - 1,
                         "the script is past the limit of %d commands or 8 MiB; use repeat",
                         MAX_STATEMENTS);
    text_close(&text);
    return !failed(script->error);
}

struct loops {
    int depth;
    struct loop {
        int start;
        int64_t left;
    } open[MAX_NESTING];
};

static bool begin_loop(struct script *script, struct loops *loops, int index)
{
    const struct statement *statement = script->current;
    int64_t count = 0;
    if (statement->count != 2 || !parse_integer(statement->words[1], &count) || count < 1)
        return script_fail(script, "expected: repeat COUNT, with a count of 1 or more");
    if (loops->depth == MAX_NESTING)
        return script_fail(script, "the repeats are past the limit of %d deep; nest fewer",
                           MAX_NESTING);
    double rounds = (double)count;
    for (int i = 0; i < loops->depth; i++)
        rounds *= (double)loops->open[i].left;
    loops->open[loops->depth++] = (struct loop){index, count};
    return rounds * EDGES_PER_STATEMENT <= (double)script->edges_left ||
           script_spend(script, rounds * EDGES_PER_STATEMENT);
}

static bool end_loop(struct script *script, struct loops *loops, int *index)
{
    if (loops->depth == 0 || script->current->count != 1)
        return script_fail(
            script, "this 'end' closes nothing; expected 'end' alone on a line, after a 'repeat'");
    struct loop *loop = &loops->open[loops->depth - 1];
    if (--loop->left > 0)
        *index = loop->start;
    else
        loops->depth--;
    return true;
}

static bool run_statements(struct script *script)
{
    struct loops loops = {0};
    for (int i = 0; i < script->statement_count && !failed(script->error); i++) {
        script->current = &script->statements[i];
        const char *command = script->current->words[0];
        if (!script_spend(script, EDGES_PER_STATEMENT))
            break;
        if (same_name(command, "repeat"))
            begin_loop(script, &loops, i);
        else if (same_name(command, "end"))
            end_loop(script, &loops, &i);
        else
            script_execute(script);
    }
    if (loops.depth > 0) {
        script->current = &script->statements[loops.open[loops.depth - 1].start];
        return script_fail(script, "this repeat is never closed; expected 'end'");
    }
    if (script->unsent)
        add_remark(&script->job->warnings, NOTE, "unsent",
                   "%.60s:%d: this change never reaches the chip; add 'send' after it",
                   base_name(script->path), (int)script->unsent->line);
    return !failed(script->error) && script_begin(script);
}

bool script_run(struct input *input, struct script_job *job)
{
    struct script *script = NEW(struct script);
    script->path = input->name;
    script->error = input->error;
    script->job = job;
    script->edges_left = job->edge_limit ? job->edge_limit : USUAL_EDGE_LIMIT;
    bool good = read_statements(script, input) && run_statements(script);

    vcd_writer_finish(script->writer, script->master.now);
    for (int i = 0; i < script->statement_count; i++) {
        free(script->statements[i].text);
        free((void *)script->statements[i].words);
    }
    free(script->statements);
    panel_free(script->panel);
    free(script);
    return good;
}
