"""Times adjugate.mujoco.Renderer and mujoco.Renderer in turns, in an interpreter that has both, and prints JSON.

Usage: in_mujoco.py primitives|meshes SIDE full|plain ROUNDS egl|osmesa
"""
import importlib
import json
import math
import os
import sys
import time
from typing import Any

import numpy as np
from models import bumpy_ring

os.environ["MUJOCO_GL"] = os.environ["PYOPENGL_PLATFORM"] = sys.argv[5]
mujoco: Any = importlib.import_module("mujoco")
ours: Any = importlib.import_module("adjugate.mujoco")


def ring_mesh(side: int) -> str:
    grid = np.arange(side * side).reshape(side, side)
    points = 0.07 * bumpy_ring(grid.ravel() // side * (math.tau / side), grid.ravel() % side * (math.tau / side))[0]
    across, down, both = np.roll(grid, -1, 1), np.roll(grid, -1, 0), np.roll(grid, (-1, -1), (0, 1))
    faces = np.stack([grid, across, both, grid, both, down], axis=2)
    return f'<mesh name="ring" vertex="{" ".join(f"{x:.5f}" for x in points.ravel())}" face="{" ".join(map(str, faces.ravel()))}"/>'


def world(kind: str, is_full: bool) -> str:
    """30 primitives, or ten meshes of 20,000 triangles, over a chequered floor."""
    random = np.random.default_rng(1)
    shapes = ['type="sphere" size=".12"', 'type="box" size=".1 .08 .12"', 'type="capsule" size=".06 .12"', 'type="cylinder" size=".09 .1"', 'type="ellipsoid" size=".14 .08 .1"']
    geoms = shapes * 6 if kind == "primitives" else ['type="mesh" mesh="ring"'] * 10
    bodies = "".join(f'<body pos="{random.uniform(-1, 1)} {random.uniform(-1, 1)} {random.uniform(0.2, 1)}"><freejoint/>'
                     f'<geom {geom} rgba="{random.random()} {random.random()} {random.random()} 1" contype="0" conaffinity="0"/></body>' for geom in geoms)
    return f"""<mujoco><option gravity="0 0 0"/><statistic extent="2.2" center="0 0 .4"/><visual><quality offsamples="{4 * is_full}"/><global elevation="-25"/></visual>
    <asset><texture type="skybox" builtin="gradient" rgb1=".3 .5 .7" rgb2="0 0 0" width="256" height="1536"/>{ring_mesh(100) if kind == "meshes" else ""}
    <texture name="grid" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".1 .2 .3" width="256" height="256"/><material name="grid" texture="grid" texrepeat="8 8"/></asset>
    <worldbody><light pos="0 0 4" dir=".2 .3 -1" directional="true" castshadow="{str(is_full).lower()}"/><geom type="plane" size="3 3 .1" material="grid"/>{bodies}</worldbody></mujoco>"""


def time_frames(renderer: Any, model: Any, count: int) -> tuple[float, Any]:
    """The processor's milliseconds for each update and render, on all threads; and the last picture."""
    data, total = mujoco.MjData(model), 0.0
    data.qvel[:] = np.random.default_rng(2).normal(0, 1, model.nv)
    for frame in range(-1, count):
        mujoco.mj_step(model, data)
        start = time.process_time()
        renderer.update_scene(data)
        picture = renderer.render()
        total += (time.process_time() - start) * (frame >= 0)
    return 1000 * total / count, picture.astype(np.int32)


def main() -> None:
    kind, side, look, rounds = sys.argv[1:5]
    model = mujoco.MjModel.from_xml_string(world(kind, look == "full"))
    with ours.Renderer(model, int(side), int(side)) as first, mujoco.Renderer(model, int(side), int(side)) as second:
        runs = [[time_frames(renderer, model, 10) for renderer in (first, second)] for _ in range(int(rounds))]
    print(json.dumps({"adjugate_ms": min(run[0][0] for run in runs), "mujoco_ms": min(run[1][0] for run in runs),
                      "mean_difference": np.abs(runs[0][0][1] - runs[0][1][1]).mean()}))


if __name__ == "__main__":
    main()
