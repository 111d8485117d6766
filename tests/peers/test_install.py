"""Programs that were written for OpenGL, run with it and then with adjugate.mujoco.install() and none."""
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

RENDERER = """
import mujoco, worlds
model, data = worlds.load(worlds.WORLDS["table"])
with mujoco.Renderer(model, 120, 160) as renderer:
    renderer.update_scene(data)
    colour, depth, ids = worlds.outputs(renderer)
"""
GYMNASIUM = """
import gymnasium
env = gymnasium.make("Pusher-v5", render_mode="rgbd_tuple", width=160, height=120)
env.reset(seed=1)
colour, depth = env.render()
depth = 1 - depth
ids = np.zeros((1, 1))
env.close()
"""
# Its newest release on conda-forge lists some fields that MuJoCo has since dropped.
DM_CONTROL = """
import mujoco
from dm_control.mujoco.wrapper.mjbindings import sizes
for name, kind in ("mjmodel", mujoco.MjModel), ("mjdata", mujoco.MjData):
    sizes.array_sizes[name] = {field: size for field, size in sizes.array_sizes[name].items() if hasattr(kind, field)}
from dm_control import suite
env = suite.load("quadruped", "escape", task_kwargs={"random": 1})
env.physics.render(20, 30)
env.reset()  # which uploads a new height field
colour, depth, ids = (env.physics.render(120, 160, 1, **more).copy() for more in ({}, {"depth": True}, {"segmentation": True}))
depth = np.minimum(depth, 20)
"""


def run(program, installs, backend):
    start = "import adjugate.mujoco\nadjugate.mujoco.install()\n" if installs else ""
    env = {name: value for name, value in os.environ.items() if name not in ("MUJOCO_GL", "DISPLAY")}
    env["PYTHONPATH"] += f":{Path(__file__).parent}"
    if backend:
        env["MUJOCO_GL"] = backend
    if installs:
        env["__EGL_VENDOR_LIBRARY_FILENAMES"] = "/dev/null"
    subprocess.run([sys.executable, "-B", "-c", f"import numpy as np\n{start}{program}"], env=env, check=True)


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("package, program", [("mujoco", RENDERER), ("gymnasium", GYMNASIUM), ("dm_control", DM_CONTROL)], ids=["mujoco", "gymnasium", "dm_control"])
def test_the_same_program_gives_the_same_pictures(package, program):
    if not importlib.util.find_spec(package):
        pytest.skip(f"{package} is tried with the newer MuJoCo")
    for name, installs, backend in ("theirs", False, "egl"), ("ours", True, None), ("told to use another", True, "osmesa"):
        run(f"{program}\nnp.savez({name!r}, colour=colour.astype(int), depth=depth, ids=ids)", installs, backend)
    theirs, ours, other = (np.load(f"{name}.npz") for name in ("theirs", "ours", "told to use another"))
    assert ours["colour"].std() > 10 and np.abs(theirs["colour"] - ours["colour"]).mean() < 3.5 and np.array_equal(ours["colour"], other["colour"])
    assert np.isclose(theirs["depth"], ours["depth"], rtol=0.02, atol=1e-6).mean() > 0.96 and (theirs["ids"] == ours["ids"]).mean() > 0.995


def test_gymnasiums_video_recorder():
    pytest.importorskip("moviepy")
    run("""
import gymnasium, moviepy
env = gymnasium.wrappers.RecordVideo(gymnasium.make("Hopper-v5", render_mode="rgb_array", width=96, height=96), "videos")
env.reset(seed=1)
for _ in range(20):
    env.step(np.ones(3))
env.close()
frames = np.array(list(moviepy.VideoFileClip("videos/rl-video-episode-0.mp4").iter_frames()), int)
assert len(frames) >= 20 and frames.std() > 30 and np.abs(frames[0] - frames[-1]).max() > 60
""", True, None)
