/* Firmware as a format of capture. */
#include "sim/base/strings.h"
#include "sim/capture/firmware/firmware.h"
#include "sim/capture/firmware/pins.h"
#include "sim/capture/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_CLOCK 16e6
#define SLOWEST_CLOCK 1e3
#define FASTEST_CLOCK 100e6

/* How often silent firmware is prodded, a letter each time. */
#define PROD_EVERY (150 * MILLISECOND)
#define PRODDING_TIME (('z' - 'a' + 1) * PROD_EVERY)

#define LONGEST_READ (20 * MILLISECOND)

enum { SUPPLY_MILLIVOLTS = 5000 };

static bool probe_elf(const struct probe *probe)
{
    return strncmp(probe->head, "\177ELF", 4) == 0;
}

static bool probe_hex(const struct probe *probe)
{
    enum { DIGITS_IN_A_HEAD = 8 };
    const char *at = probe->head + strspn(probe->head, " \t\r\n");
    return *at == ':' && strspn(at + 1, "0123456789abcdefABCDEF") >= DIGITS_IN_A_HEAD;
}

/* An atmega328pb or an atmega8a may be run as the part whose name it extends. */
static bool are_related(const char *a, const char *b)
{
    const char *rest = after_prefix(a, b) ? after_prefix(a, b) : after_prefix(b, a);
    return rest && (!*rest || is_letter(*rest));
}

static bool choose_mcu(struct firmware *firmware)
{
    struct capture *capture = firmware->capture;
    const struct firmware_options *options = &capture->options.firmware;
    const char *built_for = firmware->image.mcu;
    struct words name = mcu_of_board(options->mcu ? options->mcu : built_for);
    double clock = options->clock > 0 ? options->clock : USUAL_CLOCK;
    if (!name.text[0])
        return capture_fail(capture, 0,
                            "it does not say which MCU it is for; give --mcu uno, nano or mega, or "
                            "a name such as --mcu atmega328p");
    if (*built_for && !are_related(built_for, name.text))
        return capture_fail(capture, 0, "it was built for the %s, not the %s; leave --mcu out",
                            built_for, name.text);
    if (clock < SLOWEST_CLOCK || clock > FASTEST_CLOCK)
        return fail(capture->error, "--mcu-clock must be from %s to %s, such as 8MHz",
                    hertz_words(SLOWEST_CLOCK).text, hertz_words(FASTEST_CLOCK).text);
    firmware->setup = (struct mcu_setup){.version = MCU_PROTOCOL_VERSION,
                                         .hertz = (uint32_t)llround(clock),
                                         .millivolts = SUPPLY_MILLIVOLTS,
                                         .flash_size = firmware->image.flash.size,
                                         .eeprom_size = firmware->image.eeprom.size};
    firmware->period = SECOND % firmware->setup.hertz ? 0 : SECOND / firmware->setup.hertz;
    snprintf(firmware->setup.name, sizeof firmware->setup.name, "%.31s", name.text);
    return true;
}

static bool check_fit(const struct firmware *firmware)
{
    const struct mcu_setup *setup = &firmware->setup;
    const struct mcu_description *mcu = &firmware->run.core.description;
    bool flash_fits = setup->flash_size <= mcu->flash_size;
    if (mcu->verdict == MCU_UNKNOWN)
        return capture_fail(firmware->capture, 0,
                            "libsimavr has no '%s'; give --mcu uno, nano or mega, or the nearest "
                            "classic ATmega or ATtiny, such as atmega328p for an atmega328pb",
                            setup->name);
    return mcu->verdict == MCU_READY ||
           capture_fail(firmware->capture, 0,
                        "it is too large: it needs %u bytes of %s, and the %s has %u; give the "
                        "--mcu that it was built for",
                        flash_fits ? setup->eeprom_size : setup->flash_size,
                        flash_fits ? "EEPROM" : "flash", setup->name,
                        flash_fits ? mcu->eeprom_size : mcu->flash_size);
}

/* Debian's Optiboot is a few bytes too long for its place. No bootloader is run anyway. */
static bool start_core(struct firmware *firmware)
{
    const struct mcu_description *mcu = &firmware->run.core.description;
    if (!firmware_restart(firmware, true))
        return false;
    if (mcu->verdict != MCU_TOO_SMALL ||
        !image_has_overhanging_bootloader(&firmware->image, mcu->flash_size))
        return true;
    firmware->setup.flash_size = mcu->flash_size;
    core_stop(&firmware->run.core);
    return firmware_restart(firmware, true);
}

static bool open_image(struct capture *capture, bool (*read)(struct image *, struct input *))
{
    struct firmware *firmware = capture->reader;
    const struct firmware_options *options = &capture->options.firmware;
    firmware->capture = capture;
    firmware->until = options->has_until ? MAX(options->until, 0) : USUAL_FIRMWARE_TIME;
    if (!read(&firmware->image, &capture->input))
        return false;
    if (firmware->image.flash.size == 0)
        return capture_fail(capture, 0, "it holds no code; build the firmware again");
    if (!choose_mcu(firmware) || !start_core(firmware) || !check_fit(firmware))
        return false;

    const struct mcu_description *mcu = &firmware->run.core.description;
    for (int pin = 0; pin < MCU_PINS; pin++) {
        if (!has_pin(&mcu->pins, pin))
            continue;
        firmware->pin_of[capture->channel_count] = pin;
        firmware->channel_of[pin] =
            capture_add_channel(capture, "", pin_words(firmware->setup.name, pin).text);
    }
    return stimuli_parse(&firmware->stimuli, options, firmware->setup.name, mcu, firmware->until,
                         capture->error);
}

static bool open_elf(struct capture *capture)
{
    return open_image(capture, image_read_elf);
}

static bool open_hex(struct capture *capture)
{
    return open_image(capture, image_read_hex);
}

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
            firmware_set_analog(firmware, i, level ? SUPPLY_MILLIVOLTS : 0);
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
        count =
            firmware_step(firmware, MIN(firmware->pass_end, firmware->run.reached + LONGEST_READ));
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

static void close_firmware(struct capture *capture)
{
    struct firmware *firmware = capture->reader;
    core_stop(&firmware->run.core);
    image_free(&firmware->image);
    free(firmware->run.tape.edges);
    free(firmware->stimuli.list);
}

const struct format elf_format = {
    .type = "elf",
    .description = "AVR firmware (ELF)",
    .probe = probe_elf,
    .reader_size = sizeof(struct firmware),
    .open = open_elf,
    .restart = restart,
    .read = read_edges,
    .close = close_firmware,
};

const struct format hex_format = {
    .type = "hex",
    .description = "AVR firmware (Intel HEX)",
    .probe = probe_hex,
    .reader_size = sizeof(struct firmware),
    .open = open_hex,
    .restart = restart,
    .read = read_edges,
    .close = close_firmware,
};

struct firmware *capture_firmware(const struct capture *capture)
{
    const struct format *format = capture->format;
    return format == &elf_format || format == &hex_format ? capture->reader : NULL;
}
