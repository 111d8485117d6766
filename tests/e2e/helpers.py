"""Runs the program as a user would, and builds small glTF files."""
import base64
import io
import json
import os
import struct
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ADJUGATE", str(ROOT / "build/app/adjugate"))
SAMPLES = ROOT / "tests/e2e/samples"
JELLYFISH = ROOT / "assets/jellyfish.glb"
HEADLESS = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER")}

# The square from -1 to 1 at z = 0 fills the picture.
HEAD_ON = ["--plain", "--shading", "unlit", "--eye", "0,0,1", "--target", "0,0,0", "--fov", "90"]
SQUARE = [(-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]
SQUARE_UVS = [(0, 0), (0, 1), (1, 1), (1, 1), (1, 0), (0, 0)]


def run(*arguments, status=0, **options):
    options = {"stdout": subprocess.PIPE, "env": HEADLESS, **options}
    result = subprocess.run([PROGRAM, *map(str, arguments)], stderr=subprocess.PIPE, timeout=300, **options)
    result.message = result.stderr.decode()
    assert status is None or result.returncode == status, result.message
    return result


def read_image(path):
    return np.asarray(Image.open(path).convert("RGBA")).astype(int)


def render(*arguments, size="64x64"):
    with tempfile.TemporaryDirectory() as folder:
        run("render", "--size", size, *arguments, "-o", f"{folder}/out.png")
        return read_image(f"{folder}/out.png")


def info(path, *arguments):
    return json.loads(run("info", path, "--json", *arguments).stdout)


def refusal(path):
    """The one line that a broken file earns. It names the file, and nothing is written."""
    output = Path(path).parent / "never.png"
    message = run("render", path, "-o", output, status=1).message
    assert message.count("\n") == 1 and Path(path).name in message and not output.exists()
    return message


def bounds_of(facts):
    return np.array([facts["bounds"]["min"], facts["bounds"]["max"]])


def assert_survives_damage(path, rounds=24):
    """Seeded cuts and changed bytes each give a picture or a refusal, never a crash."""
    data, random = Path(path).read_bytes(), np.random.default_rng(7)
    damaged = Path("damaged" + Path(path).suffix)
    for turn in range(rounds):
        copy = bytearray(data[: random.integers(len(data))] if turn % 3 == 0 else data)
        for place in random.integers(min(len(data), 400 << turn % 8), size=turn % 3 * 3):
            copy[place] = random.choice([0, 255, 57, 45, random.integers(256)])
        damaged.write_bytes(copy)
        result = run("render", damaged, "--size", "16x16", "--plain", "-o", "damaged.png", status=None)
        assert result.returncode == 0 or (result.returncode == 1 and damaged.name in result.message), result.message


def covered(image):
    return image[..., :3].sum(axis=2) > 0


def picture_bytes(rows, kind="PNG", **options):
    data = io.BytesIO()
    Image.fromarray(np.array(rows, dtype=np.uint8)).save(data, kind, **options)
    return data.getvalue()


def data_uri(data):
    return "data:application/octet-stream;base64," + base64.b64encode(data).decode()


class Gltf(dict):
    """A document with one node that shows one primitive."""

    TYPES = {"b": 5120, "B": 5121, "h": 5122, "H": 5123, "I": 5125, "f": 5126}

    def __init__(self, positions=SQUARE, **attributes):
        super().__init__(asset={"version": "2.0"}, accessors=[], bufferViews=[], nodes=[{"mesh": 0}], scenes=[{"nodes": [0]}])
        self.binary = b""
        self.primitive = {"attributes": {k: self.accessor(v) for k, v in {"POSITION": positions, **attributes}.items()}}
        self["meshes"] = [{"primitives": [self.primitive]}]

    def view(self, data, **more):
        self["bufferViews"].append({"buffer": 0, "byteOffset": len(self.binary), "byteLength": len(data), **more})
        self.binary += data + bytes(-len(data) % 4)
        return len(self["bufferViews"]) - 1

    def accessor(self, rows, code="f", **more):
        values = np.array(rows, dtype=code).reshape(len(rows), -1)
        kind = {1: "SCALAR", 16: "MAT4"}.get(values.shape[1], f"VEC{values.shape[1]}")
        self["accessors"].append({"bufferView": self.view(values.tobytes()), "count": len(rows), "type": kind,
                                  "componentType": self.TYPES[code], **more})
        return len(self["accessors"]) - 1

    def texture(self, uri, **reference):
        self.update(images=[{"uri": uri}], textures=[{"source": 0, "sampler": 0}], samplers=[{"magFilter": 9728}],
                    materials=[{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, **reference}}}])
        self.primitive["material"] = 0

    def animate(self, path, times, values, interpolation="LINEAR", name=""):
        sampler = {"input": self.accessor(times), "output": self.accessor(values), "interpolation": interpolation}
        channel = {"sampler": 0, "target": {"node": 0, "path": path}}
        self.setdefault("animations", []).append({"name": name, "samplers": [sampler], "channels": [channel]})

    def save(self, path="model.gltf", uri=None):
        path, glb = Path(path), str(path).endswith(".glb")
        self["buffers"] = [{"byteLength": len(self.binary), **({} if glb else {"uri": uri or data_uri(self.binary)})}]
        text = json.dumps(self, ensure_ascii=False).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.binary), b"BIN") + self.binary
        path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks if glb else text)
        return path
