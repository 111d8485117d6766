"""The Python package as it stands in the build tree."""
import io
import json
import multiprocessing
import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import adjugate
import numpy as np
import pytest
import scans
from helpers import JELLYFISH, PROGRAM, ROOT, SQUARE, SQUARE_UVS, Gltf, info, picture_bytes, read_image, refusal, render, run
from PIL import Image

CORNERS = np.array([(0, 0, 0), (3, 0, 0), (0, 4, 0), (0, 0, 5)])
FACES = np.array([(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)])
THROUGH_ASSIMP = "/usr/share/assimp/models/3DS/fels.3ds"
FLAT = dict(size=(32, 32), plain=True, shading="unlit", eye=(0, 0, 1), target=(0, 0, 0), fov=90)
OPAQUE_MODEL = "/usr/share/assimp/models/PLY/Wuson.ply"


def small(model, **options):
    return adjugate.render(model, size=(64, 48), **options).colour


@pytest.mark.parametrize("keywords, options", [
    ({}, ""),
    (dict(eye=(0, 1, 3.5), shading="lambert", plain=True, time=0.7), "--eye 0,1,3.5 --shading lambert --plain --time 0.7"),
    (dict(tone_map="aces", floor=False, msaa=1, exposure=-0.5, environment="sky"), "--tone-map aces --floor off --msaa 1 --exposure -0.5 --environment sky"),
    (dict(background="transparent", refine=2, first_frame=3, orbit=20, fps=9), "--background transparent --refine 2 --first-frame 3 --orbit 20 --fps 9"),
    (dict(clip_plane=[(1, 0, 0, 0.1), (0, 1, 0, 0.5)], animation="none", plain=False), "--clip-plane 1,0,0,0.1 --clip-plane 0,1,0,0.5 --animation none"),
    (dict(view="top", projection="orthographic", up_axis="-x", edges=45, grid=True), "--view top --projection orthographic --up-axis -x --edges 45 --grid on"),
    (dict(only=[0], half_height=1, caps=True, clip_plane=(0, 0, -1, 0), depth_darkening=True), "--only 0 --half-height 1 --caps on --clip-plane 0,0,-1,0 --depth-darkening on"),
])
def test_the_pixels_are_the_command_lines(keywords, options):
    assert np.array_equal(small(adjugate.load(JELLYFISH), **keywords), render(JELLYFISH, *options.split(), size="64x48"))


@pytest.mark.parametrize("path", [JELLYFISH, OPAQUE_MODEL])
@pytest.mark.parametrize("outputs", ["colour", ("colour", "depth", "ids"), ("depth", "normals", "light")])
def test_files_are_the_command_lines_whichever_way_they_were_drawn(path, outputs):
    picture = adjugate.render(adjugate.load(path), size=(70, 50), plain=True, outputs=outputs)
    assert repr(picture).count(",") == (0 if outputs == "colour" else 2)
    run("render", path, "--size", "70x50", "--plain", "-o", "colour.pfm", "--depth", "depth.pfm", "--normals", "normals.pfm")
    for name in ("colour", "depth", "normals"):
        picture.save("ours.pfm", name)
        assert Path("ours.pfm").read_bytes() == Path(f"{name}.pfm").read_bytes()
    assert np.array_equal(picture.ids[..., 0] < 0, np.isinf(picture.depth)) and picture.ids.dtype == np.int32
    assert np.array_equal(read_image(io.BytesIO(picture._repr_png_())), picture.colour)


def test_paths_bytes_companions_and_assimp():
    facts = info(JELLYFISH)
    for model in (adjugate.load(str(JELLYFISH)), adjugate.load(JELLYFISH.read_bytes())):
        assert model.triangles == facts["triangles"] and np.allclose(model.bounds, [facts["bounds"]["min"], facts["bounds"]["max"]])
    document = Gltf(TEXCOORD_0=SQUARE_UVS)
    document.texture("red.png")
    model = adjugate.load(document.save().read_bytes(), companions={"red.png": picture_bytes([[(255, 0, 0)]])})
    assert adjugate.render(model, **FLAT).colour[9, 9].tolist() == [255, 0, 0, 255] and not model.warnings
    assert adjugate.load(THROUGH_ASSIMP).triangles == info(THROUGH_ASSIMP)["triangles"]
    Path("cut.glb").write_bytes(JELLYFISH.read_bytes()[:999])
    with pytest.raises(adjugate.Error) as caught:
        adjugate.load("cut.glb")
    assert f"adjugate: {caught.value}\n" == refusal("cut.glb")


@pytest.mark.parametrize("kind", ["f2", "f4", ">f8", "i1", "u8"])
def test_arrays_of_any_type_and_stride(kind):
    vertices, faces = np.asfortranarray(CORNERS.astype(kind)), np.repeat(FACES.astype(kind), 2, axis=1)[:, ::2]
    assert np.array_equal(small(adjugate.Model(vertices, faces)), small(adjugate.Model(CORNERS.tolist(), FACES.tolist())))


def test_colours_textures_points_and_mesh_objects():
    faces, image = np.arange(6).reshape(2, 3), np.array([[(255, 0, 0)] * 4] * 2 + [[(0, 0, 255)] * 4] * 2, np.uint8)
    for colours in ([(10, 128, 250)] * 6, np.array([(10, 128, 250, 255)] * 6) / 255):
        assert adjugate.render(adjugate.Model(SQUARE, faces, colours=colours), **FLAT).colour[9, 9].tolist() == [10, 128, 250, 255]
    textured = adjugate.render(adjugate.Model(SQUARE, faces, uvs=SQUARE_UVS, texture=image), **FLAT).colour
    assert textured[8, 9].tolist() == [255, 0, 0, 255] and textured[24, 9].tolist() == [0, 0, 255, 255]
    visual = SimpleNamespace(kind="texture", uv=np.array(SQUARE_UVS) * (1, -1) + (0, 1), material=SimpleNamespace(image=Image.fromarray(image)))
    assert np.array_equal(adjugate.render(adjugate.Model(SimpleNamespace(vertices=SQUARE, faces=faces, visual=visual)), **FLAT).colour, textured)
    visual = SimpleNamespace(kind="face", face_colors=[(9, 9, 9, 255), (0, 200, 0, 255)])
    assert adjugate.render(adjugate.Model(SimpleNamespace(vertices=SQUARE, faces=faces, visual=visual)), **FLAT).colour[2, 28, 1] == 200
    cloud = adjugate.Model([(0.5, 0.5, 0), (-0.5, 0, 0)])
    assert cloud.points == 2 and (adjugate.render(cloud, **FLAT, point_size=2).ids[..., 1] == 1).sum() == 4


@pytest.mark.parametrize("look", [dict(), dict(plain=False, shading="pbr", tone_map=False, dither=False)])
def test_the_texture_filter_is_a_keyword_of_the_picture(look):
    model = adjugate.Model(SQUARE, np.arange(6).reshape(2, 3), uvs=SQUARE_UVS, texture=np.array([[(0, 0, 0), (255, 255, 255)]], np.uint8))
    steps = {name: np.abs(np.diff(adjugate.render(model, **FLAT | look, texture_filter=name).colour[16, :, 0].astype(int))).max()
             for name in ("nearest", "file", "linear")}
    assert steps["nearest"] > 2 * steps["file"] and abs(steps["file"] - steps["linear"]) <= 2


def test_doubles_far_from_the_origin_keep_their_shape():
    place = np.array((5e5, 6e6, 0))
    near, far = (adjugate.render(adjugate.Model(CORNERS / 100 + at, FACES), size=(64, 48), eye=at + 0.1, target=at).depth for at in (0 * place, place))
    assert (np.isinf(near) != np.isinf(far)).sum() < 4 < np.isfinite(near).sum()


def test_a_scene_equals_its_models_moved_by_hand():
    turn = np.array([[0, -2, 0, 9], [2, 0, 0, 1], [0, 0, -2, 0], [0, 0, 0, 1]])
    tetrahedron, moved = adjugate.Model(CORNERS, FACES), CORNERS @ turn[:3, :3].T + turn[:3, 3]
    view = dict(size=(80, 60), eye=(8, 9, 30), target=(3, 3, 0), plain=True)
    scene = adjugate.Scene([tetrahedron, (tetrahedron, turn)])
    together, joined = adjugate.render(scene, **view), adjugate.render(adjugate.Model([*CORNERS, *moved], [*FACES, *FACES + 4]), **view)
    assert abs(together.colour.astype(int) - joined.colour).max() <= 1 and np.allclose(together.depth, joined.depth)
    assert np.array_equal(np.maximum(4 * together.ids[..., 0] + together.ids[..., 1], -1), joined.ids[..., 1])
    assert scene.bounds.tolist() == [[0, 0, -10], [9, 7, 5]]
    jellyfish, close = adjugate.load(JELLYFISH), dict(eye=(0, 1, 3), target=(0, 0, 0), time=0.4, plain=True)
    assert np.array_equal(small(adjugate.Scene([jellyfish]), **close), small(jellyfish, **close))


def test_an_update_equals_a_new_model():
    model = adjugate.Model(CORNERS, FACES, normals=CORNERS + 1)
    before = adjugate.render(model, size=(64, 48))
    model.update(CORNERS * (3, 1, 2) + 1, normals=CORNERS - 1)
    assert np.array_equal(small(model), small(adjugate.Model(CORNERS * (3, 1, 2) + 1, FACES, normals=CORNERS - 1)))
    assert model.bounds.tolist() == [[1, 1, 1], [10, 5, 11]] and np.array_equal(small(pickle.loads(pickle.dumps(model))), small(model))
    assert np.array_equal(before.depth, adjugate.render(adjugate.Model(CORNERS, FACES), size=(64, 48)).depth)


@pytest.mark.parametrize("convention, flip", [("opencv", (1, 1, 1, 1)), ("opengl", (1, -1, -1, 1))])
@pytest.mark.parametrize("z_up", [False, True])
def test_a_point_lands_where_the_matrix_says(convention, flip, z_up):
    random = np.random.default_rng(5)
    for _ in range(4):
        K = np.array([[random.uniform(150, 300), 7, random.uniform(60, 140)], [0, random.uniform(150, 300), random.uniform(50, 100)], [0, 0, 1]])
        pose, axes = np.eye(4), np.linalg.qr(random.normal(size=(3, 3)))[0]
        pose[:3] = np.c_[axes * np.linalg.det(axes), random.normal(size=3) * 5]
        pixels, distances = np.array([(20, 30), (180, 15), (90, 140)]) + random.random((3, 2)), random.uniform(2, 4, 3)
        corners = (np.c_[pixels, np.ones(3)] * distances[:, None]) @ np.linalg.inv(K).T @ pose[:3, :3].T + pose[:3, 3]
        depth = adjugate.render(adjugate.Model(corners, [(0, 1, 2)], z_up=z_up), size=(200, 150), intrinsics=K, pose=pose * flip, convention=convention).depth
        rows, columns = np.indices(depth.shape)
        weights = np.stack([columns, rows, np.ones(depth.shape)], -1) @ np.linalg.inv(np.c_[pixels, np.ones(3)])
        sure = abs(weights).min(-1) > 1e-4  # about a hundredth of a pixel
        inside = weights.min(-1) > 0
        assert np.array_equal(np.isfinite(depth)[sure], inside[sure])
        assert np.allclose(depth[inside & sure], 1 / (weights @ (1 / distances))[inside & sure], rtol=1e-4)


def tetrahedron(**changes):
    return adjugate.Model(**{"vertices": CORNERS, "faces": FACES, **changes})


@pytest.mark.parametrize("mistake, words", [
    (lambda: tetrahedron(vertices=CORNERS[:, :2]), "vertices: expected shape (n, 3), not (4, 2)"),
    (lambda: tetrahedron(vertices=CORNERS * np.nan), "finite"),
    (lambda: tetrahedron(vertices="text"), "expected real numbers"),
    (lambda: tetrahedron(faces=FACES + 1), "index 4 is out of range"),
    (lambda: tetrahedron(faces=FACES - 1), "index -1 is out of range"),
    (lambda: tetrahedron(faces=FACES + 2**32), "out of range"),
    (lambda: tetrahedron(faces=FACES / 2), "whole"),
    (lambda: tetrahedron(colours=CORNERS * 1.0), "colours: expected float64 values from 0 to 1"),
    (lambda: tetrahedron(normals=CORNERS[:3]), "normals"),
    (lambda: tetrahedron(texture=np.ones((2, 2))), "needs uvs"),
    (lambda: tetrahedron().update(CORNERS[:3]), "shape"),
    (lambda: tetrahedron().update(CORNERS + np.inf), "finite"),
    (lambda: adjugate.load(JELLYFISH).update(CORNERS), "arrays"),
    (lambda: adjugate.Scene([(tetrahedron(), np.ones((4, 4)))]), "last row"),
    (lambda: small("model.glb"), "expected a Model"),
    (lambda: small(tetrahedron(), tonemap="aces"), "did you mean tone_map"),
    (lambda: small(tetrahedron(), tone_map="acs"), "tone_map: expected"),
    (lambda: small(tetrahedron(), eye=(1, 2)), "eye: expected X,Y,Z"),
    (lambda: small(tetrahedron(), camera=2), "no camera 2"),
    (lambda: small(tetrahedron(), pose=2 * np.eye(4) - np.diag((0, 0, 0, 1))), "no scale"),
    (lambda: small(tetrahedron(), pose=np.eye(4), intrinsics=np.ones((3, 3))), "intrinsics"),
    (lambda: small(tetrahedron(), outputs="color"), "outputs"),
    (lambda: adjugate.render(tetrahedron(), size=(0, 9)), "size"),
])
def test_a_mistake_is_named(mistake, words):
    with pytest.raises((ValueError, TypeError), match=re.escape(words)):
        mistake()


def test_threads_share_a_model_while_it_is_updated():
    model, shapes = tetrahedron(), [CORNERS, CORNERS * (1, 2, 1)]
    pictures = [small(tetrahedron(vertices=shape)).tobytes() for shape in shapes]
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda i: small(model).tobytes() if i % 3 else model.update(shapes[i % 2]), range(90)))
    assert set(results) - {None} <= set(pictures)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(method):
    models = [adjugate.load(JELLYFISH), tetrahedron()]
    expected = [small(model) for model in models]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert np.array_equal(pool.map_async(small, models).get(120), expected)
        assert pool.apply(adjugate.render, (models[1],), dict(size=(9, 9))).colour.shape == (9, 9, 4)


def test_another_thread_runs_meanwhile_and_ctrl_c_interrupts():
    model, before = tetrahedron(), signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        adjugate.render(model, refine=1_000_000)
    signal.signal(signal.SIGINT, before)
    assert np.array_equal(small(model), small(tetrahedron()))


def test_ten_thousand_renders_leak_nothing():
    def churn(count):
        for i in range(count):
            adjugate.render(adjugate.Scene([tetrahedron()]), size=(16, 16), plain=True, outputs=("colour", "depth", "normals"), threads=1 + i % 2)
            if i % 20 == 0:
                pytest.raises(ValueError, small, tetrahedron(), animation="none of them")
                pytest.raises(adjugate.Error, adjugate.load, b"glTF")
        return int(Path("/proc/self/statm").read_text().split()[1]) * 4096, sys.getallocatedblocks(), len(os.listdir("/proc/self/task"))

    before, after = churn(500), churn(10_000)
    assert after[0] - before[0] < 1_000_000 and after[1] - before[1] < 5000 and after[2] <= before[2]


def test_the_manuals_examples():
    os.symlink(ROOT / "assets", "assets")
    exec("\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)), {})
    assert read_image("jellyfish.png").shape == (480, 640, 4)


def test_the_dask_example_writes_a_data_set_that_agrees_with_itself():
    def run_example():
        return subprocess.run([sys.executable, ROOT / "docs/examples/data_set.py", "in", "out", "--views", "3", "--side", "48"], capture_output=True, text=True, timeout=300)

    Path("in/more").mkdir(parents=True)
    for source, name in ((JELLYFISH, "a.glb"), (OPAQUE_MODEL, "more/a.ply"), (JELLYFISH, "z.glb")):
        shutil.copy(source, f"in/{name}")
    Path("in/bad.obj").write_text("f 1 2 3\n")
    first = run_example()
    assert first.stdout == "3 rendered, 0 already there, 1 failed\n" and "bad.obj" in first.stderr and "4/4" in first.stderr
    Path("out/train/000004/scene_gt_info.json").unlink()
    written = Path("out/train/000001/rgb/000000.png").stat().st_mtime_ns
    assert run_example().stdout == "1 rendered, 2 already there, 1 failed\n" and Path("out/train/000001/rgb/000000.png").stat().st_mtime_ns == written
    assert list(json.loads(Path("out/models/models_info.json").read_text())) == ["1", "3", "4"]
    scene = Path("out/train/000003")
    cameras, poses, facts = (json.loads((scene / f"scene_{name}.json").read_text())["1"] for name in ("camera", "gt", "gt_info"))
    assert np.array_equal(read_image(scene / "rgb/000001.png"), render("in/more/a.ply", "--first-frame", 1, "--orbit", 120, size="48x48"))
    # The exported model, at the recorded pose, gives the recorded depth.
    placed = np.vstack([np.c_[np.reshape(poses[0]["cam_R_m2c"], (3, 3)), poses[0]["cam_t_m2c"]], (0, 0, 0, 1)])
    again = adjugate.render(adjugate.Scene([(adjugate.load("out/models/obj_000003.ply"), placed)]), size=(48, 48), pose=np.eye(4), intrinsics=np.reshape(cameras["cam_K"], (3, 3)))
    mask = np.asarray(Image.open(scene / "mask_visib/000001_000000.png")) > 0
    assert np.isclose(np.asarray(Image.open(scene / "depth/000001.png")) * cameras["depth_scale"], again.depth, rtol=1e-3)[mask].mean() > 0.99
    assert facts[0]["bbox_visib"] == again.boxes[0].tolist() and facts[0]["px_count_visib"] == mask.sum() > 100


def test_pip_builds_a_wheel_and_installs_it():
    """From a git URL, unless that would leave out changes."""
    changes = subprocess.run(["git", "-C", ROOT, "status", "--porcelain"], capture_output=True, check=False)
    source = ROOT if changes.returncode or changes.stdout else f"git+{ROOT.as_uri()}"
    env = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "LD_LIBRARY_PATH", "DISPLAY")} | {"CFLAGS": "-O0"}
    quickly = ["--no-index", "--no-build-isolation", "--no-deps", "--config-settings=setup-args=-Dinstruction_sets=best"]
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env"], check=True)
    pip = ["env/bin/python", "-m", "pip", "-q"]
    subprocess.run([*pip, "wheel", *quickly, source], env=env, check=True)
    subprocess.run([*pip, "install", *quickly, *Path().glob("adjugate-*.whl")], env=env, check=True)
    script = f"import adjugate, json; adjugate.render(adjugate.load('{THROUGH_ASSIMP}'), size=(64, 64)).save('a.png'); print(json.dumps([adjugate.__file__, open('/proc/self/maps').read()]))"
    place, loaded = json.loads(subprocess.run(["env/bin/python", "-c", script], env=env, check=True, stdout=subprocess.PIPE).stdout)
    assert "/env/" in place and (Path(place).parent / "py.typed").exists() and not re.search("SDL|X11|libGL|" + re.escape(str(ROOT)), loaded)
    assert np.array_equal(read_image("a.png"), render(THROUGH_ASSIMP))


def test_the_helper_is_found_from_a_library_that_was_loaded_by_a_relative_path():
    script = ("import ctypes, os, sys; ctypes.CDLL('renderer/core/libadjugate.so.1'); library = ctypes.CDLL('renderer/model/libadjugate-model.so.1'); os.chdir('/');"
              f"desc = (ctypes.c_char_p * 32)(b'{THROUGH_ASSIMP}'); sys.exit(library.adj_model_load(desc, ctypes.byref(ctypes.c_void_p()), None))")
    Path("renderer/core").mkdir(parents=True)
    Path("renderer/model").mkdir()
    for name in ("core/libadjugate.so.1", "model/libadjugate-model.so.1", "model/adjugate-import"):
        shutil.copy(Path(PROGRAM).parents[1] / "renderer" / name, f"renderer/{name}")
    subprocess.run([sys.executable, "-c", script], check=True)


def test_levels_of_detail_are_built_once_by_any_thread_and_again_after_an_update():
    points, faces, _ = scans.ring(150)
    model, look = adjugate.load(scans.save_ring(side=150)), dict(size=(64, 64), lod=2)
    with ThreadPoolExecutor(3) as pool:
        pictures = list(pool.map(lambda _: adjugate.render(model, **look).colour, range(3)))
    assert all(np.array_equal(picture, render("ring.glb", "--lod", 2)) for picture in pictures)
    assert np.array_equal(adjugate.render(model, size=(64, 64), lod=False).colour, render("ring.glb")) and (pictures[0] != render("ring.glb")).any()
    own = adjugate.Model(points, faces)
    adjugate.render(own, **look)
    own.update(points * (1, 2, 1))
    assert (adjugate.render(own, **look).colour != adjugate.render(own, size=(64, 64)).colour).any()
    assert abs((adjugate.render(own, **look).instances == 0).sum() / (adjugate.render(own, size=(64, 64)).instances == 0).sum() - 1) < 0.15


def test_lamps_that_go_without_shadows_earn_a_warning():
    square, look = adjugate.Model(SQUARE, np.arange(6).reshape(2, 3)), dict(size=(16, 16), eye=(0, 0, 3), target=(0, 0, 0))
    lamps = [adjugate.PointLight(position=(i / 40, 0, 1), intensity=0.1, shadows=True) for i in range(33)]
    with pytest.warns(RuntimeWarning, match="only 32 lamps can cast shadows") as caught:
        adjugate.render(square, lights=lamps, **look)
        adjugate.render(square, lights=lamps[1:], **look)
    assert len(caught) == 1
