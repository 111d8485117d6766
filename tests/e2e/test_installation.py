"""The installed program and library, used from outside the checkout."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, read_image

BUILD = os.environ.get("ADJUGATE_BUILD", ROOT / "build")


def shell(command, env=None):
    result = subprocess.run(["bash", "-ec", command], env=env, capture_output=True)
    assert result.returncode == 0, result.stdout.decode(errors="replace")[-2000:] + result.stderr.decode()
    return result.stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    stage = tmp_path_factory.mktemp("stage")
    shell(f"meson install -C '{BUILD}' --quiet --destdir '{stage}'")
    program, config = next(stage.rglob("bin/adjugate")), next(stage.rglob("adjugate.pc"))
    prefix = program.parents[1]
    return {**os.environ, "PREFIX": str(prefix), "LD_LIBRARY_PATH": str(config.parents[1]), "PKG_CONFIG_PATH": str(config.parent),
            "PATH": f"{program.parent}:{os.environ['PATH']}", "FLAGS": shell(f"pkg-config --define-variable=prefix='{prefix}' --cflags --libs '{config}'").decode()}


def example(name, env, more=""):
    shell(f'cc -std=c11 -Wall -Wextra -Wconversion -Werror "$PREFIX/share/doc/adjugate/docs/examples/{name}.c" $FLAGS {more} -lm -o {name}', env)
    return f"./{name}"


def read_pam(data, height):
    return np.frombuffer(data.split(b"ENDHDR\n", 1)[1], np.uint8).reshape(height, -1, 4)


@pytest.mark.parametrize("linking", ["", "-static -pthread"])
def test_the_triangle_example(installed, linking):
    image = read_pam(shell(example("triangle", installed, linking), installed), 480)
    assert image[..., 3].mean() / 255 == pytest.approx(0.32, abs=0.001) and image[425, 80, 0] > 240 and image[60, 320, 2] > 240


def test_the_shader_example(installed):
    image = read_pam(shell(example("shader", installed), installed), 400).astype(int)
    assert (np.abs(np.diff(image[30:395, 200, 0])) > 150).sum() > 8


def test_the_window_example(installed, display):
    shell(example("window", installed, "$(pkg-config --cflags --libs sdl2 cglm)") + " 5", {**display, **installed, "DISPLAY": display["DISPLAY"]})


@pytest.mark.skipif(not Path("/etc/debian_version").exists(), reason="other systems do not search /usr/local")
def test_the_default_place_is_one_that_pkg_config_searches():
    places = json.loads(shell(f"meson setup default '{ROOT}' -Dapp=false >&2; meson introspect default --installed")).values()
    config = next(Path(place) for place in places if place.endswith("adjugate.pc"))
    assert str(config.parent) in shell("pkg-config --variable pc_path pkg-config").decode().strip().split(":")


def test_only_the_public_functions_are_exported(installed):
    symbols = [line.split()[-1] for line in shell('nm -D --defined-only "$LD_LIBRARY_PATH/libadjugate.so.1"', installed).decode().splitlines()]
    header = (ROOT / "renderer/include/adjugate.h").read_text()
    assert len(symbols) == header.count("\nADJ_API ") and all(f"{symbol}(" in header for symbol in symbols)
    assert b"[libadjugate.so.1]" in shell('readelf -d "$LD_LIBRARY_PATH/libadjugate.so"', installed)
    static = shell('nm -g --defined-only --format=just-symbols "$LD_LIBRARY_PATH/libadjugate.a"', installed).split()
    assert all(symbol.startswith(b"adj_") for symbol in static)


def test_the_headers_work_from_cpp(installed):
    Path("a.cpp").write_text("#include <adjugate_debug.h>\nint main() { adj_frame f{}; return adj_render(nullptr, &f) != ADJ_ERROR_ARGUMENT; }")
    shell("c++ -std=c++11 -Wall -Wextra -pedantic -Werror a.cpp $FLAGS && ./a.out", installed)


def test_it_works_as_a_subproject_without_the_program():
    os.mkdir("subprojects")
    os.symlink(ROOT, "subprojects/adjugate")
    Path("meson.build").write_text(f"project('user', 'c')\nexecutable('triangle', '{ROOT}/docs/examples/triangle.c',\n"
                                   "dependencies: dependency('adjugate', default_options: ['app=false']))")
    log = shell("meson setup b --force-fallback-for=adjugate -Dbuildtype=plain && ninja -C b triangle")
    assert b"sdl" not in log.lower() and shell("b/triangle").startswith(b"P7\n")


def test_the_thumbnailer_entry_man_page_and_completion(installed):
    share = Path(installed["PREFIX"], "share")
    command = next(line[5:] for line in (share / "thumbnailers/adjugate.thumbnailer").read_text().splitlines() if line.startswith("Exec="))
    shell(command.replace("%i", f"'{share}/adjugate/jellyfish.glb'").replace("%o", "thumb.png").replace("%s", "128"), installed)
    assert read_image("thumb.png").shape == (128, 128, 4) and 0 < read_image("thumb.png")[..., 3].mean() < 200
    assert "\\-\\-clip\\-plane" in (share / "man/man1/adjugate.1").read_text()
    assert (share / "applications/adjugate.desktop").exists() and (share / "icons/hicolor/scalable/apps/adjugate.svg").exists()
    completing = f"source '{share}/bash-completion/completions/adjugate'; COMP_WORDS=(adjugate --overlay b); COMP_CWORD=2; _adjugate; echo ${{COMPREPLY[*]}}"
    assert shell(completing).split() == [b"blocks", b"boxes", b"barycentric"]
