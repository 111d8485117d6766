"""Stands in for the OpenGL part of MuJoCo's own interface, which Gymnasium, dm_control and others draw through."""
from __future__ import annotations

import contextlib
import functools
import importlib
import importlib.util
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ._arrays import Array
from ._mujoco_version import mujoco, opengl_disabled
from ._mujoco_view import COLOUR, View


class NoOpenGL:
    """Has the methods of MuJoCo's GLContext and of dm_control's, and nothing to do in them."""

    terminated = False

    def __init__(self, *_: object, **__: object) -> None:
        self._kept: list[object] = []

    def make_current(self) -> contextlib.AbstractContextManager[NoOpenGL]:
        return contextlib.nullcontext(self)

    def call(self, function: Callable[..., Any], *arguments: object, **keywords: object) -> Any:
        return function(*arguments, **keywords)

    def keep_alive(self, thing: object) -> None:
        self._kept.append(thing)

    def dont_keep_alive(self, thing: object) -> None:
        self._kept = [other for other in self._kept if other is not thing]

    def to_pixels(self, buffer: Array) -> Array:
        return np.flipud(buffer)

    def free(self) -> None:
        pass

    increment_refcount = decrement_refcount = free


class Context:
    """In place of an MjrContext. Its buffers have the bottom row first, as OpenGL's do, and grow to hold any viewport."""

    def __init__(self, model: Any, fontscale: object = None) -> None:
        self.view = View(model, threads=1, is_pbr=False)
        self.offWidth, self.offHeight, self.offSamples = model.vis.global_.offwidth, model.vis.global_.offheight, model.vis.quality.offsamples
        self.currentBuffer, self.readDepthMap = int(mujoco.mjtFramebuffer.mjFB_OFFSCREEN), int(mujoco.mjtDepthMap.mjDEPTH_ZERONEAR)
        self.colours: Array = np.zeros((0, 0, 3), np.uint8)
        self.depths: Array = np.zeros((0, 0), np.float32)  # from 1 at the near plane to 0 at the far one

    def region(self, viewport: Any) -> tuple[slice, slice]:
        if min(viewport.left, viewport.bottom) < 0:
            raise ValueError(f"expected a viewport within the picture, not one from {viewport.left}, {viewport.bottom}")
        ends = viewport.bottom + viewport.height, viewport.left + viewport.width
        more = [(0, max(end - side, 0)) for end, side in zip(ends, self.depths.shape)]
        if any(after for _, after in more):
            self.colours, self.depths = np.pad(self.colours, [*more, (0, 0)]), np.pad(self.depths, more)
        return slice(viewport.bottom, ends[0]), slice(viewport.left, ends[1])

    def free(self) -> None:
        vars(self).pop("view", None)


def mjr_render(viewport: Any, scn: Any, con: Context) -> None:
    if viewport.width <= 0 or viewport.height <= 0:
        return
    region, shape = con.region(viewport), (viewport.height, viewport.width)
    colours, distances = np.empty((*shape, 3), np.uint8), np.empty(shape, np.float32)
    if not con.view.draw(scn, COLOUR, colours, distances):
        return
    camera = scn.camera[0]
    near, far = camera.frustum_near, camera.frustum_far
    con.colours[region] = colours[::-1]
    con.depths[region] = ((far - distances) / (far - near) * (1 if camera.orthographic else near / distances))[::-1]


def mjr_readPixels(rgb: Array | None, depth: Array | None, viewport: Any, con: Context) -> None:
    region = con.region(viewport)
    if rgb is not None:
        rgb[...] = con.colours[region].reshape(rgb.shape)
    if depth is not None:
        depths = con.depths[region].reshape(depth.shape)
        depth[...] = depths if int(con.readDepthMap) == int(mujoco.mjtDepthMap.mjDEPTH_ZEROFAR) else 1 - depths


def mjr_setBuffer(framebuffer: Any, con: Context) -> None:
    if int(framebuffer) != con.currentBuffer:
        raise RuntimeError("after adjugate.mujoco.install(), MuJoCo draws only into arrays and not into a window; in Gymnasium, use render_mode='rgb_array'")


def mjr_resizeOffscreen(width: int, height: int, con: Context) -> None:
    con.offWidth, con.offHeight = width, height


def mjr_maxViewport(con: Context) -> Any:
    return mujoco.MjrRect(0, 0, con.offWidth, con.offHeight)


def mjr_uploadTexture(m: Any, con: Context, texid: int) -> None:
    con.view.reload(textures=[texid])


def mjr_uploadMesh(m: Any, con: Context, meshid: int) -> None:
    con.view.reload(meshes=[meshid])


def mjr_uploadHField(m: Any, con: Context, hfieldid: int) -> None:
    con.view.reload(hfields=[hfieldid])


def skip_text(*_: object, **__: object) -> None:
    warnings.warn("adjugate.mujoco does not draw text, so it is left out of the picture", stacklevel=3)


def replace(name: str, ours: Callable[..., Any]) -> None:
    """A context that was made before keeps its own functions."""
    theirs = getattr(mujoco, name, None)

    @functools.wraps(ours)
    def either(*arguments: object, **keywords: object) -> Any:
        is_ours = any(isinstance(value, Context) for value in (*arguments, *keywords.values()))
        return (ours if is_ours or theirs is None else theirs)(*arguments, **keywords)

    setattr(mujoco, name, either)


def modules_that_make_contexts() -> Iterator[tuple[str, Any]]:
    """Those that are installed, and can be imported."""
    for package, name in (("gymnasium", "gymnasium.envs.mujoco.mujoco_rendering"), ("dm_control", "dm_control._render")):
        if importlib.util.find_spec(package) is None:
            continue
        try:
            with opengl_disabled():
                module = importlib.import_module(name)
        except Exception as error:  # whatever it is, that package's own users will meet it too
            warnings.warn(f"adjugate.mujoco.install() leaves {package} alone, since {name} cannot be imported: {error}", stacklevel=4)
            continue
        yield package, module


def give_backend(viewer: Any, width: int, height: int) -> None:
    viewer.backend, viewer.opengl_context = "adjugate", NoOpenGL()


def install(renderer: type) -> None:
    if getattr(mujoco, "MjrContext", None) is Context:
        return
    functions: list[Callable[..., Any]] = [mjr_render, mjr_readPixels, mjr_setBuffer, mjr_resizeOffscreen, mjr_maxViewport,
                                           mjr_uploadTexture, mjr_uploadMesh, mjr_uploadHField]
    for function in functions:
        replace(function.__name__, function)
    for name in ("mjr_overlay", "mjr_text"):
        replace(name, skip_text)
    mujoco.MjrContext, mujoco.GLContext, mujoco.Renderer = Context, NoOpenGL, renderer
    for name in ("mujoco.gl_context", "mujoco.rendering.classic.gl_context"):  # for a Renderer that was imported before
        if name in sys.modules:
            vars(sys.modules[name])["GLContext"] = NoOpenGL
    for package, module in modules_that_make_contexts():
        if package == "gymnasium":
            module.OffScreenViewer._get_opengl_backend = give_backend
        else:
            module.Renderer = NoOpenGL
