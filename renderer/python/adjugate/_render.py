"""Rendering."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arrays import MOST_SIDE, Array, numbers
from ._lights import BUILT_IN_ENVIRONMENTS, Light, prepare_environment
from ._model import Model
from ._picture import OUTPUTS, Picture
from ._request import Request, take_background, take_camera, take_lights, words_of
from ._scene import Scene

DEFAULT_SIZE = (1280, 720)


def choose_size(size: Any, background: Array | None) -> tuple[int, int]:
    if size is None:
        return DEFAULT_SIZE if background is None else (background.shape[1], background.shape[0])
    width, height = size if type(size) is tuple and len(size) == 2 and type(size[0]) is type(size[1]) is int else numbers("size", size, (2,)).tolist()
    if not (1 <= width <= MOST_SIDE and 1 <= height <= MOST_SIDE) or width % 1 or height % 1:
        raise ValueError(f"size: expected whole numbers from 1 to {MOST_SIDE}, not {size}")
    if background is not None and background.shape[:2] != (height, width):
        raise ValueError(f"background: expected a picture of the size {width}x{height}, not {background.shape[1]}x{background.shape[0]}")
    return int(width), int(height)


def choose_arrays(picture: Picture, outputs: Iterable[str] | None, out: Mapping[str, Array] | None) -> dict[str, Array]:
    arrays = dict(out or {})
    names = (() if out else ("colour",)) if outputs is None else (outputs,) if isinstance(outputs, str) else outputs
    for name in (*arrays, *names):
        if name not in OUTPUTS:
            raise ValueError(f"outputs: expected any of {', '.join(OUTPUTS)}, not {name!r}")
        shape, kind, given = picture._shape_of(name), OUTPUTS[name][1], arrays.get(name)
        if given is None:
            arrays[name] = np.empty(shape, kind)
        elif not (isinstance(given, np.ndarray) and given.shape == shape and given.dtype == kind and given.flags.carray):
            raise ValueError(f"out: expected {name} to be a writable, contiguous {kind.__name__} array of shape {shape}")
    return arrays


def render(subject: Model | Scene, *, size: tuple[int, int] | None = None, outputs: Iterable[str] | None = None, out: Mapping[str, Array] | None = None,
           intrinsics: object = None, pose: object = None, convention: str = "opencv", distortion: object = None,
           lights: Iterable[Light] = (), environment: object = None, first_frame: int | None = None, fps: float = 60, time: float = 0, orbit: float = 0,
           **options: object) -> Picture:
    """Draws a model or a scene. Other keywords are the command line's options, with _ for -.

    `size` is (width, height): by default a `background` picture's, or else 1280x720.
    `outputs` names what to draw now: colour, which is the default, light, depth, normals, ids, instances, amodal_masks, parts or barycentrics.
    `out` has arrays of your own for any of those, by name.
    `intrinsics` is a 3x3 camera matrix, and `distortion` has OpenCV's 4, 5 or 8 coefficients. `projection` may be OpenGL's 4x4 matrix.
    `pose` is 4x4, from the camera to the world: in the "opencv" convention the camera looks along its +Z with +Y down, and in "opengl" along -Z with +Y up.
    `environment` is a built-in one's name, an .hdr file, or an Environment or what makes one.
    `orbit` is in degrees; with a `first_frame` it is those of each frame.
    """
    if isinstance(subject, Scene):
        scene, models = subject._take(), tuple(subject.models)
    elif isinstance(subject, Model):
        scene, models = _native.take_scene((subject,), None, {}), (subject,)
    else:
        raise TypeError(f"expected a Model or a Scene, not {type(subject).__name__}")
    if not fps > 0:
        raise ValueError(f"fps: expected a number above zero, not {fps}")
    camera, background = take_camera(pose, convention, intrinsics, distortion, options), take_background(options)
    is_built_in = environment is None or (isinstance(environment, str) and environment in BUILT_IN_ENVIRONMENTS)
    options["environment"] = environment if is_built_in else None
    options["time"] = time + (first_frame or 0) / fps or None
    options["orbit"] = (orbit if first_frame is None else first_frame * orbit) or None
    request = Request(scene, words_of(options), camera, take_lights(lights), None if is_built_in else prepare_environment(environment))
    picture = Picture(choose_size(size, background), request, models, background)
    picture._arrays = choose_arrays(picture, outputs, out)
    picture._draw(picture._arrays)
    return picture


def render_views(subject: Model | Scene, poses: object, *, intrinsics: object = None, out: Mapping[str, Array] | None = None, **options: Any) -> list[Picture]:
    """Draws a picture from each of (n, 4, 4) poses. `intrinsics` is one matrix or n, and each array of `out` has n pictures.

    The other keywords are `render`'s. Shadows that do not depend on the camera are drawn once.
    """
    matrices = numbers("poses", poses, (None, 4, 4))
    count = len(matrices)
    lenses = [None] * count if intrinsics is None else list(np.broadcast_to(numbers("intrinsics", intrinsics, (3, 3), (count, 3, 3)), (count, 3, 3)))
    for name, array in (out or {}).items():
        if len(array) != count:
            raise ValueError(f"out: expected {name} to have {count} pictures, not {len(array)}")
    return [render(subject, pose=matrices[i], intrinsics=lenses[i], out={name: array[i] for name, array in (out or {}).items()}, **options) for i in range(count)]
