"""Standard views, parts, edges, caps, measures and the pictures for other programs, from the command line."""
import io
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import HEADLESS, JELLYFISH, covered, info, read_image, render, run
from PIL import Image
from solids import ball, box, colours_in, save_obj, save_stl, save_trio

FLAT = ["--plain", "--shading", "unlit"]


def extent(mask):
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    return columns[-1] - columns[0] + 1, rows[-1] - rows[0] + 1


def position_at(*arguments, pixel, size="200x200"):
    return json.loads(run("render", *arguments, "--size", size, "--msaa", 1, "--inspect", pixel, "-o", "unused.png").stdout)["position"]


# Which way is up, the view, and then the axes that point right, up and at the viewer.
@pytest.mark.parametrize("up, view, axes", [
    ("y", "front", "+x+y+z"), ("y", "back", "-x+y-z"), ("y", "left", "+z+y-x"), ("y", "right", "-z+y+x"), ("y", "top", "+x-z+y"), ("y", "bottom", "+x+z-y"),
    ("z", "front", "+x+z-y"), ("z", "right", "+y+z+x"), ("z", "top", "+x+y+z")])
def test_a_standard_view_has_its_axes(up, view, axes):
    position = position_at(save_obj("cube.obj", box()), "--up-axis", up, "--view", view, "--half-height", 1, pixel="149,74")
    expected = np.zeros(3)
    for sign, axis, amount in zip(axes[::2], axes[1::2], (0.495, 0.255, 1)):
        expected["xyz".index(axis)] = amount if sign == "+" else -amount
    assert position == pytest.approx(expected, abs=1e-3)


def test_an_orthographic_view_keeps_sizes_at_any_distance():
    path = save_obj("two.obj", np.concatenate([box((-3, -1, 5), (-1, 1, 6)), box((1, -1, -6), (3, 1, -5))]))
    seen = covered(render(path, *FLAT, "--view", "front", "--half-height", 4, size="80x80"))
    assert extent(seen[:, :40]) == extent(seen[:, 40:]) == (20, 20)
    framed = covered(render(path, *FLAT, "--view", "front", "--projection", "orthographic", size="80x80"))
    assert 70 < extent(framed)[0] < 80 and framed[:, :40].sum() == framed[:, 40:].sum()


def test_the_up_axis_moves_the_camera_the_lights_and_the_floor():
    upright = np.concatenate([box((-1, 0, -1), (1, 1, 1)), box((0, 1, 0), (1, 3, 1))])
    expected = render(save_obj("y.obj", upright), size="96x96")
    for axis, turned in (("z", upright[..., [0, 2, 1]] * (1, -1, 1)), ("-y", upright * (1, -1, -1))):
        path = save_obj("turned.obj", turned)
        assert np.abs(render(path, f"--up-axis={axis}", size="96x96") - expected).mean() < 0.2 < 2 < np.abs(render(path, size="96x96") - expected).mean()


def test_far_stray_points_do_not_shrink_the_model():
    points = np.random.default_rng(1).normal(size=(20000, 3))
    np.savetxt("cloud.xyz", np.concatenate([points / np.linalg.norm(points, axis=1, keepdims=True), [(900, 0, 0), (0, -2000, 5)]]))
    assert covered(render("cloud.xyz", *FLAT)).mean() > 0.2 and info("cloud.xyz")["bounds"]["max"][0] == 900


@pytest.mark.parametrize("options, colours", [("--hide green", "rb"), ("--hide 0 --hide blue", "g"), ("--hide pair", "r"), ("--only pair", "gb"),
                                              ("--only 2 --only red", "rb"), ("--only pair --hide green", "b")])
def test_parts_are_hidden_and_isolated(options, colours):
    assert colours_in(render(save_trio(), *FLAT, *options.split())) == colours


def test_parts_are_listed_named_by_the_inspector_and_refused_with_a_hint():
    parts = info(save_trio())["parts"]
    assert [(part["name"], part["triangles"], part["bounds"]["min"][0]) for part in parts] == [("red", 12, -4), ("green", 12, -1), ("blue", 12, 2)]
    assert json.loads(run("render", "trio.glb", "--view", "front", "--size", "90x30", "--inspect", "75,15", "-o", "a.png").stdout)["part"] == "blue"
    assert "did you mean green?" in run("render", "trio.glb", "--hide", "gren", "-o", "a.png", status=2).message


def test_area_volume_and_closedness_of_meshes_with_split_vertices():
    brick = box((1000, 0, 0), (1002, 3, 4))
    facts = info(save_stl("brick.stl", brick))
    assert (facts["area"], facts["closed"], facts["volume"]) == (pytest.approx(52), True, pytest.approx(24))
    assert info(save_stl("inside out.stl", brick[:, ::-1]))["volume"] == pytest.approx(24)
    facts = info(save_stl("open.stl", brick[2:]))
    assert (facts["area"], facts["closed"], facts["volume"]) == (pytest.approx(40), False, None)
    assert info(save_stl("ball.stl", ball(100)))["volume"] == pytest.approx(4 / 3 * np.pi, rel=1e-3)
    assert info(save_trio())["volume"] == pytest.approx(24)


WHITE = [*FLAT, "--background", "ffffff", "--msaa", 4]


def test_edges_mark_creases_and_not_the_diagonals_of_a_face():
    path = save_stl("cube.stl", box())
    plain, lined, blunt = (render(path, *WHITE, "--view", "iso", "--half-height", 2, "--edges", edges, size="200x200")[..., 0] for edges in ("off", "on", 100))
    inked = lined < plain - 30
    assert inked[110:170, 99:101].any(axis=1).all() and not (blunt < plain - 30)[110:170, 99:101].any()
    assert not inked[105:135, 50:90].any() and not inked[40:80, 80:120].any()
    assert len(np.unique(lined[inked])) > 3


@pytest.mark.parametrize("rings", [16, 300])
def test_a_ball_has_one_unbroken_outline_at_any_density(rings):
    dark = render(save_stl("ball.stl", ball(rings)), *WHITE, "--view", "iso", "--half-height", 1.25, "--edges", "on", size="200x200")[..., 0] < 170
    y, x = np.nonzero(dark) - np.array([[99.5], [99.5]])
    assert np.abs(np.hypot(x, y) - 80).max() < 3 and len(np.unique(np.floor(np.degrees(np.arctan2(y, x)) / 3))) == 120


def test_caps_fill_a_cut_solid_and_leave_its_hollow_open():
    path = save_obj("hollow.obj", np.concatenate([box(), box((-0.5,) * 3, (0.5,) * 3)[:, ::-1]]))
    cut = [path, "--view", "front", "--half-height", 1, "--clip-plane", "0,0,-1,0.25"]
    assert position_at(*cut, pixel="20,100")[2] == pytest.approx(-1)
    assert position_at(*cut, "--caps", "on", pixel="20,100")[2] == pytest.approx(0.25, abs=2e-3)
    assert position_at(*cut, "--caps", "on", pixel="100,100")[2] == pytest.approx(-0.5)


def test_the_grid_has_round_units_and_is_in_no_depth():
    path = save_obj("post.obj", box((-12, 0, -12), (12, 1, 12)))
    seen = render(path, "--plain", "--grid", "on", "--view", "top", "--half-height", 20, "--depth", "with.pfm", size="200x200")
    render(path, "--plain", "--view", "top", "--half-height", 20, "--depth", "without.pfm", size="200x200")
    lines = (np.flatnonzero(covered(seen)[37]) + 0.5 - 100) / 5
    assert len(lines) >= 3 and np.abs(lines - np.round(lines)).max() <= 0.2
    assert Path("with.pfm").read_bytes() == Path("without.pfm").read_bytes()


def test_a_measured_distance_the_dimensions_and_the_skeleton_are_drawn():
    view = [save_obj("cube.obj", box()), "--plain", "--view", "front", "--half-height", 2]
    home = render(*view, size="200x200")
    yellow = np.all(render(*view, "--measure", "-1,-1,1,1,-1,1", size="200x200")[..., :3] == (0xf0, 0xe4, 0x42), axis=2)
    assert yellow[150, 50] and yellow[150, 150] and not yellow[:120].any()
    marks = np.any(render(*view, "--overlay", "dimensions", size="200x200") != home, axis=2)
    assert marks[152:, 50:150].any(axis=0).all() and marks[50:150, :48].any(axis=1).all() and not marks[52:148, 52:148].any()
    bones = [np.all(render(JELLYFISH, "--overlay", "skeleton", "--time", t, size="300x300")[..., :3] == 255, axis=2) for t in (0, 0.7)]
    assert bones[0].sum() > 20 and not np.array_equal(*bones)


def test_a_pale_step_can_be_told_from_what_lies_behind_it():
    path = save_obj("step.obj", np.concatenate([box((-2, -2, -1), (2, 2, 0)), box((-1, -1, 0), (1, 1, 0.2))]))

    def contrast(*options):
        lit_side = render(path, "--view", "front", "--half-height", 2, *options, size="256x256")[128, 56:70, 1]
        return lit_side[-1] - lit_side.min()
    assert contrast() > 50 > 2 * contrast("--depth-darkening", "off")


def test_a_plate_is_seen_from_high_enough_to_show_its_layout():
    plate = save_stl("plate.stl", box((0, 0, 0), (10, 10, 0.01)))
    width, height = extent(covered(render(plate, "--background", "000000", "--floor", "off", "--dither", "off", size="128x128")))
    assert height > 0.55 * width


def test_a_sheet_has_four_views_to_one_scale():
    sheet = render(save_obj("brick.obj", box((0, 0, 0), (4, 1, 2))), "--sheet", "--shading", "unlit", "--background", "000080", size="800x600")
    body = (np.abs(sheet[..., 0] - sheet[150, 200, 0]) < 3) & (np.abs(sheet[..., 2] - sheet[150, 200, 2]) < 3)
    (top, front, right) = ((body[y, x - 199:x + 199].sum(), body[y - 149:y + 149, x].sum()) for x, y in ((200, 150), (200, 450), (600, 450)))
    assert np.array([top, front, right]) / front[0] * 4 == pytest.approx(np.array([(4, 2), (4, 1), (2, 1)]), abs=0.12)
    assert body[150, 600]


@pytest.mark.parametrize("name", ["turn.gif", "turn.webp"])
def test_a_turntable_loops_and_has_the_frames_pictures(name):
    turning = [save_trio(), "--orbit", 45, "--fps", 10]
    run("render", *turning, "--frames", 8, "--size", "96x64", "-o", name)
    with Image.open(name) as movie:
        assert (movie.n_frames, movie.info["loop"]) == (8, 0)
        for frame in (0, 5):
            movie.seek(frame)
            assert np.abs(np.asarray(movie.convert("RGBA")) - render(*turning, "--first-frame", frame, size="96x64")).mean() < 3
            assert movie.info["duration"] == 100


def test_a_png_goes_to_standard_output():
    printed = run("render", save_trio(), "--size", "64x64", "-o", "png:-").stdout
    assert np.array_equal(read_image(io.BytesIO(printed)), render("trio.glb"))
    assert "png:-" in run("render", "trio.glb", "--frames", 2, "-o", "png:-", status=2).message


def test_render_ignores_the_configuration_file():
    Path("adjugate").mkdir()
    Path("adjugate/config").write_text("shading = unlit\nnonsense\n")
    result = run("render", save_trio(), "--size", "64x64", "-o", "a.png", env={**HEADLESS, "XDG_CONFIG_HOME": str(Path.cwd())})
    assert result.message == "" and np.array_equal(read_image("a.png"), render("trio.glb"))


def test_every_missing_texture_is_named():
    Path("many.mtl").write_text("".join(f"newmtl m{i}\nmap_Kd lost{i}.png\n" for i in range(80)))
    Path("many.obj").write_text("mtllib many.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n" + "".join(f"usemtl m{i}\nf 1/1 2/1 3/1\n" for i in range(80)))
    warnings = " ".join(info("many.obj")["warnings"])
    assert all(f"lost{i}.png" in warnings for i in range(80))


def test_scale_draws_fewer_pixels_and_leaves_depth_and_overlays_at_full_size():
    full, half = (render("--scene", "hall", "--plain", *more, size="256x128").astype(int) for more in ([], ["--scale", 0.5]))
    small = render("--scene", "hall", "--plain", size="128x64").astype(int)
    assert full.shape == half.shape and abs(half - full).mean() > 0.5
    assert abs(half.reshape(64, 2, 128, 2, 4).mean((1, 3)) - small).mean() < abs(half - full).mean()
    assert np.array_equal(render("--scene", "hall", "--overlay", "tiles", "--scale", 0.5), render("--scene", "hall", "--overlay", "tiles"))
    for name, more in ("full", []), ("half", ["--scale", 0.5]):
        run("render", "--scene", "hall", "--size", "64x64", "-o", "colour.png", "--depth", f"{name}.pfm", "--refine", 2, "--exposure", "auto", *more)
    assert Path("full.pfm").read_bytes() == Path("half.pfm").read_bytes()
    assert "--scale: only 8-bit" in run("render", "--scale", 0.5, "-o", "light.pfm", status=2).message
    assert "--scale: expected a number from 0.25 to 1" in run("render", "--scale", 0.1, "-o", "a.png", status=2).message


def test_the_floor_keeps_its_lattice_without_occlusion():
    view = [Path(__file__).parents[2] / "assets/jellyfish.glb", "--occlusion", "off", "--dither", "off"]
    assert render(*view, "--show-pass", "floor", "--legends", "off", size="640x640")[..., 0].min() < 200
    shadowed, bare = (render(*view, "--shortcuts", "off", "--floor", floor, size="640x640").astype(int) for floor in ("on", "off"))
    shadow = (abs(shadowed - bare) > 10).any(-1)
    assert shadow.sum() > 1000 and abs(render(*view, size="640x640") - shadowed)[shadow].mean() < 3
