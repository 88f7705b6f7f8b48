/* Settings, bits, keys and darkness in words. */
#include "sim/chip/describe.h"

#include "sim/chip/chip.h"

#include <string.h>

static const struct {
    const char *key;
    const char *values[2];  /* of a two-way setting, in a script */
    const char *phrases[2]; /* and in a report */
} SETTINGS[SET_KEY_LINE] = {
    [SET_DUTY] = {"duty"},
    [SET_BIAS] = {"bias"},
    [SET_CONTRAST] = {"contrast"},
    [SET_FRAME] = {"frame"},
    [SET_BLANK] = {"segments", {"on", "off"}, {"segments on", "segments off"}},
    [SET_POWER_SAVE] = {"power", {"normal", "save"}, {"normal mode", "sleep (power saving)"}},
    [SET_EXTERNAL_CLOCK] = {"clock",
                            {"internal", "external"},
                            {"internal clock", "external clock"}},
    [SET_SLOW_CLOCK] = {"clock-speed",
                        {"300kHz", "38kHz"},
                        {"300 kHz dividers", "38 kHz dividers"}},
    [SET_OPTIONAL_PINS] = {"last-pins", {"off", "on"}, {"last two pins off", "last two pins on"}},
    [SET_KEY_SEGMENTS] = {"key-segments"},
    [SET_WAKE_LINES] = {"wake-lines"},
    [SET_PORT_COUNT] = {"ports"},
    [SET_PWM_PERIOD] = {"pwm-rate"},
    [SET_LOW_CURRENT] = {"current", {"normal", "low"}, {"normal current", "low current"}},
};

struct words setting_key(int setting)
{
    if (setting >= SET_PWM_WIDTH)
        return words_of("pwm%d", setting - SET_PWM_WIDTH + 1);
    if (setting >= SET_LEVEL)
        return words_of("level%d", setting - SET_LEVEL + 1);
    if (setting >= SET_PORT)
        return words_of("port%d", setting - SET_PORT + 1);
    if (setting >= SET_KEY_LINE)
        return words_of("scan%d", setting - SET_KEY_LINE + 1);
    return words_of("%s", SETTINGS[setting].key);
}

struct words setting_value(int setting, int value)
{
    static const char *const functions[AS_FIRST_PWM] = {"segment", "level", "fosc/2", "fosc/8"};
    if (value < 0)
        return words_of(value == RESERVED ? "reserved" : "undefined");
    if (setting >= SET_PWM_WIDTH)
        return words_of("%d/%d", value, PWM_STEPS);
    if (setting >= SET_LEVEL)
        return words_of(value ? "high" : "low");
    if (setting >= SET_PORT)
        return pwm_channel(value) ? words_of("pwm%d", pwm_channel(value))
                                  : words_of("%s", functions[value]);
    if (setting >= SET_KEY_LINE)
        return words_of("%s", bit_words((bit)value));
    if (SETTINGS[setting].values[0])
        return words_of("%s", SETTINGS[setting].values[value]);
    if (setting == SET_DUTY || setting == SET_BIAS)
        return words_of("1/%d", value);
    if (setting == SET_FRAME || setting == SET_PWM_PERIOD)
        return words_of("fosc/%d", value);
    return words_of(setting == SET_CONTRAST ? "%d%%" : "%d", value);
}

struct words setting_words(int setting, int value, double clock_hz)
{
    struct words key = setting_key(setting);
    struct words spelled = setting_value(setting, value);
    if (value >= 0 && setting < SET_KEY_LINE && SETTINGS[setting].phrases[0])
        return words_of("%s", SETTINGS[setting].phrases[value]);
    if (value > 0 && (setting == SET_DUTY || setting == SET_BIAS))
        return words_of("%s %s", spelled.text, key.text);
    if (value > 0 && (setting == SET_FRAME || setting == SET_PWM_PERIOD))
        return words_of("%s %s", setting == SET_FRAME ? "frame" : "PWM",
                        hertz_words(clock_hz / value).text);
    if (setting >= SET_KEY_LINE && setting < SET_PORT)
        return words_of("KS%d %s", setting - SET_KEY_LINE + 1, spelled.text);
    if (setting >= SET_PORT && setting < SET_LEVEL)
        return words_of("P%d as %s", setting - SET_PORT + 1, spelled.text);
    if (setting >= SET_LEVEL && setting < SET_PWM_WIDTH)
        return words_of("P%d %s", setting - SET_LEVEL + 1, spelled.text);
    return words_of("%s %s", key.text, spelled.text);
}

/* Channel 0 stands for any. */
static bool pwm_is_used(const struct settings *settings, int channel)
{
    for (int port = 1; port <= MAX_PORTS; port++) {
        int used = pwm_channel(settings->of[PORT(port)]);
        if (used && (channel == 0 || channel == used))
            return true;
    }
    return false;
}

bool setting_matters(const struct model *model, const struct settings *settings, int setting)
{
    if (setting != SET_FRAME &&
        control_table(&model->control, setting, (enum mode)settings->mode) < 0)
        return false;
    if (setting >= SET_PWM_WIDTH)
        return pwm_is_used(settings, setting - SET_PWM_WIDTH + 1);
    if (setting >= SET_LEVEL)
        return settings->of[setting - SET_LEVEL + SET_PORT] == AS_LEVEL;
    if (setting == SET_PWM_PERIOD)
        return pwm_is_used(settings, 0);
    if (setting == SET_SLOW_CLOCK)
        return settings->of[SET_EXTERNAL_CLOCK] == 1;
    return setting != SET_WAKE_LINES || settings->of[SET_POWER_SAVE] == 1;
}

/* Not worth a mention until it changes. */
static bool is_usual(int setting, int value)
{
    bool is_optional = setting == SET_KEY_SEGMENTS || setting == SET_PORT_COUNT ||
                       (setting >= SET_LOW_CURRENT && setting < SET_LEVEL);
    return value == UNWRITTEN || (is_optional && value == 0);
}

/* A port that a mode has no bits for still changes its function when that mode begins. */
static bool is_news(const struct model *model, const struct settings *before,
                    const struct settings *settings, int setting)
{
    int value = settings->of[setting];
    bool matters = setting_matters(model, settings, setting);
    if (!before || before->of[setting] == UNWRITTEN)
        return matters && !is_usual(setting, value);
    bool mattered = setting_matters(model, before, setting);
    if (setting >= SET_PORT && setting < SET_LEVEL)
        return before->of[setting] != value && (matters || mattered);
    return matters && (before->of[setting] != value || !mattered);
}

void describe_settings(struct line *line, const struct model *model, const struct settings *before,
                       const struct settings *settings, double clock_hz)
{
    if (before && before->of[SET_BLANK] == UNWRITTEN && settings->of[SET_BLANK] >= 0)
        before = NULL;
    if (settings->mode != MODE_ANY && settings->mode != (before ? before->mode : MODE_NORMAL))
        line_item(line, "%s transfer mode", mode_name((enum mode)settings->mode));
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (is_news(model, before, settings, setting))
            line_item(line, "%s", setting_words(setting, settings->of[setting], clock_hz).text);
}

const char *mode_name(enum mode mode)
{
    static const char *const names[] = {"any", "normal", "simple"};
    return names[mode];
}

const char *bit_words(bit value)
{
    static const char *const names[] = {"off", "on", "undefined"};
    return names[value];
}

struct words duty_words(double duty)
{
    if (!(duty >= 0))
        return words_of("undefined");
    if (duty == 0 || duty == 1)
        return words_of(duty == 1 ? "high" : "low");
    return words_of("high for %d/%d", (int)(duty * PWM_STEPS), PWM_STEPS);
}

struct words port_words(const struct chip *chip, int pin)
{
    int port = chip->model.pinout.pins[pin].port;
    bit frozen = frozen_port(&chip->drive.settings, chip_stalled_at(chip), port);
    if (frozen != BIT_UNDEFINED)
        return words_of("frozen %s", duty_words(frozen).text);
    return duty_words(port_duty(&chip->model, &chip->drive, pin));
}

void describe_display_change(struct line *line, const bit *before, const bit *after)
{
    static const bit order[] = {1, 0, BIT_UNDEFINED};
    int count = MAX_DISPLAY_BITS;
    while (count > 0 && after[count - 1] == BIT_UNDEFINED && before[count - 1] == BIT_UNDEFINED)
        count--;
    for (int k = 0; k < COUNT_OF(order); k++) {
        bit became[MAX_DISPLAY_BITS];
        bit any = 0;
        /* A first zero is no news: the segment was not known to be on. Branches would be slow. */
        for (int i = 0; i < count; i++) {
            became[i] = (bit)((after[i] == order[k]) & (before[i] != after[i]) &
                              ((after[i] != 0) | (before[i] == 1)));
            any |= became[i];
        }
        if (any) {
            line_item(line, "%s ", bit_words(order[k]));
            line_ranges(line, "D", became, count, 1);
        }
    }
}

void describe_keys(struct line *line, uint32_t keys)
{
    if (!(keys & (SLEEP_ACKNOWLEDGE - 1)))
        line_add(line, "no key");
    for (int key = 0, listed = 0; key < KEY_COUNT; key++)
        if (keys >> key & 1)
            line_add(line, "%sKD%d", listed++ ? " " : "", key + 1);
    if (keys & SLEEP_ACKNOWLEDGE)
        line_add(line, ", pressed in sleep");
}

struct words enable_words(const struct part *part, bit enabled)
{
    if (!part_has_inh(part))
        return words_of(enabled ? "out of reset" : "in reset");
    if (part->resets_itself && enabled != BIT_UNDEFINED)
        return words_of(enabled ? "out of reset with INH high" : "in reset or INH low");
    return words_of("INH %s", enabled == BIT_UNDEFINED ? "undefined" : enabled ? "high" : "low");
}

struct words code_words(const struct control_map *map, int table, const bit *control)
{
    char digits[MAX_TABLE_COLUMNS + 1] = "";
    for (int i = 0; i < map->columns[table].count; i++)
        digits[i] = "01x"[control[map->columns[table].bits[i]]];
    return words_of("%s = %s", map->part->tables[table].bits, digits);
}

struct words segment_words(const struct model *model, int duty, int d)
{
    struct crossing at = pinout_locate(&model->pinout, duty, d);
    if (at.pin == NO_PIN)
        return words_of("D%d", d);
    return words_of("D%d (S%d, COM%d)", d, model->pinout.pins[at.pin].segment, at.common);
}

struct words transfer_words(const struct transfer *transfer)
{
    if (!transfer->first_d)
        return words_of("control");
    return words_of("D%d-D%d%s", transfer->first_d, transfer->last_d,
                    transfer->has_control ? " and control" : "");
}

static const char *bits_of(const struct chip *chip, int setting)
{
    int table = control_table(&chip->model.control, setting, chip->latches.mode);
    return chip->model.part->tables[table].bits;
}

static bool has_reserved_drive(const struct settings *settings)
{
    return settings->of[SET_DUTY] == RESERVED || settings->of[SET_FRAME] == RESERVED ||
           settings->of[SET_CONTRAST] == RESERVED;
}

static void describe_reset(struct line *line, const struct chip *chip)
{
    const struct layout *layout = &chip->model.layout;
    line_item(line, "the chip stays in reset until all %d blocks have arrived, and it lacks DD",
              layout->block_count);
    unsigned written = 0;
    for (int i = 0; i < chip->latches.written; i++)
        written |= 1U << chip->latches.age[i];
    for (int block = 0, listed = 0; block < layout->block_count; block++)
        if (!(written >> block & 1))
            line_add(line, "%s %s", listed++ ? " and" : "", layout->dd[block]);
}

static void describe_missing_data(struct line *line, const struct chip *chip)
{
    const struct tally *tally = &chip->tally;
    const int16_t *of = chip->drive.settings.of;
    uint8_t address = chip->model.layout.address;
    if (chip->checks.layout_in_doubt)
        line_item(line, "the DD codes that ccbsim guesses for this part do not fit the traffic");
    else if (tally->latched == 0 && tally->reversed > 0)
        line_item(line,
                  "the traffic is for %02XH, this chip's address %02XH with its bits reversed",
                  reverse_bits(address), address);
    else if (tally->latched == 0 && tally->key_reads > 0)
        line_item(line,
                  "there are only key reads, and nothing was written to %02XH; if the firmware "
                  "reads keys for as long as DO is low, DO may lack its pull-up",
                  address);
    else if (tally->latched == 0)
        line_item(line, "no transfer to address %02XH was latched, so there is no control data",
                  address);
    else if (of[SET_POWER_SAVE] == UNWRITTEN || of[SET_FRAME] == UNWRITTEN)
        line_item(line, "no control data has arrived, or only part of it");
    else if (chip_is_in_reset(chip))
        describe_reset(line, chip);
    else
        return;
    if (chip->checks.missed_traffic)
        line_add(line, " (unless it came in a gap of the capture)");
}

/* The likely reasons why control bits that darken the display were set by accident. */
static void describe_accident(struct line *line, const struct chip *chip)
{
    const struct layout *layout = &chip->model.layout;
    for (int i = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        const struct doubt *sent = &chip->checks.doubts[transfer->block];
        size_t body = (size_t)transfer->length - strlen(layout->dd[transfer->block]);
        if (!transfer->has_control || !transfer->first_d || sent->length == 0)
            continue;
        if (sent->length == transfer->length - 8) {
            line_add(line, "; the transfer is one byte short, so the control bits may have come "
                           "from the last display byte");
            return;
        }
        const bit *bits = sent->bits + MAX_TRANSFER_BITS - transfer->length;
        size_t ones = 0;
        while (ones < body && bits[ones] == 1)
            ones++;
        if (ones == body) {
            line_add(line, "; the transfer is all ones, which sets the control bits as well as "
                           "the segments");
            return;
        }
    }
}

bool describe_darkness(struct line *line, const struct chip *chip)
{
    const struct drive *drive = &chip->drive;
    const int16_t *of = drive->settings.of;
    describe_missing_data(line, chip);
    bit inh = wire_level(chip->wires, WIRE_INH);
    if (inh != 1 && part_has_inh(chip->model.part))
        line_item(line, "INH is %s", inh ? "undefined" : "low");
    if (of[SET_POWER_SAVE] == 1)
        line_item(line, "%s selects power saving", bits_of(chip, SET_POWER_SAVE));
    if (of[SET_BLANK] == 1)
        line_item(line, "%s turns every segment off", bits_of(chip, SET_BLANK));
    if (of[SET_POWER_SAVE] == 1 || of[SET_BLANK] == 1)
        describe_accident(line, chip);
    if (has_reserved_drive(&drive->settings))
        line_item(line, "a reserved control code leaves the drive undefined");
    if (line->length == 0 && !memchr(drive->display, 1, MAX_DISPLAY_BITS))
        line_item(line, "no display bit is 1");
    return line->length > 0;
}
