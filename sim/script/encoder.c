/* From a picture and settings to the bits of each transfer. */
#include "sim/script/encoder.h"

#include "sim/base/strings.h"
#include "sim/base/units.h"
#include "sim/chip/describe.h"

#include <string.h>

void encoder_start(struct encoder *encoder, const struct model *model)
{
    *encoder = (struct encoder){.model = model, .mode = model->layout.transfers[0].mode};
}

struct settings encoder_settings(const struct encoder *encoder)
{
    return control_decode(&encoder->model->control, encoder->control, encoder->mode);
}

struct drive encoder_drive(const struct encoder *encoder)
{
    struct drive drive = {encoder_settings(encoder), 1, {0}};
    memcpy(drive.display, encoder->display, sizeof drive.display);
    return drive;
}

int encoder_duty(const struct encoder *encoder)
{
    struct encoder blank;
    encoder_start(&blank, encoder->model);
    int duty = encoder_settings(encoder).of[SET_DUTY];
    return duty > 0 ? duty : encoder_settings(&blank).of[SET_DUTY];
}

/* Each row is tried and decoded, so whatever a part's quirks do to its tables is allowed for. */
static bool try_row(const struct encoder *encoder, int setting, int row, struct encoder *trial)
{
    const struct control_map *map = &encoder->model->control;
    int table = control_table(map, setting, encoder->mode);
    *trial = *encoder;
    return table >= 0 && control_select(map, table, row, trial->control);
}

bool encoder_choose(struct encoder *encoder, int setting, int value)
{
    struct encoder trial;
    for (int row = 0; try_row(encoder, setting, row, &trial); row++) {
        if (encoder_settings(&trial).of[setting] == value) {
            *encoder = trial;
            return true;
        }
    }
    return false;
}

int encoder_choices(const struct encoder *encoder, int setting, int values[MAX_CHOICES])
{
    struct encoder trial;
    int count = 0;
    values[0] = encoder_settings(encoder).of[setting]; /* for a setting that has no table */
    for (int row = 0; count < MAX_CHOICES && try_row(encoder, setting, row, &trial); row++) {
        int first = 0;
        values[count] = encoder_settings(&trial).of[setting];
        while (values[first] != values[count])
            first++;
        count += first == count;
    }
    return MAX(count, 1);
}

static bool set_by_meaning(struct encoder *encoder, int setting, const char *text,
                           struct line *problem)
{
    struct encoder trial;
    struct line choices = {0};
    int64_t number = -1;
    bool is_function = setting >= SET_PORT && setting < SET_LEVEL;
    bool is_number = !is_function && parse_integer(text, &number);
    for (int row = 0; try_row(encoder, setting, row, &trial); row++) {
        int value = encoder_settings(&trial).of[setting];
        struct words spelled = setting_value(setting, value);
        bool is_word = is_letter(spelled.text[0]) && !strchr(spelled.text, '/');
        if (same_name(text, spelled.text) || (is_number && !is_word && number == value)) {
            *encoder = trial;
            return true;
        }
        if (!is_one_of(spelled.text, choices.text))
            line_add(&choices, "%s%s", row ? " " : "", spelled.text);
    }
    line_add(problem, "%s cannot be '%.40s' here; expected %s%s", setting_key(setting).text, text,
             setting >= SET_PWM_WIDTH ? "1/64 to 64/64" : "one of: ",
             setting >= SET_PWM_WIDTH ? "" : choices.text);
    if (is_function && encoder_settings(encoder).of[SET_PORT_COUNT] <= setting - SET_PORT)
        line_add(problem, " (set ports first)");
    return false;
}

static bool no_such_key(const struct encoder *encoder, const char *key, struct line *problem)
{
    const struct control_map *map = &encoder->model->control;
    struct nearest nearest = {0};
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (control_table(map, setting, encoder->mode) >= 0)
            nearest_offer(&nearest, key, setting_key(setting).text);
    for (int i = 0; i < map->count; i++)
        nearest_offer(&nearest, key, map->names[i]);
    line_add(problem, "the %s has no setting or control bit '%.40s'%s (see `ccbsim chips %s`)",
             map->part->name, key, nearest_hint(&nearest, "choose another").text, map->part->name);
    return false;
}

static bool set_bits(struct encoder *encoder, const char *key, const char *digits,
                     struct line *problem)
{
    const char *digit = digits;
    bool enough = true;
    struct notation names = notation_start(key);
    while (notation_next(&names)) {
        int index = control_find(&encoder->model->control, names.name);
        if (index < 0)
            return no_such_key(encoder, names.name, problem);
        enough &= *digit == '0' || *digit == '1';
        if (enough)
            encoder->control[index] = *digit++ == '1';
    }
    if (names.malformed)
        return no_such_key(encoder, key, problem);
    if (!enough || *digit)
        line_add(problem, "%s cannot be '%.40s'; expected a 0 or a 1 for each bit", key, digits);
    return problem->length == 0;
}

static bool set_mode(struct encoder *encoder, const char *value, struct line *problem)
{
    if (!is_one_of(value, "normal simple")) {
        line_add(problem, "mode cannot be '%.40s'; expected normal or simple", value);
        return false;
    }
    encoder->mode = same_name(value, "simple") ? MODE_SIMPLE : MODE_NORMAL;
    return true;
}

bool encoder_set(struct encoder *encoder, const char *key, const char *value, struct line *problem)
{
    if (same_name(key, "mode") && encoder->mode != MODE_ANY)
        return set_mode(encoder, value, problem);
    for (int setting = 0; setting < SETTING_COUNT; setting++)
        if (same_name(key, setting_key(setting).text) &&
            control_table(&encoder->model->control, setting, encoder->mode) >= 0)
            return set_by_meaning(encoder, setting, value, problem);
    return set_bits(encoder, key, value, problem);
}

bool encoder_packet(const struct encoder *encoder, int index, struct packet *packet)
{
    const struct layout *layout = &encoder->model->layout;
    int duty = encoder_duty(encoder);
    for (int i = 0; i < layout->transfer_count; i++) {
        const struct transfer *transfer = &layout->transfers[i];
        if (transfer_is_used(transfer, duty, encoder->mode) && index-- == 0) {
            *packet = (struct packet){layout->address, transfer->length, {0}, transfer};
            layout_pack(layout, transfer, encoder->display, encoder->control, packet->bits);
            return true;
        }
    }
    return false;
}

uint8_t pack_byte(const bit *bits, int count, int index)
{
    unsigned byte = 0;
    for (int i = 0; i < 8 && 8 * index + i < count; i++)
        byte |= (unsigned)(bits[8 * index + i] == 1) << i;
    return (uint8_t)byte;
}

void print_c_preamble(FILE *file, const struct model *model)
{
    fprintf(file,
            "/* For the %s. Send each array least significant bit first: its first byte, the\n"
            "   address, with CE low, and the rest with CE high. */\n",
            model->part->name);
    if (model->layout.is_provisional)
        fputs(
            "/* This part's bit positions are provisional: check them against its datasheet. */\n",
            file);
}

void print_c_array(FILE *file, const struct packet *packet, int number)
{
    enum { PER_LINE = 12 };
    fprintf(file, "static const unsigned char transfer_%d[] = { /* %s, %d bits */\n    0x%02X,",
            number, packet->transfer ? transfer_words(packet->transfer).text : "raw",
            packet->length, packet->address);
    for (int i = 0; 8 * i < packet->length; i++)
        fprintf(file, "%s0x%02X,", i % PER_LINE ? " " : "\n    ",
                pack_byte(packet->bits, packet->length, i));
    fputs("\n};\n", file);
}
