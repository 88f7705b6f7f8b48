"""As much of cocotb as ccbsim.follow() uses. Debian has no package of the real one."""

import sys
import types
from unittest import mock


class Trigger:
    def __init__(self, has_fired, due=None):
        self.has_fired, self.due = has_fired, due

    def __await__(self):
        yield self


class Event:
    is_set = False

    def set(self):
        self.is_set = True

    def clear(self):
        self.is_set = False

    def wait(self):
        return Trigger(lambda: self.is_set)


class Design:
    """Wires that a test sets, and the tasks that wait on them."""

    def __init__(self, case, names):
        self.now = 0
        self.tasks = {}
        for name in names.split():
            setattr(self, name, types.SimpleNamespace(value=0))
        cocotb = types.SimpleNamespace(
            start_soon=lambda task: self.tasks.update({task: Trigger(lambda: True)}),
            get_sim_time=lambda unit: {"ps": self.now}[unit],
            Event=Event,
            Edge=self.edge,
            Timer=self.timer,
            First=lambda *all: Trigger(lambda: any(t.has_fired() for t in all), all[-1].due),
        )
        modules = dict.fromkeys(("cocotb", "cocotb.triggers", "cocotb.utils"), cocotb)
        patch = mock.patch.dict(sys.modules, modules)
        patch.start()
        case.addCleanup(patch.stop)

    def edge(self, wire):
        def has_fired():
            before, seen[0] = seen[0], wire.value
            return before != wire.value

        seen = [wire.value]
        return Trigger(has_fired)

    def timer(self, span, unit, round_mode):
        due = self.now + {"ps": span}[unit]
        return Trigger(lambda: self.now >= due, due)

    def settle(self):
        while ready := [task for task, trigger in self.tasks.items() if trigger.has_fired()]:
            for task in ready:
                self.tasks[task] = task.send(None)

    def set(self, **levels):
        for name, level in levels.items():
            getattr(self, name).value = level
        self.settle()

    def wait(self, seconds):
        end = self.now + round(seconds * 1e12)
        while self.now < end:
            self.settle()
            self.now = min([end, *(t.due for t in self.tasks.values() if t.due)])
        self.settle()
