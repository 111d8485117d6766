"""The default camera finds the subject of a whole scene, and leaves a landscape or a room whole."""
import numpy as np
import pytest
from helpers import Gltf, render, run
from solids import ball, box

RED, GREEN = [1, 0, 0, 1], [0, 1, 0, 1]


def save(*things, name="scene.glb"):
    """Each is triangles and a colour, on a node of its own."""
    model = Gltf()
    model["materials"] = [{"doubleSided": True, "pbrMetallicRoughness": {"baseColorFactor": colour, "metallicFactor": 0}} for _, colour in things]
    model["meshes"] = [{"primitives": [{"attributes": {"POSITION": model.accessor(np.reshape(triangles, (-1, 3)))}, "material": i}]}
                       for i, (triangles, _) in enumerate(things)]
    model["nodes"] = [{"mesh": i} for i in range(len(things))]
    model["scenes"] = [{"nodes": list(range(len(things)))}]
    model.save(name)
    return model


def red_share(*arguments):
    rgb = render(*arguments, size="96x96")[..., :3]
    return (rgb[..., 0] - rgb[..., 1:].max(axis=2) > 50).mean()


def hills(side, height):
    x, z = np.meshgrid(*[np.linspace(-side, side, 17)] * 2)
    p = np.stack([x, height * np.sin(5 * x / side) * np.cos(4 * z / side), z], -1)
    return np.concatenate([np.stack(c, 2).reshape(-1, 3, 3) for c in ((p[:-1, :-1], p[1:, :-1], p[1:, 1:]), (p[:-1, :-1], p[1:, 1:], p[:-1, 1:]))])


PROP = box((-1, 0, -1), (1, 2, 1))
SCENERY = {"plane": [hills(500, 0)], "off-centre": [hills(300, 0) + (200, 0, -90)], "slab": [box((-90, -1, -90), (90, 0, 90))],
           "dome": [ball(12) * 400], "sky box": [box() * 900], "both": [hills(300, 0), ball(12) * 400]}


@pytest.mark.parametrize("kind", SCENERY)
@pytest.mark.parametrize("unit", [0.01, 100])
def test_a_prop_is_framed_and_not_its_scenery(kind, unit):
    save(*[(triangles * unit, GREEN) for triangles in SCENERY[kind]], (PROP * unit, RED))
    assert 0.08 < red_share("scene.glb") < 0.7


@pytest.mark.parametrize("whole", [hills(50, 9), box((-6, 0, -5), (6, 3, 5))], ids=["landscape", "room"])
def test_a_landscape_or_a_room_is_shown_whole(whole):
    save((whole, RED), (PROP * 0.3, GREEN))
    picture = render("scene.glb", "--plain", "--shading", "unlit")
    assert picture[..., 0].any() and not picture[[0, -1], :, :3].any() and not picture[:, [0, -1], :3].any()


@pytest.mark.parametrize("path, values", [("translation", [(0, 0, 0), (300, 0, 40)]), ("translation", [(0, 0, 0), (0, 900, 0)]), ("scale", [(0, 0, 0), (1, 1, 1)])],
                         ids=["walks", "lifts off", "grows"])
def test_a_still_shows_a_figure_that_moves(path, values):
    model = save((PROP, RED))
    model.animate(path, [0, 4], values)
    assert red_share(model.save("scene.glb")) > 0.08 and red_share("scene.glb", "--time", 3.5) > 0.08
    assert (red_share("scene.glb", "--time", 0) == 0) == (path == "scale")


@pytest.mark.parametrize("options", [[], ["--plain"], ["--background", "environment"], ["--background", "transparent"]])
def test_an_empty_picture_is_warned_of(options):
    def is_warned_of(*more):
        return "scene.glb: warning: the picture is empty" in run("render", "scene.glb", *options, *more, "--size", "200x150", "-o", "a.png").message

    model = save((PROP, [0.1, 0.1, 0.1, 0]))
    assert not is_warned_of() and not is_warned_of("--eye", "0,1,1.5") and is_warned_of("--eye", "0,1,9", "--target", "0,1,20")
    model["materials"][0]["alphaMode"] = "BLEND"
    model.save("scene.glb")
    assert is_warned_of()
