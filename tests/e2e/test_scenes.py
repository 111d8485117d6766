"""The Python package's scenes, lights, cameras and outputs."""
import dataclasses
import pickle

import adjugate
import numpy as np
import pytest
from adjugate import DirectionalLight, Material, PointLight, Scene, SpotLight, shapes
from helpers import JELLYFISH, SQUARE, SQUARE_UVS, Gltf, data_uri, picture_bytes

MATT = Material((0.5, 0.5, 0.5), roughness=1, specular=0)
ABOVE = dict(size=(65, 65), eye=(0, 5, 0), target=(0, 0, 0), up=(0, 0, -1), half_height=2, plain=True, environment="none", up_axis="y")
HEAD_ON = dict(size=(32, 32), plain=True, eye=(0, 0, 1), target=(0, 0, 0), fov=90)
K = np.array([[90, 0, 47.2], [0, 100, 30.1], [0, 0, 1]])
CALIBRATED = dict(size=(96, 64), intrinsics=K, pose=np.eye(4))
FACES = np.arange(6).reshape(2, 3)


def at(x, y, z, turn=0):
    return np.array([[np.cos(turn), 0, np.sin(turn), x], [0, 1, 0, y], [-np.sin(turn), 0, np.cos(turn), z], [0, 0, 0, 1]])


def ground_under(thing=None, side=4):
    return Scene([shapes.plane(side, material=MATT), *([thing] if thing else [])])


def points_of(picture):
    """In the world, by the camera that the picture reports."""
    rows, columns = np.indices(picture.depth.shape)
    rays, depth = np.stack([columns, rows, 0 * rows + 1], axis=2) @ np.linalg.inv(picture.intrinsics).T, np.where(np.isinf(picture.depth), np.nan, picture.depth)[..., None]
    seen = np.dstack([rays[..., :2], depth]) if picture.orthographic else rays * depth
    return seen @ picture.pose[:3, :3].T + picture.pose[:3, 3]


@pytest.mark.parametrize("light, lux", [(DirectionalLight((0.6, -0.8, 0), (1, 0.5, 1), 3), 2.4), (PointLight((0, 2, 0), intensity=8), 2),
                                        (SpotLight((0, 2, 0), intensity=8, inner_cone=10, outer_cone=20), 2)])
def test_lights_are_in_gltfs_units(light, lux):
    red = adjugate.render(ground_under(), lights=[light], **ABOVE).light[..., 0]
    assert red[32, 32] == pytest.approx(0.5 * lux / np.pi, rel=0.01) and (red[32, 50] == 0) == isinstance(light, SpotLight)


@pytest.mark.parametrize("light", [DirectionalLight((1, -1, 0)), PointLight((-2, 2, 0), intensity=9), SpotLight((-2, 2, 0), intensity=9, direction=(1, -1, 0))])
@pytest.mark.parametrize("first", [[], [DirectionalLight(intensity=0)]])
def test_each_light_casts_its_shadow_unless_told_not_to(light, first):
    scene = ground_under((shapes.box(0.4), at(-1, 1, 0)))
    shaded, lit = (adjugate.render(scene, lights=[*first, dataclasses.replace(light, shadows=casts)], **ABOVE).light[32, 32, 0] for casts in (True, False))
    assert shaded == 0 and lit > 0.05


def test_an_environment_from_an_array_and_its_rotation():
    sky = np.full((16, 32, 3), 0.05)
    sky[2:5, 14:18] = 30  # towards +X
    scene, look = ground_under((shapes.sphere(material=Material(metallic=1, roughness=0.3)), at(0, 0.5, 0))), {**ABOVE, "shadows": True}
    assert adjugate.render(ground_under(), **{**look, "environment": 0.8}).light[32, 32, 0] == pytest.approx(0.4, rel=0.02)
    still = adjugate.render(scene, **{**look, "environment": adjugate.Environment(sky)}).colour.astype(int)
    turned = adjugate.render(scene, **{**look, "environment": sky, "environment_rotation": 90}).colour
    assert np.abs(np.rot90(still) - turned).mean() < 1 and np.abs(still - turned).mean() > 4


def test_a_material_equals_the_same_in_gltf():
    image = np.random.default_rng(1).integers(60, 256, (4, 4, 4), np.uint8)
    document, texture = Gltf(TEXCOORD_0=SQUARE_UVS), {"index": 0}
    document.update(images=[{"uri": data_uri(picture_bytes(image))}], textures=[{"source": 0}], materials=[{
        "pbrMetallicRoughness": {"baseColorFactor": [1, 0.5, 0.8, 1], "baseColorTexture": texture, "metallicRoughnessTexture": texture}, "normalTexture": {**texture, "scale": 0.5},
        "occlusionTexture": texture, "emissiveTexture": texture, "emissiveFactor": [0.2, 0, 0], "alphaMode": "MASK", "alphaCutoff": 0.6}])
    document.primitive["material"] = 0
    material = Material((1, 0.5, 0.8), emissive=(0.2, 0, 0), alpha_mode="mask", alpha_cutoff=0.6, normal_scale=0.5,
                        **{f"{name}_map": image for name in ("base_colour", "metallic_roughness", "normal", "occlusion", "emissive")})
    model = pickle.loads(pickle.dumps(adjugate.Model(SQUARE, FACES, uvs=SQUARE_UVS, material=material)))
    assert np.abs(adjugate.render(model, **HEAD_ON).colour.astype(int) - adjugate.render(adjugate.load(document.save()), **HEAD_ON).colour).mean() < 0.5


def test_each_instance_has_its_own_look():
    scene, tile = Scene(), shapes.plane(material=Material((0.5, 0.5, 0.5), unlit=True))
    scene.add(tile, at(-1.5, 0, 0), tint=(1, 0, 0.5))
    scene.add(tile, at(0, 0, 0), visible=False)
    scene.add(tile, at(1.5, 0, 0), material=Material((0, 1, 0), unlit=True))
    before = adjugate.render(pickle.loads(pickle.dumps(scene)), **ABOVE)
    lazy = adjugate.render(scene, **ABOVE)
    scene.set(1, visible=True)
    scene.remove(0)
    assert np.allclose(before.light[32, [8, 32, 56], :3], [(0.5, 0, 0.25), (0, 0, 0), (0, 1, 0)]) and lazy.instances[32, [8, 32, 56]].tolist() == [0, -1, 2]
    assert np.allclose(adjugate.render(scene, **ABOVE).light[32, [8, 32, 56], 1], (0, 0.5, 1))


def test_each_instance_has_its_own_time_and_nodes():
    model, look = adjugate.load(JELLYFISH), dict(size=(48, 48), eye=(0, 1, 4), target=(0, 0, 0), plain=True)

    def alone(**own):
        scene = Scene()
        scene.add(model, **own)
        return adjugate.render(scene, time=0.1, **look).colour

    assert np.array_equal(alone(time=0.7), adjugate.render(model, time=0.7, **look).colour) and not np.array_equal(alone(time=0.7), alone())
    assert np.array_equal(alone(animation="none"), adjugate.render(model, animation="none", **look).colour)
    document = Gltf()
    document["nodes"][0]["name"] = "door"
    scene = Scene()
    scene.add(adjugate.load(document.save()), nodes={"door": {"transform": at(0, 0, -2), "material": Material((0, 0, 1), unlit=True)}})
    picture = adjugate.render(scene, **HEAD_ON)
    assert picture.depth[16, 16] == pytest.approx(3) and picture.colour[16, 16].tolist() == [0, 0, 255, 255]
    with pytest.raises(ValueError, match="no node 'window'"):
        scene.set(0, nodes={"window": {"visible": False}})


@pytest.mark.parametrize("z_up", [False, True])
@pytest.mark.parametrize("make, volume", [(shapes.box, 1), (shapes.sphere, np.pi / 6), (shapes.cylinder, np.pi / 4), (shapes.cone, np.pi / 12), (shapes.capsule, 5 * np.pi / 96)])
def test_shapes_are_closed_and_face_outwards(make, volume, z_up):
    model = make(z_up=z_up)
    vertices, faces = model.mesh()
    picture = adjugate.render(model, size=(40, 40), view="iso")
    assert np.linalg.det(vertices[faces]).sum() / 6 == pytest.approx(volume, rel=0.01) and model.bounds[1, 1 + z_up] == 0.5
    assert ((picture.normals * points_of(picture)).sum(axis=2)[picture.instances == 0] > 0).all()


def test_backgrounds_orbits_and_an_empty_scene():
    photo = np.random.default_rng(2).integers(0, 256, (65, 65, 3), np.uint8)
    scene = Scene([shapes.plane(material=Material((1, 1, 1, 0.5), unlit=True))])
    laid = adjugate.render(scene, **{**ABOVE, "size": None}, background=photo)
    assert np.array_equal(laid.colour[:20, :, :3], photo[:20]) and (laid.colour[..., 3] == 255).all()
    assert np.allclose(laid.colour[32, 32, :3], 255 * (1.055 * (0.5 + ((photo[32, 32] / 255 + 0.055) / 1.055) ** 2.4 / 2) ** (1 / 2.4) - 0.055), atol=1.5)
    for background in (0x0A0B0C, "0a0b0c", (10, 11, 12)):
        empty = adjugate.render(Scene(), size=(8, 8), background=background)
        assert (empty.colour == (10, 11, 12, 255)).all() and (empty.instances == -1).all() and empty.amodal_masks.shape == (0, 8, 8)
    turned = adjugate.render(scene, size=(8, 8), orbit=90, eye=(0, 1, 2))
    assert np.allclose(turned.pose[:3, 3], (2, 1, 0), atol=1e-6)


GL_PERSPECTIVE = np.array([[1.5, 0.1, 0.2, 0], [0, 2, -0.1, 0], [0, 0, -1.02, -0.2], [0, 0, -1, 0]])
GL_ORTHOGRAPHIC = np.array([[0.5, 0, 0, 0.1], [0, 0.7, 0, -0.2], [0, 0, -0.1, -1.1], [0, 0, 0, 1]])


@pytest.mark.parametrize("camera", [{}, dict(view="iso", projection="orthographic"), dict(up_axis="z", orbit=70), dict(projection=GL_PERSPECTIVE, eye=(9, 4, 6)),
                                    dict(projection=GL_ORTHOGRAPHIC, eye=(9, 4, 6))], ids=range(5))
def test_the_camera_that_was_used_puts_depths_back_on_the_model(camera):
    picture = adjugate.render(Scene([(shapes.box(), at(7, 3, 4))]), size=(80, 60), **camera)
    reach = np.abs(points_of(picture)[picture.instances == 0] - (7, 3, 4)).max(axis=1)
    assert len(reach) > 200 and np.allclose(reach, 0.5, atol=2e-3)


def distorted(points, terms):
    """OpenCV's projection, of points in the camera's axes."""
    k1, k2, p1, p2, k3 = terms
    x, y = points[..., 0] / points[..., 2], points[..., 1] / points[..., 2]
    r2 = x * x + y * y
    radial = 1 + k1 * r2 + k2 * r2**2 + k3 * r2**3
    return (np.stack([x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x), y * radial + 2 * p2 * x * y + p1 * (r2 + 2 * y * y), 0 * x + 1], axis=-1) @ K.T)[..., :2]


def test_distortion_moves_colour_and_masks_as_opencv_says():
    terms, centres = (-0.3, 0.1, 0.02, -0.03, 0.01), np.array([(-1.7, -0.9, 4), (1.9, 1, 4), (0.2, 0, 4)])
    ball = shapes.sphere(0.15, material=Material(unlit=True))
    picture = adjugate.render(Scene((ball, at(*centre)) for centre in centres), distortion=terms, plain=True, **CALIBRATED)
    for index, expected in enumerate(distorted(centres, terms)):
        assert np.allclose(np.argwhere(picture.instances == index).mean(axis=0)[::-1], expected, atol=0.35)
    assert ((picture.colour[..., 0] > 127) != (picture.instances >= 0)).sum() < 15 and np.array_equal(picture.amodal_masks.any(axis=0), np.isfinite(picture.depth))


def test_instances_amodal_masks_and_boxes():
    picture = adjugate.render(Scene([shapes.plane(2), (shapes.plane(2), at(1, 1, 0)), (shapes.box(), at(9, 0, 0))]), **{**ABOVE, "size": (64, 64)})
    assert picture.boxes.tolist() == [[16, 16, 16, 32], [32, 16, 32, 32], [-1] * 4] and picture.amodal_boxes[0].tolist() == [16, 16, 32, 32]
    assert picture.amodal_masks.sum(axis=(1, 2)).tolist() == [1024, 1024, 0] and picture.instances.dtype == np.int32


@pytest.mark.parametrize("terms", [(0,) * 5, (-0.2, 0, 0.01, 0, 0)])
def test_flow_follows_a_moving_model_and_camera(terms):
    scene = Scene([(shapes.box(), at(0, 0, 3, 0.4))])
    straight = adjugate.render(scene, **CALIBRATED)
    first = adjugate.render(scene, distortion=terms, **CALIBRATED)
    scene.transforms[0] = at(0.3, 0.1, 3.5, 0.9)
    flow = first.flow_to(adjugate.render(scene, distortion=terms, **{**CALIBRATED, "pose": at(0.2, 0, 0, 0.1)}))
    motion, points = np.linalg.inv(at(0.2, 0, 0, 0.1)) @ scene.transforms[0] @ np.linalg.inv(at(0, 0, 3, 0.4)), points_of(straight)[straight.instances == 0]
    start, end = distorted(points, terms), distorted(points @ motion[:3, :3].T + motion[:3, 3], terms)
    column, row = np.round(start).astype(int).T
    assert np.nanmedian(np.abs(flow[row, column] - (end - start))) < (0.1 if any(terms) else 0.001) and np.array_equal(np.isnan(flow[..., 0]), first.instances < 0)


def test_flow_follows_a_morphing_mesh():
    document = Gltf()
    document.primitive["targets"] = [{"POSITION": document.accessor(np.array(SQUARE) * (-0.5, 0, 0))}]
    document.animate("weights", [0, 2], [0, 2])
    model = adjugate.load(document.save())
    flow = adjugate.render(model, **HEAD_ON).flow_to(adjugate.render(model, time=1, **HEAD_ON))
    assert np.allclose(flow[..., 0], (15.5 - np.arange(32)) / 2, atol=0.01) and np.allclose(flow[..., 1], 0, atol=0.01)


def test_several_cameras_draw_into_the_callers_arrays():
    scene, poses = Scene([(shapes.cone(), at(0, 0, 3))]), [at(0.1 * i, 0, 0, 0.05 * i) for i in range(1, 4)]
    out = {"colour": np.zeros((3, 64, 96, 4), np.uint8), "depth": np.zeros((3, 64, 96), np.float32)}
    pictures = adjugate.render_views(scene, poses, intrinsics=K, size=(96, 64), out=out)
    for i, pose in enumerate(poses):
        single = adjugate.render(scene, **{**CALIBRATED, "pose": pose})
        assert np.array_equal(out["colour"][i], single.colour) and np.array_equal(out["depth"][i], single.depth)
        assert np.allclose(pictures[i].pose, pose, atol=1e-5) and np.allclose(pictures[i].intrinsics, K)
    with pytest.raises(ValueError, match="out: expected depth"):
        adjugate.render(scene, size=(96, 64), out={"depth": np.zeros((64, 96))})


def test_the_light_stays_where_it_is_as_a_z_up_camera_tilts():
    ball, tops = shapes.sphere(material=MATT, z_up=True), []
    for tilt in np.radians([20, 44, 46, 80]):
        eye = 3 * np.array([0, -np.cos(tilt), np.sin(tilt)])
        tops.append(adjugate.render(ball, size=(9, 9), eye=eye, target=(0, 0, 0.5), up=(0, np.sin(tilt), np.cos(tilt)), fov=1, plain=True).light[4, 4, 0])
    assert np.ptp(tops) < 0.01
    picture = adjugate.render(Scene([(shapes.sphere(material=MATT), at(0, 0, 3))]), plain=True, **CALIBRATED)
    assert picture.light[18, 47, 0] > 1.5 * picture.light[42, 47, 0]


@pytest.mark.parametrize("side", [20, 100, 5000])
@pytest.mark.parametrize("first", [[], [DirectionalLight(intensity=0)]])
def test_a_small_cube_on_a_wide_ground_is_seen_and_has_a_sharp_shadow(side, first):
    scene, lights = ground_under((shapes.box(0.1), at(0, 0.05, 0)), side), [*first, DirectionalLight((1, -1, 0), shadows=True)]
    assert adjugate.render(scene, size=(8, 8), pose=at(0, 0.05, -0.1), outputs="depth").depth[4, 4] == pytest.approx(0.05, abs=1e-4)
    picture = adjugate.render(scene, size=(160, 120), eye=(0.1, 0.5, 0.3), target=(0.1, 0, 0), lights=lights, environment="none", plain=True)
    x, _, z = np.moveaxis(points_of(picture), 2, 0)
    outside, light = np.maximum(np.abs(x - 0.05) - 0.1, np.abs(z) - 0.05), picture.light[..., 0]
    assert light[(outside < -0.015) & (picture.instances == 0)].max() < 0.01 and light[outside > 0.015].min() > 0.1


def test_a_cut_outs_holes_have_no_ids():
    image = np.full((16, 16, 4), 255, np.uint8)
    image[:, 8:, 3] = 0
    picture = adjugate.render(adjugate.Model(SQUARE, FACES, uvs=SQUARE_UVS, texture=image), outputs=("colour", "ids"), **HEAD_ON)
    assert (picture.ids[:, :16, 0] == 0).all() and (picture.ids[:, 16:, 0] == -1).all() and np.isinf(picture.depth[:, 16:]).all()
