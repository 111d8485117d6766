"""A renderer for MuJoCo that needs no OpenGL. `from adjugate.mujoco import Renderer` takes the place of `from mujoco import Renderer`."""
from __future__ import annotations

import threading
from typing import Any

import mujoco
import numpy as np

from . import _native
from ._arrays import MOST_SIDE, Array, floats, rgba
from ._mujoco_layout import layouts_of
from ._mujoco_meshes import KINDS, make_geometry

__all__ = ["Renderer"]

_COLOUR, _DEPTH, _SEGMENTS = range(3)
# The rest of each one's shape, and its type.
_OUTPUTS: tuple[tuple[tuple[int, ...], type], ...] = (((3,), np.uint8), ((), np.float32), ((2,), np.int32))
# In the order of their bits in simulation/scene.h.
_FLAGS = [int(getattr(mujoco.mjtRndFlag, f"mjRND_{name}")) for name in ("SHADOW", "REFLECTION", "SKYBOX", "FOG", "HAZE", "CULL_FACE")]


def _settings_of(model: Any, width: int, height: int, threads: int, is_pbr: bool) -> Array:
    """The `settings` of simulation/scene.h."""
    vis, extent = model.vis, model.stat.extent
    skies = np.flatnonzero(model.tex_type == int(mujoco.mjtTexture.mjTEXTURE_SKYBOX))
    return np.array([width, height, threads, 4 if vis.quality.offsamples > 1 else 1, is_pbr, skies[0] if len(skies) else -1, vis.map.zfar * extent,
                     max(vis.quality.numquads, 1), vis.global_.linewidth, vis.quality.shadowsize > 0, vis.map.shadowclip * extent, vis.map.shadowscale,
                     vis.map.fogstart * extent, vis.map.fogend * extent, *vis.rgba.fog[:3]], np.float32)


class Renderer:
    """Draws MuJoCo's own scene, as `mujoco.Renderer` does, at any size.

    `look` is "mujoco", or "pbr" for Adjugate's materials and studio light. With 0 `threads` it uses all cores.
    """

    def __init__(self, model: Any, height: int = 240, width: int = 320, max_geom: int = 10000, font_scale: object = None, *,
                 threads: int = 1, look: str = "mujoco") -> None:
        if not all(1 <= side <= MOST_SIDE and side == int(side) for side in (width, height)):
            raise ValueError(f"expected a height and a width from 1 to {MOST_SIDE}, not {height} and {width}")
        if look not in ("mujoco", "pbr"):
            raise ValueError(f"look: expected 'mujoco' or 'pbr', not {look!r}")
        if not 0 <= threads <= 256:
            raise ValueError(f"threads: expected 0 to 256, not {threads}")
        self._model, self._height, self._width, self._threads, self._is_pbr = model, int(height), int(width), threads, look == "pbr"
        self._scene, self._scene_option = mujoco.MjvScene(model, maxgeom=max_geom), mujoco.MjvOption()
        self._flags, self._known_flags = self._scene.flags, (b"", 0)
        self._layouts = layouts_of(model, self._scene)
        self._output, self._has_camera, self._lock = _COLOUR, False, threading.Lock()
        self._view: object = None
        self.update_assets()

    @property
    def model(self) -> Any:
        return self._model

    @property
    def scene(self) -> Any:
        return self._scene

    @property
    def height(self) -> int:
        return self._height

    @property
    def width(self) -> int:
        return self._width

    def enable_depth_rendering(self) -> None:
        self._output = _DEPTH

    def disable_depth_rendering(self) -> None:
        if self._output == _DEPTH:
            self._output = _COLOUR

    def enable_segmentation_rendering(self) -> None:
        self._output = _SEGMENTS

    def disable_segmentation_rendering(self) -> None:
        if self._output == _SEGMENTS:
            self._output = _COLOUR

    def update_assets(self) -> None:
        """Reads the model's meshes, height fields, textures and visual settings again, in place of MuJoCo's `mjr_upload` functions."""
        model = self._model
        textures = model.mat_texid[:, int(mujoco.mjtTextureRole.mjTEXROLE_RGB)] if model.mat_texid.ndim > 1 else model.mat_texid
        self._view = _native.make_simulation_view(_settings_of(model, self._width, self._height, self._threads, self._is_pbr), self._layouts,
                                                  floats(np.c_[textures, model.mat_texuniform, model.mat_texrepeat]), model.nmat)
        self._moving_slots: list[int] = []

    def update_scene(self, data: Any, camera: Any = -1, scene_option: Any = None) -> None:
        """`camera` is a name, a number, -1 for the free camera, or an `MjvCamera`."""
        if not isinstance(camera, mujoco.MjvCamera):
            camera = self._find_camera(camera)
        mujoco.mjv_updateScene(self._model, data, scene_option or self._scene_option, None, camera, mujoco.mjtCatBit.mjCAT_ALL.value, self._scene)

    def _find_camera(self, wanted: str | int) -> Any:
        number = mujoco.mj_name2id(self._model, mujoco.mjtObj.mjOBJ_CAMERA.value, wanted) if isinstance(wanted, str) else wanted
        if isinstance(wanted, str) and number == -1:
            raise ValueError(f'The camera "{wanted}" does not exist.')
        if not -1 <= number < self._model.ncam:
            raise ValueError(f"The camera id {number} is out of range [-1, {self._model.ncam}).")
        camera = mujoco.MjvCamera()
        if number == -1:
            mujoco.mjv_defaultFreeCamera(self._model, camera)
        else:
            camera.type, camera.fixedcamid = mujoco.mjtCamera.mjCAMERA_FIXED.value, number
        return camera

    def render(self, *, out: Array | None = None) -> Array:
        """Gives (height, width, 3) bytes of colour; or (height, width) depths; or (height, width, 2) of each object's number and type."""
        if self._view is None:
            raise RuntimeError("render cannot be called after close.")
        output = self._output
        shape, kind = (self._height, self._width, *_OUTPUTS[output][0]), _OUTPUTS[output][1]
        if out is not None and output == _SEGMENTS and out.shape == (*shape[:2], 3):
            out = None  # MuJoCo takes this as room to work in, and returns another array
        if out is not None and out.shape != shape:
            raise ValueError(f"Expected `out.shape == {shape}`. Got `out.shape={out.shape}` instead.")
        array: Array = out if out is not None and out.dtype == kind and out.flags.carray else np.empty(shape, kind)
        with self._lock:
            self._draw(output, array)
        if out is None or out is array:
            return array
        out[...] = array
        return out

    def _draw(self, output: int, array: Array) -> None:
        scene = self._scene
        self._has_camera = self._has_camera or scene.camera[0].frustum_near > 0
        if not self._has_camera:  # the scene has not been updated yet
            array.fill(-1 if output == _SEGMENTS else 0)
            return
        if (flags := self._flags.tobytes()) != self._known_flags[0]:
            self._known_flags = flags, sum(1 << bit for bit, flag in enumerate(_FLAGS) if flags[flag])
        for slot in self._moving_slots:
            self._give_mesh(slot)
        while missing := _native.draw_simulation(self._view, min(scene.ngeom, scene.maxgeom), scene.nlight, self._known_flags[1], output, array):
            (self._give_texture if missing[0] else self._give_mesh)(missing[1])

    def _give_mesh(self, slot: int) -> None:
        index, kind = slot // len(KINDS), KINDS[slot % len(KINDS)]
        made = make_geometry(self._model, self._scene, kind, index, self._is_pbr)
        normals, colours = (None if values is None else floats(values) for values in (made.normals, made.colours))
        _native.give_mesh(self._view, slot, floats(made.positions), normals, floats(made.positions[:, :2] if made.uvs is None else made.uvs), colours,
                          np.array(made.indices, np.uint32, order="C"), len(made.positions), made.indices.size, made.indices.shape[1] == 2)
        if kind in ("skin", "flex") and slot not in self._moving_slots:
            self._moving_slots.append(slot)

    def _give_texture(self, index: int) -> None:
        model = self._model
        kind, height, width, channels = (int(values[index]) for values in (model.tex_type, model.tex_height, model.tex_width, model.tex_nchannel))
        pixels = rgba("texture", model.tex_data[model.tex_adr[index]:][:height * width * channels].reshape(height, width, channels))
        is_flat = kind == int(mujoco.mjtTexture.mjTEXTURE_2D)
        if not is_flat and height == width:
            pixels = np.tile(pixels, (6, 1, 1))
        is_tagged = is_flat and hasattr(model, "tex_colorspace") and model.tex_colorspace[index] == int(mujoco.mjtColorSpace.mjCOLORSPACE_SRGB)
        _native.give_texture(self._view, index, kind, pixels, width, len(pixels), self._is_pbr or bool(is_tagged))

    def close(self) -> None:
        self._view = None

    def __enter__(self) -> Renderer:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
