"""A renderer for MuJoCo that needs no OpenGL. `from adjugate.mujoco import Renderer` takes the place of `from mujoco import Renderer`."""
from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _mujoco_install
from ._arrays import MOST_SIDE, Array
from ._mujoco_version import mujoco
from ._mujoco_view import COLOUR, DEPTH, SEGMENTS, View

__all__ = ["Renderer", "install"]

# The rest of each output's shape, and its type.
_OUTPUTS: tuple[tuple[tuple[int, ...], type], ...] = (((3,), np.uint8), ((), np.float32), ((2,), np.int32))


def install() -> None:
    """From here on, `mujoco.Renderer`, Gymnasium's `env.render()` and dm_control's `physics.render()` need no OpenGL."""
    _mujoco_install.install(Renderer)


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
        self._output = COLOUR
        self._view: View | None = None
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
        self._output = DEPTH

    def disable_depth_rendering(self) -> None:
        if self._output == DEPTH:
            self._output = COLOUR

    def enable_segmentation_rendering(self) -> None:
        self._output = SEGMENTS

    def disable_segmentation_rendering(self) -> None:
        if self._output == SEGMENTS:
            self._output = COLOUR

    def update_assets(self, *, textures: Iterable[str | int] | None = None, meshes: Iterable[str | int] | None = None,
                      hfields: Iterable[str | int] | None = None) -> None:
        """Reads the assets that are listed, by name or number, from the model again, in place of MuJoCo's `mjr_upload` functions.

        With no list it reads them all, and the materials and visual settings too.
        """
        if textures is None and meshes is None and hfields is None:
            self._view = View(self._model, self._threads, self._is_pbr)
        elif self._view is not None:
            model = self._model
            self._view.reload(self._numbers("TEXTURE", model.ntex, textures), self._numbers("MESH", model.nmesh, meshes), self._numbers("HFIELD", model.nhfield, hfields))

    def _numbers(self, kind: str, count: int, names: Iterable[str | int] | None) -> list[int]:
        numbers = []
        for name in () if names is None else [names] if isinstance(names, (str, int, np.integer)) else names:
            numbers.append(mujoco.mj_name2id(self._model, getattr(mujoco.mjtObj, f"mjOBJ_{kind}"), name) if isinstance(name, str) else int(name))
            if not 0 <= numbers[-1] < count:
                raise ValueError(f"update_assets: the model has no {kind.lower()} {name!r}")
        return numbers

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
        if out is not None and output == SEGMENTS and out.shape == (*shape[:2], 3):
            out = None  # MuJoCo takes this as room to work in, and returns another array
        if out is not None and out.shape != shape:
            raise ValueError(f"Expected `out.shape == {shape}`. Got `out.shape={out.shape}` instead.")
        array: Array = out if out is not None and out.dtype == kind and out.flags.carray else np.empty(shape, kind)
        if not self._view.draw(self._scene, output, array):
            array.fill(-1 if output == SEGMENTS else 0)
        if out is None or out is array:
            return array
        out[...] = array
        return out

    def close(self) -> None:
        self._view = None

    def __enter__(self) -> Renderer:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
