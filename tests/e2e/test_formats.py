"""One tetrahedron in each format, saved in many ways and broken in many ways."""
import os
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, covered, info, picture_bytes, refusal, render, run

POINTS = [(0, 0, 0), (1.5, 0, 0), (0, 2.5, 0), (0, 0, 3.5)]
FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
VERTEX_LINES = "".join("%g %g %g\n" % p for p in POINTS)
FACE_LINES = "".join("3 %d %d %d\n" % f for f in FACES)
PLY_HEADER = ("ply\nformat %s 1.0\ncomment é\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
              "element face 4\nproperty list uchar int vertex_indices\nend_header\n")
TEXTS = {
    "obj": "# é\n" + "".join("v %g %g %g\n" % p for p in POINTS) + "".join(f"f {a + 1} {b + 1} {c + 1}\n" for a, b, c in FACES),
    "stl": "solid vertex é\n" + "".join("facet normal 0 0 0\nouter loop\n" + "".join("vertex %g %g %g\n" % POINTS[i] for i in f) + "endloop\nendfacet\n"
                                        for f in FACES) + "endsolid\n",
    "ply": PLY_HEADER % "ascii" + VERTEX_LINES + FACE_LINES,
    "off": "OFF\n# é\n4 4 0\n" + VERTEX_LINES + FACE_LINES,
}
WAYS = {
    "bom": lambda t: t.encode("utf-8-sig"), "utf-16": lambda t: t.encode("utf-16"), "utf-16-be": lambda t: t.encode("utf-16-be"),
    "cp1252": lambda t: t.encode("cp1252"), "crlf": lambda t: t.replace("\n", "\r\n").encode(), "cr": lambda t: t.replace("\n", "\r").encode(),
    "upper": lambda t: t.upper().encode(), "spaces": lambda t: ("\n " + t.replace(" ", " \t ").replace("\n", " \n\n  ")).encode(),
    "commas": lambda t: t.replace(".5", ",5").encode(), "exponents": lambda t: t.replace("1.5", "+.15E+1").replace("2.5", "25e-1").encode(),
    "no-break": lambda t: t.replace("element ", "element\xa0").replace("v 0", "v\xa00").encode(),
    "unended": lambda t: t.rstrip().encode(),
}


def binary_stl(header=b"", count=4, tail=b""):
    records = [struct.pack("<12fxx", 0, 0, 0, *(c for i in f for c in POINTS[i])) for f in FACES]
    return header.ljust(80) + struct.pack("<I", count) + b"".join(records) + tail


def binary_ply(order, points=POINTS):
    body = b"".join(struct.pack(order + "3f", *p) for p in points) + b"".join(struct.pack(order + "B3i", 3, *f) for f in FACES)
    return (PLY_HEADER % {"<": "binary_little_endian", ">": "binary_big_endian"}[order]).encode() + body


def save(name, data):
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return name


def assert_is_the_tetrahedron(path):
    facts = info(path)
    assert facts["triangles"] == 4 and facts["bounds"]["min"] + facts["bounds"]["max"] == pytest.approx([0, 0, 0, 1.5, 2.5, 3.5], abs=1e-6)
    return facts


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("extension", TEXTS)
def test_text_as_it_is_really_saved(extension, way):
    assert not assert_is_the_tetrahedron(save("t." + (extension.upper() if way == "upper" else extension), WAYS[way](TEXTS[extension])))["warnings"]


@pytest.mark.parametrize("data", [binary_stl(), binary_stl(b"solid facet"), binary_stl(b"solid", 0), binary_stl(count=3), binary_stl(count=9),
                                  binary_stl(b"solid", tail=b"\r\n"), binary_stl(tail=bytes(200)), binary_stl(count=0, tail=bytes(130)),
                                  binary_stl(tail=b"Exported by some program that likes to sign its files at great length.")], ids=range(9))
def test_binary_stl_with_a_misleading_header_or_tail(data):
    assert_is_the_tetrahedron(save("t.stl", data))


@pytest.mark.parametrize("data", [binary_ply("<"), binary_ply(">"), binary_ply("<", [(struct.unpack("<f", b"\n\0\0\0")[0], 0, 0)] + POINTS[1:])], ids=range(3))
def test_binary_ply(data):
    assert_is_the_tetrahedron(save("t.ply", data))


@pytest.mark.parametrize("name, data, words", [
    ("t.stl", binary_stl()[:-20], "cut off"), ("t.stl", binary_stl(count=2**32 - 1), "cut off"), ("t.stl", binary_stl()[:40] + b"\0", "cut off"),
    ("t.stl", TEXTS["stl"][:-60], "cut off"), ("t.stl", TEXTS["stl"].replace("2.5", "two"), "line 5"),
    ("t.ply", TEXTS["ply"][:60], "cut off"), ("t.ply", TEXTS["ply"][:-4], "cut off"), ("t.ply", binary_ply("<")[:-1], "cut off"),
    ("t.ply", TEXTS["ply"].replace("vertex 4", "vertex 4000000000"), "cut off"), ("t.off", TEXTS["off"][:-10], "cut off"),
    ("t.obj", TEXTS["obj"] + "f 1 2 99\n", "index"), ("t.obj", "", "empty"), ("t.obj", "# nothing\n" * 9, "no triangles"),
    ("t.fbx", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "Git LFS"), ("t.glb", "<!DOCTYPE html><p>", "web page"),
    ("t.ply", TEXTS["ply"].replace("element face", "\x1b[1melement face"), "header"), ("t.png", picture_bytes([[0]]), "format"),
], ids=range(17))
def test_a_broken_file_is_refused_with_its_cause(name, data, words):
    assert words in refusal(save(name, data))


def test_pipes_folders_and_missing_files_are_refused():
    os.mkfifo("pipe.obj")
    os.mkdir("folder.obj")
    assert "pipe" in refusal("pipe.obj") and "folder" in refusal("folder.obj") and "No such file" in refusal("gone.obj")


def test_assimp_is_stopped_at_its_time_limit():
    path = save("slow.x3d", "<X3D><Scene>" + "<Group/>" * 900_000 + "</Scene></X3D>")
    assert "time limit" in run("info", path, "--import-timeout", 0.002, status=1).message


def test_a_missing_or_piped_material_library_is_a_warning():
    os.mkfifo("pipe.mtl")
    assert len(assert_is_the_tetrahedron(save("t.obj", "mtllib gone.mtl\nmtllib pipe.mtl\n" + TEXTS["obj"]))["warnings"]) == 2


@pytest.mark.parametrize("encoding, name", [("utf-8", "wood"), ("utf-16", "木目"), ("cp1252", "Chêne"), ("cp1251", "Дуб"), ("cp932", "表")])
def test_an_obj_finds_its_material_and_texture(encoding, name):
    os.makedirs("model/Textures")
    save(f"model/Textures/{name} 1.png", picture_bytes([[(255, 0, 0)] * 8] * 4 + [[(0, 0, 255)] * 8] * 4))
    save("model/Paint.mtl", f"NEWMTL a\r\n  KD 0,5 0,5 0,5\r\n  MAP_KD D:\\work\\{name} 1.PNG\r\n".encode(encoding))
    square = "mtllib PAINT.MTL\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3 4/4\n"
    assert render(save("model/t.obj", square), *HEAD_ON)[16::32, 32, :3].tolist() == [[255, 0, 0], [0, 0, 255]]


def test_a_point_cloud_keeps_its_colours():
    header = "ply\nformat ascii 1.0\nelement vertex 2\n" + "".join(f"property float {c}\n" for c in "xyz")
    header += "".join(f"property uchar {c}\n" for c in ("red", "green", "blue")) + "end_header\n"
    image = render(save("t.ply", header + "-0.5 0 0 200 100 50\n0.5 0 0 0 0 255\n"), *HEAD_ON)
    assert info("t.ply")["points"] == 2 and image[covered(image)][:, :3].tolist() == [[200, 100, 50], [0, 0, 255]]


def collada(up):
    def source(name, values, names):
        parameters = "".join(f'<param name="{n}" type="float"/>' for n in names)
        return (f'<source id="{name}"><float_array id="{name}-a" count="{len(values)}">{" ".join(map(str, values))}</float_array><technique_common>'
                f'<accessor source="#{name}-a" count="{len(values) // len(names)}" stride="{len(names)}">{parameters}</accessor></technique_common></source>')
    return f"""<?xml version="1.0"?><COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.01"/><up_axis>{up}</up_axis></asset>
<library_geometries><geometry id="g"><mesh>{source("p", [c for p in POINTS for c in p], "XYZ")}
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices><triangles count="4"><input semantic="VERTEX" source="#v" offset="0"/>
<p>{" ".join(str(i) for f in FACES for i in f)}</p></triangles></mesh></geometry></library_geometries>
<library_animations><animation>{source("t", [0, 2], ["TIME"])}{source("x", [0, 8], "X")}<sampler id="s"><input semantic="INPUT" source="#t"/>
<input semantic="OUTPUT" source="#x"/></sampler><channel source="#s" target="n/move.X"/></animation></library_animations>
<library_visual_scenes><visual_scene id="w"><node id="n"><translate sid="move">0 0 0</translate><instance_geometry url="#g"/></node>
</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>"""


@pytest.mark.parametrize("up", ["Y_UP", "Z_UP"])
def test_collada_keeps_its_own_units_and_axes_and_moves(up):
    assert assert_is_the_tetrahedron(save("t.dae", collada(up)))["up_axis"] == up[0].lower()
    moved = render("t.dae", "--plain", "--time", 1, "--eye", "4,0,12", "--target", "4,0,0")
    assert covered(moved).any() and np.array_equal(moved, render("t.dae", "--plain", "--eye", "0,0,12", "--target", "0,0,0"))


def test_3mf():
    vertices = "".join('<vertex x="%g" y="%g" z="%g"/>' % p for p in POINTS)
    triangles = "".join('<triangle v1="%d" v2="%d" v3="%d"/>' % f for f in FACES)
    with zipfile.ZipFile("t.3mf", "w") as archive:
        archive.writestr("_rels/.rels", '<Relationships><Relationship Target="/3D/3dmodel.model" Id="r" '
                         'Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>')
        archive.writestr("3D/3dmodel.model", f'<model><resources><object id="1" type="model"><mesh><vertices>{vertices}</vertices>'
                         f'<triangles>{triangles}</triangles></mesh></object></resources><build><item objectid="1"/></build></model>')
    assert assert_is_the_tetrahedron("t.3mf")["up_axis"] == "z"


def test_stl_stands_upright_unless_a_camera_is_given():
    save("z.stl", TEXTS["stl"])
    turned = "".join("v %g %g %g\n" % (x, z, -y) for x, y, z in POINTS) + TEXTS["obj"][TEXTS["obj"].index("f "):]
    assert np.array_equal(render("z.stl", "--plain"), render(save("y.obj", turned), "--plain"))
    camera = ["--plain", "--eye", "5,4,6", "--shading", "lambert"]
    assert np.array_equal(render("z.stl", *camera), render(save("z.obj", TEXTS["obj"]), *camera))
