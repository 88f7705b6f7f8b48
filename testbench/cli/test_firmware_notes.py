"""What is not simulated, and what the user gave in vain, is said."""

from firmware_case import FirmwareCase, messages, shown
from harness import CCBSIM, codes

from avr import compile_main

# Firmware that is silent is run for the whole usual time, which a slow clock makes cheap.
SLOW = ("--mcu-clock", "100kHz")


class Gaps(FirmwareCase):
    def test_each_is_named(self):
        for mcu, gaps in {
            "atmega328p": {
                "ACSR = 1 << ACIE;": "analog comparator",
                "ADMUX = 0xC8; ADCSRA = 0xC7;": "temperature sensor",
                "ADCSRB = 3; ADCSRA = 0xA7;": "auto trigger",
                "TWAR = 0x20;": "I2C port is a slave",
                "SPCR = 0xC0; SPCR = 0;": "SPI port is a slave",
                "PRR = 1 << PRTIM1; TCCR1B = 3; PRR = 0;": "Timer1 up while PRR",
                "OSCCAL = 9;": "OSCCAL",
                "SPMCSR = 9;": "SPMCSR",
                "MCUCR = 1; MCUCR = 2;": "IVSEL",
                "TCCR0B = 9; _delay_us(99); GPIOR0 = TCNT0;": "reserved mode",
                "UCSR0C = 0xC0; UCSR0B = 8; UDR0 = 65; _delay_us(99);": "SPI, synchronous",
            },
            "atmega2560": {
                "XMCRA = 0x80;": "register at 0x74",
                "UCSR2B = 8; UDR2 = 1;": "UART2",
                "": "goes to sleep while",
            },
            "atmega32u4": {"USBCON = 0x80;": "USB", "TCCR4A = 0x82;": "Timer4"},
            "attiny85": {"USICR = 0x10;": "USI", "TCCR0A = 0x80;": "pins of Timer0"},
        }.items():
            report = self.run_main("".join(gaps), mcu=mcu)
            for phrase in gaps.values():
                self.assertIn(phrase, messages(report, "not-simulated"))
            self.assertEqual((codes(report), report["firmware"]["serial"]), (set(), ""))
            self.assertNotIn("No problems", self.ccbsim("replay", "main.elf", "--until", "0.1s"))

    def test_serial_text_makes_no_edges(self):
        body = "PCMSK2 = 1; PCICR = 4; _delay_ms(20);"
        report = self.run_main(body, "--serial", "a@30ms")
        self.assertIn("a change on PD0", messages(report, "not-simulated"))

    def test_flag_registers_and_reset_values(self):
        body = "TIFR0 = 255; TIFR1 = 255; EIFR = 255; PCIFR = 255;"
        body += "say(TIFR0 | TIFR1 | EIFR | PCIFR); say(TWDR); say(TWAR);"
        self.assertEqual(self.figures(body), [0, 0xFF, 0xFE])

    def test_saving_power_draws_none(self):
        body = "ACSR |= 1 << ACD; DIDR0 = 3; PRR = 0xFF; GPIOR1 = 1; sleep_bod_disable();"
        self.assertEqual(self.run_main(body)["diagnostics"], [])

    def test_a_part_runs_as_its_namesake(self):
        for mcu in "atmega8a atmega88a atmega128a atmega644pa attiny84a".split():
            report = self.run_main("show(5);", mcu=mcu)
            self.assertEqual((shown(report), report["diagnostics"]), (5, []), mcu)


class Advice(FirmwareCase):
    def test_a_later_until_is_offered_only_where_it_could_help(self):
        for body, mcu, phrase in (
            ("sei(); for (;;) sleep_mode();", "atmega328p", "stopped for good"),
            ("TCCR0B = TIMSK0 = 1; stop();", "atmega328p", "stopped for good"),
            ("USBCON = 0x80; while (!(UDINT & 8));", "atmega32u4", "while (!Serial)"),
            ("DDRB = 0; SPCR = 0x50; SPDR = 1;", "atmega328p", "make SCK and MOSI outputs"),
        ):
            words = ["replay", compile_main(body, mcu=mcu), *SLOW]
            self.refused(words, phrase)
            self.assertNotIn("--until", self.shell(CCBSIM, *words, status=2).stderr)

    def test_firmware_that_is_only_slow(self):
        elf = compile_main("UCSR0B = 1 << RXEN0; _delay_ms(300); show(1); stop();")
        advice = messages(self.report(elf, "--until", "0.1s"), "firmware-silent")
        self.assertIn("later --until", advice)
        self.assertNotIn("serial", advice)

    def test_a_receiver_that_is_on_proves_no_wait(self):
        elf = compile_main("UCSR0B = 1 << RXEN0; for (;;) GPIOR0 = 1;")
        self.refused(["replay", elf, *SLOW], "later --until", "could also be waiting for serial")


class UnusedInput(FirmwareCase):
    def test_serial_text(self):
        take = "UCSR0B = 1 << RXEN0; loop_until_bit_is_set(UCSR0A, RXC0); show(UDR0);"
        for body, text, phrase in (
            ("", "x", "1 byte of --serial: it never turned its UART's receiver on"),
            (take, "xyz", "2 bytes of --serial: it does not read them"),
            (take, "x", ""),
        ):
            report = self.run_main(body, "--serial", text)
            self.assertIn(phrase, messages(report, "unused-input"))
            self.assertEqual(codes(report), {"unused-input"} if phrase else set())

    def test_pins_and_the_clock(self):
        words = ["--input", "D2=1,D3=1,D4=1", "--analog", "A1=1V", "--i2c", "ds1307"]
        told = messages(self.run_main("DDRD = 16; show(PIND & 4);", *words), "unused-input")
        for phrase in "D3, but the firmware was not", "D4, but the firmware makes", "A1", "--i2c":
            self.assertIn(phrase, told)
        self.assertNotIn("D2", told)
