"""What version 1.0.0 promised still holds. Its headers and its recorded results are in 1.0.0/."""
import json
import os
import re
from pathlib import Path

import numpy as np
import pytest
from observe import CLIENT_RUNS, HERE, PICTURES, REPORTS, compile_client, draw, library_of, options_of, output_of, run_client, run_program
from PIL import Image

RELEASE = HERE / "1.0.0"
BUILD = Path(os.environ.get("ADJUGATE_BUILD", HERE.parents[1] / "build"))
HEADERS = re.sub(r"/\*.*?\*/", "", (RELEASE / "adjugate.h").read_text() + (RELEASE / "adjugate_debug.h").read_text(), flags=re.S)
FUNCTIONS = re.findall(r"^ADJ_API ([^;]*?(adj_\w+)\([^;]*;)", HEADERS, re.M)


def recorded(name):
    return json.loads((RELEASE / f"{name}.json").read_text())


def assert_as_released(name, picture, digest):
    assert digest == recorded("digests")[name]
    if "pbr" not in name:
        difference = np.abs(picture.astype(int) - np.asarray(Image.open(RELEASE / f"pictures/{name}.png"))).max(axis=2)
        assert (difference <= 3).mean() >= 0.995


def layout_probe():
    """A program that prints each released size, offset and constant, and declares each function and field again."""
    facts, checks = re.findall(r"\bADJ_(?!API)[A-Z\d_]+\b", HEADERS), []
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\} \1;", HEADERS, re.S):
        facts += [f"sizeof({name})", f"_Alignof({name})"]
        for field in re.findall(r"(\w+)(?:\[\w+\])*[,;]|\(\*(\w+)\)", body):
            if (field := "".join(field)) != "reserved" and not re.search(rf"\)\([^)]*\b{field},", body):
                facts += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
                checks.append(f"_Static_assert(__builtin_types_compatible_p(__typeof__((({name} *)0)->{field}), "
                              f'__typeof__(((struct old_{name} *)0)->{field})), "{name}.{field}");')
        checks.insert(0, f"struct old_{name} {{{body}}};")
    prints = "".join(f'printf("{fact} %zu\\n", (size_t)({fact}));\n' for fact in facts)
    return "\n".join(["#include <adjugate_debug.h>\n#include <stdio.h>", *checks, *(f for f, _ in FUNCTIONS), f"int main(void) {{{prints}}}"])


def test_structs_constants_and_prototypes_are_as_released(tmp_path):
    def layout(headers):
        output_of("cc", "-std=c11", "-I", headers, "-xc", "-", "-o", tmp_path / "probe", input=layout_probe().encode())
        return output_of(tmp_path / "probe").decode().splitlines()
    assert layout(HERE.parents[1] / "renderer/include") == layout(RELEASE) and len(layout(RELEASE)) == 486


def test_every_released_symbol_is_exported():
    exported = output_of("nm", "-D", "--defined-only", "--format=just-symbols", library_of(BUILD)).decode().split()
    assert len(FUNCTIONS) == 14 and {name for _, name in FUNCTIONS} <= set(exported)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    program = tmp_path_factory.mktemp("client") / "client"
    compile_client(BUILD, RELEASE, program)
    return program


@pytest.mark.parametrize("name", CLIENT_RUNS)
def test_a_released_client_draws_what_it_did(client, name):
    assert_as_released(name, *run_client(BUILD, client, name))


@pytest.mark.parametrize("name", PICTURES)
def test_a_released_command_draws_what_it_did(name):
    assert_as_released(name, *draw(BUILD, name))


def test_every_released_option_and_choice_is_taken():
    today = options_of(BUILD)
    for option, words in recorded("options").items():
        assert option in today
        for word in words:
            run_program(BUILD, f"render {option} {word} --help")
    assert set(recorded("options")["--scene"]) <= set(today["--scene"])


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


@pytest.mark.parametrize("name", REPORTS)
def test_json_keeps_its_fields(name):
    now, before = json.loads(run_program(BUILD, REPORTS[name])), recorded(name)
    if name == "inspect":
        assert now.pop("colour") == pytest.approx(before.pop("colour"), abs=3)
    assert_has_fields(now, before, exactly=name != "bench")


def test_compare_reads_a_released_benchmark():
    words, before = REPORTS["bench"] + " --compare 1.0.0/bench.json", recorded("bench")["frame_ms"]["median"]
    now = json.loads(run_program(BUILD, words))
    assert now["compare"] == {"median_before": before, "change_percent": pytest.approx(100 * (now["frame_ms"]["median"] / before - 1), abs=0.01)}
    assert re.search(rf"median +[\d.]+ +{before:.3f} .*%", run_program(BUILD, words.replace("--json", "")).decode())
