"""Levels of detail, on the kinds of model that need them."""
import json

import numpy as np
import pytest
import scans
from desktop import Window
from helpers import JELLYFISH, Gltf, render, run

SIZE = "240x180"
BARE = ("--plain", "--shading", "lambert", "--msaa", 4, "--background", "transparent")


def drawn(*arguments):
    return json.loads(run("bench", "--json", "--frames", 1, "--warm-up", 0, "--size", SIZE, *arguments).stdout)["triangles_drawn"]


def shifts_of(mask):
    return np.array([np.roll(mask, (down, across), (0, 1)) for down in (-1, 0, 1) for across in (-1, 0, 1)])


def assert_outlines_within_a_pixel(exact, coarse):
    for one, other in ((exact, coarse), (coarse, exact)):
        assert not ((one[..., 3] == 255) & ~shifts_of(other[..., 3] > 0).any(axis=0)).any()


@pytest.mark.parametrize("save, least_gain, most_difference", [
    (scans.save_ring, 10, 1), (scans.save_soup, 10, 1.5), (scans.save_with_holes, 4, 1.5), (scans.save_painted_wall, 3, 12),
    (scans.save_atlas, 2, 2.5), (lambda: scans.save_atlas(charts=20, materials=7), 5, 2.5), (scans.save_instances, 8, 5), (scans.save_assembly, 4, 9),
], ids=["smooth", "soup", "holes", "colours", "seams", "materials", "instances", "assembly"])
def test_it_draws_far_fewer_triangles_and_nearly_the_same_picture(save, least_gain, most_difference):
    model = save()
    exact, coarse = (render(model, *BARE, "--lod", lod, size=SIZE) for lod in ("off", 1))
    inside = (exact[..., 3] == 255) & (coarse[..., 3] == 255)
    assert_outlines_within_a_pixel(exact, coarse)
    assert 0 < np.abs(exact - coarse)[inside][:, :3].mean() < most_difference
    assert drawn(model, *BARE) > least_gain * drawn(model, *BARE, "--lod", 1)


def test_the_default_look_of_a_smooth_model_is_within_a_level():
    model = scans.save_ring()
    inside = render(model, *BARE, size="640x480")[..., 3] > 0
    assert np.abs(render(model, size="640x480") - render(model, "--lod", 1, size="640x480"))[inside][:, :3].mean() < 1


@pytest.mark.parametrize("lod", [1, 8])
def test_many_materials_still_meet(lod):
    model = scans.save_atlas(charts=20, materials=7)
    for view in (("--view", "top"), ("--eye", "3.3,0.3,0", "--target", "0,0,2", "--fov", 90)):
        exact, coarse = (render(model, *BARE, *view, "--lod", value, size=SIZE) for value in ("off", lod))
        solid = exact[..., 3] == 255
        for _ in range(lod + 1):
            solid = shifts_of(solid).all(axis=0)
        assert solid.sum() > 1000 and (coarse[solid][:, 3] == 255).all()


def test_a_cloud_draws_about_as_many_points_as_pixels_and_has_no_gaps():
    view = (scans.save_tile(), *BARE, "--view", "top")
    exact = render(*view, size=SIZE)
    solid = shifts_of(exact[..., 3] > 128).all(axis=0)
    for size in (SIZE, "200x150", "170x128", "140x105"):
        coarse = render(*view, "--lod", 1, size=size)
        assert (coarse[shifts_of(shifts_of(coarse[..., 3] > 0).all(axis=0)).all(axis=0)][:, 3] == 255).mean() > 0.995
    coarse = render(*view, "--lod", 1, size=SIZE)
    assert (coarse[solid][:, 3] > 0).all() and np.abs(exact - coarse)[solid][:, :3].mean() < 1.5
    assert drawn(*view, "--lod", 1) / 2 < 2 * solid.sum()  # a point counts as two triangles


def test_what_moves_or_is_small_stays_exact_and_odd_numbers_do_no_harm():
    assert np.array_equal(render(JELLYFISH, "--time", 0.5, "--lod", 8), render(JELLYFISH, "--time", 0.5))
    assert np.array_equal(render(Gltf().save(), "--lod", 8), render("model.gltf"))
    points, faces, _ = scans.ring(60)
    for scale in (1e-20, 1, 1e15):
        odd = points * scale
        odd[::701] = np.nan
        model = scans.indexed(odd, np.r_[faces, faces[:50], faces[:9] * 0]).save("odd.glb")
        assert_outlines_within_a_pixel(render(model, *BARE), render(model, *BARE, "--lod", 1))
    assert "--lod: expected a number from 0.05 to 64 or off" in run("render", JELLYFISH, "--lod", 0, "-o", "a.png", status=2).message


def colours_of(picture):
    """Its hues, coarsely, where it has any."""
    rgb = picture[..., :3][np.ptp(picture[..., :3], axis=2) > 30]
    return {tuple(row) for row in np.round(3 * rgb / rgb.max(axis=1, keepdims=True))}


def test_the_overlays_show_clusters_and_coarser_levels_farther_away():
    view = (scans.save_ring(), "--eye", "3.3,0.8,0", "--target", "0,0,1.5", "--fov", 70, "--legends", "off", "--msaa", 1)
    exact, mixed, clusters = (colours_of(render(*view, *more, size=SIZE)) for more in (("--overlay", "lod", "--lod", "off"), ("--overlay", "lod"), ("--overlay", "clusters")))
    assert len(exact) == 1 and len(mixed) >= 2 and len(clusters) >= 6


def test_the_billion_scene():
    result = json.loads(run("bench", "--json", "--scene", "billion", "--frames", 2, "--fps", 0.1, "--warm-up", 0, "--size", SIZE).stdout)
    assert result["triangles"] > 1e9 and 1000 < result["triangles_drawn"] < 200_000 and result["prepare_ms"] > 0


STILL = ("--paused", "--overlay", "none", "--auto-scale", "off", "--shading", "lambert")


def as_rendered(model, *more):
    return render(model, "--shading", "lambert", *more, size="480x360")[:-50, :, :3]


def test_the_window_is_coarse_only_while_the_view_moves(desktop):
    model = scans.save_ring(side=460)
    still = ("--orbit", 1e-20, "--first-frame", 1)  # it counts as moving, but no pixel does
    exact, coarse = as_rendered(model, *still), as_rendered(model, *still, "--lod", 1)
    assert not np.array_equal(exact, coarse)
    with Window(desktop, model, *STILL, *still) as window:
        window.becomes(exact)
        window.press("space", "pause: off")
        window.becomes(coarse)
        window.press("space", "pause: on")
        window.becomes(exact)
        for _ in range(2):
            window.press("ctrl+l", "level of detail")
        window.becomes(coarse)
