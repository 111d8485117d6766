"""What rendering gives."""
from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
import numpy.typing as npt

from . import _native
from ._arrays import Array
from ._model import Model, model_from
from ._request import Request, Words

if TYPE_CHECKING:
    from ._native import Buffers, Drawn

# The rest of each one's shape, and its type, in the order of the library's buffers.
OUTPUTS: dict[str, tuple[tuple[int, ...], type]] = {
    "colour": ((4,), np.uint8), "light": ((4,), np.float32), "depth": ((), np.float32), "normals": ((3,), np.float32), "ids": ((2,), np.int32),
    "instances": ((), np.int32), "amodal_masks": ((), np.bool_), "parts": ((), np.int32), "barycentrics": ((3,), np.float32),
}
LAYERS = ("colour", "depth", "normals")

# A composer draws one picture at a time, and keeps its threads and memory for the next.
idle_composers: dict[Words, list[object]] = {}
os.register_at_fork(after_in_child=idle_composers.clear)


def draw(request: Request, next_request: Request | None, buffers: Buffers, is_first: bool) -> Drawn | None:
    machine = tuple([pair for pair in request.words if pair[0] in ("threads", "isa")])
    try:
        composer = idle_composers[machine].pop()
    except LookupError:
        composer = _native.make_composer(machine)
    try:
        return _native.render_picture(composer, request, next_request, buffers, is_first)
    finally:
        idle_composers.setdefault(machine, []).append(composer)


def boxes_of(masks: Iterable[Array]) -> npt.NDArray[np.int32]:
    spans = [(np.flatnonzero(mask.any(axis=0)), np.flatnonzero(mask.any(axis=1))) for mask in masks]
    return np.array([(x[0], y[0], x[-1] + 1 - x[0], y[-1] + 1 - y[0]) if len(x) else (-1,) * 4 for x, y in spans], np.int32).reshape(-1, 4)


class Picture:
    """What `render` gives. An output that it was not asked for is drawn when it is first read."""

    # A copy has no request, and one that version 1.1 pickled has none of these.
    _request: Request | None = None
    _background: Array | None = None
    _camera: tuple[bytes, bytes, bool] | None = None
    _count = 1
    _models: tuple[Model, ...] = ()

    def __init__(self, size: tuple[int, int], request: Request, models: tuple[Model, ...], background: Array | None) -> None:
        self.size = size
        self._request, self._count, self._background = request, len(models), background
        self._models, self._sources = models, [model._source for model in models]
        self._arrays: dict[str, Array] = {}
        self._transparent = False

    def _shape_of(self, name: str) -> tuple[int, ...]:
        shape = (self.size[1], self.size[0], *OUTPUTS[name][0])
        return (self._count, *shape) if name == "amodal_masks" else shape

    def _buffers(self, arrays: Mapping[str, Array]) -> Buffers:
        return (*self.size, *map(arrays.get, OUTPUTS), arrays.get("flow"), self._background)

    def _restore_models(self) -> None:
        """Makes a copy of each model that has been updated since, as it was."""
        pairs = list(zip(self._models, self._sources if self._models else ()))
        updated = {id(source): source for model, source in pairs if model._source is not source}
        if updated and self._request:
            copies = {key: model_from(source) for key, source in updated.items()}
            self._models = tuple(copies.get(id(source), model) for model, source in pairs)
            self._request = self._request._replace(scene=_native.retake_scene(self._request.scene, self._models))

    def _draw(self, arrays: dict[str, Array], other: Picture | None = None) -> None:
        name = next(iter(arrays), "")
        if not self._request or (other and not other._request):
            raise ValueError(f"{name}: it was not drawn, and the picture has been copied without its model; name it in render's outputs")
        if "ids" not in arrays and ("parts" in arrays or "barycentrics" in arrays):
            arrays["ids"] = np.empty(self._shape_of("ids"), np.int32)
        drawn = draw(self._request, other._request if other else None, self._buffers(arrays), not self._camera)
        if not drawn:
            raise ValueError(f"{name}: it was not drawn, and another thread has just updated the model")
        self._transparent, self._camera = drawn[0], drawn[1:]

    def _output(self, name: str) -> Array:
        if name not in self._arrays:
            arrays: dict[str, Array] = {name: np.empty(self._shape_of(name), OUTPUTS[name][1])}
            self._restore_models()
            self._draw(arrays)
            self._arrays = {**arrays, **self._arrays}
        return self._arrays[name]

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_request": None, "_background": None, "_models": (), "_sources": []}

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

    @property
    def parts(self) -> npt.NDArray[np.int32]:
        """(height, width): the node's place in its model's `nodes`; -1 on the background."""
        return self._output("parts")

    @property
    def barycentrics(self) -> npt.NDArray[np.float32]:
        """(height, width, 3): the weights of the corners of the face that `ids` names, in the order of `Model.mesh`; zero on the background."""
        return self._output("barycentrics")

    @property
    def instances(self) -> npt.NDArray[np.int32]:
        """(height, width): the model's place in the scene; -1 on the background."""
        return self._output("instances")

    @property
    def amodal_masks(self) -> npt.NDArray[np.bool_]:
        """(models, height, width): where each would be seen if nothing were in front of it."""
        return self._output("amodal_masks")

    @property
    def boxes(self) -> npt.NDArray[np.int32]:
        """(models, 4): the left, top, width and height of what is seen of each; -1 if nothing is."""
        return boxes_of(self.instances == index for index in range(self._count))

    @property
    def amodal_boxes(self) -> npt.NDArray[np.int32]:
        """The same of the amodal masks, and so within the picture."""
        return boxes_of(self.amodal_masks)

    def flow_to(self, other: Picture) -> npt.NDArray[np.float32]:
        """(height, width, 2): how many pixels to the right and down each visible point is in another picture of the same models.

        They and the camera may have moved, and a model may have been updated, or swapped for one with the same faces.
        It is NaN on the background, and for a point that is then behind the camera.
        """
        if other.size != self.size:
            raise ValueError(f"flow: expected a picture of the same size, not {other.size}")
        flow = np.empty((self.size[1], self.size[0], 2), np.float32)
        self._restore_models()
        other._restore_models()
        self._draw({"flow": flow}, other)
        return flow

    def _calibration(self) -> tuple[bytes, bytes, bool]:
        if not self._camera:
            raise ValueError("this picture was pickled by a version that did not keep its camera")
        return self._camera

    @property
    def pose(self) -> npt.NDArray[np.float64]:
        """4x4, from the camera that was used to the world. It looks along its +Z with +Y down, as in OpenCV."""
        return np.frombuffer(self._calibration()[0]).reshape(4, 4).T + 0.0

    @property
    def intrinsics(self) -> npt.NDArray[np.float64]:
        """3x3, with whole numbers at pixel centres. If it is `orthographic`, they take (x, y, 1) to a pixel."""
        fx, fy, cx, cy, skew = np.frombuffer(self._calibration()[1])
        return np.array([[fx, skew, cx - 0.5], [0, fy, cy - 0.5], [0, 0, 1]])

    @property
    def orthographic(self) -> bool:
        return self._calibration()[2]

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
