"""The benchmarks of splats and of deep transparency."""
import argparse
import statistics
import sys
from pathlib import Path

from models import write_layers, write_splats
from runs import PROGRAM, Arguments, interleaved, json_from, table, versus, whole_process


def splats(options: argparse.Namespace, folder: Path) -> None:
    """Each orbits. llvmpipe's sorting is not counted."""
    tenth, million = (write_splats(folder / f"{count}.ply", count) for count in (100_000, 1_000_000))
    view = ["--size", "1280x720", "--frames", 5, "--orbit", 72, *options.machine]
    if not options.capture:
        print("No real capture is timed; --capture names one", file=sys.stderr)
    rows: list[Arguments] = [["scene", "splats", "Adjugate ms", "llvmpipe ms", "ratio", "mean difference"]]
    ratios = []
    for model in [options.capture, million] if options.capture else [million]:
        result = versus("llvmpipe", model, *view)
        ratios.append(result["rival_ms"] / result["adjugate_ms"])
        rows.append([model.name, f"{json_from(PROGRAM, 'info', model, '--json')['splats']:,}", f"{result['adjugate_ms']:.1f}", f"{result['rival_ms']:.0f}",
                     f"{ratios[-1]:.1f}×", f"{result['mean_difference']:.2f}"])
    table(*rows, ["**geometric mean**", "", "", "", f"**{statistics.geometric_mean(ratios):.1f}×**", ""])
    few, many = interleaved(options.rounds, *([model, "--plain", *view] for model in (tenth, million)))
    print(f"Ten times the splats take {many['frame_ms']['median'] / few['frame_ms']['median']:.1f} times as long.\n")


def layers(options: argparse.Namespace, folder: Path) -> None:
    """With the default look."""
    rows: list[Arguments] = [["blended squares", "frame ms", "over a tenth as many", "MB on 64 threads"]]
    for name, count, scattered in (("300 in a stack", 300, False), ("2,000 as smoke", 2000, True)):
        models = [write_layers(folder / f"{n}.gltf", n, scattered) for n in (count // 10, count)]
        few, many = (run["frame_ms"]["median"] for run in interleaved(options.rounds, *([model, "--frames", 2, "--warm-up", 0, *options.machine] for model in models)))
        megabytes = whole_process(PROGRAM, "render", models[1], "--threads", 64, "-o", folder / "out.png")[1]
        rows.append([name, f"{many:.0f}", f"{many / few:.1f}×", f"{megabytes:.0f}"])
    table(*rows)
