/* A run's choices, final state and diagnostics, for people. */
#include "frontends/cli/commands.h"
#include "frontends/cli/firmware.h"
#include "sim/base/strings.h"
#include "sim/chip/describe.h"

#include <inttypes.h>
#include <string.h>

void print_driver(FILE *file, const char *label, const struct chip *chip, const char *basis)
{
    print_field(file, label,
                words_of("%s at address %02XH (%s)", capitals(chip->model.part->name).text,
                         chip->model.layout.address, basis)
                    .text);
}

void print_choices(FILE *file, const struct session *session)
{
    struct line wires = {0};
    print_firmware(file, session);
    if (session->chip)
        print_driver(file, "chip", session->chip, session->part_basis);
    wiring_describe(&wires, &session->wiring, &session->capture);
    print_field(file, "wires", wires.text);
}

/* A mistake in how the bus is driven, if one was found. The chip's complaints follow from it. */
static const struct finding *bus_mistake(const struct diagnostics *diagnostics)
{
    for (int i = 0; i < diagnostics->count; i++) {
        const struct finding *finding = &diagnostics->list[i].finding;
        if (finding->severity == WARNING &&
            is_one_of(finding->code,
                      "wrong-wires no-address ce-framing clock-edge bit-order reversed-address"))
            return finding;
    }
    return NULL;
}

static bool is_worth_a_line(const struct finding *finding, const struct finding *mistake)
{
    static const char consequences[] =
        "other-address reversed-address no-address no-data partial-transfer "
        "length fixed-bits unknown-dd reserved-code undefined-shown key-read";
    bool is_second_mistake = mistake && finding->time == mistake->time &&
                             finding->severity == WARNING &&
                             strcmp(finding->code, "reversed-address") == 0;
    return !finding->told_under && (!mistake || finding == mistake || is_second_mistake ||
                                    !is_one_of(finding->code, consequences));
}

void print_diagnostic(FILE *file, const struct diagnostic *diagnostic)
{
    const struct finding *finding = &diagnostic->finding;
    fprintf(file, "%s [%s] at %s", severity_name(finding->severity), finding->code,
            time_words(finding->time).text);
    if (finding->count > 1)
        fprintf(file, " (%" PRId64 " times in all)", finding->count);
    fprintf(file, ": %s\n", diagnostic->message);
}

int print_diagnostics(FILE *file, const struct diagnostics *diagnostics)
{
    const struct finding *mistake = bus_mistake(diagnostics);
    int printed = 0;
    for (int severity = WARNING; severity >= NOTE; severity--) {
        for (int i = 0; i < diagnostics->count; i++) {
            const struct finding *finding = &diagnostics->list[i].finding;
            if ((int)finding->severity != severity || !is_worth_a_line(finding, mistake))
                continue;
            struct diagnostic told = diagnostics->list[i];
            told.finding.count = finding == mistake ? 1 : finding->count;
            print_diagnostic(file, &told);
            printed++;
        }
    }
    return printed;
}

bool explain_darkness(struct line *line, const struct chip *chip)
{
    const struct finding *mistake = bus_mistake(&chip->diagnostics);
    if (!describe_darkness(line, chip))
        return false;
    if (mistake && strcmp(mistake->code, "reversed-address") != 0) {
        *line = (struct line){0};
        line_add(line, "the chip did not get what the firmware meant to send [%s]", mistake->code);
    }
    return true;
}

static void print_bits(FILE *file, const char *label, const struct chip *chip, bit wanted)
{
    struct line line = {0};
    int count = line_ranges(&line, "D", chip->drive.display, chip_display_bits(chip), wanted);
    if (count > 0)
        line_add(&line, " (%d of %d)", count, chip_display_bits(chip));
    print_field(file, label, line.text);
}

static void print_ports(FILE *file, const struct chip *chip)
{
    struct line line = {0};
    for (int pin = 0; pin < chip->model.pinout.count; pin++)
        if (pin_role(&chip->model, &chip->drive.settings, pin) == ROLE_PORT)
            line_item(&line, "P%d %s", chip->model.pinout.pins[pin].port,
                      port_words(chip, pin).text);
    print_field(file, "ports", line.text);
}

void print_state(FILE *file, const struct session *session)
{
    const struct chip *chip = session->chip;
    struct line transfers = {0};
    struct line settings = {0};
    struct line text = {0};
    struct line darkness = {0};
    line_add(&transfers, "%" PRId64 " latched, %" PRId64 " ignored", chip->tally.latched,
             chip->tally.ignored);
    if (chip->tally.key_reads)
        line_item(&transfers, "%" PRId64 " key read%s", chip->tally.key_reads,
                  plural(chip->tally.key_reads));
    describe_settings(&settings, &chip->model, NULL, &chip->drive.settings, chip_clock_hz(chip));
    if (session->board.panel)
        scene_describe(&text, session->board.scene);

    print_field(file, "end", time_words(chip->now).text);
    print_field(file, "transfers", transfers.text);
    print_field(file, "settings", settings.text);
    print_ports(file, chip);
    print_bits(file, "on", chip, 1);
    print_bits(file, "undefined", chip, BIT_UNDEFINED);
    print_field(file, "text", text.text);
    print_serial(file, session);
    bool is_dark = explain_darkness(&darkness, chip);
    if (is_dark)
        fprintf(file, "\nNothing is visible: %s.\n", darkness.text);
    fputc('\n', file);
    if (print_diagnostics(file, &chip->diagnostics) == 0 && !is_dark)
        fputs("No problems found.\n", file);
    if (session->options.ignore)
        fprintf(file, "Not checked, because of --ignore: %s.\n", session->options.ignore);
}
