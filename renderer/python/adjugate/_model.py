"""Models."""
from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Array, Mesh, affine, floats, numbers, texels
from ._faces import first_faces, gather
from ._material import Material, handle_of
from ._parts import Part, make_part, moved_to, plain_material, unpack

EXTENSIONS = tuple(f".{extension}" for listed in _native.list_formats() for extension in listed.split())
"""Of the files that `load` reads."""


class FileSource(NamedTuple):
    path: bytes
    data: bytes | None
    companions: dict[str, bytes]
    threads: int
    scene: int
    limit_s: float
    limit_scale: float = 1


class PartsSource(NamedTuple):
    parts: tuple[Part, ...]
    z_up: bool


class ShapeSource(NamedTuple):
    shape: int
    size: tuple[float, ...]
    material: Material | None
    z_up: bool


class ArraySource(NamedTuple):
    """What version 1.1 pickled in place of a PartsSource."""

    mesh: Mesh
    origin: tuple[float, ...]
    texture: tuple[Array | None, int, int]
    alpha_mode: int
    z_up: bool


def upgrade(source: ArraySource) -> PartsSource:
    return PartsSource((Part(source.mesh, moved_to(source.origin), plain_material(source.texture[0], source.alpha_mode != 0)),), source.z_up)


def parts_of_scene(scene: Any, given: dict[str, object]) -> tuple[Part, ...]:
    materials: dict[tuple[int, bool], Material] = {}
    parts = []
    for node in scene.graph.nodes_geometry:
        transform, name = scene.graph[node]
        if len(scene.geometry[name].vertices):
            part = make_part(with_changes(unpack(scene.geometry[name], materials), given), str(node))
            parts.append(part._replace(transform=affine("transform", transform) @ part.transform))
    if not parts:
        raise ValueError("the trimesh scene has no geometry")
    return tuple(parts)


def with_changes(found: dict[str, object], given: dict[str, object]) -> dict[str, object]:
    """What the caller gives takes the place of a trimesh object's own."""
    if "texture" in given:
        found.pop("material", None)
    if "colours" in given:
        found.pop("face_colours", None)
    return {**found, **given}


class Model:
    """Triangles, lines or points, ready to be drawn by any number of threads.

    `vertices` is (n, 3), or a trimesh mesh, path, cloud or scene. `faces` is (m, 3), or (m, 2) for lines, or None for points.
    `face_colours` has a row for each face, and the other arrays for each vertex. Without `normals` triangles are flat.
    Colours and `texture` are sRGB, as bytes or from 0 to 1. `uvs` has (0, 0) at the texture's top left. A `material` takes the place of `texture`.
    """

    name: str
    triangles: int
    lines: int
    points: int
    splats: int
    """How many of the points are Gaussian splats."""
    draws: int
    animations: tuple[str, ...]
    durations: tuple[float, ...]
    """Of each animation, in seconds."""
    cameras: tuple[str, ...]
    nodes: tuple[str, ...]
    variants: tuple[str, ...]
    warnings: tuple[str, ...]
    bounds: Array
    """The lowest and the highest corner of the box around it, at rest."""

    def __init__(self, vertices: object, faces: object = None, *, normals: object = None, colours: object = None,
                 uvs: object = None, texture: object = None, z_up: bool = False, face_colours: object = None, material: Material | None = None) -> None:
        arguments = {"faces": faces, "normals": normals, "colours": colours, "uvs": uvs, "face_colours": face_colours, "material": material,
                     "texture": None if texture is None else texels("texture", texture)}
        given = {name: value for name, value in arguments.items() if value is not None}
        if hasattr(vertices, "geometry") and hasattr(vertices, "graph"):
            parts = parts_of_scene(vertices, given)
        else:
            parts = (make_part(with_changes(unpack(vertices, {}) if hasattr(vertices, "vertices") else {"vertices": vertices}, given)),)
        self.__setstate__(PartsSource(parts, z_up))

    def __getstate__(self) -> FileSource | PartsSource | ShapeSource:
        return self._source

    def __setstate__(self, source: FileSource | PartsSource | ShapeSource | ArraySource) -> None:
        source = upgrade(source) if isinstance(source, ArraySource) else source
        if isinstance(source, FileSource):
            self._handle = _native.load_model(*source)
        elif isinstance(source, ShapeSource):
            self._handle = _native.make_shape(source.shape, source.size, handle_of(source.material), source.z_up)
        else:
            self._handle = _native.make_model(tuple((part.mesh, np.array(part.transform, float), part.name) for part in source.parts),
                                              tuple(handle_of(part.material) for part in source.parts), source.z_up)
        self._source: FileSource | PartsSource | ShapeSource = source
        self._read_facts()

    def _read_facts(self) -> None:
        facts = _native.describe_model(self._handle)
        vars(self).update(facts, bounds=np.array(facts["bounds"]))

    def update(self, vertices: object, normals: object = None) -> None:
        """Moves the vertices of a model that was made from arrays, without building it again."""
        source = self._source
        if not isinstance(source, PartsSource) or len(source.parts) > 1:
            raise ValueError(f"{self.name}: only a model that was made from one mesh's arrays can be updated")
        part = source.parts[0]

        def for_each_vertex(name: str, values: object) -> Array:
            rows = numbers(name, values, (None, 3))
            if part.sources is not None and len(rows) != part.mesh.vertex_count and len(rows) > part.sources.max():
                rows = rows[part.sources]
            return numbers(name, rows, (part.mesh.vertex_count, 3))

        mesh = part.mesh._replace(positions=floats(for_each_vertex("vertices", vertices) - part.transform[:3, 3]))
        if normals is not None and mesh.normals is None:
            raise ValueError("normals: the model was made without any")
        if normals is not None:
            mesh = mesh._replace(normals=floats(for_each_vertex("normals", normals)))
        elif part.has_trimesh_normals:
            self.__setstate__(source._replace(parts=(part._replace(mesh=mesh._replace(normals=None), has_trimesh_normals=False),)))
            return
        _native.update_model(self._handle, mesh)
        self._source = source._replace(parts=(part._replace(mesh=mesh),))
        self._read_facts()

    def mesh(self, time: float | None = None, animation: str | int | None = None) -> tuple[Array, Array]:
        """Its (n, 3) vertices and (m, 3) faces. A picture's ids of (draw, triangle) name the face `first_faces[draw] + triangle`.

        By default it is at rest, and vertices in one place are joined. With a `time` or an `animation` it is posed as `render` poses it,
        and has the model's own vertices, which are the same ones at every time.
        A model with no triangles gives its lines as (m, 2) faces; or with no lines either, its points in the order of their ids and no faces.
        """
        if time is None and animation is None:
            return gather(_native.read_triangles(self._handle, "none", 0), joins=True)
        return gather(_native.read_triangles(self._handle, None if animation is None else str(animation), time or 0), joins=False)

    @property
    def first_faces(self) -> Array:
        """For each draw, the row of `mesh()`'s faces, or for a cloud of its points, where that draw's begin. The last number is their total."""
        return first_faces(_native.count_primitives(self._handle, "none", 0))

    def __repr__(self) -> str:
        counts = {"triangles": self.triangles, "lines": self.lines, "points": self.points - self.splats, "splats": self.splats}
        return f"<adjugate.Model {self.name!r}: " + ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) + ">"


def model_from(source: FileSource | PartsSource | ShapeSource) -> Model:
    model = Model.__new__(Model)
    model.__setstate__(source)
    return model


def load(source: str | os.PathLike[str] | bytes | bytearray | memoryview, *, name: str = "", companions: Mapping[str, bytes] | None = None,
         gltf_scene: int | None = None, import_timeout: float = 0, limits: float = 1, threads: int = 0) -> Model:
    """Reads a file, or a file's bytes.

    For bytes, `name` tells the format where they do not, and `companions` has the files that the model names.
    """
    if (gltf_scene or 0) < 0 or not 0 <= threads <= 256:
        raise ValueError("expected a gltf_scene from 0 up, and at most 256 threads")
    path, data = (name or "the model", bytes(source)) if isinstance(source, (bytes, bytearray, memoryview)) else (source, None)
    files = {key: bytes(value) for key, value in (companions or {}).items()}
    file = FileSource(os.fsencode(path), data, files, threads, 0 if gltf_scene is None else gltf_scene + 1, import_timeout, limits)
    model = model_from(file)
    if data is None:  # it may be unpickled in another folder
        model._source = file._replace(path=os.path.abspath(file.path))
    return model


def __getattr__(name: str) -> object:
    """Version 1.1 pickled its scenes as this module's."""
    if name != "Scene":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(sys.modules[__package__ or "adjugate"], name)
