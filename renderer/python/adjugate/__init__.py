"""Pictures, depth and ids of 3D models as NumPy arrays, with no GPU or OpenGL.

    model = adjugate.load("helmet.glb")
    picture = adjugate.render(model, size=(640, 480), eye=(0, 1, 3))
    picture.colour, picture.depth
"""
from ._model import EXTENSIONS, Model, Scene, load
from ._native import Error
from ._native import version as __version__
from ._picture import Picture, render

__all__ = ["EXTENSIONS", "Error", "Model", "Picture", "Scene", "__version__", "load", "render"]
