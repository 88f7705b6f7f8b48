"""Limits, failed writes, interruptions, and hostile names."""


import gzip
import os
import resource
import select
import signal
import struct
import subprocess
import time
from pathlib import Path

from harness import BUILD, CCBSIM, SANITIZED, Case

import formats
from traffic import lc75847_wave

HEAD = "$timescale 1ns $end $var wire 1 ! CE $end $enddefinitions $end\n"


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20, 128 << 20))


class Faults(Case):
    def setUp(self):
        super().setUp()
        formats.vcd(lc75847_wave([1]), Path("in.vcd"))

    def test_each_limit_is_named(self):
        Path("bomb.gz").write_bytes(gzip.compress(HEAD.encode() + b"b" + b"1" * 50_000_000))
        formats.sigrok(lc75847_wave([1]), Path("huge.sr"))
        data = bytearray(Path("huge.sr").read_bytes())
        struct.pack_into("<I", data, data.rindex(b"metadata") - 22, 1 << 30)
        Path("huge.sr").write_bytes(data)
        many = {"type": "matrix", "at": [0, 0], "size": [1, 1], "bind": "D1", "count": 256}
        for words, phrase in (
            (["info", "bomb.gz"], "limit of 1 MiB"),
            (["info", "huge.sr"], "limit of 4 MiB"),
            (["info", self.write("a", "Time,A\n0,1\n" + "1" * 3_000_000)], "limit of 1 MiB"),
            (["info", self.write("b", "0,1," * 600 + "1\n")], "limit of 1024 columns"),
            (["info", self.write("c", "$scope module a $end " * 200)], "limit of 128 deep"),
            (
                ["info", self.write("d", HEAD + "#0 0!\n#99999999999999999999 1!\n")],
                "limit of 46 days",
            ),
            (
                [
                    "info",
                    self.write(
                        "e", "chip lc75847\n" + "repeat 99999\n" * 3 + "send\n" + "end\n" * 3
                    ),
                ],
                "limit of 200 million",
            ),
            (
                ["info", self.write("f", "chip lc75897\nclock 600kHz\nwait 40d\n")],
                "limit of 200 million",
            ),
            (["replay", "in.vcd", "--until", "50d"], "limit of 46 days"),
            (["replay", "in.vcd", "--png", "x.png", "--width", "99999"], "limit of 8192"),
            (["replay", "in.vcd", "--panel", self.write("g", "[" * 100_000)], "limit of 32 levels"),
            (
                [
                    "replay",
                    "in.vcd",
                    "--panel",
                    self.write("h", {"size": [9, 9], "elements": [many]}),
                ],
                "limit of 8192 shapes",
            ),
            (["replay", "in.vcd", "--panel", self.write("i.svg", "<g>" * 100_000)], "64 deep"),
        ):
            self.refused(words, phrase, preexec_fn=capped)

    def test_a_failure_leaves_the_earlier_file(self):
        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        self.write("bad.vcd", Path("in.vcd").read_text() + "nonsense\n")
        self.write("out", "earlier")
        self.refused(
            ["replay", "in.vcd", "--vcd", "out", "--until", "40d"],
            "cannot write",
            preexec_fn=small_disk,
        )
        self.refused(["replay", "in.vcd", "--png", "out"], "cannot write", preexec_fn=small_disk)
        self.refused(["replay", "bad.vcd", "--vcd", "out", "--chip", "lc75847"], "nonsense")
        self.refused(["replay", "in.vcd", "--vcd", "out", "--png", "nowhere/x.png"], "nowhere")
        self.refused(["replay", "in.vcd", "--vcd", "/dev/full"], "No space")

        running = subprocess.Popen(
            [CCBSIM, "replay", "in.vcd", "--vcd", "out", "--until", "1d", "--pins", "COM1"]
        )
        while not any(path.stat().st_size for path in Path().glob(".out.*")):
            self.assertIsNone(running.poll())
            time.sleep(0.01)
        running.send_signal(signal.SIGINT)
        self.assertEqual(running.wait(), -signal.SIGINT)
        self.assertEqual(
            (sorted(os.listdir()), Path("out").read_text()),
            (["bad.vcd", "in.vcd", "out"], "earlier"),
        )

    def test_an_input_is_never_an_output(self):
        os.link("in.vcd", "same.vcd")
        self.write("s", "chip lc75847\nsend\n")
        for words in (
            ["replay", "in.vcd", "--vcd", "same.vcd"],
            ["replay", "s", "--expect", "in.vcd", "--vcd", "./in.vcd"],
            ["encode", "s", "-o", "s"],
        ):
            self.refused(words, "is an input too")
        self.refused(["replay", "in.vcd", "--vcd", "x", "--png", "./x"], "two outputs")
        formats.saleae_binary(lc75847_wave([1]), Path("export"))
        for capture in ("export", "export/digital_1.bin"):
            self.refused(["replay", capture, "--vcd", "export/digital_0.bin"], "is an input too")
        self.assertEqual(Path("s").read_text(), "chip lc75847\nsend\n")

    def test_the_remedy_has_a_line_of_its_own(self):
        said = self.shell(CCBSIM, "replay", "in.vcd", "--map", "CE=a; b", status=2).stderr
        cause, remedy = said.splitlines()
        self.assertEqual(cause, "ccbsim: in.vcd: there is no channel 'a; b'")
        self.assertRegex(remedy, "^ {8}choose another")

    def test_a_closed_pipe_is_quiet(self):
        done = self.shell("sh", "-c", f"'{CCBSIM}' replay in.vcd --vcd - --until 1d | head -1")
        self.assertEqual((done.stdout, done.stderr), ("$comment format 1 $end\n", ""))

    def test_names_stay_plain(self):
        Path("x").write_bytes(b'Time [s],\x1b[2Jred\xff,"a""\\\xe2\x80\xaeb"\n0,0,0\n1,1,1\n')
        self.assertEqual(list(self.edges("x")), ["?[2Jred?", 'a"\\???b'])
        self.assertNotIn(
            "\x1b", self.ccbsim("info", "x") + self.shell(CCBSIM, "replay", "x", status=2).stderr
        )

    def test_the_locale_has_no_say(self):
        self.assertNotIn(
            "setlocale", self.shell("nm", "-D", CCBSIM, BUILD / "lib/ccbsim/graphics.so").stdout
        )

    def test_progress_only_on_a_terminal(self):
        def read_rows(stderr, is_enough):
            running = subprocess.Popen(
                [CCBSIM, "info", "-", "--rate", "1MHz"],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=stderr,
            )
            running.stdin.write(b"A,B\n")
            for blocks in range(1, 10_000):
                running.stdin.write(b"0,0\n0,1\n" * 100_000)
                if is_enough(blocks):
                    break
            return blocks, running.communicate()[1]

        self.assertEqual(self.shell(CCBSIM, "replay", "in.vcd").stderr, "")
        terminal, screen = os.openpty()
        self.addCleanup(os.close, terminal)
        self.addCleanup(os.close, screen)
        needed, _ = read_rows(screen, lambda _: select.select([terminal], [], [], 0)[0])
        self.assertEqual(read_rows(subprocess.PIPE, lambda blocks: blocks == needed)[1], b"")
        self.assertRegex(os.read(terminal, 999), rb"^reading.*\r\x1b\[K$")

    def test_graphics_are_not_loaded_for_a_replay(self):
        loaded = self.shell(
            CCBSIM, "replay", "in.vcd", env=os.environ | {"LD_DEBUG": "files"}
        ).stderr
        self.assertIn("libc.so", loaded)
        self.assertNotRegex(loaded, "cairo|SDL|rsvg|libzip")
