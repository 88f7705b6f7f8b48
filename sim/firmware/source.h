/* Firmware on a simulated AVR, as a source of edges. This is all that other folders see of it. */
#ifndef SIM_FIRMWARE_SOURCE_H
#define SIM_FIRMWARE_SOURCE_H

#include "sim/source/source.h"

bool is_firmware(struct input *input);

extern const struct source_kind firmware_source;

#endif
