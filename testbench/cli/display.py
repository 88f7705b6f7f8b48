"""A private X server, and a window on it to send keys and clicks to."""


import os
import subprocess
import time

from harness import Case


class Windowed(Case):
    def setUp(self):
        super().setUp()
        reader, writer = os.pipe()
        server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writer), "-noreset", "-screen", "0", "2400x1500x24"],
            pass_fds=[writer],
            stderr=subprocess.DEVNULL,
        )
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            self.env = os.environ | {
                "DISPLAY": f":{pipe.readline().strip()}",
                "SDL_RENDER_DRIVER": "software",
                "SDL_FRAMEBUFFER_ACCELERATION": "0",
                "SDL_VIDEODRIVER": "x11",
            }

    def xdotool(self, *words):
        return subprocess.run(
            ["xdotool", *map(str, words)], env=self.env, capture_output=True, text=True
        ).stdout.strip()

    def eventually(self, look, wanted):
        deadline = time.monotonic() + 60
        while not wanted(seen := look()):
            self.assertLess(time.monotonic(), deadline, f"it is still: {seen}")
            time.sleep(0.05)
        return seen

    def open(self, *command):
        self.program = subprocess.Popen(
            list(map(str, command)), env=self.env, stdout=subprocess.PIPE, text=True
        )
        self.addCleanup(self.program.communicate)
        self.addCleanup(self.program.kill)
        self.window = self.eventually(lambda: self.xdotool("search", "--name", "ccbsim: "), bool)
        self.xdotool(
            "windowmove", self.window, 0, 0, "windowfocus", "--sync", self.window, "mousemove", 5, 5
        )

    def title_has(self, *phrases):
        return self.eventually(
            lambda: self.xdotool("getwindowname", self.window),
            lambda title: all(p in title for p in phrases),
        )

    def keys(self, *keys):
        self.xdotool("key", *keys)

    def colour(self, x, y):
        self.shell("import", "-window", self.window, "shot.png", env=self.env)
        return self.pixel("shot.png", x, y)

    def quit(self):
        self.keys("q")
        output, _ = self.program.communicate(timeout=60)
        self.assertEqual(self.program.returncode, 0)
        return output
