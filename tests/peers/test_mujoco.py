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
from worlds import ASSETS, GROUND, SHAPES, SUN, WORLDS, load, outputs, world

ROOT = Path(__file__).parents[2]
Renderer = adjugate.mujoco.Renderer
GEOM, SKIN = int(mujoco.mjtObj.mjOBJ_GEOM), int(mujoco.mjtObj.mjOBJ_SKIN)
# The sign's normals are far from its faces, so it shades itself. The skin has four vertices, and MuJoCo lights only those.
COARSE = [(7, GEOM), (0, SKIN)]


def unlike_objects(colour, our_colour, ids, levels=8, outliers=0.1):
    """Each object is judged by its own pixels, apart from its outline."""
    inner = np.all([(np.roll(ids, step, axis) == ids).all(axis=2) for step in (-1, 1) for axis in (0, 1)], axis=0)
    figures = {}
    for one in np.unique(ids[inner], axis=0):
        differences = np.abs(colour - our_colour)[inner & (ids == one).all(axis=2)]
        if len(differences) >= 12:
            figures[tuple(one.tolist())] = round(float(differences.mean()), 1), round(float((differences.max(axis=1) > 40).mean()), 2)
    return {one: figure for one, figure in figures.items() if figure[0] > levels or figure[1] > outliers}


def assert_alike(model, data, camera=-1, size=(120, 160), change=lambda scene: None, option=None, segments=True, levels=3.5, outliers=0.02, known=()):
    """Returns our colours. `known` are the objects that docs/mujoco.md says will differ."""
    results = []
    for kind in (mujoco.Renderer, Renderer):
        with kind(model, *size) as renderer:
            renderer.update_scene(data, camera, option)
            change(renderer.scene)
            results.append(outputs(renderer))
    (colour, depth, ids), (our_colour, our_depth, our_ids) = results
    assert not {one: figure for one, figure in unlike_objects(colour, our_colour, our_ids).items() if one not in known}
    assert np.abs(colour - our_colour).mean() < levels and (np.abs(colour - our_colour).max(axis=2) > 60).mean() < outliers
    assert not segments or ((ids == our_ids).all(axis=2).mean() > 0.995 and np.isclose(depth, our_depth, rtol=5e-3).mean() > 0.995)
    assert our_depth.dtype == depth.dtype and our_ids.dtype == ids.dtype
    return our_colour


@pytest.mark.parametrize("name", WORLDS)
def test_each_world(name):
    # MuJoCo leaves the cloth out of its own depth and segmentation.
    assert_alike(*load(WORLDS[name]), segments=name != "soft", known=COARSE)


@pytest.mark.parametrize("camera", ["low", "under", "calibrated"])
def test_cameras(camera):
    assert_alike(*load(WORLDS["sun"]), camera, size=(240, 320), known=COARSE)


@pytest.mark.parametrize("name", ["ant", "humanoid", "pusher", "walker2d"])
def test_gymnasiums_models(name):
    model, data = load((Path(gymnasium.__file__).parent / f"envs/mujoco/assets/{name}.xml").read_text())
    assert_alike(model, data, 0 if model.ncam else -1, known=[(4, GEOM), (7, GEOM)] if name == "walker2d" else [])  # its feet lie in one place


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
            scene.geoms[scene.ngeom].segid, scene.geoms[scene.ngeom].objid, scene.geoms[scene.ngeom].objtype = scene.ngeom, i, 0
            scene.ngeom += 1

    option = mujoco.MjvOption()
    option.frame = mujoco.mjtFrame.mjFRAME_BODY
    option.flags[mujoco.mjtVisFlag.mjVIS_CONVEXHULL] = True
    model, data = load(WORLDS["sun"])
    # MuJoCo lights lines and triangles with whichever normal it last used.
    assert np.abs(assert_alike(model, data, change=add_geoms, option=option, segments=False, levels=5, outliers=0.03, known=[(0, 0), (3, 0), (4, 0), (5, 0), (6, GEOM), *COARSE])
                  - assert_alike(model, data, known=COARSE)).mean() > 1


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


TEXTURED = {"plane": 'type="plane" size=".9 .6 .1"', "endless": 'type="plane" size="0 0 .1"', "strip": 'type="plane" size=".7 0 .1"', "sphere": 'size=".6"',
            "ellipsoid": 'type="ellipsoid" size=".7 .4 .5"', "capsule": 'type="capsule" size=".4 .3"', "cylinder": 'type="cylinder" size=".5 .4"',
            "box": 'type="box" size=".6 .4 .3"', "mesh": 'type="mesh" mesh="gem"', "mapped mesh": 'type="mesh" mesh="sign"', "hills": 'type="hfield" hfield="hills"'}
CLOTH = '<flexcomp name="c" type="grid" count="5 5 1" spacing=".3 .3 .3" dim="2" material="m"><edge equality="true"/></flexcomp>'


# MuJoCo has no meaning for a cube texture on a shape that has its own coordinates or no size.
@pytest.mark.parametrize("uniform", ["true", "false"])
@pytest.mark.parametrize("shape, kind", [(shape, kind) for shape in [*TEXTURED, "flex"] for kind in ("2d", "cube")
                                         if kind == "2d" or shape not in ("endless", "mapped mesh", "flex")])
def test_textures_lie_as_in_the_installed_version(shape, kind, uniform):
    assets = (ASSETS.replace('name="gem"', 'name="gem" scale="3 3 3"').replace('name="sign"', 'name="sign" scale="2 2 2"')
              + f'<texture name="t" type="{kind}" builtin="flat" width="64" height="64"/><material name="m" texture="t" texrepeat="1.5 2.3" texuniform="{uniform}" specular="0"/>')
    body = CLOTH if shape == "flex" else f'<geom {TEXTURED[shape]} material="m"/>'
    model, data = load(world(body, assets=assets, visual='<headlight ambient=".6 .6 .6"/>'))
    texels = model.tex_data[model.texture("t").adr[0]:].reshape(-1, 4, 16, 4, 16, 3)
    texels[:] = np.random.default_rng(1).integers(256, size=(len(texels), 4, 1, 4, 1, 3))  # no turn or flip looks the same
    for azimuth, elevation in (120, -35), (-50, 30 if "plane" not in body and shape != "flex" else -60):
        camera = mujoco.MjvCamera()
        camera.distance, camera.azimuth, camera.elevation = 2.2, azimuth, elevation
        assert_alike(model, data, camera, segments=False, levels=6, outliers=0.03)


def test_a_small_humanoid_is_as_bright_as_mujocos():
    model, data = load((Path(gymnasium.__file__).parent / "envs/mujoco/assets/humanoid.xml").read_text())
    means = []
    for kind in (mujoco.Renderer, Renderer):
        with kind(model, 84, 84) as renderer:
            renderer.update_scene(data, "track")
            colour, _, ids = outputs(renderer)
            means.append(colour[ids[..., 0] > 0].mean(axis=0))
    assert np.abs(means[0] - means[1]).max() < 6


@pytest.mark.parametrize("ceiling", ['type="box" size="3 3 .05" pos="0 0 4"', 'type="box" size="3 .4 .05" pos="0 0 3" euler="0 40 0"', 'type="plane" size=".5 .5 .1" pos="0 -.3 1.2"'],
                         ids=["behind the light", "partly behind it", "a plane"])
def test_what_casts_a_directional_lights_shadow(ceiling):
    assert_alike(*load(world(f'<geom type="box" size="3 3 .1" pos="0 0 -.1"/><geom size=".3" pos="1 0 .5"/><geom {ceiling}/>{SUN}')), "calibrated", outliers=0.04)  # for MuJoCo's speckle


@pytest.mark.parametrize("flags", [["SEGMENT"], ["SEGMENT", "IDCOLOR"], ["IDCOLOR"]])
def test_segment_colours(flags):
    def change(scene):
        scene.flags[[int(getattr(mujoco.mjtRndFlag, f"mjRND_{flag}")) for flag in flags]] = 1

    model, data = load(WORLDS["table"])
    ours = assert_alike(model, data, change=change, levels=0.3 if "SEGMENT" in flags else 3.5, known=COARSE)
    assert (len(np.unique(ours.reshape(-1, 3), axis=0)) < 20) == ("SEGMENT" in flags) and (ours.max() < 20) == (len(flags) == 2)


def test_the_scenes_transform():
    def change(scene):
        scene.enabletransform, scene.scale, scene.translate, scene.rotate = 1, 0.7, (0.3, 0.2, 0.1), (0.96, 0, 0, 0.28)
        scene.flags[mujoco.mjtRndFlag.mjRND_FOG] = 1

    model, data = load(WORLDS["spots"])
    assert np.abs(assert_alike(model, data, change=change, size=(240, 320), known=COARSE) - assert_alike(model, data, size=(240, 320), known=COARSE)).mean() > 5


def test_only_the_named_assets_are_read_again():
    def picture(renderer):
        renderer.update_scene(data)
        return renderer.render()

    model, data = load(WORLDS["table"])
    renderer = Renderer(model, 90, 120)
    before = picture(renderer)
    model.tex_data[model.texture("grid").adr[0]:] ^= 255
    model.mesh_vert[:model.mesh_vertnum[0]] *= 2
    model.hfield_data[:] = 1
    for named in ({"textures": ["grid"]}, {"textures": [2]}, {"meshes": ["gem"]}, {"hfields": [0]}):
        assert np.array_equal(picture(renderer), before)
        renderer.update_assets(**named)
        assert not np.array_equal(picture(renderer), before)
        before = picture(renderer)
    assert np.array_equal(before, picture(Renderer(model, 90, 120)))
    for mistake in ({"textures": ["none"]}, {"meshes": [9]}, {"hfields": [-1]}):
        pytest.raises(ValueError, renderer.update_assets, **mistake)


def test_an_old_version_is_refused_by_name(tmp_path):
    (tmp_path / "mujoco.py").write_text('__version__ = "2.3.7"')
    result = subprocess.run([sys.executable, "-c", "import adjugate.mujoco"], cwd=tmp_path, capture_output=True, text=True)
    assert "needs MuJoCo 3.2.1 or later, and this is 2.3.7" in result.stderr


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
