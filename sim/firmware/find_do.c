/*
 * Which pin of the MCU is DO? It is the input that the firmware tests during a key read. To bring
 * one about, every input that it listens to is pulled low now and then, as DO would be.
 */
#include "sim/base/memory.h"
#include "sim/firmware/circuit.h"

#include <stdlib.h>

/* Mostly low, for firmware that seldom looks. */
static const picoseconds PROD_TIMES[] = {110 * MILLISECOND, 20 * MILLISECOND};

static const picoseconds LENGTHS[] = {[SHORT_TRIAL] = SECOND / 2, [LONG_TRIAL] = 4 * SECOND};

/* The core stops twice in each transfer, which is costly on a bus that never rests. */
enum { MOST_READS = 4, TRANSFERS_IN_A_SHORT_TRIAL = 2000 };

struct trial {
    struct circuit *circuit;
    struct receiver receiver;
    uint32_t wires;
    enum trial_kind kind;
    picoseconds end;
    struct pin_set in_this_read;
    int transfers;
    int reads; /* in which some input was tested */
};

static int count_pins(const struct pin_set *set, int *last)
{
    int count = 0;
    for (int pin = 0; pin < MCU_PINS; pin++) {
        count += has_pin(set, pin);
        *last = has_pin(set, pin) ? pin : *last;
    }
    return count;
}

static bool is_reading(const struct trial *trial)
{
    return trial->receiver.ce &&
           trial->receiver.frame.address == trial->circuit->board->chip.model.part->key_address;
}

/* An interrupt may test other pins meanwhile, but hardly in every read. */
static void end_read(struct trial *trial)
{
    struct pin_set *suspects = &trial->circuit->suspects;
    int pin = 0;
    if (count_pins(&trial->in_this_read, &pin) == 0)
        return;
    for (int i = 0; i < MCU_PORTS; i++)
        suspects->ports[i] =
            trial->in_this_read.ports[i] & (trial->reads ? suspects->ports[i] : UINT8_MAX);
    trial->in_this_read = (struct pin_set){{0}};
    trial->reads = count_pins(suspects, &pin) == 1 ? MOST_READS : trial->reads + 1;
}

/* CE is watched, so a step lies wholly within a read or wholly outside one. */
static void step(struct trial *trial, picoseconds limit)
{
    struct firmware *firmware = trial->circuit->firmware;
    struct sample samples[EDGE_BATCH];
    bool was_reading = is_reading(trial);
    size_t edge_count = firmware_step(firmware, limit);
    size_t count = circuit_samples(trial->circuit, &trial->wires, edge_count, samples);
    for (int i = 0; was_reading && i < MCU_PORTS; i++)
        trial->in_this_read.ports[i] |= firmware->run.status.tested.ports[i];
    for (size_t i = 0; i < count; i++) {
        if (!receiver_step(&trial->receiver, samples[i]) || trial->receiver.frame.length == 0)
            continue;
        bool is_enough =
            ++trial->transfers == TRANSFERS_IN_A_SHORT_TRIAL && trial->kind == SHORT_TRIAL;
        trial->end = MIN(trial->end, samples[i].time + (is_enough ? 0 : LENGTHS[trial->kind]));
    }
    if (was_reading && !is_reading(trial))
        end_read(trial);
}

int find_do(struct circuit *circuit, enum trial_kind kind)
{
    struct firmware *firmware = circuit->firmware;
    const struct firmware_run *run = &firmware->run;
    const struct chip *chip = &circuit->board->chip;
    struct trial *trial = NEW(struct trial);
    /* From power-on, the time is counted from the first transfer. */
    *trial = (struct trial){circuit, chip->receiver, circuit->wires, kind,
                            run->now + (chip->started ? LENGTHS[kind] : USUAL_FIRMWARE_TIME)};
    if (!chip->started)
        receiver_start(&trial->receiver, 0, (struct sample){0, circuit->wires});

    struct firmware_run saved;
    firmware_branch(firmware, &saved);
    core_ask(run->core, MCU_WATCH, circuit_pin(circuit, WIRE_CE), true);
    picoseconds next_prod = run->now;
    for (bit level = 0; run->reached < trial->end && trial->reads < MOST_READS &&
                        !firmware_has_crashed(firmware);) {
        if (run->reached >= next_prod) {
            firmware_prod(firmware, level);
            next_prod += PROD_TIMES[level];
            level = !level;
        }
        step(trial, next_prod);
    }
    circuit->tried = run->listened;
    firmware_return(firmware, &saved);
    free(trial);
    int pin = -1;
    return count_pins(&circuit->suspects, &pin) == 1 ? pin : -1;
}
