/* The key scan, and the reading of its data through DO. */
#include "models/keyscan.h"

enum { ALL_LINES = (1 << KEY_LINES) - 1, ONE_LINE_OF_KEYS = (1 << KEYS_PER_LINE) - 1 };

static unsigned standby_lines(const struct settings *settings)
{
    int low = KEY_LINES - MAX(settings->of[SET_WAKE_LINES], 0);
    int first = MAX(low, settings->of[SET_KEY_SEGMENTS]);
    unsigned lines = 0;
    for (int line = first; line < KEY_LINES; line++)
        lines |= (unsigned)(settings->of[SET_KEY_LINE + line] == 1) << line;
    return lines;
}

static uint32_t keys_down_on(const struct keyscan *keys, unsigned lines)
{
    uint32_t reachable = 0;
    for (int line = 0; line < KEY_LINES; line++)
        if (lines >> line & 1)
            reachable |= (uint32_t)ONE_LINE_OF_KEYS << line * KEYS_PER_LINE;
    return keys->pressed & reachable;
}

static int pass_ticks(const struct keyscan *keys)
{
    return KEY_LINES * keys->timing.line;
}

static bool is_strobing(const struct keyscan *keys)
{
    return keys->state == KEYS_SCANNING && keys->tick >= 0 && keys->tick < 2 * pass_ticks(keys);
}

unsigned keyscan_high_lines(const struct keyscan *keys, const struct settings *settings)
{
    unsigned strobe =
        is_strobing(keys) ? 1U << keys->tick / keys->timing.line % KEY_LINES : ALL_LINES;
    return standby_lines(settings) & strobe;
}

bool keyscan_start(struct keyscan *keys, const struct settings *settings, bool oscillator_runs)
{
    if (keys->timing.line == 0) /* the part scans none */
        return false;
    if (keys->state != KEYS_IDLE || !keys_down_on(keys, standby_lines(settings)))
        return false;
    keys->state = KEYS_SCANNING;
    keys->tick = oscillator_runs ? -1 : 0;
    keys->passes[0] = keys->passes[1] = 0;
    keys->began_asleep = settings->of[SET_POWER_SAVE] == 1;
    return true;
}

int keyscan_wait(const struct keyscan *keys)
{
    if (keys->state != KEYS_SCANNING)
        return 0;
    if (keys->tick < 0)
        return 1;
    return is_strobing(keys) ? keys->timing.line - keys->tick % keys->timing.line
                             : keys->timing.request - keys->tick;
}

static void conclude_scan(struct keyscan *keys, const struct settings *settings)
{
    if (keys->passes[0] == keys->passes[1] && keys->passes[0] & keys->pressed) {
        keys->data = keys->passes[0] | (keys->began_asleep ? SLEEP_ACKNOWLEDGE : 0);
        keys->state = KEYS_WAITING_TO_BE_READ;
    } else {
        keys->state = KEYS_IDLE;
        keyscan_start(keys, settings, false);
    }
}

/* The keys hold still meanwhile, so this ends within two scans however many ticks pass. */
void keyscan_advance(struct keyscan *keys, const struct settings *settings, int64_t ticks)
{
    while (keys->state == KEYS_SCANNING) {
        int wait = keyscan_wait(keys);
        if (ticks < wait) {
            keys->tick += (int)ticks;
            return;
        }
        if (is_strobing(keys))
            keys->passes[keys->tick / pass_ticks(keys)] |=
                keys_down_on(keys, keyscan_high_lines(keys, settings));
        ticks -= wait;
        keys->tick += wait;
        if (keys->tick == keys->timing.request)
            conclude_scan(keys, settings);
    }
}

void keyscan_begin_read(struct keyscan *keys)
{
    keys->reading = true;
    keys->read_is_valid = keys->state == KEYS_WAITING_TO_BE_READ;
    keys->bits_out = 0;
}

void keyscan_shift(struct keyscan *keys)
{
    keys->bits_out = MIN(keys->bits_out + 1, KEY_DATA_BITS + 1);
}

void keyscan_end_read(struct keyscan *keys)
{
    keys->reading = false;
    if (keys->read_is_valid)
        keys->state = KEYS_IDLE;
}

bit keyscan_data_out(const struct keyscan *keys, bool ce)
{
    if (!keys->reading || keys->bits_out == 0)
        return ce || keys->state != KEYS_WAITING_TO_BE_READ;
    if (!keys->read_is_valid)
        return BIT_UNDEFINED;
    return (bit)(keys->data >> (keys->bits_out - 1) & 1);
}

/* KD1 follows the first falling edge, so with CL idling low the first rise carries nothing. */
static int idle_clocks(const struct frame *frame)
{
    return frame->cl_high_at_start ? 0 : 1;
}

int key_bits_in_frame(const struct frame *frame)
{
    return (int)MAX(MIN(frame->length - idle_clocks(frame), KEY_DATA_BITS), 0);
}

uint32_t keys_in_frame(const struct frame *frame)
{
    uint32_t data = 0;
    for (int i = 0; i < key_bits_in_frame(frame); i++)
        data |= (uint32_t)(frame->out[idle_clocks(frame) + i] == 1) << i;
    return data;
}
