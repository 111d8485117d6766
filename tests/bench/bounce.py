"""Bounced light: how far rooms are from a path tracer, and what the probes cost."""
import argparse
import subprocess
from pathlib import Path

from rivals import ROOT
from room_models import REFERENCES, ROOMS, TRUE_LIGHT, differences, numbers, read_light, room_arguments
from runs import PROGRAM, default_looks, interleaved, table

PATHS = 8000


def reference(name: str) -> Path:
    """A missing one is traced, which takes about half a minute."""
    path = REFERENCES / f"{name}.pfm"
    if not path.exists():
        subprocess.run([ROOT / "scripts/build", "tests/path_tracer"], check=True)
        command = [str(word) for word in (ROOT / "build/tests/path_tracer", 64, 36, PATHS)]
        path.write_bytes(subprocess.run(command, input=numbers(ROOMS[name]).encode(), stdout=subprocess.PIPE, check=True).stdout)
    return path


def score(name: str, folder: Path, *how: str) -> str:
    subprocess.run([PROGRAM, "render", *room_arguments(name, folder), *TRUE_LIGHT, *how, "-o", folder / "light.pfm"], check=True)
    return f"{abs(differences(read_light(folder / 'light.pfm'), read_light(reference(name)))).mean():.1f}"


def rooms(options: argparse.Namespace, folder: Path) -> None:
    ways = [["--bounce", "off"], ["--bounce", "on"], ["--refine", "64"]]
    summaries = {"study": "two rooms with one window", **{name: room.summary for name, room in ROOMS.items()}}
    table(["levels from the path tracer", *(f"`{' '.join(way)}`" for way in ways)],
          *([summary, *(score(name, folder, *way) for way in ways)] for name, summary in summaries.items()))
    atrium = [*default_looks(options.frames)["atrium"], "--isa", options.isa, "--threads", 1]
    off, on = interleaved(options.rounds, [*atrium, "--bounce", "off"], [*atrium, "--bounce", "on"])
    table(["the atrium, on one thread", "frame, over `--bounce off`", "fill"],
          ["`--bounce on`", f"{on['frame_ms']['median'] / off['frame_ms']['median']:.2f}×", f"{on['prepare_ms'] / 1000:.1f} s"])
