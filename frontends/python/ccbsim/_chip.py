"""One driver, with its glass and a bus master."""

import inspect
import itertools
import math
import os
import sys
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

from ._library import LONGEST_RUN, SECOND, Error, PinCallback
from ._library import decoded, encoded, in_range, last_error, lib, picoseconds

INPUTS = ("CE", "CL", "DI", "INH", "OSC")
CONDITIONS = {"fosc": "hertz, up to 9e6", **dict.fromkeys(("vdd", "vlcd", "vlcd4"), "0 to 100 V")}
UNDEFINED = 2
LSB_FIRST = 8
FASTEST_CLOCK = 500_000_000
ADVICE_FOR_C = ". The level given was 2"
RAISED_CODES = ("panel-row", "no-such-segment")

File = str | os.PathLike[str]
Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")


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


class Leader(Protocol):
    """The simulator that a chip follows."""

    def catch_up(self, is_last: bool = False) -> None:
        ...


def exclusive(
    method: Callable[Concatenate["Chip", Arguments], Result]
) -> Callable[Concatenate["Chip", Arguments], Result]:
    """One thread at a time. Ctrl-C on the way into a callback is kept, which ctypes would drop."""

    @wraps(method)
    def guarded(chip: "Chip", /, *words: Arguments.args, **named: Arguments.kwargs) -> Result:
        usual = sys.unraisablehook

        def keep(lost: Any) -> None:
            if isinstance(lost.exc_value, KeyboardInterrupt):
                chip._raised, chip._is_calling_back = lost.exc_value, False
            else:
                usual(lost)

        with chip._lock:
            if not chip._callback or threading.current_thread() is not threading.main_thread():
                return method(chip, *words, **named)
            sys.unraisablehook = keep
            try:
                return method(chip, *words, **named)
            finally:
                sys.unraisablehook = usual

    return guarded


def parts() -> list[str]:
    """The names of the parts that have a model."""
    return [decoded(name) for name in listed(lib.ccbsim_part_name)]


class Chip:
    """A driver at power-on. Use it in a `with` block, which ends the run and writes the dump.

    The part may be left out if the panel or the layout names it. `fosc` is in hertz, and the
    supplies are in volts. `has_osc` says that you will drive OSC.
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
        has_osc: bool = False,
    ) -> None:
        names = [None if name is None else encoded(name) for name in (part, layout, panel)]
        self._pointer: int = lib.ccbsim_open(*names)
        if not self._pointer:
            raise last_error()
        self._release = weakref.finalize(self, lib.ccbsim_abandon, self._pointer)
        self._lock = threading.RLock()
        self._final: list[Diagnostic] = []
        self._callback = PinCallback(0)
        self._is_calling_back = False
        self._raised: BaseException | None = None
        self._leader: Leader | None = None
        self._has_traffic = False
        self._dump_lacks_osc = dump is not None and not has_osc
        for index, (name, value) in enumerate(zip(CONDITIONS, (fosc, vdd, vlcd, vlcd4))):
            if value is not None and lib.ccbsim_configure(self._pointer, index, float(value)) != 0:
                raise Error(f"{name} cannot be {value}; give {CONDITIONS[name]}")
        if has_osc:
            self.write("OSC", 0)
        if dump is not None:
            self._done(lib.ccbsim_dump(self._pointer, encoded(dump)))

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"'{name}' cannot be set; give it to Chip() if it is an argument")
        super().__setattr__(name, value)

    def __enter__(self) -> "Chip":
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        self.close(failed=failure is not None)

    @exclusive
    def close(self, *, failed: bool = False) -> None:
        """Ends the run. After this, only `diagnostics` and `warnings` can be read."""
        if self.closed:
            return
        handle = self._idle_handle()
        if self._leader:
            self._leader.catch_up(is_last=True)
        if not failed:
            lib.ccbsim_finish(handle)
        self._final = self.diagnostics
        if self._has_traffic and not self.warnings and self.transfers == 0:
            message = "the bus moved, but no transfer reached the chip; check which wire is which"
            self._final.append(Diagnostic("no-transfer", "warning", message, 1, self.now))
        self._release.detach()
        self._done((lib.ccbsim_abandon if failed else lib.ccbsim_close)(handle))

    @property
    def closed(self) -> bool:
        return not self._release.alive

    def _handle(self) -> int:
        if self.closed:
            raise Error("the chip is closed; do this inside its `with` block")
        if self._leader and not self._is_calling_back:
            self._leader.catch_up()
        return self._pointer

    def _idle_handle(self) -> int:
        if self._is_calling_back:
            raise Error("a callback may read its chip, but not drive it")
        return self._handle()

    def _master_handle(self) -> int:
        if self._leader:
            raise Error("this chip follows a design, which alone sets its inputs and its time")
        return self._idle_handle()

    def _done(self, succeeded: object) -> None:
        raised, self._raised = self._raised, None
        if raised:
            raise raised
        if not succeeded:
            raise last_error()

    # Driving it

    @exclusive
    def send(
        self, address: int, data: Iterable[int], bits: int | None = None, *, hz: float = 1e6
    ) -> None:
        """One whole transfer. Each byte goes lowest bit first; `bits` leaves out the last few."""
        payload = bytes(iter(data))
        bits = in_range("bits", 8 * len(payload) if bits is None else bits, 0, 8 * len(payload))
        address = in_range("the address", address, 0, 0xFF)
        clock = in_range("hz", round(hz), 1, FASTEST_CLOCK)
        self._done(lib.ccbsim_send(self._master_handle(), address, payload, bits, clock))

    @exclusive
    def spi(self, byte: int, *, hz: float = 1e6, mode: int = 0, lsb_first: bool = True) -> int:
        """Clocks a byte out as an SPI peripheral does, and returns the byte that came in on DO."""
        answer: int = lib.ccbsim_spi(
            self._master_handle(),
            in_range("the byte", byte, 0, 0xFF),
            in_range("hz", round(hz), 1, FASTEST_CLOCK),
            in_range("the mode", mode, 0, 3) | (LSB_FIRST if lsb_first else 0),
        )
        self._has_traffic = True
        self._done(answer >= 0)
        return answer

    @exclusive
    def write(self, pin: str, level: int | None) -> None:
        """Sets CE, CL, DI, INH or OSC now. Any level but 0 is high, and None is undefined."""
        if pin.upper() not in INPUTS:
            raise Error(f"'{pin}' is no input; give one of {', '.join(INPUTS)}")
        if isinstance(level, str | bytes):
            raise Error(f"the level is {level!r}; give a number, a bool or None")
        self._set_input(self._master_handle(), pin.upper(), level)

    def _set_input(self, handle: int, pin: str, level: int | None) -> None:
        if pin == "OSC" and self._dump_lacks_osc:
            raise Error("the dump has no OSC; make the chip with has_osc=True")
        self._has_traffic |= pin == "CE" and bool(level)
        code = UNDEFINED if level is None else bool(level)
        lib.ccbsim_set_input(handle, lib.ccbsim_now(handle), INPUTS.index(pin), code)
        self._done(True)

    @exclusive
    def wait(self, seconds: float) -> None:
        """Lets time pass, as firmware's delay does."""
        span = picoseconds(seconds)
        if self.now + seconds >= LONGEST_RUN:
            raise Error("a run is limited to 46 days; wait less")
        self._done(lib.ccbsim_wait(self._master_handle(), span))

    def press(self, key: int) -> None:
        """Holds down a key, from 1 for KD1 to 30, until it is released."""
        self._set_key(key, True)

    def release(self, key: int) -> None:
        self._set_key(key, False)

    @exclusive
    def _set_key(self, key: int, pressed: bool) -> None:
        handle = self._idle_handle()
        key = in_range("the key", key, 1, 30)
        if lib.ccbsim_set_key(handle, lib.ccbsim_now(handle), key, pressed) != 0:
            raise Error("this part scans no keys; `ccbsim chips` lists those that do")
        self._done(True)

    # Reading it

    @property
    @exclusive
    def now(self) -> float:
        """The seconds since power-on."""
        return float(lib.ccbsim_now(self._handle()) / SECOND)

    @property
    @exclusive
    def transfers(self) -> int:
        """How many the chip has latched, or has answered with its keys."""
        return int(lib.ccbsim_transfers(self._handle()))

    def text(self, row: str) -> str:
        """What a row of the panel reads."""
        return decoded(self._ask(lib.ccbsim_text, row, "panel-row"))

    def visible(self, segment: str) -> bool:
        """Whether the segment "D17" or "S5.COM2" is on. One that is undefined is not."""
        return bool(self._ask(lib.ccbsim_visible, segment, "no-such-segment"))

    @exclusive
    def _ask(self, question: Callable[[int, bytes], Result], name: str, code: str) -> Result:
        """The library answers a wrong name with a warning, whose message is the first one's."""
        before = [each for each in self._findings() if each.code == code]
        answer = question(self._handle(), encoded(name))
        for each in self._findings():
            if each.code == code and each not in before:
                raise Error(each.message if each.count == 1 else f"'{name}' is not there either")
        return answer

    @exclusive
    def latch(self, name: str) -> bool | None:
        """A bit by its name in the datasheet, such as "D17" or "SC". None if it is undefined."""
        if not lib.ccbsim_has_latch(self._handle(), encoded(name)):
            raise Error(f"this part has no bit '{name}'; `ccbsim chips PART` lists its bits")
        level: int = lib.ccbsim_latch(self._pointer, encoded(name))
        return None if level == UNDEFINED else bool(level)

    @property
    @exclusive
    def pins(self) -> list[str]:
        """The outputs, named as in a dump."""
        return [decoded(name) for name in listed(partial(lib.ccbsim_pin_name, self._handle()))]

    @exclusive
    def volts(self, pin: str) -> float:
        """The voltage on an output, such as "COM1" or "P1". NaN while it is undefined."""
        index = lib.ccbsim_pin_find(self._handle(), encoded(pin))
        if index < 0:
            raise Error(f"this part has no output '{pin}'; its `pins` lists them")
        return float(lib.ccbsim_pin_volts(self._pointer, index))

    def read(self, pin: str) -> bool | None:
        """Whether an output, such as "DO", is above 0 V. None while it is undefined."""
        volts = self.volts(pin)
        return None if math.isnan(volts) else volts > 0

    @exclusive
    def on_pin_change(self, callback: Callable[[float, str, float], object] | None) -> None:
        """Calls `callback(time, pin, volts)` for each change from now on. None stops that."""
        if callback is not None and (
            not callable(callback) or inspect.iscoroutinefunction(callback)
        ):
            raise Error("the callback must be a plain function, or None")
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
    @exclusive
    def diagnostics(self) -> list[Diagnostic]:
        """The warnings and notes so far. Some are found only when the chip is closed."""
        if self.closed:
            return list(self._final)
        return [each for each in self._findings() if each.code not in RAISED_CODES]

    def _findings(self) -> list[Diagnostic]:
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

    @exclusive
    def picture(self, path: File) -> None:
        """Writes a PNG of the glass, as it will be once it has settled."""
        self._done(lib.ccbsim_picture(self._handle(), encoded(path)))
