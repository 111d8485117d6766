"""Dense models of the kinds that scanners and CAD programs write."""
from pathlib import Path

import numpy as np
from helpers import Gltf, data_uri, picture_bytes


def ring(side):
    """The points and triangles of a closed, bumpy ring; and each point's two angles, in turns."""
    grid = np.arange(side * side).reshape(side, side)
    turns = np.stack([grid.ravel() // side, grid.ravel() % side], axis=1) / side
    u, v = 2 * np.pi * turns.T
    out = np.stack([np.cos(v) * np.cos(u), np.sin(v), np.cos(v) * np.sin(u)], axis=1)
    points = np.stack([2 * np.cos(u), 0 * u, 2 * np.sin(u)], axis=1) + out * (1 + 0.06 * np.sin(5 * u) * np.sin(3 * v))[:, None]
    across, down, both = np.roll(grid, -1, 1), np.roll(grid, -1, 0), np.roll(grid, (-1, -1), (0, 1))
    return points, np.stack([grid, across, both, grid, both, down], axis=2).reshape(-1, 3), turns


def indexed(points, faces, **attributes):
    model = Gltf(points, **attributes)
    model.primitive["indices"] = model.accessor(faces.ravel(), "I")
    return model


def save_ring(path="ring.glb", side=300):
    return indexed(*ring(side)[:2]).save(path)


def save_soup(path="soup.stl"):
    points, faces, _ = ring(300)
    records = np.zeros(len(faces), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    records["corners"] = points[faces]
    Path(path).write_bytes(bytes(80) + len(faces).to_bytes(4, "little") + records.tobytes())
    return path


def save_painted_wall(path="wall.glb"):
    """It is flat, so only its colours keep it from becoming two triangles."""
    _, faces, turns = ring(300)
    faces = faces[np.ptp(turns[faces], axis=1).max(axis=1) < 0.5]
    colours = np.where((np.hypot(*(turns - 0.5).T) * 8 % 1 < 0.5)[:, None], (0.8, 0.1, 0.1), (0.1, 0.2, 0.8))
    return indexed(np.c_[turns[:, ::-1], 0 * turns[:, 0]], faces, COLOR_0=colours).save(path)


def save_atlas(path="atlas.glb", charts=50, materials=1):
    """The texture is cut into charts × charts pieces, which are shuffled. They take the materials in turn."""
    side, cell = 300, 10
    points, faces, turns = ring(side)
    places = np.random.default_rng(1).permutation(charts * charts)
    own = (turns[faces[:, 0]] * charts + 1e-6).astype(int)
    within = (turns[faces] * charts - own[:, None] + 1e-6) % charts
    place = places[own @ (charts, 1)]
    uvs = (np.stack([place % charts, place // charts], axis=1)[:, None] + 0.2 + 0.6 * within) / charts
    chart = np.argsort(places).reshape(charts, charts).repeat(cell, 0).repeat(cell, 1)
    texels = 128 + 120 * np.sin(2 * np.pi * np.stack([chart // charts, chart % charts, chart // charts + chart % charts], axis=2) / charts)
    model = Gltf(points[faces].reshape(-1, 3), TEXCOORD_0=uvs.reshape(-1, 2))
    model.texture(data_uri(picture_bytes(texels.astype(np.uint8))))
    model["samplers"][0] = {"magFilter": 9729, "minFilter": 9729}
    model["materials"] *= materials
    corners = np.arange(3 * len(faces)).reshape(-1, 3)
    model["meshes"][0]["primitives"] = [{**model.primitive, "material": i, "indices": model.accessor(corners[place % materials == i].ravel(), "I")} for i in range(materials)]
    return model.save(path)


def save_with_holes(path="holes.glb"):
    points, faces, turns = ring(300)
    return indexed(points, faces[np.hypot(*(turns[faces[:, 0]] * 15 % 1 - 0.5).T) > 0.3]).save(path)


def save_instances(path="instances.glb"):
    model = indexed(*ring(60)[:2])
    model["nodes"] = [{"mesh": 0, "translation": [7 * (i % 8), 0, 7 * (i // 8)], "scale": [1, 1, -1 if i % 3 else 1]} for i in range(64)]
    model["scenes"][0]["nodes"] = list(range(64))
    return model.save(path)


def save_assembly(path="assembly.glb"):
    points, faces, _ = ring(24)
    model = indexed(points, faces)
    model["meshes"] = [{"primitives": [{**model.primitive, "attributes": {"POSITION": model.accessor(points * (1 + i / 900) + (8 * (i % 17), 0, 8 * (i // 17)))}}]} for i in range(289)]
    model["nodes"] = [{"mesh": i} for i in range(289)]
    model["scenes"][0]["nodes"] = list(range(289))
    return model.save(path)


def save_tile(path="tile.glb", count=600_000):
    """Points on rolling ground, in no order."""
    x, z = np.random.default_rng(1).random((2, count))
    model = Gltf(np.stack([x, 0.03 * np.sin(9 * x) * np.sin(7 * z), z], axis=1), COLOR_0=np.stack([x, 0.5 + 0 * x, z], axis=1))
    model.primitive["mode"] = 0
    return model.save(path)
