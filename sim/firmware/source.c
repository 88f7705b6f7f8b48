/* Firmware as a source: loading it, telling of it, and its controls. */
#include "sim/firmware/source.h"

#include "sim/base/memory.h"
#include "sim/firmware/circuit.h"
#include "sim/firmware/pins.h"
#include "sim/firmware/sketch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static struct circuit *circuit_of(const struct source *source)
{
    return source->state;
}

static struct firmware *firmware_of(const struct source *source)
{
    return circuit_of(source)->firmware;
}

bool is_firmware(struct input *input)
{
    return image_kind_of(input) != NO_IMAGE || is_sketch(input);
}

static bool open_firmware(struct source *source, struct input input,
                          const struct source_options *options)
{
    struct circuit *circuit = source->state = NEW(struct circuit);
    *circuit =
        (struct circuit){NEW(struct firmware), &source->wiring, .driven_level = MCU_RELEASED};
    struct source_options asked = *options;
    if (is_sketch(&input) && !sketch_build(&input, &asked.firmware, &circuit->firmware->left_out)) {
        source->capture = (struct capture){.input = input, .error = input.error};
        return false;
    }
    return firmware_open(circuit->firmware, &source->capture, input, &asked);
}

static void start(struct source *source, const struct part *part, struct side_watch *watch,
                  struct chip_setup *setup)
{
    (void)watch;
    (void)setup;
    if (source->wiring.glitch > 0)
        error_set(source->capture.error,
                  "--glitch is for noisy captures, not for firmware; leave it out");
    /* DO may be found only as it runs. */
    if (!part->key_address)
        wiring_check_inverted(&source->wiring, &source->capture);
}

static void connect(struct source *source, struct board *board)
{
    circuit_connect(circuit_of(source), board);
}

static bool check(struct source *source, struct chip *chip)
{
    circuit_report(circuit_of(source), chip);
    return false;
}

static void explain(const struct source *source, struct error *reason)
{
    circuit_explain(circuit_of(source), reason);
}

static bool has_failed(const struct source *source, struct line *how)
{
    if (!firmware_has_crashed(firmware_of(source)))
        return false;
    describe_crash(how, firmware_of(source));
    return true;
}

static void summarize(const struct source *source, struct source_summary *summary)
{
    const struct firmware *firmware = firmware_of(source);
    *summary = (struct source_summary){words_of("%s", firmware->setup.name), firmware->setup.hertz,
                                       .serial = serial_log_text(&firmware->serial)};
    line_add(&summary->heading, "%s at %s", firmware->setup.name,
             hertz_words(firmware->setup.hertz).text);
    if (firmware->runs_usual_time)
        line_item(&summary->heading, "run for %s (--until sets that)",
                  time_words(firmware->until).text);
}

static void close_firmware(struct source *source)
{
    firmware_close(firmware_of(source));
    free(firmware_of(source));
    free(source->state);
}

/* Under the board's name for it, where it has one. */
static struct source_input digital_input(const struct firmware *firmware, int pin)
{
    struct words names = pin_words(firmware->setup.name, pin);
    const char *second = strchr(names.text, '/');
    const char *name = second ? second + 1 : names.text;
    bool is_high = has_pin(&firmware->run.status.levels, pin);
    return (struct source_input){
        false, pin, is_high,
        words_of("%.*s %s", (int)strcspn(name, "/"), name, is_high ? "high" : "low")};
}

static struct source_input analog_input(const struct firmware *firmware, int index)
{
    double millivolts = firmware->run.millivolts[index];
    return (struct source_input){true, index, millivolts / firmware->setup.millivolts,
                                 words_of("%.8s   %.8s V",
                                          analog_input_words(firmware->setup.name, index).text,
                                          fixed_words(millivolts / 1000, 2).text)};
}

static int list_inputs(const struct source *source, struct source_input *inputs, int most_digital,
                       int most_analog)
{
    const struct firmware *firmware = firmware_of(source);
    int count = 0;
    for (int pin = 0; pin < MCU_PINS && count < most_digital; pin++)
        if (has_pin(&firmware->run.listened, pin) &&
            !wiring_uses(&source->wiring, &source->capture, firmware->channel_of[pin]))
            inputs[count++] = digital_input(firmware, pin);
    for (int i = 0, most = count + most_analog; i < MCU_ANALOG_INPUTS && count < most; i++)
        if (firmware->run.converted_at[i])
            inputs[count++] = analog_input(firmware, i);
    return count;
}

static void set_input(struct source *source, struct source_input input, double level)
{
    struct firmware *firmware = firmware_of(source);
    if (input.is_analog)
        firmware_set_analog(firmware, input.index, (int)lround(level * firmware->setup.millivolts));
    else
        firmware_drive(firmware, input.index, level > 0);
}

static bool has_serial(const struct source *source)
{
    return firmware_of(source)->run.description.has_serial;
}

static void send(struct source *source, const char *text)
{
    firmware_send(firmware_of(source), text);
}

static int last_lines(const struct source *source, struct line *lines, int most)
{
    return serial_log_tail(&firmware_of(source)->serial, lines, most);
}

static void tell_of_waiting(const struct source *source, struct line *line)
{
    describe_waiting(line, firmware_of(source));
}

static const struct controls CONTROLS = {list_inputs, set_input,  has_serial,
                                         send,        last_lines, tell_of_waiting};

const struct source_kind firmware_source = {open_firmware, start,          connect,
                                            check,         explain,        has_failed,
                                            summarize,     close_firmware, &CONTROLS};
