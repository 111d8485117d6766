"""Ids, parts, barycentrics, meshes and flow all tell of the same points."""
import adjugate
import numpy as np
import pytest
from adjugate import Model, Scene, shapes
from helpers import JELLYFISH, Gltf
from solids import ball, save_obj, save_stl, save_trio
from test_scenes import CALIBRATED, at, distorted, points_of

SIZE = dict(size=(96, 72), plain=True)


def labelled_points(picture, model, **pose):
    """Of the pixels that show something."""
    seen = picture.ids[..., 0] >= 0
    vertices, faces = model.mesh(**pose)
    corners = vertices[faces[model.first_faces[picture.ids[seen, 0]] + picture.ids[seen, 1]]]
    assert seen.sum() > 100 and not picture.barycentrics[~seen].any() and (picture.parts[~seen] == -1).all()
    return seen, np.einsum("nc,nck->nk", picture.barycentrics[seen][:, :faces.shape[1]], corners)


def shuffled_ball():
    return np.random.default_rng(1).permutation(ball(24))


def mirrored_trio():
    path = save_trio("trio.gltf")
    path.write_text(path.read_text().replace('"name": "pair"', '"name": "pair", "scale": [1, -1, 2]'))
    return adjugate.load(path)


MODELS = {"arrays": lambda: Model(shuffled_ball().reshape(-1, 3), np.arange(3 * len(ball(24))).reshape(-1, 3)), "shape": shapes.capsule,
          "obj": lambda: adjugate.load(save_obj("a.obj", shuffled_ball())), "stl": lambda: adjugate.load(save_stl("a.stl", shuffled_ball())), "mirrored": mirrored_trio}


@pytest.mark.parametrize("projection", ["perspective", "orthographic"])
@pytest.mark.parametrize("kind", MODELS)
def test_ids_and_barycentrics_give_the_point_that_depth_gives(kind, projection):
    model = MODELS[kind]()
    picture = adjugate.render(model, projection=projection, **SIZE)
    seen, points = labelled_points(picture, model)
    assert np.allclose(points, points_of(picture)[seen], atol=0.02) and np.median(np.abs(points - points_of(picture)[seen])) < 2e-4


def test_a_model_from_arrays_gives_them_back():
    vertices, faces = np.random.default_rng(2).random((500, 3)), np.random.default_rng(2).permutation(1500).reshape(-1, 3) % 500
    for given in (faces, faces[:, :2], None):
        back, same = Model(vertices, given).mesh()
        assert np.allclose(back if given is None else back[same], vertices if given is None else vertices[given], atol=1e-6)
    assert np.array_equal(Model(vertices, faces).mesh()[1], faces)


def test_a_clouds_and_a_lines_ids():
    vertices = np.random.default_rng(3).random((900, 3))
    cloud, lines = Model(vertices), Model(vertices[:40], np.arange(40).reshape(-1, 2))
    picture = adjugate.render(cloud, point_size=1, **SIZE)
    seen = picture.ids[..., 0] >= 0
    assert np.allclose(cloud.mesh()[0][picture.ids[seen, 1]], points_of(picture)[seen], atol=0.03) and (picture.barycentrics[seen] == (1, 0, 0)).all()
    picture = adjugate.render(lines, **SIZE)
    seen, points = labelled_points(picture, lines)
    assert np.median(np.abs(points - points_of(picture)[seen])) < 0.01


def test_the_posed_mesh_is_the_one_that_is_drawn():
    model = adjugate.load(JELLYFISH)
    time = 0.4 * model.durations[0]
    picture = adjugate.render(model, time=time, **SIZE)
    seen, points = labelled_points(picture, model, time=time)
    for draw in range(model.draws):  # one is morphed, and another is skinned
        assert np.median(np.abs(points - points_of(picture)[seen])[picture.ids[seen, 0] == draw]) < 2e-4
    assert len(model.durations) == len(model.animations)
    (start, faces), (later, same_faces), (looped, _) = (model.mesh(time=t) for t in (0, time, time + model.durations[0]))
    assert np.array_equal(faces, same_faces) and np.abs(later - start).max() > 0.02 and np.allclose(later, looped, atol=1e-4)


def test_each_animations_length():
    document = Gltf()
    for name, length in ("short", 0.5), ("long", 3):
        document.animate("translation", [0, length], [(0, 0, 0), (6, 0, 0)], name=name)
    model = adjugate.load(document.save())
    assert model.durations == (0.5, 3) and model.mesh(1, "long")[0][:, 0].min() == pytest.approx(1)


def test_parts_and_weights_in_a_mirrored_scene_through_a_lens():
    model, terms = mirrored_trio(), (-0.2, 0, 0.01, 0, 0)
    placing = at(0, 0, 12, 0.3) @ np.diag([-1, 1, 1, 1])
    picture = adjugate.render(Scene([(model, placing)]), distortion=terms, plain=True, shading="unlit", outputs=("colour", "parts", "barycentrics"), **CALIBRATED)
    seen, points = labelled_points(picture, model)
    assert np.median(np.abs(distorted(points @ placing[:3, :3].T + placing[:3, 3], terms) - np.argwhere(seen)[:, ::-1])) < 0.01
    assert [picture.colour[picture.parts == model.nodes.index(name), :3].mean(axis=0).argmax() for name in ("red", "green", "blue")] == [0, 1, 2]


@pytest.mark.parametrize("way", ["update", "another model", "in a scene"])
def test_flow_follows_a_deformed_mesh(way):
    vertices, faces = shapes.sphere().mesh()
    vertices = vertices + (0, 0, 2)
    moved = vertices + 0.1 * np.sin(5 * vertices[:, [1, 2, 0]])
    model = Model(vertices, faces)
    subject = Scene([(shapes.box(), at(0, 0, -9)), model]) if way == "in a scene" else model
    first = adjugate.render(subject, plain=True, **CALIBRATED)
    if way == "another model":
        subject = Model(moved, faces)
    else:
        model.update(moved)
    second = adjugate.render(subject, plain=True, **CALIBRATED)
    model.update(2 * moved)
    seen = first.ids[..., 0] >= 0
    points = np.einsum("nc,nck->nk", first.barycentrics[seen], moved[faces[first.ids[seen, 1]]])
    expected = distorted(points, (0,) * 5) - np.argwhere(seen)[:, ::-1]
    assert np.abs(expected).mean() > 1 and np.quantile(np.abs(first.flow_to(second)[seen] - expected), 0.99) < 0.05
    with pytest.raises(ValueError, match="same faces"):
        adjugate.render(Model(vertices, faces), **CALIBRATED).flow_to(adjugate.render(Model(vertices, faces[::-1]), **CALIBRATED))
