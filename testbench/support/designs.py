"""A simulator's dump of a whole design, with a bus on four bits of one port."""

import random
from pathlib import Path

from traffic import Wave

CYCLE = 200


def whole_design(bus: Wave, path: Path, port: str, words: int, delay: int) -> None:
    """A counter and so many busy words run from the start; the bus joins in after `delay` ns."""
    chance = random.Random(1)
    header = ["$timescale 1ns $end", "$scope module top $end", "$scope module core $end"]
    header += ["$var wire 1 k clk $end", "$var wire 16 c count [15:0] $end"]
    header += [f"$var wire 32 w{n} data{n} [31:0] $end" for n in range(words)]
    header += ["$upscope $end", f"$var wire 4 p {port} [3:0] $end", "$upscope $end"]
    at: dict[int, list[str]] = {0: ["b0 p"]}
    for time in range(0, delay + bus.end, CYCLE):
        count = time // CYCLE
        lines = at.setdefault(time, [])
        lines += ["1k", f"b{count % 65536:b} c"]
        lines += [f"b{chance.getrandbits(32):b} w{n}" for n in range(words) if count % (n + 1) == 0]
        at.setdefault(time + CYCLE // 2, []).append("0k")
    for time, levels in bus.changes:
        at.setdefault(delay + time, []).append(f"b{levels:b} p")
    body = (f"#{time}\n" + "\n".join(lines) for time, lines in sorted(at.items()))
    path.write_text("\n".join([*header, "$enddefinitions $end", *body, ""]))


def pipeline(bus: Wave, path: Path, stages: int) -> None:
    """Random words pass down a pipeline. The bus is on nameless nets, and on copies of them."""
    chance = random.Random(1)
    header = ["$timescale 1ns $end", "$scope module top $end", "$scope module core $end"]
    header += [f"$var wire 32 w{n} stage{n} [31:0] $end" for n in range(stages)]
    header += [f"$var wire 3 c{n} copy{n} [2:0] $end" for n in range(3)]
    header += ["$upscope $end", "$var wire 3 c3 n17 [2:0] $end", "$upscope $end"]
    at: dict[int, list[str]] = {}
    words = [0] * stages
    for cycle in range(200):
        words = [chance.getrandbits(32), *words[:-1]]
        at[cycle * CYCLE] = [f"b{word:b} w{n}" for n, word in enumerate(words)]
    for time, levels in bus.changes:
        at.setdefault(time, []).extend(f"b{levels & 7:b} c{n}" for n in range(4))
    body = (f"#{time}\n" + "\n".join(lines) for time, lines in sorted(at.items()))
    path.write_text("\n".join([*header, "$enddefinitions $end", *body, ""]))
