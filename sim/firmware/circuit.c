/* The run proper: the MCU feeds the chip, and is stopped wherever DO may move. */
#include "sim/firmware/circuit.h"

#include "sim/firmware/pins.h"

#include <string.h>

/* A scan that is clocked from outside has no foreseeable end. */
#define LONGEST_STEP_IN_A_SCAN MILLISECOND

void circuit_explain(const struct circuit *circuit, struct error *error)
{
    const struct firmware *firmware = circuit->firmware;
    if (firmware->run.now == 0)
        return;
    bool has_bus = circuit->wiring->basis[WIRE_CE] == FROM_TRAFFIC;
    struct line reason = {0};
    if (firmware->run.is_prodded && !has_bus)
        line_add(&reason, "the firmware sent nothing in %s: %s",
                 time_words(firmware_search_time(firmware)).text, firmware->silence.text);
    else if (!firmware->run.is_prodded && firmware->run.status.fault)
        describe_crash(&reason, firmware);
    else if (!has_bus && !firmware->image.mcu[0])
        strncat(error->text, "; and check --mcu", sizeof error->text - strlen(error->text) - 1);
    const struct remark *hindrance = find_hindrance(firmware);
    if (reason.length == 0 && hindrance) {
        describe_remark(&reason, firmware, hindrance);
        struct error found = *error;
        *error = (struct error){""};
        error_set(error, "%.600s. Besides, %.400s", found.text, reason.text);
        return;
    }
    if (reason.length == 0)
        return;
    error->text[0] = '\0';
    error_set_at(error, firmware->capture->input.name, 0, "%s", reason.text);
}

static bool seeks_do(const struct circuit *circuit)
{
    return circuit->board->chip.model.part->key_address &&
           circuit->wiring->channels[WIRE_DO] == NO_CHANNEL &&
           circuit->wiring->basis[WIRE_DO] != AS_GIVEN;
}

static void take_do(struct circuit *circuit, int channel)
{
    const struct firmware *firmware = circuit->firmware;
    if (circuit->wiring->channels[WIRE_DO] != channel)
        circuit->wiring->basis[WIRE_DO] = FROM_TRAFFIC;
    circuit->wiring->channels[WIRE_DO] = channel;
    circuit->inverts[WIRE_DO] =
        wiring_inverts(circuit->wiring, &firmware->capture->channels[channel], WIRE_DO);
    /* A read that nobody asked for has to be answered too. */
    core_ask(firmware->run.core, MCU_GATE, circuit_pin(circuit, WIRE_CE),
             !circuit->inverts[WIRE_CE]);
}

static void look_for_do(struct circuit *circuit, enum trial_kind kind)
{
    int pin = find_do(circuit, kind);
    if (pin >= 0)
        take_do(circuit, circuit->firmware->channel_of[pin]);
}

/* Firmware may take up the keys late: after a long greeting, say. */
static void look_again_for_do(struct circuit *circuit, const struct chip *chip)
{
    const struct pin_set *listened = &circuit->firmware->run.listened;
    bool is_first_request =
        chip->keys.state == KEYS_WAITING_TO_BE_READ && !circuit->tried_at_request;
    bool is_first_read = chip->tally.key_reads > 0 && !circuit->tried_at_read;
    circuit->tried_at_request |= is_first_request;
    circuit->tried_at_read |= is_first_read;
    bool has_new_input = false;
    for (int i = 0; i < MCU_PORTS; i++)
        has_new_input |= (listened->ports[i] & ~circuit->tried.ports[i]) != 0;
    if (is_first_request || is_first_read)
        look_for_do(circuit, LONG_TRIAL);
    else if (has_new_input)
        look_for_do(circuit, SHORT_TRIAL);
}

static void watch(struct circuit *circuit, int wire, bool is_watched)
{
    if (circuit->watched[wire] != is_watched)
        core_ask(circuit->firmware->run.core, MCU_WATCH, circuit_pin(circuit, wire), is_watched);
    circuit->watched[wire] = is_watched;
}

/*
 * Gives the MCU the level of DO, and returns until when that will hold. The core stops by itself at
 * the edges that can change it sooner. Undefined key data is given as no key.
 */
static picoseconds answer(struct circuit *circuit, struct chip *chip)
{
    static const bool no_pins[MAX_PINS];
    const struct keyscan *keys = &chip->keys;
    picoseconds next_change = chip_next_change(chip, no_pins);
    if (seeks_do(circuit))
        look_again_for_do(circuit, chip);
    if (circuit->wiring->channels[WIRE_DO] != NO_CHANNEL) {
        int level = (keyscan_data_out(keys, chip->receiver.ce) == 1) != circuit->inverts[WIRE_DO];
        if (level != circuit->driven_level)
            core_ask(circuit->firmware->run.core, MCU_DRIVE, circuit_pin(circuit, WIRE_DO),
                     (int64_t)level * circuit->firmware->setup.millivolts);
        circuit->driven_level = level;
        watch(circuit, WIRE_CE, keys->reading || keys->state == KEYS_WAITING_TO_BE_READ);
        watch(circuit, WIRE_CL, keys->reading);
    }
    bool is_unforeseeable = next_change == NEVER && keys->state == KEYS_SCANNING;
    return is_unforeseeable ? chip->now + LONGEST_STEP_IN_A_SCAN : next_change;
}

static bool feed(void *context, struct chip *chip, picoseconds limit)
{
    struct circuit *circuit = context;
    struct firmware *firmware = circuit->firmware;
    const struct firmware_run *run = &firmware->run;
    if (!chip->started) {
        chip_feed(chip, &(struct sample){0, circuit->wires}, 1);
        return true;
    }
    limit = MIN(limit, firmware->until);
    if (run->reached >= limit || firmware_has_crashed(firmware))
        return false;
    if (chip->model.part->key_address && run->tape.next == run->tape.count) {
        picoseconds holds_until = answer(circuit, chip);
        limit = MIN(limit, holds_until);
    }

    struct sample samples[EDGE_BATCH];
    size_t edge_count = firmware_step(firmware, limit);
    chip_feed(chip, samples, circuit_samples(circuit, &circuit->wires, edge_count, samples));
    chip_advance(chip, run->reached);
    return true;
}

static picoseconds end(void *context)
{
    const struct firmware *firmware = ((const struct circuit *)context)->firmware;
    return firmware_has_crashed(firmware) ? firmware->run.now : firmware->until;
}

void circuit_connect(struct circuit *circuit, struct board *board)
{
    struct firmware *firmware = circuit->firmware;
    const struct wiring *wiring = circuit->wiring;
    bool has_keys = board->chip.model.part->key_address != 0;
    bool has_pull_ups = false;
    for (int wire = 0; wire < WIRE_DO; wire++) {
        circuit->is_open_drain[wire] = is_open_drain(circuit, wire);
        has_pull_ups |= circuit->is_open_drain[wire];
    }
    if (!firmware_begin(firmware, has_keys || has_pull_ups || firmware->until == NEVER))
        return;
    circuit->board = board;
    board->feed = (struct feed){circuit, feed, end};

    circuit->wires = IDLE_WIRES;
    for (int i = 0; i < MCU_PINS; i++)
        circuit->wire_of[i] = WIRE_COUNT;
    for (int wire = 0; wire < WIRE_DO; wire++) {
        int channel = wiring->channels[wire];
        if (channel == NO_CHANNEL)
            continue;
        circuit->wire_of[channel] = wire;
        if (circuit->is_open_drain[wire])
            core_ask(firmware->run.core, MCU_PULL_UP, circuit_pin(circuit, wire), 0);
        circuit->inverts[wire] =
            wiring_inverts(wiring, &firmware->capture->channels[channel], wire);
        circuit->wires = with_wire(circuit->wires, wire, circuit->inverts[wire]);
    }
    if (seeks_do(circuit))
        look_for_do(circuit, SHORT_TRIAL);
    else if (has_keys && wiring->channels[WIRE_DO] != NO_CHANNEL)
        take_do(circuit, wiring->channels[WIRE_DO]);
}

static void report_lost_do(const struct circuit *circuit, struct chip *chip)
{
    struct line suspects = {0};
    for (int pin = 0; pin < MCU_PINS; pin++)
        if (has_pin(&circuit->suspects, pin))
            line_item(&suspects, "%s", pin_words(circuit->firmware->setup.name, pin).text);
    if (suspects.length > 0)
        report(&chip->diagnostics, note_of("unsure-wire", WIRE_DO, 0),
               "DO could be any of %.200s, so it is not connected; choose with --map DO=NAME",
               suspects.text);
    else if (circuit->tried_at_request)
        report(&chip->diagnostics, note_of("unsure-wire", WIRE_DO, 0),
               "a key was pressed, but no input of the MCU made the firmware read it, so DO is not "
               "connected; if it does read keys, name the pin with --map DO=NAME");
}

void circuit_report(const struct circuit *circuit, struct chip *chip)
{
    const struct firmware *firmware = circuit->firmware;
    const struct mcu_status *status = &firmware->run.status;
    struct line line = {0};
    if (firmware_has_crashed(firmware)) {
        describe_crash(&line, firmware);
        report(&chip->diagnostics, warning_of("firmware-crash", 0, firmware->run.now), "%s",
               line.text);
    } else if (chip->tally.latched + chip->tally.ignored + chip->tally.key_reads == 0) {
        if (circuit->wiring->basis[WIRE_CE] == FROM_TRAFFIC && firmware->silence.length == 0)
            line_add(&line, "left to itself it starts later, so give a later --until");
        else
            describe_waiting(&line, firmware);
        report(&chip->diagnostics, warning_of("firmware-silent", 0, chip->now),
               "the firmware has sent nothing: %s", line.text);
    }
    if (status->restarts > 0)
        report(&chip->diagnostics,
               (struct finding){"firmware-restart", 0, NOTE,
                                cycle_time(firmware, status->first_restart_cycle),
                                status->restarts},
               "%s at address %s",
               status->first_restart_is_watchdog
                   ? "the watchdog reset the MCU"
                   : "the firmware started again, as after a null function pointer or an "
                     "interrupt with no handler,",
               address_words(&firmware->image, status->first_restart_pc).text);
    if (seeks_do(circuit))
        report_lost_do(circuit, chip);
    report_wires(circuit, &chip->diagnostics);
    report_remarks(firmware, &chip->diagnostics);
    report_unused(firmware, &chip->diagnostics);
}
