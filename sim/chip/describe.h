/* A chip's state in words and units. */
#ifndef SIM_CHIP_DESCRIBE_H
#define SIM_CHIP_DESCRIBE_H

#include "models/drive.h"
#include "sim/base/format.h"

struct chip;

/* A setting as scripts spell it, "duty" and "1/4", and as people do, "1/4 duty". */
struct words setting_key(int setting);
struct words setting_value(int setting, int value);
struct words setting_words(int setting, int value, double clock_hz);

/* Whether a setting has any bearing on this part in this state. */
bool setting_matters(const struct model *model, const struct settings *settings, int setting);

/* Lists the settings that differ from `before`; with NULL, all that are worth a mention. */
void describe_settings(struct line *line, const struct model *model, const struct settings *before,
                       const struct settings *settings, double clock_hz);

/* "on D1 D5-D9, off D3" */
void describe_display_change(struct line *line, const bit *before, const bit *after);

/* "KD25, in sleep" */
void describe_keys(struct line *line, uint32_t keys);

struct words enable_words(const struct part *part, bit enabled);
struct words code_words(const struct control_map *map, int table, const bit *control);
struct words segment_words(const struct model *model, int duty, int d); /* D37 (S10, COM1) */
struct words transfer_words(const struct transfer *transfer);           /* D1-D108 and control */
struct words duty_words(double duty); /* of a port: high, low, high for 32/64 */
struct words port_words(const struct chip *chip, int pin); /* the same, or frozen high */
const char *mode_name(enum mode mode);
const char *bit_words(bit value); /* on, off, undefined */

/* Why the glass shows nothing. False if it does show something. */
bool describe_darkness(struct line *line, const struct chip *chip);

#endif
