"""Small solids whose measures are known, as files."""
import itertools
from pathlib import Path

import numpy as np
from helpers import Gltf

BOX_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def box(low=(-1, -1, -1), high=(1, 1, 1)):
    """Its triangles, anticlockwise from outside."""
    corners = np.array(list(itertools.product(*zip(low, high))), float)
    return np.array([corners[[a, *others]] for a, b, c, d in BOX_FACES for others in ((b, c), (c, d))])


def ball(rings):
    """Of radius 1."""
    down, around = np.meshgrid(np.linspace(0, np.pi, rings + 1), np.arange(2 * rings + 1) % (2 * rings) * np.pi / rings, indexing="ij")
    p = np.stack([np.sin(down) * np.sin(around), np.cos(down), np.sin(down) * np.cos(around)], -1)
    a, b, c, d = p[:-1, :-1], p[1:, :-1], p[1:, 1:], p[:-1, 1:]
    return np.concatenate([np.stack([a, b, c], 2)[:-1].reshape(-1, 3, 3), np.stack([a, c, d], 2)[1:].reshape(-1, 3, 3)])


def save_stl(path, triangles):
    facets = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = triangles
    Path(path).write_bytes(bytes(80) + len(triangles).to_bytes(4, "little") + facets.tobytes())
    return Path(path)


def save_obj(path, triangles):
    corners = np.reshape(triangles, (-1, 3))
    Path(path).write_text("".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "".join(f"f {i} {i + 1} {i + 2}\n" for i in range(1, len(corners), 3)))
    return Path(path)


def save_trio(path="trio.glb"):
    """Red, green and blue cubes of side 2, at x = -3, 0 and 3. The last two are in a group called "pair"."""
    model = Gltf(box().reshape(-1, 3))
    model["materials"] = [{"pbrMetallicRoughness": {"baseColorFactor": [*colour, 1], "metallicFactor": 0}} for colour in np.eye(3).tolist()]
    model["meshes"] = [{"primitives": [{**model.primitive, "material": i}]} for i in range(3)]
    model["nodes"] = [{"name": name, "mesh": i, "translation": [3 * i - 3, 0, 0]} for i, name in enumerate(["red", "green", "blue"])]
    model["nodes"].append({"name": "pair", "children": [1, 2]})
    model["scenes"] = [{"nodes": [0, 3]}]
    return model.save(path)


def colours_in(picture):
    """Which of the trio can be seen."""
    rgb = picture[..., :3]
    return "".join(letter for k, letter in enumerate("rgb") if (2 * rgb[..., k] - rgb.sum(axis=2) > 70).sum() > 20)


def washer(inner, outer, height, sides=48):
    """It stands on the origin, about the y axis."""
    turns = np.arange(sides + 1) % sides * 2 * np.pi / sides
    rings = [np.stack([r * np.sin(turns), np.full(sides + 1, y), r * np.cos(turns)], 1) for r, y in ((inner, 0), (outer, 0), (outer, height), (inner, height))]
    return np.concatenate([np.stack(corners, 1) for a, b in zip(rings, rings[1:] + rings[:1]) for corners in ((a[:-1], a[1:], b[1:]), (a[:-1], b[1:], b[:-1]))])
