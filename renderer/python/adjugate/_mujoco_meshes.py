"""The meshes of MuJoCo's shapes and of a model's assets, with the corners that MuJoCo's own renderer gives them."""
from __future__ import annotations

import itertools
import math
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array
from ._mujoco_version import SHAPES_HAVE_UVS

# In the order of mesh_kind in mujoco_renderer/assets.h.
KINDS = ("sphere", "upper dome", "lower dome", "tube", "cylinder", "cone", "box", "square", "disc", "haze", "line", "line box", "triangle",
         "mesh", "height field", "skin", "flex")


class Geometry(NamedTuple):
    """Without normals it is flat. Without uvs they are its X and Y."""

    positions: Array
    indices: Array
    normals: Array | None = None
    uvs: Array | None = None
    colours: Array | None = None


def join(pieces: list[Geometry]) -> Geometry:
    """Each must have normals."""
    starts = np.cumsum([0] + [len(piece.positions) for piece in pieces])
    return Geometry(np.vstack([piece.positions for piece in pieces]), np.vstack([piece.indices + start for piece, start in zip(pieces, starts)]),
                    np.vstack([np.asarray(piece.normals) for piece in pieces]),
                    np.vstack([piece.positions[:, :2] if piece.uvs is None else piece.uvs for piece in pieces]))


def grid_triangles(corners: Array) -> Array:
    """Of a grid of vertex numbers whose rows run along X and whose columns along Y."""
    pairs: Array = np.stack([corners[1:, :-1], corners[:-1, :-1], corners[1:, 1:], corners[:-1, :-1], corners[:-1, 1:], corners[1:, 1:]], axis=-1)
    return pairs.reshape(-1, 3)


def lathe(rings: list[tuple[float, float, float, float]], slices: int) -> Geometry:
    """Each ring has a radius, a height, and its normal's two. They go from the bottom up."""
    # In single precision, so that no C library's last digit shows.
    around = np.array([(math.cos(math.tau * i / slices), math.sin(math.tau * i / slices)) for i in range(slices)], np.float32)
    positions, normals = (np.vstack([np.c_[ring[k] * around, np.full(slices, ring[k + 1])] for ring in rings]) for k in (0, 2))
    numbers = np.arange(len(rings) * slices).reshape(-1, slices)
    for row, ring in zip(numbers, rings):
        if ring[0] == ring[2] == 0:
            row[:] = row[0]
    triangles = grid_triangles(np.c_[numbers, numbers[:, 0]])
    return Geometry(positions, triangles[(triangles != np.roll(triangles, 1, axis=1)).all(axis=1)], normals)


def wrapped(shape: Geometry, rings: list[tuple[float, float, float, float]], slices: int) -> Geometry:
    """Gives a lathed shape the coordinates that MuJoCo has from 3.12 on: u runs around it, and v down it. A flat end's are its X and Y."""
    if rings[0][1] == rings[-1][1]:
        return shape._replace(uvs=0.5 + shape.positions[:, :2] / 2)
    rows, columns = np.divmod(shape.indices, slices)
    is_tip = np.array([ring[0] == 0 for ring in rings])[rows]
    crosses_seam = ((columns == slices - 1) & ~is_tip).any(axis=1, keepdims=True) & ((columns == 0) & ~is_tip).any(axis=1, keepdims=True)
    columns = np.where(crosses_seam & (columns == 0), slices, columns)
    if rings[0][0] == 0 or rings[-1][0] == 0:
        columns = np.where(is_tip, np.sum(columns * ~is_tip, axis=1, keepdims=True) / np.sum(~is_tip, axis=1, keepdims=True), columns)
    corners = np.stack([shape.indices, columns / slices, 1 - rows / (len(rings) - 1)], axis=-1).reshape(-1, 3)
    distinct, indices = np.unique(corners, axis=0, return_inverse=True)
    sources = distinct[:, 0].astype(int)
    return Geometry(shape.positions[sources], indices.reshape(-1, 3), np.asarray(shape.normals)[sources], distinct[:, 1:])


def arc(first: int, last: int, steps: int, height: float) -> list[tuple[float, float, float, float]]:
    """The rings of a unit sphere, at so many steps of a right angle above its equator."""
    angles = [(0 if abs(i) == steps else math.cos(math.pi / 2 * i / steps), math.sin(math.pi / 2 * i / steps)) for i in range(first, last + 1)]
    return [(across, height + up, across, up) for across, up in angles]


def round_shape(kind: str, quality: Any, detail: int) -> Geometry:
    slices, steps = int(quality.numslices), max(int(quality.numstacks) // 2, 1)
    if detail:
        slices, steps = min(slices, (14, 9)[detail - 1]), min(steps, (4, 2)[detail - 1])
    tube, slant = [(1.0, -1.0, 1.0, 0.0), (1.0, 1.0, 1.0, 0.0)], math.sqrt(0.5)
    profiles: dict[str, list[list[tuple[float, float, float, float]]]] = {
        "sphere": [arc(-steps, steps, steps, 0)], "upper dome": [arc(0, steps, steps, 1)], "lower dome": [arc(-steps, 0, steps, -1)], "tube": [tube],
        "cylinder": [[(0, -1, 0, -1), (1, -1, 0, -1)], tube, [(1, 1, 0, 1), (0, 1, 0, 1)]],
        "cone": [[(0, 0, 0, -1), (1, 0, 0, -1)], [(1, 0, slant, slant), (0, 1, slant, slant)]], "disc": [[(1, 0, 0, 1), (0, 0, 0, 1)]]}
    if SHAPES_HAVE_UVS and kind != "disc":
        return join([wrapped(lathe(rings, slices), rings, slices) for rings in profiles[kind]])
    return join([lathe(rings, slices) for rings in profiles[kind]])


def haze(model: Any, is_srgb: bool) -> Geometry:
    """A band from the ground up to the eye's height. It is opaque where it hides the edge of the sky."""
    inset, slices = float(model.vis.map.haze), int(model.vis.quality.numslices)
    band = lathe([(1 - inset * (1 - height), height, 1, 0) for height in (0, inset / (1 + inset), 1)], slices)
    colour = np.array(model.vis.rgba.haze[:3], float)
    linear = np.where(colour <= 0.04045, colour / 12.92, ((colour + 0.055) / 1.055) ** 2.4)
    return band._replace(colours=np.c_[np.tile(linear if is_srgb else colour, (3 * slices, 1)), np.repeat([0, 1, 0], slices)])


def flat_shape(kind: str) -> Geometry:
    corners = np.array(list(itertools.product((-1, 1), repeat=3)), float)
    if kind == "box":
        faces = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
        if not SHAPES_HAVE_UVS:
            return Geometry(corners, faces[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))
        uvs = np.vstack([0.5 + np.delete(corners[face], i // 2, axis=1) * (0.5, -0.5) for i, face in enumerate(faces)])
        return Geometry(corners[faces.ravel()], np.arange(24).reshape(6, 4)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), uvs=uvs)
    if kind == "line box":
        return Geometry(corners, np.array([(i, i | bit) for i in range(8) for bit in (1, 2, 4) if not i & bit]))
    points, indices = {"square": ([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [(0, 1, 2), (0, 2, 3)]),
                       "triangle": ([(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)]), "line": ([(0, 0, 0), (0, 0, 1)], [[0, 1]])}[kind]
    return Geometry(np.array(points), np.array(indices))


def convex_hull(model: Any, index: int, positions: Array) -> Geometry:
    start = model.mesh_graphadr[index]
    vertex_count, face_count = model.mesh_graph[start:start + 2] if start >= 0 else (0, 0)
    first = start + 2 + 3 * vertex_count + 3 * face_count
    return Geometry(positions, model.mesh_graph[first:first + 3 * face_count].reshape(-1, 3))


def model_mesh(model: Any, number: int) -> Geometry:
    """An odd number is the convex hull of the mesh before it."""
    index, is_hull = divmod(number, 2)
    positions = model.mesh_vert[model.mesh_vertadr[index]:][:model.mesh_vertnum[index]]
    if is_hull:
        return convex_hull(model, index, positions)
    faces = slice(model.mesh_faceadr[index], model.mesh_faceadr[index] + model.mesh_facenum[index])
    vertices, normal_numbers = model.mesh_face[faces].astype(np.int64), model.mesh_facenormal[faces].astype(np.int64) + model.mesh_normaladr[index]
    normals, has_uvs = model.mesh_normal[normal_numbers], model.mesh_texcoordadr[index] >= 0
    if has_uvs:
        others = model.mesh_facetexcoord[faces].astype(np.int64) + model.mesh_texcoordadr[index]
    else:  # a corner whose normal is far from its face's takes that
        corners = positions[vertices]
        flat = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, None]
        flat /= np.maximum(np.linalg.norm(flat, axis=2, keepdims=True), 1e-30)
        is_sharp = (normals * flat).sum(axis=2) < 0.8
        normals, others = np.where(is_sharp[..., None], flat, normals), is_sharp * np.arange(1, len(flat) + 1)[:, None]
    pairs = np.unique(vertices.ravel() << 32 | normal_numbers.ravel(), return_inverse=True)[1]
    _, firsts, indices = np.unique(pairs << 32 | others.ravel(), return_index=True, return_inverse=True)
    return Geometry(positions[vertices.ravel()[firsts]], indices.reshape(-1, 3), normals.reshape(-1, 3)[firsts],
                    model.mesh_texcoord[others.ravel()[firsts]] if has_uvs else None)


def height_field(model: Any, index: int) -> Geometry:
    rows, columns, size = model.hfield_nrow[index], model.hfield_ncol[index], model.hfield_size[index]
    heights = model.hfield_data[model.hfield_adr[index]:][:rows * columns].reshape(rows, columns)
    top = np.stack([*np.meshgrid(np.linspace(-size[0], size[0], columns), np.linspace(-size[1], size[1], rows)), heights * size[2]], axis=-1).reshape(-1, 3)
    numbers = np.arange(rows * columns).reshape(rows, columns)
    rim = np.r_[numbers[0, :-1], numbers[:-1, -1], numbers[-1, :0:-1], numbers[::-1, 0]]
    feet = len(top) + np.arange(len(rim))
    base = np.c_[np.full(len(rim) - 1, feet[-1] + 1), feet[1:], feet[:-1]]
    positions = np.vstack([top, np.c_[top[rim, :2], np.full(len(rim), -size[3])], [(0, 0, -size[3])]])
    return Geometry(positions, np.vstack([grid_triangles(numbers), grid_triangles(np.stack([feet, rim])), base]))


def skin(model: Any, scene: Any, index: int) -> Geometry:
    first, count, uvs_at = scene.skinvertadr[index], scene.skinvertnum[index], model.skin_texcoordadr[index]
    positions, normals = (np.reshape(values, (-1, 3))[first:first + count] for values in (scene.skinvert, scene.skinnormal))
    return Geometry(positions, model.skin_face[model.skin_faceadr[index]:][:model.skin_facenum[index]], normals,
                    model.skin_texcoord[uvs_at:uvs_at + count] if uvs_at >= 0 else None)


def copies(shape: Geometry, axes: Array, scales: Array, centres: Array) -> Geometry:
    """Of a shape, each with three unit axes as rows and a scale along each."""
    positions = np.einsum("vi,ni,nij->nvj", shape.positions, scales, axes) + centres[:, None]
    indices = shape.indices + len(shape.positions) * np.arange(len(centres))[:, None, None]
    return Geometry(positions.reshape(-1, 3), indices.reshape(-1, 3), np.einsum("vi,nij->nvj", np.asarray(shape.normals), axes).reshape(-1, 3))


def flex_edges(model: Any, ends: Array, radius: float) -> Geometry:
    along = ends[:, 1] - ends[:, 0]
    lengths = np.linalg.norm(along, axis=1, keepdims=True)
    along = along / np.maximum(lengths, 1e-30)
    across = np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)])
    across /= np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-30)
    return copies(round_shape("tube", model.vis.quality, 1), np.stack([across, np.cross(along, across), along], axis=1),
                  np.c_[np.full((len(ends), 2), radius), lengths / 2], ends.mean(axis=1))


def flex(model: Any, scene: Any, index: int) -> Geometry:
    """Its faces; and unless it has a skin, a ball on each vertex and a rod along each edge."""
    corners = slice(3 * scene.flexfaceadr[index], 3 * (scene.flexfaceadr[index] + scene.flexfaceused[index]))
    positions, normals = (np.reshape(values, (-1, 3))[corners] for values in (scene.flexface, scene.flexnormal))
    pieces = [Geometry(positions, np.arange(len(positions)).reshape(-1, 3), normals)]
    vertices, radius = np.reshape(scene.flexvert, (-1, 3))[scene.flexvertadr[index]:][:scene.flexvertnum[index]], float(model.flex_radius[index])
    is_bare = radius > 0 and not (scene.flexskinopt and len(positions))
    if is_bare and scene.flexvertopt:
        pieces.append(copies(round_shape("sphere", model.vis.quality, 1), np.tile(np.eye(3), (len(vertices), 1, 1)), np.full(vertices.shape, radius), vertices))
    if is_bare and scene.flexedgeopt:
        pieces.append(flex_edges(model, vertices[np.reshape(scene.flexedge, (-1, 2))[scene.flexedgeadr[index]:][:scene.flexedgenum[index]]], radius))
    whole = join(pieces)
    if model.flex_texcoordadr[index] < 0:
        return whole._replace(uvs=None)
    uvs = np.zeros((len(whole.positions), 2))
    uvs[:len(positions)] = np.reshape(scene.flextexcoord, (-1, 2))[corners]
    return whole._replace(uvs=uvs)


def make_geometry(model: Any, scene: Any, kind: str, index: int, is_srgb: bool) -> Geometry:
    if kind in ("skin", "flex"):
        return (skin if kind == "skin" else flex)(model, scene, index)
    if kind in ("mesh", "height field"):
        return (model_mesh if kind == "mesh" else height_field)(model, index)
    if kind in ("box", "square", "line", "line box", "triangle"):
        return flat_shape(kind)
    return haze(model, is_srgb) if kind == "haze" else round_shape(kind, model.vis.quality, index)
