#!/usr/bin/env python3
"""Checks that includes follow the order of the folders, and that no files call each other in a circle."""
import graphlib
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# In each part, a folder may use only those before it. Parts meet only through the shared headers.
PARTS = {
    "renderer/core": "base simd objects state geometry raster debug shade output splats pipeline probes passes frame".split(),
    "renderer/model": "base scene shape levels read compose write".split(),
    "app": "base settings scenes overlay own_code view options commands bench viewer panels window web terminal main.c".split(),
}
SHARED = [ROOT / "renderer/include", ROOT / "renderer/keywords", ROOT / "renderer/maths", ROOT / "renderer/platform"]
GENERATED = ["lesson_headers.h"]


def code_of(path: Path) -> str:
    return re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.S)


def includes_of(path: Path, part: Path) -> list[Path]:
    names = re.findall(r'^#include "(.+)"', code_of(path), re.M)
    places = [path.parent, part, ROOT / "renderer", ROOT / "renderer/include"]
    return [next((place / name for place in places if (place / name).exists()), Path(name)).resolve() for name in names]


def faults_in(part: Path, folders: list[str]) -> list[str]:
    def rank(path: Path) -> int:
        return folders.index(path.relative_to(part).parts[0]) if part in path.parents else len(folders)

    files = sorted(part.rglob("*.[ch]"))
    definer = {name: path for path in files if path.suffix == ".c"
               for name in re.findall(r"^(?!static|typedef)\w[^\n;(){}]*?(\w+)\([^;{}]*\) \{", code_of(path), re.M)}
    faults, uses = [], dict[str, set[str]]()
    for path in files:
        used = [other for other in includes_of(path, part) if other.parent not in SHARED and other.name not in GENERATED]
        bodies = "".join(re.findall(r"\) \{.*?(?:^\}|\}$(?=\n+\S))", code_of(path), re.M | re.S))
        own = set(re.findall(r"^static [^(]*?(\w+)\(", code_of(path), re.M))
        used += [definer[name] for name in set(re.findall(r"(?<![.>\w])(\w+)\(", bodies)) - own if name in definer]
        faults += [f"{path.relative_to(ROOT)} may not use {other}" for other in set(used) if rank(other) > rank(path)]
        # A .c file and its header count as one.
        uses.setdefault(str(path.with_suffix("")), set()).update(str(other.with_suffix("")) for other in used if other.with_suffix("") != path.with_suffix(""))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as circle:
        faults.append("a circle: " + " <- ".join(str(Path(name).relative_to(ROOT)) for name in circle.args[1]))
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for part, folders in PARTS.items() for fault in faults_in(ROOT / part, folders)) or 0)
