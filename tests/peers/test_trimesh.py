"""A trimesh object against the same exported as GLB."""
import adjugate
import numpy as np
import pytest
import trimesh
from PIL import Image
from trimesh.path.entities import Arc, Line
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial, SimpleMaterial

RANDOM = np.random.default_rng(3)
PICTURE = Image.fromarray(RANDOM.integers(0, 256, (8, 8, 4), np.uint8))
BUMPS = Image.fromarray((RANDOM.integers(-40, 40, (8, 8, 3)) * (1, 1, 0) + (128, 128, 250)).astype(np.uint8))
MATERIALS = {
    "factor": PBRMaterial(baseColorFactor=[0.2, 0.5, 0.8, 1.0], metallicFactor=0.0, roughnessFactor=0.4),
    "factor and opaque texture": PBRMaterial(baseColorFactor=[1.0, 0.3, 0.3, 1.0], baseColorTexture=PICTURE, metallicFactor=0.0),
    "mask": PBRMaterial(baseColorTexture=PICTURE, alphaMode="MASK", alphaCutoff=0.3, doubleSided=True),
    "blend": PBRMaterial(baseColorFactor=[0.9, 0.9, 0.2, 0.5], alphaMode="BLEND", emissiveFactor=[0.1, 0.0, 0.0]),
    "maps": PBRMaterial(metallicRoughnessTexture=PICTURE, occlusionTexture=PICTURE, emissiveTexture=PICTURE, emissiveFactor=[0.3, 0.3, 0.3], normalTexture=BUMPS),
    "simple": SimpleMaterial(image=PICTURE.convert("RGB")),
}


def ball(material):
    mesh = trimesh.creation.icosphere(2)
    mesh.visual = TextureVisuals(uv=mesh.vertices[:, :2] / 2 + 0.5, material=material)
    return mesh


def assert_like_its_glb(thing):
    ours, exported = (adjugate.render(model, size=(96, 72)).colour.astype(int) for model in (adjugate.Model(thing), adjugate.load(thing.export(file_type="glb"))))
    assert np.abs(ours - exported).mean() < 0.5


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("name", MATERIALS)
def test_materials(name, smooth):
    mesh = ball(MATERIALS[name])
    if smooth:
        assert len(mesh.vertex_normals)
    assert_like_its_glb(mesh)


def test_a_scene():
    scene = trimesh.Scene()
    for i, name in enumerate(("factor", "mask")):
        scene.add_geometry(ball(MATERIALS[name]), node_name=name, transform=trimesh.transformations.compose_matrix([1, 1 + i, 1], angles=[i, 1, 0], translate=[3 * i, 0, 0]))
    assert_like_its_glb(scene)
    assert sorted(adjugate.Model(scene).nodes) == ["factor", "mask"]


def test_face_colours_with_smooth_normals_and_an_update():
    box = trimesh.creation.box()
    box.visual.face_colors = np.where(box.face_normals[:, 2:] > 0.5, (200, 100, 50, 255), (0, 0, 255, 255))
    model = adjugate.Model(box, normals=box.vertex_normals)
    model.update(2 * box.vertices)
    assert adjugate.render(model, size=(9, 9), view="front", plain=True, shading="unlit").colour[4, 4].tolist() == [200, 100, 50, 255] and model.bounds.max() == 1


def test_a_path_is_lines():
    outline = trimesh.path.Path3D([Line([0, 1, 2]), Line([3, 4])], [(0, 0, 0), (1, 0, 0), (1, 2, 0), (0, 0, 5), (0, 4, 5)], process=False)
    circle = trimesh.path.Path2D([Arc([0, 1, 2], closed=True)], [(2, 0), (0, 2), (-2, 0)], process=False)
    for path, length in (outline, 7), (circle, 4 * np.pi):
        model = adjugate.Model(path)
        vertices, ends = model.mesh()
        assert not model.points and np.linalg.norm(np.diff(vertices[ends], axis=1), axis=2).sum() == pytest.approx(length, rel=0.01)
