"""Holds the code to its architecture: layers, no circles, and one folder that knows the system."""

import graphlib
import re
import sys
from pathlib import Path

# From the bottom up. Folders that share a layer do not include each other.
LAYERS = [
    "models sim/include",
    "sim/base",
    "sim/host sim/chip",
    "sim/text sim/geometry",
    "sim/layout",
    "sim/vcd sim/panel",
    "sim/board sim/finder sim/picture",
    "sim/script",
    "sim/capture sim/design",
    "sim/bus sim/driver sim/edit",
    "sim/source",
    "sim/firmware",
    "sim/run",
    "sim/compare sim/report",
    "sim",
    "frontends",
]
HEIGHTS = {folder: height for height, layer in enumerate(LAYERS) for folder in layer.split()}

# What the engine may use outside sim/host: C11, less whatever reaches the system, and libraries.
PORTABLE_HEADERS = """assert ctype errno float inttypes limits math stdarg stdbool stddef stdint
    stdio stdlib string immintrin elf cjson/cJSON expat libdeflate zip zlib""".split()
SYSTEM_NAMES = """fopen freopen tmpfile tmpnam remove rename getenv system atexit stdin stdout
    printf puts fdopen fileno popen realpath mkstemp open_memstream fmemopen strdup strnlen gzopen
    gzdopen zip_open zip_fdopen _GNU_SOURCE _DEFAULT_SOURCE""".split()

# A reader is handed its bytes.
OPENERS = "input_open text_load json_load panel_load".split()

Sources = dict[str, str]


def read_sources(root: Path) -> Sources:
    return {
        str(path.relative_to(root)): path.read_text()
        for top in ("models", "sim", "frontends")
        for path in sorted((root / top).rglob("*.[ch]"))
    }


def folder_of(name: str) -> str:
    parts = name.split("/")[:-1]
    return "/".join(parts[: 2 if parts[0] == "sim" else 1])


def includes(text: str) -> list[str]:
    names = re.findall(r'(?m)^#include "(.+)"', text)
    return [name if "/" in name else f"sim/include/{name}" for name in names]


def upward_includes(sources: Sources) -> list[str]:
    unknown = sorted({folder_of(name) for name in sources} - set(HEIGHTS))
    if unknown:
        return [f"{folder} is in no layer; add it to scripts/layers.py" for folder in unknown]
    return [
        f"{name} includes {header}, which is not below it"
        for name, text in sources.items()
        for header in includes(text)
        if header in sources
        and folder_of(header) != folder_of(name)
        and HEIGHTS[folder_of(header)] >= HEIGHTS[folder_of(name)]
    ]


def code_of(text: str) -> str:
    return re.sub(r'(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])\'', "", text)


def system_uses(sources: Sources) -> list[str]:
    found = []
    for name, text in sources.items():
        if folder_of(name) in ("frontends", "sim/host"):
            continue
        headers = set(re.findall(r"(?m)^#\s*include <(.+)\.h>", text)) - set(PORTABLE_HEADERS)
        banned = SYSTEM_NAMES + (OPENERS if folder_of(name) == "sim/capture" else [])
        words = set(re.findall(r"(?<![.>])(?<!format\()\b\w+", code_of(text)))
        uses = [f"<{header}.h>" for header in sorted(headers)] + sorted(words & set(banned))
        found += [f"{name} uses {use}; only sim/host may know the system" for use in uses]
    return found


def dependencies(sources: Sources) -> dict[str, set[str]]:
    """The headers that each file includes, and the files whose functions it names."""
    code = {name: code_of(text) for name, text in sources.items() if name.endswith(".c")}
    definition = r"(?m)^(static )?\w[\w *]*?\b(\w+)\([^;{]*\)\n\{"
    defined = {name: re.findall(definition, text) for name, text in code.items()}
    # The web's stand-ins share their names with the functions that they replace.
    homes = {
        function: name
        for name in code
        for is_static, function in defined[name]
        if not is_static and not re.match("frontends/web/(host|avr)/", name)
    }
    needs = {name: set(includes(text)) for name, text in sources.items()}
    for name, text in code.items():
        # A word without an underscore may as well be a variable's name, unless it is called.
        words = set(re.findall(r"(?<![.>])\b(\w+_\w+|\w+(?=\())", text))
        words -= {function for _, function in defined[name]}
        needs[name] |= {homes[word] for word in words & homes.keys()}
    return needs


def circles(needs: dict[str, set[str]]) -> list[str]:
    found: list[str] = []
    while True:
        try:
            graphlib.TopologicalSorter({name: sorted(needs[name]) for name in needs}).prepare()
            return found
        except graphlib.CycleError as error:
            circle = error.args[1][::-1]
            found.append("a circle: " + " needs ".join(circle))
            needs[circle[0]].remove(circle[1])


def main() -> int:
    sources = read_sources(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1])
    faults = upward_includes(sources) + system_uses(sources) + circles(dependencies(sources))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
