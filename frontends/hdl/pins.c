/* Packs the chip's pins into the module's ports, and unpacks its inputs. */
#include "frontends/hdl/pins.h"

#include <math.h>

enum { UNDEFINED_MILLIVOLTS = 0xFFFF, INPUT_WIRES = WIRE_OSC + 1, DO_BIT = LOGIC_PORTS };

_Static_assert((int)MAX_DUTY <= COMMON_PORTS && (int)MAX_SEGMENT_PINS <= SEGMENT_PORTS &&
                   (int)MAX_PORTS <= LOGIC_PORTS,
               "the module has a port for every pin");

struct input_pins unpack_inputs(const struct logic_word words[2])
{
    uint64_t unknown = (uint64_t)words[1].unknown << 32 | words[0].unknown;
    uint64_t high = ((uint64_t)words[1].value << 32 | words[0].value) & ~unknown;
    struct input_pins pins = {IDLE_WIRES,
                              (uint32_t)(high >> INPUT_WIRES) & ((1U << KEY_COUNT) - 1)};
    for (int wire = 0; wire < INPUT_WIRES; wire++)
        pins.wires = with_wire(pins.wires, wire,
                               (bit)(unknown >> wire & 1 ? BIT_UNDEFINED : high >> wire & 1));
    return pins;
}

static void put_millivolts(uint32_t *words, int number, uint32_t millivolts)
{
    if (number > 0)
        words[(number - 1) / 2] |= millivolts << (number - 1) % 2 * 16;
}

static void put_logic(struct logic_word *word, int index, pin_level level)
{
    word->value |= (uint32_t)(level == LEVEL_HIGH) << index;
    word->unknown |= (uint32_t)(level == LEVEL_UNDEFINED) << index;
}

void pack_outputs(struct output_pins *pins, struct chip *chip)
{
    const struct pinout *pinout = &chip->model.pinout;
    const struct outputs *outputs = chip_outputs(chip);
    uint32_t millivolts[LEVEL_COUNT] = {[LEVEL_UNDEFINED] = UNDEFINED_MILLIVOLTS};
    for (int level = 0; level < LEVEL_UNDEFINED; level++)
        millivolts[level] =
            (uint32_t)lround(MIN(MAX(outputs->volts[level], 0), MAX_PORT_VOLTS) * 1000);

    *pins = (struct output_pins){.logic.value = (uint32_t)!chip->model.part->key_address << DO_BIT};
    for (int i = 0; i < pinout->count; i++) {
        const struct pin *pin = &pinout->pins[i];
        put_millivolts(pins->commons, pin->common, millivolts[outputs->levels[i]]);
        put_millivolts(pins->segments, pin->segment, millivolts[outputs->levels[i]]);
        if (pin->port)
            put_logic(&pins->logic, pin->port - 1, outputs->levels[i]);
        else if (pin->key_line || pin->data_out)
            put_logic(&pins->logic, DO_BIT + pin->key_line, outputs->levels[i]);
    }
}

unsigned groups_of(const struct pin *pin)
{
    return (pin->common ? COMMON_GROUP : 0U) | (pin->segment ? SEGMENT_GROUP : 0U) |
           (pin->port ? PORT_GROUP : 0U) | (pin->key_line || pin->data_out ? KEY_GROUP : 0U);
}
