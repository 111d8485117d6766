"""What a build does for the programs and scripts of a release.

`observe.py BUILD FOLDER` records it, from a build of the release whose headers are in FOLDER.
"""
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

HERE = Path(__file__).resolve().parent
CLIENT_RUNS = {f"client-{name}-{samples}": (shading, samples) for shading, name in enumerate(["lambert", "unlit", "pbr"]) for samples in (1, 4)}

# Between them these use every option that shapes a picture, in folder HERE.
MODEL = "1.0.0/model.glb --plain --shading "
PICTURES = {
    "framed": MODEL + "lambert --threads 1 --isa portable --traversal bbox",
    "camera": MODEL + "lambert --eye 2,1,4 --target 0,-0.5,0 --up 0.2,1,0 --fov 50 --near 4 --far 5 --animation swim --time 0.4",
    "orbit": MODEL + "unlit --orbit 20 --first-frame 3 --fps 10 --clip-plane 1,0,0,0.1 --msaa 4 --background 336699 --gltf-scene 0",
    "transparent": MODEL + "lambert --animation none --background transparent --msaa 4 --dither on --point-size 2",
    "unlit-is-not-graded": MODEL + "unlit --tone-map on --exposure 2 --environment sky --shadows off --floor off",
    "overlay": MODEL + "unlit --overlay barycentric,wireframe --legends off",
    "what-if": "--scene floor --plain --shading unlit --what-if affine",
    **{scene: f"--scene {scene} --plain --shading lambert --time 1.5" for scene in "triangle sliver fan floor cut hall crowded dense slivers glass".split()},
}
REPORTS = {
    "info": "info 1.0.0/model.glb --json --import-timeout 9",
    "inspect": f"render {MODEL}lambert --size 96x64 --inspect 48,14",
    "bench": f"bench {MODEL}lambert --size 96x64 --frames 3 --warm-up 1 --threads 2 --json",
}


def output_of(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def run_program(build, words, *more):
    return output_of(Path(build, "app/adjugate").resolve(), *words.split(), *more, cwd=HERE)


def library_of(build):
    return next(Path(build).resolve().rglob("libadjugate.so.1"))


def compile_client(build, headers, program):
    output_of("cc", "-std=c11", "-ffp-contract=off", "-I", headers, HERE / "client.c", library_of(build), "-o", program)


def run_client(build, program, name):
    """Its picture, and a digest of all that must stay exact."""
    data = output_of(program, *CLIENT_RUNS[name], env={**os.environ, "LD_LIBRARY_PATH": str(library_of(build).parent)})
    return np.frombuffer(data[:60000], np.uint8).reshape(100, 150, 4), hashlib.sha256(data[60000:]).hexdigest()[:16]


def draw(build, name):
    with tempfile.TemporaryDirectory() as folder:
        run_program(build, "render --size 96x64 " + PICTURES[name], "-o", f"{folder}/a.png", "--depth", f"{folder}/a.pfm")
        seen = np.isfinite(np.frombuffer(Path(folder, "a.pfm").read_bytes()[-4 * 96 * 64:], "<f4"))
        return np.asarray(Image.open(f"{folder}/a.png").convert("RGBA")), hashlib.sha256(seen.tobytes()).hexdigest()[:16]


def options_of(build):
    """Each option, with the words that it takes."""
    found = re.findall(r"^  (--[\w-]+) ?(\S*) +.*((?:\n {20,}.*)*)", run_program(build, "--help").decode(), re.M)
    words = {name: re.findall(r"[\w-]+", listed or (value if re.fullmatch(r"[a-z\d|]+", value) else "")) for name, value, listed in found}
    return {**words, "--scene": re.findall(r"^\w+", run_program(build, "--list-scenes").decode(), re.M)}


def record(build, folder):
    digests = {}
    with tempfile.TemporaryDirectory() as scratch:
        compile_client(build, folder, f"{scratch}/client")
        for name in [*CLIENT_RUNS, *PICTURES]:
            picture, digests[name] = run_client(build, f"{scratch}/client", name) if name in CLIENT_RUNS else draw(build, name)
            if "pbr" not in name:
                Image.fromarray(picture).save(folder / f"pictures/{name}.png", optimize=True)
    for name, value in {"digests": digests, "options": options_of(build)}.items():
        (folder / f"{name}.json").write_text(json.dumps(value, indent=1) + "\n")
    for name, words in REPORTS.items():
        (folder / f"{name}.json").write_bytes(run_program(build, words))


if __name__ == "__main__":
    record(sys.argv[1], Path(sys.argv[2]))
