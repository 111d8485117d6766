#!/usr/bin/env python3
"""Writes assets/jellyfish.glb: a bell that morphs, skinned tentacles, and a drifting root."""
import json
import math
import struct
from pathlib import Path
from typing import Any, Callable, Sequence

Vector = tuple[float, ...]
Surface = Callable[[float, float], Vector]
JOINTS, SEGMENT, KEYS, PERIOD_S = 7, 0.32, 24, 2.4

binary = bytearray()
document: dict[str, Any] = {"asset": {"version": "2.0", "generator": "Adjugate"}, "accessors": [], "bufferViews": []}


def accessor(rows: Sequence[Vector], code: str = "f") -> int:
    width = len(rows[0])
    data = b"".join(struct.pack(f"<{width}{code}", *row) for row in rows)
    stored = list(struct.iter_unpack(f"<{width}{code}", data))
    document["bufferViews"].append({"buffer": 0, "byteOffset": len(binary), "byteLength": len(data)})
    binary.extend(data + bytes(-len(data) % 4))
    document["accessors"].append({
        "bufferView": len(document["bufferViews"]) - 1, "count": len(rows),
        "componentType": {"f": 5126, "H": 5123, "B": 5121}[code],
        "type": {1: "SCALAR", 16: "MAT4"}.get(width, f"VEC{width}"),
        "min": [min(column) for column in zip(*stored)], "max": [max(column) for column in zip(*stored)]})
    return len(document["accessors"]) - 1


def minus(a: Vector, b: Vector) -> Vector:
    return tuple(x - y for x, y in zip(a, b))


def normal(surface: Surface, u: float, v: float) -> Vector:
    v = min(max(v, 0.01), 0.99)
    a, b = minus(surface(u, v + 1e-4), surface(u, v)), minus(surface(u + 1e-4, v), surface(u, v))
    n = [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]
    return tuple(x / math.hypot(*n) for x in n)


def grid(columns: int, rows: int) -> list[tuple[float, float]]:
    return [(i / columns, j / rows) for j in range(rows + 1) for i in range(columns + 1)]


def grid_indices(columns: int, rows: int, copies: int = 1) -> int:
    stride = columns + 1
    corners = [(k * (rows + 1) + j) * stride + i for k in range(copies) for j in range(rows) for i in range(columns)]
    return accessor([(c + step,) for c in corners for step in (0, stride, stride + 1, stride + 1, 1, 0)], "H")


def bell(squeeze: float) -> Surface:
    def point(u: float, v: float) -> Vector:
        scallop = 1 + 0.05 * v**3 * math.cos(8 * math.tau * u)
        radius = 0.8 * math.sin(1.85 * v) * scallop * (1 - 0.3 * squeeze * v * v)
        height = 0.6 * math.cos(1.85 * v) * (1 + 0.35 * squeeze * v) + 0.05 * v**4 * math.cos(8 * math.tau * u)
        return radius * math.sin(math.tau * u), height, radius * math.cos(math.tau * u)
    return point


def bell_mesh() -> dict[str, Any]:
    places, rest, squeezed = grid(48, 14), bell(0), bell(1)
    return {"name": "bell", "primitives": [{
        "material": 0, "indices": grid_indices(48, 14),
        "attributes": {"POSITION": accessor([rest(*p) for p in places]),
                       "NORMAL": accessor([normal(rest, *p) for p in places]),
                       "COLOR_0": accessor([(0.3 + 0.7 * v * v, 0.55 - 0.35 * v, 1 - 0.3 * v, 0.5 + 0.4 * v**4) for _, v in places])},
        "targets": [{"POSITION": accessor([minus(squeezed(*p), rest(*p)) for p in places]),
                     "NORMAL": accessor([minus(normal(squeezed, *p), normal(rest, *p)) for p in places])}]}]}


def tentacle(index: int) -> Surface:
    def point(u: float, v: float) -> Vector:
        inner = index % 3 == 0
        around, out = math.tau * index / 12 + 0.5 * v, (0.1 if inner else 0.42) + 0.06 * math.sin(9 * v + index)
        radius = (0.09 if inner else 0.025) * math.sqrt(max(1.001 - v, 0))
        height = (0.35 if inner else 0.3) - v * (1.5 if inner else 2.1)
        return out * math.sin(around) + radius * math.sin(math.tau * u), height, out * math.cos(around) + radius * math.cos(math.tau * u)
    return point


def tentacle_mesh() -> dict[str, Any]:
    places = [(tentacle(k), u, v) for k in range(12) for u, v in grid(5, 16)]
    depths = [min(max(-surface(u, v)[1] / SEGMENT, 0), JOINTS - 1.001) for surface, u, v in places]
    return {"name": "tentacles", "primitives": [{
        "material": 1, "indices": grid_indices(5, 16, 12),
        "attributes": {"POSITION": accessor([surface(u, v) for surface, u, v in places]),
                       "NORMAL": accessor([normal(*p) for p in places]),
                       "JOINTS_0": accessor([(int(d), int(d) + 1, 0, 0) for d in depths], "B"),
                       "WEIGHTS_0": accessor([(1 - d % 1, d % 1, 0, 0) for d in depths])}}]}


def swimming() -> dict[str, Any]:
    phases = [math.tau * k / KEYS for k in range(KEYS + 1)]
    tracks: list[tuple[int, str, list[Vector]]] = [
        (0, "weights", [(0.5 - 0.5 * math.cos(p),) for p in phases]),
        (0, "translation", [(0, -0.12 * math.cos(p - 0.8), 0) for p in phases])]
    for joint in range(1, JOINTS):
        halves = [0.1 * math.sin(p - 0.9 * joint) for p in phases]
        tracks.append((2 + joint, "rotation", [(0, 0, math.sin(h), math.cos(h)) for h in halves]))
    times = accessor([(PERIOD_S * p / math.tau,) for p in phases])
    return {"name": "swim", "samplers": [{"input": times, "output": accessor(keys)} for _, _, keys in tracks],
            "channels": [{"sampler": i, "target": {"node": n, "path": path}} for i, (n, path, _) in enumerate(tracks)]}


def main() -> None:
    joints: list[dict[str, Any]] = [{"translation": [0, -SEGMENT if k else 0, 0], "children": [3 + k]} for k in range(JOINTS)]
    del joints[-1]["children"]
    binds = accessor([(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, SEGMENT * k, 0, 1) for k in range(JOINTS)])
    document.update(
        scene=0, scenes=[{"nodes": [0, 1]}], nodes=[{"mesh": 0, "children": [2]}, {"mesh": 1, "skin": 0}, *joints],
        skins=[{"joints": list(range(2, 2 + JOINTS)), "inverseBindMatrices": binds}],
        meshes=[bell_mesh(), tentacle_mesh()], animations=[swimming()],
        materials=[{"alphaMode": "BLEND", "doubleSided": True, "emissiveFactor": [0.1, 0.05, 0.2],
                    "pbrMetallicRoughness": {"metallicFactor": 0, "roughnessFactor": 0.2}},
                   {"emissiveFactor": [0.25, 0.05, 0.05],
                    "pbrMetallicRoughness": {"baseColorFactor": [1, 0.35, 0.3, 1], "metallicFactor": 0, "roughnessFactor": 0.4}}])
    document["buffers"] = [{"byteLength": len(binary)}]
    text = json.dumps(document, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(binary), b"BIN") + binary
    path = Path(__file__).parents[2] / "assets" / "jellyfish.glb"
    path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


if __name__ == "__main__":
    main()
