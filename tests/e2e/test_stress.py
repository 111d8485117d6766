"""Ordinary files that are large, and a machine that is short of room."""
import os
import resource
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, JELLYFISH, SAMPLES, SQUARE_UVS, Gltf, bounds_of, covered, info, picture_bytes, refusal, render, run
from PIL import Image
from solids import box, save_stl


def facet(*corners):
    return "facet normal 0 0 1\nouter loop\n" + "".join("vertex %.3f %.3f %.3f\n" % tuple(c) for c in corners) + "endloop\nendfacet\n"


def test_a_far_stl_whose_first_facet_is_degenerate_and_one_that_is_cut_in_a_keyword():
    corners = np.array([(0, 0, 0), (0.25, 0, 0), (0, 0.125, 0)]) + [5e7, 6e7, 0]
    text = "solid a\n" + facet(*[corners[0]] * 3) + facet(*corners) * 2
    Path("far.stl").write_text(text + "endsolid a\n")
    assert np.allclose(bounds_of(info("far.stl")), [corners.min(0), corners.max(0)], rtol=0, atol=1e-3)
    Path("cut.stl").write_text(text + "fac")
    result = run("info", "cut.stl", status=None)
    assert "cut off" in result.message + result.stdout.decode()


def textured_obj(names):
    obj = "mtllib a.mtl\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\n" + "".join(f"usemtl m{i}\nf 1/1 2/1 3/1\n" for i in range(len(names)))
    return {"a.obj": obj.encode(), "a.mtl": "".join(f"newmtl m{i}\nmap_Kd {name}\n" for i, name in enumerate(names)).encode()}


def pack(files):
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return "a.zip"


def test_thousands_of_textures_with_windows_paths():
    files = {f"Textures/t{i}.png": picture_bytes([[(i % 256, 0, 0)]]) for i in range(4000)}
    assert not info(pack({**files, **textured_obj([f"C:\\art\\T{i}.PNG" for i in range(4000)])}))["warnings"]


def test_flat_maps_in_a_zip_and_the_option_that_raises_the_limit():
    flat = picture_bytes(np.full((4096, 4096, 4), 255, np.uint8), "TGA")
    files = {f"{i}.tga": flat for i in range(3)}
    assert not info(pack({**files, **textured_obj(list(files))}))["warnings"]
    with zipfile.ZipFile("vast.zip", "w", zipfile.ZIP_DEFLATED) as archive, archive.open("a.obj", "w") as member:
        member.write(b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
        for _ in range(620):
            member.write(b"#" * (1 << 20) + b"\n")
    assert "--limits" in refusal("vast.zip") and info("vast.zip", "--limits", 2)["triangles"] == 1


def test_many_sparse_morph_targets():
    model = Gltf(np.random.default_rng(0).uniform(size=(30_000, 3)))
    sparse = {"count": 1, "indices": {"bufferView": model.view(bytes(4)), "componentType": 5125}, "values": {"bufferView": 0}}
    model["accessors"] += [{"count": 30_000, "type": "VEC3", "componentType": 5126, "sparse": sparse}] * 1200
    model.primitive["targets"] = [{"POSITION": 1 + i} for i in range(1200)]
    assert info(model.save("a.glb"))["triangles"] == 10_000


def test_many_concave_outlines_are_each_cut_exactly():
    angles, radii = np.linspace(0, 2 * np.pi, 3000, endpoint=False), np.tile([1, 0.9], 1500)
    ring = "".join(f"v {r * np.cos(a):.7f} {r * np.sin(a):.7f} Z\n" for a, r in zip(angles, radii)) + "f " + " ".join(map(str, range(-3000, 0))) + "\n"
    Path("a.obj").write_text("".join(ring.replace("Z", str(i)) for i in range(49)))
    facts = info("a.obj")
    assert np.isclose(facts["area"], 49 * 1500 * 0.9 * np.sin(2 * np.pi / 3000), rtol=1e-4) and not facts["warnings"]


@pytest.mark.parametrize("kind, options", [("JPEG", {"progressive": True}), ("WEBP", {"method": 0}), ("TGA", {"compression": "tga_rle"}), ("PNG", {})])
def test_running_out_of_memory_is_called_that(kind, options):
    Image.new("RGB", (6000, 6000), "red").save("a.image", kind, **options)
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture("a.image")
    for megabytes in (200, 300, 400):
        result = run("render", model.save(), *HEAD_ON, "--threads", 1, "--size", "8x8", "-o", "a.png", status=None,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2))
        assert (result.returncode, result.message) == (0, "") or (result.returncode == 1 and "memory" in result.message), result.message
        assert megabytes > 200 or result.returncode == 1
    assert render("model.gltf", *HEAD_ON)[32, 32, 0] > 250


@pytest.mark.parametrize("outputs", [["-o", "no/a.png"], ["-o", "a.png", "--depth", "no/a.pfm"], ["--frames", 9, "-o", "no/a.gif"], ["--frames", 9, "-o", "no/%d.png"]])
def test_an_output_that_cannot_be_written_is_noticed_before_the_model_is_read(outputs):
    assert "cannot write" in run("render", "absent.glb", *outputs, status=1).message and not os.listdir()


@pytest.mark.parametrize("arguments", [[JELLYFISH, "--sheet", "-o", "a.png"], [JELLYFISH, "--size", "1200x900", "--frames", 2, "-o", "a.webp"], [SAMPLES / "conical-surface.step", "-o", "a.png"]],
                         ids=["font", "webp", "step"])
def test_a_tight_memory_cap_is_never_called_something_else(arguments):
    def attempt(megabytes):
        return run("render", "--size", "99x99", "--plain", "--threads", 1, *arguments, status=None,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2))

    if "Open CASCADE" in attempt(4000).message:
        pytest.skip("this build has no Open CASCADE")
    for megabytes in range(40, 600, 2):
        result = attempt(megabytes)
        if result.returncode == 0:
            break
        assert result.returncode == 127 or (result.returncode == 1 and "memory" in result.message), result.message  # 127 is the system's loader
    assert (result.returncode, result.message) == (0, "") and megabytes > 40


@pytest.mark.parametrize("degrees", [0, 30])
@pytest.mark.parametrize("shapes", ["fins", "rods"])
def test_caps_on_many_solids_are_exact(degrees, shapes):
    cells = [((2 * i, 0), (2 * i + 1, 300)) for i in range(150)] if shapes == "fins" else [((10 * x, 10 * y + x / 9), (10 * x + 6, 10 * y + 6)) for x in range(30) for y in range(30)]
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    solids = np.concatenate([box((*low, -1), (*high, 1)) for low, high in cells]) @ [[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]]
    view = [save_stl("a.stl", solids), "--plain", "--shading", "unlit", "--view", "top", "--projection", "orthographic"]
    whole = covered(render(*view, size="1801x1801"))
    capped = covered(render(*view, "--clip-plane", "0,0,-1,0.3", "--clip-plane", "0,0,1,0", "--caps", "on", size="1801x1801"))
    around = np.array([np.roll(whole, step, axis) for step in (-1, 0, 1) for axis in (0, 1)])
    assert around.all(axis=0).mean() > 0.05 and capped[around.all(axis=0)].all() and not capped[~around.any(axis=0)].any()
