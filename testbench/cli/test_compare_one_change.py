"""Random scripts with one thing changed: every way of comparing must report it."""

import random
from pathlib import Path

from harness import Case

# Each part's first and last display bits that are segments in every case below.
PARTS = {"lc75897": (33, 384), "lc75809": (49, 255), "lc75847": (33, 315), "lc75876": (33, 264)}
PORTS = {"lc75897": "port1=pwm1 port2=level", "lc75809": "ports=2 port1=pwm1"}
CHANGES = {
    "a segment": (list(PARTS), "on D{segment}", r"D{segment} \(.*\) is on"),
    "a port's bit": (["lc75809", "lc75847", "lc75876"], "on D5", "P2 is high"),
    "a port's level": (["lc75897"], "set level2=high", "P2 is high"),
    "PWM": (["lc75897", "lc75809"], "set pwm1={width}/64", "pwm1 is {width}/64"),
    "contrast": (list(PARTS), "set contrast={contrast}%", "contrast is {contrast}%"),
    "duty": (["lc75897", "lc75809", "lc75847"], "set duty=1/3", "duty is 1/3"),
    "a frame dropped": (list(PARTS), None, "1 state is missing"),
    "the clock stopped": (["lc75897", "lc75809", "lc75876"], "clock off", "the clock is stopped"),
}


def scripts(rng, kind):
    """A script, the same with the change, and what --shown should say of that."""
    parts, change, told = CHANGES[kind]
    part = rng.choice(parts)
    segment, *lit = rng.sample(range(*PARTS[part]), rng.randrange(4, 7))
    values = {"segment": segment, "width": rng.randrange(2, 64), "contrast": rng.choice((70, 95))}
    head = f"chip {part}\nbus {rng.choice((250, 500, 1000))}kHz\nset {PORTS.get(part, 'ports=2')}\n"
    if kind == "the clock stopped":
        head += "clock 300kHz\nset clock=external\n"
    good = [f"on D{d}\nsend\nwait {rng.randrange(22, 30)}ms\n" for d in lit]
    bad = good.copy()
    at = rng.randrange(1, len(good))
    bad[at] = f"{change.format(**values)}\n{good[at]}" if change else good[at].replace("send\n", "")
    return head + "".join(good), head + "".join(bad), told.format(**values)


class OneChange(Case):
    def test_every_comparison_reports_it(self):
        Path("cases").mkdir()
        outputs = "--signals", "COM*,S*"
        for seed in range(3 * len(CHANGES)):
            kind = list(CHANGES)[seed % len(CHANGES)]
            good, bad, told = scripts(random.Random(seed), kind)
            with self.subTest(kind, seed=seed):
                self.write("cases/a.ccb", good)
                self.ccbsim("test", "cases", "--update")
                golden = "cases/a.golden.vcd"
                self.ccbsim("replay", self.write("cases/a.ccb", bad), "--vcd", "bad.vcd")
                for words in (
                    ["diff", golden, "bad.vcd"],
                    ["replay", "cases/a.ccb", "--expect", golden],
                ):
                    self.ccbsim(*words, *outputs, status=1)
                    self.assertRegex(self.ccbsim(*words, "--shown", status=1), told)
                way = outputs if seed // len(CHANGES) % 2 else ["--shown"]
                self.assertRegex(self.ccbsim("test", "cases", *way, status=1), told)
