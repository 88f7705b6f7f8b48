/* How a chip answers its inputs: transfers, INH, the external clock and the keys. */
#include "sim/chip/chip.h"

#include <string.h>

static bit enable_level(const struct chip *chip)
{
    if (chip_is_in_reset(chip))
        return 0;
    return part_has_inh(chip->model.part) ? wire_level(chip->wires, WIRE_INH) : 1;
}

static void decode_control(struct chip *chip)
{
    chip->drive.settings =
        control_decode(&chip->model.control, chip->latches.control, chip->latches.mode);
    drive_volts(chip->model.part, &chip->setup.conditions, &chip->drive.settings,
                chip->outputs.volts);
}

void chip_change_setup(struct chip *chip, const struct chip_setup *setup)
{
    chip->setup = *setup;
    chip->now = setup->start;
    decode_control(chip);
    chip->oscillator.hz = 0;
    chip_resume(chip, false);
}

void chip_power_on(struct chip *chip, const struct model *model, const struct chip_setup *setup)
{
    memset(chip, 0, sizeof *chip);
    chip->model = *model;
    chip->wires = IDLE_WIRES;
    chip->next_event = NEVER;
    chip->keys.timing = model->part->key_scan;
    latches_power_on(&chip->latches);
    checks_start(&chip->checks);
    memcpy(chip->drive.display, model->unwritten, sizeof chip->drive.display);
    chip->drive.enabled = enable_level(chip);
    chip_change_setup(chip, setup);
}

static void announce_drive(const struct chip *chip)
{
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
        if (listener->on_drive)
            listener->on_drive(listener->context, chip->now);
}

static bool selects_external_clock(const struct chip *chip)
{
    return chip->drive.settings.of[SET_EXTERNAL_CLOCK] == 1;
}

/* Whether a block that has just been latched holds the display bits that are already on show. */
static bool keeps_display(const struct chip *chip, int block)
{
    int duty = chip->drive.settings.of[SET_DUTY];
    bit display[MAX_DISPLAY_BITS];
    memcpy(display, chip->drive.display, sizeof display);
    latches_view_block(&chip->latches, &chip->model, block, duty, display);
    return duty > 0 && memcmp(display, chip->drive.display, sizeof display) == 0;
}

static void latch(struct chip *chip, struct transfer_event *event)
{
    bit control_before[MAX_CONTROL_BITS];
    memcpy(control_before, chip->latches.control, sizeof control_before);
    struct settings before = chip->drive.settings;

    event->block = latches_load(&chip->latches, &chip->model, event->frame);
    event->outcome = event->block == NO_BLOCK ? UNKNOWN_DD : LATCHED;
    if (event->outcome != LATCHED)
        return;

    bool control_changed =
        (int)chip->latches.mode != before.mode ||
        memcmp(control_before, chip->latches.control, sizeof control_before) != 0;
    if (control_changed) {
        event->changes_only_control = keeps_display(chip, event->block);
        decode_control(chip);
    }
    int duty = chip->drive.settings.of[SET_DUTY];
    if (duty == before.of[SET_DUTY])
        latches_view_block(&chip->latches, &chip->model, event->block, duty, chip->drive.display);
    else
        latches_view(&chip->latches, &chip->model, duty, chip->drive.display);
    chip->drive.enabled = enable_level(chip);
}

static void read_keys(struct chip *chip, struct transfer_event *event)
{
    bool captured = chip->setup.wired & WIRE(DO);
    uint32_t reached = (1U << key_bits_in_frame(event->frame)) - 1;
    event->outcome = KEYS_READ;
    event->keys_are_known = captured ? event->frame->do_low_at_start : chip->keys.read_is_valid;
    event->keys = captured ? keys_in_frame(event->frame) : chip->keys.data & reached;
    keyscan_end_read(&chip->keys);
}

static void count_outcome(struct chip *chip, const struct transfer_event *event)
{
    struct tally *tally = &chip->tally;
    tally->latched += event->outcome == LATCHED;
    tally->key_reads += event->outcome == KEYS_READ;
    tally->ignored += event->outcome != LATCHED && event->outcome != KEYS_READ;
    tally->reversed += event->outcome == FOR_ANOTHER_DEVICE &&
                       event->frame->address == reverse_bits(chip->model.layout.address);
}

static void end_transfer(struct chip *chip)
{
    const struct frame *frame = &chip->receiver.frame;
    struct transfer_event event = {.frame = frame, .block = NO_BLOCK};
    if (chip->keys.reading)
        read_keys(chip, &event);
    else if (frame->address == NO_ADDRESS)
        event.outcome = UNADDRESSED;
    else if (frame->address != chip->model.layout.address)
        event.outcome = FOR_ANOTHER_DEVICE;
    else if (frame->length == 0)
        event.outcome = EMPTY;
    else
        latch(chip, &event);

    count_outcome(chip, &event);
    check_transfer(chip, &event);
    for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
        if (listener->on_transfer)
            listener->on_transfer(listener->context, &event);
    if (event.outcome == LATCHED) {
        announce_drive(chip);
        check_shown(chip, false);
    }
}

static void begin(struct chip *chip, struct sample first)
{
    picoseconds limit = chip->model.part->bus_limit - chip->setup.sample_period;
    receiver_start(&chip->receiver, limit, first);
    chip->started = true;
    chip->wires = first.wires;
    chip->drive.enabled = enable_level(chip);
    check_start(chip);
    announce_drive(chip);
    chip_resume(chip, false);
}

/* True if the outputs may have changed. */
static bool follow_bus(struct chip *chip, struct sample sample)
{
    struct receiver *receiver = &chip->receiver;
    bool ce_was_high = receiver->ce;
    bool cl_was_high = receiver->cl;
    bool ended = receiver_step(receiver, sample);
    if (receiver->blind && chip->keys.reading) {
        chip_catch_up(chip);
        keyscan_end_read(&chip->keys);
        return true;
    }
    bool shifts = chip->keys.reading && cl_was_high && !receiver->cl;
    uint8_t key_address = chip->model.part->key_address;
    if (!ended && !shifts && !(key_address && receiver->ce && !ce_was_high))
        return false;

    chip_catch_up(chip);
    if (ended) {
        end_transfer(chip);
    } else if (shifts) {
        keyscan_shift(&chip->keys);
        check_key_shift(chip);
    } else if (receiver->frame.address == key_address) {
        keyscan_begin_read(&chip->keys);
    }
    return true;
}

/* The clock is measured whether or not it is in use, so that its rate is known when it is. */
static void follow_clock(struct chip *chip, bool rising)
{
    if (chip->running && chip_counts_edges(chip)) {
        check_clock_edge(chip, rising);
        if (rising)
            chip_count_edge(chip);
    }
    enum meter_reading reading = rising ? clock_meter_rise(&chip->meter, chip->now) : NO_READING;
    if (reading == NO_READING)
        return;
    check_clock_rate(chip, reading == NEW_RATE);
    if (reading == NEW_RATE && chip_counts_edges(chip))
        for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
            if (listener->on_clock)
                listener->on_clock(listener->context);
}

static void step(struct chip *chip, struct sample sample)
{
    chip_advance(chip, sample.time);
    uint32_t before = chip->wires;
    bool was_external = selects_external_clock(chip);
    bool needed_edges = was_external && chip->running && chip_counts_edges(chip);

    bit osc = wire_level(sample.wires, WIRE_OSC);
    if (osc + wire_level(before, WIRE_OSC) == 1)
        follow_clock(chip, osc);

    bool changed = follow_bus(chip, sample);
    chip->wires = sample.wires;
    check_wires(chip, before);
    if (enable_level(chip) != chip->drive.enabled) {
        chip_catch_up(chip);
        chip->drive.enabled = enable_level(chip);
        check_enable(chip);
        announce_drive(chip);
        check_shown(chip, chip->checks.last_own_end != LONG_AGO);
        changed = true;
    }
    if (!changed)
        return;
    if (needed_edges && !(drive_is_running(&chip->drive) && chip_counts_edges(chip)))
        check_stalled_clock(chip);
    chip_resume(chip, was_external);
}

/* In runs, with any output changes that fall between them in their right places. */
static void announce_inputs(struct chip *chip, const struct sample *samples, size_t count)
{
    for (size_t run = 0; count > 0; samples += run, count -= run) {
        chip_advance(chip, samples->time);
        for (run = 1; run < count && samples[run].time < chip->next_event;)
            run++;
        for (const struct listener *listener = chip->listeners; listener; listener = listener->next)
            if (listener->on_inputs)
                listener->on_inputs(listener->context, samples, run);
    }
}

/* Most samples only clock a bit in, which no output can notice. */
static size_t run_through_data(struct chip *chip, const struct sample *samples, size_t count)
{
    if (chip->keys.reading || wire_level(chip->wires, WIRE_CL) == BIT_UNDEFINED)
        return 0;
    size_t taken = receiver_run(&chip->receiver, samples, count, chip->wires);
    if (chip->inputs_heard)
        announce_inputs(chip, samples, taken);
    if (taken > 0) {
        chip_advance(chip, samples[taken - 1].time);
        chip->wires = samples[taken - 1].wires;
    }
    return taken;
}

void chip_feed(struct chip *chip, const struct sample *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (chip->started)
            i += run_through_data(chip, samples + i, count - i);
        if (i == count)
            break;
        announce_inputs(chip, samples + i, 1);
        if (chip->started)
            step(chip, samples[i]);
        else
            begin(chip, samples[i]);
    }
}

void chip_press(struct chip *chip, picoseconds time, uint32_t keys)
{
    chip_advance(chip, time);
    chip_catch_up(chip);
    chip->keys.pressed = keys;
    chip_resume(chip, selects_external_clock(chip));
}

void chip_wire_osc(struct chip *chip)
{
    if (chip->setup.wired & WIRE(OSC))
        return;
    chip_catch_up(chip);
    chip->setup.wired |= WIRE(OSC);
    chip->last_external_tick = chip->now;
    chip_resume(chip, selects_external_clock(chip));
}
