"""Bounced light, against a path tracer."""
import json
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import Gltf, read_image, render, run

sys.path.append(str(Path(__file__).parents[1] / "bench"))
from room_models import CORNER, MIDDLE, REFERENCES, ROOMS, TRUE_LIGHT, Room, differences, gltf, read_light, room_arguments, save_room, shell  # noqa: E402


@pytest.mark.parametrize("name, how", [("study", "--bounce=on"), ("turned", "--bounce=on"), ("door", "--refine=64"), ("site", "--bounce=on"), ("lamp", "--bounce=on")])
def test_a_room_is_within_five_levels_of_the_path_tracer(name, how):
    run("render", *room_arguments(name, Path()), *TRUE_LIGHT, *how.split("="), "-o", "light.pfm")
    errors = differences(read_light(Path("light.pfm")), read_light(REFERENCES / f"{name}.pfm"))
    assert abs(errors).mean() < 5
    assert abs(errors.reshape(6, 6, 8, 8, 3).mean((1, 3))).max() < 16, "one part of the room is wrong"


def test_an_eye_at_the_window_keeps_the_rooms_fine_grid_and_its_bright_sky():
    at_window = replace(ROOMS["site"], eye=(-0.8, 1.6, 1.78), target=(1.2, 1.2, 1.5))
    green = render(*save_room(at_window, Path("site.gltf")), "--bounce", "on", "--exposure", 2, size="64x40")[..., 1]
    back_room, wall, sky = green[18, 19], green[18, 5], green[6, 56]
    assert back_room < 70 < wall < 160 and sky > 220


def test_a_sealed_room_lets_no_sun_in_and_stays_legible_unless_it_has_an_exposure():
    sealed = save_room(Room("", shell(3, 2.7, 2, 0.01), CORNER, MIDDLE), Path("sealed.gltf"))
    view = ["render", *sealed, "--environment", "sky", "--size", "160x90", "-o", "room.png"]
    assert "no light reaches this room, which has no opening and no lamp, so it is black" in run(*view, "--bounce", "on", "--exposure", 4).message
    assert read_image("room.png")[..., :3].max() < 8, "a five-thousandth of the light outside"
    assert "so it is lit as if it had no roof" in run(*view, "--refine", 4).message
    assert read_image("room.png")[..., :3].mean() > 40


def test_what_moves_is_lit_by_the_probes_and_is_not_in_them():
    room = gltf(ROOMS["panel"])
    crate = len(room["nodes"]) - 2
    keys = Gltf()
    keys.animate("translation", [0, 1, 2], [room["nodes"][crate]["translation"], (0.5, 0, -1), (0, 0, 0)])
    document = json.loads(keys.save("keys.gltf").read_text())
    room["accessors"] += [{**accessor, "bufferView": accessor["bufferView"] + 1} for accessor in document["accessors"]]
    room["bufferViews"] += [{**view, "buffer": 1} for view in document["bufferViews"]]
    room["buffers"] += document["buffers"]
    room["animations"] = [{"samplers": [{"input": 2, "output": 3}], "channels": [{"sampler": 0, "target": {"node": crate, "path": "translation"}}]}]
    view = save_room(replace(ROOMS["panel"], eye=(-2.5, 2, 1.5)), Path("moving.gltf"))
    Path("moving.gltf").write_text(json.dumps(room))
    run("render", *view, "--bounce", "on", "--environment", "none", "--occlusion", "off", "--exposure", 1, "--frames", 2, "--fps", 1, "--size", "160x90", "-o", "frame%d.png")
    first, second = read_image("frame0.png").astype(int), read_image("frame1.png").astype(int)
    moved = (first != second).any(-1)
    assert 50 < moved.sum() < 0.1 * moved.size and second[moved][:, :3].mean() > 60


def test_the_overlay_turns_the_probes_on_and_shows_them_as_balls():
    view = [*room_arguments("study", Path()), "--environment", "white", "--exposure", 2, "--legends", "off", "--target", "-2.7,1.5,-2", "--fov", 30]
    red, green, _, _ = render(*view, "--overlay", "probes").astype(int).transpose(2, 0, 1)
    assert 0.03 < (green > 0.7 * red).mean() < 0.6, "pale balls in front of the red wall"


def test_a_refinement_from_outside_has_no_probes():
    model = room_arguments("study", Path())[0]
    assert np.array_equal(render(model, "--refine", 2), render(model, "--refine", 2, "--bounce", "off"))


def test_bench_leaves_the_fill_out_of_its_frames():
    result = json.loads(run("bench", room_arguments("study", Path())[0], "--bounce", "on", "--size", "32x32", "--frames", 2, "--json").stdout)
    assert result["prepare_ms"] > result["frame_ms"]["max"]
