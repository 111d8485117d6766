"""glTF features, each on a file whose right picture is known; and broken files."""
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, JELLYFISH, SQUARE, SQUARE_UVS, Gltf, covered, data_uri, info, picture_bytes, refusal, render, run

QUARTERS = [[(255, 0, 0), (0, 255, 0)], [(0, 0, 255), (90, 90, 90)]]
SMALL = np.array(SQUARE) / 8


def quarters(path):
    return render(path, *HEAD_ON)[16::32, 16::32, :3].tolist()


def centre(path, *arguments):
    rows, columns = np.nonzero(covered(render(path, *HEAD_ON, *arguments)))
    return (columns.mean() + 0.5) / 32 - 1, 1 - (rows.mean() + 0.5) / 32


@pytest.mark.parametrize("kind, options", [("PNG", {}), ("WEBP", {"lossless": True}), ("WEBP", {"lossless": True, "exif": b"Exif"}), ("GIF", {}),
                                           ("BMP", {}), ("TGA", {})])
def test_a_texture_in_each_format(kind, options):
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(data_uri(picture_bytes(QUARTERS, kind, **options)))
    if kind == "WEBP":
        model.update(textures=[{"sampler": 0, "extensions": {"EXT_texture_webp": {"source": 0}}}], extensionsRequired=["EXT_texture_webp"])
    assert np.array_equal(quarters(model.save("model.glb")), QUARTERS)


@pytest.mark.parametrize("kind", ["JPEG", "WEBP"])
def test_a_lossy_texture_and_the_same_cut_short(kind):
    data = picture_bytes(np.repeat(np.repeat(QUARTERS, 40, 0), 56, 1), kind)
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(data_uri(data))
    assert np.abs(np.array(quarters(model.save())) - QUARTERS).max() < 6
    model.texture(data_uri(data[:-40]))
    assert "cut off" in info(model.save())["warnings"][0]


@pytest.mark.parametrize("uri", ["Maps/caf%C3%A9%201.png", "Maps/café 1.png", "maps\\CAFÉ 1.PNG", "C:\\Users\\Maps\\café 1.png", "file:///gone/café 1.png"])
def test_a_texture_is_found_however_its_path_is_written(uri):
    os.mkdir("Maps")
    Path("Maps/café 1.png").write_bytes(picture_bytes(QUARTERS))
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(uri)
    Path("a b.bin").write_bytes(model.binary)
    assert np.array_equal(quarters(model.save(uri="a%20b.bin")), QUARTERS)


@pytest.mark.parametrize("uri", ["gone.png", "http://textures.invalid/a.png", "pipe.png", "/dev/zero", data_uri(picture_bytes(QUARTERS)[:40]),
                                 data_uri(picture_bytes(QUARTERS)[:16] + struct.pack(">II", 16000, 16000) + picture_bytes(QUARTERS)[24:])])
def test_a_texture_that_cannot_be_had_is_a_warning(uri):
    os.mkfifo("pipe.png")
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(uri)
    assert run("render", model.save(), *HEAD_ON, "--size", "8x8", "-o", "out.png").message.count("\n") == 1
    assert len(info("model.gltf")["warnings"]) == 1 and render("model.gltf", *HEAD_ON).min() == 255


def test_the_second_uv_set_and_a_texture_transform():
    model = Gltf(TEXCOORD_0=[(0, 0)] * 6, TEXCOORD_1=SQUARE_UVS)
    model.texture(data_uri(picture_bytes(QUARTERS)), extensions={"KHR_texture_transform": {"texCoord": 1, "rotation": np.pi / 2, "offset": [0, 1]}})
    assert np.array_equal(quarters(model.save()), np.rot90(QUARTERS, -1))


def test_interleaved_normalized_and_sparse_accessors():
    model = Gltf()
    wrong = [(0, 0, 0)] + SQUARE[1:]
    view = model.view(b"".join(struct.pack("<3hxx3Bx", *(32767 * c for c in p), 255, 0, 55) for p in wrong), byteStride=12)
    sparse = {"count": 1, "indices": {"bufferView": model.view(b"\0"), "componentType": 5121},
              "values": {"bufferView": model.view(struct.pack("<3h", -32768, 32767, 0))}}
    shared = {"bufferView": view, "count": 6, "type": "VEC3", "normalized": True}
    model["accessors"] = [{**shared, "componentType": 5122, "sparse": sparse}, {**shared, "componentType": 5121, "byteOffset": 8}]
    model.primitive["attributes"]["COLOR_0"] = 1
    assert (render(model.save(), *HEAD_ON) == [255, 0, 128, 255]).all()


@pytest.mark.parametrize("mode, order, kind, count", [(0, [0, 1, 2, 3], "points", 4), (1, [0, 1, 2, 3], "lines", 2), (2, [0, 1, 2, 3], "lines", 4),
                                                      (3, [0, 1, 2, 3], "lines", 3), (5, [0, 1, 3, 2], "triangles", 2), (6, [0, 1, 2, 3], "triangles", 2)])
def test_each_primitive_mode(mode, order, kind, count):
    model = Gltf([(-0.5, 0.5, 0), (-0.5, -0.5, 0), (0.5, -0.5, 0), (0.5, 0.5, 0)])
    model.primitive.update(mode=mode, indices=model.accessor(order, "B"))
    assert info(model.save())[kind] == count
    assert covered(render("model.gltf", *HEAD_ON)).sum() == pytest.approx(count * {"points": 1, "lines": 32, "triangles": 512}[kind], abs=count - 1)


@pytest.mark.parametrize("how, values, x", [("STEP", [0, 1], 0), ("LINEAR", [0, 1], 0.25), ("CUBICSPLINE", [9, 0, 1, 0, 1, 9], 0.15625 + 2 * 0.140625)])
def test_each_interpolation_and_looping(how, values, x):
    model = Gltf(SMALL)
    model.animate("translation", [0, 2], [(v, 0, 0) for v in values], how)
    assert centre(model.save(), "--time", 4, "--fps", 10, "--first-frame", 5) == pytest.approx((x, 0), abs=0.02)


def test_animations_by_number_and_name_and_morph_weights():
    model = Gltf(SMALL)
    model.primitive["targets"] = [{"POSITION": model.accessor([(1, 0, 0)] * 6)}, {"POSITION": model.accessor([(0, 1, 0)] * 6)}]
    model["meshes"][0]["weights"] = [-0.5, 0]
    model.animate("weights", [0], [0.25, 0.5])
    model.animate("weights", [0], [0, -0.75], name="down")
    path = model.save()
    assert [centre(path), centre(path, "--animation", "none")] == [(0.25, 0.5), (-0.5, 0)]
    assert centre(path, "--animation", "down") == centre(path, "--animation", 1) == (0, -0.75)


def test_eight_joints_place_a_skin_and_its_node_does_not():
    model = Gltf(SMALL, WEIGHTS_0=[[0.125] * 4] * 6, WEIGHTS_1=[[0.125] * 4] * 6)
    for k in (0, 1):
        model.primitive["attributes"][f"JOINTS_{k}"] = model.accessor([range(4 * k, 4 * k + 4)] * 6, "B")
    model["nodes"] = [{"mesh": 0, "skin": 0, "translation": [9, 9, 9]}] + [{"translation": [0, 4 * (k == 7), 0]} for k in range(8)]
    model["skins"] = [{"joints": list(range(1, 9))}]
    assert centre(model.save()) == (0, 0.5) and info("model.gltf")["bounds"]["max"] == [0.125, 0.625, 0]


def test_instances_mirrors_and_scenes():
    model = Gltf(SMALL)
    instances = {"TRANSLATION": model.accessor([(0.5, 0, 0), (0.5, 0.5, 0)]), "SCALE": model.accessor([(1, 1, 1), (-1, 1, 1)])}
    model["nodes"].append({"mesh": 0, "scale": [-1, 1, 1], "extensions": {"EXT_mesh_gpu_instancing": {"attributes": instances}}})
    model.update(scenes=[{"nodes": [0]}, {"nodes": [1]}], scene=1)
    assert centre(model.save()) == (-0.5, 0.25) and info("model.gltf")["triangles"] == 4
    assert centre("model.gltf", "--gltf-scene", 0) == (0, 0)


def test_the_files_own_cameras():
    model = Gltf()
    model["cameras"] = [{"type": "perspective", "perspective": {"yfov": np.pi / 2, "znear": 0.1}},
                        {"type": "orthographic", "orthographic": {"xmag": 4, "ymag": 4, "znear": 0, "zfar": 9}}]
    model["nodes"] += [{"camera": k, "translation": [0, 0, 2]} for k in (0, 1)]
    assert [covered(render(model.save(), "--plain", "--camera", k)).sum() for k in (0, 1)] == [32 * 32, 16 * 16]


def test_a_zero_is_not_taken_for_a_default():
    model = Gltf()
    model.primitive["material"] = 0
    model["materials"] = [{"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": [0, 0, 0, 0]}}]
    assert not covered(render(model.save(), *HEAD_ON)).any()
    model["materials"] = [{"alphaMode": "MASK", "alphaCutoff": 0, "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0]}}]
    assert covered(render(model.save(), *HEAD_ON)).all()


@pytest.mark.parametrize("flag", ["-c", "-cc"])
def test_meshopt_compression_and_quantization(flag):
    for name, option in (("packed.glb", flag), ("floats.glb", "-noq")):
        subprocess.run(["gltfpack", "-i", JELLYFISH, "-o", name, option], check=True, capture_output=True)
    view = ["--plain", "--shading", "lambert", "--eye", "1,0,5", "--target", "0,-0.5,0", "--time", 0.7]
    assert b"EXT_meshopt_compression" in Path("packed.glb").read_bytes()
    assert np.abs(render("packed.glb", *view) - render("floats.glb", *view)).mean() < 0.5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_json_in_other_encodings_and_names_that_are_safe_to_print(encoding):
    model = Gltf()
    model.animate("scale", [0], [(1, 1, 1)], name="été\x1b[2J")
    model["extensionsUsed"] = ["VENDOR_\x07bell"]
    Path("other.gltf").write_bytes(model.save().read_text().encode(encoding))
    facts = info("other.gltf")
    assert facts["animations"][0]["name"] == "été?[2J" and "VENDOR_?bell" in facts["warnings"][0]
    assert b"\x1b" not in run("info", "other.gltf").stdout


@pytest.mark.parametrize("damage, words", [
    (lambda m: m.update(extensionsRequired=["VENDOR_magic"]), "VENDOR_magic"),
    (lambda m: m["asset"].update(version="1.0"), "asset.version"),
    (lambda m: m["nodes"][0].update(children=[0]), "cycle"),
    (lambda m: m["nodes"][0].update(mesh=7), "nodes[0].mesh: index 7 is out of range"),
    (lambda m: m["nodes"][0].update(scale=[1, 1]), "nodes[0].scale"),
    (lambda m: m["nodes"][0].update(translation=[1e300, 0, 0]), "nodes[0].translation"),
    (lambda m: m["accessors"][0].update(count=4e9), "accessors[0]"),
    (lambda m: m["accessors"][0].update(count=-1), "accessors[0].count"),
    (lambda m: m["accessors"][0].update(count=3e8, bufferView=None), "limit"),
    (lambda m: m["accessors"][0].update(type="VEC2"), "accessors[0].type"),
    (lambda m: m["bufferViews"][0].update(byteOffset=8), "bufferViews[0]"),
    (lambda m: m.primitive.update(indices=m.accessor([0, 1, 6], "H")), "meshes[0].primitives[0].indices: index 6"),
    (lambda m: m.primitive["attributes"].update(NORMAL=m.accessor(SQUARE[:3])), "attributes.NORMAL"),
    (lambda m: m.animate("scale", [1, 0], SQUARE), "animations[0].samplers[0].input"),
    (lambda m: m.animate("scale", [0, 1], SQUARE[:1]), "animations[0].samplers[0].output"),
    (lambda m: m.update(nodes=[{"children": [k + 1]} for k in range(5000)] + [{"mesh": 0}]), "nested"),
    (lambda m: m.update(nodes=[{"children": [k + 1, k + 1]} for k in range(60)] + [{"mesh": 0}]), "two parents"),
    (lambda m: m.update(scenes=[{"nodes": []}]), "no triangles"),
])
def test_a_broken_document_is_refused_with_its_path(damage, words):
    model = Gltf()
    damage(model)
    assert words in refusal(model.save("broken.glb"))


@pytest.mark.parametrize("uri", ["gone.bin", "pipe.bin", "/dev/zero", "https://models.invalid/a.bin", "data:;base64,@@"])
def test_a_buffer_that_cannot_be_had_is_refused(uri):
    os.mkfifo("pipe.bin")
    assert "buffers[0].uri" in refusal(Gltf().save(uri=uri))


@pytest.mark.parametrize("name", ["cut.glb", "cut.gltf"])
def test_a_cut_anywhere_is_refused(name):
    whole = Gltf().save(name).read_bytes().rstrip(b" ")
    for length in (5, 19, 60, len(whole) // 2, len(whole) - 1):
        Path(name).write_bytes(whole[:length])
        assert "cut off" in refusal(name)
