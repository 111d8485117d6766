"""The user's own rasterizer and shader: the examples, the manual's exercises, and code that goes wrong."""
import re
from pathlib import Path

import numpy as np
import pytest
from desktop import Window, eventually
from helpers import HEAD_ON, HEADLESS, JELLYFISH, ROOT, SQUARE_UVS, Gltf, data_uri, picture_bytes, read_image, render, run

RASTERIZER, SHADER = ROOT / "docs/lessons/rasterizer.c", ROOT / "docs/lessons/shader.c"
TIE_RULE = "value > 0 || (value == 0 && owns_ties(e))"
SETUP = "    setup s = {"
CLIPS_ITSELF = (SETUP, "target->clips_itself = true;" + SETUP)


def changed(*changes, source=RASTERIZER):
    text = source.read_text()
    for old, new in changes:
        assert text.count(old) == 1
        text = text.replace(old, new)
    Path("mine.c").write_text(text)
    return "mine.c"


def faults(scene, *changes):
    message = run("render", "--scene", scene, "--size", "640x360", "--rasterizer", changed(*changes), "-o", "out.png").message
    return dict(zip(["missed", "doubled", "outside", "wrong"], (int(n.replace(",", "")) for n in re.findall(r": ([\d,]+)", message)), strict=True))


def test_the_example_is_short():
    assert len(RASTERIZER.read_text().splitlines()) <= 200


@pytest.mark.parametrize("scene", ["triangle", "fan", "floor", "cut"])
def test_the_example_draws_what_the_exact_rasterizer_does(scene):
    assert sum(faults(scene).values()) <= 20
    exact = render("--scene", scene, "--msaa", 1, size="640x360")
    assert (np.abs(read_image("out.png") - exact).max(axis=2) > 8).mean() < 0.002


def test_splats_that_reach_past_a_ragged_edge_are_counted_only_within_the_picture():
    view = ["--scene", "splats", "--fov", 3, "--legends", "off"]
    assert np.array_equal(render(*view, "--rasterizer", RASTERIZER, size="97x61"), render(*view, "--msaa", 1, size="97x61"))


def test_each_view_of_a_sheet_is_drawn_in_its_place():
    own, exact = (render(JELLYFISH, "--sheet", "--msaa", 1, *more, size="480x320") for more in (["--rasterizer", RASTERIZER], []))
    assert (np.abs(own - exact).max(axis=2) > 8).mean() < 0.002


def test_a_bounding_box_finds_the_same_pixels():
    assert faults("sliver", ("classify(s, left, top, size);", "CROSSED;")) == faults("sliver")


def test_without_the_tie_rule_spokes_are_doubled_or_missed():
    both, neither = faults("fan", (TIE_RULE, "value >= 0")), faults("fan", (TIE_RULE, "value > 0"))
    assert both["doubled"] > 1000 and not both["missed"] and neither["missed"] > 1000 and not neither["doubled"]


def test_the_example_has_cracks_of_its_own_and_they_are_marked():
    found = faults("dense")
    assert found["missed"] > 0 and found["doubled"] > 0
    marked = render("--scene", "dense", "--rasterizer", "mine.c", "--overlay", "differences", "--legends", "off", size="640x360")
    assert (marked != read_image("out.png")).any(axis=2).sum() >= sum(found.values())


def test_its_weights_are_the_ones_that_are_shaded():
    affine = ("    float sum =", "for (int i = 0; i < 3; i++) values[i] *= s->triangle->vertices[i].w;\n    float sum =")
    right, warped = (render("--scene", "floor", "--rasterizer", changed(*c), size="320x180") for c in ([], [affine]))
    assert (np.abs(right - warped).max(axis=2) > 20).mean() > 0.1


def test_the_near_test_and_the_clip_planes_can_be_its_own():
    assert sum(faults("cut", ("if (depth > 1) return;", "")).values()) > 1000
    assert sum(faults("cut", CLIPS_ITSELF).values()) > 1000
    planes = """for (int k = 0; k < s->triangle->plane_count; k++) {
        const float *d = s->triangle->distances[k];
        if (blend(weights, d[0], d[1], d[2]) < 0) return;
    }
    if (depth > 1)"""
    assert sum(faults("cut", CLIPS_ITSELF, ("if (depth > 1)", planes)).values()) <= 20


def test_fat_pixels_show_what_it_drew():
    zoomed = [render("--scene", "fan", "--rasterizer", changed((TIE_RULE, rule)), "--zoom", "16,160,90", "--legends", "off", size="320x180")
              for rule in (TIE_RULE, "value > 0")]
    assert (zoomed[0] != zoomed[1]).any(axis=2).sum() % 256 == 0 < (zoomed[0] != zoomed[1]).sum()


def test_a_shader_samples_a_texture_as_the_renderer_does():
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(data_uri(picture_bytes([[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (90, 90, 90)]])))
    swapped = changed(("is_on_line || is_on_outline ? INK : f->colour[c][i] * light", "sharp[2 - c][i]"), source=SHADER)
    plain = render(model.save(), *HEAD_ON)
    assert np.abs(render("model.gltf", *HEAD_ON, "--shader", swapped)[..., 2::-1] - plain[..., :3]).max() <= 1


def test_the_toon_shader_has_few_colours():
    def colours(*more):
        return len(np.unique(render("--scene", "dense", "--plain", *more, size="128x128").reshape(-1, 4), axis=0))
    assert colours("--shader", SHADER) <= 6 and colours() > 50


@pytest.mark.parametrize("option, source, place", [("--rasterizer", RASTERIZER, SETUP), ("--shader", SHADER, "    values sharp[3],")])
@pytest.mark.parametrize("code, cause", [("oops;", "oops"), ("*(volatile int *)0 = 1;", "crashed"), ("for (volatile int i = 0;;) i = 1;", "endless loop")])
def test_code_that_goes_wrong_is_named_and_nothing_is_written(option, source, place, code, cause):
    message = run("render", "--scene", "triangle", "--size", "64x64", option, changed((place, code + place), source=source), "-o", "out.png", status=1).message
    assert "mine.c" in message and cause in message and not Path("out.png").exists()


def test_with_no_compiler_or_no_file_it_says_so():
    assert "compiler" in run("render", "--rasterizer", RASTERIZER, "-o", "out.png", status=1, env={**HEADLESS, "CC": "no-such-cc"}).message
    assert "absent.c" in run("render", "--shader", "absent.c", "-o", "out.png", status=1).message


def test_the_window_follows_the_file_and_outlives_it(desktop):
    def shows(expected):
        eventually(lambda: np.array_equal(window.look()[120:], expected[120:-50, :, :3]))

    options = ["--scene", "fan", "--overlay", "differences", "--legends", "off", "--rasterizer", "mine.c"]
    changed((TIE_RULE, "value >= 0"))
    doubled = render(*options, size="480x360")
    changed()
    right = render(*options, size="480x360")
    with Window(desktop, *options, "--paused") as window:
        shows(right)
        changed((TIE_RULE, "value >= 0"))
        shows(doubled)
        for code, cause in ("oops;", "oops"), ("*(volatile int *)0 = 1;", "crashed"), ("for (volatile int i = 0;;) i = 1;", "endless loop"):
            changed((SETUP, code + SETUP))
            assert "mine.c" in window.hear(cause)
            if code == "oops;":
                shows(doubled)
        changed()
        window.becomes(right[:-50, :, :3])
