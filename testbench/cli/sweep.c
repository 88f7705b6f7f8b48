/* Prints the page's scope: each column's last level of some traces, and then the fields. */
#include "sim/base/memory.h"
#include "sim/base/units.h"
#include "sim/report/scope.h"
#include "sim/run/session.h"

#include <stdlib.h>

enum { CAPTURE = 1, PRESSES, FROM, TO, FIRST_PIN };
enum { COLUMNS = 1000 };

static void print_scope(const struct scope *scope)
{
    printf("%s %.9f\n", scope->is_too_dense ? "dense" : "whole", to_seconds(scope->reached));
    for (int i = 0; i < scope->trace_count * COLUMNS; i++)
        printf("%f%c", (double)scope->columns[i].last, (i + 1) % COLUMNS ? ' ' : '\n');
    for (int i = 0; i < scope->field_count; i++)
        printf("%.9f %.9f %s\n", to_seconds(scope->fields[i].from), to_seconds(scope->fields[i].to),
               scope->fields[i].name.text);
}

int main(int count, char **words)
{
    struct scope scope = {.column_count = COLUMNS, 1, {{true, WIRE_CL}}};
    if (count < FIRST_PIN || count - FIRST_PIN >= MOST_TRACES ||
        !parse_time(words[FROM], &scope.from) || !parse_time(words[TO], &scope.to)) {
        fputs("usage: sweep CAPTURE PRESSES FROM TO [PIN...]\n", stderr);
        return 2;
    }
    struct error error = {""};
    struct run_options options = RUN_DEFAULTS;
    options.presses = *words[PRESSES] ? words[PRESSES] : NULL;
    struct session *session = NEW(struct session);
    struct bus_log *log = session_open_chip(session, input_open(words[CAPTURE], &error), &options)
                              ? bus_log_start(&session->board)
                              : NULL;
    if (log && session_finish(session)) {
        for (int i = FIRST_PIN; i < count; i++)
            scope.traces[scope.trace_count++] = (struct trace_choice){
                false, pinout_find(&session->chip->model.pinout, words[i]), NO_PIN};
        scope_capture(&scope, log);
        print_scope(&scope);
        scope_free(&scope);
    }
    session_close(session);
    free(session);
    fputs(error.text, stderr);
    return failed(&error) ? 2 : 0;
}
