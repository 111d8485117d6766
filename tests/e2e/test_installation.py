"""The installed program and library, used from outside the checkout."""
import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, read_image, run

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
    extra = re.search(r"^cc .*--libs adjugate\)(.*) -o ", (ROOT / "docs/library.md").read_text(), re.M)[1]  # as the manual says
    shell(f'cc -std=c11 -Wall -Wextra -Wconversion -Werror "$PREFIX/share/doc/adjugate/docs/examples/{name}.c" $FLAGS {more} {extra} -o {name}', env)
    return f"./{name}"


def read_pam(data, height):
    return np.frombuffer(data.split(b"ENDHDR\n", 1)[1], np.uint8).reshape(height, -1, 4)


@pytest.mark.parametrize("linking", ["", "-static -pthread"])
def test_the_triangle_example(installed, linking):
    image = read_pam(shell(example("triangle", installed, linking), installed), 480)
    assert image[..., 3].mean() / 255 == pytest.approx(0.32, abs=0.001) and image[425, 80, 0] > 240 and image[60, 320, 2] > 240


def test_cmake_finds_both_libraries(installed):
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.16)
project(thumbnail C)
find_package(adjugate 2 QUIET)
if(adjugate_FOUND)
  message(FATAL_ERROR "version 2 is not this one")
endif()
find_package(adjugate 1.2 REQUIRED COMPONENTS model)
add_executable(thumbnail {ROOT}/docs/examples/thumbnail.c)
target_link_libraries(thumbnail adjugate::model)
""")
    shell(f'cmake -B made -DCMAKE_PREFIX_PATH="$PREFIX" && cmake --build made && made/thumbnail {ROOT}/assets/jellyfish.glb a.png', installed)
    assert read_image("a.png").shape == (512, 512, 4)


def test_the_shader_example(installed):
    image = read_pam(shell(example("shader", installed), installed), 400).astype(int)
    assert (np.abs(np.diff(image[30:395, 200, 0])) > 150).sum() > 8


@pytest.mark.parametrize("model", [ROOT / "assets/jellyfish.glb", Path("/usr/share/assimp/models/3DS/fels.3ds")])
def test_the_thumbnail_example_gives_the_programs_picture(installed, model):
    shell(example("thumbnail", installed, "-ladjugate-model") + f" '{model}' a.png", installed)
    run("render", model, "--size", "512x512", "-o", "b.png")
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes() and len((ROOT / "docs/examples/thumbnail.c").read_text().splitlines()) < 40
    assert b"-ladjugate-model" in shell("pkg-config --libs adjugate-model", installed)
    assert not re.search(b"SDL|X11|assimp", shell('ldd "$LD_LIBRARY_PATH/libadjugate-model.so.1"', installed))


def test_the_model_library_exports_its_header_and_neither_prints_nor_exits(installed):
    def symbols(kind):
        return {name.split("@")[0] for name in shell(f'nm -D --{kind}-only --format=just-symbols "$LD_LIBRARY_PATH/libadjugate-model.so.1"', installed).decode().split()}
    declared = set(re.findall(r"^ADJ_API [^(]*?(adj_\w+)\(", (ROOT / "renderer/include/adjugate_model.h").read_text(), re.M))
    assert symbols("defined") == declared and not symbols("undefined") & {"stdout", "stderr", "printf", "puts", "exit", "abort", "fork", "signal", "setlocale"}


def test_a_program_with_no_window_needs_no_sdl_and_gives_the_same_pixels():
    shell(f"meson setup headless '{ROOT}' -Dwindow=disabled -Dtests=disabled -Dassimp=disabled -Dcad=disabled -Dinstruction_sets=best -Dbuildtype=plain && ninja -C headless app/adjugate")
    assert not re.search(b"SDL|X11|xcb|wayland|pulse|asound", shell("ldd headless/app/adjugate"))
    view = "render --size 160x90 --overlay tiles"
    shell(f"headless/app/adjugate {view} -o a.png; ! headless/app/adjugate 2> message")
    run(*view.split(), "-o", "b.png")
    assert np.array_equal(read_image("a.png"), read_image("b.png")) and "no window" in Path("message").read_text()


def thumbnail_command(installed, model, output):
    entry = Path(installed["PREFIX"], "share/thumbnailers/adjugate.thumbnailer").read_text()
    return re.search("^Exec=(.*)", entry, re.M)[1].replace("%i", model).replace("%o", output).replace("%s", "128")


# How a file starts, where other kinds of file have the same extension.
STARTS = {"vrm": b"glTF\2\0\0\0", "pcd": b"# .PCD v0.7\n", "obj": b"# Blender\nmtllib a.mtl\nv 0 0 0\n", "3ds": b"MM\0\1\0\0", "smd": b"version 1\nnodes\n",
          "x": b"xof 0303txt 0032\n", "ac": b"AC3Db\n", "ase": b"*3DSMAX_ASCIIEXPORT 200\n"}


def test_each_format_has_a_file_type_that_the_thumbnailer_takes(installed):
    shell('cp -r "$PREFIX/share/mime" . && cp /usr/share/mime/packages/freedesktop.org.xml mime/packages && update-mime-database mime', installed)
    extensions = {line.split()[0] for line in run("--list-formats").stdout.decode().splitlines()} - {"zip", "gz"}
    assert {"vrm", "las", "spz", "pcd", "sog"} < extensions
    for extension in extensions:
        Path(f"a.{extension}").write_bytes(STARTS.get(extension, b"\1\2\3"))
        answer = subprocess.run(["gio", "info", "-a", "standard::content-type", f"a.{extension}"], capture_output=True, text=True, check=True,
                                env={"PATH": os.environ["PATH"], "XDG_DATA_DIRS": os.getcwd(), "XDG_DATA_HOME": os.getcwd()}).stdout
        for entry in ("thumbnailers/adjugate.thumbnailer", "applications/adjugate.desktop"):
            taken = re.search("^MimeType=(.*)", Path(installed["PREFIX"], "share", entry).read_text(), re.M)[1].split(";")
            assert answer.split()[-1] in taken, extension


@pytest.mark.parametrize("model", ["3DS/fels.3ds", "OBJ/spider.obj"])
@pytest.mark.parametrize("output", ['--bind "$PWD" /tmp', '--tmpfs /tmp --bind "$PWD/out" /tmp/out', '--tmpfs /tmp --bind "$PWD/out" /tmp/out --remount-ro /tmp'])
def test_the_thumbnailer_in_a_sandbox_that_shows_one_file(installed, model, output):
    system = "--ro-bind /usr /usr --ro-bind /etc/ld.so.cache /etc/ld.so.cache --symlink usr/lib /lib --symlink usr/lib64 /lib64 --proc /proc --dev /dev --unshare-all"
    if subprocess.run(f"bwrap {system} /usr/bin/true", shell=True).returncode:
        pytest.skip("bwrap cannot make a sandbox here")
    Path("out").touch()
    name = "/in" + Path(model).suffix
    shell(f'bwrap {system} --ro-bind "$PREFIX" /opt --ro-bind /usr/share/assimp/models/{model} {name} {output} '
          f'env -i PATH=/opt/bin {thumbnail_command(installed, name, "/tmp/out")}', installed)
    assert os.listdir() == ["out"] and 10 < read_image("out")[..., 3].mean() < 200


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
    Path("a.cpp").write_text("#include <adjugate_debug.h>\n#include <adjugate_model.h>\nint main() { adj_frame f{}; return adj_render(nullptr, &f) != ADJ_ERROR_ARGUMENT; }")
    shell("c++ -std=c++11 -Wall -Wextra -pedantic -Werror a.cpp $FLAGS && ./a.out", installed)


def test_it_works_as_a_subproject_without_the_program():
    os.mkdir("subprojects")
    os.symlink(ROOT, "subprojects/adjugate")
    Path("meson.build").write_text(f"project('user', 'c')\nexecutable('triangle', '{ROOT}/docs/examples/triangle.c',\n"
                                   "dependencies: dependency('adjugate', default_options: ['app=false']))")
    log = shell("meson setup b --force-fallback-for=adjugate -Dadjugate:instruction_sets=best -Dbuildtype=plain && ninja -C b triangle")
    assert b"sdl" not in log.lower() and shell("b/triangle").startswith(b"P7\n")


def test_the_thumbnailer_entry_man_page_and_completion(installed):
    share = Path(installed["PREFIX"], "share")
    shell(thumbnail_command(installed, f"'{share}/adjugate/jellyfish.glb'", "thumb.Z3X9"), installed)
    assert "The Adjugate authors" in (share / "doc/adjugate/LICENSE").read_text()
    assert read_image("thumb.Z3X9").shape == (128, 128, 4) and 0 < read_image("thumb.Z3X9")[..., 3].mean() < 200
    assert "\\-\\-clip\\-plane" in (share / "man/man1/adjugate.1").read_text()
    assert (share / "applications/adjugate.desktop").exists() and (share / "icons/hicolor/scalable/apps/adjugate.svg").exists()
    completing = f"source '{share}/bash-completion/completions/adjugate'; COMP_WORDS=(adjugate --overlay b); COMP_CWORD=2; _adjugate; echo ${{COMPREPLY[*]}}"
    assert shell(completing).split() == [b"blocks", b"boxes", b"barycentric"]
