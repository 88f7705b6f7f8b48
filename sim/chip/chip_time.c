/* How a chip moves through time: from one watched change to the next, not tick by tick. */
#include "sim/chip/chip.h"

static bool is_external(const struct chip *chip)
{
    return chip->drive.settings.of[SET_EXTERNAL_CLOCK] == 1;
}

bool chip_counts_edges(const struct chip *chip)
{
    return is_external(chip) && chip->setup.wired & WIRE(OSC);
}

static int64_t nominal_hz(const struct chip *chip)
{
    const struct part *part = chip->model.part;
    if (chip->setup.conditions.fosc)
        return chip->setup.conditions.fosc;
    bool slow = chip->drive.settings.of[SET_SLOW_CLOCK] == 1;
    return (int64_t)(slow ? part->slow_clock_typical : part->fosc.typical);
}

double chip_clock_hz(const struct chip *chip)
{
    return chip_counts_edges(chip) && chip->meter.hz > 0 ? chip->meter.hz
                                                         : (double)nominal_hz(chip);
}

int chip_stalled_at(const struct chip *chip)
{
    bool stalled = chip->running && chip_counts_edges(chip) &&
                   chip->now - chip->last_external_tick > STALL_TIME;
    return stalled ? stall_of(&chip->dividers, &chip->drive.settings) : NOT_STALLED;
}

static void count_ticks(struct chip *chip, int64_t ticks)
{
    if (chip->running)
        dividers_advance(&chip->dividers, &chip->drive.settings, ticks);
    keyscan_advance(&chip->keys, &chip->drive.settings, ticks);
    chip->outputs_stale = true;
}

void chip_catch_up(struct chip *chip)
{
    int64_t tick = tick_at(chip->oscillator, chip->now);
    if (tick > chip->ticks_counted && !chip_counts_edges(chip))
        count_ticks(chip, tick - chip->ticks_counted);
    chip->ticks_counted = tick;
}

const struct outputs *chip_outputs(struct chip *chip)
{
    chip_catch_up(chip);
    if (chip->outputs_stale) {
        struct phase phase = {chip->dividers,
                              keyscan_high_lines(&chip->keys, &chip->drive.settings),
                              keyscan_data_out(&chip->keys, chip->receiver.ce)};
        drive_levels(&chip->model, &chip->drive, &phase, chip->outputs.levels);
        chip->outputs_stale = false;
    }
    return &chip->outputs;
}

static int sooner(int a, int b)
{
    return a == 0 || (b != 0 && b < a) ? b : a;
}

/* 0 if no watched pin will change by itself. */
static int ticks_to_next_change(const struct chip *chip, const bool *watched)
{
    const struct settings *settings = &chip->drive.settings;
    int wait = keyscan_wait(&chip->keys);
    bool scan_is_watched = false;
    for (int i = 0; chip->running && i < chip->model.pinout.count; i++) {
        if (watched && !watched[i])
            continue;
        int port = chip->model.pinout.pins[i].port;
        if (i >= chip->model.pinout.plain_from && i < chip->model.pinout.plain_to)
            i = chip->model.pinout.plain_to - 1;
        int function = port ? settings->of[PORT(port)] : AS_SEGMENT;
        if (function == AS_SEGMENT)
            scan_is_watched = true;
        else
            wait = sooner(wait, dividers_port_wait(&chip->dividers, settings, function));
    }
    return scan_is_watched ? sooner(wait, chip->dividers.ticks_left) : wait;
}

picoseconds chip_next_change(struct chip *chip, const bool *watched)
{
    chip_catch_up(chip);
    int wait = chip_counts_edges(chip) ? 0 : ticks_to_next_change(chip, watched);
    return wait ? tick_time(chip->oscillator, chip->ticks_counted + wait) : NEVER;
}

picoseconds chip_next_tick(struct chip *chip)
{
    chip_catch_up(chip);
    return tick_time(chip->oscillator, chip->ticks_counted + 1);
}

static void publish(struct chip *chip)
{
    if (!chip->outputs_heard)
        return;
    const struct outputs *outputs = chip_outputs(chip);
    chip->next_event = chip_next_change(chip, chip->watched);
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
        if (listener->on_outputs)
            listener->on_outputs(listener->context, chip->now, outputs);
}

void chip_advance(struct chip *chip, picoseconds time)
{
    while (chip->next_event <= time) {
        chip->now = chip->next_event;
        publish(chip);
    }
    chip->now = time;
}

void chip_count_edge(struct chip *chip)
{
    bool is_due = chip->outputs_heard && ticks_to_next_change(chip, chip->watched) == 1;
    chip->last_external_tick = chip->now;
    count_ticks(chip, 1);
    if (is_due)
        publish(chip);
}

static void restart_oscillator(struct chip *chip)
{
    chip->oscillator = (struct oscillator){chip->now, nominal_hz(chip)};
    chip->ticks_counted = 0;
    chip->last_external_tick = chip->now;
}

void chip_resume(struct chip *chip, bool was_external)
{
    const struct settings *settings = &chip->drive.settings;
    bool was_running = chip->running;
    chip->running = drive_is_running(&chip->drive);
    if ((chip->running && !was_running) || was_external != is_external(chip) ||
        chip->oscillator.hz != nominal_hz(chip))
        restart_oscillator(chip);

    if (chip->running)
        dividers_retune(&chip->dividers, settings);
    else
        chip->dividers = (struct dividers){0};

    if (chip->drive.enabled != 1)
        chip->keys.state = KEYS_IDLE;
    else if (keyscan_start(&chip->keys, settings, chip->running) && !chip->running)
        restart_oscillator(chip);

    chip->outputs_stale = true;
    publish(chip);
}

static void survey_listeners(struct chip *chip)
{
    chip->inputs_heard = chip->outputs_heard = false;
    for (int pin = 0; pin < MAX_PINS; pin++)
        chip->watched[pin] = false;
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next) {
        chip->inputs_heard |= listener->on_inputs != NULL;
        chip->outputs_heard |= listener->on_outputs != NULL;
        for (int pin = 0; listener->on_outputs && pin < chip->model.pinout.count; pin++)
            chip->watched[pin] |= !listener->watched || listener->watched[pin];
    }
    chip->next_event = chip->outputs_heard ? chip_next_change(chip, chip->watched) : NEVER;
}

void chip_listen(struct chip *chip, struct listener *listener)
{
    struct listener **link = &chip->listeners;
    while (*link && *link != listener)
        link = &(*link)->next;
    if (!*link) {
        listener->next = NULL;
        *link = listener;
    }
    survey_listeners(chip);
}

void chip_unlisten(struct chip *chip, const struct listener *listener)
{
    struct listener **link = &chip->listeners;
    while (*link && *link != listener)
        link = &(*link)->next;
    if (*link)
        *link = listener->next;
    survey_listeners(chip);
}
