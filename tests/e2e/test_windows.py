"""The Windows package under Wine, against the native program. scripts/ports builds it and runs these."""
import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from desktop import Window, eventually
from helpers import JELLYFISH, ROOT, Gltf, info, picture_bytes, read_image, render, run


@pytest.fixture(scope="module")
def wine(display, tmp_path_factory):
    """The unpacked package, and an environment to run it in."""
    folder = tmp_path_factory.mktemp("windows") / "ünpacked 日本"
    zipfile.ZipFile(ROOT / "build-windows/adjugate.zip").extractall(folder)
    env = {**{k: v for k, v in display.items() if k != "SDL_VIDEODRIVER"}, "LC_ALL": "C.UTF-8", "WINEDEBUG": "-all",
           "WINEPREFIX": str(ROOT / "build-windows/wine"), "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
    Path(env["WINEPREFIX"]).mkdir(exist_ok=True)
    quiet = {"env": env, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "timeout": 300}
    manager = subprocess.Popen(["openbox"], env=env, stderr=subprocess.DEVNULL)
    subprocess.run(["wineserver", "-p"], **quiet)
    subprocess.run(["wineboot"], **quiet)

    def execute(*arguments, status=0, program=folder / "adjugate.exe"):
        result = subprocess.run(["wine", program, *map(str, arguments)], env=env, capture_output=True, timeout=300)
        result.message = result.stderr.decode()
        assert result.returncode == status, result.message
        return result

    execute.folder, execute.env = folder, env
    yield execute
    subprocess.run(["wineserver", "-k"], **quiet)
    manager.terminate()


@pytest.mark.parametrize("options", ["--time 2", "--isa portable --threads 3", "--scene atrium --tone-map aces", "--scene floor --overlay tiles,mips",
                                     "--scene cut --refine 4"])
def test_it_has_the_native_programs_pixels(wine, options):
    wine("render", "--size", "480x270", *options.split(), "-o", "out.png")
    assert np.array_equal(read_image("out.png"), render(*options.split(), size="480x270"))


def test_any_path_with_its_companions_and_wildcards(wine):
    Path("модели 🐟/Textures").mkdir(parents=True)
    Path("модели 🐟/方块.obj").write_text("mtllib 方块.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n", "utf-16")
    Path("модели 🐟/方块.mtl").write_text("newmtl a\nmap_Kd textures\\\\été.png\n", "cp1252")
    Path("модели 🐟/Textures/été.png").write_bytes(picture_bytes([[(255, 0, 0), (0, 0, 255)]] * 2))
    assert "warning" not in wine("render", "модели 🐟\\*.obj", "--size", "64x64", "-o", "结果\\").message
    assert np.array_equal(read_image("结果/方块.png"), render("модели 🐟/方块.obj"))
    assert json.loads(wine("info", "модели 🐟\\方块.obj", "--json").stdout) == info("модели 🐟/方块.obj")


def test_an_output_is_replaced_whole_and_never_an_input(wine):
    Path("out.png").write_bytes(b"earlier")
    Path("cut.glb").write_bytes(JELLYFISH.read_bytes()[:999])
    assert "cut.glb" in wine("render", "cut.glb", "-o", "out.png", status=1).message and Path("out.png").read_bytes() == b"earlier"
    wine("render", JELLYFISH, "--size", "32x32", "-o", "out.png")
    assert read_image("out.png").shape == (32, 32, 4) and sorted(os.listdir()) == ["cut.glb", "out.png"]
    model = Gltf()
    model.texture("out.png")
    assert "overwrite" in wine("render", model.save(), "-o", "OUT.PNG", status=2).message
    assert "folder does not exist" in wine("render", "--scene", "fan", "-o", "none\\a.png", status=1).message
    assert "not a regular file" in wine("info", "NUL", status=1).message


def test_video_bench_and_what_it_lacks(wine):
    video = ["render", "--scene", "cut", "--size", "64x48", "--frames", 3, "-o", "-"]
    assert wine(*video).stdout == run(*video).stdout
    bench = ["bench", "--scene", "cut", "--frames", 3, "--json"]
    report = json.loads(wine(*bench).stdout)
    assert report["isa"] == json.loads(run(*bench).stdout)["isa"] and report["peak_memory_mb"] > 1 and report["frame_ms"]["median"] > 0
    Path("övrig.json").write_text(json.dumps(report), "utf-16")
    assert "compare" in json.loads(wine(*bench, "--compare", "övrig.json").stdout)
    Path("a.3ds").write_text("MM")
    assert "export it as GLB" in wine("info", "a.3ds", status=1).message


def test_a_client_of_the_libraries_that_includes_windows_h(wine):
    subprocess.run(["x86_64-w64-mingw32-gcc", "-Wall", "-Werror", "-include", "windows.h", ROOT / "docs/examples/thumbnail.c", f"-I{wine.folder}/include",
                    f"-L{wine.folder}/lib", "-ladjugate-model", "-ladjugate", "-o", "thumbnail.exe"], check=True)
    for library in wine.folder.glob("*.dll"):
        shutil.copy(library, ".")
    wine(JELLYFISH, "out.png", program="./thumbnail.exe")
    assert np.array_equal(read_image("out.png"), render(JELLYFISH, size="512x512"))


def test_the_window(wine):
    still = [JELLYFISH, "--animation", "none", "--overlay", "none", "--auto-scale", "off"]
    with Window(wine.env, *still, program=("wine", wine.folder / "adjugate.exe")) as window:
        window.becomes(render(*still, size="480x360")[:-50, :, :3])
        window.press("t", "tiles: on")
        window.becomes(tiled := render(*still, "--overlay", "tiles", size="480x360")[:-50, :, :3])
        window.press("p", "saved")
        assert np.array_equal(read_image("adjugate-001.png")[:-50, :, :3], tiled)
        window.press("w", "guided tour: 1 of 15")
        window.do("key", "q")
        eventually(lambda: window.process.poll() == 0)
