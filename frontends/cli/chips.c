/* ccbsim chips */
#include "frontends/cli/commands.h"
#include "sim/base/memory.h"
#include "sim/chip/describe.h"
#include "sim/layout/drafting.h"
#include "sim/layout/model_file.h"
#include "sim/run/draft.h"

#include <stdlib.h>
#include <string.h>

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
    puts("\n`ccbsim chips NAME` gives a part's pins, transfers, control bits and evidence.\n"
         "`ccbsim chips --from CAPTURE --json` drafts a layout for a part that is not here.");
}

static cJSON *parts_json(void)
{
    cJSON *report = new_json();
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

static struct words threshold_words(double share, double volts)
{
    return share > 0 ? words_of("%s VDD", short_words(share, 2).text) : volt_words(volts);
}

static void print_input_levels(const struct input_levels *inputs)
{
    printf("levels      low up to %s; high from %s to %s; absolute maximum %s\n",
           threshold_words(inputs->low_share, inputs->low_volts).text,
           threshold_words(inputs->high_share, inputs->high_volts).text,
           volt_words(inputs->max).text, volt_words(inputs->absolute_max).text);
}

static void print_oscillator(const struct part *part)
{
    const struct rc_oscillator *rc = &part->rc;
    double hz = part->fosc.typical;
    fputs("oscillator  ", stdout);
    if (rc->ohms > 0)
        printf("R = %.0f kohm and C = %.0f pF give %s", rc->ohms / 1e3, rc->farads * 1e12,
               hertz_words(hz).text);
    else if (rc->tolerance > 0)
        printf("R and C are on the chip, and give %s", hertz_words(hz).text);
    else
        fputs("R and C are unknown", stdout);
    if (rc->tolerance > 0)
        printf(", within %.0f%%: %s to %s\n", 100 * rc->tolerance,
               hertz_words(hz * (1 - rc->tolerance)).text,
               hertz_words(hz * (1 + rc->tolerance)).text);
    else
        puts(rc->ohms > 0 ? "; the datasheet gives no tolerance" : ", and so is the tolerance");
}

static void print_clock_limits(const struct part *part)
{
    const struct input_levels *inputs = &part->inputs;
    printf("%-12shigh for %.0f%% to %.0f%% of its period", "", 100 * LEAST_CLOCK_DUTY,
           100 * MOST_CLOCK_DUTY);
    if (inputs->clock_high_share > 0)
        printf("; low up to %s; high from %s to VDD",
               threshold_words(inputs->clock_low_share, 0).text,
               threshold_words(inputs->clock_high_share, 0).text);
    putchar('\n');
}

static void print_output_stage(const struct part *part)
{
    struct parameters worst = part_parameters(part);
    if (worst.has[PARAM_SEGMENT_RESISTANCE])
        printf("resistance  at most %s in a segment pin and %s in a common, by a level's error of "
               "%s\n",
               ohm_words(worst.of[PARAM_SEGMENT_RESISTANCE]).text,
               ohm_words(worst.of[PARAM_COMMON_RESISTANCE]).text,
               volt_words(part->output_stage.level_error).text);
    else
        puts("resistance  unknown; a --load needs --segment-resistance and --common-resistance");
    if (worst.has[PARAM_LADDER_STEP])
        printf("ladder      %s a step, inferred from the supply currents and not confirmed on "
               "hardware\n",
               ohm_words(worst.of[PARAM_LADDER_STEP]).text);
    else
        puts("ladder      unknown; a --load needs --ladder-step or --bias-resistors");
}

static void print_currents(const struct part *part)
{
    if (part->currents)
        printf("\n%-42s typical     most\n", "Supply currents, with the outputs open:");
    for (const struct supply_current *row = part->currents; row && row->condition; row++)
        printf("  %-40s%8s %5d uA\n", row->condition,
               row->typical ? words_of("%d uA", row->typical).text : "", row->max);
}

/* A word of the notation is a run of pins. */
static void print_package(const struct package *package)
{
    if (!package->name) {
        puts("\nccbsim has neither its supply currents nor its package pins.");
        return;
    }
    struct line pins = {0};
    struct notation each = notation_start(package->pins);
    for (int number = 1; notation_next(&each); number++) {
        int length = (int)strcspn(each.word, " *");
        line_item(&pins, "%.*s %d", length, each.word, number);
        if (each.remaining > 0)
            line_add(&pins, "-%d", number + each.remaining);
        for (; each.remaining > 0; number++)
            notation_next(&each);
    }
    printf("\nPackage pins (%s):\n", package->name);
    print_field(stdout, "", pins.text);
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

static void print_table(const struct table *table)
{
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

static void print_part(const struct model *model)
{
    const struct part *part = model->part;
    printf("%s: %s\n\naddress     %02XH", capitals(part->name).text, part->summary, part->address);
    if (part->key_address)
        printf("; keys are read at %02XH", part->key_address);
    printf("\ninputs      CE CL DI%s%s\noutputs     %s\n", part_has_inh(part) ? " INH" : "",
           part->external_clock.max > 0 ? " OSC" : "", part->pins);
    printf("bus times   %s or more\n", time_words(part->bus_limit).text);
    print_input_levels(&part->inputs);
    print_range("fosc", part->fosc, hertz_words);
    print_oscillator(part);
    print_range("ext. clock", part->external_clock, hertz_words);
    if (part->external_clock.max > 0)
        print_clock_limits(part);
    print_range("VDD", part->supplies.vdd, volt_words);
    print_range("VLCD", part->supplies.vlcd, volt_words);
    print_output_stage(part);
    print_currents(part);
    print_package(&part->package);
    print_transfers(model);
    puts("\nControl bits, by the names that scripts use; a code that is not listed is reserved:");
    for (const struct table *table = part->tables; table->bits; table++)
        print_table(table);
    puts("\nEvidence (own: its datasheet; sibling: a related part's; observed: real hardware;\n"
         "driver: public firmware for it; provisional: a guess):");
    printf("  transfers    %s\n  control      %s\n  waveforms    %s\n", part->evidence.transfers,
           part->evidence.control, part->evidence.waveforms);
    if (part->evidence.guesses)
        printf("  guesses      %s\n", part->evidence.guesses);
}

static void print_draft_rules(const struct part *part)
{
    printf(
        "A draft is %s.\n\n"
        "  \"address\"    as in \"46H\"\n"
        "  \"duty\"       1 to %d; else 1/4 is assumed, or 1/8 if there are too many bits for "
        "that\n"
        "  \"bias\"       2 to 4; else DR gives it, or the usual one for the duty is assumed\n"
        "  \"transfers\"  a list such as [{\"bits\": \"D1-D36 0*3 P0-P3 DR SC BU | 00\"}]\n\n"
        "D numbers go up to D%d; 0 is a fixed zero, x is ignored, and DD follows the |. Any other\n"
        "name is a control bit. These act as they do in the rest of the family:\n",
        part->summary, MAX_DUTY, MAX_DISPLAY_BITS);
    for (const struct table *table = part->tables; table->bits; table++)
        if (*table->bits)
            print_table(table);
}

static void print_drafted(const cJSON *layout, const char *capture)
{
    const char *chip = cJSON_GetStringValue(cJSON_GetObjectItem(layout, "chip"));
    printf("%s at address %s\n\n", chip ? capitals(chip).text : "A draft",
           cJSON_GetStringValue(cJSON_GetObjectItem(layout, "address")));
    for (const cJSON *item = cJSON_GetObjectItem(layout, "transfers")->child; item;
         item = item->next)
        printf("  %s\n", cJSON_GetStringValue(cJSON_GetObjectItem(item, "bits")));
    printf("\n%s To use it:\n\n  ccbsim chips --from %s --json > layout.json\n"
           "  ccbsim replay %s --layout layout.json\n",
           cJSON_GetStringValue(cJSON_GetObjectItem(layout, "comment")), capture, capture);
}

static void print_draft(const struct options *options, struct source *source)
{
    struct blocks blocks;
    struct seen_block seen[MAX_BLOCKS];
    if (!draft_blocks(&blocks, source))
        return;
    for (int i = 0; i < blocks.count; i++)
        seen[i] = (struct seen_block){blocks.list[i].length, blocks.list[i].dd};
    cJSON *layout =
        layout_from_traffic((uint8_t)blocks.address, seen, blocks.count, source->capture.error);
    if (layout && options->json) {
        print_json(stdout, layout);
    } else if (layout) {
        print_drafted(layout, options->from_capture);
        cJSON_Delete(layout);
    }
    print_flaws(&source->capture);
}

static enum status draft_layout(const struct options *options, struct error *error)
{
    if (options->file_count > 0) {
        error_set(error, "--from drafts from the traffic alone; leave out '%.60s'",
                  options->files[0]);
        return TROUBLE;
    }
    struct source source;
    if (source_open(&source, input_open(options->from_capture, error), &options->run))
        print_draft(options, &source);
    source_close(&source);
    return DONE;
}

enum status run_chips(const struct options *options, struct error *error)
{
    if (options->from_capture)
        return draft_layout(options, error);
    const struct part *part = options->file_count ? choose_part(options->files[0], error) : NULL;
    if (failed(error))
        return TROUBLE;
    if (part && part->is_draft) {
        print_draft_rules(part);
    } else if (options->json) {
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
