"""Loading libccbsim and libccbsim-board, and the types of their functions."""

import ctypes
import operator
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path

FILE = "libccbsim-board.so.1"
NEVER = 2**63 - 1
SECOND = 10**12
LONGEST_RUN = 46 * 86400


class Error(Exception):
    """Something that was asked of a chip could not be done. The message says why."""


class RawDiagnostic(ctypes.Structure):
    _fields_ = [
        ("code", c_char_p),
        ("message", c_char_p),
        ("is_warning", c_int),
        ("count", c_int64),
        ("first", c_int64),
    ]


PinCallback = ctypes.CFUNCTYPE(None, c_void_p, c_int64, c_int, c_double)

# The result's type, and then the arguments'.
SIGNATURES: dict[str, tuple[type | None, list[type]]] = {
    "version": (c_char_p, []),
    "part_name": (c_char_p, [c_int]),
    "error": (c_char_p, []),
    "open": (c_void_p, [c_char_p, c_char_p, c_char_p]),
    "close": (c_int, [c_void_p]),
    "abandon": (c_int, [c_void_p]),
    "transfers": (c_int64, [c_void_p]),
    "configure": (c_int, [c_void_p, c_int, c_double]),
    "set_input": (c_int, [c_void_p, c_int64, c_int, c_int]),
    "set_key": (c_int, [c_void_p, c_int64, c_int, c_int]),
    "wait": (c_int, [c_void_p, c_int64]),
    "send": (c_int, [c_void_p, c_int, c_char_p, c_int, c_int]),
    "spi": (c_int, [c_void_p, c_int, c_int, c_int]),
    "finish": (c_int, [c_void_p]),
    "now": (c_int64, [c_void_p]),
    "next_change": (c_int64, [c_void_p]),
    "pin_name": (c_char_p, [c_void_p, c_int]),
    "pin_find": (c_int, [c_void_p, c_char_p]),
    "pin_volts": (c_double, [c_void_p, c_int]),
    "has_latch": (c_int, [c_void_p, c_char_p]),
    "latch": (c_int, [c_void_p, c_char_p]),
    "visible": (c_int, [c_void_p, c_char_p]),
    "text": (c_char_p, [c_void_p, c_char_p]),
    "on_pin_change": (None, [c_void_p, PinCallback, c_void_p]),
    "diagnostic_at": (POINTER(RawDiagnostic), [c_void_p, c_int]),
    "dump": (c_int, [c_void_p, c_char_p]),
    "picture": (c_int, [c_void_p, c_char_p]),
}


def load() -> ctypes.CDLL:
    """The library that was installed with this module comes before any other."""
    prefix = Path(__file__).resolve().parent.joinpath(*[".."] * 4).resolve()
    own = [*prefix.glob(f"lib*/{FILE}"), *prefix.glob(f"lib/*-linux-*/{FILE}")]
    try:
        library = ctypes.CDLL(str(own[0]) if own else FILE)
        for name, (result, arguments) in SIGNATURES.items():
            function = getattr(library, f"ccbsim_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as cause:
        raise ImportError(f"cannot load {FILE}: {cause}\nInstall ccbsim again.") from None
    return library


lib = load()


def decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def encoded(text: str | os.PathLike[str]) -> bytes:
    """C would stop at a zero, and take the rest of the name as read."""
    raw = os.fsencode(text)
    if not raw or b"\0" in raw:
        raise Error(f"{text!r} is no name")
    return raw


def version() -> str:
    return decoded(lib.ccbsim_version())


def last_error() -> Error:
    return Error(decoded(lib.ccbsim_error()))


def in_range(name: str, value: int, least: int, most: int) -> int:
    """ctypes would cut a large number to fit, and say nothing."""
    if not least <= operator.index(value) <= most:
        raise Error(f"{name} is {value}; give from {least} to {most}")
    return value


def picoseconds(seconds: float) -> int:
    if not 0 <= seconds < LONGEST_RUN:
        raise Error(f"the time is {seconds}; give seconds, from 0 to 46 days")
    return round(seconds * SECOND)
