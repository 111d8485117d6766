"""Pictures, depth and ids of 3D models as NumPy arrays, with no GPU or OpenGL.

    model = adjugate.load("helmet.glb")
    picture = adjugate.render(model, size=(640, 480), eye=(0, 1, 3))
    picture.colour, picture.depth
"""
from __future__ import annotations

import importlib
from types import ModuleType

from . import shapes
from ._lights import DirectionalLight, Environment, PointLight, SpotLight
from ._material import Material
from ._model import EXTENSIONS, Model, load
from ._native import Error
from ._native import version as __version__
from ._picture import Picture
from ._render import render, render_views
from ._scene import Scene

__all__ = ["EXTENSIONS", "DirectionalLight", "Environment", "Error", "Material", "Model", "Picture", "PointLight", "Scene", "SpotLight",
           "__version__", "load", "render", "render_views", "shapes"]


def __getattr__(name: str) -> ModuleType:
    """`adjugate.mujoco` imports MuJoCo, and so waits until it is wanted."""
    if name != "mujoco":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(".mujoco", __name__)
