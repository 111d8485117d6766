"""From the keywords of `render` to what the library is asked. This is on the way of every frame, so the usual cases come first."""
from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, finite, numbers, rgba, texels
from ._lights import DirectionalLight, Light, PointLight

Words = tuple[tuple[str, str], ...]

# The sign of the pose's Z that the camera looks along.
CONVENTIONS = {"opencv": 1, "opengl": -1}
NO_DISTORTION = (0.0,) * 8
NUMBERS = frozenset((int, float))


class Camera(NamedTuple):
    pose: Array | None
    ahead: int
    intrinsics: Array | None
    projection: Array | None
    distortion: tuple[float, ...]


class Request(NamedTuple):
    scene: object
    words: Words
    camera: Camera
    lights: tuple[tuple[object, ...], ...]
    environment: object


def square_matrix(name: str, values: object, side: int) -> Array | None:
    if type(values) is np.ndarray and values.shape == (side, side) and values.dtype.kind == "f":
        return values.astype(float)
    return None if values is None else finite(name, values, (side, side))


def take_camera(pose: object, convention: str, intrinsics: object, distortion: object, options: dict[str, Any]) -> Camera:
    """Takes a projection matrix out of the options."""
    if convention not in CONVENTIONS:
        raise ValueError(f"convention: expected 'opencv' or 'opengl', not {convention!r}")
    projection = None if isinstance(options.get("projection", ""), str) else square_matrix("projection", options.pop("projection"), 4)
    if pose is not None and (clash := options.keys() & ("eye", "target", "up")) or (intrinsics is not None or projection is not None) and (clash := options.keys() & ("fov",)):
        raise ValueError(f"{clash.pop()}: the pose or the {'intrinsics' if projection is None else 'projection'} already give it")
    if intrinsics is not None and projection is not None:
        raise ValueError("projection: the intrinsics already give it")
    if intrinsics is not None and pose is None and "eye" not in options and "camera" not in options:
        raise ValueError("intrinsics: expected a pose or an eye with them")
    terms = NO_DISTORTION if distortion is None else (*finite("distortion", np.ravel(np.asarray(distortion)), (4,), (5,), (8,)).tolist(), *NO_DISTORTION)[:8]
    return Camera(square_matrix("pose", pose, 4), CONVENTIONS[convention], square_matrix("intrinsics", intrinsics, 3), projection, terms)


def take_background(options: dict[str, Any]) -> Array | None:
    """Takes a picture out of the options, and spells a colour as the command line does."""
    value = options.get("background")
    if value is None or isinstance(value, str):
        return None
    if isinstance(value, (int, np.integer)) and not isinstance(value, bool):
        if not 0 <= value <= 0xFFFFFF:
            raise ValueError(f"background: expected a colour from 0x000000 to 0xffffff, not {value:#x}")
        options["background"] = f"{value:06x}"
    elif hasattr(value, "convert") or np.ndim(value) > 1:
        return texels("background", options.pop("background"))
    else:
        options["background"] = rgba("background", numbers("background", value, (3,)))[:3].tobytes().hex()
    return None


def take_lights(lights: Iterable[Light]) -> tuple[tuple[object, ...], ...]:
    listed = [lights] if isinstance(lights, (DirectionalLight, PointLight)) else lights
    try:
        return tuple([light._fields() for light in listed])
    except AttributeError:
        raise TypeError("lights: expected a list of DirectionalLight, PointLight and SpotLight") from None


def word_of(value: Any) -> str:
    kind = type(value)
    if kind is bool or kind is np.bool_:
        return "on" if value else "off"
    if kind in NUMBERS or isinstance(value, str):
        return str(value)
    return ",".join(map(str, value if kind is tuple and NUMBERS.issuperset(map(type, value)) else np.ravel(value).tolist()))


def words_of(options: Mapping[str, Any]) -> Words:
    """Keywords and their values, as the command line spells them."""
    words: list[tuple[str, str]] = []
    for name, value in options.items():
        if name in ("clip_plane", "hide", "only") and np.ndim(value) == (2 if name == "clip_plane" else 1):
            words += [(name.replace("_", "-"), word_of(one)) for one in value]
        elif value is not None:
            words.append((name.replace("_", "-"), word_of(value)))
    return tuple(words)
