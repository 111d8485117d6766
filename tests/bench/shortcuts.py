"""Measures what the shortcuts cost in error and in flicker, against 3×3 supersampling."""
import argparse
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image  # type: ignore
from runs import PROGRAM, Arguments, sample_model, table

Levels = NDArray[np.float32]
SUPERSAMPLING = 3


def two_frames(folder: Path, view: Arguments, width: int, height: int, shortcuts: str) -> Levels:
    """Consecutive ones, with no dither."""
    command = [PROGRAM, "render", *view, "--size", f"{width}x{height}", "--shortcuts", shortcuts, "--dither", "off", "--frames", 2, "--first-frame", 0, "-o", folder / "%d.png"]
    subprocess.run([str(word) for word in command], check=True)
    return np.array([np.asarray(Image.open(folder / f"{frame}.png").convert("RGB")) for frame in range(2)], np.float32)


def supersampled(folder: Path, view: Arguments, width: int, height: int) -> Levels:
    """Averaged as light."""
    shown = two_frames(folder, view, SUPERSAMPLING * width, SUPERSAMPLING * height, "off") / 255
    light = np.where(shown < 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)
    mean = light.reshape(2, height, SUPERSAMPLING, width, SUPERSAMPLING, 3).mean(axis=(2, 4))
    return np.asarray(255 * np.where(mean < 0.0031308, 12.92 * mean, 1.055 * mean ** (1 / 2.4) - 0.055), np.float32)


def error_and_flicker(frames: Levels, reference: Levels) -> tuple[float, float]:
    errors = frames - reference
    return float(np.abs(errors).mean()), float(np.abs(errors[1] - errors[0]).mean())


def views() -> dict[str, tuple[int, int, list[Arguments]]]:
    found: dict[str, tuple[int, int, list[Arguments]]] = {
        "showcase": (1280, 720, [["--time", time_s] for time_s in range(0, 60, 10)]),
        "atrium": (1280, 720, [["--scene", "atrium", "--time", time_s] for time_s in (0, 7, 14)])}
    if (helmet := sample_model("DamagedHelmet")).exists():
        found["DamagedHelmet"] = (1920, 1080, [[helmet, "--view", side, "--orbit", 1] for side in ("front", "iso")])
    return found


def shortcuts(_: argparse.Namespace, folder: Path) -> None:
    rows: list[Arguments] = [["mean levels of 255", "error", "with shortcuts", "ratio", "its change between frames", "with shortcuts", "ratio"]]
    for name, (width, height, shots) in views().items():
        found = []
        for view in shots:
            reference = supersampled(folder, view, width, height)
            found.append([error_and_flicker(two_frames(folder, view, width, height, taken), reference) for taken in ("off", "on")])
        rows.append([name, *(cell for off, on in np.mean(found, axis=0).T for cell in (f"{off:.2f}", f"{on:.2f}", f"{on / off:.2f}×"))])
    table(*rows)
