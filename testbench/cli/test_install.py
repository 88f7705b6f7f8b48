"""The package, used from outside the checkout as the manual says."""


import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import BUILD, EXAMPLES, ROOT, Case


def block(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)[1]


class Install(Case):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        subprocess.run(
            ["cpack", "-B", folder.name], cwd=BUILD, check=True, stdout=subprocess.DEVNULL
        )
        (cls.package,) = Path(folder.name).glob("*.deb")
        subprocess.run(["dpkg-deb", "-x", cls.package, folder.name], check=True)
        cls.usr = Path(folder.name) / "usr"
        cls.env = os.environ | {
            "PKG_CONFIG_PATH": str(cls.usr / "lib/pkgconfig"),
            "CMAKE_PREFIX_PATH": str(cls.usr),
        }

    def test_the_program_and_its_manual(self):
        depends = self.shell("dpkg-deb", "-f", self.package, "Depends").stdout
        for library in ("libcjson", "libzip", "libdeflate", "libcairo2", "librsvg2", "libsdl2"):
            self.assertIn(library, depends)
        report = self.shell(
            self.usr / "bin/ccbsim",
            "replay",
            self.usr / "share/ccbsim/examples/climate.ccb",
            "--png",
            "x.png",
        ).stdout
        self.assertIn('temperature "21.5"', report)
        self.assertEqual(Path("x.png").read_bytes()[:4], b"\x89PNG")
        page = self.shell("man", "--warnings", "-l", self.usr / "share/man/man1/ccbsim.1")
        self.assertEqual((page.stderr, "--expect" in page.stdout), ("", True))
        completing = f"source {self.usr}/share/bash-completion/completions/ccbsim; COMP_WORDS=(ccbsim replay --exp) COMP_CWORD=2; _ccbsim; echo $COMPREPLY"
        self.assertEqual(self.shell("bash", "-c", completing).stdout, "--expect\n")

    def test_only_the_header_is_exported(self):
        declared = set(
            re.findall(
                r"(?m)^(?!typedef)\w.*?\b(ccbsim_\w+)\(",
                (self.usr / "include/ccbsim.h").read_text(),
            )
        )
        for option, library in (("-D", "libccbsim.so"), ("-g", "libccbsim.a")):
            symbols = self.shell("nm", option, "--defined-only", self.usr / "lib" / library).stdout
            self.assertEqual(set(re.findall(r"(?m)^\w+ \w (\S+)$", symbols)), declared)
        self.assertNotRegex(
            self.shell("nm", "-u", self.usr / "lib/libccbsim.a").stdout,
            r"\b(exit|abort|puts|f?printf)\b",
        )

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

    def copy_of_the_source(self):
        shutil.copytree(ROOT, "source", ignore=shutil.ignore_patterns(".git", "build*"))

    def test_fetch_content_needs_no_package(self):
        self.copy_of_the_source()
        self.shell(
            "sh",
            "-c",
            "cd source && git init -q -b main && git add . && git -c user.name=t -c user.email=t commit -qm t",
        )
        self.build_example(
            f"include(FetchContent)\nFetchContent_Declare(ccbsim GIT_REPOSITORY file://{os.getcwd()}/source GIT_TAG main)\n"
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
        self.write("top.sv", block("cosimulation.md", "systemverilog"))
        self.write(
            "my_core.sv",
            """module my_core(output logic ce, cl, di);
              timeunit 1us; timeprecision 1ns;
              localparam logic [167:0] FRAME = {160'h1000_0000_0000_0000_0000_0000_0000_0000_0001_0000, 8'h41};
              initial begin
                {ce, cl, di} = 0;
                for (int i = 0; i < 168; i++) begin #1 ce = i >= 8; di = FRAME[i]; #1 cl = 1; #1 cl = 0; end
                #1 ce = 0;
              end
            endmodule""",
        )
        log = self.shell("sh", "-ec", block("cosimulation.md", "sh"), env=self.env).stdout
        self.assertEqual(log.count("D17 is 1, with 0 warnings"), 2, log)
        self.assertEqual(Path("lcd.png").read_bytes()[:4], b"\x89PNG")
