"""Other people's files: the Khronos sample models and Debian's assimp-testmodels."""
import os
from pathlib import Path

import numpy as np
import pytest
from helpers import covered, info, read_image, render, run

ASSIMP = Path("/usr/share/assimp/models")


@pytest.fixture
def khronos():
    if not os.environ.get("ADJUGATE_TEST_MODELS"):
        pytest.skip("ADJUGATE_TEST_MODELS is not set")
    folder = Path(os.environ["ADJUGATE_TEST_MODELS"])
    return folder / "gltf" if (folder / "gltf").is_dir() else folder


def test_every_sample_model_is_drawn_inside_the_frame(khronos):
    models = sorted(khronos.glob("*/*/*.gl[bt]*"))
    run("render", *models, "-o", "out/", "--size", "96x96", "--background", "transparent")
    assert len(os.listdir("out")) == len(models) >= 38
    for path in Path("out").iterdir():
        seen = read_image(path)[..., 3] > 0
        assert seen.mean() > 0.02 and not seen[[0, -1]].any() and not seen[:, [0, -1]].any(), path


@pytest.mark.parametrize("name, packing", [("CesiumMan", "glTF-Draco"), ("AnimatedMorphCube", "glTF-Quantized")])
def test_a_packed_model_looks_and_moves_like_its_original(khronos, name, packing):
    original, packed = next(khronos.glob(f"{name}/glTF-Binary/*.glb")), next(khronos.glob(f"{name}/{packing}/*.gltf"))
    view = ["--plain", "--shading", "lambert", "--time"]
    assert np.abs(render(original, *view, 1.3) - render(packed, *view, 1.3)).mean() < 0.5 < np.abs(render(packed, *view, 0) - render(packed, *view, 1.3)).mean()


def test_the_fox_is_orange_and_has_three_gaits(khronos):
    fox = khronos / "Fox/glTF-Binary/Fox.glb"
    facts, image = info(fox), render(fox, "--plain", "--shading", "unlit")
    red, green, blue, _ = np.median(image[covered(image)], axis=0)
    assert facts["triangles"] == 576 and [a["name"] for a in facts["animations"]] == ["Survey", "Walk", "Run"] and red > green + 40 > blue + 80


@pytest.mark.parametrize("folder", ["3DS", "Collada", "FBX", "OBJ", "PLY", "STL", "glTF2", "invalid"])
def test_each_assimp_test_file_is_drawn_or_refused_by_name(folder):
    if not ASSIMP.is_dir():
        pytest.skip("assimp-testmodels is not installed")
    files = [p for p in sorted((ASSIMP / folder).rglob("*.*")) if p.suffix.lower() not in (".png", ".jpg", ".bin", ".txt", ".mtl") and p.stat().st_size < 300_000]
    result = run("render", *files, "-o", "out/", "--size", "16x16", "--plain", "--shading", "lambert", status=None)
    refused = [p for p in files if any(line.startswith(f"adjugate: {p}: ") and "warning" not in line for line in result.message.splitlines())]
    assert result.returncode == bool(refused) and len(os.listdir("out")) + len(refused) == len(files)
    assert folder == "invalid" or len(refused) < 0.4 * len(files)


def assimp_model(name):
    if not (ASSIMP / name).exists():
        pytest.skip("assimp-testmodels is not installed")
    return ASSIMP / name


def test_a_skinned_fbx_moves():
    path = assimp_model("FBX/huesitos.fbx")
    assert info(path)["animations"] and (covered(render(path, "--plain")) != covered(render(path, "--plain", "--time", 0.5))).sum() > 20


# Assimp's versions disagree about these. The values are Assimp 5.2's, which keeps the file's axes and bind pose.
@pytest.mark.parametrize("name, up, low, high", [
    ("huesitos.fbx", "y", [-105.84, 0.34911, -528.87], [429.93, 544.19, -207.33]),
    ("animation_with_skeleton.fbx", "y", [-3642.0, -200.08, -91.666], [3479.1, 438.5, 91.671]),
    ("embedded_ascii/box.FBX", "z", [-0.6, -0.6, 0.0], [0.6, 0.6, 1.2]),
])
def test_an_fbx_is_where_it_is_on_every_assimp(name, up, low, high):
    facts = info(assimp_model("FBX/" + name))
    assert facts["up_axis"] == up and facts["bounds"]["min"] + facts["bounds"]["max"] == pytest.approx(low + high, abs=1e-3 * np.ptp(low + high))


def test_an_fbx_camera_has_its_whole_field_of_view():
    path = assimp_model("FBX/huesitos.fbx")
    assert covered(render(path, "--plain", "--camera", 0)).sum() == covered(render(path, "--plain", "--camera", 0, "--fov", 37.8493)).sum() > 20
