"""Scores the program against path-traced pictures, by the method in docs/light.md."""
import argparse
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
from PIL import Image  # type: ignore
from runs import PROGRAM, Arguments, table

Pixels = npt.NDArray[np.float64]

# Stephen Hill's fit to ACES, as in renderer/core/output/tone_map.h. The references were graded by it.
INTO_ACES = np.array([[0.59719, 0.35458, 0.04823], [0.076, 0.90834, 0.01566], [0.0284, 0.13383, 0.83777]])
FROM_ACES = np.array([[1.60475, -0.53108, -0.07367], [-0.10208, 1.10813, -0.00605], [-0.00327, -0.07276, 1.07602]])


def graded(light: Pixels) -> Pixels:
    """From linear light to levels of 255."""
    x = np.einsum("ij,hwj->hwi", INTO_ACES, light.clip(min=0) / 0.6)
    curve = (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081)
    levels: Pixels = np.rint(255 * np.einsum("ij,hwj->hwi", FROM_ACES, curve).clip(0, 1) ** (1 / 2.2))
    return levels


def over_grey(levels: Pixels, alpha: Pixels) -> Pixels:
    return levels * alpha + 128 * (1 - alpha)


def camera_options(camera: dict[str, Any]) -> list[str]:
    """A scenario's camera orbits its target. With no radius it stands there, and looks the same way."""
    around, down = math.radians(camera["theta"]), math.radians(camera["phi"])
    outwards = np.array([math.sin(down) * math.sin(around), math.cos(down), math.sin(down) * math.cos(around)])
    eye = np.array(camera["target"]) + camera["radius"] * outwards
    points = {"eye": eye, "target": eye - (camera["radius"] or 0.01) * outwards}
    return [f"--fov={camera['fov']}", *(f"--{name}=" + ",".join(f"{x:.9g}" for x in point) for name, point in points.items())]


def score(references: Path, scenario: dict[str, Any], folder: Path, more: Arguments) -> float:
    width, height = scenario["size"]
    command = [PROGRAM, "render", references / scenario["model"], "--environment", references / scenario["environment"], f"--size={width}x{height}",
               *camera_options(scenario["camera"]), "--animation=none", "--tone-map=off", "--shadows=off", "--floor=off", "--dither=off"]

    def render(name: str, *options: object) -> Path:
        subprocess.run([str(word) for word in (*command, *options, "-o", folder / name)], check=True, stderr=subprocess.DEVNULL)
        return folder / name

    floats = render("light.pfm", "--background", "environment" if scenario["skybox"] else "000000", *more).read_bytes()[-12 * width * height:]
    light = np.frombuffer(floats, "<f4").reshape(height, width, 3)[::-1].astype(np.float64)
    alpha = np.ones((height, width, 1))
    if not scenario["skybox"]:
        alpha = np.asarray(Image.open(render("alpha.png", "--background=transparent")))[..., 3:] / 255
    ours = over_grey(graded(light / alpha.clip(min=1 / 255)), alpha)
    reference = np.asarray(Image.open(references / "references" / f"{scenario['name']}.webp").convert("RGBA")).astype(np.float64)
    difference = np.abs(ours - over_grey(reference[..., :3], reference[..., 3:] / 255))
    return float(difference[reference[..., 3] >= 128].mean())


def fidelity(options: argparse.Namespace, folder: Path) -> None:
    if not options.references:
        print("fidelity is left out; --references names the folder of path-traced pictures", file=sys.stderr)
        return
    listing = options.references / "scenarios.json"
    if not listing.is_file():
        sys.exit(f"{listing}: there is no such file; docs/light.md describes the folder")
    looks: list[Arguments] = [[], ["--refine", 64]]
    scores = {scenario["name"]: [score(options.references, scenario, folder, more) for more in looks]
              for scenario in json.loads(listing.read_text())}
    means = [f"**{statistics.mean(column):.2f}**" for column in zip(*scores.values())]
    table(["mean difference, in levels of 255", "real time", "`--refine 64`"],
          *([name, *(f"{x:.2f}" for x in pair)] for name, pair in scores.items()), ["**mean**", *means])
