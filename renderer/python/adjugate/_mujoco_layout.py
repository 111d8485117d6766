"""Finds where MuJoCo keeps a scene, so that mujoco_renderer/scene.c can read it with no call for each geom."""
from __future__ import annotations

import ctypes
import struct
from typing import Any

import numpy as np

from ._arrays import Array
from ._mujoco_version import mujoco

# The fields of mujoco_renderer/scene.h, by MuJoCo's names, with the length of each that is an array.
GEOM = {"type": 1, "dataid": 1, "objtype": 1, "objid": 1, "category": 1, "matid": 1, "texcoord": 1, "segid": 1, "texid": 1, "texuniform": 1, "castshadow": 1,
        "texrepeat": 2, "size": 3, "pos": 3, "mat": 9, "rgba": 4, "emission": 1, "specular": 1, "shininess": 1, "reflectance": 1}
LIGHT = {"type": 1, "directional": 1, "castshadow": 1, "pos": 3, "dir": 3, "attenuation": 3, "cutoff": 1, "exponent": 1, "ambient": 3, "diffuse": 3, "specular": 3}
CAMERA = {"orthographic": 1, "pos": 3, "forward": 3, "up": 3, "frustum_center": 1, "frustum_width": 1, "frustum_bottom": 1, "frustum_top": 1,
          "frustum_near": 1, "frustum_far": 1}
MOST_WORDS = sum(GEOM.values())


def address_of(item: Any, name: str = "pos") -> int:
    return int(getattr(item, name).ctypes.data)


def find_number(item: Any, name: str, start: int, size: int) -> tuple[int, int]:
    """Its address and its width, by what changes in that memory when it is set."""
    before = getattr(item, name)
    is_float, pictures = isinstance(before, float), []
    try:
        for value in (0, struct.unpack("f", b"AAAA")[0] if is_float else 1):
            setattr(item, name, value)
            pictures.append(np.frombuffer(ctypes.string_at(start, size), np.uint8))
    finally:
        setattr(item, name, before)
    changed = np.flatnonzero(pictures[0] != pictures[1])
    if len(changed) != (4 if is_float else 1):
        raise RuntimeError(f"this version of MuJoCo keeps {type(item).__name__}.{name} in an unknown way")
    return start + int(changed[0]), 1 if name in ("directional", "castshadow") else 4


def describe(examples: Any, fields: dict[str, int]) -> list[int]:
    """Offsets are from the `pos` of an item. The second of `examples` is probed, from the first one's `pos` to its own end."""
    stride, probed = address_of(examples[1]) - address_of(examples[0]), examples[1]
    # A camera starts with its `pos`, and only has two.
    start, size = (address_of(examples[0]), 2 * stride) if len(examples) > 2 else (address_of(probed), stride)
    words = []
    for name, count in fields.items():
        address, width = (0, 0) if not hasattr(probed, name) else (address_of(probed, name), 4) if count > 1 else find_number(probed, name, start, size)
        words += [(address - address_of(probed) + 4 * i, width) for i in range(count)]
    return [stride, *np.ravel(words + [(0, 0)] * (MOST_WORDS - len(words)))]


def layouts_of(model: Any) -> Array:
    example = mujoco.MjvScene(model, maxgeom=3)
    return np.array([describe(example.geoms, GEOM), describe(example.lights, LIGHT), describe(example.camera, CAMERA)], np.int64)


def addresses_in(scene: Any) -> tuple[int, ...]:
    """Of its first geom, light and camera. dm_control's subclass has `geoms` of its own, which may be none."""
    return tuple(address_of(items[0]) if len(items) else 0 for items in (mujoco.MjvScene.geoms.__get__(scene), scene.lights, scene.camera))
