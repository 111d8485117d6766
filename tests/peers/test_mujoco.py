"""adjugate.mujoco.Renderer against MuJoCo's own."""
import multiprocessing
import os
import subprocess
import sys
from pathlib import Path

import adjugate
import gymnasium
import mujoco
import numpy as np
import pytest
from PIL import Image
from worlds import GROUND, SHAPES, SUN, WORLDS, load, outputs, world

ROOT = Path(__file__).parents[2]
Renderer = adjugate.mujoco.Renderer


def assert_alike(model, data, camera=-1, size=(120, 160), change=lambda scene: None, option=None, segments=True, levels=3.5, outliers=0.02):
    """Returns our colours."""
    results = []
    for kind in (mujoco.Renderer, Renderer):
        with kind(model, *size) as renderer:
            renderer.update_scene(data, camera, option)
            change(renderer.scene)
            results.append(outputs(renderer))
    (colour, depth, ids), (our_colour, our_depth, our_ids) = results
    assert np.abs(colour - our_colour).mean() < levels and (np.abs(colour - our_colour).max(axis=2) > 60).mean() < outliers
    assert not segments or ((ids == our_ids).all(axis=2).mean() > 0.995 and np.isclose(depth, our_depth, rtol=5e-3).mean() > 0.995)
    assert our_depth.dtype == depth.dtype and our_ids.dtype == ids.dtype
    return our_colour


@pytest.mark.parametrize("name", WORLDS)
def test_each_world(name):
    # MuJoCo leaves the cloth out of its own depth and segmentation.
    assert_alike(*load(WORLDS[name]), segments=name != "soft")


@pytest.mark.parametrize("camera", ["low", "under", "calibrated"])
def test_cameras(camera):
    assert_alike(*load(WORLDS["sun"]), camera)


@pytest.mark.parametrize("name", ["ant", "humanoid", "pusher", "walker2d"])
def test_gymnasiums_models(name):
    model, data = load((Path(gymnasium.__file__).parent / f"envs/mujoco/assets/{name}.xml").read_text())
    assert_alike(model, data, 0 if model.ncam else -1)


@pytest.mark.parametrize("flag, value", [("SHADOW", 0), ("REFLECTION", 0), ("SKYBOX", 0), ("HAZE", 0), ("FOG", 1)])
def test_each_flag_changes_the_picture_as_it_does_mujocos(flag, value):
    def change(scene):
        scene.flags[getattr(mujoco.mjtRndFlag, f"mjRND_{flag}")] = value

    model, data = load(WORLDS["spots"])
    with Renderer(model, 120, 160) as renderer:
        renderer.update_scene(data)
        assert (np.abs(assert_alike(model, data, change=change) - renderer.render()).max(axis=2) > 8).mean() > 0.005


def test_decorations_and_geoms_of_the_users_own():
    def add_geoms(scene):
        for i, kind in enumerate(("ARROW", "ARROW1", "ARROW2", "LINE", "LINEBOX", "TRIANGLE", "PLANE")):
            size = [3, 0, 0.5] if kind == "LINE" else [0.05, 0.05, 0.9] if "ARROW" in kind else [0.2, 0.2, 0.1]
            mujoco.mjv_initGeom(scene.geoms[scene.ngeom], getattr(mujoco.mjtGeom, f"mjGEOM_{kind}"), size, [0.4 * i - 1.2, -1, 0.4], np.eye(3).ravel(), [1, 0.2, 0.1 * i, 1])
            scene.geoms[scene.ngeom].segid = scene.ngeom
            scene.ngeom += 1

    option = mujoco.MjvOption()
    option.frame = mujoco.mjtFrame.mjFRAME_BODY
    option.flags[mujoco.mjtVisFlag.mjVIS_CONVEXHULL] = True
    model, data = load(WORLDS["sun"])
    # MuJoCo lights lines and triangles with whichever normal it last used.
    assert np.abs(assert_alike(model, data, change=add_geoms, option=option, segments=False, levels=5, outliers=0.03) - assert_alike(model, data)).mean() > 1


def test_soft_bodies_and_changed_assets_are_drawn_anew():
    model, data = load(WORLDS["soft"])
    renderer = Renderer(model, 60, 80)
    renderer.update_scene(data)
    before = renderer.render()
    mujoco.mj_step(model, data, 100)
    model.tex_data[:] = 255 - model.tex_data
    fresh = Renderer(model, 60, 80, threads=2)
    for one in (renderer, fresh, fresh):  # MuJoCo centres an endless plane on the camera of the update before
        one.update_scene(data)
    moved = renderer.render()
    renderer.update_assets()
    assert np.array_equal(renderer.render(), fresh.render()) and 0.02 < (before != moved).mean() < 0.3


def test_the_interface():
    model, data = load(world(GROUND + SUN + SHAPES))
    with Renderer(model, height=30, width=900) as renderer:
        assert (renderer.height, renderer.width, renderer.model) == (30, 900, model) and not renderer.render().any()
        renderer.update_scene(data, camera=mujoco.MjvCamera())
        for out in (np.zeros((30, 900, 3), np.uint8), np.zeros((30, 900, 3), np.float32)):
            assert renderer.render(out=out) is out and np.array_equal(out, renderer.render())
        for mistake in (lambda: renderer.update_scene(data, "none"), lambda: renderer.update_scene(data, 9), lambda: renderer.render(out=np.zeros(3))):
            pytest.raises(ValueError, mistake)
    pytest.raises(RuntimeError, renderer.render)


def test_the_pbr_look_has_the_same_shapes_in_other_colours():
    model, data = load(WORLDS["sun"])
    renderers = [Renderer(model, 120, 160, look=look) for look in ("mujoco", "pbr")]
    for renderer in renderers:
        renderer.update_scene(data)
    (colour, _, ids), (physical, _, same_ids) = map(outputs, renderers)
    gem = physical[(ids == (6, int(mujoco.mjtObj.mjOBJ_GEOM))).all(axis=2)].mean(axis=0)
    assert np.array_equal(ids, same_ids) and 5 < np.abs(colour - physical).mean() < 40 and gem[0] > 2 * gem[1]


def test_a_renderer_survives_a_fork():
    model, data = load(WORLDS["sun"])
    renderer = Renderer(model, 200, 200, threads=2)
    renderer.update_scene(data)
    expected = renderer.render()
    child = multiprocessing.get_context("fork").Process(target=lambda: os._exit(not np.array_equal(renderer.render(), expected)))
    child.start()
    child.join(60)
    assert child.exitcode == 0


def test_the_gymnasium_example_needs_no_opengl(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs/examples/gymnasium_pixels.py", tmp_path / "a.png"], env={**os.environ, "MUJOCO_GL": "disable"}, check=True)
    assert np.asarray(Image.open(tmp_path / "a.png")).std() > 30
