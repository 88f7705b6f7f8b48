/* The program's entry: choosing the command, progress, and the last word on errors. */
#include "frontends/cli/commands.h"
#include "sim/base/strings.h"
#include "sim/host/output.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Nothing is shown until a read has taken half a second. */
static void show_progress(double fraction)
{
    static clock_t due = CLOCKS_PER_SEC / 2;
    static bool is_showing;
    static unsigned calls;
    if (fraction < 0 && is_showing)
        fputs("\r\033[K", stderr);
    is_showing &= fraction >= 0;
    if (fraction < 0 || calls++ % 16 != 0 || clock() < due)
        return;
    due = clock() + CLOCKS_PER_SEC / 10;
    is_showing = true;
    if (fraction > 0)
        fprintf(stderr, "reading: %d%%\r", (int)(100 * MIN(fraction, 1)));
    else
        fputs("reading...\r", stderr);
}

static const struct command *find_command(const char *name, struct error *error)
{
    struct nearest nearest = {0};
    for (const struct command *command = COMMANDS; command->name; command++) {
        if (strcmp(name, command->name) == 0)
            return command;
        nearest_offer(&nearest, name, command->name);
    }
    nearest_offer_all(&nearest, name, "--help --version");
    if (strchr(name, '.'))
        error_set(
            error, "'%.200s' is not a command; put one before the file, as in `ccbsim %s %.200s`",
            name, has_suffix(name, ".json") || has_suffix(name, ".svg") ? "check" : "replay", name);
    error_set(error, "'%.60s' is not a command%s", name,
              nearest_hint(&nearest, "`ccbsim --help` lists them").text);
    return NULL;
}

static enum status run_help(const char *topic, struct error *error)
{
    if (topic && strcmp(topic, "man") == 0) {
        print_man_page();
    } else if (topic && strcmp(topic, "bash") == 0) {
        print_bash_completion();
    } else {
        const struct command *command = topic ? find_command(topic, error) : NULL;
        if (failed(error))
            return TROUBLE;
        print_help(stdout, command);
    }
    return DONE;
}

static enum status run(char *const *words, struct error *error)
{
    if (!words[0]) {
        print_help(stderr, NULL);
        return TROUBLE;
    }
    if (is_one_of(words[0], "help --help -h"))
        return run_help(words[1], error);
    if (strcmp(words[0], "--version") == 0) {
        puts("ccbsim " CCBSIM_VERSION);
        return DONE;
    }

    const struct command *command = find_command(words[0], error);
    struct options options = default_options();
    enum status status = TROUBLE;
    if (isatty(STDERR_FILENO) && !(command && command->flag == DECODE && isatty(STDOUT_FILENO)))
        options.run.capture.on_progress = show_progress;
    if (command && parse_options(&options, command, words + 1, error))
        status = options.help ? run_help(command->name, error) : command->run(&options, error);
    else if (command && command->flag == TEST)
        abandon_test(&options, error);
    if (command && failed(error))
        name_wrong_kind(&options, command, error);
    options_free(&options);
    return status;
}

int main(int argc, char **argv)
{
    struct error error = {""};
    outputs_clean_up_on_exit();
    enum status status = run(argv + (argc > 0), &error);
    if (fflush(stdout) != 0 || ferror(stdout))
        error_set(&error, "cannot write to standard output: %s; check where it is sent",
                  strerror(errno));
    if (!failed(&error))
        return (int)status;
    print_error(stderr, "ccbsim: ", &error);
    return TROUBLE;
}
