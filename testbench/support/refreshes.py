"""One refresh of each part, with random display data, from the datasheets' transfer figures."""

import random

from traffic import bits

# The address, then for each block: its display bits, its length, and its DD.
PARTS = {
    "lc75823": (0x41, [(156, 160, "")]),
    "lc75824": (0x41, [(52, 64, "00"), (52, 64, "01"), (52, 64, "10"), (48, 64, "11")]),
    "lc75826": (0x41, [(52, 72, "00"), (52, 72, "01"), (48, 72, "10"), (56, 72, "11")]),
    "lc75847": (0x85, [(108, 128, "00"), (104, 128, "01"), (104, 128, "10"), (104, 128, "11")]),
    "lc75853": (0x42, [(42, 56, "00"), (42, 56, "01"), (42, 56, "10")]),
    "lc75883": (0x42, [(57, 72, "00"), (57, 72, "01"), (57, 72, "10")]),
    "lc75878": (0x4B, [(120, 128, f"{n:03b}") for n in range(5)] + [(0, 16, "101")]),
    "lc75897": (0x86, [(0, 56, "000")] + [(128, 136, f"{n:03b}") for n in range(1, 5)]),
}


def block(chance: random.Random, display: int, length: int, dd: str) -> list[int]:
    data = [chance.getrandbits(1) for _ in range(display)]
    return data + [0] * (length - display - len(dd)) + bits(dd)


def refresh(part: str, chance: random.Random) -> list[tuple[int, list[int]]]:
    """Each transfer's address and data."""
    address, blocks = PARTS[part]
    return [(address, block(chance, *shape)) for shape in blocks]
