/* What firmware is, how it crashed and what it waits for, in words. */
#include "sim/firmware/firmware.h"
#include "sim/firmware/pins.h"

/* An input that was looked at this lately is still being waited for. */
#define LATELY (2 * SECOND)

enum { MOST_PINS_NAMED = 4 };

void describe_crash(struct line *line, const struct firmware *firmware)
{
    const struct mcu_status *status = &firmware->run.status;
    line_add(line,
             "the firmware crashed after %s, %s address %s: ", time_words(firmware->run.now).text,
             status->fault == CORE_LOST || status->fault_is_inexact ? "somewhere beyond" : "at",
             address_words(&firmware->image, status->pc).text);
    switch (status->fault) {
    case BAD_READ:
    case BAD_WRITE:
        line_add(line, "it %s 0x%04X, but RAM ends at 0x%04X; look for a bad pointer or index",
                 status->fault == BAD_READ ? "read from" : "wrote to", status->fault_operand,
                 firmware->run.description.ram_end);
        break;
    case BAD_OPCODE:
        line_add(line, "0x%04X is no instruction; look for a jump into data",
                 status->fault_operand);
        break;
    case BAD_JUMP:
        line_add(line,
                 "it went on to 0x%04X, where there is no code; look for a bad function pointer or "
                 "an overwritten stack",
                 status->fault_operand);
        break;
    case STACK_OVERFLOW:
        line_add(line, "its stack overflowed the RAM; look for recursion or large local arrays");
        break;
    default:
        line_add(line, "it brought libsimavr down; look at how it uses the peripherals there");
    }
    if (!firmware->image.mcu[0])
        line_add(line, ", and check that it was built for the %s", firmware->setup.name);
}

static bool is_recent(const struct firmware_run *run, picoseconds time)
{
    return time > 0 && run->now - time <= LATELY;
}

static void add_suspect(struct line *line, const char *what, const char *remedy)
{
    line_add(line, "%s%s (%s)", line->length ? ", or for " : "", what, remedy);
}

static void list_pins(struct line *line, const struct firmware *firmware)
{
    const struct firmware_run *run = &firmware->run;
    for (int pin = 0, named = 0; pin < MCU_PINS && named < MOST_PINS_NAMED; pin++) {
        if (!is_recent(run, run->tested_at[pin]) && !has_pin(&run->status.interrupting, pin))
            continue;
        bool is_high = has_pin(&run->status.levels, pin);
        add_suspect(line,
                    words_of("%.20s to go %s", pin_words(firmware->setup.name, pin).text,
                             is_high ? "low" : "high")
                        .text,
                    words_of("--input P%c%d=%d@1s", 'A' + pin / 8, pin % 8, !is_high).text);
        named++;
    }
}

static void list_suspects(struct line *line, const struct firmware *firmware)
{
    const struct firmware_run *run = &firmware->run;
    const struct remark *unanswered = find_remark(firmware, I2C_UNANSWERED, ANY_DETAIL);
    if (unanswered)
        add_suspect(line, words_of("an I2C device at %02XH", unanswered->detail).text,
                    unanswered->detail == RTC_ADDRESS ? "--i2c ds3231" : "none is simulated");
    list_pins(line, firmware);
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++) {
        struct words name = analog_input_words(firmware->setup.name, i);
        if (is_recent(run, run->converted_at[i]))
            add_suspect(line, words_of("a voltage on %.8s", name.text).text,
                        words_of("--analog %.8s=2.5V@1s", name.text).text);
    }
}

/* Serial.begin() turns the receiver on, whether or not the sketch will ever read. */
static void mention_serial(struct line *line, const struct mcu_status *status)
{
    if (status->activity != MCU_HALTED && status->serial_listens && status->serial_unread == 0)
        line_add(line, "; its UART is listening, so it could also be waiting for serial input "
                       "(--serial 'TEXT\\n')");
}

const struct remark *find_hindrance(const struct firmware *firmware)
{
    const struct remark *last = NULL;
    for (int i = 0; i < firmware->run.remark_count; i++) {
        enum mcu_remark kind = firmware->remarks[i].kind;
        if (kind >= GAP_REGISTER || (kind >= PIN_OF_TIMER && kind <= SPI_PIN_IS_INPUT))
            last = &firmware->remarks[i];
    }
    return last;
}

void describe_waiting(struct line *line, const struct firmware *firmware)
{
    const struct mcu_status *status = &firmware->run.status;
    const struct remark *hindrance = find_hindrance(firmware);
    struct words place = address_words(&firmware->image, status->pc);
    struct line suspects = {0};
    list_suspects(&suspects, firmware);
    if (hindrance)
        describe_remark(line, firmware, hindrance);
    const char *also = hindrance ? ". Besides, " : "";
    if (status->activity == MCU_HALTED)
        line_add(line, "%sit has stopped for good at %s", also, place.text);
    else if (suspects.length > 0)
        line_add(line, "%sit seems to wait for %s", also, suspects.text);
    else if (!hindrance)
        line_add(line,
                 "it is %s at %s, and has not looked at a pin lately; if it is only slow, give "
                 "a later --until",
                 status->activity == MCU_ASLEEP ? "asleep" : "running", place.text);
    mention_serial(line, status);

    struct line last;
    if (serial_log_tail(&firmware->serial, &last, 1))
        line_add(line, "; its last serial output was \"%.60s\"", last.text);
}
