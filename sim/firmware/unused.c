/* What the user gave the firmware, and it did not take. */
#include "sim/firmware/firmware.h"
#include "sim/firmware/pins.h"

enum { SERIAL_SUBJECT = -1, RTC_SUBJECT = -2 };

static bool was_read(const struct firmware_run *run, int pin)
{
    for (int i = 0; i < MCU_ANALOG_INPUTS; i++)
        if (run->description.analog_pins[i] == pin && run->converted_at[i])
            return true;
    return pin < MCU_PINS && (has_pin(&run->listened, pin) || has_pin(&run->status.used, pin));
}

/* Only a note, since which bits of a port the firmware looks at is not always plain. */
static void report_pin(const struct firmware *firmware, const struct stimulus *stimulus,
                       struct diagnostics *diagnostics)
{
    int pin = stimulus->request.index;
    struct finding finding = note_of("unused-input", pin, stimulus->time);
    bool is_output = pin < MCU_PINS && has_pin(&firmware->run.status.driven, pin);
    if (stimulus->request.value != MCU_RELEASED && !was_read(&firmware->run, pin))
        report(diagnostics, finding, "%s sets %s, but the firmware %s; check the pin",
               stimulus->option, pin_words(firmware->setup.name, pin).text,
               is_output ? "makes that an output" : "was not seen to read it");
}

void report_unused(const struct firmware *firmware, struct diagnostics *diagnostics)
{
    const struct firmware_run *run = &firmware->run;
    int64_t unread = run->status.serial_unread;
    for (int i = 0; i < firmware->stimuli.count; i++) {
        const struct stimulus *stimulus = &firmware->stimuli.list[i];
        if (stimulus->time > run->now)
            break;
        if (stimulus->request.verb == MCU_DRIVE)
            report_pin(firmware, stimulus, diagnostics);
        else
            unread += i >= run->next_stimulus;
    }
    if (unread > 0)
        report(diagnostics, warning_of("unused-input", SERIAL_SUBJECT, run->reached),
               "the firmware has not taken %lld byte%s of --serial: %s", (long long)unread,
               plural(unread),
               run->status.serial_has_listened
                   ? "it does not read them, or needs a later --until"
                   : "it never turned its UART's receiver on, as Serial.begin() does");
    if (firmware->setup.rtc.kind != NO_RTC && !run->status.rtc_has_answered)
        report(diagnostics, warning_of("unused-input", RTC_SUBJECT, run->reached),
               "the firmware never addressed the clock of --i2c; that is on the MCU's own I2C "
               "port, and does not hear pins that are driven by hand");
}
