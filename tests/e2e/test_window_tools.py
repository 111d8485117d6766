"""Selecting, measuring and sections in a real window, and files that arrive late."""
import shlex
from pathlib import Path

import numpy as np
import pytest
from desktop import Window, eventually
from helpers import SQUARE_UVS, Gltf, picture_bytes, render, run
from solids import box, colours_in, save_obj, save_trio, washer

BARE = ["--panel", "off", "--auto-scale", "off"]
FRONT = ["--view", "front", "--half-height", 4.5]  # a unit is 40 pixels, about 240, 180


def command_of(window):
    window.press("ctrl+c", "copied")
    return shlex.split(window.clipboard())


def values_of(window, option):
    words = command_of(window)
    return [words[i + 1] for i, word in enumerate(words) if word == option]


def click(window, x, y, answer):
    window.point(x, y, "sleep", 0.45, "click", 1)
    return window.hear(answer)


def shows(window, *arguments):
    expected = render(*arguments, size="480x360")[:-90, :, :3]
    eventually(lambda: np.array_equal(window.look()[:-40], expected))


def test_a_click_selects_and_highlights_a_part_and_the_inspector_is_one_key_away(desktop):
    with Window(desktop, save_trio(), *BARE, *FRONT) as window:
        assert "part blue" in click(window, 360, 180, "Ctrl+H")
        shows(window, "trio.glb", *FRONT, "--select", "blue")
        assert list(np.argsort(window.look()[180, 360])) == [2, 1, 0]  # orange, where it was blue
        window.press("ctrl+j", "inspecting 360, 180")
        assert "part red" in click(window, 120, 180, "inspecting")
        window.do("key", "Escape")
        shows(window, "trio.glb", *FRONT)


def test_the_right_bolt_is_hidden_when_a_part_is_named_like_a_number(desktop):
    path = save_trio("trio.gltf")
    path.write_text(path.read_text().replace('"red"', '"bolt"').replace('"green"', '"bolt"').replace('"blue"', '"0"'))
    with Window(desktop, path, *BARE, *FRONT) as window:
        click(window, 120, 180, "part bolt")
        window.press("ctrl+h", "hide a part")
        eventually(lambda: colours_in(window.look()[:-40]) == "gb")
        assert values_of(window, "--hide") == ["#0"]


def test_a_reload_drops_only_the_name_that_it_lost(desktop):
    path = save_trio("trio.gltf")
    with Window(desktop, path, *BARE, "--hide", "red", "--hide", "blue") as window:
        path.write_text(path.read_text().replace('"red"', '"crimson"'))
        window.hear("no part 'red'")
        assert values_of(window, "--hide") == ["blue"]


def save_painted():
    """One part, with the trio's colours as materials, and a white line above them."""
    model = Gltf(box().reshape(-1, 3))
    model["materials"] = [{"name": name, "pbrMetallicRoughness": {"baseColorFactor": [*colour, 1], "metallicFactor": 0}}
                          for name, colour in zip(["red", "green", "blue"], np.eye(3).tolist(), strict=True)]
    cubes = [{"attributes": {"POSITION": model.accessor(box().reshape(-1, 3) + (3 * i - 3, 0, 0))}, "material": i} for i in range(3)]
    model["meshes"] = [{"primitives": [*cubes, {"attributes": {"POSITION": model.accessor([(-4, 1.5, 0), (4, 1.5, 0)])}, "mode": 1}]}]
    return model.save("painted.glb")


def test_a_model_of_one_part_is_picked_and_hidden_by_material(desktop):
    assert colours_in(render(save_painted(), "--only", "material:blue", "--only", "material:red", size="200x100")) == "rb"
    assert "material      green" in run("info", "painted.glb").stdout.decode()
    with Window(desktop, "painted.glb", *BARE, *FRONT) as window:
        click(window, 240, 190, "material green")
        window.press("ctrl+h", "green")
        eventually(lambda: colours_in(window.look()[:-40]) == "rb")


def test_a_models_own_lines_can_be_turned_off():
    view = [save_painted(), "--plain", "--shading", "unlit", "--eye", "0,0,9", "--target", "0,0,0", "--half-height", 2]
    assert render(*view)[:12, :, :3].any() and not render(*view, "--lines", "off")[:12, :, :3].any()
    assert np.array_equal(render(*view)[12:], render(*view, "--lines", "off")[12:])


def test_a_part_is_picked_by_its_cap_which_keeps_its_colour(desktop):
    cut = [save_trio(), "--eye", "0,0,9", "--target", "0,0,0", "--half-height", 4.5, "--clip-plane", "0,0,-1,0", "--caps", "on"]
    whole, fewer = (render(*cut, "--plain", *more, size="480x360") for more in ([], ["--hide", "red"]))
    assert np.array_equal(whole[:, 200:], fewer[:, 200:]) and (whole[180, 240] != whole[180, 360]).any()
    with Window(desktop, *cut, *BARE) as window:
        assert "part blue" in click(window, 360, 180, "Ctrl+H")


def test_corners_of_a_cap_measure_exactly_and_its_edges_have_no_false_ones(desktop):
    plate = np.concatenate([box((-150, -30, -5), (0, 30, 5)), box((3, -30, -5), (150, 30, 5))])
    view = ["--eye", "0,0,400", "--target", "0,0,0", "--half-height", 36, "--clip-plane", "0,0,-1,1", "--caps", "on"]  # a unit is 5 pixels
    with Window(desktop, save_obj("plate.obj", plate), *BARE, *view) as window:
        window.press("ctrl+m", "measure")
        click(window, 237, 33, "from the corner at 0, 30, 1")
        assert "adjugate: 60, to the corner" in click(window, 236, 326, ", to the")
        click(window, 238, 328, "from the corner")
        assert "adjugate: 3, to the corner" in click(window, 258, 327, ", to the")
        for y in 150, 180, 210:  # where the side's diagonal crosses the plane, one way or the other
            assert "the point" in click(window, 238, y, " the ")
        window.do("key", "BackSpace")
        assert values_of(window, "--measure")[:2] == ["0,30,1,0,-30,1", "0,-30,1,3,-30,1"] and len(values_of(window, "--measure")) == 3


def test_a_plan_gives_the_distance_in_its_plane_with_the_unit_and_each_axis(desktop):
    room = Gltf(np.concatenate([box((-2, -0.1, -1), (3, 0, 1)), box((1.94, 0, -1), (2.5, 1, 0))]).reshape(-1, 3)).save("room.glb")
    with Window(desktop, room, "--auto-scale", "off", "--eye", "0,9,0", "--target", "0,0,0", "--up", "0,0,-1", "--half-height", 2) as window:
        window.do("key", "grave")
        window.press("ctrl+m", "measure")
        click(window, 62, 92, "from the corner at -2, 0, -1 m")
        assert "3.94 m in the plane (X 3.94, Y 1; 4.0649 m in all)" in click(window, 417, 93, ", to the")


@pytest.mark.parametrize("view", [["--view", "top"], ["--eye", "8,40,25"], ["--view", "top", "--clip-plane", "0,-1,0,1", "--caps", "on"]])
def test_a_click_in_a_round_hole_gives_its_diameter(desktop, view):
    with Window(desktop, save_obj("washer.obj", washer(3.25, 10, 2)), *BARE, *view) as window:
        window.press("ctrl+v", "hole")
        assert "Ø 6.5, about 0, " in click(window, 240, 172, "adjugate: ")
        assert len(values_of(window, "--diameter")) == 1


def test_a_square_hole_has_no_diameter(desktop):
    with Window(desktop, save_obj("frame.obj", washer(3, 10, 2, sides=4)), *BARE, "--view", "top") as window:
        window.press("ctrl+v", "hole")
        click(window, 240, 180, "no round edge")


def test_dimensions_are_those_of_what_is_shown():
    alone = Gltf(box().reshape(-1, 3) + (3, 0, 0)).save("alone.glb")
    view = ["--plain", "--shading", "unlit", "--eye", "3,0,9", "--target", "3,0,0", "--half-height", 2, "--overlay", "dimensions"]
    one, other = render(save_trio(), "--only", "blue", *view, size="400x300"), render(alone, *view, size="400x300")
    assert np.array_equal(one[230:], other[230:]) and one[230:, :, :3].any()


def test_a_texture_a_material_library_and_a_buffer_are_seen_to_arrive(desktop):
    Path("quad.obj").write_text("mtllib quad.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nf 1/1 2/1 3/2 4/2\n")
    with Window(desktop, "quad.obj", *BARE, "--view", "front") as window:
        Path("quad.mtl").write_text("newmtl a\nmap_Kd paint.png\n")
        window.hear("paint.png")
        Path("textures").mkdir()
        Path("textures/Paint.PNG").write_bytes(picture_bytes([[(0, 200, 0)]]))
        eventually(lambda: colours_in(window.look()[:-40]) == "g")
        late = Gltf(TEXCOORD_0=SQUARE_UVS)
        window.drop(late.save("late.gltf", uri="late.bin"))
        window.hear("late.bin")
        Path("late.bin").write_bytes(late.binary)
        window.hear("late.gltf: 2 triangles")


def test_a_broken_file_or_an_empty_folder_leaves_the_list_of_files(desktop):
    for name in "models", "empty":
        Path(name).mkdir()
    for name in "ab":
        save_obj(f"models/{name}.obj", box())
    Path("broken.glb").write_text("glTF")
    with Window(desktop, "models", *BARE) as window:
        window.drop(Path("broken.glb"))
        window.hear("broken.glb")
        window.drop(Path("empty"))
        window.hear("no model in this folder")
        window.press("Next", "b.obj (2 of 2)")
