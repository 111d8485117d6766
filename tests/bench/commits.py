"""Compares the working tree with a commit: by the clock, and by the count of instructions."""
import argparse
import re
import statistics
import subprocess
import sys
from pathlib import Path

from rivals import built_commit
from runs import PLAIN, PROGRAM, Arguments, default_looks, json_from, scenes, table


def workloads(options: argparse.Namespace, frames: int) -> dict[str, Arguments]:
    found = {**default_looks(frames), **{f"plain {name}": [*PLAIN, *scene] for name, scene in scenes(frames).items()}}
    if unknown := set(options.only or []) - set(found):
        sys.exit(f"scripts/bench: no workload is named '{unknown.pop()}'; there are: {', '.join(found)}")
    return {name: workload for name, workload in found.items() if not options.only or name in options.only}


def against(options: argparse.Namespace, _: Path) -> None:
    """Each round runs both, and the order alternates. The speed is the median of the rounds' own ratios."""
    other = built_commit(options.commit)
    rows: list[Arguments] = [["workload", "ms", f"{options.commit}, ms", "speed", "in the rounds"]]
    for name, workload in workloads(options, options.frames).items():
        times: dict[Path, list[float]] = {PROGRAM: [], other: []}
        for index in range(options.rounds):
            for program in (other, PROGRAM) if index % 2 else (PROGRAM, other):
                times[program].append(json_from(program, "bench", "--json", "--warm-up", 2, *workload, *options.machine)["frame_ms"]["median"])
        ratios = [before / now for now, before in zip(times[PROGRAM], times[other])]
        rows.append([name, *(f"{statistics.median(ms):.1f}" for ms in times.values()), f"{statistics.median(ratios):.2f}×", f"{min(ratios):.2f} to {max(ratios):.2f}"])
    table(*rows)


def count_instructions(program: Path, workload: Arguments, folder: Path) -> int:
    """Those inside adj_render, on one thread. Valgrind has no AVX-512."""
    command = ["valgrind", "--tool=callgrind", "--toggle-collect=adj_render", f"--callgrind-out-file={folder}/profile", program, "bench", "--threads", 1, "--warm-up", 0, *workload]
    log = subprocess.run([str(word) for word in command], capture_output=True, text=True, check=True).stderr
    return int(re.findall(r"Collected : (\d+)", log)[0])


def instructions(options: argparse.Namespace, folder: Path) -> None:
    frames = 3
    other = built_commit(options.commit)
    rows: list[Arguments] = [["workload", "millions of instructions a frame", options.commit, "ratio"]]
    for name, workload in workloads(options, frames).items():
        now, before = (count_instructions(program, [*workload, "--isa", options.isa], folder) for program in (PROGRAM, other))
        rows.append([name, f"{now / frames / 1e6:.1f}", f"{before / frames / 1e6:.1f}", f"{now / before:.3f}"])
    table(*rows)
