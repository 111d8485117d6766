"""Rendering, and its results."""
from __future__ import annotations

import contextlib
import functools
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from . import _native
from ._arrays import MOST_SIDE, Array, affine, numbers
from ._camera import lens_of, shot_of
from ._model import Model, Scene

if TYPE_CHECKING:
    from ._native import Buffers, Words

# The rest of each one's shape, and its type, in the order of the library's buffers.
OUTPUTS: dict[str, tuple[tuple[int, ...], type]] = {
    "colour": ((4,), np.uint8), "light": ((4,), np.float32), "depth": ((), np.float32), "normals": ((3,), np.float32), "ids": ((2,), np.int32),
}
LAYERS = ("colour", "depth", "normals")

idle_stages: dict[Words, list[object]] = {}
os.register_at_fork(after_in_child=idle_stages.clear)


@contextlib.contextmanager
def stage_for(words: Words) -> Iterator[object]:
    """A stage draws one picture at a time, and keeps its threads and memory for the next."""
    machine = tuple(pair for pair in words if pair[0] in ("threads", "isa"))
    try:
        stage = idle_stages[machine].pop()
    except LookupError:
        stage = _native.make_stage(machine)
    try:
        yield stage
    finally:
        idle_stages.setdefault(machine, []).append(stage)


@functools.lru_cache(maxsize=4)
def environment_in(path: bytes, _version: object) -> object:
    return _native.load_environment(path)


def words_of(options: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Keywords and their values, as the command line spells them."""
    for name, value in options.items():
        several = np.ndim(value) == 2 if name == "clip_plane" else name in ("hide", "only") and np.ndim(value) == 1
        for one in value if several else () if value is None else (value,):
            if isinstance(one, (bool, np.bool_)):
                text = "on" if one else "off"
            else:
                text = one if isinstance(one, str) else ",".join(map(str, np.ravel(one).tolist()))
            yield name.replace("_", "-"), text


class Picture:
    """What `render` gives. An output that it was not asked for is drawn when it is first read."""

    def __init__(self, subject: Model | Scene, size: tuple[int, int], words: Words, lens: tuple[float, ...], environment: object) -> None:
        self.size = size
        self._models = tuple(subject.models) if isinstance(subject, Scene) else (subject,)
        self._transforms = np.array([affine("transform", matrix).T for matrix in subject.transforms]) if isinstance(subject, Scene) else None
        self._updates = [model._updates for model in self._models]
        self._words, self._lens, self._environment = words, lens, environment
        self._arrays: dict[str, Array] = {}
        self._transparent = False

    def _buffers(self, arrays: Mapping[str, Array]) -> Buffers:
        return (*self.size, arrays.get("colour"), arrays.get("light"), arrays.get("depth"), arrays.get("normals"), arrays.get("ids"))

    def _draw(self, names: Iterable[str]) -> None:
        arrays: dict[str, Array] = {name: np.empty((self.size[1], self.size[0], *OUTPUTS[name][0]), OUTPUTS[name][1]) for name in names}
        handles = tuple(model._handle for model in self._models)
        with stage_for(self._words) as stage:
            self._transparent = _native.render_picture(stage, handles, self._transforms, self._words, self._lens, self._environment, self._buffers(arrays))
        self._arrays.update(arrays)

    def _output(self, name: str) -> Array:
        if name not in self._arrays:
            if not self._models or self._updates != [model._updates for model in self._models]:
                cause = "the model has been updated" if self._models else "the picture has been copied without its model"
                raise ValueError(f"{name}: it was not drawn, and {cause}; name it in render's outputs")
            self._draw([name])
        return self._arrays[name]

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_models": (), "_environment": None}

    @property
    def colour(self) -> npt.NDArray[np.uint8]:
        """(height, width, 4): sRGB with straight alpha."""
        return self._output("colour")

    @property
    def light(self) -> npt.NDArray[np.float32]:
        """(height, width, 4): linear, and times alpha. With tone_map=False it is not clamped."""
        return self._output("light")

    @property
    def depth(self) -> npt.NDArray[np.float32]:
        """(height, width): along the view axis, in the model's units; infinite on the background."""
        return self._output("depth")

    @property
    def normals(self) -> npt.NDArray[np.float32]:
        """(height, width, 3): in the model's or scene's axes; zero on the background."""
        return self._output("normals")

    @property
    def ids(self) -> npt.NDArray[np.int32]:
        """(height, width, 2): the draw and its triangle; -1 on the background."""
        return self._output("ids")

    def save(self, path: str | os.PathLike[str], output: str = "colour") -> None:
        """Writes the colour, depth or normals, whole or not at all. Colour in .pfm or .exr is the linear light."""
        if output not in LAYERS:
            raise ValueError(f"output: expected colour, depth or normals, not {output!r}")
        name = "light" if output == "colour" and os.fspath(path).lower().endswith((".pfm", ".exr")) else output
        arrays = {name: self._output(name)}
        _native.write_picture(os.fsencode(path), LAYERS.index(output), self._transparent, self._buffers(arrays))

    def _repr_png_(self) -> bytes:
        import tempfile  # here, since it would slow every start

        with tempfile.TemporaryDirectory() as folder:
            self.save(f"{folder}/picture.png")
            with open(f"{folder}/picture.png", "rb") as file:
                return file.read()

    def __repr__(self) -> str:
        return f"<adjugate.Picture {self.size[0]}x{self.size[1]}: {', '.join(self._arrays) or 'nothing drawn yet'}>"


def render(subject: Model | Scene, *, size: tuple[int, int] = (1280, 720), outputs: Iterable[str] = ("colour",),
           intrinsics: object = None, pose: object = None, convention: str = "opencv",
           environment: str | os.PathLike[str] | None = None, first_frame: int = 0, fps: float = 60, time: float = 0, orbit: float = 0,
           **options: object) -> Picture:
    """Draws a model or a scene. Other keywords are the command line's options, with _ for -.

    `size` is (width, height). `outputs` names what to draw now: colour, light, depth, normals or ids.
    `intrinsics` is a 3x3 camera matrix. `pose` is 4x4, from the camera to the world: in the "opencv"
    convention the camera looks along its +Z with +Y down, and in "opengl" along -Z with +Y up.
    """
    if not isinstance(subject, (Model, Scene)):
        raise TypeError(f"expected a Model or a Scene, not {type(subject).__name__}")
    if isinstance(subject, Scene) and not 0 < len(subject.models) == len(subject.transforms):
        raise ValueError("expected a scene with at least one model, and a transform for each")
    width, height = numbers("size", size, (2,)).tolist()
    if not all(1 <= side <= MOST_SIDE and side == int(side) for side in (width, height)):
        raise ValueError(f"size: expected whole numbers from 1 to {MOST_SIDE}, not {size}")
    names = [outputs] if isinstance(outputs, str) else list(outputs)
    if unknown := set(names) - set(OUTPUTS):
        raise ValueError(f"outputs: expected any of {', '.join(OUTPUTS)}, not {unknown.pop()!r}")
    if not fps > 0:
        raise ValueError(f"fps: expected a number above zero, not {fps}")
    shot = shot_of(pose, convention, subject.bounds if pose is not None else np.zeros(3))
    if clash := options.keys() & {*shot, *(() if intrinsics is None else ("fov",))}:
        raise ValueError(f"{clash.pop()}: the pose or the intrinsics already give it")
    if intrinsics is not None and not (shot or "eye" in options or "camera" in options):
        raise ValueError("intrinsics: expected a pose or an eye with them")

    loaded = None
    if environment not in (None, "studio", "sky", "white", "none"):
        path = os.fsencode(environment or "")
        loaded = environment_in(path, (os.path.abspath(path), os.stat(path).st_mtime_ns) if os.path.exists(path) else None)
    options.update(shot, environment=None if loaded else environment, time=time + first_frame / fps, orbit=first_frame * orbit)
    picture = Picture(subject, (int(width), int(height)), tuple(words_of(options)), lens_of(intrinsics), loaded)
    picture._draw(names)
    return picture
