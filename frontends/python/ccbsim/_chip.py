"""One driver, with its glass and a bus master."""

import itertools
import math
import os
import weakref
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from ._library import SECOND, Error, PinCallback, decoded, in_range, last_error, lib, picoseconds

INPUTS = ("CE", "CL", "DI", "INH", "OSC")
CONDITIONS = ("fosc", "vdd", "vlcd", "vlcd4")
UNDEFINED = 2
LSB_FIRST = 8
FASTEST_CLOCK = 500_000_000
ADVICE_FOR_C = ". The level given was 2"

File = str | os.PathLike[str]
Result = TypeVar("Result")


@dataclass(frozen=True)
class Diagnostic:
    """A problem that was found. `severity` is "warning" or "note", and `first` is a time."""

    code: str
    severity: str
    message: str
    count: int
    first: float


def listed(item_at: Callable[[int], Result]) -> Iterator[Result]:
    return itertools.takewhile(bool, map(item_at, itertools.count()))


def encoded(text: File | None) -> bytes | None:
    return None if text is None else os.fsencode(text)


def parts() -> list[str]:
    """The names of the parts that have a model."""
    return [decoded(name) for name in listed(lib.ccbsim_part_name)]


class Chip:
    """A driver at power-on. Use it in a `with` block, which ends the run and writes the dump.

    The part may be left out if the panel or the layout names it. `fosc` is in hertz, and the
    supplies are in volts.
    """

    def __init__(
        self,
        part: str | None = None,
        *,
        panel: File | None = None,
        layout: File | None = None,
        dump: File | None = None,
        fosc: float | None = None,
        vdd: float | None = None,
        vlcd: float | None = None,
        vlcd4: float | None = None,
    ) -> None:
        self._pointer: int = lib.ccbsim_open(encoded(part), encoded(layout), encoded(panel))
        if not self._pointer:
            raise last_error()
        self._release = weakref.finalize(self, lib.ccbsim_close, self._pointer)
        self._final: list[Diagnostic] = []
        self._callback = PinCallback(0)
        self._is_calling_back = False
        self._raised: BaseException | None = None
        self._catch_up: Callable[[], None] | None = None  # with the simulator that it follows
        for index, value in enumerate((fosc, vdd, vlcd, vlcd4)):
            if value is not None and lib.ccbsim_configure(self._pointer, index, value) != 0:
                raise Error(f"{CONDITIONS[index]} cannot be {value}; give it in hertz or volts")
        if dump is not None:
            self._done(lib.ccbsim_dump(self._pointer, encoded(dump)))

    def __enter__(self) -> "Chip":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends the run. After this, only `diagnostics` and `warnings` can be read."""
        if self.closed:
            return
        lib.ccbsim_finish(self._idle_handle())
        self._final = self.diagnostics
        self._done(self._release())

    @property
    def closed(self) -> bool:
        return not self._release.alive

    def _handle(self) -> int:
        if self.closed:
            raise Error("the chip is closed; do this inside its `with` block")
        if self._catch_up and not self._is_calling_back:
            self._catch_up()
        return self._pointer

    def _idle_handle(self) -> int:
        if self._is_calling_back:
            raise Error("a callback may read its chip, but not drive it")
        return self._handle()

    def _master_handle(self) -> int:
        if self._catch_up:
            raise Error("this chip follows a design, which alone sets its inputs and its time")
        return self._idle_handle()

    def _done(self, succeeded: object) -> None:
        raised, self._raised = self._raised, None
        if raised:
            raise raised
        if not succeeded:
            raise last_error()

    # Driving it

    def send(
        self, address: int, data: Iterable[int], bits: int | None = None, *, hz: float = 1e6
    ) -> None:
        """One whole transfer. Each byte goes lowest bit first; `bits` leaves out the last few."""
        payload = bytes(iter(data))
        bits = in_range("bits", 8 * len(payload) if bits is None else bits, 0, 8 * len(payload))
        address = in_range("the address", address, 0, 0xFF)
        clock = in_range("hz", round(hz), 1, FASTEST_CLOCK)
        self._done(lib.ccbsim_send(self._master_handle(), address, payload, bits, clock))

    def spi(self, byte: int, *, hz: float = 1e6, mode: int = 0, lsb_first: bool = False) -> int:
        """Clocks a byte out as an SPI peripheral does, and returns the byte that came in on DO."""
        answer: int = lib.ccbsim_spi(
            self._master_handle(),
            in_range("the byte", byte, 0, 0xFF),
            in_range("hz", round(hz), 1, FASTEST_CLOCK),
            in_range("the mode", mode, 0, 3) | (LSB_FIRST if lsb_first else 0),
        )
        self._done(answer >= 0)
        return answer

    def write(self, pin: str, level: int | None) -> None:
        """Sets CE, CL, DI, INH or OSC now. Any level but 0 is high, and None is undefined."""
        if pin.upper() not in INPUTS:
            raise Error(f"'{pin}' is no input; give one of {', '.join(INPUTS)}")
        if isinstance(level, str):
            raise Error(f"the level is the string '{level}'; give a number, a bool or None")
        self._set_input(self._master_handle(), pin.upper(), level)

    def _set_input(self, handle: int, pin: str, level: int | None) -> None:
        code = UNDEFINED if level is None else bool(level)
        lib.ccbsim_set_input(handle, lib.ccbsim_now(handle), INPUTS.index(pin), code)
        self._done(True)

    def wait(self, seconds: float) -> None:
        """Lets time pass, as firmware's delay does."""
        self._done(lib.ccbsim_wait(self._master_handle(), picoseconds(seconds)))

    def press(self, key: int) -> None:
        """Holds down a key, from 1 for KD1 to 30, until it is released."""
        self._set_key(key, True)

    def release(self, key: int) -> None:
        self._set_key(key, False)

    def _set_key(self, key: int, pressed: bool) -> None:
        handle = self._idle_handle()
        key = in_range("the key", key, 1, 30)
        if lib.ccbsim_set_key(handle, lib.ccbsim_now(handle), key, pressed) != 0:
            raise Error("this part scans no keys; `ccbsim chips` lists those that do")
        self._done(True)

    # Reading it

    @property
    def now(self) -> float:
        """The seconds since power-on."""
        return float(lib.ccbsim_now(self._handle()) / SECOND)

    def text(self, row: str) -> str:
        """What a row of the panel reads."""
        return decoded(self._ask(lib.ccbsim_text, row, "panel-row"))

    def visible(self, segment: str) -> bool:
        """Whether the glass at "D17" or "S5.COM2" is heading for dark. Undefined glass is not."""
        return bool(self._ask(lib.ccbsim_visible, segment, "no-such-segment"))

    def _ask(self, question: Callable[[int, bytes], Result], name: str, code: str) -> Result:
        """The library answers a wrong name with a warning, whose message is the first one's."""
        before = [each for each in self.diagnostics if each.code == code]
        answer = question(self._handle(), name.encode())
        for each in self.diagnostics:
            if each.code == code and each not in before:
                raise Error(each.message if each.count == 1 else f"'{name}' is not there either")
        return answer

    def latch(self, name: str) -> bool | None:
        """A bit by its name in the datasheet, such as "D17" or "SC". None if it is undefined."""
        if not lib.ccbsim_has_latch(self._handle(), name.encode()):
            raise Error(f"this part has no bit '{name}'; `ccbsim chips PART` lists its bits")
        level: int = lib.ccbsim_latch(self._pointer, name.encode())
        return None if level == UNDEFINED else bool(level)

    @property
    def pins(self) -> list[str]:
        """The outputs, named as in a dump."""
        return [decoded(name) for name in listed(partial(lib.ccbsim_pin_name, self._handle()))]

    def volts(self, pin: str) -> float:
        """The voltage on an output, such as "COM1" or "P1". NaN while it is undefined."""
        index = lib.ccbsim_pin_find(self._handle(), pin.encode())
        if index < 0:
            raise Error(f"this part has no output '{pin}'; its `pins` lists them")
        return float(lib.ccbsim_pin_volts(self._pointer, index))

    def read(self, pin: str) -> bool | None:
        """Whether an output, such as "DO", is above 0 V. None while it is undefined."""
        volts = self.volts(pin)
        return None if math.isnan(volts) else volts > 0

    def on_pin_change(self, callback: Callable[[float, str, float], object] | None) -> None:
        """Calls `callback(time, pin, volts)` for each change from now on. None stops that."""
        names = self.pins

        # ctypes would print an exception and go on, so a failed assertion would pass.
        def forward(_: int, time: int, pin: int, volts: float) -> None:
            self._is_calling_back = True
            try:
                if callback and not self._raised:
                    callback(time / SECOND, names[pin], volts)
            except BaseException as exception:
                self._raised = exception
            self._is_calling_back = False

        handle = self._idle_handle()
        self._callback = PinCallback(forward) if callback else PinCallback(0)
        lib.ccbsim_on_pin_change(handle, self._callback, None)

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes so far. Some are found only when the chip is closed."""
        if self.closed:
            return list(self._final)
        return [
            Diagnostic(
                decoded(raw[0].code),
                "warning" if raw[0].is_warning else "note",
                decoded(raw[0].message).partition(ADVICE_FOR_C)[0],
                raw[0].count,
                raw[0].first / SECOND,
            )
            for raw in listed(partial(lib.ccbsim_diagnostic_at, self._handle()))
        ]

    @property
    def warnings(self) -> list[Diagnostic]:
        return [each for each in self.diagnostics if each.severity == "warning"]

    def picture(self, path: File) -> None:
        """Writes a PNG of the glass, as it will be once it has settled."""
        self._done(lib.ccbsim_picture(self._handle(), encoded(path)))
