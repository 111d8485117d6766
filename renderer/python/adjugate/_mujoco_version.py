"""Imports MuJoCo, with or without its OpenGL, and checks its version."""
from __future__ import annotations

import contextlib
import importlib
import os
import re
from collections.abc import Iterator
from typing import Any

OLDEST = (3, 2, 1)  # before it a model's textures have other fields


@contextlib.contextmanager
def opengl_disabled() -> Iterator[None]:
    """MuJoCo and dm_control load the backend that MUJOCO_GL names as they are imported."""
    before = os.environ.get("MUJOCO_GL")
    os.environ["MUJOCO_GL"] = "disable"
    try:
        yield
    finally:
        del os.environ["MUJOCO_GL"]
        if before is not None:
            os.environ["MUJOCO_GL"] = before


def import_mujoco() -> Any:
    try:
        return importlib.import_module("mujoco")
    except (AttributeError, ImportError, OSError, RuntimeError):  # each is how some backend says that it is missing
        with opengl_disabled():
            return importlib.import_module("mujoco")


mujoco = import_mujoco()
VERSION = tuple(map(int, re.findall(r"\d+", mujoco.__version__)[:3]))
if VERSION < OLDEST:
    raise ImportError(f"adjugate.mujoco needs MuJoCo {'.'.join(map(str, OLDEST))} or later, and this is {mujoco.__version__}; upgrade the mujoco package")
SHAPES_HAVE_UVS = VERSION >= (3, 12)
