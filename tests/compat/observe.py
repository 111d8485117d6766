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
PICTURES = {}
PICTURES["1.0.0"] = {
    "framed": MODEL + "lambert --threads 1 --isa portable --traversal bbox",
    "camera": MODEL + "lambert --eye 2,1,4 --target 0,-0.5,0 --up 0.2,1,0 --fov 50 --near 4 --far 5 --animation swim --time 0.4",
    "orbit": MODEL + "unlit --orbit 20 --first-frame 3 --fps 10 --clip-plane 1,0,0,0.1 --msaa 4 --background 336699 --gltf-scene 0",
    "transparent": MODEL + "lambert --animation none --background transparent --msaa 4 --dither on --point-size 2",
    "unlit-is-not-graded": MODEL + "unlit --tone-map on --exposure 2 --environment sky --shadows off --floor off",
    "overlay": MODEL + "unlit --overlay barycentric,wireframe --legends off",
    "what-if": "--scene floor --plain --shading unlit --what-if affine",
    **{scene: f"--scene {scene} --plain --shading lambert --time 1.5" for scene in "triangle sliver fan floor cut hall crowded dense slivers glass".split()},
}
PICTURES["1.1.0"] = {
    "atrium": "--scene atrium --plain --shading lambert --time 1.5",
    "anisotropic": "--scene floor --plain --shading unlit --anisotropy 8 --keep-coverage on",
    "corners": "--scene triangle --plain --shading unlit --corners=-1,0,0,1,-0.5,0,0,1,-2",
    "effects-need-pbr": MODEL + "lambert --occlusion on --refraction on --mirror on --variant none --tone-map agx",
}
PICTURES["1.2.0"] = {
    "standard-view": MODEL + "lambert --view left --projection orthographic --up-axis z --edges 40 --grid on --environment-rotation 30",
    "section": MODEL + "lambert --half-height 1.5 --clip-plane 0,0,-1,0 --caps on --only 0 --depth-darkening off --shortcuts off --limits 2",
    "fat-pixels": "--scene fan --plain --shading unlit --zoom 8,96,64 --picked-at 192x128 --legends off",
    "channel": MODEL + "lambert --overlay mapped-normals --legends off",
    "shown-pass": "1.0.0/model.glb --show-pass shadow --legends off",
    "school": "--scene school --plain --shading lambert --time 1.5",
    "splats": "--scene splats --plain --time 1.5",
    "splats-as-points": "--scene splats --plain --splats points",
}
# The default look, at a size where every pass and shortcut is taken. Each lists effects that it must be able to tell the loss of.
LIT_PICTURES = {
    "lit-showcase": ("--time 7.6 --size 640x360", ["shadows", "occlusion", "refraction", "mirror"]),
    "lit-atrium": ("--scene atrium --time 3 --size 480x270", ["shadows", "occlusion"]),
    "lit-model": ("1.0.0/model.glb --time 0.4 --size 600x600", ["shadows", "occlusion", "floor"]),
}
ADDRESSES = {}
ADDRESSES["1.1.0"] = [
    "scene=fan&what-if=ties-all&plain&paused&time=2.5&size=640x360",
    "scene=triangle&corners=-1,0,0,1,-0.5,0,0,1,-2&inspect=10,20&step=quads&traversal=bbox&legends=off&overlay=tiles,inspector",
    "tour=3&threads=1&isa=portable&auto-scale=off&frames=3&first-frame=2&fps=30&orbit=7&verbose",
    "eye=1,2,3&target=0,1,0&up=0,0,1&fov=50&near=0.5&far=90&camera=0&clip-plane=1,0,0,1&clip-plane=0,1,0,1",
    "shading=lambert&background=336699&msaa=1&shadows=off&occlusion=off&refraction=off&mirror=off&anisotropy=8&keep-coverage=off",
    "refine=4&floor=off&tone-map=agx&exposure=-1.5&dither=off&point-size=2&environment=sky&background=transparent",
    "animation=a%20walk&variant=red&gltf-scene=1&import-timeout=9&tone-map=off&background=environment",
]
ADDRESSES["1.2.0"] = [
    "scene=cut&zoom=20,200,150&inspect=201,150&inspect-triangle=0,3&picked-at=400x300&overlay=inspector,halfplanes,side-view&show-pass=behind-glass",
    "view=iso&projection=orthographic&up-axis=-y&half-height=2&edges=40&caps=on&grid=on&depth-darkening=off&panel=off&tour=13",
    "hide=a%26b&hide=3&only=wheel&measure=0,0,0,1,2,3&overlay=dimensions,skeleton,timeline,shortcuts,mapped-normals&limits=4",
    "exposure=auto&environment-rotation=30&shortcuts=off&splats=points&what-if=no-mipmaps&scene=splats&edges=on",
]
# The C program and the Python script that were written for each.
MODEL_CLIENTS = {"1.1.0": "model_client.c", "1.2.0": "scene_client.c"}
PYTHON_CLIENTS = {"1.1.0": "python_client.py", "1.2.0": "python_scene_client.py"}
SUITE = "bench --suite --frames 1 --warm-up 0 --threads 2 --json"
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


def library_of(build, name="adjugate"):
    return next(Path(build).resolve().rglob(f"lib{name}.so.1"))


def compile_client(build, headers, program):
    output_of("cc", "-std=c11", "-ffp-contract=off", "-I", headers, HERE / "client.c", library_of(build), "-o", program)


def picture_and_digest(data):
    return np.frombuffer(data[:60000], np.uint8).reshape(100, 150, 4), hashlib.sha256(data[60000:]).hexdigest()[:16]


def run_model_client(build, headers):
    libraries = [library_of(build, "adjugate-model"), library_of(build)]
    with tempfile.TemporaryDirectory() as folder:
        output_of("cc", "-std=c11", "-I", headers, HERE / MODEL_CLIENTS[headers.name], *libraries, "-lm", "-o", f"{folder}/client")
        environment = {**os.environ, "LD_LIBRARY_PATH": ":".join(str(library.parent) for library in libraries)}
        return picture_and_digest(output_of("./client", HERE / "1.0.0/model.glb", cwd=folder, env=environment))


def run_python_client(build, release, *outputs):
    output_of(sys.executable, "-B", HERE / PYTHON_CLIENTS[release], *outputs, env={**os.environ, "PYTHONPATH": str(Path(build, "renderer/python").resolve())})


def addresses_as_read(build, release):
    lines = output_of(Path(build, "tests/address").resolve(), *ADDRESSES[release]).decode().splitlines()
    # An address that names no threads gets the machine's.
    return [sorted(part for part in line.split("&") if "threads" in given or "threads" not in part) for given, line in zip(ADDRESSES[release], lines)]


def configuration_as_read(build, path):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "adjugate").mkdir()
        Path(folder, "adjugate/config").write_bytes(path.read_bytes())
        return sorted(output_of(Path(build, "tests/address").resolve(), env={**os.environ, "XDG_CONFIG_HOME": folder}).decode().strip().split("&"))


def run_client(build, program, name):
    """Its picture, and a digest of all that must stay exact."""
    data = output_of(program, *CLIENT_RUNS[name], env={**os.environ, "LD_LIBRARY_PATH": str(library_of(build).parent)})
    return picture_and_digest(data)


def draw(build, words):
    with tempfile.TemporaryDirectory() as folder:
        run_program(build, "render --size 96x64 " + words, "-o", f"{folder}/a.png", "--depth", f"{folder}/a.pfm")
        seen = np.isfinite(np.frombuffer(Path(folder, "a.pfm").read_bytes()[-4 * 96 * 64:], "<f4"))
        return np.asarray(Image.open(f"{folder}/a.png").convert("RGBA")), hashlib.sha256(seen.tobytes()).hexdigest()[:16]


def draw_lit(build, name, *more):
    with tempfile.TemporaryDirectory() as folder:
        run_program(build, "render --dither off " + LIT_PICTURES[name][0], *more, "-o", f"{folder}/a.png")
        return np.asarray(Image.open(f"{folder}/a.png").convert("RGB"))


def options_of(build):
    """Each option, with the words that it takes."""
    found = re.findall(r"^  (--[\w-]+) ?(\S*)\s+.*((?:\n {30}.*)*)", run_program(build, "--help").decode(), re.M)
    words = {name: re.findall(r"[\w-]+", listed or (value if re.fullmatch(r"[a-z\d|]+", value) else "")) for name, value, listed in found}
    return {**words, "--scene": re.findall(r"^\w+", run_program(build, "--list-scenes").decode(), re.M)}


def record(build, folder):
    """Each release records only the pictures that those before it could not draw."""
    release, values = folder.name, {"options": options_of(build)}
    results = {name: draw(build, words) for name, words in PICTURES[release].items()}
    if release == "1.0.0":
        with tempfile.TemporaryDirectory() as scratch:
            compile_client(build, folder, f"{scratch}/client")
            results.update({name: run_client(build, f"{scratch}/client", name) for name in CLIENT_RUNS})
    else:
        results["model-client"] = run_model_client(build, folder)
        values["addresses"] = addresses_as_read(build, release)
        run_python_client(build, release, folder / "python.npz", folder / "objects.pickle")
    if release == "1.2.0":
        values["configuration"] = configuration_as_read(build, folder / "config")
        (folder / "suite.json").write_bytes(run_program(build, SUITE))
        for name in LIT_PICTURES:
            Image.fromarray(draw_lit(build, name)).save(HERE / f"looks/{name}.png", optimize=True)
    for name, (picture, _) in results.items():
        if "client-pbr" not in name:
            Image.fromarray(picture).save(folder / f"pictures/{name}.png", optimize=True)
    values["digests"] = {name: digest for name, (_, digest) in results.items()}
    for name, value in values.items():
        (folder / f"{name}.json").write_text(json.dumps(value, indent=1) + "\n")
    for name, words in REPORTS.items():
        (folder / f"{name}.json").write_bytes(run_program(build, words))


if __name__ == "__main__":
    record(sys.argv[1], Path(sys.argv[2]).resolve())
