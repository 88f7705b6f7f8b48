#include "frontends/cli/firmware.h"

#include <stdlib.h>

enum { SERIAL_LINES_SHOWN = 12 };

void print_firmware(FILE *file, const struct session *session)
{
    const struct firmware *firmware = session->circuit.firmware;
    if (!firmware)
        return;
    struct line line = {0};
    line_add(&line, "%s", mcu_words(firmware).text);
    if (!session->options.capture.firmware.has_until)
        line_item(&line, "run for %s (--until sets that)", time_words(firmware->until).text);
    print_field(file, "firmware", line.text);
}

void print_serial(FILE *file, const struct session *session)
{
    if (!session->circuit.firmware)
        return;
    const struct serial_log *log = &session->circuit.firmware->serial;
    struct line lines[SERIAL_LINES_SHOWN + 1];
    int count = serial_log_tail(log, lines, COUNT_OF(lines));
    if (count > SERIAL_LINES_SHOWN)
        lines[0] = (struct line){.text = "(the last lines; `replay --json` has more)"};
    for (int i = 0; i < count; i++)
        print_field(file, i == 0 ? "serial" : "", lines[i].text);
}

void add_firmware_json(cJSON *report, const struct session *session)
{
    const struct firmware *firmware = session->circuit.firmware;
    if (!firmware)
        return;
    char *serial = serial_log_text(&firmware->serial);
    cJSON *object = cJSON_AddObjectToObject(report, "firmware");
    cJSON_AddStringToObject(object, "mcu", firmware->setup.name);
    cJSON_AddNumberToObject(object, "clock", firmware->setup.hertz);
    cJSON_AddStringToObject(object, "serial", serial);
    free(serial);
}
