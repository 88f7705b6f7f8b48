/* What a report says of firmware. Each does nothing if the capture is not firmware. */
#ifndef FRONTENDS_CLI_FIRMWARE_H
#define FRONTENDS_CLI_FIRMWARE_H

#include "frontends/cli/commands.h"

/* The MCU, its clock, and for how long it is run. */
void print_firmware(FILE *file, const struct session *session);

/* The last lines of the serial output. */
void print_serial(FILE *file, const struct session *session);

void add_firmware_json(cJSON *report, const struct session *session);

#endif
