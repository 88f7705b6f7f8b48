"""What ccbsim adds to libsimavr's own time, and whether it keeps up with a live analyzer."""

from pathlib import Path

import avr
import formats
from measure import Command, cpu_seconds, peak_megabytes
from traffic import standard_load

SECONDS = 10
TURNS = 3
LIVE_RATE = 24_000_000

REFRESH = "PORTB |= DO; for (uint16_t n = 0;; n++) { show(n); _delay_ms(20); }"
NONSTOP = "PORTB |= DO; for (uint16_t n = 0;; n++) show(n);"
FAST = "SPCR &= ~(1 << SPR1);"
SLEEPER = """PORTB |= DO; WDTCSR = 1 << WDCE | 1 << WDE; WDTCSR = 1 << WDIE | 6; sei();
    set_sleep_mode(SLEEP_MODE_PWR_DOWN); for (uint16_t n = 0;; n++) { show(n); sleep_mode(); }"""
LOADS: tuple[tuple[str, str, list[str]], ...] = (
    ("bit-banged, a refresh every 20 ms", REFRESH, []),
    ("bit-banged without a pause", NONSTOP, []),
    ("SPI at 250 kHz, a refresh every 20 ms", REFRESH, ["-DSPI_MODE=3"]),
    ("SPI at 250 kHz without a pause", NONSTOP, ["-DSPI_MODE=3"]),
    ("SPI at 4 MHz, a refresh every 20 ms", FAST + REFRESH, ["-DSPI_MODE=3"]),
    ("SPI at 4 MHz without a pause", FAST + NONSTOP, ["-DSPI_MODE=3"]),
    ("asleep, a refresh every second", SLEEPER, []),
)


def print_row(build: Path, name: str, elf: str) -> None:
    """The fastest of a few turns each: a busy machine only ever adds time."""
    commands: list[Command] = [
        [build / "bin/simavr_alone", elf, str(SECONDS)],
        [build / "bin/ccbsim", "replay", elf],
    ]
    turns = [[cpu_seconds(command) for command in commands] for _ in range(TURNS)]
    alone, ours = (min(turn[side] for turn in turns) for side in (0, 1))
    print(f"| {name} | {alone:.2f} s | {ours:.2f} s | {alone / ours:.0%} |", flush=True)


def print_firmware_table(build: Path) -> None:
    print(f"| {SECONDS} s of firmware | libsimavr alone | ccbsim | speed |\n|---|---|---|---|")
    print_row(build, "the example timer", avr.build_timer())
    for name, body, flags in LOADS:
        print_row(build, name, avr.compile_main(body, "EMPTY_INTERRUPT(WDT_vect)", *flags))


def print_live_table(build: Path) -> None:
    with open("second.bin", "wb") as file:
        for levels, count in formats.runs(standard_load(1), LIVE_RATE):
            file.write(bytes([levels]) * count)
    print("| raw samples at 24 MHz | processor time, with `cat` | peak memory |\n|---|---|---|")
    for seconds in 100, 1000:
        source = "cat" + " second.bin" * seconds
        pipeline = f"{source} | {build}/bin/ccbsim decode - --rate {LIVE_RATE} >/dev/null"
        command: Command = ["sh", "-c", pipeline]
        cost, peak = cpu_seconds(command), peak_megabytes(command)
        print(f"| {seconds} s | {cost:.2f} s | {peak:.1f} MB |", flush=True)
