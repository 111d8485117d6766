"""STEP and IGES. The values are Open CASCADE's own, in millimetres."""
import re
import textwrap
from pathlib import Path

import numpy as np
import pytest
from helpers import HEADLESS, ROOT, SAMPLES, assert_survives_damage, bounds_of, covered, info, refusal, render, run

CUBE = SAMPLES / "cube-colours.step"
HIDDEN, INSTANCES = ROOT / "tests/e2e/whole-scenes/step-hidden/hidden.step", ROOT / "tests/e2e/whole-scenes/step-instance-colours/instances.step"


@pytest.fixture
def cad():
    if b"step" not in run("--list-formats").stdout:
        assert "scripts/cad" in refusal(Path("cube.step").write_bytes(CUBE.read_bytes()) and "cube.step")
        pytest.skip("this build has no Open CASCADE")


@pytest.mark.parametrize("name, bounds", [("cube-in", [[0] * 3, [1000] * 3]), ("conical-surface", [[-19, -13.52, 13.98], [-12, 13.52, 41.02]])])
def test_a_part_is_whole_and_in_millimetres(cad, name, bounds):
    facts = info(SAMPLES / f"{name}.step")
    assert np.allclose(bounds_of(facts), bounds, atol=0.1) and facts["unit"] == "millimeter" and facts["up_axis"] == "z" and not facts["warnings"]


@pytest.mark.parametrize("view, colour", [("left", (255, 0, 0)), ("back", (0, 0, 255)), ("top", (0, 170, 0)), ("front", (204, 204, 204))])
def test_faces_have_their_colours(cad, view, colour):
    assert np.abs(render(CUBE, "--plain", "--shading", "unlit", "--view", view)[32, 32, :3] - colour).max() <= 1
    assert [part["name"] for part in info(CUBE)["parts"]] == ["Cube"]


def test_edges_are_the_true_ones_whatever_the_angle(cad):
    plain, sharp, blunt = (render(CUBE, "--view", "iso", "--edges", edges, size="128x128") for edges in ("off", 1, 170))
    assert np.array_equal(sharp, blunt) and (plain - blunt)[..., :3].max(axis=2)[50:78, 50:78].max() > 40


def iges(kind, values):
    """One red entity, in inches."""
    parameters = [line.replace(" ", "") for line in textwrap.wrap(f"{kind},{values};".replace(",", ", "), 64)]
    lines = ["".ljust(72) + "S      1", ",,,,,,32,38,7,99,15,,1.,1,2HIN,1,0.08,,0.01,10000.,,,11,0,;".ljust(72) + "G      1",
             f"{kind:8}{1:8}{'':48}00000000D      1", f"{kind:8}{'':8}{2:8}{len(parameters):8}{0:8}{'':32}D      2"]
    lines += [f"{line:64}{1:8}P{i + 1:7}" for i, line in enumerate(parameters)]
    return "\n".join([*lines, f"S      1G      1D      2P{len(parameters):7}".ljust(72) + "T      1", ""])


def test_an_iges_surface_in_inches_and_one_of_curves_alone(cad):
    Path("patch.igs").write_text(iges(128, "1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,2,0,0,0,1,0,2,1,0,0,1,0,1"))
    assert np.allclose(bounds_of(info("patch.igs")), [[0, 0, 0], [50.8, 25.4, 0]])
    seen = render("patch.igs", "--plain", "--shading", "unlit", "--view", "top")
    assert covered(seen).any() and seen[32, 32, :3].tolist() == [255, 0, 0]
    Path("wire.iges").write_text(iges(110, "0,0,0,1,2,3"))
    assert info("wire.iges")["lines"] == 1


def test_a_file_whose_parts_are_all_hidden_is_shown_with_a_warning(cad):
    Path("a.step").write_text(HIDDEN.read_text().replace("INVISIBILITY((#368))", "INVISIBILITY((#368,#378))"))
    assert info(HIDDEN)["triangles"] == 12 and info("a.step")["triangles"] == 24 and "hidden" in info("a.step")["warnings"][0]


def test_a_face_keeps_its_own_colour_in_a_recoloured_instance(cad):
    faces = re.findall(r"(#\d+) = ADVANCED_FACE", INSTANCES.read_text())
    styles = "".join(f"#{900 + i} = STYLED_ITEM('',(#398),{face});\n" for i, face in enumerate(faces[:2]))
    Path("a.step").write_text(INSTANCES.read_text().replace("#405,#413)", "#405,#413,#900,#901)").replace("#397 = ", styles + "#397 = "))
    for view, colours in (("left", {(255, 0, 0)}), ("right", {(255, 0, 0)}), ("top", {(255, 0, 0), (0, 255, 0), (0, 0, 255)})):
        seen = render("a.step", "--plain", "--shading", "unlit", "--view", view, "--projection", "orthographic")
        assert set(map(tuple, seen[covered(seen)][:, :3].tolist())) == colours


def test_no_temporary_folder_is_needed(cad):
    run("info", CUBE, env={**HEADLESS, "TMPDIR": "/absent"})


def test_cut_off_damaged_and_slow_files(cad):
    Path("cut.stp").write_bytes(CUBE.read_bytes()[:9000])
    Path("cut.igs").write_text(iges(110, "0,0,0,1,2,3")[:-81])
    assert "cut off" in refusal("cut.stp") and "cut off" in refusal("cut.igs")
    assert "time limit" in run("info", CUBE, "--import-timeout", 0.001, status=1).message
    assert_survives_damage(CUBE, rounds=9)


@pytest.mark.parametrize("name, text, words", [
    ("a.usdz", "PK", "USD"), ("a.usda", "#usda 1.0", "USD"), ("a.vtk", "# vtk DataFile", "VTK"), ("a.gcode", "G1 X0", "G-code"),
    ("a.WRL", "x", "VRML"), ("a.vrm", "#VRML V2.0 utf8\n", "VRML"), ("board", "#VRML V1.0 ascii\n", "VRML"), ("a.ptx", "2\n2\n", "PTX"),
    ("a.ifc", "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n", "IFC4"),
    ("a.fbx", "; FBX 6.1.0 project file\nFBXHeaderExtension:  {\nFBXVersion: 6100\n}\nObjects: {\n}\n", "FBX 6")])
def test_a_format_that_is_not_read_is_named_with_what_to_export(name, text, words):
    Path(name).write_text(text)
    assert words in refusal(name) and "export" in refusal(name)
