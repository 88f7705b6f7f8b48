/* What the core has noticed of the firmware, in words. */
#include "sim/firmware/firmware.h"
#include "sim/firmware/pins.h"

#include <string.h>

/* The detail stands at the '#', as a pin (p), in decimal (d) or in hexadecimal (x). */
static const char *const REMARKS[MCU_REMARKS] = {
    [PIN_LET_GO] = "it uses #p as an open drain",
    [PIN_ONLY_PULLED] = "the firmware writes #p while that is an input, so only its pull-up drives "
                        "it; make it an output first, with pinMode(pin, OUTPUT)",
    [PIN_OF_TIMER] = "the firmware writes #p while a timer's output owns it; turn that output off, "
                     "or use another pin",
    [PIN_OF_SPI_OUTPUT] = "the firmware writes #p while the SPI port owns it; send with "
                          "SPI.transfer(), or leave SPI.begin() out",
    [PIN_OF_SPI_INPUT] =
        "the firmware writes #p, but that is MISO, which is an input while the SPI "
        "port is a master; use another pin",
    [PIN_OF_UART] = "the firmware writes #p while the UART owns it; use another pin, or leave "
                    "Serial.begin() out",
    [PIN_OF_I2C] = "the firmware writes #p while the I2C port owns it; use another pin, or leave "
                   "Wire.begin() out",
    [SPI_PIN_IS_INPUT] = "the SPI port sends while #p is an input; make SCK and MOSI outputs",

    [GAP_REGISTER] = "the firmware writes the register at 0x#x, whose effect is not simulated",
    [GAP_PART] = "this MCU is run on libsimavr's register map alone, so its sleep modes and the "
                 "pins of its peripherals are not simulated truly",
    [GAP_USB] =
        "USB is not simulated: as with no computer plugged in, what is printed to Serial is "
        "lost, and `while (!Serial)` never ends; leave that wait out, or use Serial1",
    [GAP_USI] = "the firmware uses the USI, which is not simulated; drive the pins directly",
    [GAP_COMPARATOR] = "the firmware uses the analog comparator, which is not simulated: its "
                       "output stays low",
    [GAP_FAST_TIMER] = "the firmware uses the high-speed Timer#d, whose PWM, PLL clock and "
                       "interrupts are not simulated truly",
    [GAP_TIMER_PINS] =
        "the pins of Timer#d are not simulated truly on this MCU, so its outputs and "
        "inputs may be missing or misplaced",
    [GAP_TIMER_MODE] = "Timer#d runs in a reserved mode, which is not simulated: it counts as in "
                       "normal mode",
    [GAP_CRYSTAL] = "Timer#d runs from a crystal of its own, taken to be of 32.768 kHz; the delays "
                    "of its registers are not simulated",
    [GAP_ADC_INPUT] = "the ADC's input 0x#x, a differential pair or the temperature sensor, is not "
                      "simulated: it reads 0",
    [GAP_ADC_TRIGGER] = "the ADC's auto trigger is not simulated, apart from free running: it "
                        "starts no conversion",
    [GAP_MIDWAY] = "the firmware reads #p while its voltage is neither low nor high, which is not "
                   "simulated truly: it reads high from half the supply",
    [GAP_MODULATOR] = "two timers' outputs share #p, and their modulator is not simulated",
    [GAP_UART_MODE] =
        "UART#d is in its SPI, synchronous or multi-processor mode, which is not "
        "simulated: its pins do not move; use the SPI port, or drive the pins directly",
    [GAP_OTHER_UART] = "the firmware sends on UART#d, whose far end is not simulated: the output "
                       "is lost, and nothing answers",
    [GAP_SPI_SLAVE] = "the SPI port is a slave, which is not simulated: it receives nothing",
    [GAP_SPI_SELECT] = "SS, which is #p, is an input and not high; that can turn the SPI port into "
                       "a slave, which is not simulated; make SS an output",
    [GAP_I2C_SLAVE] = "the I2C port is a slave, which is not simulated: no master addresses it",
    [GAP_RTC_PIN] = "the firmware turns on the I2C clock's SQW or INT pin, which is not simulated; "
                    "stand in for it with --input",
    [GAP_RTC_TEMPERATURE] = "the DS3231's temperature is not simulated: it reads 25 degrees",
    [GAP_BUSY_IN_SLEEP] = "the MCU goes to sleep while its UART, SPI or I2C port is sending; a "
                          "board would stop in mid-byte, which is not simulated; wait first, as "
                          "with Serial.flush()",
    [GAP_EDGE_IN_SLEEP] =
        "an edge came on INT#d in a sleep from which the datasheet lets only a low "
        "level wake it, so it slept on; what a real chip may do beyond that is "
        "not simulated",
    [GAP_SELF_PROGRAMMING] = "the firmware uses SPMCSR: the time of flash writes, the fuses and "
                             "the signature are not simulated",
    [GAP_OSCILLATOR] =
        "the firmware writes OSCCAL, which is not simulated: the clock stays as it is",
    [GAP_BOOT_VECTORS] =
        "the firmware moves the interrupt vectors with IVSEL, which is not simulated",
    [GAP_TIMER_SHUT_DOWN] = "the firmware sets Timer#d up while PRR has it shut down; a board "
                            "ignores that, which is not simulated; clear its bit in PRR first",
    [GAP_RX_PIN] = "a change on #p would interrupt, but the edges of --serial are not simulated "
                   "there; stand in for the start bit with --input",
};

const struct remark *find_remark(const struct firmware *firmware, enum mcu_remark kind, int detail)
{
    const struct remark *end = firmware->remarks + firmware->run.remark_count;
    for (const struct remark *remark = firmware->remarks; remark < end; remark++)
        if (remark->kind == kind && (detail == ANY_DETAIL || remark->detail == detail))
            return remark;
    return NULL;
}

void describe_remark(struct line *line, const struct firmware *firmware,
                     const struct remark *remark)
{
    const char *text = REMARKS[remark->kind];
    const char *mark = text + strcspn(text, "#");
    line_add(line, "%.*s", (int)(mark - text), text);
    if (!*mark)
        return;
    struct words detail = mark[1] == 'p'   ? pin_words(firmware->setup.name, remark->detail)
                          : mark[1] == 'x' ? words_of("%02X", remark->detail)
                                           : words_of("%d", remark->detail);
    line_add(line, "%s%s", detail.text, mark + 2);
}

static void report_empty_bus(const struct firmware *firmware, struct diagnostics *diagnostics)
{
    enum { MOST_NAMED = 6 };
    struct line addresses = {0};
    int count = 0;
    for (int i = 0; i < firmware->run.remark_count; i++)
        if (firmware->remarks[i].kind == I2C_UNANSWERED && count++ < MOST_NAMED)
            line_item(&addresses, "%02XH", firmware->remarks[i].detail);
    if (count > MOST_NAMED)
        line_add(&addresses, " and %d more", count - MOST_NAMED);
    if (count > 0)
        report(
            diagnostics,
            note_of("i2c-unanswered", 0, find_remark(firmware, I2C_UNANSWERED, ANY_DETAIL)->time),
            "nothing on the I2C bus answers at %s; %s", addresses.text,
            find_remark(firmware, I2C_UNANSWERED, RTC_ADDRESS)
                ? "--i2c ds3231 or --i2c ds1307 puts a clock at 68H"
                : "no device but a clock at 68H can be simulated");
}

void report_remarks(const struct firmware *firmware, struct diagnostics *diagnostics)
{
    const struct remark *stack = find_remark(firmware, STACK_IN_GLOBALS, ANY_DETAIL);
    if (stack)
        report(diagnostics, warning_of("firmware-stack", 0, stack->time),
               "the stack has reached the globals, which end at 0x%04X, at address %s; make the "
               "local or global arrays smaller, or keep constants in flash with F() or PROGMEM",
               firmware->image.globals_end - 1,
               address_words(&firmware->image, (uint32_t)stack->detail).text);
    if (firmware->left_out.length > 0)
        report(diagnostics, note_of("assumption", 0, 0),
               "it was built with Arduino's tools, and without this from platformio.ini: %.200s; "
               "to run PlatformIO's own build, give its firmware.elf",
               firmware->left_out.text);
    report_empty_bus(firmware, diagnostics);
    for (int i = 0; i < firmware->run.remark_count; i++) {
        const struct remark *remark = &firmware->remarks[i];
        struct line words = {0};
        if (remark->kind < GAP_REGISTER)
            continue;
        describe_remark(&words, firmware, remark);
        report(diagnostics, note_of("not-simulated", i, remark->time), "%s", words.text);
    }
}
