"""The benchmarks of the native program."""
import argparse
import statistics
import subprocess
from pathlib import Path
from typing import Callable

from chart import draw_chart
from models import write_cloud, write_crowd, write_scan, write_street, write_torus
from rivals import ROOT, f3d_command
from runs import PLAIN, PROGRAM, Arguments, default_looks, interleaved, json_from, sample_model, scenes, table, versus, virtual_display, whole_process


def llvmpipe(options: argparse.Namespace, _: Path) -> None:
    rows: list[Arguments] = [["scene", "Adjugate ms", "llvmpipe ms", "ratio", "mean difference"]]
    ratios = {}
    for name, scene in scenes(options.frames).items():
        result = versus("llvmpipe", *scene, *options.machine)
        ratios[name] = result["rival_ms"] / result["adjugate_ms"]
        rows.append([name, f"{result['adjugate_ms']:.1f}", f"{result['rival_ms']:.1f}", f"{ratios[name]:.1f}×", f"{result['mean_difference']:.2f}"])
    ratios["geometric mean"] = statistics.geometric_mean(ratios.values())
    print(f"Instruction set: {result['isa']}. Peer: {result['rival']}\n")
    table(*rows, ["**geometric mean**", "", "", f"**{ratios['geometric mean']:.1f}×**", ""])
    options.chart.write_text(draw_chart(ratios, f"Speed over llvmpipe: 1920×1080, {options.threads} threads, {result['isa']}"), encoding="utf-8")


def lit(options: argparse.Namespace, folder: Path) -> None:
    walk = ["--eye", "-8,1.8,0.5", "--target", "-7,1.93,0.15", "--fov", 60, "--orbit", -45 / options.frames]
    views: dict[str, Arguments] = {"atrium, one sun": [folder / "sun.glb", *walk, "--environment", "none"],
                                   "atrium, environment": [folder / "atrium.glb", *walk, "--environment", "sky"]}
    subprocess.run([ROOT / "build/tests/export", "atrium", folder / "sun.glb", "sun"], check=True)
    subprocess.run([ROOT / "build/tests/export", "atrium", folder / "atrium.glb"], check=True)
    if sample_model("DamagedHelmet").exists():
        views["DamagedHelmet"] = [sample_model("DamagedHelmet"), "--orbit", 360 / options.frames]
    rows: list[Arguments] = [["PBR", "Adjugate ms", "over llvmpipe", "mean difference"]]
    ratios = []
    for name, view in views.items():
        result = versus("llvmpipe", *view, "--shading", "pbr", "--frames", options.frames, *options.machine)
        ratios.append(result["rival_ms"] / result["adjugate_ms"])
        rows.append([name, f"{result['adjugate_ms']:.1f}", f"{ratios[-1]:.1f}×", f"{result['mean_difference']:.2f}"])
    table(*rows, ["**geometric mean**", "", f"**{statistics.geometric_mean(ratios):.1f}×**", ""])


def pipeline(options: argparse.Namespace, _: Path) -> None:
    rows: list[Arguments] = [["scene", "bin", "raster", "shade", "resolve", "serial", "over one thread", "over bbox", "p99 / median"]]
    for name, scene in scenes(options.frames).items():
        run = json_from(PROGRAM, "bench", "--json", *scene, *PLAIN, *options.machine)
        shares = [f"{run['stages_ms'][stage] / run['frame_ms']['mean']:.0%}" for stage in ("bin", "raster", "shade", "resolve")]
        few = ["--frames", 3] if name == "slivers" else []  # bounding boxes take seconds a frame there
        ratios = [versus("one-thread", *scene, *options.machine), versus("bbox", *scene, *options.machine, *few)]
        rows.append([name, *shares, f"{run['serial_share']:.2%}", *(f"{r['paired_ratio']:.2f}×" for r in ratios),
                     f"{run['frame_ms']['p99'] / run['frame_ms']['median']:.2f}"])
    table(*rows)


def looks(options: argparse.Namespace, _: Path) -> None:
    """In enough frames that p99 is not just the slowest."""
    views = default_looks(10 * options.frames)
    runs = interleaved(options.rounds, *([*view, *options.machine] for view in views.values()))
    table(["default settings", "median ms", "fps", "p99 / median", "environment ms"],
          *([name, f"{r['frame_ms']['median']:.1f}", f"{r['fps']:.0f}", f"{r['frame_ms']['p99'] / r['frame_ms']['median']:.2f}",
             f"{r['environment_ms']:.1f}"] for name, r in zip(views, runs)))


def edges(options: argparse.Namespace, folder: Path) -> None:
    """Each model orbits, cut through its middle."""
    large = write_torus(folder / "torus.stl", 2_000_000)
    models = [write_torus(folder / "small.stl", 20_000), Path("/usr/share/glmark2/models/bunny.obj"), sample_model("DamagedHelmet"), sample_model("CesiumMan"), large]
    rows: list[Arguments] = [["model", "frame ms", "with edges and caps"]]
    for model in filter(Path.exists, models):
        view = [model, "--clip-plane", "-1,0,0,0.01", "--frames", options.frames, "--orbit", 360 / options.frames, *options.machine]
        bare, lined = (run["frame_ms"]["median"] for run in interleaved(options.rounds, view, [*view, "--edges", "on", "--caps", "on"]))
        rows.append([model.name, f"{bare:.1f}", f"{lined / bare:.2f}×"])
    table(*rows)
    picture = ["render", large, "--plain", "--shading", "unlit", "--size", "64x64", "-o", folder / "out.png", *options.machine]
    jobs = [picture, [*picture, "--edges", "on"], ["info", large]]
    loading, lined, measured = (min(times) for times in zip(*([whole_process(PROGRAM, *job)[0] for job in jobs] for _ in range(options.rounds))))
    table(["2M triangles", "seconds"], ["loading", f"{loading:.2f}"], ["finding the edges", f"{lined - loading:.2f}"], ["all of info, with the volume", f"{measured:.2f}"])


def lamps(options: argparse.Namespace, folder: Path) -> None:
    streets = [write_street(folder / f"street{count}.gltf", count) for count in (64, 4096)]
    rows: list[Arguments] = [["1280×720, with no shadows", "64 lamps, ms", "4,096 lamps, ms", "time"]]
    for name, eye in {"from above": "0,1.6,0.01", "at a slant": "0,0.5,1.3"}.items():
        view = ["--eye", eye, "--target", "0,0,0", "--shadows", "off", "--floor", "off", "--frames", options.frames, *options.machine]
        few, many = (run["frame_ms"]["median"] for run in interleaved(options.rounds, *([street, *view] for street in streets)))
        rows.append([name, f"{few:.1f}", f"{many:.1f}", f"{many / few:.2f}×"])
    table(*rows)


def scaling(options: argparse.Namespace, folder: Path) -> None:
    pairs: dict[str, list[Arguments]] = {
        "triangles, from 200,000": [[write_torus(folder / f"{n}.stl", n)] for n in (200_000, 2_000_000)],
        "draws, from 10,000": [[write_crowd(folder / f"{n}.gltf", n)] for n in (10_000, 100_000)],
        "pixels, from 1214×683": [["--scene", "hall", "--size", size] for size in ("1214x683", "3840x2160")]}
    rows: list[Arguments] = [["ten times the", "time", "memory"]]
    for name, pair in pairs.items():
        small, large = interleaved(options.rounds, *([*PLAIN, *view, "--frames", 5, *options.machine] for view in pair))
        rows.append([name, f"{large['frame_ms']['median'] / small['frame_ms']['median']:.1f}×", f"{large['peak_memory_mb'] / small['peak_memory_mb']:.1f}×"])
    table(*rows)


def beside_f3d(options: argparse.Namespace, folder: Path, model: Path, *more: object) -> tuple[float, Arguments]:
    """The ratio of the best whole-process times to a thumbnail, and a row for the table."""
    commands: list[Arguments] = [[PROGRAM, "render", model, "--size", "512x512", "-o", folder / "out.png", *options.machine, *more],
                                 f3d_command(model)]
    with virtual_display() as display:
        rounds = [[whole_process(*command, DISPLAY=display) for command in commands] for _ in range(options.rounds)]
    ours, theirs = (min(figures) for figures in zip(*rounds))
    return theirs[0] / ours[0], [f"{ours[0]:.2f} s, {ours[1]:.0f} MB", f"{theirs[0]:.2f} s, {theirs[1]:.0f} MB", f"{theirs[0] / ours[0]:.1f}×", f"{ours[1] / theirs[1]:.2f}"]


def thumbnails(options: argparse.Namespace, folder: Path) -> None:
    files = {"OBJ, 2M triangles with normals": write_scan(folder / "scan.obj", 2_000_000), "PLY, 2M triangles": write_scan(folder / "scan.ply", 2_000_000),
             "PLY, 10M coloured points": write_cloud(folder / "cloud.ply", 10_000_000)}
    results = {name: beside_f3d(options, folder, path) for name, path in files.items()}
    rows: list[Arguments] = [[name, *row] for name, (_, row) in results.items()]
    rows.append(["geometric mean of those", "", "", f"{statistics.geometric_mean(ratio for ratio, _ in results.values()):.1f}×", ""])
    if (helmet := sample_model("DamagedHelmet")).exists():
        rows.append(["DamagedHelmet", *beside_f3d(options, folder, helmet)[1]])
        rows.append(["the same with `--refine 64`", *beside_f3d(options, folder, helmet, "--refine", 64)[1]])
    table(["whole process, to 512×512", "Adjugate", "F3D", "speed", "memory"], *rows)


def processes(options: argparse.Namespace, folder: Path) -> None:
    ours = [PROGRAM, "render", "-o", folder / "out.png", *options.machine]
    kinds: list[tuple[str, str, Callable[[Path, int], Path], int]]
    kinds = [("STL", "triangles", write_torus, 10**6), ("OBJ", "triangles", write_scan, 200_000), ("PLY", "triangles", write_scan, 10**6), ("PLY", "points", write_cloud, 10**6)]
    results = {}
    for kind, what, write, least in kinds:
        for count in (least, 10 * least):
            path = write(folder / f"model.{kind.lower()}", count)
            results[f"{kind} of {count:,} {what}"] = min(whole_process(*ours, path) for _ in range(options.rounds))
    results["16384×16384, an image of 1,024 MB"] = whole_process(*ours, ROOT / "assets/jellyfish.glb", "--size", "16384x16384")
    table(["whole process, to a PNG", "seconds", "peak MB"], *([name, f"{s:.2f}", f"{mb:.0f}"] for name, (s, mb) in results.items()))
