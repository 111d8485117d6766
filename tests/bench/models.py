"""Large models for the scaling and loading benchmarks."""
import base64
import json
import math
import struct
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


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


def write_street(path: Path, lamps: int) -> Path:
    """A glTF of a square of ground. The pools of that many point lights cover it, and overlap as much whatever their number."""
    side = math.isqrt(lamps)
    spacing = 2 / side
    corners = base64.b64encode(struct.pack("<18f", -1, 0, -1, -1, 0, 1, 1, 0, 1, 1, 0, 1, 1, 0, -1, -1, 0, -1)).decode()
    places = [[(i % side + 0.5) * spacing - 1, 0.2 * spacing, (i // side + 0.5) * spacing - 1] for i in range(side * side)]
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}, *({"translation": place, "extensions": {"KHR_lights_punctual": {"light": 0}}} for place in places)],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "point", "intensity": 0.25 * spacing**2, "range": 0.75 * spacing, "color": [1, 0.6, 0.2]}]}},
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}], "materials": [{"pbrMetallicRoughness": {"metallicFactor": 0}}],
        "accessors": [{"bufferView": 0, "count": 6, "type": "VEC3", "componentType": 5126}],
        "bufferViews": [{"buffer": 0, "byteLength": 72}], "buffers": [{"byteLength": 72, "uri": "data:;base64," + corners}]}))
    return path


def bumpy_ring(u: NDArray[np.float64], v: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Positions and outward directions, for two angles."""
    out = np.stack([np.cos(v) * np.cos(u), np.sin(v), np.cos(v) * np.sin(u)], axis=1)
    return np.stack([2 * np.cos(u), 0 * u, 2 * np.sin(u)], axis=1) + out * (1 + 0.08 * np.sin(9 * u) * np.sin(7 * v))[:, None], out


def ply_header(vertices: int, rest: str) -> bytes:
    coordinates = "".join(f"property float {axis}\n" for axis in "xyz")
    return f"ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\n{coordinates}{rest}end_header\n".encode()


def rough_heights(side: int) -> NDArray[np.float64]:
    """Ripples of every size from a quarter to a thousandth of the way round, each with about the same slope."""
    random, angles = np.random.default_rng(1), np.arange(side)[:, None] * (math.tau / side)
    counts = np.round(4 * 250 ** random.random(400))
    along, across = (np.sin(np.round(counts * scale * random.random(400)) * angles + math.tau * random.random(400)) for scale in (2, 1))
    return np.ravel(along * (0.1 / counts) @ across.T)


def write_scan(path: Path, triangles: int, rough: bool = False) -> Path:
    """An OBJ with normals, or a binary PLY."""
    side = round(math.sqrt(triangles / 2))
    grid = np.arange(side * side).reshape(side, side)
    points, normals = bumpy_ring(grid.ravel() // side * (math.tau / side), grid.ravel() % side * (math.tau / side))
    if rough:
        points += normals * rough_heights(side)[:, None]
    across, down, both = np.roll(grid, -1, 1), np.roll(grid, -1, 0), np.roll(grid, (-1, -1), (0, 1))
    faces = np.stack([grid, across, both, grid, both, down], axis=2).reshape(-1, 3)
    with path.open("wb") as file:
        if path.suffix == ".obj":
            for form, rows in (("v %.6f %.6f %.6f", points), ("vn %.4f %.4f %.4f", normals), ("f %d//%d %d//%d %d//%d", np.repeat(faces + 1, 2, axis=1))):
                for block in np.array_split(rows, 100):
                    file.write(((form + "\n") * len(block) % tuple(block.ravel().tolist())).encode())
        else:
            file.write(ply_header(len(points), f"element face {len(faces)}\nproperty list uchar int vertex_indices\n") + points.astype("<f4").tobytes())
            file.write(np.hstack([np.full((len(faces), 1), 3, np.uint8), faces.astype("<i4").view(np.uint8)]).tobytes())
    return path


def write_cloud(path: Path, count: int) -> Path:
    """A binary PLY of coloured points, in no order."""
    random = np.random.default_rng(1)
    points, out = bumpy_ring(random.random(count) * math.tau, random.random(count) * math.tau)
    rows = np.hstack([points.astype("<f4").view(np.uint8), (128 + 100 * out).astype(np.uint8)])
    path.write_bytes(ply_header(count, "".join(f"property uchar {c}\n" for c in ("red", "green", "blue"))) + rows.tobytes())
    return path


def write_terrain(path: Path, count: int) -> Path:
    """A binary PLY like a tile of aerial lidar: rough ground, and a fifth of its points in the crowns of trees."""
    random, side = np.random.default_rng(1), 2048
    places = random.random((count, 2))
    is_tree = random.random(count) < 0.2
    crowns = random.normal(0, 0.003, (int(is_tree.sum()), 3))
    places[is_tree] = (random.random((1500, 2))[random.integers(0, 1500, len(crowns))] + crowns[:, :2]) % 1
    ground = 0.25 * rough_heights(side)[(places * side).astype(int) @ (side, 1)]
    points = np.stack([places[:, 0], ground, places[:, 1]], axis=1)
    points[is_tree, 1] += 0.012 + crowns[:, 2]
    colours = np.where(is_tree[:, None], (50, 110, 50), (170, 150, 110)) + np.clip(1000 * ground[:, None], -30, 30) + random.integers(-15, 16, (count, 1))
    rows = np.hstack([points.astype("<f4").view(np.uint8), colours.astype(np.uint8)])
    path.write_bytes(ply_header(count, "".join(f"property uchar {c}\n" for c in ("red", "green", "blue"))) + rows.tobytes())
    return path


def write_assembly(path: Path, parts: int) -> Path:
    """An OBJ of that many different knobbly rings, each its own object of 2,048 triangles."""
    side, row = 32, math.ceil(parts ** (1 / 3))
    grid = np.arange(side * side).reshape(side, side)
    ring, _ = bumpy_ring(grid.ravel() // side * (math.tau / side), grid.ravel() % side * (math.tau / side))
    quads = np.stack([grid, np.roll(grid, -1, 1), np.roll(grid, (-1, -1), (0, 1)), np.roll(grid, -1, 0)], axis=2) - side * side
    faces = "f %d %d %d %d\n" * (side * side) % tuple(quads.ravel().tolist())
    random = np.random.default_rng(1)
    with path.open("w") as file:
        for part in range(parts):
            points = ring * random.uniform(0.6, 1, 3) + 7 * np.array([part % row, part // row % row, part // row**2])
            file.write(f"o part{part}\n" + "v %.4f %.4f %.4f\n" * len(points) % tuple(points.ravel().tolist()) + faces)
    return path


def write_splats(path: Path, count: int) -> Path:
    """A PLY of splats with full harmonics, in a shell around a ring. As in a capture, they vary widely in size, shape and opacity."""
    random = np.random.default_rng(1)
    points, out = bumpy_ring(random.random(count) * math.tau, random.random(count) * math.tau)
    names = [*(f"f_dc_{i}" for i in range(3)), *(f"f_rest_{i}" for i in range(45)), "opacity", *(f"scale_{i}" for i in range(3)), *(f"rot_{i}" for i in range(4))]
    sizes = math.log(6 / math.sqrt(count)) + random.normal(0, 0.5, (count, 1)) + random.normal(0, 0.5, (count, 3))
    columns = [points + out * random.normal(0, 0.03, (count, 1)), out + 0.3 * np.sin(9 * points), random.normal(0, 0.02, (count, 45)),
               random.normal(0, 2, (count, 1)), sizes, random.normal(0, 1, (count, 4))]
    path.write_bytes(ply_header(count, "".join(f"property float {name}\n" for name in names)) + np.hstack([c.astype("<f4") for c in columns]).tobytes())
    return path


def write_layers(path: Path, count: int, scattered: bool) -> Path:
    """A glTF of blended squares in one mesh: one behind the other, or scattered like smoke."""
    random = np.random.default_rng(1)
    square = np.array([(-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)])
    centres = random.normal(0, 0.4, (count, 1, 3)) if scattered else random.permutation(count).reshape(count, 1, 1) * np.array([0, 0, -1 / count])
    corners = (centres + square * (0.5 if scattered else 1)).astype("<f4").tobytes()
    path.write_text(json.dumps({
        "asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
        "materials": [{"alphaMode": "BLEND", "doubleSided": True, "pbrMetallicRoughness": {"baseColorFactor": [0.8, 0.8, 0.9, 0.01], "metallicFactor": 0}}],
        "accessors": [{"bufferView": 0, "count": 6 * count, "type": "VEC3", "componentType": 5126}],
        "bufferViews": [{"buffer": 0, "byteLength": len(corners)}], "buffers": [{"byteLength": len(corners), "uri": "data:;base64," + base64.b64encode(corners).decode()}]}))
    return path
