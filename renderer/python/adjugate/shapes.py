"""Simple shapes, as models. Each stands along the up axis, with the middle of its box at the origin, and has texture coordinates."""
from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ._arrays import Array, finite
from ._material import Material
from ._model import Model, ShapeSource, model_from

__all__ = ["box", "capsule", "cone", "cylinder", "plane", "sphere"]

_BOX, _PLANE, _SPHERE, _CYLINDER, _CONE, _CAPSULE = range(6)


def _make(shape: int, size: Sequence[float] | Array, material: Material | None, z_up: bool) -> Model:
    return model_from(ShapeSource(shape, tuple(finite("size", size, (3,)).tolist()), material, z_up))


def _upright(shape: int, width: float, height: float, depth: float, material: Material | None, z_up: bool) -> Model:
    return _make(shape, (width, depth, height) if z_up else (width, height, depth), material, z_up)


def box(size: float | Sequence[float] | Array = 1, *, material: Material | None = None, z_up: bool = False) -> Model:
    """`size` is one length, or those along x, y and z."""
    return _make(_BOX, np.broadcast_to(finite("size", size, (), (3,)), 3), material, z_up)


def plane(size: float | Sequence[float] | Array = 1, *, material: Material | None = None, z_up: bool = False) -> Model:
    """It is level, and `size` is one length or two."""
    width, depth = np.broadcast_to(finite("size", size, (), (2,)), 2)
    return _upright(_PLANE, width, 0, depth, material, z_up)


def sphere(radius: float = 0.5, *, material: Material | None = None, z_up: bool = False) -> Model:
    return _make(_SPHERE, [2 * radius] * 3, material, z_up)


def cylinder(radius: float = 0.5, height: float = 1, *, material: Material | None = None, z_up: bool = False) -> Model:
    return _upright(_CYLINDER, 2 * radius, height, 2 * radius, material, z_up)


def cone(radius: float = 0.5, height: float = 1, *, material: Material | None = None, z_up: bool = False) -> Model:
    return _upright(_CONE, 2 * radius, height, 2 * radius, material, z_up)


def capsule(radius: float = 0.25, height: float = 1, *, material: Material | None = None, z_up: bool = False) -> Model:
    """`height` includes its two ends."""
    return _upright(_CAPSULE, 2 * radius, height, 2 * radius, material, z_up)
