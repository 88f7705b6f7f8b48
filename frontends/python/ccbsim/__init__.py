"""Sanyo/onsemi LCD drivers on the CCB bus, for tests in Python. Times are in seconds."""

from ._chip import Chip, Diagnostic, parts
from ._cocotb import follow
from ._library import Error, version

__all__ = ["Chip", "Diagnostic", "Error", "follow", "parts"]
__version__ = version()
