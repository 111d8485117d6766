"""Prints the microseconds that the Python package adds to the library's time, for a calibrated camera on a lit scene of 300 models."""
import importlib
import timeit
from typing import Any

import numpy as np

adjugate: Any = importlib.import_module("adjugate")


def main() -> None:
    scene, pose = adjugate.Scene(adjugate.Model(np.eye(3) + i, [(0, 1, 2)]) for i in range(300)), np.eye(4)
    keywords = {"size": (64, 64), "pose": pose, "intrinsics": np.diag([50.0, 50, 1]), "lights": [adjugate.DirectionalLight()], "outputs": ("colour", "depth"),
                "plain": True, "threads": 1}
    # The binding does all its own work for a request whose model has since been updated, and then draws nothing.
    stale, draw = adjugate.render(scene, **keywords)._request, adjugate._native.render_picture
    scene.models[0].update(np.eye(3))
    adjugate._native.render_picture = lambda stage, _request, other, buffers, _first: draw(stage, stale, other, buffers, False) or (False, b"", b"", False)
    print(min(timeit.repeat(lambda: adjugate.render(scene, **keywords), number=200, repeat=20)) / 200 * 1e6)


if __name__ == "__main__":
    main()
