"""Lights and environments."""
from __future__ import annotations

import dataclasses
import functools
import os
from collections.abc import Sequence
from typing import Union

import numpy as np

from . import _native
from ._arrays import Array, finite, floats, numbers

Vector = Union[Sequence[float], Array]
BUILT_IN_ENVIRONMENTS = ("studio", "sky", "white", "none")
SWITCHES = {None: 0, False: 1, True: 2}


def check_light(light: DirectionalLight | PointLight | SpotLight) -> None:
    for name in vars(light).keys() - {"shadows"}:
        values = finite(name, getattr(light, name), (3,) if name in ("colour", "position", "direction") else ())
        if name == "direction" and not values.any():
            raise ValueError("direction: expected one that is not zero")
        if name not in ("position", "direction") and values.min() < 0:
            raise ValueError(f"{name}: expected nothing below zero, not {getattr(light, name)}")


@dataclasses.dataclass
class DirectionalLight:
    """A sun. `direction` is the way that its light travels, and `intensity` is in lux, as in glTF.

    By default any light casts a shadow if the look has shadows.
    """

    direction: Vector = (0, -1, 0)
    colour: Vector = (1, 1, 1)
    intensity: float = 1
    shadows: bool | None = None

    def __post_init__(self) -> None:
        check_light(self)

    def _fields(self) -> tuple[object, ...]:
        return 0, tuple(self.colour), self.intensity, (0, 0, 0), tuple(self.direction), 0, 0, 0, SWITCHES[self.shadows]


@dataclasses.dataclass
class PointLight:
    """`intensity` is in candela. It fades to nothing at `range`, if that is not 0."""

    position: Vector = (0, 0, 0)
    colour: Vector = (1, 1, 1)
    intensity: float = 1
    shadows: bool | None = None
    range: float = 0

    def __post_init__(self) -> None:
        check_light(self)

    def _fields(self) -> tuple[object, ...]:
        return 1, tuple(self.colour), self.intensity, tuple(self.position), (0, 0, 0), self.range, 0, 0, SWITCHES[self.shadows]


@dataclasses.dataclass
class SpotLight(PointLight):
    """It is full within `inner_cone` degrees of its direction, and fades to nothing at `outer_cone`."""

    direction: Vector = (0, -1, 0)
    inner_cone: float = 0
    outer_cone: float = 45

    def __post_init__(self) -> None:
        check_light(self)
        if not self.inner_cone <= self.outer_cone <= 90:
            raise ValueError(f"outer_cone: expected degrees from the inner_cone of {self.inner_cone} up to 90, not {self.outer_cone}")

    def _fields(self) -> tuple[object, ...]:
        return 2, tuple(self.colour), self.intensity, tuple(self.position), tuple(self.direction), self.range, self.inner_cone, self.outer_cone, SWITCHES[self.shadows]


Light = Union[DirectionalLight, PointLight]


class Environment:
    """Linear light from all around, filtered once for any number of pictures.

    `radiance` is an equirectangular (h, w, 3) array with the up axis at its top, or one colour, or one number.
    """

    def __init__(self, radiance: object) -> None:
        values = numbers("environment", radiance, (), (3,), (None, None, 3), (None, None, 4))
        self.__setstate__((floats(values[..., :3] if values.ndim == 3 else np.broadcast_to(values, (1, 1, 3))),))

    def __getstate__(self) -> tuple[Array]:
        return (self._pixels,)

    def __setstate__(self, state: tuple[Array]) -> None:
        self._pixels = state[0]
        self._handle = _native.make_environment(self._pixels, self._pixels.shape[1], self._pixels.shape[0])


@functools.lru_cache(maxsize=4)
def environment_in(path: bytes, _version: object) -> object:
    return _native.load_environment(path)


@functools.lru_cache(maxsize=4)
def environment_of(data: bytes, shape: tuple[int, ...]) -> Environment:
    return Environment(np.frombuffer(data, np.float32).reshape(shape))


def prepare_environment(environment: object) -> object:
    """The handle of any but a built-in one. The last few are kept."""
    if isinstance(environment, Environment):
        return environment._handle
    if isinstance(environment, (str, bytes, os.PathLike)):
        path = os.fsencode(environment)
        return environment_in(path, (os.path.abspath(path), os.stat(path).st_mtime_ns) if os.path.exists(path) else None)
    values = floats(numbers("environment", environment, (), (3,), (None, None, 3), (None, None, 4)))
    return environment_of(values.tobytes(), values.shape)._handle
