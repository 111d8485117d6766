"""Overlays, the inspector and the what-ifs, against a rasterizer written again in NumPy."""
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, HEADLESS, Gltf, covered, read_image, render, run

SIZE = 256
CORNERS = [(10.5, 20.5), (30.5, 250.5), (240.5, 20.5)]  # in pixels; the top edge runs through centres
OTHER = [(100.5, 5.5), (90.5, 200.5), (200.5, 180.5)]
TRAVERSALS = ["hierarchical", "bbox", "scanline", "screen"]
NAMES = "tiles blocks boxes wireframe overdraw cost threads depth barycentric normals triangles mips shortcuts stats halfplanes colour roughness metalness uv mapped-normals".split()


def model(*triangles):
    return Gltf([(2 * x / SIZE - 1, 1 - 2 * y / SIZE, 0) for corners in triangles for x, y in corners]).save()


def edge_signs(corners):
    y, x = np.mgrid[:SIZE, :SIZE] + 0.5
    for (x0, y0), (x1, y1) in zip(corners, corners[1:] + corners[:1]):
        a, b = y1 - y0, x0 - x1
        value = a * (x - x0) + b * (y - y0)
        yield (value > 0) | ((value == 0) & (a > 0 or (a == 0 and b > 0)))


def reference(corners):
    return np.all(list(edge_signs(corners)), axis=0)


def draw(path, *arguments):
    return render(path, *HEAD_ON, *arguments, size=f"{SIZE}x{SIZE}")


def squares(mask, side):
    return mask.reshape(SIZE // side, side, SIZE // side, side).swapaxes(1, 2).reshape(SIZE // side, SIZE // side, -1)


def is_blue(pixels):
    return pixels[..., 2] > pixels[..., 0] + 20


def is_orange(pixels):
    return pixels[..., 0] > pixels[..., 2] + 20


def test_every_traversal_draws_the_reference_and_counts_its_own_tests():
    tested = {}
    for how in TRAVERSALS:
        counts = json.loads(run("bench", model(CORNERS), *HEAD_ON, "--size", "256x256", "--frames", 1, "--traversal", how, "--json", "-o", "a.png").stdout)
        assert np.array_equal(covered(read_image("a.png")), reference(CORNERS)) and counts["pixels_covered"] == reference(CORNERS).sum()
        tested[how] = counts["pixels_tested"]
    assert tested["screen"] == SIZE * SIZE and tested["bbox"] == (244 - 8) * (252 - 20) and tested["hierarchical"] < tested["bbox"] / 10


@pytest.mark.parametrize("how", TRAVERSALS)
def test_tiles_show_the_references_coverage(how):
    truth = reference(CORNERS)
    tiles = draw(model(CORNERS), "--overlay", "tiles", "--traversal", how)[32::64, 32::64]
    assert np.array_equal(is_blue(tiles), squares(truth, 64).all(axis=2)) and is_blue(tiles).any()
    assert np.array_equal(is_blue(tiles) | is_orange(tiles), squares(truth, 64).any(axis=2))


def test_blocks_show_the_references_coverage():
    truth = reference(CORNERS)
    quads = draw(model(CORNERS), "--overlay", "blocks")[2::4, 2::4]
    assert np.array_equal(is_blue(quads), squares(truth, 4).all(axis=2))
    assert is_orange(quads)[squares(truth, 4).any(axis=2) & ~squares(truth, 4).all(axis=2)].all()


@pytest.mark.parametrize("how", TRAVERSALS)
def test_a_tile_that_is_searched_in_vain_does_not_show_as_covered(how):
    sliver = [(5.2, 3.4), (250.1, 240.9), (251.3, 240.2)]
    between_centres = [(200.2, 30.6), (203.2, 33.7), (203.2, 33.5)]
    truth = squares(reference(sliver) | reference(between_centres), 64).any(axis=2)
    tiles = draw(model(sliver, between_centres), "--overlay", "tiles", "--traversal", how)[8::64, 40::64]
    in_vain = (tiles[..., 0] > tiles[..., 1] + 20) & (tiles[..., 2] > tiles[..., 1] + 10)
    assert np.array_equal(is_orange(tiles), truth) and not truth[0, 3]
    assert np.array_equal(in_vain, ~truth) if how in ("bbox", "screen") else in_vain[0, 3] and not in_vain[3, 0]


@pytest.mark.parametrize("how", TRAVERSALS)
def test_overdraw_counts_the_references_pixels_that_the_planes_leave(how):
    counts = (reference(CORNERS).astype(int) + reference(OTHER)) * (np.arange(SIZE) < 150)
    image = draw(model(CORNERS, OTHER), "--overlay", "overdraw", "--traversal", how, "--clip-plane", f"-1,0,0,{2 * 150 / SIZE - 1}")
    colours = [np.unique(image[counts == n], axis=0) for n in (0, 1, 2)]
    assert [len(c) for c in colours] == [1, 1, 1] and len(np.unique(colours, axis=0)) == 3


@pytest.mark.parametrize("how", TRAVERSALS)
def test_overdraw_and_tiles_leave_out_what_the_near_and_far_planes_cut(how):
    view = ["--scene", "cut", "--plain", "--shading", "unlit", "--far", 5.2, "--traversal", how]
    seen = covered(render(*view, size="256x256"))
    assert np.array_equal(covered(render(*view, "--overlay", "overdraw", size="256x256")), seen)
    tiles = render(*view, "--overlay", "tiles", size="256x256")[::64, 32::64]
    assert np.array_equal(is_blue(tiles) | (is_orange(tiles) & (tiles[..., 1] > tiles[..., 2])), squares(seen, 64).any(axis=2))


@pytest.mark.parametrize("how", TRAVERSALS)
def test_a_box_is_whole_even_where_its_triangle_is_far_away(how):
    outline = np.zeros((SIZE, SIZE), bool)
    outline[3:241, 5:251] = True
    outline[4:240, 6:250] = False
    assert np.array_equal(is_orange(draw(model([(5.2, 3.4), (250.1, 240.9), (251.3, 240.2)]), "--overlay", "boxes", "--traversal", how)), outline)


@pytest.mark.parametrize("how", TRAVERSALS)
def test_blocks_settle_just_the_quads_that_the_reference_has(how):
    truth = squares(reference(CORNERS), 4)
    quads = draw(model(CORNERS), "--overlay", "blocks", "--traversal", how)[2::4, 2::4]
    assert not (is_blue(quads) & ~truth.all(axis=2)).any() and is_orange(quads)[truth.any(axis=2) & ~is_blue(quads)].all()
    assert is_blue(quads).any() == (how in ("hierarchical", "scanline"))


@pytest.mark.parametrize("how", TRAVERSALS)
@pytest.mark.parametrize("name", "wireframe depth barycentric normals triangles mips colour roughness mapped-normals".split())
def test_an_overlay_of_surfaces_covers_just_the_references_pixels(how, name):
    assert np.array_equal(covered(draw(model(CORNERS), "--overlay", name, "--traversal", how)), reference(CORNERS))


@pytest.mark.parametrize("how", TRAVERSALS)
def test_halfplanes_has_a_colour_for_each_set_of_the_references_signs(how):
    regions = sum(signs << k for k, signs in enumerate(edge_signs(OTHER)))
    image = draw(model(OTHER), "--overlay", "halfplanes", "--traversal", how)
    colours = [np.unique(image[regions == n], axis=0) for n in np.unique(regions)]
    assert [len(c) for c in colours] == [1] * 7 and len(np.unique(colours, axis=0)) == 7


def test_halfplanes_shows_the_region_behind_the_eye():
    def red_share(z):
        image = render("--scene", "triangle", "--corners", f"-1,0,0,1,0,0,0,-0.2,{z}", "--overlay", "halfplanes", "--legends", "off")
        return (image[..., 0] > 1.7 * image[..., 1]).mean()
    assert red_share(5.5) > 0.1 and red_share(1) == 0


def test_the_inspector_tells_a_pixels_story():
    def story(x, y):
        return json.loads(run("render", model(CORNERS), *HEAD_ON, "--near", 0.25, "--size", "256x256", "--inspect", f"{x},{y}", "-o", "a.png").stdout)
    inside = story(60, 70)
    assert inside["triangle"] == 0 and inside["colour"] == [255] * 4 and not inside["tie_rule_decided"] and (inside["w"], inside["depth"]) == (1, 0.25)
    assert np.array(inside["edges"]) @ [60.5, 70.5, 1] == pytest.approx(inside["edge_values"])
    assert np.array(inside["barycentric"]) @ CORNERS == pytest.approx([60.5, 70.5])
    assert np.array_equal(covered(read_image("a.png")), reference(CORNERS))
    assert story(60, 20)["tie_rule_decided"] and story(60, 19)["triangle"] is None


@pytest.mark.parametrize("name", NAMES)
def test_each_overlay_draws_and_has_a_legend(name):
    scene = ["--scene", "cut", "--shading", "lambert"]
    plain, marked = render(*scene, size="320x240"), render(*scene, "--overlay", name, size="320x240")
    corner = (slice(4, 40), slice(4, 60)) if name == "stats" else (slice(-40, -4), slice(4, 60))
    assert (plain != marked).any(axis=2).sum() > 3000 and len(np.unique(marked[corner])) > 60


def test_each_step_shows_more():
    pictures = [draw(model(CORNERS), "--inspect", "60,70", "--step", step).tobytes() for step in ("box", "tiles", "blocks", "quads", "pixels")]
    assert len(set(pictures)) == 5


@pytest.mark.parametrize("step", ["box", "tiles", "blocks", "quads", "pixels"])
def test_stepping_zooms_to_a_tiny_triangle(step):
    picture = draw(model([(100.2, 100.2), (100.2, 103.8), (103.8, 100.2)]), "--inspect", "100,100", "--step", step)
    outline = (picture[..., :2] > 200).all(axis=2)  # of the yellow box, or of the white quad that lies on it
    assert np.ptp(np.nonzero(outline[-20:].any(axis=0))[0]) > 200


def test_a_hidden_triangle_does_not_count_as_filling_a_tile():
    behind = [(-3, -3, -1), (9, -3, -1), (-3, 9, -1)]
    front = [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, -1, 0), (1, 1, 0), (-1, 1, 0)]
    tiles = draw(Gltf(behind + front).save(), "--overlay", "tiles")[16::64, 32::64]
    assert np.array_equal(is_blue(tiles)[:3], ~np.eye(4, dtype=bool)[::-1][:3])


def test_without_the_tie_rule_a_fan_has_doubled_seams_or_cracks():
    def fan(*what_if):
        return render("--scene", "fan", "--plain", *what_if, size="120x90")[30:60, 45:75, :3].sum(axis=2)
    right = fan()
    assert len(np.unique(right)) == 2 and fan("--what-if", "ties-all").max() > right.max() and fan("--what-if", "ties-none").min() == 0 < right.min()


@pytest.mark.parametrize("name, scene", [("affine", "floor"), ("depth16", "floor"), ("undivided-z", "cut")])
def test_the_other_broken_rules_show(name, scene):
    view = ["--scene", scene, "--plain"]
    assert (np.abs(render(*view, size="160x90") - render(*view, "--what-if", name, size="160x90")).max(axis=2) > 30).sum() > 150


def test_with_no_font_all_but_the_text_is_drawn():
    Path("fonts.conf").write_text("<fontconfig></fontconfig>")
    result = run("render", "--scene", "triangle", "--overlay", "tiles,stats", "--size", "320x240", "-o", "a.png",
                 env={**HEADLESS, "FONTCONFIG_FILE": str(Path("fonts.conf").resolve())})
    assert "no font" in result.message and is_orange(read_image("a.png")).sum() > 9000
