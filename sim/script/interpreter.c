/* What a script's commands share: errors, and the budget of edges. */
#include "sim/script/interpreter.h"

#include <stdarg.h>

void script_complain(const struct script *script, const char *format, ...)
{
    char cause[700];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    error_set_at(script->error, script->path, script->current ? script->current->line : 0, "%s",
                 cause);
}

bool script_spend(struct script *script, double edges)
{
    if (edges > (double)script->edges_left)
        return script_fail(script,
                           "this is past the limit of 200 million edges or 2 million commands; "
                           "shorten the repeats, or the waits while the clock runs");
    script->edges_left -= (int64_t)edges;
    return true;
}

const char *value_for(const char *word, const char *key)
{
    const char *rest = after_prefix(word, key);
    return rest && *rest == '=' ? rest + 1 : NULL;
}
