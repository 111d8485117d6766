"""Large models for the scaling and loading benchmarks."""
import base64
import json
import math
import struct
from pathlib import Path


def write_torus(path: Path, triangles: int) -> Path:
    """A binary STL."""
    side = round(math.sqrt(triangles / 2))
    circle = [(math.cos(math.tau * i / side), math.sin(math.tau * i / side)) for i in (*range(side), 0)]

    def ring(index: int) -> list[bytes]:
        x, y = circle[index]
        return [struct.pack("<3f", (2 + c) * x, (2 + c) * y, s) for c, s in circle]

    with path.open("wb") as file:
        file.write(bytes(80) + struct.pack("<I", 2 * side * side))
        normal, spare, b = bytes(12), bytes(2), ring(0)
        for i in range(side):
            a, b = b, ring(i + 1)
            file.write(b"".join(normal + a[j] + b[j] + b[j + 1] + spare + normal + b[j + 1] + a[j + 1] + a[j] + spare for j in range(side)))
    return path


def write_crowd(path: Path, draws: int) -> Path:
    """A glTF with that many nodes, each one small triangle, in a square."""
    side = math.ceil(math.sqrt(draws))
    corners = base64.b64encode(struct.pack("<9f", 0, 0, 0, 1, 0, 0, 0, 1, 0)).decode()
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0, "translation": [i % side, i // side, 0]} for i in range(draws)],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5126}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}], "buffers": [{"byteLength": 36, "uri": "data:;base64," + corners}]}))
    return path
