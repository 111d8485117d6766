"""Measures Adjugate against llvmpipe, F3D, pyrender, a path tracer and any commit of its own."""
import argparse
import importlib
import subprocess
import tempfile
from pathlib import Path

from rivals import ROOT

# Each part is a function of that name, in a module that is imported once its packages are installed.
PARTS = {
    "llvmpipe": ("suite", "plain scenes against llvmpipe"),
    "lit": ("suite", "PBR against llvmpipe"),
    "pipeline": ("suite", "the share of each stage, and what threads and the hierarchy give"),
    "looks": ("suite", "the showcase, a model and an interior with the default settings"),
    "shortcuts": ("shortcuts", "their error and flicker, against supersampling"),
    "scaling": ("suite", "ten times the triangles, the draws and the pixels"),
    "thumbnails": ("suite", "whole processes against F3D; needs root"),
    "processes": ("suite", "very large files and pictures"),
    "edges": ("suite", "what edges, caps and the volume cost"),
    "lamps": ("suite", "4,096 small lamps against 64"),
    "rooms": ("bounce", "bounced light against a path tracer, and its cost"),
    "lod": ("detail", "levels of detail on large scans and clouds, beside Embree and llvmpipe"),
    "splats": ("blending", "Gaussian splats against llvmpipe"),
    "layers": ("blending", "the time and memory of deep transparency"),
    "python": ("hosts", "the Python package against pyrender"),
    "mujoco": ("hosts", "adjugate.mujoco against MuJoCo on llvmpipe, and what Python adds to a call"),
    "window": ("hosts", "the real window's frame rate, at three sizes"),
    "web": ("hosts", "the page against the native program"),
    "fidelity": ("fidelity", "the distance from the path-traced pictures in --references"),
    "against": ("commits", "frame times of the working tree and of --commit, in turns"),
    "instructions": ("commits", "the instructions of both, counted by callgrind"),
}


def parse() -> argparse.Namespace:
    listing = "parts:\n" + "\n".join(f"  {name:14}{summary}" for name, (_, summary) in PARTS.items())
    parser = argparse.ArgumentParser("scripts/bench", description=__doc__, epilog=listing, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="some of those below, or all (default: llvmpipe)")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--isa", default="auto")
    parser.add_argument("--frames", type=int, default=30)
    parser.add_argument("--rounds", type=int, default=3, help="of interleaved runs")
    parser.add_argument("--commit", default="HEAD", metavar="REVISION", help="what against and instructions compare with (default: HEAD)")
    parser.add_argument("--only", action="append", metavar="NAME", help="keep those two to this workload; may be repeated")
    parser.add_argument("--chart", type=Path, default=ROOT / "build/speed.svg")
    parser.add_argument("--references", type=Path, metavar="FOLDER", help="of path-traced pictures, for fidelity")
    parser.add_argument("--capture", type=Path, metavar="FILE", help="of splats, to time beside the generated scene")
    options = parser.parse_args()
    options.machine = ["--threads", options.threads, "--isa", options.isa]
    if unknown := set(options.parts) - {*PARTS, "all"}:
        parser.error(f"unknown part {unknown.pop()}")
    return options


def build() -> None:
    subprocess.run([ROOT / "scripts/setup", "build", "bench"], check=True)
    subprocess.run([ROOT / "scripts/build"], check=True)
    subprocess.run(["meson", "setup", "--reconfigure", ROOT / "build", ROOT], stdout=subprocess.DEVNULL, check=True)  # finds EGL, if it is new
    subprocess.run([ROOT / "scripts/build", "tests/versus", "tests/export"], check=True)


def main() -> None:
    options = parse()
    build()
    with tempfile.TemporaryDirectory() as folder:
        for name in PARTS if "all" in options.parts else options.parts or ["llvmpipe"]:
            getattr(importlib.import_module(PARTS[name][0]), name)(options, Path(folder))


if __name__ == "__main__":
    main()
