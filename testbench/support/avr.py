"""Building AVR firmware for tests and benchmarks."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIRMWARE = ROOT / "testbench/avr/firmware"
TIMER = ROOT / "traces/sketches/timer"

HEADERS = "avr/eeprom.h avr/interrupt.h avr/sleep.h avr/wdt.h util/delay.h ccb.h say.h".split()


def compile_firmware(source: Path, *flags: str, output: str = "", mcu: str = "atmega328p") -> str:
    output = output or f"{source.stem}.elf"
    options = [f"-mmcu={mcu}", "-Os", "-std=gnu11", "-DF_CPU=16000000", f"-I{FIRMWARE}", *flags]
    subprocess.run(["avr-gcc", *options, str(source), "-o", output], check=True)
    return output


def compile_main(body: str, before: str = "", *flags: str, mcu: str = "atmega328p") -> str:
    """Firmware that starts the bus of ccb.h and then does `body`."""
    source = Path("main.c")
    includes = "".join(f"#include <{header}>\n" for header in HEADERS)
    source.write_text(f"{includes}{before}\nint main(void) {{ bus_start(); {body} }}\n")
    return compile_firmware(source, *flags, mcu=mcu)


def build_timer() -> str:
    """The example sketch, by the script that users run."""
    command = [str(ROOT / "scripts/sketch"), "--build-only", str(TIMER), "timer"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return "timer/timer.ino.elf"
