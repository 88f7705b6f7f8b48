"""AVR firmware in place of a capture. All of it is built here, from our own sources."""

import random
import re
import shutil
import subprocess
from pathlib import Path

from display import Windowed
from firmware_case import shown
from harness import CCBSIM, EXAMPLES, Case, codes, read_dump, value_at

from avr import FIRMWARE, TIMER, build_timer, compile_firmware, compile_main

DIGITS = {
    "type": "7-segment",
    "name": "key",
    "at": [5, 5],
    "size": [10, 20],
    "bind": "D1-D7",
    "count": 2,
    "step": 8,
}
PANEL = {"size": [40, 30], "elements": [DIGITS]}
UNO_WIRES = {"CE": "PB2/D10", "CL": "PB5/D13", "DI": "PB3/D11", "DO": "PB4/D12"}
SERIAL = """
static void serial_start(void) { UBRR0 = 8; UCSR0B = 1 << RXEN0 | 1 << TXEN0; }
static uint8_t get(void) { loop_until_bit_is_set(UCSR0A, RXC0); return UDR0; }
static void put(uint8_t byte) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }
"""
READ_A3 = "ADMUX = 0x43; ADCSRA = 0xC7; loop_until_bit_is_clear(ADCSRA, ADSC);"
# Firmware that is silent is run for the whole usual time, which a slow clock makes cheap.
SLOW = ("--mcu-clock", "100kHz")


def keypad(*flags, **options):
    return compile_firmware(FIRMWARE / "keypad.c", *flags, **options)


def to_hex(elf, name="firmware.hex"):
    subprocess.run(["avr-objcopy", "-O", "ihex", "-R", ".eeprom", elf, name], check=True)
    return name


def address_of(elf, function, instruction):
    listing = subprocess.run(["avr-objdump", "-d", elf], capture_output=True, text=True).stdout
    found = re.search(rf"<{function}>:.*?^ *(\w+):[^\n]*\t{instruction}\b", listing, re.S | re.M)
    return f"0x{int(found[1], 16):04X}"


class Keys(Case):
    def run_keypad(self, elf, *words, until="0.3s"):
        return self.report(elf, "--panel", self.write("p.json", PANEL), "--until", until, *words)

    def test_text_and_keys_by_hand_and_by_spi(self):
        for flags in [], ["-DSPI_MODE=0"], ["-DSPI_MODE=3"], ["-DSLEEPS"]:
            with self.subTest(flags=flags):
                elf = keypad(*flags)
                report = self.run_keypad(elf)
                self.assertEqual((report["chip"], report["wires"]), ("lc75854", UNO_WIRES))
                self.assertEqual(report["text"], {"key": "00"})
                self.assertEqual(report["transfers"]["key_reads"], 0)
                for key in "01", "17", "30":
                    report = self.run_keypad(elf, "--press", f"KD{int(key)}@0.1s")
                    self.assertEqual(report["text"], {"key": key})
                    self.assertEqual(codes(report), set())

    def test_do_falls_800_ticks_after_a_press(self):
        words = [keypad(), "--press", "KD2@100ms", "--until", "0.2s", "--vcd", "pins.vcd"]
        self.ccbsim("replay", *words)
        dump = read_dump("pins.vcd")
        fall = next(time for time, level in dump["DO"] if time > 10**8 and float(level) == 0)
        read = next(time for time, level in dump["CL"] if time > 10**8)
        self.assertAlmostEqual(fall, 116_000_000, delta=20_000)
        self.assertTrue(0 < read - fall < 5000, "the firmware answers within microseconds")

    def test_keys_that_are_taken_up_late_or_read_blindly(self):
        late = keypad("-DGREETING_MS=1200")
        report = self.run_keypad(late, "--press", "KD9@1.25s", until="1.4s")
        self.assertEqual((report["text"]["key"], report["wires"]), ("09", UNO_WIRES))
        self.assertEqual(codes(report), set())
        for flags in [], ["-DSPI_MODE=3"]:
            blind = keypad("-DNEVER_LOOKS", *flags)
            self.assertEqual(self.run_keypad(blind)["text"]["key"], "00")
            self.assertEqual(self.run_keypad(blind, "--press", "KD12@0.1s")["text"]["key"], "12")

    def test_a_low_level_interrupt_on_a_pin_given_by_map(self):
        elf = compile_main(
            "show(0); EIMSK = 1; sei(); for (;;) sleep_mode();",
            "ISR(INT0_vect) { static uint8_t n; show(++n); if (n == 3) EIMSK = 0; }",
        )
        words = [elf, "--map", "DO=D2", "--until", "0.2s"]
        self.assertEqual(shown(self.report(*words)), 0)
        self.assertEqual(shown(self.report(*words, "--press", "KD1@0.1s")), 3)

    def test_a_mega_and_both_names_of_a_pin(self):
        elf = keypad("-DSPI_MODE=3", mcu="atmega2560")
        wires = {"CE": "PB0/D53", "CL": "PB1/D52", "DI": "PB2/D51", "DO": "PB3/D50"}
        press = ["--press", "KD4@0.1s"]
        for words in [elf], [to_hex(elf), "--mcu", "mega"], [elf, "--map", "CE=D53,CL=pb1,DO=D50"]:
            report = self.run_keypad(*words, *press)
            self.assertEqual((report["wires"], report["text"]["key"]), (wires, "04"))


class Running(Case):
    def test_the_example_sketch(self):
        elf = build_timer()
        words = ["--panel", TIMER / "timer.json", "--until", "1.7s", "--serial", r"75\n@0.1s"]
        words += ["--press", "KD1@0.2s,KD3@0.5s"]
        report = self.report(elf, *words)
        self.assertEqual(report["text"], {"time": "2:14", "state": "RUN"})
        self.assertIn("Set to 135 s\r\nStarted\r\n", report["firmware"]["serial"])
        self.assertEqual(codes(report), set())
        with_bootloader = elf.replace(".elf", ".with_bootloader.hex")
        hex_file = with_bootloader if Path(with_bootloader).exists() else to_hex(elf)
        self.assertEqual(self.report(hex_file, "--mcu", "nano", *words), report)

    def test_the_usual_time_the_clock_and_decode(self):
        elf = compile_main("show(1); _delay_ms(50); show(2);")
        text = self.ccbsim("replay", elf, *SLOW)
        self.assertIn("atmega328p at 100 kHz, run for 10 s", text)
        for clock, gap in ("16MHz", 0.05), ("8MHz", 0.1):
            words = [elf, "--mcu-clock", clock, "--until", "0.2s"]
            times = [each["time"] for each in self.report(*words, command="decode")["transfers"]]
            self.assertAlmostEqual(times[4] - times[3] - (times[3] - times[2]), gap, delta=1e-4)

    def test_runs_repeat_and_serve_as_regression_tests(self):
        Path("cases").mkdir()
        keypad(output="cases/keys.elf")
        to_hex("cases/keys.elf", "cases/same.hex")
        self.write("cases/keys.options", "--until 0.2s --press KD7@0.1s --pins COM1,S1_P1")
        self.write("cases/same.options", Path("cases/keys.options").read_text() + " --mcu uno")
        self.ccbsim("test", "cases", "--update")
        golden = Path("cases/keys.golden.vcd")
        self.assertEqual(golden.read_bytes(), Path("cases/same.golden.vcd").read_bytes())
        self.assertIn("2 passed", self.ccbsim("test", "cases"))
        words = ["replay", "cases/keys.elf", "--until", "0.2s", "--expect", golden, "--shown"]
        self.ccbsim(*words, "--press", "KD7@0.11s")
        self.ccbsim(*words, "--press", "KD8@0.1s", status=1)

    def test_spi_edges_in_every_mode_order_and_divider(self):
        words = ["--chip", "lc75847", "--map", "CE=D10,CL=D13,DI=D11", "--until", "10ms"]
        elf = compile_firmware(FIRMWARE / "spi_modes.c")
        report = self.report(elf, *words, "--vcd", "bus.vcd", "--timescale", "100ps")
        dump = read_dump("bus.vcd")
        pulses = list(zip(dump["CE"][1::2], dump["CE"][2::2]))
        self.assertEqual((len(pulses), report["chip"]), (64, "lc75847"))
        for n, ((rise, _), (fall, _)) in enumerate(pulses):
            lsb_first, polarity, phase = n >> 5, n >> 4 & 1, n >> 3 & 1
            divider = (4, 16, 64, 128, 2, 8, 32, 64)[n & 7]
            edges = [time for time, _ in dump["CL"] if rise < time < fall]
            self.assertEqual(value_at(dump["CL"], rise), str(polarity))
            self.assertEqual([b - a for a, b in zip(edges, edges[1:])], [625 * divider // 2] * 15)
            bits = "".join(value_at(dump["DI"], time - 1) for time in edges[phase::2])
            self.assertEqual(bits[::-1] if lsb_first else bits, "01001101")
            moves = {time for time, _ in dump["DI"] if edges[0] <= time < fall}
            self.assertLessEqual(moves, set(edges[1 - phase :: 2]))

    def test_a_fast_spi_clock_breaks_the_timing_limits(self):
        elf = keypad("-DSPI_MODE=0")
        self.assertNotIn("tphiH", codes(self.report(elf, "--until", "0.1s")))
        body = "SPCR = 1 << SPE | 1 << MSTR | 1 << DORD; show(1);"
        fast = compile_main(body, "", "-DSPI_MODE=0")
        self.assertIn("125 ns", self.ccbsim("replay", fast, "--until", "0.1s"))

    def test_inputs_are_held_and_pulsed(self):
        elf = compile_main("PORTD = 8; for (;;) { show(PIND >> 2 & 3); _delay_ms(5); }")
        for inputs, until, wanted in (
            ("D4=1", "0.1s", 0b10),
            ("D2=1,PD3=0@50ms", "0.1s", 0b01),
            ("D3=low@50ms..0.1s", "90ms", 0b00),
            ("D3=low@50ms..0.1s", "0.12s", 0b10),
            ("D2=1,D2=0@20ms..50ms", "0.1s", 0b11),
        ):
            self.assertEqual(shown(self.report(elf, "--input", inputs, "--until", until)), wanted)
        self.refused(["replay", elf, "--input", "D30=1"], "no pin 'D30'")
        self.refused(["replay", elf, "--input", "D2=2"], "D2=1")
        self.refused(["replay", elf, "--analog", "A0=9"], "A0=2.5V")
        self.refused(["replay", elf, "--serial", r"\q"], "escape")

    def test_analog_serial_and_eeprom(self):
        elf = compile_main(READ_A3 + "show(ADC);")
        report = self.report(elf, "--analog", "A3=1.25V", "--until", "0.1s")
        self.assertAlmostEqual(shown(report), 256, delta=1)

        elf = compile_main("show(0); serial_start(); for (;;) put(get());", SERIAL)
        long = "a, b@c " * 40
        words = ["--serial", r"\x41\@1s\n@60ms", "--serial", long, "--until", "0.1s"]
        self.assertEqual(self.report(elf, *words)["firmware"]["serial"], long + "A@1s\n")

        elf = compile_main("show(eeprom_read_byte(&kept));", "uint8_t EEMEM kept = 77;")
        self.assertEqual(shown(self.report(elf, "--until", "0.1s")), 77)

    def test_silent_firmware_says_what_it_waits_for(self):
        for wait, phrase in (
            ("while (!(PIND & 4)) continue;", "PD2/D2 to go high (--input PD2=1@1s)"),
            ("PORTC = 2; while (PINC >> 1 & 1) continue;", "PC1/A1/D15 to go low"),
            (f"do {{ {READ_A3} }} while (ADC < 500);", "a voltage on A3"),
            ("serial_start(); while (get() != 'e') continue;", "serial input"),
        ):
            with self.subTest(wait=wait):
                report = self.report(compile_main(wait + "show(1);", SERIAL), *SLOW)
                self.assertEqual((report["chip"], report["on"]), ("lc75854", []))
                self.assertEqual(codes(report), {"firmware-silent"})
                self.assertIn(phrase, str(report["diagnostics"]))
        words = ["replay", compile_main(""), *SLOW]
        self.refused(words, "sent nothing in 10 s", "stopped for good")

    def test_the_watchdog_restarts_it(self):
        elf = compile_main(
            "show(MCUSR >> WDRF & 1); MCUSR = 0; wdt_disable(); wdt_enable(WDTO_120MS); for (;;);"
        )
        report = self.report(elf, "--until", "0.2s")
        self.assertEqual((shown(report), report["transfers"]["latched"]), (1, 8))
        self.assertIn("the watchdog reset", str(report["diagnostics"]))

    def test_a_call_of_null_restarts_it(self):
        function = "void (*volatile hook)(void); __attribute__((noinline)) void fail(void) {"
        elf = compile_main("show(1); _delay_ms(60); fail();", function + "hook(); PORTD = 1; }")
        (note,) = self.report(elf, "--until", "0.2s")["diagnostics"]
        self.assertEqual((note["code"], note["count"]), ("firmware-restart", 3))
        self.assertIn(address_of(elf, "fail", "icall"), note["message"])

    def test_a_timer_drives_its_pin(self):
        body = "DDRD = 64; OCR0A = 199; TCCR0A = 1 << COM0A0 | 1 << WGM01; TCCR0B = 1; for (;;);"
        edges = self.edges(compile_main(body), "--mcu-clock", "20kHz")
        self.assertAlmostEqual(edges["PD6/D6"], 10 * 20_000 / 200, delta=1)


class BadFirmware(Case):
    def test_crashes_have_an_address_and_a_time(self):
        for fault, instruction, phrase in (
            ("*(volatile char *)0x1234 = 1;", "sts", "wrote to 0x1234"),
            ("PORTD = *(volatile char *)0xFFFF;", "lds", "read from 0xFFFF"),
            ("((void (*)(void))0x2000)(); PORTD = 1;", "icall", "went on to 0x4000"),
            ('asm volatile(".word 1");', ".word", "0x0001 is no instruction"),
            ("fail(); PORTD = 1;", "r?call", "stack overflowed"),
        ):
            with self.subTest(fault=fault):
                function = f"__attribute__((noinline)) void fail(void) {{ {fault} }}"
                elf = compile_main("show(5); _delay_ms(100); fail();", function)
                done = self.shell(CCBSIM, "replay", elf, status=2)
                self.assertIn(f"{address_of(elf, 'fail', instruction)}, in fail()", done.stderr)
                self.assertRegex(done.stderr, r"crashed after 10\d\.\d+ ms")
                self.assertIn(phrase, done.stderr)
                self.assertIn("D1 D3", done.stdout)
        self.refused(["replay", compile_main("*(volatile char *)0x1234 = 1;")], "wrote to 0x1234")
        astray = compile_main('asm volatile("ijmp" :: "z"(0x2000));')
        self.refused(["replay", astray], "somewhere beyond address", "where there is no code")

    def test_files_that_cannot_be_run(self):
        elf = keypad()
        lines = Path(to_hex(elf)).read_text().splitlines(keepends=True)
        self.refused(["replay", "firmware.hex"], "--mcu uno")
        self.refused(["replay", "firmware.hex", "--mcu", "esp32"], "no 'esp32'")
        self.refused(["replay", elf, "--mcu", "mega"], "built for the atmega328p")
        self.refused(["replay", EXAMPLES / "clock.ccb", "--input", "D2=1"], "not firmware")
        self.refused(["replay", CCBSIM], "only AVR firmware")
        self.refused(["replay", keypad("-c", output="part.o")], "object file")
        Path("cut.elf").write_bytes(Path(elf).read_bytes()[:300])
        self.refused(["replay", "cut.elf"], "damaged or cut short")
        for text, phrase in (
            (lines[:-1], "no end record"),
            (lines[:2] + [lines[2].replace(":10", ":11")] + lines[3:], "x.hex:3: "),
            ([":0100000000FE\n"], "checksum"),
            ([":020000040800F2\n"] + lines, "another processor"),
            ([":0180000000" + "7F\n"] + lines, "needs 32769 bytes of flash"),
        ):
            self.refused(["replay", self.write("x.hex", "".join(text)), "--mcu", "uno"], phrase)

    def test_hex_however_it_was_saved(self):
        text = Path(to_hex(keypad())).read_text()
        start_record = ":040000030000780081\n"
        for saved in (
            text.encode("utf-16"),
            ("\n" + text.lower() + "\n\x1a").encode("utf-8-sig"),
            (start_record + text).replace("\n", "\r").encode(),
        ):
            Path("saved").write_bytes(saved)
            report = self.report("saved", "--mcu", "ATmega328P", "--until", "0.1s")
            self.assertEqual(shown(report), 0x3F3F)

    def test_damage_never_brings_ccbsim_down(self):
        original = Path(keypad()).read_bytes()
        chance = random.Random(1)
        for _ in range(40):
            damaged = bytearray(original)
            for _ in range(6):
                place = chance.randrange(chance.choice([1000, len(damaged)]))
                damaged[place] ^= 1 << chance.randrange(8)
            Path("damaged").write_bytes(damaged)
            words = [CCBSIM, "replay", "damaged", "--mcu-clock", "20kHz"]
            done = subprocess.run(words, capture_output=True)
            self.assertIn(done.returncode, (0, 2), done.stderr)

    def test_without_the_avr_core(self):
        Path("bin").mkdir()
        done = self.shell(shutil.copy(CCBSIM, "bin"), "replay", keypad(), status=2)
        self.assertIn("install libsimavr-dev", done.stderr)
        self.assertNotIn("simavr", self.shell("ldd", CCBSIM).stdout)


class Window(Windowed):
    def click(self, x, y):
        self.xdotool("mousemove", x, y, "click", 1)

    def test_keypad_and_reloading(self):
        self.open(CCBSIM, "view", keypad(), "--panel", self.write("p.json", PANEL))
        self.title_has("running", 'key "00"')
        self.click(1004, 148)
        self.title_has('key "13"')

        self.write("keypad.elf", "\x7fELF")
        self.title_has("firmware error", 'key "13"')
        shutil.copy(compile_main("show(0x0607); *(volatile char *)0x1234 = 1;"), "keypad.elf")
        self.assertNotIn("error", self.title_has("crashed", 'key "71"'))
        keypad("-DSPI_MODE=3")
        self.title_has("running", 'key "00"')
        self.assertIn("4 latched", self.quit())

    def test_buttons_on_the_panel_and_typing(self):
        button = {"type": "button", "at": [0, 0], "size": [40, 30], "bind": "KD2"}
        panel = self.write("p.json", PANEL | {"elements": [button, DIGITS]})
        body = """show(0); serial_start();
            while (PINB & DO || read_keys() != 2) continue;
            show(0x5B);
            show(get() == 'q' && get() == '\\n' ? 0x7F : 0);"""
        self.open(CCBSIM, "view", compile_main(body, SERIAL), "--panel", panel)
        self.title_has("running")
        self.click(600, 240)
        self.title_has('key "2"')
        self.keys("Return", "q", "Return")
        self.title_has('key "8"')
        self.keys("Escape", "space")
        self.title_has("held")
        self.keys("r")
        self.title_has("running", 'key ""')
        self.quit()
