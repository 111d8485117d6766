"""Options, cameras, time, and the bench and info commands."""
import json
import os
import platform
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, JELLYFISH, ROOT, SQUARE, Gltf, covered, info, read_image, render, run


@pytest.mark.parametrize("arguments, words", [
    ("render --sise 4x4", "did you mean --size"), ("render --size 0x4", "--size: expected WxH"),
    ("render --size 16385x1", "16384"), ("render --shading lambret", "did you mean lambert"),
    ("render --overlay tiles,blok", "did you mean blocks"), ("render --msaa 2", "1 or 4"),
    ("render --eye 1,2", "X,Y,Z"), ("render --time nan", "--time"), ("render --fps 0", "--fps"),
    ("render --threads 0", "--threads"), ("render --background red", "RRGGBB"), ("render --frames", "--frames"),
    ("render --plain=1", "no value"), ("render --scene shocase", "did you mean showcase"),
    ("render --near 2 --far 1", "--far"), ("render --eye 1,1,1 --target 1,1,1", "--eye"), ("render", "-o"),
    ("render -o a.bmp", ".png"), ("render -o a.png --frames 2", "%04d"), ("render -o a.png --inspect 1280,0", "--inspect"),
    ("render -o a.jpg --background transparent", "alpha"), ("render" + " --clip-plane 0,1,0,0" * 9, "at most 8"),
    ("render a b -o c.png", "folder"), ("rendr", "did you mean render"), ("info", "MODEL"), ("-o a.png", "render"),
    (f"render {JELLYFISH} -o a.png --animation fly", "0 swim"), (f"render {JELLYFISH} -o a.png --camera 0", "--camera"),
    ("bench --isa " + ("neon" if platform.machine() == "x86_64" else "avx2"), "this CPU"),
])
def test_wrong_usage_says_what_was_expected(arguments, words):
    result = run(*arguments.split(), status=2)
    assert words in result.message and result.message.count("\n") == 1 and not result.stdout and not os.listdir()


def test_every_option_and_scene_is_in_the_manual():
    manual = (ROOT / "docs/command-line.md").read_text()
    names = re.findall(r"^  (--[\w-]+)", run("--help").stdout.decode(), re.M) + re.findall(r"^\w+", run("--list-scenes").stdout.decode(), re.M)
    assert len(names) > 50 and [name for name in names if f"`{name}" not in manual] == []
    assert not re.findall(r"^  --[\w-]+ [A-Z]{2,}[a-z]", run("--help").stdout.decode(), re.M), "a placeholder runs into its help"
    assert re.fullmatch(rb"adjugate \d+\.\d+\.\d+\n", run("--version").stdout)


def test_the_window_needs_a_display_and_says_what_does_not():
    assert "render" in run(status=1).message


@pytest.mark.parametrize("view", ["--time 3", "--time 19", "--time 36", "--time 45 --tone-map off --msaa 1", f"{JELLYFISH} --orbit 40 --first-frame 1"])
def test_shortcuts_do_not_depend_on_the_width_of_a_vector(view):
    assert np.array_equal(render(*view.split(), size="800x600"), render(*view.split(), "--isa=portable", size="800x600"))


def test_the_showcase_is_rich_and_the_same_on_every_path():
    facts = json.loads(run("info", "--scene", "showcase", "--json").stdout)
    assert facts["triangles"] >= 35_000 and facts["materials"] >= 15
    best = render("--time", 2, size="128x72")
    assert np.array_equal(best, render("--time=2", "--threads=3", "--isa=portable", "--traversal=bbox", size="128x72"))
    assert len(np.unique(best.reshape(-1, 4), axis=0)) > 3000


@pytest.mark.parametrize("scale, offset", [(1e-6, 0), (1e3, 0), (1, 1e6), (1e-6, 0.5), (1e12, 0)])
def test_any_size_and_place_is_framed_alike(scale, offset):
    expected = covered(render(Gltf().save(), "--plain"))
    model = Gltf()
    model["nodes"][0].update(scale=[scale] * 3, translation=[offset * 1.1] * 3)
    assert 0.3 < expected.mean() < 0.8 and not expected[[0, -1]].any() and not expected[:, [0, -1]].any()
    assert (covered(render(model.save(), "--plain")) != expected).sum() < 5


def test_vertices_far_from_the_origin_keep_their_shape():
    far = Gltf(np.array(SQUARE) + 2e6).save("far.glb")
    assert (covered(render(far, "--plain")) != covered(render(Gltf().save(), "--plain"))).sum() < 5


def test_a_frame_of_an_orbit_turns_anticlockwise_from_above():
    view = [JELLYFISH, "--plain", "--animation", "none", "--target", "0,0,0"]
    turned = render(*view, "--eye", "0,1,5", "--orbit", 30, "--first-frame", 3)
    assert np.abs(turned - render(*view, "--eye", "5,1,0")).max() <= 1 < np.abs(turned - render(*view, "--eye", "-5,1,0")).max()


def test_planes_cut_where_they_are_put():
    path = Gltf().save()
    kept = covered(render(path, *HEAD_ON, "--clip-plane", "1,0,0,0.5", "--clip-plane=0,-1,0,0"))
    assert kept[32:, 16:].all() and kept.sum() == 32 * 48
    assert not covered(render(path, *HEAD_ON, "--near", 1.01)).any() and not covered(render(path, *HEAD_ON, "--far", 0.99)).any()


def test_options_given_with_plain_override_it():
    path = Gltf().save()
    assert (render(path, "--background", "336699", "--plain")[0, 0] == [0x33, 0x66, 0x99, 255]).all()
    assert len(np.unique(render(path, "--plain", "--shading", "unlit"))) == 2 < len(np.unique(render(path, "--msaa", 4, "--plain", "--shading", "unlit")))


def test_a_white_metal_is_white_in_a_white_environment():
    assert render(Gltf().save(), *HEAD_ON, "--shading", "pbr", "--environment", "white").min() >= 254


def test_an_hdr_file_lights_the_scene_or_is_refused():
    whole = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 8\n" + b"\2\2\0\10\x88\x7f\x88\x00\x88\x00\x88\x80" + b"\x7f\0\0\x80" * 8
    Path("red.hdr").write_bytes(whole)
    assert abs(render(Gltf().save(), *HEAD_ON, "--shading", "pbr", "--environment", "red.hdr")[9, 9] - [187, 6, 6, 255]).max() <= 2
    Path("red.hdr").write_bytes(whole[:-3])
    assert "red.hdr: it is cut off" in run("render", "--environment", "red.hdr", "-o", "a.png", status=1).message


def test_bench_times_the_frames_that_render_draws():
    options = [JELLYFISH, "--size", "96x64", "--orbit", 7, "--threads", 2]
    text = run("bench", *options, "--frames", 4, "--json", "-o", "last.png").stdout
    result = json.loads(text)
    times = result["frame_ms"]
    assert 0 < times["min"] <= times["median"] <= times["p99"] <= times["max"] and (result["frames"], result["threads"]) == (4, 2)
    assert result["pixels_tested"] > 0 < result["pixels_covered"] and result["peak_memory_mb"] > 1
    assert sum(result["stages_ms"].values()) <= times["mean"] + 0.01
    assert np.array_equal(read_image("last.png"), render(*options, "--first-frame", 3))
    Path("old.json").write_bytes(text)
    assert re.search(r"median .*%", run("bench", *options, "--frames", 2, "--compare", "old.json").stdout.decode())
    assert "jellyfish.glb" in run("bench", "--compare", JELLYFISH, status=1).message


def test_info_describes_the_shipped_model():
    facts = info(JELLYFISH)
    assert facts["triangles"] == 2 * (48 * 14 + 12 * 5 * 16) and facts["animations"][0]["name"] == "swim" and not facts["warnings"]
    assert "3,264" in run("info", JELLYFISH).stdout.decode()
