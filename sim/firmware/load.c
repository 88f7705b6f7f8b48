/* From a program's file to a core that is ready to run it. */
#include "sim/base/strings.h"
#include "sim/capture/format.h"
#include "sim/firmware/firmware.h"
#include "sim/firmware/pins.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define USUAL_CLOCK 16e6
#define SLOWEST_CLOCK 1e3
#define FASTEST_CLOCK 100e6

enum { SUPPLY_MILLIVOLTS = 5000 };

/* An atmega328pb or an atmega8a may be run as the part whose name it extends. */
static bool are_related(const char *a, const char *b)
{
    const char *rest = after_prefix(a, b) ? after_prefix(a, b) : after_prefix(b, a);
    return rest && (!*rest || is_letter(*rest));
}

static bool choose_mcu(struct firmware *firmware, const struct firmware_options *options)
{
    struct capture *capture = firmware->capture;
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
        return fail(capture->error, "--mcu-clock must be from %s to %s; give one such as 8MHz",
                    hertz_words(SLOWEST_CLOCK).text, hertz_words(FASTEST_CLOCK).text);
    firmware->setup = (struct mcu_setup){.version = MCU_PROTOCOL_VERSION,
                                         .hertz = (uint32_t)llround(clock),
                                         .millivolts = SUPPLY_MILLIVOLTS,
                                         .flash_size = firmware->image.flash.size,
                                         .eeprom_size = firmware->image.eeprom.size,
                                         .globals_end = firmware->image.globals_end};
    firmware->period = SECOND % firmware->setup.hertz ? 0 : SECOND / firmware->setup.hertz;
    snprintf(firmware->setup.name, sizeof firmware->setup.name, "%.31s", name.text);
    return !options->i2c || parse_rtc(options->i2c, &firmware->setup.rtc, capture->error);
}

static bool check_fit(const struct firmware *firmware)
{
    const struct mcu_setup *setup = &firmware->setup;
    const struct mcu_description *mcu = &firmware->run.description;
    bool flash_fits = setup->flash_size <= mcu->flash_size;
    if (mcu->verdict == MCU_UNKNOWN)
        return capture_fail(firmware->capture, 0,
                            "libsimavr has no '%s'; give --mcu uno, nano or mega, or the nearest "
                            "classic ATmega or ATtiny, such as atmega328p",
                            setup->name);
    if (mcu->verdict == MCU_READY && setup->rtc.kind != NO_RTC && !mcu->has_i2c)
        return fail(firmware->capture->error, "--i2c: the %s has no I2C port; leave that out",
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
    const struct mcu_description *mcu = &firmware->run.description;
    if (!firmware_restart(firmware, true))
        return false;
    if (mcu->verdict != MCU_TOO_SMALL ||
        !image_has_overhanging_bootloader(&firmware->image, mcu->flash_size))
        return true;
    firmware->setup.flash_size = mcu->flash_size;
    firmware->run.tape.is_whole = false;
    return firmware_restart(firmware, true);
}

bool firmware_open(struct firmware *firmware, struct capture *capture, struct input input,
                   const struct source_options *options)
{
    enum image_kind kind = image_kind_of(&input);
    picoseconds span = options->span ? options->span : USUAL_FIRMWARE_TIME;
    firmware->capture = capture;
    firmware->until = options->until != NEVER ? MAX(options->until, 0) : span;
    firmware->runs_usual_time = options->until == NEVER && !options->span;
    *capture = (struct capture){.input = input,
                                .options = options->capture,
                                .error = input.error,
                                .is_costly = true,
                                .is_endless = firmware->until == NEVER};
    if (!(kind == ELF_IMAGE ? image_read_elf : image_read_hex)(&firmware->image, &capture->input))
        return false;
    if (firmware->image.flash.size == 0)
        return capture_fail(capture, 0, "it holds no code; build the firmware again");
    return choose_mcu(firmware, &options->firmware) && start_core(firmware) &&
           check_fit(firmware) &&
           stimuli_parse(&firmware->stimuli, &options->firmware, &firmware->setup,
                         &firmware->run.description, firmware->until, capture->error) &&
           firmware_offer_pins(firmware, kind) && capture_check_options(capture);
}

void firmware_close(struct firmware *firmware)
{
    core_stop(firmware->run.core);
    image_free(&firmware->image);
    free(firmware->run.tape.edges);
    free(firmware->stimuli.list);
}
