/* The way in to the command line. */
#include "frontends/cli/options.h"
#include "frontends/web/host/linkage.h"

#include <stdlib.h>
#include <string.h>

int command_main(int argc, char **argv); /* main() of frontends/cli */

/* The option that a word names, if it takes a value. */
static const struct option *option_with_value(const char *command_name, const char *word)
{
    const struct command *command = COMMANDS;
    while (command->name && strcmp(command->name, command_name) != 0)
        command++;
    size_t length = strcspn(word, "=");
    for (const struct option *option = OPTIONS; option->name; option++)
        if (option->commands & command->flag && option->kind != FLAG &&
            strlen(option->name) == length && strncmp(option->name, word, length) == 0)
            return option;
    return NULL;
}

/* Windows takes slashes too. In any other value, such as --serial's, a backslash means itself. */
static void turn_backslashes(int count, char **words)
{
    for (int i = 2; i < count; i++) {
        const struct option *option = option_with_value(words[1], words[i]);
        if (option && !strchr(words[i], '=') && i + 1 < count)
            i++;
        if (option && option->kind != FILE_NAME)
            continue;
        for (char *at = words[i]; (at = strchr(at, '\\'));)
            *at = '/';
    }
}

/* The words start with the program's name, and end with NULL. */
EXPORT(runCommand) _Noreturn void run_command(int count, char **words, bool is_on_windows);
void run_command(int count, char **words, bool is_on_windows)
{
    if (is_on_windows)
        turn_backslashes(count, words);
    exit(command_main(count, words));
}

EXPORT(setTemporaryFolder) void set_temporary_folder(const char *path);
void set_temporary_folder(const char *path)
{
    setenv("TMPDIR", path, true);
}
