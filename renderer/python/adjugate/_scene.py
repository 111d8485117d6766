"""Scenes of several models."""
from __future__ import annotations

import itertools
import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

import numpy as np

from . import _native
from ._arrays import Array, affine
from ._lights import SWITCHES
from ._material import Material, colour_with_alpha, handle_of
from ._model import Model


class NodeChanges(TypedDict, total=False):
    """Visibility and material hold for all below the node too."""

    transform: object
    """4x4, from its parent."""
    visible: bool
    material: Material


class Instance(NamedTuple):
    """What sets one showing of a model apart."""

    material: Material | None = None
    tint: Sequence[float] | Array | None = None
    visible: bool = True
    animation: str | int | None = None
    time: float | None = None
    variant: str | int | None = None
    nodes: Mapping[str | int, NodeChanges] | None = None


def overrides_of(model: Model, nodes: Mapping[str | int, NodeChanges]) -> Iterable[tuple[int, int, object, Array | None]]:
    for key, changes in nodes.items():
        found = [i for i, name in enumerate(model.nodes) if key in (i, name)]
        if not found:
            raise ValueError(f"nodes: {model.name} has no node {key!r}; its `nodes` lists them")
        if unknown := set(changes) - {"transform", "visible", "material"}:
            raise ValueError(f"nodes: expected transform, visible or material, not {unknown.pop()!r}")
        transform = None if changes.get("transform") is None else affine("transform", changes["transform"])
        yield from ((i, SWITCHES[changes.get("visible")], handle_of(changes.get("material")), transform) for i in found)


def prepare_instance(model: Model, own: Instance) -> object:
    tint = (0, 0, 0, 0) if own.tint is None else tuple(colour_with_alpha("tint", own.tint))
    animation, variant = (None if name is None else str(name) for name in (own.animation, own.variant))
    return _native.make_instance(not own.visible, handle_of(own.material), tint, animation, variant, own.time is not None, own.time or 0,
                                 tuple(overrides_of(model, own.nodes or {})))


class Scene:
    """Models that are drawn together, each with a 4x4 transform into the scene, which may be changed."""

    def __init__(self, models: Iterable[Model | tuple[Model, Any]] = ()) -> None:
        self.models: list[Model] = []
        self.transforms: list[Array] = []
        self._instances: dict[int, Instance] = {}
        self._handles: dict[int, object] = {}
        for item in models:
            self.add(*item) if isinstance(item, tuple) else self.add(item)

    def add(self, model: Model, transform: object = None, *, material: Material | None = None, tint: Sequence[float] | Array | None = None,
            visible: bool = True, animation: str | int | None = None, time: float | None = None, variant: str | int | None = None,
            nodes: Mapping[str | int, NodeChanges] | None = None) -> int:
        """Returns its place in `models` and `transforms`. A model may be added many times.

        `tint` multiplies its base colours. Without an `animation`, a `time` or a `variant`, it has the picture's.
        `nodes` changes those of its nodes that have those names or numbers.
        """
        if not isinstance(model, Model):
            raise TypeError(f"expected a Model, not {type(model).__name__}")
        matrix = np.eye(4) if transform is None else affine("transform", transform)
        self._keep(len(self.models), model, Instance(material, tint, visible, animation, time, variant, nodes))
        self.transforms.append(matrix)
        self.models.append(model)
        return len(self.models) - 1

    def set(self, index: int, **changes: Any) -> None:
        """Changes any of `add`'s keywords for one of the models. None puts one back."""
        index = range(len(self.models))[operator.index(index)]
        if unknown := changes.keys() - Instance._fields:
            raise TypeError(f"unknown keyword {unknown.pop()}; expected {', '.join(Instance._fields)}")
        if changes.get("visible", True) is None:
            changes["visible"] = True
        self._keep(index, self.models[index], self._instances.get(index, Instance())._replace(**changes))

    def remove(self, index: int) -> None:
        """Those after it move up by one."""
        index = range(len(self.models))[operator.index(index)]
        self.transforms = [matrix for i, matrix in enumerate(self.transforms) if i != index]
        del self.models[index]
        self._instances = {i - (i > index): own for i, own in self._instances.items() if i != index}
        self._handles = {i - (i > index): handle for i, handle in self._handles.items() if i != index}

    def _keep(self, index: int, model: Model, own: Instance) -> None:
        if all(value is default for value, default in zip(own, Instance())):
            self._instances.pop(index, None)
            self._handles.pop(index, None)
        else:
            self._handles[index], self._instances[index] = prepare_instance(model, own), own

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "_handles"}

    def __setstate__(self, state: dict[str, object]) -> None:
        self._instances = {}  # which a scene pickled by version 1.1 lacks
        vars(self).update(state)
        self._handles = {i: prepare_instance(self.models[i], own) for i, own in self._instances.items() if i < len(self.models)}

    def _take(self) -> object:
        """As it stands now."""
        models, handles = tuple(self.models), self._handles.copy()
        if len(models) != len(self.transforms):
            raise ValueError(f"expected a transform for each model, not {len(self.transforms)} for {len(models)}")
        return (_native.take_scene(models, list(self.transforms), handles)
                or _native.take_scene(models, [np.vstack([affine("transform", matrix)[:3], (0, 0, 0, 1)]) for matrix in self.transforms], handles))

    @property
    def bounds(self) -> Array:
        boxes = [np.array(list(itertools.product(*model.bounds.T))) @ matrix[:3, :3].T + matrix[:3, 3]
                 for model, matrix in zip(self.models, map(np.asarray, self.transforms))]
        return np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))]) if boxes else np.zeros((2, 3))
