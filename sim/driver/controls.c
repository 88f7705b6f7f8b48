/* Asking the encoder for the places and the codes of the settings that a driver can change. */
#include "sim/driver/controls.h"

#include "sim/base/memory.h"
#include "sim/chip/describe.h"

enum { NO_CODE = -1 };

struct field {
    struct words first;
    int count;
};

static struct columns columns_of(const struct encoder *encoder, int setting)
{
    const struct control_map *map = &encoder->model->control;
    int table = control_table(map, setting, encoder->mode);
    struct columns none = {0};
    return table < 0 ? none : map->columns[table];
}

static struct field add_field(struct image *image, int setting)
{
    struct columns columns = columns_of(image->encoder, setting);
    int numbers[MAX_TABLE_COLUMNS] = {0};
    for (int i = 0; i < columns.count; i++)
        if (image->control[columns.bits[i]] != NO_PLACE)
            numbers[i] = FIRST_CONTROL_NUMBER + image->control[columns.bits[i]];
    return (struct field){add_bits(image, numbers, columns.count, setting_key(setting).text),
                          columns.count};
}

/* The setting's bits for a value, with the first column lowest. */
static int code_of(const struct image *image, int setting, int value)
{
    struct encoder trial = *image->encoder;
    struct columns columns = columns_of(&trial, setting);
    if (!encoder_choose(&trial, setting, value))
        return NO_CODE;
    int code = 0;
    for (int i = 0; i < columns.count; i++)
        code |= trial.control[columns.bits[i]] << i;
    return code;
}

static void add_switch(struct image *image, int setting, const char *key, const char *name)
{
    int on = code_of(image, setting, 1);
    int off = code_of(image, setting, 0);
    if (on == NO_CODE || off == NO_CODE)
        return;
    struct field field = add_field(image, setting);
    FILL(image->blanks, key, "%s_FIRST = %s, %s_COUNT = %d, %s_ON = %d, %s_OFF = %d", name,
         field.first.text, name, field.count, name, on, name, off);
}

static void add_contrast(struct image *image, const struct ratings *steps)
{
    int chosen = encoder_settings(image->encoder).of[SET_CONTRAST];
    int stronger = 0;
    if (steps->count < 2)
        return;
    struct field field = add_field(image, SET_CONTRAST);
    for (const struct rating *step = steps->list; step < steps->list + steps->count; step++) {
        FILL(image->blanks, "contrast_codes", "    0x%02X, /* %d%% */\n",
             (unsigned)code_of(image, SET_CONTRAST, step->contrast), step->contrast);
        stronger += step->contrast > chosen;
    }
    FILL(image->blanks, "contrast", "CONTRAST_FIRST = %s, CONTRAST_COUNT = %d", field.first.text,
         field.count);
    FILL(image->blanks, "contrast_steps", "%d", steps->count);
    FILL(image->blanks, "contrast_step", "%d", stronger);
}

/* A control bit of its own, or else the pin's first D bit. */
static int level_place(const struct image *image, int port, int pin)
{
    struct columns columns = columns_of(image->encoder, LEVEL(port));
    if (columns.count > 0)
        return image->control[columns.bits[0]];
    int d = pinout_d_number(&image->encoder->model->pinout, encoder_duty(image->encoder),
                            (struct crossing){pin, 1});
    return d ? image->display[d - 1] : NO_PLACE;
}

/* The channel that the port is set to, or else the first that no other has; 0 if there is none. */
static int claim_channel(const struct image *image, int port, unsigned *taken)
{
    int channel = pwm_channel(encoder_settings(image->encoder).of[PORT(port)]);
    for (int each = 1; !channel && each <= MAX_PWM_CHANNELS; each++)
        if (!(*taken >> each & 1) && code_of(image, PORT(port), AS_PWM(each)) != NO_CODE)
            channel = each;
    *taken |= 1U << channel;
    return channel;
}

static void add_port(struct image *image, int port, int level, int channel)
{
    struct field function = add_field(image, PORT(port));
    struct field width = {{"0"}, 0};
    if (channel)
        width = add_field(image, PWM_WIDTH(channel));
    int as_level = code_of(image, PORT(port), AS_LEVEL);
    int as_pwm = channel ? code_of(image, PORT(port), AS_PWM(channel)) : 0;
    FILL(image->blanks, "ports", "    {%d, CONTROL + %d, %s, %d, %d, %d, %s, %d},\n", port, level,
         function.first.text, function.count, MAX(as_level, 0), as_pwm, width.first.text,
         width.count);
    FILL(image->blanks, "port_list", " P%d", port);
    if (channel)
        FILL(image->blanks, "pwm_list", " P%d", port);
}

static void add_ports(struct image *image)
{
    const struct model *model = image->encoder->model;
    struct settings settings = encoder_settings(image->encoder);
    unsigned taken = 0;
    for (int port = 1; port <= MAX_PORTS; port++)
        taken |= 1U << pwm_channel(settings.of[PORT(port)]);
    for (int port = 1; port <= MAX_PORTS; port++) {
        int pin = pinout_find_numbered(&model->pinout, "P", port);
        if (pin == NO_PIN || pin_role(model, &settings, pin) != ROLE_PORT)
            continue;
        int level = level_place(image, port, pin);
        if (level != NO_PLACE)
            add_port(image, port, level, claim_channel(image, port, &taken));
    }
}

void add_controls(struct image *image, const struct ratings *steps)
{
    add_switch(image, SET_BLANK, "blank", "BLANK");
    add_switch(image, SET_POWER_SAVE, "sleep", "SLEEP");
    add_contrast(image, steps);
    add_ports(image);
}
