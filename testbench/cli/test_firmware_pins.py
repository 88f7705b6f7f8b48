"""A pin's driver, pull-up and voltage, and firmware that could not work on a board."""

from firmware_case import FirmwareCase, messages, shown
from harness import codes

from avr import compile_main

ANALOG = """static int convert(uint8_t select, uint8_t input)
{
    ADCSRB = input & 8 ? select : 0; ADMUX = 0x40 | (input & 7); ADCSRA = 0xC7;
    loop_until_bit_is_clear(ADCSRA, ADSC);
    return ADC;
}"""

# An LC75823 whose wires are set by SET(pin, level).
BY_HAND = """
static void put(uint8_t byte)
{
    for (uint8_t i = 0; i < 8; i++, byte >>= 1) {
        SET(DATA, byte & 1); _delay_us(2); SET(CLOCK, 1); _delay_us(2); SET(CLOCK, 0);
    }
}
static void picture(void)
{
    put(0x41); SET(ENABLE, 1); _delay_us(2);
    for (uint8_t i = 0; i < 20; i++) put(i ? 0 : 9);
    _delay_us(2); SET(ENABLE, 0);
}"""
PUSH_PULL = "PORT{0} = (level) ? PORT{0} | 1 << pin : PORT{0} & ~(1 << pin)"
OPEN_DRAIN = "DDR{0} = (level) ? DDR{0} & ~(1 << pin) : DDR{0} | 1 << pin"


class Bus(FirmwareCase):
    def by_hand(self, start, port, pins, way=PUSH_PULL):
        before = "enum {{ ENABLE = {}, CLOCK = {}, DATA = {} }};\n".format(*pins)
        before += f"#define SET(pin, level) {way.format(port)}\n{BY_HAND}"
        elf = compile_main(f"DDRB = PORTB = 0; {start} picture(); picture(); stop();", before)
        return [elf, "--until", "50ms"]

    def test_wires_that_would_not_be_driven(self):
        for start, port, pins, wires, phrase in (
            ("DDRD = 0xE0;", "D", (5, 6, 7), "", ""),
            ("PORTD = 0xE0; PORTD = 0; DDRD = 0xE0;", "D", (5, 6, 7), "", ""),
            ("", "D", (5, 6, 7), "CE CL DI", "pinMode"),
            ("DDRD = 0xC0;", "D", (5, 6, 7), "CE", "PD5/D5 while that is an input"),
            ("DDRD = 0xE0; picture(); DDRD = 0x60;", "D", (5, 6, 7), "DI", "only its pull-up"),
            ("DDRD = 7; UCSR0B = 8;", "D", (2, 1, 0), "CL", "UART owns"),
            ("DDRB = 0x3F; SPCR = 0x50;", "B", (4, 0, 1), "CE", "MISO"),
            ("DDRC = 0x31; TWCR = 4;", "C", (0, 4, 5), "CL DI", "I2C port owns"),
        ):
            with self.subTest(start=start):
                report = self.report(*self.by_hand(start, port, pins))
                found = [each for each in report["diagnostics"] if each["code"] == "firmware-pins"]
                self.assertEqual([each["message"][:2] for each in found], wires.split())
                self.assertIn(phrase, messages(report, "firmware-pins"))
                self.assertEqual(codes(report), {"firmware-pins"} if wires else set())

    def test_writing_the_pins_of_the_spi_port(self):
        words = self.by_hand("DDRB = 0x2C; SPCR = 0x50;", "B", (2, 5, 3))
        self.refused(["replay", *words], "while the SPI port owns it")
        blinks = "for (int i = 0; i < 9; i++) { PORTB ^= CL; show(1); }"
        self.assertEqual(self.run_main(blinks, flags=["-DSPI_MODE=3"])["diagnostics"], [])

    def test_an_open_drain_bus(self):
        report = self.report(*self.by_hand("DDRD = 0xE0;", "D", (5, 6, 7), OPEN_DRAIN))
        self.assertEqual((report["on"], codes(report)), ([1, 4], set()))
        self.assertIn("CE, CL, DI", messages(report, "open-drain"))

    def test_only_an_output_is_taken_for_inh(self):
        for start, inh in ("PORTD = 8;", None), ("PORTD = 8; DDRD = 8;", "PD3/D3"):
            words = self.by_hand(f"DDRC = 7; picture(); {start} _delay_ms(1);", "C", (0, 1, 2))
            self.assertEqual(self.report(*words)["wires"].get("INH"), inh)


class Inputs(FirmwareCase):
    def test_a_pin_has_one_voltage(self):
        tell = "_delay_us(1); say(convert(0, 0)); say(PINC & 1);"
        for start, words, wanted in (
            ("", [], [0, 0]),
            ("PORTC |= 1;", [], [1023, 1]),
            ("PORTC |= 1; MCUCR = 1 << PUD;", [], [0, 0]),
            ("PORTC |= 1; DIDR0 = 1;", ["--analog", "A0=5V"], [1023, 0]),
            ("PORTC |= 1; DDRC |= 1;", [], [1023, 1]),
            ("PORTC |= 1;", ["--analog", "A0=1V"], [204, 0]),
            ("PORTC |= 1;", ["--analog", "A0=1V@0ms..0.1ms"], [1023, 1]),
            ("", ["--analog", "PC0=4V"], [819, 1]),
            ("", ["--input", "A0=1", "--analog", "A0=1V@0ms..0.1ms"], [1023, 1]),
        ):
            level, bit = self.figures(start + tell, *words, before=ANALOG)
            self.assertEqual(bit, wanted[1], start)
            self.assert_near([level], wanted[:1], 1, start)

    def test_the_mega_and_the_leonardo(self):
        before = "volatile uint8_t j, k; ISR(PCINT1_vect) { j++; } ISR(PCINT2_vect) { k++; }"
        before += ANALOG
        body = """PCMSK1 = 5; PCMSK2 = 2; PCICR = 6; sei(); _delay_ms(30); say(j); say(k);
            say(convert(8, 15)); say(PINK >> 7);"""
        words = ["--input", "D14=1@9ms..11ms,D0=1@20ms,A9=1@10ms", "--analog", "A15=4V"]
        found = self.figures(body, *words, before=before, mcu="atmega2560")
        self.assertEqual(found[:2] + found[3:], [3, 1, 1])
        self.assert_near(found[2:3], [819])
        for name, number, bit in (
            ("A1", 6, "PINF >> 6"),
            ("A6", 8, "PIND >> 4"),
            ("D12", 9, "PIND >> 6"),
        ):
            body = f"show(convert(32, {number}) | ({bit} & 1) << 10);"
            report = self.run_main(body, "--analog", f"{name}=5V", before=ANALOG, mcu="atmega32u4")
            self.assertEqual(shown(report), 2047, name)
        self.refused(["replay", compile_main(""), "--analog", "A12=1V"], "no input 'A12'")

    def test_pin_shows_a_change_a_cycle_late(self):
        body = """uint8_t first, second; DDRB = 1;
            asm volatile("out 5, %2 \\n in %0, 3 \\n in %1, 3"
                : "=&r"(first), "=&r"(second) : "r"(1));
            say(first), say(second);"""
        self.assertEqual(self.figures(body), [0, 1])


class Stack(FirmwareCase):
    def test_the_stack_reaches_the_globals(self):
        table = "volatile char table[1500];"
        frame = "__attribute__((noinline)) void dig(int n) {{ volatile char a[{}]; a[n] = 0; }}"
        calls = "__attribute__((noinline)) void dig(int n) {{ if (n < {}) dig(n + 1); ++*table; }}"
        for function, is_warned in (
            (frame.format(450), False),
            (frame.format(560), True),
            (calls.format(200), False),
            (calls.format(300), True),
        ):
            report = self.run_main("table[1] = 0; dig(table[1]);", before=table + function)
            self.assertEqual("in dig()" in messages(report, "firmware-stack"), is_warned, function)
            self.assertEqual(codes(report), {"firmware-stack"} if is_warned else set())
