"""Fat pixels, the whole of the inspector's story, the material's channels and the passes."""
import json

import numpy as np
import pytest
from helpers import HEAD_ON, JELLYFISH, SQUARE, SQUARE_UVS, Gltf, data_uri, picture_bytes, render, run

TRIANGLE = [(-0.5, -0.5, 0), (0.5, -0.5, 0), (-0.5, 0.5, 0)]  # at 64 pixels: (16, 48), (48, 48) and (16, 16)


def story(path, x, y, *arguments):
    return json.loads(run("render", *([path] if path else []), "--size", "64x64", "--inspect", f"{x},{y}", *arguments, "-o", "a.png").stdout)


def at_depth(z, corners=SQUARE):
    return [(x, y, z) for x, y, _ in corners]


def textured(texels, **material):
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(data_uri(picture_bytes(texels)))
    model["samplers"] = [{}]
    model["materials"][0]["pbrMetallicRoughness"].update(material)
    return model


@pytest.mark.parametrize("view", [[JELLYFISH], ["--scene", "cut", "--overlay", "tiles"], [JELLYFISH, "--refine", 2]])
def test_a_zoom_is_the_same_frame_with_larger_pixels(view):
    whole = render(*view, "--legends", "off", size="161x90")
    rows, columns = np.mgrid[:90, :161]
    assert np.array_equal(render(*view, "--legends", "off", "--zoom", "7,70,40", size="161x90"), whole[40 + (rows - 45) // 7, 70 + (columns - 80) // 7])


def test_a_zoom_has_the_grid_the_samples_and_the_true_edges():
    path = Gltf(TRIANGLE).save()
    bare, marked = (render(path, *HEAD_ON, "--zoom", "16,30,30", *more) for more in (["--legends", "off"], []))
    changed = (bare != marked).any(axis=2)
    assert changed[32].all() and changed[:, 48].all() and changed[np.arange(64), np.arange(64)].all() and not changed[4, 28]
    owned, unowned = marked[40, 24], marked[24, 40]
    assert owned[0] > 200 > 100 > owned[2] and 60 < unowned[0] < unowned[2]


def test_pixels_picked_at_one_size_are_found_at_another():
    assert story(None, 650, 380, "--scene", "fan", "--picked-at", "1280x720", "--size", "300x360")["pixel"] == [155, 190]


def test_the_inspector_keeps_a_triangle_that_misses_and_its_adjugate_is_the_matrixs():
    path = Gltf(TRIANGLE).save()
    assert story(path, 50, 20, *HEAD_ON)["inside"] is False
    outside = story(path, 50, 20, *HEAD_ON, "--inspect-triangle", "0,0")
    assert (outside["triangle"], outside["inside"], outside["history"]) == (0, False, []) and [v > 0 for v in outside["edge_values"]] == [False, True, True]
    assert outside["matrix"] == [[16, 48, 16], [48, 48, 16], [1, 1, 1]] and outside["determinant"] == -32 * 32
    behind = story(None, 32, 60, "--scene", "triangle", "--corners", "-1,0,0,1,0,-2,0,-0.2,5")
    matrix, adjugate = np.array(behind["matrix"]), np.array(behind["adjugate"])
    assert behind["inside"] and matrix[2] == pytest.approx([4, 6, -1]) and matrix @ adjugate / behind["determinant"] == pytest.approx(np.eye(3), abs=1e-9)
    values = adjugate @ [*behind["sample"], 1]
    assert values / values.sum() == pytest.approx(behind["barycentric"])


@pytest.mark.parametrize("words, cause", [("--inspect 1,1 --inspect-triangle 0,1", "has no triangle 1 in draw 0"), ("--inspect-triangle 0,0", "needs --inspect"),
                                          ("--zoom 1,5,5", "from 2 to 64"), ("--zoom 8,5000,5", "inside the"), ("--show-pass mirror", "it has ")])
def test_what_cannot_be_shown_is_refused(words, cause):
    assert cause in run("render", "--scene", "triangle", *words.split(), "-o", "a.png", status=2).message


@pytest.mark.parametrize("shortcuts", ["on", "off"])
def test_each_of_four_samples_has_its_own_owner(shortcuts):
    model = Gltf([(-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, 1, 0)], NORMAL=[(0, 0, 1)] * 4)
    model.primitive["indices"] = model.accessor([0, 1, 2, 2, 3, 0], "H")
    told = story(model.save(), 20, 20, *HEAD_ON, "--msaa", 4, "--shortcuts", shortcuts)
    assert [(s["x"], s["y"], s["triangle"]) for s in told["samples"]] == [(20.375, 20.125, 1), (20.875, 20.375, 1), (20.125, 20.625, 0), (20.625, 20.875, 0)]
    assert [entry["fate"] for entry in told["history"]] == ["seen", "seen"]


def test_the_history_says_why_each_triangle_lost():
    model = Gltf(at_depth(-1) + at_depth(0) + at_depth(0) + at_depth(0.2)[::-1] + at_depth(0.95) + at_depth(-9, [(9 * x, 9 * y, 0) for x, y, _ in SQUARE]) + at_depth(0.7))
    model["materials"] = [{"alphaMode": mode, "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.3]}} for mode in ("BLEND", "MASK")]
    model["meshes"][0]["primitives"] += [{"attributes": {"POSITION": model.accessor(at_depth(z))}, "material": i} for i, z in enumerate((0.4, 0.5))]
    history = story(model.save(), 30, 36, *HEAD_ON, "--near", 0.1, "--far", 5, "--clip-plane", "0,0,-1,0.6")["history"]
    assert [entry["fate"] for entry in history] == ["too-near", "clipped", "cut-out", "blended", "back-face", "seen", "tied", "hidden", "too-far"]
    assert (history[5]["draw"], history[5]["triangle"], history[6]["triangle"]) == (0, 2, 4) and history[5]["depth"] == pytest.approx(0.1 * (5 - 1) / 4.9)


def test_the_story_has_the_texture_coordinates_the_mip_level_and_the_position():
    told = story(textured(np.zeros((256, 256, 3))).save(), 15, 39, *HEAD_ON)
    assert told["uv"] == pytest.approx([15.5 / 64, 39.5 / 64]) and told["mip"] == pytest.approx(2) and np.allclose(told["footprint"], 4 * np.eye(2))
    assert told["position"] == pytest.approx([15.5 / 32 - 1, 1 - 39.5 / 32, 0])
    assert story("model.gltf", 15, 39, *HEAD_ON, "--what-if", "no-mipmaps")["mip"] == 0


def test_without_mipmaps_a_fine_texture_aliases_and_without_filtering_a_coarse_one_has_blocks():
    noise = textured(np.random.default_rng(1).integers(0, 2, (512, 512, 1)).repeat(3, axis=2) * 255).save("noise.gltf")
    for more in ([], ["--anisotropy", 8]):
        assert render(noise, *HEAD_ON, *more, "--what-if", "no-mipmaps")[..., 0].std() > 2.5 * render(noise, *HEAD_ON, *more)[..., 0].std()
    coarse = textured([[(0, 0, 0), (255, 255, 255)]] * 2).save()
    assert len(np.unique(render(coarse, *HEAD_ON, "--what-if", "nearest"))) == 2 < len(np.unique(render(coarse, *HEAD_ON)))


@pytest.mark.parametrize("name, expected", [("colour", (40, 200, 100)), ("roughness", (100,) * 3), ("metalness", (25,) * 3), ("uv", (62, 157, 0)),
                                            ("mapped-normals", None)])
def test_each_channel_shows_the_materials_own_numbers(name, expected):
    model = textured([[(40, 200, 100)]], metallicRoughnessTexture={"index": 0}, roughnessFactor=0.5, metallicFactor=0.25)
    model["materials"][0]["normalTexture"] = {"index": 0}
    if name == "mapped-normals":
        normal = np.array([40, 200, 100]) / 127.5 - 1
        expected = 127.5 + 127.5 * normal / np.linalg.norm(normal)
    assert render(model.save(), *HEAD_ON, "--overlay", name)[39, 15, :3] == pytest.approx(np.array(expected), abs=2)


@pytest.mark.parametrize("view", [["--size", "320x180"], [JELLYFISH, "--size", "640x600"], [JELLYFISH, "--refine", 2, "--size", "96x64"]])
def test_every_pass_that_the_benchmark_names_can_be_shown(view):
    names = json.loads(run("bench", *view, "--frames", 1, "--warm-up", 0, "--json").stdout)["passes_ms"]
    pictures = [render(*view, "--legends", "off", "--show-pass", name) for name in names]
    assert len(names) >= 3 and len({p.tobytes() for p in pictures}) == len(names) and all(len(np.unique(p)) > 20 for p in pictures)
    assert np.array_equal(pictures[-1], render(*view))


def test_the_shadow_pass_is_brightest_nearest_to_the_light():
    low, high = [(x, -1, -y) for x, y, _ in SQUARE], [(x / 5, 1, -y / 5) for x, y, _ in SQUARE]
    shown = render(Gltf(low + high).save(), "--show-pass", "shadow", "--legends", "off", size="128x128")[..., 0]
    assert 0 < (shown > 200).sum() < ((shown > 55) & (shown < 160)).sum() / 10
