"""A chip on the wires of a design that cocotb simulates."""

from importlib import import_module
from typing import Any

from ._chip import Chip
from ._library import NEVER, Error, lib

LEVELS = {"0": 0, "L": 0, "1": 1, "H": 1}

Signal = Any  # cocotb's handle; cocotb itself is imported only when it is used


class Follower:
    def __init__(self, chip: Chip, wires: dict[str, Signal]) -> None:
        self.triggers = import_module("cocotb.triggers")
        self.get_sim_time = import_module("cocotb.utils").get_sim_time
        self.chip = chip
        self.handle = chip._master_handle()
        self.wires = wires
        self.levels: dict[str, int | None] = {}
        self.has_started = False
        self.power_on = self.time() - lib.ccbsim_now(self.handle)
        self.disturbed = self.triggers.Event()

    def time(self) -> int:
        return round(float(self.get_sim_time("ps")))

    def catch_up(self) -> None:
        """Also runs before each question, which may come ahead of the task for the last edge."""
        behind = self.time() - self.power_on - lib.ccbsim_now(self.handle)
        self.chip._done(lib.ccbsim_wait(self.handle, behind))
        now = {pin: LEVELS.get(str(wire.value).upper()) for pin, wire in self.wires.items()}
        self.has_started |= any({now[pin], self.levels.get(pin)} == {0, 1} for pin in ("CE", "CL"))
        for pin, level in now.items():
            # A design's outputs are unknown until its reset, and that is no fault.
            if (level is not None or self.has_started) and level != self.levels.get(pin, "unset"):
                self.levels[pin] = level
                self.chip._set_input(self.handle, pin, level)
        self.disturbed.set()

    async def watch(self, signal: Signal) -> None:
        has_change = hasattr(type(signal), "value_change")  # since cocotb 2
        change = signal.value_change if has_change else self.triggers.Edge(signal)
        while not self.chip.closed:
            self.catch_up()
            await change

    async def drive(self, do: Signal) -> None:
        while not self.chip.closed:
            do.value = int(self.chip.read("DO") is not False)
            self.disturbed.clear()
            wakers = [self.disturbed.wait()]
            due = lib.ccbsim_next_change(self.handle)
            if due != NEVER:
                span = max(due - lib.ccbsim_now(self.handle), 1)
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
    # Changes that are seen together apply in this order, as they do in a capture.
    given = {"INH": inh, "OSC": osc, "DI": di, "CL": cl, "CE": ce}
    wires = {pin: signal for pin, signal in given.items() if signal is not None}
    for pin, signal in wires.items():
        if len(str(signal.value)) != 1:
            raise Error(f"{pin} is given a signal of several bits; give it a wire of its own")
    if do is not None and "DO" not in chip.pins:
        raise Error("this part has no DO; leave out `do`")
    follower = Follower(chip, wires)
    chip._catch_up = follower.catch_up
    start_soon = import_module("cocotb").start_soon
    for signal in wires.values():
        start_soon(follower.watch(signal))
    if do is not None:
        start_soon(follower.drive(do))
