"""The benchmark's scenes, and the ways of running and timing a program."""
import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator, Sequence

from rivals import ROOT, newest_llvmpipe

PROGRAM = ROOT / "build/app/adjugate"
PLAIN = ["--plain", "--shading", "lambert", "--size", "1920x1080"]
Arguments = Sequence[object]


def sample_model(name: str) -> Path:
    folder = Path(os.environ.get("ADJUGATE_TEST_MODELS", "models"))
    return next(folder.rglob(f"{name}.glb"), folder / f"{name}.glb")


def scenes(frames: int) -> dict[str, Arguments]:
    """Each covers its whole camera path, or one whole turn, in that many frames."""
    path = ["--frames", frames, "--fps", frames / 20]
    found: dict[str, Arguments] = {name: ["--scene", name, *path] for name in ("hall", "atrium", "crowded", "dense", "slivers", "glass")}
    for model in (sample_model("DamagedHelmet"), Path("/usr/share/glmark2/models/bunny.obj"), sample_model("CesiumMan")):
        if model.exists():
            found[model.stem] = [model, "--frames", frames, "--fps", frames / 2, "--orbit", 360 / frames]
        else:
            print(f"{model.name} is left out; ADJUGATE_TEST_MODELS names the folder of Khronos sample models", file=sys.stderr)
    return found


def default_looks(frames: int) -> dict[str, Arguments]:
    """Likewise, with every effect that a user gets by default."""
    found: dict[str, Arguments] = {"showcase": ["--frames", frames, "--fps", frames / 60], "atrium": ["--scene", "atrium", "--frames", frames, "--fps", frames / 20]}
    if (helmet := sample_model("DamagedHelmet")).exists():
        found["DamagedHelmet"] = [helmet, "--size", "1920x1080", "--frames", frames, "--orbit", 360 / frames]
    return found


def json_from(*command: object, **environment: str) -> Any:
    return json.loads(subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, env={**os.environ, **environment}, check=False).stdout)


def versus(rival: str, *scene: object) -> Any:
    result = json_from(ROOT / "build/tests/versus", rival, "bench", *PLAIN, *scene, **newest_llvmpipe())
    if not result["pictures_agree"]:
        sys.exit(f"{scene}: the two pictures do not agree, so there is no ratio: {result}")
    return result


def interleaved(rounds: int, *variants: Arguments) -> list[Any]:
    """Runs `adjugate bench` on each variant in turn, several times, and keeps each one's best."""
    results = [[json_from(PROGRAM, "bench", "--json", "--warm-up", 2, *v) for v in variants] for _ in range(rounds)]
    return [min(runs, key=lambda run: float(run["frame_ms"]["median"])) for runs in zip(*results)]


def whole_process(*command: object, **environment: str) -> tuple[float, float]:
    """Seconds from start to exit, and peak megabytes."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", report.name, *map(str, command)], env={**os.environ, **environment}, check=True, capture_output=True)
        return time.perf_counter() - start, int(report.read()) / 1024


@contextlib.contextmanager
def virtual_display(*options: str) -> Iterator[str]:
    readable, writable = os.pipe()
    with subprocess.Popen(["Xvfb", "-displayfd", str(writable), "-nolisten", "tcp", "-noreset", *options], pass_fds=[writable], stderr=subprocess.DEVNULL) as server:
        try:
            yield ":" + os.read(readable, 16).decode().strip()
        finally:
            server.terminate()


def table(*rows: Arguments) -> None:
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
