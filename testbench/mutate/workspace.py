"""A copy of the checkout with a build of its own, kept between runs so that little is rebuilt."""

import fcntl
import hashlib
import json
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

from mutants import Mutant

CMAKE_OPTIONS = [
    "-GNinja",
    "-DCCBSIM_TESTS=ON",
    "-DCMAKE_BUILD_TYPE=Mutate",
    "-DCMAKE_C_FLAGS_MUTATE=-O1 -w",
    "-DCMAKE_LINK_DEPENDS_NO_SHARED=ON",
    "-DCMAKE_SUPPRESS_REGENERATION=ON",  # each run configures once, so Ninja need not check
]
if shutil.which("ccache"):
    CMAKE_OPTIONS.append("-DCMAKE_C_COMPILER_LAUNCHER=ccache")
if shutil.which("ld.gold"):
    CMAKE_OPTIONS += [
        f"-DCMAKE_{kind}_LINKER_FLAGS_MUTATE=-fuse-ld=gold" for kind in ("EXE", "SHARED", "MODULE")
    ]


class Suite(NamedTuple):
    """One of ctest's tests."""

    name: str
    labels: list[str]
    command: list[str]
    folder: str
    environment: dict[str, str]
    target: str  # what must be built for it


def limit_resources() -> None:
    """A bug may loop while it allocates or writes."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for kind in (resource.RLIMIT_DATA, resource.RLIMIT_FSIZE):
        with suppress(ValueError):  # the limit is lower already
            resource.setrlimit(kind, (2 << 30, 2 << 30))


class Workspace:
    def __init__(self, checkout: Path, jobs: int) -> None:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        key = hashlib.sha256(bytes(checkout)).hexdigest()[:8]
        self.home = cache.resolve() / "ccbsim-mutate" / f"{checkout.name}-{key}"
        self.checkout, self.jobs = checkout, jobs
        self.tree, self.build = self.home / "tree", self.home / "build"
        self.log = self.home / "log"  # of the last command
        self.tree.mkdir(parents=True, exist_ok=True)
        self.lock = (self.home / "lock").open("w")
        try:
            fcntl.flock(self.lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"mutate: another run is using {self.home}")

    def copy_checkout(self) -> None:
        """Writes only the files that differ, which also removes the bug of a killed run."""
        listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
        listed = subprocess.check_output(listing, cwd=self.checkout, text=True).split("\0")
        names = {Path(name) for name in listed if (self.checkout / name).is_file()}
        for path in list(self.tree.rglob("*")):
            if path.is_file() and path.relative_to(self.tree) not in names:
                path.unlink()
        for name in names:
            original, copy = self.checkout / name, self.tree / name
            if not copy.exists() or copy.read_bytes() != original.read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(original, copy)
        if not (self.home / "shared").is_symlink():
            (self.home / "shared").symlink_to(self.checkout.parent / "shared")

    @contextmanager
    def planted(self, mutant: Mutant) -> Iterator[None]:
        path = self.tree / mutant.file
        source = path.read_text("utf-8")
        try:
            path.write_text(mutant.planted_in(source), "utf-8")
            yield
        finally:
            path.write_text(source, "utf-8")

    def run(
        self,
        command: list[str],
        folder: str = ".",
        environment: Optional[dict[str, str]] = None,
        timeout: Optional[float] = None,
    ) -> bool:
        """Whether it succeeded. It leaves no process or temporary file, however it ends."""
        scratch = self.home / "tmp"
        scratch.mkdir(exist_ok=True)
        with self.log.open("w") as log:
            process = subprocess.Popen(
                command,
                cwd=self.home / folder,
                env={**os.environ, **(environment or {}), "TMPDIR": str(scratch)},
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
                preexec_fn=limit_resources,
            )
        try:
            return process.wait(timeout) == 0
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            shutil.rmtree(scratch, ignore_errors=True)

    def configure(self) -> bool:
        return self.run(["cmake", "-S", str(self.tree), "-B", str(self.build), *CMAKE_OPTIONS])

    def make(self, *targets: str) -> bool:
        return self.run(["ninja", "-C", str(self.build), f"-j{self.jobs}", *targets])

    def test(self, suite: Suite, timeout: Optional[float] = None) -> bool:
        fail_fast = ["--failfast"] if "unittest" in suite.command else []
        return self.run(suite.command + fail_fast, suite.folder, suite.environment, timeout)

    def suites(self) -> list[Suite]:
        listing = ["ctest", "--show-only=json-v1"]
        suites = []
        for test in json.loads(subprocess.check_output(listing, cwd=self.build))["tests"]:
            properties = {each["name"]: each["value"] for each in test["properties"]}
            folder = properties["WORKING_DIRECTORY"]
            command = test.get("command") or self.unbuilt_command(test["name"])
            program = Path(command[0])
            if not program.is_relative_to(self.build):
                program = self.build / "bin/ccbsim"
            environment = dict(each.split("=", 1) for each in properties.get("ENVIRONMENT", []))
            target = str(program.relative_to(self.build))
            labels = properties.get("LABELS", [])
            suites.append(Suite(test["name"], labels, command, folder, environment, target))
        return suites

    def unbuilt_command(self, name: str) -> list[str]:
        """ctest lists no command for a program that is not built yet, so its files are read."""
        for script in self.build.rglob("CTestTestfile.cmake"):
            pattern = rf"^add_test\((?:\[=\[)?{re.escape(name)}(?:\]=\])? (.*)\)$"
            if found := re.search(pattern, script.read_text(), re.MULTILINE):
                return shlex.split(found[1])
        raise LookupError(name)

    def object_code(self, since: int = 0) -> dict[Path, bytes]:
        """The object files written after a time, in nanoseconds."""
        objects = self.build.rglob("*.c.o")
        return {path: path.read_bytes() for path in objects if path.stat().st_mtime_ns >= since}
