"""Looking at models in a real window: getting around, the panel, files, parts and measuring."""
import shlex
from pathlib import Path

import numpy as np
import pytest
from desktop import Window, eventually
from helpers import JELLYFISH, read_image, render, run
from solids import box, colours_in, save_obj, save_stl, save_trio

BARE = ["--panel", "off", "--auto-scale", "off"]
FRONT = ["--view", "front", "--half-height", 2]  # a unit is 90 pixels, about 240, 180


def command_of(window):
    window.press("ctrl+c", "copied")
    return shlex.split(window.clipboard())


def numbers_of(window, option):
    words = command_of(window)
    return np.array(words[words.index(option) + 1].split(","), float)


def shows(window, *arguments):
    expected = render(*arguments, size="480x360")[:-80, :, :3]
    eventually(lambda: np.array_equal(window.look()[:-30], expected))


def test_the_wheel_keeps_the_point_under_the_pointer_and_stays_outside_the_solid(desktop):
    def clicked():
        window.point(280, 150, "sleep", 0.6, "key", "ctrl+j")
        position = window.hear("inspecting").split(" at ")[1].split(";")[0]
        window.do("key", "Escape")
        return np.array(position.split(","), float)

    with Window(desktop, save_obj("cube.obj", box()), *BARE, "--view", "front") as window:
        before = clicked()
        window.do("click", "--repeat", 120, "--delay", 1, 4)
        assert clicked() == pytest.approx(before, abs=0.002)
        eye = numbers_of(window, "--eye")
        assert 1 < eye[2] < 1.01 and eye[:2] == pytest.approx(before[:2], abs=0.01)


def test_a_double_click_sets_the_pivot_and_leaves_no_inspector(desktop):
    with Window(desktop, save_obj("cube.obj", box()), *BARE, *FRONT) as window:
        window.point(285, 135, "click", "--repeat", 2, "--delay", 60, 1)
        window.hear("orbiting about")
        window.drag(1, (100, 100), (160, 130))
        assert numbers_of(window, "--target") == pytest.approx([0.5, 0.5, 1], abs=0.01) and "--inspect" not in command_of(window)


def test_the_copied_command_draws_the_same_picture(desktop):
    with Window(desktop, save_stl("it's a brick.stl", box(high=(1, 2, 3))), *BARE) as window:
        window.press("ctrl+5", "top")
        window.drag(1, (100, 200), (160, 130))
        window.do("click", 4)
        for key, answer in (("ctrl+p", "orthographic: on"), ("ctrl+e", "edges: on"), ("e", "sky")):
            window.press(key, answer)
        assert numbers_of(window, "--up") == pytest.approx([0, 0, 1])
        run(*command_of(window)[1:])
        eventually(lambda: np.array_equal(window.look()[:-30], read_image("picture.png")[:-80, :, :3]))


def test_ctrl_with_a_letter_is_not_the_letter(desktop):
    with Window(desktop, save_trio(), *BARE) as window:
        window.do("key", "ctrl+n", "ctrl+t", "ctrl+w")
        assert command_of(window) == "adjugate render trio.glb --size 480x360 -o picture.png".split()


def test_a_model_has_the_panel_and_the_gizmo_but_no_stats_and_its_screenshot_has_none_of_them(desktop):
    with Window(desktop, save_trio(), "--auto-scale", "off") as window:
        home = render("trio.glb", size="480x360")
        changed = np.any(window.settle() != home[:-50, :, :3], axis=2)
        assert changed[10:60, 340:470].all() and not changed[:250, :310].any()
        window.press("p", "saved")
        assert np.array_equal(read_image("adjugate-001.png"), home)
        window.press("grave", "controls: off")
        shows(window, "trio.glb")


def test_the_panel_and_the_gizmo_can_be_clicked(desktop):
    def click(x, y):
        window.point(x, y, "sleep", 0.1, "click", 1, "sleep", 0.1)

    with Window(desktop, save_trio(), "--auto-scale", "off") as window:
        window.settle()
        click(380, 28)  # Parts
        click(380, 55)  # red
        eventually(lambda: "r" not in colours_in(window.look()[:290]))
        click(462, 94)  # only blue
        assert "--only blue" in " ".join(command_of(window))
        click(380, 42)  # all
        window.press("ctrl+1", "front")
        window.settle()
        window.do("sleep", 1.6)
        click(48, 331)
        window.hear("view: right")
        assert command_of(window)[2:-2] == "trio.glb --size 480x360 --view right".split()


def test_the_timeline_scrubs(desktop):
    with Window(desktop, JELLYFISH) as window:
        window.do("sleep", 0.3)
        window.drag(1, (345, 46), (398, 200))
        length = float(run("info", JELLYFISH, "--json").stdout.split(b'"duration":')[1].split(b",")[0])
        assert numbers_of(window, "--time")[0] == pytest.approx(length / 2, rel=0.05)
        window.settle()


def test_a_click_names_the_part_and_keys_hide_and_isolate_it(desktop):
    with Window(desktop, save_trio(), *BARE, "--view", "front", "--half-height", 4) as window:
        window.point(375, 180, "click", 1)
        assert "3.011, -0.011, 1" in window.hear("part blue")
        window.press("ctrl+h", "hide a part: blue")
        eventually(lambda: colours_in(window.look()) == "rg")
        window.point(105, 180)
        window.press("ctrl+i", "isolate a part: red")
        eventually(lambda: colours_in(window.look()) == "r")
        window.press("ctrl+a", "show all")
        eventually(lambda: colours_in(window.look()) == "rgb")


def test_measuring_snaps_to_corners(desktop):
    with Window(desktop, save_obj("cube.obj", box()), *BARE, *FRONT) as window:
        window.press("ctrl+m", "measure: on")
        window.point(155, 95, "click", 1)
        window.hear("from the corner at -1, 1, 1;")
        window.point(333, 273, "click", 1)  # just outside it
        assert "2.8284 " in window.hear(", to the corner at 1, -1, 1")
        window.point(240, 135, "click", 1)
        window.hear("from the point at 0.006, 0.494, 1;")


def test_the_section_plane_is_capped_and_follows_its_handle(desktop):
    with Window(desktop, save_obj("cube.obj", box()), *BARE, "--eye", "0.001,0,5", "--half-height", 2) as window:
        window.press("ctrl+x", "across z")
        window.press("ctrl+x", "across x")
        window.settle()
        window.drag(1, (240, 180), (285, 150))
        assert numbers_of(window, "--clip-plane") == pytest.approx([-1, 0, 0, 0.5], abs=0.01) and "--caps" in command_of(window)


def test_a_folder_is_stepped_through_in_order_and_past_a_bad_file(desktop):
    Path("parts/more").mkdir(parents=True)
    for name in ("part10.stl", "Part2.stl", "more/x.stl", "._part1.stl"):
        save_stl(f"parts/{name}", box())
    for name in ("licence.txt", "notes.md", "part3.stl"):
        Path("parts", name).write_text("nonsense")
    with Window(desktop, "parts", *BARE) as window:
        for key, answer in (("Next", "Part2.stl (2 of 4)"), ("Next", "part3.stl: "), ("Next", "part10.stl (4 of 4)"), ("Next", "x.stl (1 of 4)"), ("Prior", "part10.stl")):
            window.press(key, answer)
        window.drop(save_trio(), Path("parts/notes.md"), Path("parts/more"))
        window.hear("trio.glb (1 of 2)")
    with Window(desktop, "parts/part10.stl", *BARE) as window:
        window.press("Next", "Part2.stl (1 of 3)")
    Path("empty").mkdir()
    assert "empty: there is no model in this folder" in run("empty", env=desktop, status=1).message


def test_a_changed_file_is_reloaded_with_the_view_kept_and_a_broken_one_is_not(desktop):
    with Window(desktop, save_obj("part.obj", box()), *BARE) as window:
        window.drag(1, (100, 100), (160, 130))
        view = command_of(window)[2:-2]
        Path("part.obj").write_text("f 1 2")
        window.hear("part.obj: ")
        save_obj("part.obj", np.concatenate([box(), box((1, 0, 0), (2, 1, 1))]))
        window.hear("part.obj: 24 triangles")
        shows(window, *view)


def test_the_configuration_file_holds_the_windows_defaults(desktop):
    Path("adjugate").mkdir()
    Path("adjugate/config").write_text("# mine\npanel = off\nedges = on\nshading lambert\nnonsense = 1\n")
    window = Window({**desktop, "XDG_CONFIG_HOME": str(Path.cwd())}, save_trio(), "--shading", "unlit")
    window.hear("config:5: warning: unknown option --nonsense")
    with window:
        shows(window, "trio.glb", "--edges", "on", "--shading", "unlit")
