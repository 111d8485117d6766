"""Every key and mouse action, in a real window under Xvfb."""
import json
import time
from pathlib import Path

import numpy as np
import pytest
from desktop import PATIENCE_S, Window, eventually, keyboard_layout, weston
from helpers import JELLYFISH, Gltf, read_image, render, run
from PIL import ImageGrab
from x_server import x_server
from Xlib import X

STILL = [JELLYFISH, "--animation", "none", "--overlay", "none", "--auto-scale", "off"]


def as_rendered(*arguments):
    return render(*STILL, *arguments, size="480x360")[:-50, :, :3]


# The key, what the window then says, the options that give the same picture, and the key that undoes it.
SAME_AS_OPTIONS = [
    ("t", "tiles: on", "--overlay tiles", "t"), ("b", "blocks: on", "--overlay blocks", "b"), ("x", "boxes: on", "--overlay boxes", "0"),
    ("1", "wireframe: on", "--overlay wireframe", "1"), ("2", "overdraw: on", "--overlay overdraw", "2"), ("3", "depth: on", "--overlay depth", "3"),
    ("4", "barycentric: on", "--overlay barycentric", "4"), ("5", "normals: on", "--overlay normals", "5"),
    ("6", "triangles: on", "--overlay triangles", "6"), ("7", "mips: on", "--overlay mips", "7"),
    ("semicolon", "channel: colour", "--overlay colour", "0"), ("slash", "halfplanes: on", "--overlay halfplanes", "slash"),
    ("backslash", "side view: on", "--overlay side-view", "0"), ("apostrophe", "show a pass: shadow", "--show-pass shadow", "Escape"),
    ("Up", "fat pixels: 4", "--zoom 4,240,180", "Down"),
    ("k", "what if: ties-all", "--what-if ties-all", "shift+k"), ("v", "traversal: bbox", "", "shift+v"), ("j", "thread count: ", "", "shift+j"),
    ("i", "instruction set: ", "", "shift+i"), ("l", "shading: lambert", "--shading lambert", "shift+l"), ("m", "antialiasing: 1", "--msaa 1", "m"),
    ("o", "shadows: off", "--shadows off", "o"), ("g", "floor: off", "--floor off", "g"), ("e", "environment: sky", "--environment sky", "shift+e"),
    ("z", "environment behind: on", "--background environment", "z"), ("y", "tone mapping: aces", "--tone-map aces", "shift+y"),
    ("shift+y", "tone mapping: off", "--tone-map off", "y"), ("KP_Add", "exposure: +0.5", "--exposure 0.5", "KP_Subtract"),
    ("equal", "exposure: +0.5", "--exposure 0.5", "minus"), ("F3", "dithering: off", "--dither off", "F3"), ("F4", "auto scale: on", "", "F4"),
    ("8", "occlusion: off", "--occlusion off", "8"), ("9", "refraction: off", "--refraction off", "9"), ("F7", "anisotropy: 8", "--anisotropy 8", "shift+F7"),
    ("F8", "mirror: off", "--mirror off", "F8"), ("F9", "keep coverage: off", "--keep-coverage off", "F9"), ("F10", "variant: none", "", "F10"),
    ("s", "shortcuts: off", "--shortcuts off", "s"), ("ctrl+1", "front", "--view front", "r"), ("ctrl+5", "top", "--view top", "r"),
    ("ctrl+7", "isometric", "--view iso", "r"), ("ctrl+p", "orthographic: on", "--projection orthographic", "ctrl+p"),
    ("ctrl+u", "up axis: z", "--up-axis z", "ctrl+shift+u"), ("ctrl+e", "edges: on", "--edges on", "ctrl+e"), ("ctrl+g", "grid: on", "--grid on", "ctrl+g"),
    ("ctrl+d", "dimensions: on", "--overlay dimensions", "ctrl+d"), ("ctrl+b", "skeleton: on", "--overlay skeleton", "ctrl+b"),
    ("ctrl+y", "depth darkening: off", "--depth-darkening off", "ctrl+y"),
]


def test_keys_do_what_their_options_do(desktop):
    with Window(desktop, *STILL) as window:
        home = as_rendered()
        for key, answer, options, undo in SAME_AS_OPTIONS:
            window.becomes(home)
            window.press(key, answer)
            window.becomes(as_rendered(*options.split()) if options else home)
            window.press(undo, "adjugate")
        for key, answer in [("c", "cost"), ("u", "threads"), ("F2", "stats"), ("d", "timeline"), ("a", "where shortcuts are"), ("h", "help"), ("F1", "help")]:
            window.becomes(home)
            window.press(key, f"{answer}: on")
            window.changes_from(home)
            window.press(key, f"{answer}: off")


def test_the_help_colours_its_headings_and_no_key(desktop):
    with Window(desktop, "--scene", "cut", "--overlay", "none", "--paused", "--size", "780x560") as window:
        home = window.settle()
        window.press("h", "help: on")
        window.changes_from(home)
        picture = window.settle()
    blue = (picture[..., 2] > picture[..., 0] + 90) & (picture[..., 1] > picture[..., 0] + 50)
    rows = np.flatnonzero(blue.any(axis=1))
    bands = np.split(rows, np.flatnonzero(np.diff(rows) > 5) + 1)
    assert len(bands) == 2
    upper, lower = (columns[np.diff(columns, prepend=-99) > 30] for columns in (np.flatnonzero(blue[band].any(axis=0)) for band in bands))
    assert len(upper) == len(lower) == 3 and np.abs(upper - lower).max() <= 3


def test_the_mouse_and_the_fly_keys_move_the_camera_and_r_undoes_it(desktop):
    def fly(key):
        window.press("f", "fly with WASD, sink with Q and rise with E: on")
        window.do("keydown", key)
        window.changes_from(home)
        window.do("keyup", key)
        window.press("f", "rise with E: off")

    with Window(desktop, *STILL, "--shading", "lambert") as window:
        home = window.settle()
        moves = [lambda: window.drag(1, (100, 100), (180, 130)), lambda: window.drag(3, (100, 100), (180, 130)), lambda: window.do("click", 4)]
        for move in moves + [lambda key=key: fly(key) for key in ("w", "a", "s", "d", "Prior", "Next")]:
            move()
            window.changes_from(home)
            window.press("r", "reframe")
            window.becomes(home)


def test_no_drag_takes_the_eye_under_the_sea(desktop):
    with Window(desktop, "--paused", "--size", "480x360", "--overlay", "none", "--auto-scale", "off") as window:
        home = window.settle()
        window.drag(1, (240, 330), (240, 30))
        window.changes_from(home)
        below_horizon = window.settle()[-20:]
        assert (below_horizon[..., 2] > below_horizon[..., 0]).mean() > 0.3  # from under it, the sky's sandy floor would show


def processor_ticks(window):
    return sum(map(int, Path(f"/proc/{window.process.pid}/stat").read_text().split()[13:15]))


def sleeps(window):
    before = processor_ticks(window)
    time.sleep(1)
    return processor_ticks(window) == before


def test_a_still_view_is_refined_and_then_the_window_sleeps(desktop):
    with Window(desktop, *STILL, "--refine", 9) as window:
        window.becomes(as_rendered("--refine", 9))
        eventually(lambda: sleeps(window))
        window.press("equal", "exposure")
        window.becomes(as_rendered("--refine", 9, "--exposure", 0.5))
        window.press("F6", "refine when still: off")
        window.becomes(as_rendered("--exposure", 0.5))


def test_time_keys_and_a_paused_window_that_sleeps(desktop):
    with Window(desktop, JELLYFISH, "--shading", "lambert", "--overlay", "none", "--fps", 10) as window:
        window.changes_from(window.look())
        window.press("space", "pause: on")
        window.press("n", "animation: none")
        window.press("n", "animation: 0 swim")
        window.press("period", "one frame: 0.100 s")
        window.becomes(render(JELLYFISH, "--shading", "lambert", "--time", 0.1, size="480x360")[:-50, :, :3])
        window.press("comma", "one frame: 0.000 s")
        window.press("bracketright", "speed: 2")
        window.press("bracketleft", "speed: 1")
        eventually(lambda: sleeps(window))
        paused = window.look()
        window.press("space", "pause: off")
        window.changes_from(paused)


def test_the_inspector_the_step_through_and_dragging_a_corner(desktop):
    lesson = ["--scene", "triangle", "--overlay", "none"]
    with Window(desktop, *lesson) as window:
        home = window.settle()
        window.press("Return", "click a triangle first")
        window.point(240, 200, "click", 1)
        window.hear("inspecting 240, 200")
        window.changes_from(home)
        window.press("Return", "step-through: on")
        for key, step in [("Right", "tiles"), ("Right", "blocks"), ("Right", "quads"), ("Right", "pixels"), ("Left", "quads")]:
            window.press(key, f"step: {step}")
            window.becomes(render(*lesson, "--inspect", "240,200", "--step", step, size="480x360")[:-50, :, :3])
        window.press("BackSpace", "close inspector")
        window.becomes(home)
        window.drag(1, (271, 50), (60, 40))
        eventually(lambda: np.abs(window.look()[70, 80] - home[70, 80]).max() > 50)
        window.do("click", "--repeat", 15, "--delay", 20, 4)
        window.hear("behind the eye")


def test_tab_visits_the_lessons_and_f5_the_cameras(desktop):
    model = Gltf()
    model.update(cameras=[{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}])
    model["nodes"].append({"camera": 0, "translation": [0, 0, 5]})
    with Window(desktop, model.save(), "--overlay", "none") as window:
        window.press("F5", "camera: 0")
        window.becomes(render("model.gltf", "--camera", 0, size="480x360")[:-50, :, :3])
        for name in ("triangle", "sliver", "fan", "floor", "cut", "matrix", "showcase", "model.gltf"):
            window.press("Tab", f"adjugate: {name}: ")
            eventually(lambda: window.do("getwindowname", window.id).startswith(name.encode()))
        window.becomes(render("model.gltf", "--camera", 0, size="480x360")[:-50, :, :3])


def test_a_dropped_file_opens_and_a_bad_one_keeps_the_scene(desktop):
    Path("bad.glb").write_text("nonsense")
    with Window(desktop, *STILL) as window:
        window.drop(Path("bad.glb"))
        window.hear("bad.glb: it is not glTF")
        eventually(lambda: np.array_equal(window.look()[:250], as_rendered()[:250]))
        window.drop(Gltf().save("a square.glb"))
        window.hear("a square.glb: 2 triangles")
        window.becomes(render("a square.glb", size="480x360")[:-50, :, :3])


def test_resizing_fullscreen_and_screenshots_that_never_overwrite(desktop):
    Path("adjugate-001.png").write_text("mine")
    with Window(desktop, *STILL) as window:
        window.do("windowsize", "--sync", window.id, 333, 222)
        window.becomes(render(*STILL, size="333x222")[:-50, :, :3])
        window.press("p", "saved adjugate-002.png")
        assert np.array_equal(read_image("adjugate-002.png"), render(*STILL, size="333x222")) and Path("adjugate-001.png").read_text() == "mine"
        window.press("F11", "fullscreen: on")
        eventually(lambda: window.size() == (800, 600))
        window.press("F12", "saved adjugate-003.png")
        window.press("F11", "fullscreen: off")
        eventually(lambda: window.size() == (333, 222))


@pytest.mark.parametrize("key", ["q", "Escape"])
def test_quit_is_heard_in_the_middle_of_a_frame_that_would_take_minutes(desktop, key):
    with Window(desktop, "--scene", "dense", "--traversal", "screen", "--size", "800x560", "--threads", 1, "--isa", "portable") as window:
        window.do("key", key)
        assert window.process.wait(PATIENCE_S) == 0


def test_the_window_closes_after_its_frames_and_bench_can_present(desktop):
    run(JELLYFISH, "--frames", 3, "--size", "100x80", env=desktop)
    assert "gone.glb" in run("gone.glb", env=desktop, status=1).message
    assert json.loads(run("bench", JELLYFISH, "--window", "--frames", 3, "--size", "100x80", "--json", env=desktop).stdout)["stages_ms"]["present"] > 0


def test_the_window_leaves_the_compositor_on(desktop):
    with Window(desktop, *STILL) as window:
        assert not window.handle.get_full_property(window.x.intern_atom("_NET_WM_BYPASS_COMPOSITOR"), 0)


# X's key codes, which are positions, named as on a US keyboard.
AT = {"w": 25, "a": 38, "s": 39, "d": 40, "f": 41, "r": 27, "t": 28, "q": 24, "y": 29, "z": 52, "1": 10, "6": 15, "[": 34, "]": 35, "=": 21, ".": 60}
TYPED = [("bracketright", "speed: 2"), ("bracketleft", "speed: 1"), ("equal", "exposure: +0.5"), ("minus", "exposure: +0.0"), ("plus", "exposure: +0.5"),
         ("period", "one frame: 0.017"), ("comma", "one frame: 0.000"), ("6", "triangles: on"), ("t", "tiles: on"), ("z", "environment behind: on")]


@pytest.mark.parametrize("layout, flying, presses", [
    ("fr", "ZQSD", TYPED + [(AT["1"], "wireframe: on"), (AT["w"], "environment behind: off")]),
    ("de", "WASD", TYPED + [(AT["["], "speed: 0.5"), (AT["z"], "tone mapping: aces")]),
    ("us -variant dvorak", ",AOE", TYPED),
    ("ru", "ЦФЫВ", [(AT["t"], "tiles: on"), (AT["]"], "speed: 2"), (AT["="], "exposure: +0.5"), (AT["."], "one frame: 0.017"), (AT["6"], "triangles: on")]),
])
def test_other_keyboard_layouts(desktop, layout, flying, presses):
    with keyboard_layout(desktop, layout), Window(desktop, *STILL, "--shading", "lambert") as window:
        home = window.settle()
        window.press(AT["f"] if layout == "ru" else "f", f"fly with {flying}, sink")
        for key in "wasd":
            window.do("keydown", AT[key])
            window.changes_from(home)
            window.do("keyup", AT[key])
            window.press(AT["r"] if layout == "ru" else "r", "reframe")
            window.becomes(home)
        window.do("key", "Escape")
        for key, answer in presses:
            window.press(key, answer)
        window.do("key", AT["q"] if layout == "ru" else "q")
        assert window.process.wait(PATIENCE_S) == 0


@pytest.mark.parametrize("options, segments", [([], 2), (["-extension", "MIT-SHM"], 0)], ids=["local", "remote"])
def test_on_x11_it_takes_turns_at_two_shared_buffers_if_it_can(options, segments):
    middle_row = render(*STILL, size="480x360")[180, :, :3].astype(np.uint8).tobytes()
    with x_server(*options) as env, Window(env, *STILL, on_x=False) as window:
        eventually(lambda: middle_row in ImageGrab.grab(xdisplay=env["DISPLAY"]).tobytes())
        assert Path(f"/proc/{window.process.pid}/maps").read_text().count("/SYSV") == segments


def test_on_wayland_no_opengl_runs():
    with weston({}, "--backend=headless-backend.so", "--scale=2") as env:
        assert json.loads(run("bench", JELLYFISH, "--window", "--frames", 9, "--size", "100x80", "--json", env=env).stdout)["width"] == 200
        with Window(env, *STILL, on_x=False) as window:
            threads = [path.read_text() for path in Path(f"/proc/{window.process.pid}/task").glob("*/comm")]
            assert threads and not any("llvmpipe" in name for name in threads)


def test_on_wayland_at_a_scale_of_2_every_pixel_is_drawn_and_clicked(desktop):
    with weston(desktop, "--backend=x11-backend.so", "--use-pixman", "--width=400", "--height=300", "--scale=2", "--shell=kiosk-shell.so") as env:
        with Window({**env, "DISPLAY": desktop["DISPLAY"]}, *STILL, search=("--class", "Weston")) as window:
            width, height = (side // 2 * 2 for side in window.size())
            window.point(10, 500)  # Weston draws the pointer into the picture
            expected = render(*STILL, size=f"{width}x{height}")[:400, :, :3]
            eventually(lambda: np.array_equal(window.look()[:400, :width], expected))
            window.point(300, 200, "sleep", 0.2, "key", "ctrl+j")
            window.hear("inspecting 300, 200")
            assert width >= 790


def test_the_tour_goes_through_its_steps_and_escape_puts_back_the_model(desktop):
    with Window(desktop, *STILL) as window:
        home = before = window.settle()
        for number in range(1, 16):
            window.press("w", f"guided tour: {number} of 15")
            window.changes_from(before)
            before = window.look()
        window.press("shift+w", "guided tour: 14 of 15")
        window.do("key", "Escape")
        window.becomes(home)
        window.press("w", "guided tour: 1 of 15")
        window.press("shift+w", "guided tour: off")
        window.becomes(home)


def test_the_microscope_zooms_about_the_pointer_and_a_click_outside_keeps_the_triangle(desktop):
    def shows(*more):
        window.becomes(render(*lesson, *more, size="480x360")[:-50, :, :3])

    lesson = ["--scene", "sliver", "--overlay", "none"]
    with Window(desktop, *lesson, "--paused") as window:
        window.point(239, 183, "click", 1)
        shows("--inspect", "239,183", "--overlay", "inspector")
        window.point(100, 100, "click", 1)
        shows("--inspect", "100,100", "--inspect-triangle", "0,0", "--overlay", "inspector")
        window.do("key", "h", "Escape", "Escape")
        shows()
        window.do("keydown", "shift", "click", "--repeat", 5, 4, "keyup", "shift")
        shows("--zoom", "8,118,110")
        window.drag(1, (200, 200), (120, 40))
        shows("--zoom", "8,128,130")
        window.do("key", "Escape", "Escape")
        assert window.process.wait(PATIENCE_S) == 0


def test_a_message_keeps_clear_of_the_legend(desktop):
    with Window(desktop, "--scene", "cut", "--paused", "--overlay", "overdraw") as window:
        window.press("F6", "once the overlays")
        time.sleep(0.5)
        legend = window.handle.get_image(0, 250, 120, 110, X.ZPixmap, 0xFFFFFFFF).data
    assert np.array_equal(np.frombuffer(legend, np.uint8).reshape(110, 120, 4)[..., 2::-1], render("--scene", "cut", "--overlay", "overdraw", size="480x360")[250:, :120, :3])
