"""What one run of a command costs."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

Command = list[str | Path]


def cpu_seconds(command: Command, output: str | None = None, code: int = 0) -> float:
    """User and system time of the whole process. Freeing the last run's output is not counted."""
    if output:
        Path(output).unlink(missing_ok=True)
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if os.waitstatus_to_exitcode(status) != code:
        sys.exit(f"{command} failed")
    return float(usage.ru_utime + usage.ru_stime)


def median(command: Command, runs: int = 9, output: str | None = None) -> float:
    return statistics.median(cpu_seconds(command, output) for _ in range(runs))


def peak_megabytes(command: Command) -> float:
    """Through time(1), because a child of this process would inherit its large high-water mark."""
    result = subprocess.run(
        ["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=True
    )
    return int(result.stderr.split()[-1]) / 1024


def instructions(command: Command) -> int:
    counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"]
    subprocess.run([*counter, *command], capture_output=True, check=True)
    return int(Path("counts").read_text().split()[-1])
