"""Draws any of one model's scenes, and keeps the meshes and textures that have been made of its assets."""
from __future__ import annotations

import threading
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, floats
from ._mujoco_layout import addresses_in, layouts_of
from ._mujoco_meshes import KINDS, make_geometry
from ._mujoco_version import SHAPES_HAVE_UVS, mujoco

COLOUR, DEPTH, SEGMENTS = range(3)
# In the order of their bits in mujoco_renderer/scene.h.
FLAGS = [int(getattr(mujoco.mjtRndFlag, f"mjRND_{name}")) for name in ("SHADOW", "REFLECTION", "SKYBOX", "FOG", "HAZE", "CULL_FACE", "SEGMENT", "IDCOLOR")]
NO_TRANSFORM = (1, 1, 0, 0, 0, 0, 0, 0)


def settings_of(model: Any, threads: int, is_pbr: bool) -> Array:
    """The `settings` of mujoco_renderer/scene.h."""
    vis, extent = model.vis, model.stat.extent
    skies = np.flatnonzero(model.tex_type == int(mujoco.mjtTexture.mjTEXTURE_SKYBOX))
    return np.array([threads, 4 if vis.quality.offsamples > 1 else 1, is_pbr, SHAPES_HAVE_UVS, skies[0] if len(skies) else -1, vis.map.zfar * extent,
                     max(vis.quality.numquads, 1), vis.global_.linewidth, vis.quality.shadowsize > 0, vis.map.shadowclip * extent, vis.map.shadowscale,
                     vis.map.fogstart * extent, vis.map.fogend * extent, *vis.rgba.fog[:3]], np.float32)


def transform_of(scene: Any) -> tuple[float, ...]:
    if not scene.enabletransform:
        return NO_TRANSFORM
    length = float(np.linalg.norm(scene.rotate))
    if not (scene.scale > 0 and length > 0):
        raise ValueError(f"with enabletransform, expected a scale above 0 and a quaternion to rotate by, not {scene.scale} and {scene.rotate}")
    return (scene.scale, *scene.rotate / length, *scene.translate)


class View:
    def __init__(self, model: Any, threads: int, is_pbr: bool) -> None:
        textures = model.mat_texid[:, int(mujoco.mjtTextureRole.mjTEXROLE_RGB)] if model.mat_texid.ndim > 1 else model.mat_texid
        self._native = _native.make_simulation_view(settings_of(model, threads, is_pbr), layouts_of(model),
                                                    floats(np.c_[textures, model.mat_texuniform, model.mat_texrepeat]), model.nmat)
        self._model, self._is_pbr, self._lock = model, is_pbr, threading.Lock()
        self._moving_slots: list[int] = []
        self._scene: Any = None
        self._known_flags = b"", 0

    def reload(self, textures: Iterable[int] = (), meshes: Iterable[int] = (), hfields: Iterable[int] = ()) -> None:
        """A mesh is made again when it is next drawn. After each comes its convex hull."""
        slots = [(2 * number + hull) * len(KINDS) + KINDS.index("mesh") for number in meshes for hull in (0, 1)]
        with self._lock:
            for number in textures:
                self._give_texture(number)
            for slot in slots + [number * len(KINDS) + KINDS.index("height field") for number in hfields]:
                _native.forget_simulation_mesh(self._native, slot)

    def draw(self, scene: Any, output: int, array: Array, depths: Array | None = None) -> bool:
        """False if the scene has not been updated yet."""
        with self._lock:
            if scene is not self._scene:
                if not scene.camera[0].frustum_near > 0:
                    return False
                self._scene, self._addresses, self._flags = scene, addresses_in(scene), scene.flags
            if (flags := self._flags.tobytes()) != self._known_flags[0]:
                self._known_flags = flags, sum(1 << bit for bit, flag in enumerate(FLAGS) if flags[flag])
            for slot in self._moving_slots:
                self._give_mesh(slot)
            while missing := _native.draw_simulation(self._native, self._addresses, min(scene.ngeom, scene.maxgeom), scene.nlight, self._known_flags[1],
                                                     array.shape[1], array.shape[0], transform_of(scene), output, array, depths):
                (self._give_texture if missing[0] else self._give_mesh)(missing[1])
        return True

    def _give_mesh(self, slot: int) -> None:
        index, kind = slot // len(KINDS), KINDS[slot % len(KINDS)]
        made = make_geometry(self._model, self._scene, kind, index, self._is_pbr)
        normals, colours = (None if values is None else floats(values) for values in (made.normals, made.colours))
        _native.give_mesh(self._native, slot, floats(made.positions), normals, floats(made.positions[:, :2] if made.uvs is None else made.uvs), colours,
                          np.array(made.indices, np.uint32, order="C"), len(made.positions), made.indices.size, made.indices.shape[1] == 2)
        if kind in ("skin", "flex") and slot not in self._moving_slots:
            self._moving_slots.append(slot)

    def _give_texture(self, index: int) -> None:
        model = self._model
        kind, height, width, channels = (int(values[index]) for values in (model.tex_type, model.tex_height, model.tex_width, model.tex_nchannel))
        pixels = model.tex_data[model.tex_adr[index]:][:height * width * channels]
        is_flat = kind == int(mujoco.mjtTexture.mjTEXTURE_2D)
        if not is_flat and height == width:
            pixels, height = np.tile(pixels, 6), 6 * height
        is_tagged = is_flat and hasattr(model, "tex_colorspace") and model.tex_colorspace[index] == int(mujoco.mjtColorSpace.mjCOLORSPACE_SRGB)
        _native.give_texture(self._native, index, kind, pixels, width, height, channels, self._is_pbr or bool(is_tagged))
