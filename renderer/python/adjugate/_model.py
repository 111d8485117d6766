"""Models, and scenes of several."""
from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Array, Mesh, affine, floats, make_mesh, numbers, origin_of, texels, unpack

OPAQUE, BLEND = 0, 2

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


class ArraySource(NamedTuple):
    mesh: Mesh
    origin: tuple[float, ...]
    texture: tuple[Array | None, int, int]
    alpha_mode: int
    z_up: bool


class Model:
    """Triangles, lines or points, ready to be drawn by any number of threads.

    `vertices` is (n, 3), or a trimesh object. `faces` is (m, 3), or (m, 2) for lines, or None for points.
    The others have a row for each vertex. Without `normals` triangles are flat.
    `colours` and `texture` are sRGB, as bytes or from 0 to 1. `uvs` has (0, 0) at the texture's top left.
    """

    name: str
    triangles: int
    lines: int
    points: int
    splats: int
    """How many of the points are Gaussian splats."""
    draws: int
    animations: tuple[str, ...]
    cameras: tuple[str, ...]
    variants: tuple[str, ...]
    warnings: tuple[str, ...]
    bounds: Array
    """The lowest and the highest corner of the box around it, at rest."""

    def __init__(self, vertices: object, faces: object = None, *, normals: object = None, colours: object = None,
                 uvs: object = None, texture: object = None, z_up: bool = False) -> None:
        given = {"faces": faces, "colours": colours, "uvs": uvs, "texture": texture}
        found = unpack(vertices) if hasattr(vertices, "vertices") else {"vertices": vertices}
        found.update({name: value for name, value in given.items() if value is not None})
        positions = numbers("vertices", found["vertices"], (None, 3))
        origin = origin_of(positions)
        mesh = make_mesh(positions - origin, found.get("faces"), normals, found.get("colours"), found.get("uvs"))
        image = None if found.get("texture") is None else texels(found["texture"])
        if image is not None and mesh.uvs is None:
            raise ValueError("texture: it needs uvs")
        blends = any(array is not None and array[..., 3].min() < 255 for array in (image, mesh.colours))
        size = (0, 0) if image is None else (image.shape[1], image.shape[0])
        self.__setstate__(ArraySource(mesh, tuple(origin), (image, size[0], size[1]), BLEND if blends else OPAQUE, z_up))

    def __getstate__(self) -> FileSource | ArraySource:
        return self._source

    def __setstate__(self, source: FileSource | ArraySource) -> None:
        self._handle = _native.load_model(*source) if isinstance(source, FileSource) else _native.make_model(*source)
        self._source, self._updates = source, 0
        self._read_facts()

    def _read_facts(self) -> None:
        facts = _native.describe_model(self._handle)
        vars(self).update(facts, bounds=np.array(facts["bounds"]))

    def update(self, vertices: object, normals: object = None) -> None:
        """Moves the vertices of a model that was made from arrays, without building it again."""
        source = self._source
        if not isinstance(source, ArraySource):
            raise ValueError(f"{self.name}: only a model that was made from arrays can be updated")
        shape = (source.mesh.vertex_count, 3)
        mesh = source.mesh._replace(positions=floats(numbers("vertices", vertices, shape) - np.array(source.origin)))
        if normals is not None and mesh.normals is None:
            raise ValueError("normals: the model was made without any")
        if normals is not None:
            mesh = mesh._replace(normals=floats(numbers("normals", normals, shape)))
        _native.update_model(self._handle, mesh)
        self._source, self._updates = source._replace(mesh=mesh), self._updates + 1
        self._read_facts()

    def __repr__(self) -> str:
        counts = {"triangles": self.triangles, "lines": self.lines, "points": self.points - self.splats, "splats": self.splats}
        return f"<adjugate.Model {self.name!r}: " + ", ".join(f"{count:,} {what}" for what, count in counts.items() if count) + ">"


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
    model = Model.__new__(Model)
    model.__setstate__(file)
    if data is None:  # it may be unpickled in another folder
        model._source = file._replace(path=os.path.abspath(file.path))
    return model


class Scene:
    """Models that are drawn together, each with a 4x4 transform into the scene, which may be changed."""

    def __init__(self, models: Iterable[Model | tuple[Model, Any]] = ()) -> None:
        self.models: list[Model] = []
        self.transforms: list[Array] = []
        for item in models:
            self.add(*item) if isinstance(item, tuple) else self.add(item)

    def add(self, model: Model, transform: object = None) -> int:
        """Returns its place in `models` and `transforms`. A model may be added many times."""
        if not isinstance(model, Model):
            raise TypeError(f"expected a Model, not {type(model).__name__}")
        self.transforms.append(np.eye(4) if transform is None else affine("transform", transform))
        self.models.append(model)
        return len(self.models) - 1

    @property
    def bounds(self) -> Array:
        boxes = [np.array(list(itertools.product(*model.bounds.T))) @ matrix[:3, :3].T + matrix[:3, 3]
                 for model, matrix in zip(self.models, map(np.asarray, self.transforms))]
        return np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))])
