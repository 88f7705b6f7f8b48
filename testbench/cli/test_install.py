"""The package, used from outside the checkout as the manual says."""


import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import BUILD, EXAMPLES, ROOT, Case, block


PROGRAMS = ROOT / "testbench/library"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"(?s)```.*?```", "", page.read_text()))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Install(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        subprocess.run(
            ["cpack", "-B", folder.name], cwd=BUILD, check=True, stdout=subprocess.DEVNULL
        )
        cls.packages = {path.name.split("_")[0]: path for path in Path(folder.name).glob("*.deb")}
        for package in cls.packages.values():
            subprocess.run(["dpkg-deb", "-x", package, folder.name], check=True)
        cls.usr = Path(folder.name) / "usr"
        cls.env = os.environ | {
            "PKG_CONFIG_PATH": str(cls.usr / "lib/pkgconfig"),
            "CMAKE_PREFIX_PATH": str(cls.usr),
            "PYTHONPATH": str(cls.usr / "lib/python3/dist-packages"),
        }

    def needs(self, package):
        """The packages of others that apt would install with one of ours."""
        fields = self.shell("dpkg-deb", "-f", self.packages[package], "Depends", "Recommends")
        names = set(re.findall(r"[:,] ([a-z][\w.+-]+)", fields.stdout))
        ours = names & set(self.packages)
        return (names - ours).union(*map(self.needs, ours))

    def test_heavy_libraries_have_packages_of_their_own(self):
        heavy = {"ccbsim-graphics": "libsdl2", "ccbsim-avr": "libsimavr", "ccbsim-film": "libav"}
        for package in self.packages:
            needs = " ".join(self.needs(package))
            for owner, library in heavy.items():
                self.assertEqual(library in needs, package == owner, f"{package}: {needs}")
        self.assertIn("libzip", " ".join(self.needs("ccbsim")))
        self.assertEqual(self.needs("libccbsim1"), {"libc6"})

    def test_lintian_finds_no_error(self):
        self.shell("lintian", "--fail-on", "error", *self.packages.values())

    def test_the_notices_that_are_owed(self):
        documents = self.usr / "share/doc"
        for author in ("Tony Bybell", "Ariya Hidayat", "Yann Collet"):
            self.assertIn(author, (documents / "ccbsim/copyright").read_text())
        for part in ("avr", "film"):
            self.assertIn("GPL-3", (documents / f"ccbsim-{part}/copyright").read_text())
            licence = (documents / f"ccbsim/notices/{part}-GPL-3.txt").read_text()
            self.assertIn("END OF TERMS AND CONDITIONS", licence)

    def test_the_program_and_its_manual(self):
        report = self.shell(
            self.usr / "bin/ccbsim",
            "replay",
            self.usr / "share/ccbsim/examples/climate.ccb",
            "--png",
            "x.png",
        ).stdout
        self.assertIn('temperature "21.5"', report)
        self.assertEqual(Path("x.png").read_bytes()[:4], b"\x89PNG")
        page = self.shell("man", "--warnings", "-l", self.usr / "share/man/man1/ccbsim.1.gz")
        self.assertEqual((page.stderr, "--expect" in page.stdout), ("", True))
        completing = (
            f"source {self.usr}/share/bash-completion/completions/ccbsim; "
            "COMP_WORDS=(ccbsim replay --exp) COMP_CWORD=2; _ccbsim; echo $COMPREPLY"
        )
        self.assertEqual(self.shell("bash", "-c", completing).stdout, "--expect\n")

    def test_every_link_of_the_installed_manual(self):
        followed = 0
        for page in (self.usr / "share/doc/ccbsim").rglob("*.md"):
            prose = re.sub(r"(?s)```.*?```", "", page.read_text())
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = (page.parent / path).resolve() if path else page
                    self.assertTrue(target.exists() and target.is_relative_to(self.usr))
                    self.assertTrue(not anchor or anchor in anchors(target))
                followed += 1
        self.assertGreater(followed, 40)
        library = (self.usr / "share/doc/ccbsim/docs/library.md").read_text()
        self.assertIn("[ccbsim.h](../../../../include/ccbsim.h)", library)

    def test_only_the_headers_are_exported(self):
        for header, option, library in (
            ("ccbsim.h", "-D", "libccbsim.so"),
            ("ccbsim.h", "-g", "libccbsim.a"),
            ("ccbsim_board.h", "-D", "libccbsim-board.so"),
        ):
            text = (self.usr / "include" / header).read_text()
            declared = set(re.findall(r"(?m)^(?!typedef)\w.*?\b(ccbsim_\w+)\(", text))
            symbols = self.shell("nm", option, "--defined-only", self.usr / "lib" / library).stdout
            self.assertEqual(set(re.findall(r"(?m)^\w+ \w (\S+)$", symbols)), declared)

    def test_the_first_library_needs_libc_alone_and_never_exits(self):
        dynamic = self.shell("objdump", "-p", self.usr / "lib/libccbsim.so").stdout
        self.assertLessEqual(set(re.findall(r"NEEDED +(\w+)", dynamic)), {"libc", "libm"})
        self.assertNotRegex(
            self.shell("nm", "-u", self.usr / "lib/libccbsim.a").stdout,
            r"\b(exit|abort|puts|f?printf)\b",
        )

    def test_a_program_of_the_released_header(self):
        source = PROGRAMS / "released/program.c"
        self.shell("cc", "-I", source.parent, source, "-L", self.usr / "lib", "-lccbsim")
        env = os.environ | {"LD_LIBRARY_PATH": str(self.usr / "lib")}
        self.assertEqual(self.shell("./a.out", env=env).stdout, "all is as released\n")

    def test_the_manuals_driver_test(self):
        self.write("lcd.c", block("library.md", "c", 0))
        self.write("test_lcd.c", block("library.md", "c", 1))
        self.write("counter.json", block("library.md", "json"))
        command = ["sh", "-ec", block("library.md", "sh")]
        self.assertEqual(self.shell(*command, env=self.env).stdout, "")
        self.ccbsim("replay", "counter.vcd", "--panel", "counter.json", "--png", "again.png")
        self.assertEqual(Path("counter.png").read_bytes(), Path("again.png").read_bytes())

        self.write(
            "CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.18)\nproject(x C)\n"
            "find_package(ccbsim 1.0 REQUIRED)\nadd_executable(x lcd.c test_lcd.c)\n"
            "target_link_libraries(x ccbsim::board)\n",
        )
        self.shell("sh", "-c", "cmake -B out && cmake --build out", env=self.env)
        self.shell("out/x")

        self.write("lcd.c", block("library.md", "c", 0).replace("0x5B", "0x5A"))
        broken = self.shell(*command, env=self.env, status=128 + signal.SIGABRT)
        self.assertIn('"42"', broken.stderr)

    def test_python_finds_the_installed_library(self):
        script = "import ccbsim; print(ccbsim.__version__, ccbsim._library.lib._name)"
        version, library = self.shell(sys.executable, "-c", script, env=self.env).stdout.split()
        self.assertEqual(self.ccbsim("--version").split()[-1], version)
        self.assertEqual(Path(library).parent, self.usr / "lib")

    def build_example(self, finding, target="ccbsim::ccbsim", *options):
        self.write("main.c", block("library.md", "c"))
        self.write(
            "CMakeLists.txt",
            f"cmake_minimum_required(VERSION 3.18)\nproject(x C)\n{finding}\n"
            f"add_executable(x main.c)\ntarget_link_libraries(x {target})\n",
        )
        self.shell("cmake", "-B", "out", *options, env=self.env)
        self.shell("cmake", "--build", "out", "-j2")
        self.assertEqual(self.shell("out/x").stdout, block("library.md", "text"))

    def test_find_package_and_pkg_config(self):
        self.build_example("find_package(ccbsim 1.0 REQUIRED)")
        self.build_example("find_package(ccbsim 1.0 REQUIRED)", "ccbsim::static")
        self.shell("sh", "-c", "cc main.c $(pkg-config --cflags --libs ccbsim)", env=self.env)
        self.assertEqual(self.shell("./a.out").stdout, block("library.md", "text"))

    def copy_of_the_source(self):
        shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns(".git", "build*"))

    def test_fetch_content_needs_no_package(self):
        self.copy_of_the_source()
        self.shell(
            "sh",
            "-c",
            "cd source && git init -q -b main && git add . && "
            "git -c user.name=t -c user.email=t commit -qm t",
        )
        self.build_example(
            "include(FetchContent)\nFetchContent_Declare(ccbsim\n"
            f"GIT_REPOSITORY file://{os.getcwd()}/source GIT_TAG main)\n"
            "FetchContent_MakeAvailable(ccbsim)",
            "ccbsim::ccbsim",
            "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON",
        )

    def test_the_program_builds_without_graphics(self):
        self.shell(
            "cmake", "-S", ROOT, "-B", "out", "-DCCBSIM_GRAPHICS=OFF", "-DCMAKE_BUILD_TYPE=Debug"
        )
        self.shell("cmake", "--build", "out", "-j2", "--target", "ccbsim_cli")
        self.assertIn(
            '"12:34"', self.shell("out/bin/ccbsim", "replay", EXAMPLES / "clock.ccb").stdout
        )
        self.assertIn(
            "built without",
            self.shell("out/bin/ccbsim", "view", "--chip", "lc75847", status=2).stderr,
        )

    def test_attaching_to_your_own_core(self):
        self.write("top.sv", block("guide-verilog.md", "systemverilog", 1))
        self.write("my_core.sv", block("guide-verilog.md", "systemverilog", 0))
        log = self.shell("sh", "-ec", block("guide-verilog.md", "sh", 0), env=self.env).stdout
        self.assertEqual(log.count("D17 is 1, with 0 warnings"), 2, log)
        self.assertEqual(Path("lcd.png").read_bytes()[:4], b"\x89PNG")
