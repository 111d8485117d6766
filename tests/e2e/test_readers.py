"""Our own readers: seeded round trips, each format's rarer parts, and hostile files under a cap on memory and time."""
import gzip
import io
import json
import os
import resource
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, PROGRAM, SQUARE, SQUARE_UVS, Gltf, covered, data_uri, info, picture_bytes, render, run

PLY_TYPES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I", "float": "f", "double": "d"}
CORNERS = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"


def save(name, data):
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return name


def zipped(members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return data.getvalue()


def mesh_xml(points, faces, extras=None):
    vertices = "".join('<vertex x="%r" y="%r" z="%r"/>' % tuple(map(float, p)) for p in points)
    triangles = "".join('<triangle v1="%d" v2="%d" v3="%d" %s/>' % (*f, (extras or {}).get(i, "")) for i, f in enumerate(faces))
    return f"<mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh>"


def package(resources, more=None, unit="millimeter"):
    model = f'<model unit="{unit}"><resources>{resources}</resources><build><item objectid="1"/></build></model>'
    return zipped({"3D/3dmodel.model": model, **(more or {})})


def as_obj(points, faces, random):
    backwards = random.integers(2) * (len(points) + 1)
    return "".join("v %r %r %r\n" % tuple(p) for p in points.tolist()) + "".join("f %d %d %d\n" % tuple(f + 1 - backwards) for f in faces)


def as_off(points, faces, random):
    return f"OFF{random.choice(['', ' ', chr(10)])}{len(points)} {len(faces)} 0\n" + "".join("%r %r %r\n" % tuple(p) for p in points.tolist()) + "".join("3 %d %d %d\n" % tuple(f) for f in faces)


def as_ply(points, faces, random):
    order = random.choice(["", "<", ">"])
    count, spare, index = *random.choice(list(PLY_TYPES), 2), random.choice(["ushort", "int", "uint"])
    header = (f"ply\nformat {({'': 'ascii', '<': 'binary_little_endian', '>': 'binary_big_endian'})[order]} 1.0\nelement vertex {len(points)}\n"
              f"property double z\nproperty {spare} quality\nproperty double x\nproperty double y\n"
              f"element face {len(faces)}\nproperty list {count} {index} vertex_index\nproperty {spare} flags\nend_header\n")
    rows = [(f"d{PLY_TYPES[spare]}dd", (z, 10, x, y)) for x, y, z in points.tolist()]
    rows += [(f"{PLY_TYPES[count]}3{PLY_TYPES[index]}{PLY_TYPES[spare]}", (3, *f, 13)) for f in faces.tolist()]
    return header.encode() + b"".join(struct.pack(order + codes, *row) if order else (" ".join(map(repr, row)) + "\n").encode() for codes, row in rows)


def as_3mf(points, faces, random):
    return package(f'<object id="1">{mesh_xml(points, faces)}</object>')


WRITERS = {"obj": as_obj, "off": as_off, "ply": as_ply, "3mf": as_3mf}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("extension", WRITERS)
def test_a_random_mesh_comes_back_as_it_was_written(extension, seed):
    """The last seeds are large enough to be read in several pieces, and odd ones stand at map coordinates."""
    random = np.random.default_rng(seed)
    count = 3 * (12_000 if seed > 3 else int(random.integers(1, 30)))
    points = np.repeat(random.integers(-900, 900, (count // 3, 3)), 3, axis=0) + random.integers(-9, 9, (count, 3)) * (2 if seed > 3 else 30)
    shuffle = random.permutation(count)
    points, faces, offset = points[shuffle] / 1024, np.argsort(shuffle).reshape(-1, 3), np.array([500000, 5400000, 300]) * (seed % 2)
    data = WRITERS[extension](points + offset, faces, random)
    data = data if isinstance(data, bytes) else data.encode()
    path = [f"m.{extension}", f"m.{extension}.gz", "m.zip"][seed % 3]
    save(path, [data, gzip.compress(data[:9]) + gzip.compress(data[9:]), zipped({f"a/m.{extension}": data})][seed % 3])
    facts = info(path)
    assert facts["triangles"] == len(faces) and np.allclose([facts["bounds"]["min"], facts["bounds"]["max"]] - offset, [points.min(0), points.max(0)], rtol=0, atol=1e-7)
    twin = Gltf(points[faces.ravel()])
    twin.update(materials=[{"doubleSided": True}])
    twin.primitive["material"] = 0

    def view(model, at):
        return covered(render(model, "--plain", "--shading", "unlit", "--eye", "%d,%d,%d" % (*at[:2], at[2] + 4), "--target", "%d,%d,%d" % tuple(at), size="96x96"))
    assert (view(path, offset) != view(twin.save("twin.glb"), 0 * offset)).sum() <= 2


@pytest.mark.parametrize("name, top, row", [
    ("a.xyz", "", "{x} 0 0 {r} 40 90"), ("a.xyz", "", "{x},0,0,{r},40,90"), ("a.xyz", "", "{x};0;0;0.6;0.8;0;{r};40;90"),
    ("a.xyz", "blue,z,Red,y,green,x\n", "90,0,{r},0,40,{x}"), ("a.pts", "2\n", "{x} 0 0 17 {r} 40 90"), ("a.xyz", "", "{x} 0 0 {r} 40 90 0.25")])
def test_a_point_lists_columns_are_told_apart(name, top, row):
    image = render(save(name, top + row.format(x=-0.5, r=200) + "\n" + row.format(x=0.5, r=10)), *HEAD_ON)
    assert image[covered(image)][:, :3].tolist() == [[200, 40, 90], [10, 40, 90]]


@pytest.mark.parametrize("seed", range(4))
def test_a_concave_polygon_covers_its_area_once(seed):
    random = np.random.default_rng(seed)
    angles, radii = np.linspace(0, 2 * np.pi, 40, endpoint=False)[::1 if seed % 2 else -1], random.uniform(0.2, 1, 40)
    outline = "".join(f"v {r * np.cos(a)} {r * np.sin(a)} 0\n" for a, r in zip(angles, radii))
    star = outline + "v 0 0 0\n" + "".join(f"f 41 {i + 1} {(i + 1) % 40 + 1}\n" for i in range(40))
    polygon = save("polygon.obj", outline + "f " + " ".join(map(str, range(1, 41))))
    assert info(polygon)["triangles"] == 38 and np.array_equal(render(polygon, *HEAD_ON), render(save("star.obj", star), *HEAD_ON))


def test_obj_lines_points_colours_and_continued_lines():
    facts = info(save("t.obj", CORNERS + "l 1 2 \\\n 3 4\np 1 2\nf 1 2 3 # 4\n"))
    assert (facts["triangles"], facts["lines"], facts["points"]) == (1, 3, 2)
    coloured = "".join(f"v {x} {y} 0 0.2 0.4 1\n" for x, y in ((-1, -1), (3, -1), (-1, 3))) + "f 1 2 3"
    assert render(save("t.obj", coloured), *HEAD_ON)[9, 9, :3].tolist() == [51, 102, 255]


def test_a_height_map_tilts_the_surface_and_a_soft_mask_blends():
    def shown(statement, picture, *more):
        save("m.png", picture_bytes(picture))
        save("t.mtl", f"newmtl a\nKd 1 1 1\n{statement} m.png\n")
        return render(save("t.obj", "mtllib t.mtl\nusemtl a\n" + CORNERS + "f 1/1 2/2 3/3 4/4\n"), *HEAD_ON, *more)[32, 32, 0]
    ramp, lit = np.tile(np.arange(0, 256, 8), (32, 1)), ("--shading", "pbr")
    assert shown("bump -bm 60", ramp, *lit) > shown("bump -bm 60", ramp[:, ::-1], *lit) + 10  # the key light is on the left
    assert shown("map_d -clamp on", [[128]]) == pytest.approx(188, abs=1)


def test_ply_strips_keep_their_winding():
    header = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement tristrips 1\nproperty list int int vertex_indices\nend_header\n"
    path = save("t.ply", header + "-1 -1 0\n1 -1 0\n-1 1 0\n1 1 0\n5 0 1 2 3 -1\n")
    assert info(path)["triangles"] == 2 and covered(render(path, *HEAD_ON)).all()


@pytest.mark.parametrize("paint, notes", [
    ("paint_color", {"Metadata/project_settings.config": json.dumps({"default_filament_colour": [""], "filament_colour": ["#FF0000", "#00FF00", "#0000FF"]}),
                     "Metadata/model_settings.config": '<config><object id="1"><metadata key="extruder" value="2"/></object></config>'}),
    ("slic3rpe:mmu_segmentation", {"Metadata/Slic3r_PE.config": '; extruder_colour = "";#00FF00;""\n; filament_colour = #FF0000;#777777;#0000FF\n',
                                   "Metadata/Slic3r_PE_model.config": '<config><object id="1"><volume firstid="0" lastid="1"><metadata key="extruder" value="2"/></volume></object></config>'})])
def test_a_slicers_project_shows_its_filaments(paint, notes):
    """The second triangle is split in four, of which three are painted with the third filament."""
    mesh = mesh_xml(SQUARE, [(0, 1, 2), (3, 4, 5)], {1: f'{paint}="0C0C40C3"'})
    image = render(save("t.3mf", package(f'<object id="1">{mesh}</object>', notes)), *HEAD_ON)
    assert [image[50, 10, :3].tolist(), image[10, 50, :3].tolist()] == [[0, 255, 0], [0, 0, 255]]


def test_a_3mf_part_in_other_units_is_scaled_to_the_roots():
    inner = f'<model unit="centimeter"><resources><object id="1">{mesh_xml(SQUARE, [(0, 1, 2)])}</object></resources></model>'
    facts = info(save("t.3mf", package('<object id="1"><components><component p:path="/a.model" objectid="1"/></components></object>', {"a.model": inner})))
    assert facts["bounds"]["max"] == [10, 10, 0] and facts["unit"] == "millimeter"


def test_a_zip_in_a_zip_finds_textures_in_either():
    inner = zipped({"m.obj": "mtllib m.mtl\nusemtl a\n" + CORNERS + "f 1/1 2/2 3/3 4/4", "m.mtl": "newmtl a\nmap_Kd C:\\art\\Red.png"})
    path = save("t.zip", zipped({"source/m.zip": inner, "textures/red.png": picture_bytes([[(255, 0, 0)]])}))
    assert render(path, *HEAD_ON)[9, 9, :3].tolist() == [255, 0, 0]


def test_damaged_ktx2_textures_leave_the_shapes():
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(data_uri(b"\xabKTX 20\xbb\r\n\x1a\n"))
    model.update(extensionsRequired=["KHR_texture_basisu"], textures=[{"extensions": {"KHR_texture_basisu": {"source": 0}}}])
    assert "cut off" in info(model.save())["warnings"][0] and covered(render("model.gltf", *HEAD_ON)).all()


def test_a_gloss_map_is_the_reverse_of_a_roughness_map():
    glossy, rough = Gltf(TEXCOORD_0=SQUARE_UVS), Gltf(TEXCOORD_0=SQUARE_UVS)
    glossy.texture(data_uri(picture_bytes([[(255, 255, 255, 250), (255, 255, 255, 100)]])))
    rough.texture(data_uri(picture_bytes([[(0, 55, 255), (0, 175, 255)]])))
    glossy["materials"] = [{"extensions": {"KHR_materials_pbrSpecularGlossiness": {"glossinessFactor": 0.8, "specularGlossinessTexture": {"index": 0}}}}]
    rough["materials"] = [{"pbrMetallicRoughness": {"metallicRoughnessTexture": {"index": 0}}}]
    assert np.abs(render(glossy.save(), *HEAD_ON, "--shading", "pbr") - render(rough.save(), *HEAD_ON, "--shading", "pbr")).max() <= 2


def holding(*pairs):
    return package("".join(f'<object id="{a}"><components>' + "".join(f'<component objectid="{b}"/>' for b in held) + "</components></object>" for a, held in pairs))


def laughs():
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    return zipped({"3D/3dmodel.model": f'<!DOCTYPE model [<!ENTITY e0 "ha">{entities}]><model unit="&e12;"/>'})


TRIANGLE = np.array(SQUARE[:3], float), np.array([(0, 1, 2)])
HOSTILE = {
    "cut.3mf": (lambda: as_3mf(*TRIANGLE, None)[:-30], "cut off"),
    "cut-xml.3mf": (lambda: zipped({"3D/3dmodel.model": "<model><resources>"}), "cut off"),
    "index.3mf": (lambda: as_3mf(TRIANGLE[0], [(0, 1, 3)], None), "out of range"),
    "missing.3mf": (lambda: holding((1, [7])), "object 7"),
    "cycle.3mf": (lambda: holding((1, [2]), (2, [3]), (3, [1])), "cycle"),
    "doubling.3mf": (lambda: holding(*((i, [i + 1] * 2) for i in range(1, 90)), (90, [])), "limit"),
    "entities.3mf": (laughs, "entities"),
    "deep.3mf": (lambda: zipped({"3D/3dmodel.model": "<a>" * 9999}), "nested"),
    "bomb.zip": (lambda: zipped({"m.obj": bytes(620 << 20)}), "unpacks to more"),
    "bomb.obj.gz": (lambda: gzip.compress(bytes(16 << 20)) * 200, "unpacks to more"),
    "cut.obj.gz": (lambda: gzip.compress(CORNERS.encode())[:-12], "cut off"),
    "nested.zip": (lambda: zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped({"m.obj": CORNERS})})})}), "nested"),
    "no-model.zip": (lambda: zipped({"notes.txt": "hello"}), "no file"),
    "index.obj": (lambda: CORNERS + "f 1 2 -5", "line 9"),
    "cut.obj": (lambda: CORNERS + "v 1 2", "cut off"),
    "index.off": (lambda: "OFF 3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", "out of range"),
    "count.off": (lambda: "OFF 3000000000 1 0\n0 0 0\n", "cut off"),
    "count.pts": (lambda: "900\n1 2 3\n", "cut off"),
    "list.ply": (lambda: b"ply\nformat binary_little_endian 1.0\nelement face 1\nproperty list uint int vertex_indices\nend_header\n\xff\xff\xff\x7f", "cut off"),
    "words.xyz": (lambda: "1 2 3\n4 five 6\n", "line 2"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused_quickly_in_little_memory(name):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        if b"__asan_init" not in Path(PROGRAM).read_bytes():  # its shadow memory alone is terabytes
            resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    make, words = HOSTILE[name]
    message = run("render", save(name, make()), "-o", "never.png", "--threads", 2, status=1, preexec_fn=cap).message
    assert name in message and words in message and os.listdir() == [name]
