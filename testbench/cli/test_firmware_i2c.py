"""The I2C bus, empty or with a clock on it. Python's calendar says what the clock should read."""

from datetime import datetime, timedelta

from firmware_case import FirmwareCase, messages, said

from avr import compile_main

MASTER = """
static uint8_t go(uint8_t bits)
{
    TWCR = 1 << TWINT | 1 << TWEN | bits;
    loop_until_bit_is_set(TWCR, TWINT);
    return TWSR;
}
static uint8_t put(uint8_t byte) { TWDR = byte; return go(0); }
static void end(void) { TWCR = 1 << TWINT | 1 << TWEN | 1 << TWSTO; while (TWCR & 1 << TWSTO); }
static void point(uint8_t at) { go(1 << TWSTA); put(0xD0); put(at); }
static void set(uint8_t at, uint8_t value) { point(at); put(value); end(); }
static void tell(uint8_t at, uint8_t count)
{
    point(at); go(1 << TWSTA); put(0xD1);
    while (count--) { go(count ? 1 << TWEA : 0); say(TWDR); }
    end();
}
EMPTY_INTERRUPT(WDT_vect)
static void sleep_2048_ms(void)
{
    WDTCSR = 1 << WDCE | 1 << WDE; WDTCSR = 1 << WDIE | 7;
    set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei(); sleep_mode(); wdt_disable();
}
"""


def registers(time):
    fields = time.second, time.minute, time.hour, time.isoweekday() % 7 + 1, time.day, time.month
    return [int(str(field), 16) for field in (*fields, time.year % 100)]


class Bus(FirmwareCase):
    def clock(self, body, option):
        return self.figures(body, "--i2c", option, before=MASTER, flags=(), until="2.2s")

    def test_an_empty_bus(self):
        body = """TWBR = 72; TCCR1B = 2; say(go(1 << TWSTA)); TCNT1 = 0; uint8_t status = put(0xD0);
            say(TCNT1 / 20); say(status); say(go(1 << TWSTA)); say(put(0x4F)); end(); say(TWSR);"""
        report = self.run_main(body, before=MASTER)
        self.assertEqual(said(report), [0x08, 9, 0x20, 0x10, 0x48, 0xF8])
        self.assertRegex(messages(report, "i2c-unanswered"), "at 68H, 27H; --i2c ds3231")

    def test_it_keeps_the_calendar(self):
        elf = compile_main("show(0); tell(0, 7); sleep_2048_ms(); tell(0, 7); stop();", MASTER)
        for option, start in (
            ("ds3231", "2025-01-01T12:00:00"),
            ("ds1307=2024-02-28T23:59:59", ""),
            ("ds3231=2023-02-28 23:59:58", ""),
            ("DS3231=2031-12-31T23:59:59", ""),
            ("ds1307=2026-09-30T23:59:59", ""),
            ("ds1307=2026-08-30T09:59", ""),
        ):
            time = datetime.fromisoformat(start or option[7:])
            found = said(self.report(elf, "--i2c", option, "--until", "2.2s"))
            self.assertEqual(found, registers(time) + registers(time + timedelta(seconds=2)))

    def test_twelve_hours_and_the_alarms(self):
        body = """set(2, 0x71); set(7, 1); set(8, 0x80); set(9, 0x80); set(10, 0x80); tell(15, 1);
            sleep_2048_ms(); tell(2, 3); tell(15, 1); set(15, 0); tell(15, 1);"""
        found = self.clock(body, "ds3231=2025-03-01T23:59:59")
        self.assertEqual(found, [0x08, 0x52, 1, 0x02, 0x09, 0])

    def test_a_ds1307_halts_and_has_ram(self):
        body = "set(0, 0x85); set(63, 77); sleep_2048_ms(); tell(63, 2);"
        self.assertEqual(self.clock(body, "ds1307"), [77, 0x85])

    def test_what_the_clock_lacks_is_said(self):
        report = self.run_main("set(14, 0); tell(17, 1);", "--i2c", "ds3231", before=MASTER)
        self.assertRegex(messages(report, "not-simulated"), "SQW.*temperature")

    def test_bad_options(self):
        elf = compile_main("")
        self.refused(["replay", elf, "--i2c", "pcf8563"], "ds3231 or ds1307")
        for time in "2025-02-29", "1999-01-01", "2025-01-01T24:00", "2025-01-01T12", "noon", "":
            self.refused(["replay", elf, "--i2c", f"ds3231={time}"], "ds3231=2025-01-01T12:00:00")
        self.refused(["replay", compile_main("", mcu="attiny85"), "--i2c", "ds1307"], "no I2C")
