"""What `render` writes, and that a failure loses nothing."""
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import HEAD_ON, JELLYFISH, PROGRAM, ROOT, SQUARE_UVS, Gltf, picture_bytes, read_image, render, run
from PIL import Image, ImageSequence

MOVIE = ["render", JELLYFISH, "--size", "65x49", "--orbit", 11, "--fps", 10]


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def read_pfm(path):
    kind, size, scale, data = Path(path).read_bytes().split(b"\n", 3)
    assert scale == b"-1.0"
    return np.frombuffer(data, "<f4").reshape(*map(int, size.split()[::-1]), {b"Pf": 1, b"PF": 3}[kind])[::-1]


def test_a_split_run_equals_a_whole_one():
    for folder, ranges in {"whole": [(0, 11)], "split": [(7, 4), (0, 6), (6, 1)]}.items():
        os.mkdir(folder)
        for first, count in ranges:
            run(*MOVIE, "--first-frame", first, "--frames", count, "-o", f"{folder}/f%04d.png")
    assert contents("whole") == contents("split") and len(set(contents("whole").values())) == 11 and "f0010.png" in contents("whole")


@pytest.mark.parametrize("scene", re.findall(r"^\w+", run("--list-scenes").stdout.decode(), re.M))
def test_a_frame_of_a_built_in_scene_does_not_depend_on_those_before_it(scene):
    run("render", "--scene", scene, "--size", "64x64", "--fps", 2, "--frames", 3, "-o", "f%d.png")
    assert np.array_equal(read_image("f2.png"), render("--scene", scene, "--fps", 2, "--first-frame", 2))


def test_a_textured_still_equals_its_frame_in_a_sequence():
    run("render", "--scene", "cut", "--size", "64x64", "--frames", 12, "-o", "f%d.png")
    assert np.array_equal(read_image("f11.png"), render("--scene", "cut", "--first-frame", 11))


def test_a_name_is_never_a_format():
    run(*MOVIE, "--frames", 2, "-o", "%s%n 100%-%2d.png")
    assert sorted(os.listdir()) == ["%s%n 100%-00.png", "%s%n 100%-01.png"]


def test_jpeg_and_video_show_the_same_picture():
    video = run(*MOVIE, "--frames", 3, "-o", "-").stdout
    assert video.startswith(b"YUV4MPEG2 W65 H49 F10:1 ")
    subprocess.run(["ffmpeg", "-v", "error", "-i", "-", "v%d.png"], input=video, check=True)
    run(*MOVIE, "--first-frame", 2, "-o", "a.jpg")
    expected = render(*MOVIE[1:], "--first-frame", 2)
    assert np.abs(read_image("v3.png") - expected).mean() < 2.5 and np.abs(read_image("a.jpg") - expected).mean() < 1.5
    assert not Path("v4.png").exists()


@pytest.mark.parametrize("size", ["65x49", "1279x576", "640x577", "1280x720", "1921x1081"])
def test_the_manuals_video_recipe_keeps_its_colours(size):
    recipe = re.search(r"\| (ffmpeg (?:.*\\\n)*.*)", (ROOT / "docs/command-line.md").read_text())[1]
    video = run("render", Gltf().save(), "--plain", "--background", "14c83c", "--size", size, "-o", "-").stdout
    subprocess.run(recipe, shell=True, input=video, check=True, capture_output=True)
    assert b"bt709" in subprocess.run("ffprobe -v error -show_entries stream=color_space turntable.mp4".split(), capture_output=True).stdout
    subprocess.run("ffmpeg -v error -i turntable.mp4 -sws_flags accurate_rnd+full_chroma_int a.png".split(), check=True)
    assert np.abs(read_image("a.png")[[1, -1], [1, -1]] - [20, 200, 60, 255]).max() <= 4


def test_an_untagged_hd_video_is_what_players_assume():
    video = run("render", Gltf().save(), "--plain", "--background", "14c83c", "-o", "-").stdout
    subprocess.run("ffmpeg -v error -i - -vf scale=in_color_matrix=bt709 a.png".split(), input=video, check=True)
    assert np.abs(read_image("a.png")[0, 0] - [20, 200, 60, 255]).max() <= 4


def test_linear_light_is_unclamped_as_pfm_and_exr():
    model = Gltf([(-1, 1, 0), (-1, 0, 0), (1, 1, 0)])
    model.primitive["material"] = 0
    model["materials"] = [{"emissiveFactor": [1, 0.5, 0.125], "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 8}}}]
    view = ["render", model.save(), *HEAD_ON, "--shading", "pbr", "--environment", "none", "--size", "70x70", "--background", "transparent"]
    for name in ("a.pfm", "a.exr"):
        run(*view, "-o", name)
    run(*view, "--tone-map", "aces", "-o", "mapped.pfm")
    light = read_pfm("a.pfm")
    assert light[5, 5].tolist() == [8, 4, 1] and not light[60].any() and 0.9 < read_pfm("mapped.pfm").max() <= 1
    planes = subprocess.run("ffmpeg -v error -i a.exr -f rawvideo -".split(), capture_output=True, check=True).stdout
    green, blue, red, alpha = np.frombuffer(planes, "<f4").reshape(4, 70, 70)
    assert np.array_equal(np.dstack([red, green, blue]), light) and np.array_equal(alpha, red / 8)


def test_format_decides_for_a_name_that_does_not():
    run(*MOVIE, "-o", "thumb.XA1B2", "--format", "jpg")
    run(*MOVIE, "-o", "a.png", "--format", "jpg")
    assert contents()["thumb.XA1B2"].startswith(b"\xff\xd8") and contents()["a.png"].startswith(b"\x89PNG")


def test_transparent_edges_keep_their_colour():
    image = render(Gltf().save(), "--shading", "unlit", "--background", "transparent")
    assert set(np.unique(image[..., 3])) == {0, 64, 128, 191, 255} and (image[image[..., 3] > 0][:, :3] == 255).all()


def test_depth_and_normals():
    path = Gltf([(-1, 1, -1), (-1, 0, -1), (1, 1, -1)]).save()
    run("render", path, *HEAD_ON, "--size", "64x32", "--depth", "d.pfm", "--normals", "n.pfm")
    run("render", path, *HEAD_ON, "--size", "64x32", "--depth", "o.pfm", "--normals", "n.png")
    depth = read_pfm("d.pfm")
    assert depth[9, 26] == pytest.approx(2) and np.isinf(depth[16:]).all() and contents()["o.pfm"] == contents()["d.pfm"]
    assert read_pfm("n.pfm")[9, 26].tolist() == [0, 0, 1] and read_image("n.png")[[9, 30], 26].tolist() == [[128, 128, 255, 255], [0, 0, 0, 0]]


def test_many_models_with_one_bad_and_names_that_collide():
    os.mkdir("other")
    shutil.copy(JELLYFISH, "other/Thing.glb")
    Path("bad.stl").touch()
    result = run("render", Gltf().save("thing.gltf"), "bad.stl", "other/Thing.glb", "-o", "out", "--size", "64x64", status=1)
    assert "bad.stl" in result.message and sorted(os.listdir("out")) == ["Thing-2.png", "thing.png"]
    assert np.array_equal(read_image("out/Thing-2.png"), render(JELLYFISH))


def test_an_input_is_never_overwritten():
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture("model.png")
    Path("model.png").write_bytes(picture_bytes([[7]]))
    os.symlink(model.save(), "link.png")
    before = contents()
    for output in ("model.gltf", "link.png", "./model.png"):
        assert "input" in run("render", "model.gltf", "-o", output, status=2).message
    run("render", "model.gltf", "-o", ".", "--size", "8x8")
    assert contents() == {**before, "model-2.png": contents()["model-2.png"]}


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.pfm", "a.exr"])
def test_a_failed_write_leaves_the_earlier_file(name):
    Path(name).write_bytes(b"earlier")
    result = run(*MOVIE, "-o", name, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300)))
    assert f"{name}: cannot write: File too large" in result.message and contents() == {name: b"earlier"}


def test_a_full_disk_a_missing_folder_and_a_closed_pipe():
    with open("/dev/full", "wb") as full:
        assert "No space left" in run(*MOVIE, "-o", "-", status=1, stdout=full).message
        assert "No space left" in run("info", JELLYFISH, status=1, stdout=full).message
    assert "folder does not exist" in run(*MOVIE, "-o", "gone/a.png", status=1).message
    readable, writable = os.pipe()
    os.close(readable)
    assert "closed the pipe" in run(*MOVIE, "--frames", 9, "-o", "-", status=1, stdout=writable).message
    assert not os.listdir()


def test_a_terminal_gets_a_progress_bar_and_ctrl_c_leaves_whole_files():
    ours, theirs = pty.openpty()
    job = subprocess.Popen([PROGRAM, *map(str, MOVIE), "--frames", "999999", "-o", "f%d.png"], stderr=theirs)
    os.close(theirs)
    shown, deadline = b"", time.time() + 120
    while b"left" not in shown and time.time() < deadline:
        shown += os.read(ours, 4096)
    job.send_signal(signal.SIGINT)
    while b"interrupted" not in shown:
        shown += os.read(ours, 4096)
    assert job.wait() == 1 and b"of 999,999" in shown
    assert all(name.startswith("f") and read_image(name).shape == (49, 65, 4) for name in os.listdir())
    assert run(*MOVIE, "--frames", 60, "-o", "g%d.png").message == ""


@pytest.mark.parametrize("radiance", [0.02, 30])
def test_automatic_exposure_brings_any_light_to_the_same_grey(radiance):
    exponent = int(np.ceil(np.log2(radiance)))
    texel = bytes([int(256 * radiance / 2**exponent)] * 3 + [128 + exponent])
    Path("even.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n" + 2 * texel)
    view = [Gltf().save(), "--environment", "even.hdr", "--eye", "0,0,3", "--target", "0,0,0"]
    assert abs(render(*view)[32, 32, 1] - 118) > 60
    assert render(*view, "--exposure", "auto")[32, 32, 1] == pytest.approx(118, abs=6)


def test_a_refined_room_with_no_light_says_why_it_is_black():
    view = ["render", "--scene", "hall", "--size", "96x64", "-o", "out.png"]
    assert "nearly black" in run(*view, "--refine", 16).message and "--exposure auto" in run(*view, "--refine", 16).message
    assert run(*view).message == run("render", JELLYFISH, *view[3:], "--refine", 4).message == ""


@pytest.mark.parametrize("fps", [10, 24, 50, 60, 240])
def test_a_gif_keeps_its_length_with_delays_that_players_honour(fps):
    run("render", "--scene", "fan", "--size", "16x16", "--orbit", 1, "--frames", 2 * fps, "--fps", fps, "-o", "a.gif")
    delays = [frame.info["duration"] for frame in ImageSequence.Iterator(Image.open("a.gif"))]
    assert abs(sum(delays) - 2000) <= 10 and min(delays) >= 20 and len(delays) >= 2 * min(fps, 48)


def test_models_of_one_name_are_numbered_and_a_long_name_is_cut_between_characters():
    names = [f"{i}/{name}.obj" for i, name in enumerate(["a", "A-3", *["a"] * 99, "x" + "語" * 80])]
    for name in map(Path, names):
        name.parent.mkdir()
        name.write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    run("render", *names, "--plain", "--size", "8x8", "-o", "out/")
    assert set(os.listdir("out")) == {"a.png", "a-2.png", "A-3.png", *(f"a-{i}.png" for i in range(4, 102)), "x" + "語" * 76 + ".png"}


def test_inspecting_stops_when_its_reader_has_gone():
    process = subprocess.Popen([PROGRAM, "render", "--scene", "fan", "--size", "8x8", "--inspect", "4,4", "--frames", "99999", "-o", "%d.png"],
                               stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.readline()
    process.stdout.close()
    assert b"closed the pipe" in process.stderr.read() and process.wait() == 1 and len(os.listdir()) < 9999


@pytest.mark.parametrize("name, cause", [("/proc/a.png", "no file can be made in its folder"), ("no/such/", "does not exist"), ("/dev/null/a/", "Not a directory")])
def test_a_folder_that_cannot_be_written_gives_its_own_cause(name, cause):
    assert cause in run("render", "--scene", "fan", "-o", name, status=1).message


def test_a_plot_is_well_formed_whatever_the_models_name():
    run("bench", shutil.copy(JELLYFISH, "a\ufffe<\uffff.glb"), "--size", "8x8", "--frames", 2, "--plot", "a.svg")
    assert "a?<?" in "".join(ElementTree.parse("a.svg").getroot().itertext())
