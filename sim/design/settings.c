/* Choosing the duty and the pins' roles for a panel. */
#include "sim/design/settings.h"

#include "sim/chip/describe.h"

static void light_lamp(struct encoder *encoder, const struct lamp *lamp)
{
    const struct pinout *pinout = &encoder->model->pinout;
    if (!lamp->port)
        return;
    for (int count = lamp->port;
         count <= MAX_PORTS && encoder_settings(encoder).of[SET_PORT_COUNT] < lamp->port; count++)
        encoder_choose(encoder, SET_PORT_COUNT, count);
    encoder_choose(encoder, PORT(lamp->port), AS_LEVEL);
    struct crossing at = {pinout_find_numbered(pinout, "P", lamp->port), 1};
    int d = pinout_d_number(pinout, encoder_duty(encoder), at);
    if (!encoder_choose(encoder, LEVEL(lamp->port), !lamp->active_low) && d > 0)
        encoder->display[d - 1] = !lamp->active_low;
}

void light_lamps(struct encoder *encoder, const struct panel *panel)
{
    for (int i = 0; i < panel->lamp_count; i++)
        light_lamp(encoder, &panel->backlight[i]);
    for (int i = 0; i < panel->shape_count; i++)
        light_lamp(encoder, &panel->shapes[i].lamp);
}

/* How many bindings these settings leave without a segment output. */
static int count_undriven(const struct encoder *encoder, const struct panel *panel)
{
    const struct pinout *pinout = &encoder->model->pinout;
    struct settings settings = encoder_settings(encoder);
    int duty = settings.of[SET_DUTY];
    int count = 0;
    for (int i = 0; i < panel->shape_count; i++) {
        const struct shape *shape = &panel->shapes[i];
        for (int k = 0; is_bound(shape_binding(shape, k)); k++) {
            int d = binding_d_number(pinout, duty, shape_binding(shape, k));
            count += !d || pin_role(encoder->model, &settings,
                                    pinout_locate(pinout, duty, d).pin) != ROLE_SEGMENT;
        }
    }
    return count;
}

/* The first value that drives the most of the panel. */
static void choose_for_panel(struct encoder *encoder, int setting, const struct panel *panel)
{
    int values[MAX_CHOICES];
    int count = encoder_choices(encoder, setting, values);
    struct encoder trial = *encoder;
    for (int i = 0; i < count; i++)
        if (encoder_choose(&trial, setting, values[i]) &&
            count_undriven(&trial, panel) < count_undriven(encoder, panel))
            *encoder = trial;
}

void suit_panel(struct encoder *encoder, const struct panel *panel)
{
    if (!encoder_choose(encoder, SET_DUTY, panel->make.duty))
        choose_for_panel(encoder, SET_DUTY, panel);
    choose_for_panel(encoder, SET_OPTIONAL_PINS, panel);
    choose_for_panel(encoder, SET_KEY_SEGMENTS, panel);
    light_lamps(encoder, panel);
}

static bool is_a_choice(const struct settings *settings, int setting)
{
    bool gives_roles = setting == SET_OPTIONAL_PINS || setting == SET_KEY_SEGMENTS ||
                       setting == SET_PORT_COUNT || (setting >= SET_PORT && setting < SET_LEVEL);
    return setting <= SET_FRAME || (gives_roles && settings->of[setting] > 0);
}

void describe_choices(struct line *script, struct line *bits, const struct encoder *encoder)
{
    const struct control_map *map = &encoder->model->control;
    struct settings settings = encoder_settings(encoder);
    for (int setting = 0; setting < SETTING_COUNT; setting++) {
        int table = control_table(map, setting, encoder->mode);
        if (table < 0 || map->columns[table].count == 0 || !is_a_choice(&settings, setting))
            continue;
        line_add(script, "%s %s=%s", script->length ? "" : "set", setting_key(setting).text,
                 setting_value(setting, settings.of[setting]).text);
        line_item(bits, "%s", code_words(map, table, encoder->control).text);
    }
}
