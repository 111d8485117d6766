"""Measures levels of detail: their speed, their cost to build, and how far their picture is from the exact one."""
import argparse
import subprocess
from pathlib import Path

import numpy as np
from models import write_assembly, write_cloud, write_scan, write_terrain
from numpy.typing import NDArray
from PIL import Image  # type: ignore
from rivals import ROOT
from runs import PROGRAM, Arguments, interleaved, json_from, table, versus, whole_process

ORBIT = ["--frames", 12, "--orbit", 30]


def picture(folder: Path, *arguments: object) -> NDArray[np.float32]:
    subprocess.run([PROGRAM, "render", "-o", folder / "picture.png", *map(str, arguments)], check=True, capture_output=True)
    return np.asarray(Image.open(folder / "picture.png"), np.float32)


def mean_difference(model: Path, folder: Path) -> float:
    """Over the pixels that the model covers."""
    covered = picture(folder, model, "--plain", "--background", "transparent")[..., 3] > 0
    return float(np.abs(picture(folder, model, "--lod", 1) - picture(folder, model))[covered][:, :3].mean())


def time_model(name: str, model: Path, options: argparse.Namespace, folder: Path) -> Arguments:
    exact, coarse = interleaved(options.rounds, *([model, *ORBIT, *options.machine, "--lod", lod] for lod in ("off", 1)))
    exact_ms, coarse_ms = (run["frame_ms"]["median"] for run in (exact, coarse))
    alone = json_from(PROGRAM, "bench", "--json", model, "--frames", 1, "--warm-up", 0, "--lod", 1, "--threads", 1)
    facts = json_from(PROGRAM, "info", "--json", model)
    return [name, f"{exact_ms:.1f}", f"{coarse_ms:.1f}", f"{exact_ms / coarse_ms:.1f}×", f"{1000 * alone['prepare_ms'] / (facts['triangles'] + facts['points']):.2f}",
            f"{coarse['peak_memory_mb'] / exact['peak_memory_mb']:.2f}×", f"{mean_difference(model, folder):.2f}"]


def compare_with_peers(scan: Path, options: argparse.Namespace) -> None:
    subprocess.run([ROOT / "scripts/build", "tests/embree"], check=True)
    view = [scan, *ORBIT, "--size", "1280x720", *options.machine]
    gl, rays = versus("llvmpipe", *view, "--frames", 5), json_from(ROOT / "build/tests/embree", "bench", *view)
    coarse = json_from(PROGRAM, "bench", "--json", *view, "--plain", "--shading", "lambert", "--lod", 1)["frame_ms"]["median"]
    times = {"Adjugate with `--lod 1`": coarse, "Adjugate, exact": gl["adjugate_ms"], "Embree, primary rays with no shading": rays["ms"], "llvmpipe": gl["rival_ms"]}
    table(["the scan of 18M triangles, plain lambert", "ms", "over `--lod 1`"], *([name, f"{ms:.1f}", f"{ms / coarse:.1f}×"] for name, ms in times.items()))


def lod(options: argparse.Namespace, folder: Path) -> None:
    models = {f"rough scan, {millions}M triangles": write_scan(folder / f"rough{millions}.ply", int(millions * 1e6), rough=True) for millions in (0.8, 8, 18)}
    models |= {"smooth model, 8M triangles": write_scan(folder / "smooth.ply", 8_000_000),
               "3,000 parts, 6M triangles": write_assembly(folder / "assembly.obj", 3000),
               "surface of 20M points": write_cloud(folder / "cloud.ply", 20_000_000),
               "terrain of 20M points": write_terrain(folder / "terrain.ply", 20_000_000)}
    table(["1280×720, default look", "exact ms", "`--lod 1` ms", "speed", "processor s to build a million", "peak memory", "mean difference"],
          *(time_model(name, model, options, folder) for name, model in models.items()))
    compare_with_peers(folder / "rough18.ply", options)
    showcase, billion = interleaved(options.rounds, *(["--scene", name, "--frames", 120, "--fps", 120 / seconds, *options.machine] for name, seconds in (("showcase", 60), ("billion", 48))))
    start_s, _ = whole_process(PROGRAM, "render", "--scene", "billion", "-o", folder / "picture.png", *options.machine)
    table(["scene", "median ms", "over the showcase", "s to its first picture"],
          ["billion", f"{billion['frame_ms']['median']:.1f}", f"{billion['frame_ms']['median'] / showcase['frame_ms']['median']:.2f}×", f"{start_s:.1f}"])
