"""From whatever arrays the user has to those that the library reads. Each is a copy of our own."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

TRIANGLES, LINES, POINTS = range(3)
MOST_SIDE = 16384


class Mesh(NamedTuple):
    topology: int
    vertex_count: int
    index_count: int
    positions: Array
    indices: Array | None
    normals: Array | None
    colours: Array | None
    uvs: Array | None


def numbers(name: str, values: object, *shapes: tuple[int | None, ...]) -> Array:
    """The values, which must have one of those shapes. None stands for any length."""
    try:
        array = np.asarray(values)
    except ValueError as cause:
        raise ValueError(f"{name}: {cause}") from None
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name}: expected real numbers, not {array.dtype}")
    if not any(len(shape) == array.ndim and all(want in (None, got) for want, got in zip(shape, array.shape)) for shape in shapes):
        expected = " or ".join(str(shape).replace("None", "n") for shape in shapes)
        raise ValueError(f"{name}: expected shape {expected}, not {array.shape}")
    return array


def finite(name: str, values: object, *shapes: tuple[int | None, ...]) -> Array:
    array = numbers(name, values, *shapes).astype(np.float64)
    if not np.isfinite(array).all():
        raise ValueError(f"{name}: expected finite numbers")
    return array


def affine(name: str, values: object) -> Array:
    matrix = finite(name, values, (4, 4))
    if not np.allclose(matrix[3], (0, 0, 0, 1), atol=1e-6):
        raise ValueError(f"{name}: expected a last row of 0, 0, 0, 1, not {matrix[3].tolist()}; is it transposed?")
    return matrix


def floats(values: Array) -> Array:
    with np.errstate(over="ignore"):
        return np.array(values, np.float32, order="C")


def rgba(name: str, values: Array) -> Array:
    """sRGB bytes, from floats of 0 to 1, from 16 bits, or from other whole numbers of 0 to 255."""
    white = 1 if values.dtype.kind == "f" else 65535 if values.dtype == np.uint16 else 255
    if values.size and not (values.min() >= 0 and values.max() <= white * 1.001):
        raise ValueError(f"{name}: expected {values.dtype} values from 0 to {white}, not {values.min()} to {values.max()}")
    colours = np.full((*values.shape[:-1], 4), 255, np.uint8)
    colours[..., :max(values.shape[-1], 3)] = values if white == 255 else np.minimum(values, white) * (255 / white) + 0.5
    return colours


def texels(name: str, texture: object) -> Array:
    convert = getattr(texture, "convert", None)  # a Pillow image may have a palette
    image = numbers(name, convert("RGBA") if convert else texture, (None, None), (None, None, 1), (None, None, 3), (None, None, 4))
    if not all(1 <= side <= MOST_SIDE for side in image.shape[:2]):
        raise ValueError(f"{name}: expected 1 to {MOST_SIDE} pixels a side, not {image.shape[:2]}")
    return rgba(name, np.atleast_3d(image))


def corners(faces: object, vertex_count: int) -> Array:
    indices = numbers("faces", faces, (None, 3), (None, 2))
    if indices.dtype.kind == "f" and (indices != np.floor(indices)).any():
        raise ValueError("faces: expected whole numbers")
    if not indices.size:
        raise ValueError("faces: there are none; leave them out for points")
    for index in (indices.min(), indices.max()):
        if not 0 <= index < vertex_count:
            raise ValueError(f"faces: index {index} is out of range: there are {vertex_count} vertices")
    return np.array(indices, np.uint32, order="C")


def origin_of(vertices: Array) -> Array:
    """Where to measure from, so that doubles far from zero keep their digits as floats."""
    usable = vertices[np.isfinite(vertices).all(axis=1)].astype(np.float64)
    if not len(usable):
        raise ValueError("vertices: expected at least one that is finite")
    low, high = usable.min(axis=0), usable.max(axis=0)
    return floats((low + high) / 2 * (np.abs(low).sum() > 16 * (high - low).sum())).astype(np.float64)


def make_mesh(positions: Array, faces: object, normals: object, colours: object, uvs: object) -> Mesh:
    count = len(positions)
    indices = None if faces is None else corners(faces, count)
    return Mesh(
        POINTS if indices is None else TRIANGLES if indices.shape[1] == 3 else LINES,
        count,
        0 if indices is None else indices.size,
        floats(positions),
        indices,
        None if normals is None else floats(numbers("normals", normals, (count, 3))),
        None if colours is None else rgba("colours", numbers("colours", colours, (count, 3), (count, 4))),
        None if uvs is None else floats(numbers("uvs", uvs, (count, 2))),
    )


