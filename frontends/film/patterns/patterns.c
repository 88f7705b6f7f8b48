/*
 * Chooses the patterns' settings, codes and lengths.
 *
 * All on, all off, and then a constant-weight code (Graham and Sloane's): each segment is on in
 * half of the patterns, and any two differ in at least four. Half of the glass is always lit, so
 * a camera keeps its exposure, and always has something to be steadied by.
 */
#include "frontends/film/patterns/patterns.h"

#include "sim/base/memory.h"
#include "sim/base/strings.h"
#include "sim/chip/describe.h"

#include <stdlib.h>
#include <string.h>

enum { ALL_ON = 1, PLAIN_PATTERNS = 2, SHORTEST_CODE = 8 };

static bool choose(struct patterns *patterns, int setting, int value)
{
    if (encoder_settings(&patterns->encoder).of[setting] == value)
        return true;
    if (!encoder_choose(&patterns->encoder, setting, value))
        return false;
    line_add(&patterns->settings, " %s=%s", setting_key(setting).text,
             setting_value(setting, value).text);
    return true;
}

static void choose_highest(struct patterns *patterns, int setting, int limit)
{
    while (limit > 0 && !choose(patterns, setting, limit))
        limit--;
}

static void light_lamp(struct patterns *patterns, struct lamp lamp)
{
    struct encoder *encoder = &patterns->encoder;
    const struct pinout *pinout = &encoder->model->pinout;
    int pin = lamp.port ? pinout_find_numbered(pinout, "P", lamp.port) : NO_PIN;
    if (pin == NO_PIN)
        return;
    if (encoder_settings(encoder).of[SET_PORT_COUNT] < lamp.port)
        for (int count = lamp.port; count <= MAX_PORTS; count++)
            if (choose(patterns, SET_PORT_COUNT, count))
                break;
    choose(patterns, PORT(lamp.port), AS_LEVEL);
    int d = pinout_d_number(pinout, encoder_duty(encoder), (struct crossing){pin, 1});
    if (!choose(patterns, LEVEL(lamp.port), !lamp.active_low) && d)
        encoder->display[d - 1] = !lamp.active_low;
}

static bool grant_wishes(struct patterns *patterns, const char *wishes, struct error *error)
{
    char *copy = copy_text(wishes ? wishes : "");
    char *list = copy;
    for (char *wish; !failed(error) && (wish = next_item(&list, ", "));) {
        struct line problem = {0};
        char *value = strchr(wish, '=');
        if (!*wish)
            continue;
        line_add(&patterns->settings, " %s", wish);
        if (value)
            *value++ = '\0';
        if (!value)
            error_set(error, "--set needs NAME=VALUE, such as duty=1/3, not '%.40s'", wish);
        else if (!encoder_set(&patterns->encoder, wish, value, &problem))
            error_set(error, "--set: %s", problem.text);
    }
    free(copy);
    return !failed(error);
}

/* Every pin that can drive segments does, unless the panel or the user knows better. */
static bool choose_settings(struct patterns *patterns, const struct panel *panel,
                            const char *wishes, struct error *error)
{
    if (!panel || !panel->make.duty || !choose(patterns, SET_DUTY, panel->make.duty))
        choose_highest(patterns, SET_DUTY, MAX_DUTY);
    if (panel && panel->make.bias)
        choose(patterns, SET_BIAS, panel->make.bias);
    choose_highest(patterns, SET_OPTIONAL_PINS, 1);
    choose_highest(patterns, SET_KEY_SEGMENTS, MAX_PORTS);
    for (int i = 0; panel && i < panel->lamp_count; i++)
        light_lamp(patterns, panel->backlight[i]);
    return grant_wishes(patterns, wishes, error);
}

/* Xorshift, which is the same everywhere: a sketch from last year must match today's script. */
static uint32_t random_below(uint32_t *state, uint32_t limit)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return (*state >> 8) % limit;
}

static void shuffle(uint32_t *items, int count, uint32_t *random)
{
    for (int i = count - 1; i > 0; i--) {
        uint32_t other = random_below(random, (uint32_t)i + 1);
        uint32_t item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}

/*
 * The words with half of their bits set, whose bits' labels add up to 1 modulo the length. The
 * labels are shuffled, since in order they would make a film that is two patterns late fit too.
 */
static uint32_t *code_words_of(int length, int *count, uint32_t *random)
{
    uint32_t labels[MAX_PATTERNS];
    for (int i = 0; i < length; i++)
        labels[i] = (uint32_t)i;
    shuffle(labels, length, random);

    uint32_t *words = NULL;
    *count = 0;
    for (uint32_t word = 0; word < 1U << length; word++) {
        uint32_t sum = 0;
        int weight = 0;
        for (int i = 0; i < length; i++) {
            sum += word >> i & 1 ? labels[i] : 0;
            weight += (int)(word >> i & 1);
        }
        if (weight == length / 2 && sum % (uint32_t)length == 1)
            *APPEND(words, *count) = word;
    }
    shuffle(words, *count, random);
    return words;
}

static void give_codes(struct patterns *patterns, const int *segments, picoseconds hold)
{
    uint32_t random = 2654435761U * (uint32_t)patterns->segment_count;
    uint32_t *words = NULL;
    int length = SHORTEST_CODE - 1;
    for (int count = 0; !words || count < patterns->segment_count;) {
        free(words);
        words = code_words_of(++length, &count, &random);
    }
    for (int i = 0; i < patterns->segment_count; i++)
        patterns->codes[segments[i]] = words[i] << PLAIN_PATTERNS | ALL_ON;
    free(words);

    /* An uneven beat, so that the moments of change alone say where in the round a film is. */
    patterns->count = PLAIN_PATTERNS + length;
    for (int i = 0; i < patterns->count; i++)
        patterns->holds[i] = hold * (4 + random_below(&random, 3)) / 4 / MILLISECOND * MILLISECOND;
}

bool patterns_make(struct patterns *patterns, const struct model *model, const struct panel *panel,
                   const char *wishes, picoseconds hold, struct error *error)
{
    *patterns = (struct patterns){0};
    encoder_start(&patterns->encoder, model);
    if (!choose_settings(patterns, panel, wishes, error))
        return false;

    struct settings settings = encoder_settings(&patterns->encoder);
    int duty = encoder_duty(&patterns->encoder);
    int segments[MAX_DISPLAY_BITS] = {0};
    for (int d = 1; d <= model_display_bits(model, duty); d++) {
        int pin = pinout_locate(&model->pinout, duty, d).pin;
        if (pin != NO_PIN && pin_role(model, &settings, pin) == ROLE_SEGMENT)
            segments[patterns->segment_count++] = d - 1;
    }
    if (patterns->segment_count == 0)
        return fail(error, "with these settings no pin drives a segment; change --set");
    give_codes(patterns, segments, hold);
    return true;
}

struct encoder patterns_encoder(const struct patterns *patterns, int index)
{
    struct encoder encoder = patterns->encoder;
    for (int i = 0; i < MAX_DISPLAY_BITS; i++)
        encoder.display[i] |= (bit)(patterns->codes[i] >> index & 1);
    return encoder;
}

picoseconds patterns_duration(const struct patterns *patterns)
{
    picoseconds duration = 0;
    for (int i = 0; i < patterns->count; i++)
        duration += patterns->holds[i];
    return duration;
}
