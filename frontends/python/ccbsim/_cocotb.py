"""A chip on the wires of a design that cocotb simulates."""

from importlib import import_module
from typing import Any

from ._chip import Chip
from ._library import NEVER, Error, lib

LEVELS = {"0": 0, "L": 0, "1": 1, "H": 1}

Levels = dict[str, int | None]
Signal = Any  # cocotb's handle; cocotb itself is imported only when it is used


class Follower:
    """A moment's levels are held back until it is over, since only its last ones count."""

    def __init__(self, chip: Chip, wires: dict[str, Signal]) -> None:
        self.triggers = import_module("cocotb.triggers")
        self.get_sim_time = import_module("cocotb.utils").get_sim_time
        self.chip = chip
        self.handle = chip._master_handle()
        self.wires = wires
        self.power_on = 0
        self.power_on = self.time() - lib.ccbsim_now(self.handle)
        self.given: Levels = {}
        self.held: Levels = {}
        self.has_started = False
        self.disturbed = self.triggers.Event()

    def time(self) -> int:
        return round(float(self.get_sim_time("ps"))) - self.power_on

    def give_held(self) -> None:
        held, self.held = self.held, {}
        bus = ("CE", "CL")
        self.has_started |= any({held.get(pin), self.given.get(pin)} == {0, 1} for pin in bus)
        self.chip._has_traffic |= self.has_started
        for pin, level in held.items():
            # A design's outputs are unknown until its reset, and that is no fault.
            if (level is not None or self.has_started) and level != self.given.get(pin, "unset"):
                self.given[pin] = level
                self.chip._set_input(self.handle, pin, level)

    def catch_up(self, is_last: bool = False) -> None:
        behind = self.time() - lib.ccbsim_now(self.handle)
        if behind > 0 or is_last:
            self.give_held()
        self.chip._done(lib.ccbsim_wait(self.handle, behind))
        self.disturbed.set()

    async def watch(self, signal: Signal) -> None:
        has_change = hasattr(type(signal), "value_change")  # since cocotb 2
        change = signal.value_change if has_change else self.triggers.Edge(signal)
        while not self.chip.closed:
            self.catch_up()
            self.held = {
                pin: LEVELS.get(str(wire.value).upper()) for pin, wire in self.wires.items()
            }
            await change

    async def keep_time(self, do: Signal) -> None:
        """Wakes whenever DO or a callback may be due."""
        while not self.chip.closed:
            self.catch_up()
            if do is not None:
                do.value = int(self.chip.read("DO") is not False)
            self.disturbed.clear()
            wakers = [self.disturbed.wait()]
            due = 0 if self.held else lib.ccbsim_next_change(self.handle)
            if due != NEVER and (do is not None or self.chip._callback):
                span = max(due - self.time(), 1)
                wakers.append(self.triggers.Timer(span, "ps", round_mode="ceil"))
            await self.triggers.First(*wakers)


def follow(
    chip: Chip,
    ce: Signal,
    cl: Signal,
    di: Signal,
    *,
    inh: Signal = None,
    osc: Signal = None,
    do: Signal = None,
) -> None:
    """Puts the chip on a design's wires until it is closed. Call it from a cocotb test.

    `do` is an input of the design, which gets the chip's DO as if it had a pull-up.
    """
    # Changes at one time apply in this order, as they do in a capture.
    given = {"DI": di, "CL": cl, "CE": ce, "INH": inh, "OSC": osc}
    wires = {pin: signal for pin, signal in given.items() if signal is not None}
    for pin, signal in wires.items():
        if len(str(getattr(signal, "value", ""))) != 1:
            raise Error(f"{pin} is not given a signal of one bit; give one such as dut.ce")
        if sum(signal is other for other in wires.values()) > 1:
            raise Error(f"{pin} has the same signal as another pin; give each its own")
    if do is not None and "DO" not in chip.pins:
        raise Error("this part has no DO; leave out `do`")
    follower = Follower(chip, wires)
    chip._leader = follower
    start_soon = import_module("cocotb").start_soon
    for signal in wires.values():
        start_soon(follower.watch(signal))
    start_soon(follower.keep_time(do))
