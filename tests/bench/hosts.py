"""The benchmark's parts for Python, the window and the browser."""
import argparse
import importlib
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from rivals import ROOT, conda, newest_llvmpipe
from runs import PROGRAM, Arguments, json_from, sample_model, table, virtual_display


def python(options: argparse.Namespace, folder: Path) -> None:
    """Both run in one interpreter, conda-forge's, of the version that the package is built for."""
    prefix = conda("pyrender", f"python={sys.version_info[0]}.{sys.version_info[1]}", "pyrender", "trimesh", "numpy<2", "pillow", "libegl", "libopengl")
    if not prefix:
        sys.exit("pyrender comes from conda-forge, and needs micromamba")
    subprocess.run([ROOT / "scripts/setup", "python"], check=True)
    subprocess.run([ROOT / "scripts/build", "python"], check=True)
    environments = {"adjugate": {"PYTHONPATH": str(ROOT / "build/renderer/python")}, "pyrender": newest_llvmpipe()}

    def run(library: str, model: Path) -> tuple[float, float]:
        start_s = time.time()
        result = json_from(f"{prefix}/bin/python", Path(__file__).with_name("in_python.py"), library, model, options.frames, folder / library, **environments[library])
        return result["frame_ms"], result["first_s"] - start_s

    rows: list[Arguments] = [["640×480", "ms a frame", "pyrender's", "speed", "s to the first picture", "pyrender's", "speed"]]
    for model in filter(Path.exists, (Path("/usr/share/glmark2/models/bunny.obj"), sample_model("DamagedHelmet"))):
        ours, theirs = np.min([[run(library, model) for library in environments] for _ in range(options.rounds)], axis=0)
        a, b = (np.load(folder / f"{library}.npz")["depth"] for library in environments)
        if np.isclose(np.where(np.isinf(a), 0, a), b, rtol=0.01).mean() < 0.98:
            sys.exit(f"{model.name}: the two depths do not agree, so there is no ratio")
        rows.append([model.stem, f"{ours[0]:.1f}", f"{theirs[0]:.1f}", f"{theirs[0] / ours[0]:.1f}×", f"{ours[1]:.2f}", f"{theirs[1]:.2f}", f"{theirs[1] / ours[1]:.1f}×"])
    table(*rows)


def mujoco(options: argparse.Namespace, _: Path) -> None:
    """In processor time, with one thread for Adjugate."""
    rows: list[Arguments] = [["ms a frame: Adjugate's, and MuJoCo's", "64×64", "128×128", "256×256", "ratio", "mean difference"]]
    one_thread = {"LP_NUM_THREADS": "0"}
    ways: list[tuple[str, str, str, dict[str, str]]] = [
        ("full", "shadows and 4 samples", "egl", {}), ("plain", "neither", "egl", {}), ("plain", "neither, llvmpipe on one thread", "egl", one_thread),
        ("plain", "neither, the system's OSMesa on one thread", "osmesa", one_thread)]
    for look, title, library, environment in ways:
        for kind, name in (("primitives", "30 primitives"), ("meshes", "200,000 triangles")):
            runs = [json_from(ROOT / "scripts/peers", "--run", Path(__file__).with_name("in_mujoco.py"), kind, side, look, options.rounds, library, **environment)
                    for side in (64, 128, 256)]
            ratio = statistics.geometric_mean(run["mujoco_ms"] / run["adjugate_ms"] for run in runs)
            rows.append([f"{name}, {title}", *(f"{run['adjugate_ms']:.2f}, {run['mujoco_ms']:.1f}" for run in runs), f"{ratio:.1f}×",
                         f"{max(run['mean_difference'] for run in runs):.1f}"])
    table(*rows)
    microseconds = json_from(ROOT / "scripts/peers", "--run", Path(__file__).with_name("call_cost.py"))
    print(f"Python and the binding add {microseconds:.0f} µs to a call of render with 300 models.\n")


def window(_: argparse.Namespace, __: Path) -> None:
    """The showcase plays its whole path of a minute, and scales itself as it does for a user."""
    subprocess.run([ROOT / "scripts/build", "tests/libpresent_clock.so"], check=True)
    rows: list[Arguments] = [["window", "frames a second", "99th percentile, ms"]]
    for size in ("1280x720", "1920x1080", "3840x2160"):
        with virtual_display("-screen", "0", f"{size}x24") as display:
            environment = {**os.environ, "DISPLAY": display, "LD_PRELOAD": str(ROOT / "build/tests/libpresent_clock.so")}
            shown = subprocess.run(["timeout", "62", PROGRAM, "--size", size], env=environment, stdout=subprocess.PIPE, check=False).stdout
        times = np.array(shown.split(), float)
        gaps = 1000 * np.diff(times[times > times[-1] - 60])
        rows.append([size.replace("x", "×"), f"{1000 / gaps.mean():.0f}", f"{np.percentile(gaps, 99):.0f}"])
    table(*rows)


def web(options: argparse.Namespace, _: Path) -> None:
    subprocess.run([ROOT / "scripts/setup", "test", "web-test"], check=True)
    subprocess.run([ROOT / "scripts/web", "build"], check=True)
    sys.path.append(str(ROOT / "tests/e2e"))
    browser: Any = importlib.import_module("browser")
    rows: list[Arguments] = [["1280×720", "Chromium ms", "native portable ms", "ratio"]]
    looks: dict[str, list[str]] = {"hall": ["plain", "shading=lambert"], "showcase": []}
    with browser.served(isolated=True) as site, browser.chromium() as driver:
        for scene, look in looks.items():
            words = [f"scene={scene}", *look, "size=1280x720", f"frames={options.frames}", f"fps={options.frames / 20}", f"threads={options.threads}"]
            command: Arguments = [PROGRAM, "bench", "--json", "--isa=portable", *(f"--{word}" for word in words)]
            rounds = [(float(browser.Page(driver, site, "&".join(words)).canvas.get_attribute("data-frame-ms")), json_from(*command)["frame_ms"]["median"])
                      for _ in range(options.rounds)]
            in_page, native = np.min(rounds, axis=0)
            rows.append([scene, f"{in_page:.1f}", f"{native:.1f}", f"{in_page / native:.2f}"])
    table(*rows)
