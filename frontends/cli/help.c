/* The help, the man page and the bash completion, all from the same tables. */
#include "frontends/cli/commands.h"

static const char SUMMARY[] = "simulate the Sanyo/onsemi LCD drivers on the CCB bus";
static const char CAPTURES[] =
    "A CAPTURE is a VCD or FST, sigrok .sr, Saleae .sal or binary export, DSView .dsl, CSV, "
    "script,\n"
    "or AVR firmware (.elf, .hex). Text may be gzipped, and - is standard input, live or not.\n";
static const char STATUS[] =
    "Exit status: 0 done; 1 a comparison or --strict failed; 2 bad usage, input or output.\n";

static struct words option_words(const struct option *option)
{
    return words_of("%s%s%s", option->name, option->value ? " " : "",
                    option->value ? option->value : "");
}

void print_help(FILE *file, const struct command *command)
{
    if (!command) {
        fprintf(file, "ccbsim: %s\n\nUsage: ccbsim COMMAND [OPTION]...\n\n", SUMMARY);
        for (const struct command *each = COMMANDS; each->name; each++)
            fprintf(file, "  %-30s%s\n", words_of("%s %s", each->name, each->operands).text,
                    each->summary);
        fprintf(file,
                "\n%s%s\nExample:\n  ccbsim replay radio.sr\n\n`ccbsim COMMAND --help` lists its "
                "options; `ccbsim --version` gives the version.\n",
                CAPTURES, STATUS);
        return;
    }
    fprintf(file, "ccbsim %s: %s\n\nUsage: ccbsim %s %s [OPTION]...\n\n", command->name,
            command->summary, command->name, command->operands);
    for (const struct option *option = OPTIONS; option->name; option++)
        if (option->commands & command->flag)
            fprintf(file, "  %-25s %s\n", option_words(option).text, option->help);
    fprintf(file, "\nExample:\n  %s\n", command->example);
}

static void put_roff(const char *text)
{
    fputs("\\&", stdout);
    for (; *text; text++)
        fputs(*text == '-' ? "\\-" : words_of("%c", *text).text, stdout);
    if (text[-1] != '\n')
        putchar('\n');
}

void print_man_page(void)
{
    printf(".TH CCBSIM 1 \"\" \"ccbsim %s\"\n.SH NAME\nccbsim \\- %s\n", CCBSIM_VERSION, SUMMARY);
    puts(".SH SYNOPSIS\n.B ccbsim\n.I command\n.RI [ option ]...\n.SH DESCRIPTION");
    put_roff(CAPTURES);
    puts(".SH COMMANDS");
    for (const struct command *command = COMMANDS; command->name; command++) {
        printf(".TP\n.BI \"%s \" \"%s\"\n", command->name, command->operands);
        put_roff(command->summary);
        puts(".br");
        put_roff(words_of("Example: %s", command->example).text);
    }
    puts(".SH OPTIONS");
    for (const struct option *option = OPTIONS; option->name; option++) {
        struct line users = {0};
        for (const struct command *command = COMMANDS; command->name; command++)
            if (option->commands & command->flag)
                line_item(&users, "%s", command->name);
        puts(".TP\n.B");
        put_roff(option_words(option).text);
        put_roff(option->help);
        printf("[%s]\n", users.text);
    }
    puts(".SH EXIT STATUS");
    put_roff(STATUS);
    puts(".SH ENVIRONMENT\n.TP\n.B TMPDIR\n"
         "where piped input, encoded scripts and the viewer's recording are kept");
    puts(".SH SEE ALSO\nThe manual in\n.IR share/doc/ccbsim ,\n"
         "and the examples in\n.IR share/ccbsim .");
}

void print_bash_completion(void)
{
    struct line commands = {0};
    struct line chips = {0};
    puts("_ccbsim() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} choices=\n"
         "    case ${COMP_WORDS[1]} in");
    for (const struct command *command = COMMANDS; command->name; command++) {
        line_add(&commands, "%s ", command->name);
        printf("    %s) choices='", command->name);
        for (const struct option *option = OPTIONS; option->name; option++)
            if (option->commands & command->flag)
                printf(" %s", option->name);
        puts("' ;;");
    }
    for (int i = 0; part_at(i); i++)
        line_add(&chips, " %s", part_at(i)->name);
    printf("    esac\n"
           "    [[ $word == -* ]] || choices=\n"
           "    case ${COMP_WORDS[COMP_CWORD - 1]} in\n"
           "    --chip | chips) choices+='%s' ;;\n"
           "    esac\n"
           "    ((COMP_CWORD > 1)) || choices='%s--help --version'\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$choices\" -- \"$word\")\n"
           "}\n"
           "complete -o default -F _ccbsim ccbsim\n",
           chips.text, commands.text);
}
