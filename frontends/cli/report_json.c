/* A run's final state and diagnostics, as JSON. */
#include "frontends/cli/commands.h"
#include "frontends/cli/firmware.h"
#include "sim/chip/describe.h"

cJSON *new_report(void)
{
    cJSON *report = cJSON_CreateObject();
    cJSON_AddNumberToObject(report, "format", JSON_FORMAT);
    return report;
}

void print_json(FILE *file, cJSON *report)
{
    char *text = cJSON_Print(report);
    fprintf(file, "%s\n", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(report);
}

cJSON *diagnostics_json(const struct diagnostics *diagnostics)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < diagnostics->count; i++) {
        const struct finding *finding = &diagnostics->list[i].finding;
        cJSON *item = cJSON_CreateObject();
        cJSON_AddStringToObject(item, "code", finding->code);
        cJSON_AddStringToObject(item, "severity", severity_name(finding->severity));
        cJSON_AddNumberToObject(item, "count", (double)finding->count);
        cJSON_AddNumberToObject(item, "first", to_seconds(finding->time));
        cJSON_AddStringToObject(item, "message", diagnostics->list[i].message);
        if (finding->told_under)
            cJSON_AddStringToObject(item, "told_under", finding->told_under);
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

static cJSON *bits_json(const struct chip *chip, bit wanted)
{
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < chip_display_bits(chip); i++)
        if (chip->drive.display[i] == wanted)
            cJSON_AddItemToArray(list, cJSON_CreateNumber(i + 1));
    return list;
}

static void add_control(cJSON *report, const struct chip *chip)
{
    cJSON *control = cJSON_AddObjectToObject(report, "control");
    for (int i = 0; i < chip->model.control.count; i++) {
        bit value = chip->latches.control[i];
        cJSON_AddItemToObject(control, chip->model.control.names[i],
                              value == BIT_UNDEFINED ? cJSON_CreateNull()
                                                     : cJSON_CreateNumber(value));
    }
    cJSON *settings = cJSON_AddObjectToObject(report, "settings");
    for (int i = 0; i < SETTING_COUNT; i++)
        if (setting_matters(&chip->model, &chip->drive.settings, i))
            cJSON_AddStringToObject(settings, setting_key(i).text,
                                    setting_value(i, chip->drive.settings.of[i]).text);
}

cJSON *state_json(const struct session *session)
{
    const struct chip *chip = session->chip;
    cJSON *report = new_report();
    cJSON_AddStringToObject(report, "chip", chip->model.part->name);
    cJSON *wires = cJSON_AddObjectToObject(report, "wires");
    for (int wire = 0; wire < WIRE_COUNT; wire++)
        if (session->wiring.channels[wire] != NO_CHANNEL)
            cJSON_AddStringToObject(wires, wire_name(wire),
                                    session->capture.channels[session->wiring.channels[wire]].name);
    cJSON_AddNumberToObject(report, "end", to_seconds(chip->now));

    cJSON *transfers = cJSON_AddObjectToObject(report, "transfers");
    cJSON_AddNumberToObject(transfers, "latched", (double)chip->tally.latched);
    cJSON_AddNumberToObject(transfers, "ignored", (double)chip->tally.ignored);
    if (chip->model.part->key_address)
        cJSON_AddNumberToObject(transfers, "key_reads", (double)chip->tally.key_reads);
    add_firmware_json(report, session);
    add_control(report, chip);
    cJSON_AddItemToObject(report, "on", bits_json(chip, 1));
    cJSON_AddItemToObject(report, "undefined", bits_json(chip, BIT_UNDEFINED));

    struct line darkness = {0};
    if (explain_darkness(&darkness, chip))
        cJSON_AddStringToObject(report, "dark", darkness.text);
    cJSON_AddItemToObject(report, "diagnostics", diagnostics_json(&chip->diagnostics));
    cJSON *text = session->board.panel ? cJSON_AddObjectToObject(report, "text") : NULL;
    for (int row = 0; text && row < session->board.panel->row_count; row++)
        cJSON_AddStringToObject(text, session->board.panel->rows[row],
                                scene_read(session->board.scene, row).text);
    return report;
}
