/* The MCU's pins as channels, for the search, with nothing on the bus to answer the firmware. */
#include "sim/capture/format.h"
#include "sim/firmware/firmware.h"
#include "sim/firmware/pins.h"

/* How often silent firmware is prodded, a letter each time. */
#define PROD_EVERY (150 * MILLISECOND)
#define PRODDING_TIME (('z' - 'a' + 1) * PROD_EVERY)

/* A search sees the usual time at least, as it would see all of a file whatever --until says. */
picoseconds firmware_search_time(const struct firmware *firmware)
{
    return firmware->until == NEVER ? USUAL_FIRMWARE_TIME
                                    : MAX(firmware->until, USUAL_FIRMWARE_TIME);
}

static bool restart(struct capture *capture)
{
    struct firmware *firmware = capture->reader;
    firmware->is_last_pass = capture->input.arrival.committed;
    firmware->pass_has_begun = false;
    firmware->pass_end = firmware->is_last_pass ? firmware->until : firmware_search_time(firmware);
    return firmware->is_last_pass ? firmware_begin(firmware, false)
                                  : firmware_restart(firmware, false);
}

/* A bus takes a clock of many edges, and two other wires that move. */
static bool has_sent(const struct firmware_run *run)
{
    enum { EDGES_IN_A_TRANSFER = 64 };
    int moving = 0;
    bool has_clock = false;
    for (int pin = 0; pin < MCU_PINS; pin++) {
        moving += run->edge_counts[pin] >= 2;
        has_clock |= run->edge_counts[pin] >= EDGES_IN_A_TRANSFER;
    }
    return has_clock && moving >= 3;
}

/* Firmware that waits for a button, a knob or a word is given them, so that its bus is found. */
static bool prod_if_silent(struct firmware *firmware)
{
    struct firmware_run *run = &firmware->run;
    picoseconds prodded_for = firmware->pass_end - firmware_search_time(firmware);
    if (firmware->is_last_pass || prodded_for >= PRODDING_TIME ||
        (!run->is_prodded && has_sent(run)))
        return false;
    if (!run->is_prodded) {
        firmware->silence = (struct line){0};
        describe_waiting(&firmware->silence, firmware);
    }
    run->is_prodded = run->is_meddled_with = true;
    firmware->pass_end += PROD_EVERY;
    if (run->now >= firmware->pass_end)
        return true;
    int turn = (int)(prodded_for / PROD_EVERY);
    bit level = turn % 2 == 0;
    firmware_prod(firmware, level);
    firmware_send(firmware, words_of("%d\n%c\n", turn, 'a' + turn).text);
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++)
        if (run->converted_at[i])
            firmware_set_analog(firmware, i, level ? (int)firmware->setup.millivolts : 0);
    return true;
}

/* Without DO's pull-up, firmware may do nothing but read keys, which do not tell the part. */
static void pull_up_data_inputs(struct firmware *firmware)
{
    const struct mcu_status *status = &firmware->run.status;
    for (int pin = 0; !firmware->is_last_pass && pin < MCU_PINS; pin++)
        if (has_pin(&status->clocked, pin) && !has_pin(&status->levels, pin))
            firmware_drive(firmware, pin, 1);
}

/* A pull-up that is turned on late rises as INH does. */
static void mark_inputs(const struct firmware *firmware)
{
    const struct pin_set *driven_high = &firmware->run.status.driven_high;
    for (int i = 0; i < firmware->capture->channel_count; i++)
        firmware->capture->channels[i].is_input = !has_pin(driven_high, firmware->pin_of[i]);
}

static size_t read_edges(struct capture *capture, struct edge *edges)
{
    struct firmware *firmware = capture->reader;
    size_t count = 0;
    for (; !firmware->pass_has_begun && count < (size_t)capture->channel_count; count++)
        edges[count] = (struct edge){0, (int32_t)count, 0};
    firmware->pass_has_begun = true;
    if (count == 0 && !firmware_has_crashed(firmware) &&
        (firmware->run.reached < firmware->pass_end || prod_if_silent(firmware))) {
        pull_up_data_inputs(firmware);
        count = firmware_step(
            firmware, MIN(firmware->pass_end, firmware->run.reached + firmware_stride(firmware)));
        mark_inputs(firmware);
        /* A level said again shows a search that time is passing, so that it can stop early. */
        if (count == 0)
            edges[count++] = (struct edge){firmware->run.reached, 0, firmware->first_channel_level};
    }
    for (size_t i = 0; i < count; i++)
        if (edges[i].channel == 0)
            firmware->first_channel_level = edges[i].level;
    capture->end = firmware->run.reached;
    return count;
}

bool firmware_offer_pins(struct firmware *firmware, enum image_kind kind)
{
    static const struct format formats[] = {
        [ELF_IMAGE] = {"elf", "AVR firmware (ELF)", .restart = restart, .read = read_edges},
        [HEX_IMAGE] = {"hex", "AVR firmware (Intel HEX)", .restart = restart, .read = read_edges}};
    struct capture *capture = firmware->capture;
    for (int pin = 0; pin < MCU_PINS; pin++) {
        if (!has_pin(&firmware->run.description.pins, pin))
            continue;
        firmware->pin_of[capture->channel_count] = pin;
        firmware->channel_of[pin] =
            capture_add_channel(capture, "", pin_words(firmware->setup.name, pin).text);
    }
    capture->format = &formats[kind];
    capture->reader = firmware;
    return capture_begin(capture);
}
