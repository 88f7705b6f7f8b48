/* ccbsim chips */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/layout/model_file.h"

#include <stdlib.h>

static const char *caveat(const struct part *part)
{
    if (part->layout_is_provisional)
        return "; provisional layout";
    return part->evidence.guesses ? "; partly guessed" : "";
}

static void list_parts(void)
{
    puts("part     address  what it is");
    for (int i = 0; part_at(i); i++) {
        const struct part *part = part_at(i);
        printf("%s  %02XH      %s%s%s%s\n", part->name, part->address, part->summary,
               part->aliases ? "; also " : "", part->aliases ? part->aliases : "", caveat(part));
    }
    puts("\n`ccbsim chips NAME` gives a part's pins, transfers, control bits and evidence.");
}

static cJSON *parts_json(void)
{
    cJSON *report = new_report();
    cJSON *list = cJSON_AddArrayToObject(report, "chips");
    for (int i = 0; part_at(i); i++) {
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "name", part_at(i)->name);
        cJSON_AddNumberToObject(item, "address", part_at(i)->address);
        cJSON_AddStringToObject(item, "summary", part_at(i)->summary);
        cJSON_AddItemToArray(list, item);
    }
    return report;
}

static void print_range(const char *label, struct range range, struct words (*words)(double))
{
    if (range.max > 0)
        printf("%-12s%s to %s; %s by default\n", label, words(range.min).text,
               words(range.max).text, words(range.typical).text);
}

static void print_transfers(const struct model *model)
{
    puts("\nTransfers, in wire order after the address; the bits after | are DD:");
    for (int i = 0; i < model->layout.transfer_count; i++) {
        const struct transfer_spec *spec = &model->part->transfers[i];
        printf("  %-10s%-7s%3d bits  %s\n",
               spec->duty ? words_of("1/%d duty", spec->duty).text : "any duty",
               spec->mode ? mode_name(spec->mode) : "", model->layout.transfers[i].length,
               spec->bits);
    }
}

static void print_tables(const struct part *part)
{
    puts("\nControl bits, by the names that scripts use; a code that is not listed is reserved:");
    for (const struct table *table = part->tables; table->bits; table++) {
        struct line rows = {0};
        if (table->codes == PULSE_WIDTHS)
            line_add(&rows, "n+1 of 64, least significant bit first");
        for (const struct code *code = table->codes; code && code->bits; code++)
            line_item(&rows, "%s%s%s", code->bits, *code->bits ? " = " : "always ",
                      setting_value(table->setting, code->value).text);
        printf("  %-13s%s%s%s%s\n", setting_key(table->setting).text, table->bits,
               *table->bits ? ": " : "", rows.text,
               table->mode ? words_of(" (%s mode)", mode_name(table->mode)).text : "");
    }
}

static void print_part(const struct model *model)
{
    const struct part *part = model->part;
    printf("%s: %s\n\naddress     %02XH", capitals(part->name).text, part->summary, part->address);
    if (part->key_address)
        printf("; keys are read at %02XH", part->key_address);
    printf("\ninputs      CE CL DI%s%s\noutputs     %s\n", part_has_inh(part) ? " INH" : "",
           part->external_clock.max > 0 ? " OSC" : "", part->pins);
    printf("bus times   %s or more\n", time_words(part->bus_limit).text);
    print_range("fosc", part->fosc, hertz_words);
    print_range("ext. clock", part->external_clock, hertz_words);
    print_range("VDD", part->supplies.vdd, volt_words);
    print_range("VLCD", part->supplies.vlcd, volt_words);
    print_transfers(model);
    print_tables(part);
    puts("\nEvidence (own: its datasheet; sibling: a related part's; observed: real hardware;\n"
         "driver: public firmware for it; provisional: a guess):");
    printf("  transfers    %s\n  control      %s\n  waveforms    %s\n", part->evidence.transfers,
           part->evidence.control, part->evidence.waveforms);
    if (part->evidence.guesses)
        printf("  guesses      %s\n", part->evidence.guesses);
}

enum status run_chips(const struct options *options, struct error *error)
{
    const struct part *part = options->file_count ? choose_part(options->files[0], error) : NULL;
    if (failed(error))
        return TROUBLE;
    if (options->json) {
        print_json(stdout, part ? layout_to_json(part) : parts_json());
    } else if (part) {
        struct model *model = NEW(struct model);
        model_build(model, part);
        print_part(model);
        free(model);
    } else {
        list_parts();
    }
    return DONE;
}
