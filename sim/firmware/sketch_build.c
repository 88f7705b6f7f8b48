/* Building a sketch, with arduino-cli or else with Debian's arduino-builder. */
#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/firmware/sketch.h"
#include "sim/host/paths.h"
#include "sim/host/process.h"
#include "sim/host/workspace.h"

#include <stdlib.h>
#include <string.h>

static const struct sketch_board {
    const char *names; /* for --mcu, and PlatformIO's */
    const char *fqbn;
    double clock;
} BOARDS[] = {
    {"uno atmega328p atmega328", "uno", 16e6},
    {"nano nanoatmega328 nanoatmega328new", "nano:cpu=atmega328", 16e6},
    {"atmega168 atmega168p nanoatmega168", "nano:cpu=atmega168", 16e6},
    {"pro16MHzatmega328", "pro:cpu=16MHzatmega328", 16e6},
    {"pro8MHzatmega328", "pro:cpu=8MHzatmega328", 8e6},
    {"mega atmega2560 megaatmega2560", "mega:cpu=atmega2560", 16e6},
    {"atmega1280 megaatmega1280", "mega:cpu=atmega1280", 16e6},
    {"leonardo atmega32u4", "leonardo", 16e6},
    {"micro sparkfun_promicro16", "micro", 16e6},
    {"atmega8", "atmegang:cpu=atmega8", 16e6},
};

/* The two take the same things, under other names. */
static const struct builder {
    const char *start[9];
    const char *fqbn, *build_path, *libraries, *property;
} BUILDERS[] = {
    {{"arduino-cli", "compile", "--no-color"},
     "--fqbn",
     "--build-path",
     "--libraries",
     "--build-property"},
    {{"arduino-builder", "-compile", "-hardware", "/usr/share/arduino/hardware", "-hardware",
      "/usr/share/arduino-builder", "-tools", "/usr/bin"},
     "-fqbn",
     "-build-path",
     "-libraries",
     "-prefs"},
};

struct command {
    char **words;
    int count;
};

/* Takes over the value. */
static void add_option(struct command *command, const char *option, char *value)
{
    if (option)
        *APPEND(command->words, command->count) = copy_text(option);
    *APPEND(command->words, command->count) = value;
}

struct target {
    const struct sketch_board *board;
    double clock;
    const char *defines;
};

static enum process_end run(const struct builder *builder, const struct build *build,
                            const struct target *target, char **output)
{
    struct command command = {0};
    char *sketch = new_text("%s/sketch/%s", build->workspace, build->name);
    for (const char *const *word = builder->start; *word; word++)
        add_option(&command, NULL, copy_text(*word));
    add_option(&command, builder->fqbn, new_text("arduino:avr:%s", target->board->fqbn));
    add_option(&command, builder->build_path, new_text("%s/build", build->workspace));
    for (int i = 0; i < build->library_count; i++)
        add_option(&command, builder->libraries, copy_text(build->libraries[i]));
    add_option(&command, builder->property,
               new_text("build.f_cpu=%lldL", (long long)target->clock));
    /* Debian's Arduino core uses DECIMAL_DIG, which its compiler's float.h keeps from C++. */
    for (int is_cpp = 0; is_cpp < 2; is_cpp++)
        add_option(&command, builder->property,
                   new_text("compiler.%s.extra_flags=\"-I%s/include\" \"-I%s/src\"%s%s",
                            is_cpp ? "cpp" : "c", sketch, sketch, target->defines,
                            is_cpp ? " -DDECIMAL_DIG=__DECIMAL_DIG__" : ""));
    add_option(&command, NULL, new_text("%s/%s.ino", sketch, build->name));
    add_option(&command, NULL, NULL);

    enum process_end end = process_run((const char *const *)command.words, output);
    for (int i = 0; i < command.count; i++)
        free(command.words[i]);
    free((void *)command.words);
    free(sketch);
    return end;
}

/* The first line that tells of an error, or else the last. */
static char *first_complaint(char *output)
{
    char *last = output;
    for (char *line = NULL; (line = next_item(&output, "\n"));) {
        if (strstr(line, "error: ") || strstr(line, "undefined reference") ||
            strstr(line, "multiple definition") || strstr(line, "not fit") ||
            strstr(line, "too big"))
            return line;
        last = *line ? line : last;
    }
    return last;
}

/* The builder knows the user's files only by their links, or by its copies of those. */
static char *with_users_path(const struct build *build, const char *line)
{
    char *linked = new_text("%s/sketch/%s/", build->workspace, build->name);
    char *copied = new_text("%s/build/sketch/", build->workspace);
    char *ino = new_text("%s.ino:", build->name);
    const char *rest =
        after_prefix(line, linked) ? after_prefix(line, linked) : after_prefix(line, copied);
    char *told = !rest                     ? new_text("%s: %s", build->main, line)
                 : after_prefix(rest, ino) ? new_text("%s:%s", build->main, after_prefix(rest, ino))
                                           : path_beside(build->main, rest);
    free(ino);
    free(copied);
    free(linked);
    return make_plain(told);
}

static void explain_failure(const struct build *build, const struct builder *builder, char *output)
{
    static const char fatal[] = "fatal error: ";
    bool lacks_core = builder == BUILDERS && after_word(output, "platform not installed");
    char *told = with_users_path(build, first_complaint(output));
    const char *header = strstr(told, fatal);
    const char *end = header ? strstr(header, ": No such file") : NULL;
    const char *given = environment_text("LIBRARIES");
    if (end)
        error_set(build->error,
                  "%.*sno library has %.*s; put the folder of the library that has it in %s",
                  (int)(header - told), told, (int)(end - header - (int)strlen(fatal)),
                  header + strlen(fatal),
                  *given ? given : "~/Arduino/libraries, or in a folder that LIBRARIES names");
    else if (lacks_core)
        error_set_at(build->error, build->main, 0,
                     "arduino-cli has no AVR core; run `arduino-cli core install arduino:avr`");
    else
        error_set(
            build->error,
            "%.800s; %s cannot build the sketch for this board, so mend that or give another --mcu",
            told, builder->start[0]);
    free(told);
}

static void compile(const struct build *build, const struct target *target)
{
    enum process_end end = PROCESS_NOT_FOUND;
    workspace_put(build->workspace, "build/empty", NULL, build->error);
    for (int i = 0; i < COUNT_OF(BUILDERS) && end == PROCESS_NOT_FOUND && !failed(build->error);
         i++) {
        char *output = NULL;
        end = run(&BUILDERS[i], build, target, &output);
        if (end == PROCESS_FAILED)
            explain_failure(build, &BUILDERS[i], output);
        free(output);
    }
    if (end == PROCESS_NOT_FOUND)
        error_set_at(build->error, build->main, 0,
                     "there is nothing to build a sketch with; install arduino-cli, or Debian's "
                     "arduino-builder, arduino-core-avr, gcc-avr and avr-libc");
}

static bool choose_target(struct target *target, const struct build *build,
                          const struct firmware_options *options, const struct platformio *project)
{
    const char *name = options->mcu             ? options->mcu
                       : project->board.text[0] ? project->board.text
                                                : "uno";
    for (const struct sketch_board *board = BOARDS; board < BOARDS + COUNT_OF(BOARDS); board++) {
        if (!is_one_of(name, board->names))
            continue;
        double clock = project->clock > 0 ? project->clock : board->clock;
        *target = (struct target){board, options->clock > 0 ? options->clock : clock,
                                  project->defines.text};
        return true;
    }
    return fail_at(build->error, build->main, 0,
                   "it cannot be built here for '%.60s'; give --mcu uno, nano, mega, leonardo or "
                   "micro, or build it yourself and give its .elf",
                   name);
}

static void take_program(struct input *input, const struct build *build)
{
    char *path = new_text("%s/build/%s.ino.elf", build->workspace, build->name);
    struct input program = input_open(path, input->error);
    free(path);
    free(program.name);
    program.name = copy_text(input->name);
    input_close(input);
    *input = program;
}

bool sketch_build(struct input *input, struct firmware_options *options, struct line *left_out)
{
    struct build build = {sketch_find(input), .error = input->error};
    struct platformio project = {0};
    struct target target;
    if (build.main && is_platformio(build.main))
        platformio_read(&project, build.main);
    if (build.main && choose_target(&target, &build, options, &project) &&
        (build.workspace = workspace_open(build.error))) {
        const char *name = base_name(build.main);
        build.name = new_text("%.*s", (int)(strrchr(name, '.') - name), name);
        build.folder = path_beside(build.main, ".");
        sketch_stage(&build);
        compile(&build, &target);
        if (!failed(build.error))
            take_program(input, &build);
        workspace_close(build.workspace);
        *left_out = project.left_out;
        options->mcu = NULL;
        options->clock = target.clock;
    }
    for (int i = 0; i < build.library_count; i++)
        free(build.libraries[i]);
    free(build.folder);
    free(build.name);
    free(build.main);
    return !failed(build.error);
}
