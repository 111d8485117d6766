"""What each release promised still holds. Its headers and its recorded results are in the folder of its number."""
import json
import os
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from observe import (ADDRESSES, CLIENT_RUNS, HERE, LIT_PICTURES, MODEL_CLIENTS, PICTURES, PYTHON_CLIENTS, REPORTS, SUITE, addresses_as_read, compile_client,
                     configuration_as_read, draw, draw_lit, library_of, options_of, output_of, run_client, run_model_client, run_program, run_python_client)
from PIL import Image

BUILD = Path(os.environ.get("ADJUGATE_BUILD", HERE.parents[1] / "build"))
# How many sizes, offsets and constants each has, and how many functions. They show that the parsing below finds them all.
RELEASES = {"1.0.0": (486, 14), "1.1.0": (846, 33), "1.2.0": (1224, 45)}
each_release = pytest.mark.parametrize("release", RELEASES)
needs_python = pytest.mark.skipif(not list(BUILD.glob("renderer/python/adjugate/_native*.so")), reason="the Python package is not built")


def headers_of(release):
    return re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in sorted((HERE / release).glob("*.h"))), flags=re.S)


def functions_of(release):
    return re.findall(r"^ADJ_API ([^;]*?(adj_\w+)\([^;]*;)", headers_of(release), re.M)


def recorded(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text())


def is_nearly_the_same(picture, before):
    return (np.abs(picture.astype(int) - before).max(axis=2) <= 3).mean() >= 0.995


def assert_nearly_the_same(picture, before):
    assert is_nearly_the_same(picture, before)


def assert_as_released(release, name, picture, digest):
    assert digest == recorded(release, "digests")[name]
    if "client-pbr" not in name:
        assert_nearly_the_same(picture, np.asarray(Image.open(HERE / release / f"pictures/{name}.png")))


def layout_probe(release):
    """A program that prints each released size, offset and constant, and declares each function and field again."""
    facts, checks = re.findall(r"\bADJ_(?!API|EXPORTING|VERSION)[A-Z\d_]+\b", headers_of(release)), []
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\} \1;", headers_of(release), re.S):
        facts += [f"sizeof({name})", f"_Alignof({name})"]
        for field in re.findall(r"(\w+)(?:\[\w+\])*[,;]|\(\*(\w+)\)", body):
            if (field := "".join(field)) != "reserved" and not re.search(rf"\)\([^)]*\b{field},", body):
                facts += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
                checks.append(f"_Static_assert(__builtin_types_compatible_p(__typeof__((({name} *)0)->{field}), "
                              f'__typeof__(((struct old_{name} *)0)->{field})), "{name}.{field}");')
        checks.insert(0, f"struct old_{name} {{{body}}};")
    prints = "".join(f'printf("{fact} %zu\\n", (size_t)({fact}));\n' for fact in facts)
    includes = [f"#include <{path.name}>" for path in (HERE / release).glob("*.h")]
    return "\n".join([*includes, "#include <stdio.h>", *checks, *(f for f, _ in functions_of(release)), f"int main(void) {{{prints}}}"])


@each_release
def test_structs_constants_and_prototypes_are_as_released(release, tmp_path):
    def layout(headers):
        output_of("cc", "-std=c11", "-I", headers, "-xc", "-", "-o", tmp_path / "probe", input=layout_probe(release).encode())
        return output_of(tmp_path / "probe").decode().splitlines()

    before = layout(HERE / release)
    assert layout(HERE.parents[1] / "renderer/include") == before and len(before) == RELEASES[release][0]


@each_release
def test_every_released_symbol_is_exported_by_its_library(release):
    def exported(name):
        return output_of("nm", "-D", "--defined-only", "--format=just-symbols", library_of(BUILD, name)).decode().split()

    model_header = HERE / release / "adjugate_model.h"
    in_model_library = re.findall(r"^ADJ_API [^;(]*?(\w+)\(", model_header.read_text(), re.M) if model_header.exists() else []
    names = {name for _, name in functions_of(release)}
    assert len(names) == RELEASES[release][1]
    assert names - set(in_model_library) <= set(exported("adjugate")) and set(in_model_library) <= set(exported("adjugate-model"))


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    program = tmp_path_factory.mktemp("client") / "client"
    compile_client(BUILD, HERE / "1.0.0", program)
    return program


@pytest.mark.parametrize("name", CLIENT_RUNS)
def test_a_released_client_draws_what_it_did(client, name):
    assert_as_released("1.0.0", name, *run_client(BUILD, client, name))


@pytest.mark.parametrize("release", MODEL_CLIENTS)
def test_a_released_client_of_the_model_library_draws_what_it_did(release):
    assert_as_released(release, "model-client", *run_model_client(BUILD, HERE / release))


@pytest.mark.parametrize("release, name", [(release, name) for release in PICTURES for name in PICTURES[release]])
def test_a_released_command_draws_what_it_did(release, name):
    assert_as_released(release, name, *draw(BUILD, PICTURES[release][name]))


@pytest.mark.parametrize("name", LIT_PICTURES)
def test_the_default_look_is_as_stored_and_would_not_be_without_any_one_effect(name):
    stored = np.asarray(Image.open(HERE / f"looks/{name}.png"))
    assert_nearly_the_same(draw_lit(BUILD, name), stored)
    assert [effect for effect in LIT_PICTURES[name][1] if is_nearly_the_same(draw_lit(BUILD, name, f"--{effect}=off"), stored)] == []


@each_release
def test_every_released_option_and_choice_is_taken(release):
    today = options_of(BUILD)
    for option, words in recorded(release, "options").items():
        assert option in today
        for word in words:
            run_program(BUILD, f"{option} {word} --help" if option == "--panel" else f"render {option} {word} --help")
    assert set(recorded(release, "options")["--scene"]) <= set(today["--scene"])


@pytest.mark.parametrize("release", ADDRESSES)
def test_a_released_address_means_what_it_did(release):
    assert addresses_as_read(BUILD, release) == recorded(release, "addresses")


def test_a_released_configuration_file_means_what_it_did():
    assert configuration_as_read(BUILD, HERE / "1.2.0/config") == recorded("1.2.0", "configuration")


@needs_python
@pytest.mark.parametrize("release", PYTHON_CLIENTS)
def test_a_released_script_gets_what_it_did(release, tmp_path):
    run_python_client(BUILD, release, tmp_path / "now.npz")
    now = np.load(tmp_path / "now.npz")
    for name, before in np.load(HERE / release / "python.npz").items():
        assert now[name].dtype == before.dtype and now[name].shape == before.shape, name
        if before.dtype == np.uint8:
            assert_nearly_the_same(now[name], before)
        else:
            assert np.allclose(now[name], before, atol=1e-4) if before.dtype.kind == "f" else np.array_equal(now[name], before), name


@needs_python
def test_released_pickles_open_whole(monkeypatch):
    monkeypatch.syspath_prepend(BUILD / "renderer/python")
    from python_client import PLAIN, adjugate

    stored, before = pickle.loads((HERE / "1.1.0/objects.pickle").read_bytes()), np.load(HERE / "1.1.0/python.npz")
    assert len(stored["models"]) == 6
    for name, model in stored["models"].items():
        assert_nearly_the_same(adjugate.render(model, point_size=3, **PLAIN).colour, before[name])
    assert_nearly_the_same(adjugate.render(stored["scene"], **PLAIN).colour, stored["scene_colour"])
    picture = pickle.loads(pickle.dumps(stored["picture"]))
    assert picture.size == (64, 48) and np.array_equal(picture.colour, before["scene"]) and picture._repr_png_().startswith(b"\x89PNG")
    assert all(np.array_equal(getattr(picture, name), before[name]) for name in ("depth", "normals", "ids"))


@needs_python
def test_released_pickles_of_scenes_materials_and_lights_open_whole(monkeypatch):
    monkeypatch.syspath_prepend(BUILD / "renderer/python")
    from python_scene_client import LIT, PLAIN, adjugate

    stored, before = pickle.loads((HERE / "1.2.0/objects.pickle").read_bytes()), np.load(HERE / "1.2.0/python.npz")
    assert len(stored["models"]) == 7
    for name, model in stored["models"].items():
        assert_nearly_the_same(adjugate.render(model, view="iso", **PLAIN).colour, before[name])
    assert_nearly_the_same(adjugate.render(stored["scene"], **LIT, **stored["lighting"]).colour, before["scene"])
    picture = pickle.loads(pickle.dumps(stored["picture"]))
    assert np.array_equal(picture.colour, before["scene"])
    assert all(np.array_equal(getattr(picture, name), before[name]) for name in ("depth", "instances", "amodal_masks", "boxes", "pose", "intrinsics"))


def assert_has_fields(now, before, exactly):
    if isinstance(before, dict):
        for key, value in before.items():
            assert_has_fields(now[key], value, exactly)
    elif isinstance(before, list):
        assert len(now) == len(before)
        for pair in zip(now, before):
            assert_has_fields(*pair, exactly)
    else:
        assert type(now) is type(before) and (not exactly or now == before)


@each_release
@pytest.mark.parametrize("name", REPORTS)
def test_json_keeps_its_fields(release, name):
    now, before = json.loads(run_program(BUILD, REPORTS[name])), recorded(release, name)
    if name == "inspect":
        assert now.pop("colour") == pytest.approx(before.pop("colour"), abs=3)
    assert_has_fields(now, before, exactly=name != "bench")


@each_release
def test_compare_reads_a_released_benchmark(release):
    words, before = REPORTS["bench"] + f" --compare {release}/bench.json", recorded(release, "bench")["frame_ms"]["median"]
    now = json.loads(run_program(BUILD, words))
    assert now["compare"]["median_before"] == before
    assert now["compare"]["change_percent"] == pytest.approx(100 * (now["frame_ms"]["median"] / before - 1), abs=0.01)
    assert re.search(rf"median frame, ms +\| +[\d.]+ \| +{before:.2f} .*%", run_program(BUILD, words.replace("--json", "")).decode())


def test_the_suite_keeps_its_fields_and_compares_with_a_released_run():
    now, before = json.loads(run_program(BUILD, SUITE + " --compare 1.2.0/suite.json")), recorded("1.2.0", "suite")
    assert_has_fields({**now, "scenes": now["scenes"][:len(before["scenes"])]}, before, exactly=False)  # later versions add workloads
    assert now["compare"]["score_before"] == before["score"]
