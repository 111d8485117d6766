"""Other people's files: the Khronos sample models and Debian's assimp-testmodels."""
import os
import re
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


# Each of these is damaged, or holds nothing to draw, or needs what glTF has withdrawn.
REFUSED = {
    "PLY/issue623.ply": "has fewer numbers than it should",
    "glTF2/BoxTextured-glTF-techniqueWebGL/BoxTextured.gltf": "KHR_technique_webgl is not supported",
    "glTF2/BoxWithInfinites-glTF-Binary/BoxWithInfinites.glb": "none of its vertices has a finite position",
    "glTF2/IndexOutOfRange/AllIndicesOutOfRange.gltf": "index 65535 is out of range",
    "glTF2/IndexOutOfRange/IndexOutOfRange.gltf": "index 255 is out of range",
    "glTF2/MissingBin/BoxTextured.gltf": "BoxTextured0.bin was not found",
    "glTF2/RecursiveNodes/RecursiveNodes.gltf": "a cycle of nodes",
    "glTF2/SchemaFailures/sceneWrongType.gltf": "scene: expected a whole number",
    "glTF2/TestNoRootNode/NoScene.gltf": "no triangles, lines or points",
    "glTF2/TestNoRootNode/SceneWithoutNodes.gltf": "no triangles, lines or points",
    "glTF2/wrongTypes/badArray.gltf": "primitives: expected an array",
    "glTF2/wrongTypes/badExtension.gltf": "KHR_texture_transform: expected an object",
    "glTF2/wrongTypes/badNumber.gltf": "normalTexture.index: is missing",
    "glTF2/wrongTypes/badObject.gltf": "pbrMetallicRoughness: expected an object",
    "glTF2/wrongTypes/badUint.gltf": "baseColorTexture.index: expected a whole number",
    "invalid/OutOfMemory.off": "it holds 14 of the 353535235358",
    "invalid/emptyIrrMesh.xml": "cannot read it",
    "invalid/malformed.obj": "a vertex index is out of range",
    **{f"invalid/empty.{extension}": "the file is empty" for extension in "3ds ase lwo md5mesh obj off ply raw smd x".split()},
}
NOT_MODELS = (".png", ".jpg", ".bin", ".txt", ".mtl", ".md", ".vert", ".frag")


@pytest.mark.parametrize("folder", ["3DS", "Collada", "FBX", "OBJ", "PLY", "STL", "glTF2", "invalid"])
def test_each_assimp_test_file_is_drawn_or_refused_for_its_known_reason(folder):
    files = [p for p in sorted(assimp_model(folder).rglob("*.*")) if p.suffix.lower() not in NOT_MODELS and p.stat().st_size < 300_000]
    result = run("render", *files, "-o", "out/", "--size", "16x16", "--plain", "--shading", "lambert", status=None)
    errors = [line for line in result.message.splitlines() if "warning" not in line]
    refused = {str(p.relative_to(ASSIMP)): line for p in files for line in errors if line.startswith(f"adjugate: {p}: ")}
    assert set(refused) == set(REFUSED) & {str(p.relative_to(ASSIMP)) for p in files}
    assert [line for name, line in refused.items() if REFUSED[name] not in line] == []
    assert result.returncode == bool(refused) and len(os.listdir("out")) + len(refused) == len(files)


def assimp_model(name):
    if not (ASSIMP / name).exists():
        pytest.skip("assimp-testmodels is not installed")
    return ASSIMP / name


def test_a_skinned_fbx_moves():
    path = assimp_model("FBX/huesitos.fbx")
    assert info(path)["animations"] and (covered(render(path, "--plain")) != covered(render(path, "--plain", "--time", 0.5))).sum() > 20


def test_an_fbx_is_where_its_own_numbers_put_it():
    path = assimp_model("FBX/embedded_ascii/box.FBX")
    text = path.read_text(encoding="latin-1")
    vertices, scaling, translation = (np.array(re.findall(pattern, text)[-1].split(","), float).reshape(-1, 3) for pattern in (
        r"Vertices: .*\s+a: (.*)", r'"Lcl Scaling", "", "A",(.*)', r'"Lcl Translation", "", "A",(.*)'))
    placed, facts = vertices * scaling + translation, info(path)
    assert facts["up_axis"] == "z" and facts["bounds"]["min"] + facts["bounds"]["max"] == pytest.approx([*placed.min(0), *placed.max(0)], abs=1e-6)


@pytest.mark.parametrize("name", ["huesitos.fbx", "animation_with_skeleton.fbx"])
def test_a_skinned_fbx_at_rest_fills_its_bounds(name):
    path = assimp_model("FBX/" + name)
    size = np.subtract(*(info(path)["bounds"][end] for end in ("max", "min")))
    for side, across, up in (("front", 0, 1), ("right", 2, 1)):
        seen = covered(render(path, "--plain", "--animation", "none", "--view", side, "--projection", "orthographic", size="1200x1200"))
        width, height = (np.ptp(np.flatnonzero(seen.any(axis=axis))) + 1 for axis in (0, 1))
        assert width / height == pytest.approx(size[across] / size[up], rel=0.03)


def test_an_fbx_camera_has_its_whole_field_of_view():
    path = assimp_model("FBX/huesitos.fbx")
    assert covered(render(path, "--plain", "--camera", 0)).sum() == covered(render(path, "--plain", "--camera", 0, "--fov", 37.8493)).sum() > 20
