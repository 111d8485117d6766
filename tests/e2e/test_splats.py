"""Gaussian splats in each format."""
import gzip
import json
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, Gltf, assert_survives_damage, covered, info, read_image, refusal, render, run

FOLDER = ROOT / "tests/e2e/splats"
FILES = ["scene.ply", "scene.splat", "scene-v2.spz", "scene-v3.spz", "scene-v4.spz"]
CAMERA = ["--eye", "1,1.5,4", "--target", "0,0,0", "--up", "0,1,0", "--fov", "50", "--near", "0.4"]
PREFIX = "KHR_gaussian_splatting"


def psnr(path, expected="scene.ply"):
    difference = render(path, "--plain", *CAMERA, size="256x192") - read_image(FOLDER / f"{expected}.expected.png")
    return 10 * np.log10(255**2 / np.mean(difference[..., :3] ** 2.0))


def columns():
    header, body = (FOLDER / "scene.ply").read_bytes().split(b"end_header\n")
    names = [line.split()[2] for line in header.decode().splitlines() if line.startswith("property")]
    return dict(zip(names, np.frombuffer(body, "<f4").reshape(-1, len(names)).T))


def stack(table, prefix, order):
    return np.stack([table[f"{prefix}{i}"] for i in order], axis=1)


def write_ply(elements, text=False):
    kinds = {"float32": "float", "float64": "double", "uint32": "uint", "uint8": "uchar"}
    header, body = f"ply\nformat {'ascii' if text else 'binary_little_endian'} 1.0\n", b""
    for element, table in elements.items():
        rows = np.rec.fromarrays(list(table.values()))
        header += f"element {element} {len(rows)}\n" + "".join(f"property {kinds[v.dtype.name]} {k}\n" for k, v in table.items())
        body += "".join(" ".join(map(str, row)) + "\n" for row in rows).encode() if text else rows.tobytes()
    Path("splats.ply").write_bytes(f"{header}end_header\n".encode() + body)
    return "splats.ply"


def compressed_ply():
    table = columns()
    chunk_of, chunks = np.arange(2000) // 256, {}

    def packed(values, names, bits):
        low, high = (np.array([reduce(values[chunk_of == i], axis=0) for i in range(8)]) for reduce in (np.min, np.max))
        chunks.update({f"{end}_{name}": ends[:, k] for end, ends in (("min", low), ("max", high)) for k, name in enumerate(names)})
        return fields((values - low[chunk_of]) / (high - low)[chunk_of], bits)

    def fields(shares, bits):
        return sum(np.round(shares[:, k] * (2**n - 1)).astype(np.uint32) << sum(bits[k + 1:]) for k, n in enumerate(bits))

    turns = stack(table, "rot_", range(4))
    largest = np.abs(turns).argmax(axis=1)
    turns = turns / np.linalg.norm(turns, axis=1)[:, None] * np.sign(turns[np.arange(2000), largest])[:, None]
    others = turns[np.arange(4) != largest[:, None]].reshape(-1, 3)
    vertices = {"packed_position": packed(stack(table, "", "xyz"), "xyz", (11, 10, 11)),
                "packed_rotation": largest.astype(np.uint32) << 30 | fields(others / np.sqrt(2) + 0.5, (10, 10, 10)),
                "packed_scale": packed(stack(table, "scale_", range(3)), ["scale_x", "scale_y", "scale_z"], (11, 10, 11)),
                "packed_color": packed(0.5 + 0.282095 * stack(table, "f_dc_", range(3)), "rgb", (8, 8, 8)) << 8
                | fields(1 / (1 + np.exp(-table["opacity"][:, None])), (8,))}
    harmonics = {k: np.clip((v + 4) * 32, 0, 255).astype(np.uint8) for k, v in table.items() if k.startswith("f_rest")}
    return write_ply({"chunk": chunks, "vertex": vertices, "sh": harmonics})


def gltf(**extension):
    table = columns()
    attributes = {"ROTATION": stack(table, "rot_", (1, 2, 3, 0)), "SCALE": np.exp(stack(table, "scale_", range(3))),
                  "OPACITY": 1 / (1 + np.exp(-table["opacity"])), "SH_DEGREE_0_COEF_0": stack(table, "f_dc_", range(3))}
    for i, (degree, n) in enumerate((d, m) for d in (1, 2, 3) for m in range(2 * d + 1)):
        attributes[f"SH_DEGREE_{degree}_COEF_{n}"] = stack(table, "f_rest_", (i, i + 15, i + 30))
    model = Gltf(stack(table, "", "xyz"), **{f"{PREFIX}:{name}": values for name, values in attributes.items()})
    model.primitive.update(mode=0, extensions={PREFIX: {"kernel": "ellipse", "colorSpace": "srgb_rec709_display", **extension}})
    model["extensionsRequired"] = model["extensionsUsed"] = [PREFIX]
    return model


def plain_splats(centres, scale, colour=(255, 255, 255, 255)):
    Path("plain.splat").write_bytes(b"".join(struct.pack("<6f8B", *centre, *[scale] * 3, *colour, 255, 128, 128, 128) for centre in centres))
    return "plain.splat"


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_its_picture(name):
    assert info(FOLDER / name)["splats"] == 2000 and psnr(FOLDER / name, name) > 50
    assert_survives_damage(FOLDER / name, rounds=12)


def test_ply_as_text_or_with_other_types_and_order():
    assert psnr(write_ply({"vertex": columns()}, text=True)) > 50
    assert psnr(write_ply({"vertex": {k: v.astype(np.float64) for k, v in reversed(columns().items())}})) > 50


def test_compressed_ply():
    assert psnr(compressed_ply()) > 36  # what the packing itself loses
    assert_survives_damage("splats.ply", rounds=12)


def test_gltf_plain_turned_and_compressed():
    assert psnr(gltf().save("plain.glb")) > 50 and not info("plain.glb")["warnings"]
    assert_survives_damage("plain.glb", rounds=12)
    turned = gltf()
    turned["nodes"][0].update(rotation=[0, 1, 0, 0], scale=[2, 2, 2])
    seen = render(turned.save("turned.glb"), "--plain", *CAMERA, "--eye", "-2,3,-8", "--near", "0.8")
    assert np.abs(seen - render("plain.glb", "--plain", *CAMERA)).max() <= 2
    packed = gltf()
    packed.primitive["extensions"][PREFIX]["extensions"] = {f"{PREFIX}_compression_spz_2": {"bufferView": packed.view((FOLDER / "scene-v2.spz").read_bytes())}}
    assert psnr(packed.save("packed.glb"), "scene-v2.spz") > 50


def test_gltf_with_linear_colours():
    model = Gltf([(0, 0, 0)], COLOR_0=[(0.2, 0.2, 0.2, 1)], _SCALE=[(9, 9, 9)], _ROTATION=[(0, 0, 0, 1)])
    for space, grey in (("srgb_rec709_display", 51), ("lin_rec709_display", 124)):
        model.primitive.update(mode=0, extensions={PREFIX: {"colorSpace": space}})
        assert abs(render(model.save(), "--plain", *CAMERA)[32, 32, 0] - grey) <= 2


def test_a_capture_stands_upright_and_is_framed_without_its_floaters():
    random = np.random.default_rng(1)
    cone = [(y * np.cos(a), y, y * np.sin(a)) for y, a in zip(np.sqrt(random.random(900)), random.random(900) * 6.28)]
    path = plain_splats([*cone, *random.normal(0, 300, (200, 3))], 0.03)
    widths = covered(render(path, "--plain", "--view", "front")).sum(axis=1)
    rows = np.flatnonzero(widths > 6)
    assert info(path)["up_axis"] == "-y" and widths.max() > 40 and widths[rows[3]] < widths[rows[-4]] / 2


def test_as_points():
    path = plain_splats([(0, 0, 0)], 0.5, (200, 100, 50, 128))
    for option in (["--splats", "points"], ["--point-size", "1"]):
        image = render(path, "--plain", "--shading", "unlit", *CAMERA, *option)
        assert image[covered(image)].tolist() == [[200, 100, 50, 255]]
    assert covered(render(path, "--plain", *CAMERA)).sum() > 500


def test_the_inspector_tells_of_a_splat():
    path = plain_splats([(0, 0, 0)], 0.5, (255, 0, 0, 204))
    story = json.loads(run("render", path, "--plain", "--size", "64x64", "--eye", "0,0,4", "--target", "0,0,0", "--fov", 90, "--inspect", "35,32", "-o", "a.png").stdout)
    splat = story["splat"]
    assert story["triangle"] is None and splat["index"] == 0 and np.allclose(splat["covariance"], 16.3 * np.eye(2), atol=0.01)
    assert abs(splat["alpha"] - 0.8 * np.exp(-12.5 / 32.6)) < 0.005 and [entry["fate"] for entry in story["history"]] == ["blended"]


@pytest.mark.parametrize("overlay", ["tiles", "overdraw", "depth", "wireframe"])
def test_overlays_show_them(overlay):
    scene = [FOLDER / "scene.splat", "--plain", *CAMERA, "--legends", "off"]
    assert np.abs(render(*scene, "--overlay", overlay) - render(*scene)).mean() > 2


@pytest.mark.parametrize("name, data, cause", [
    ("a.splat", bytes(range(1, 34)), "multiple of 32"),
    ("a.spz", gzip.compress(struct.pack("<4sII4B", b"NGSP", 3, 4_000_000_000, 3, 12, 0, 0)), "cut off"),
    ("a.spz", gzip.compress(struct.pack("<4sII4B", b"NGSP", 9, 1, 3, 12, 0, 0)), "version 9"),
    ("a.spz", struct.pack("<4sII4BI12x10Q", b"NGSP", 4, 200_000_000, 0, 12, 0, 5, 32, 0, 1_800_000_000, *[0] * 8), "limit"),
    ("a.spz", (FOLDER / "scene-v4.spz").read_bytes()[:-9], "cut off"),
    ("a.ply", (FOLDER / "scene.ply").read_bytes()[:-9], "cut off")], ids=range(6))
def test_damage_is_named(name, data, cause):
    Path(name).write_bytes(data)
    assert cause in refusal(name)


@pytest.mark.parametrize("number, axes", enumerate("LDB RDB LUB RUB LDF RDF LUF RUF LFD RFD LFU RFU LBD RBD LBU RBU".split(), 1))
def test_spz_in_each_coordinate_system(number, axes):
    data = bytearray(gzip.decompress((FOLDER / "scene-v3.spz").read_bytes()))
    data[14] |= 2
    Path("a.spz").write_bytes(gzip.compress(data + struct.pack("<II3s", 7, 3, b"abc") + struct.pack("<III", 0xADBE0003, 4, number), 1))
    directions = {"R": (1, 0, 0), "L": (-1, 0, 0), "U": (0, 1, 0), "D": (0, -1, 0), "B": (0, 0, 1), "F": (0, 0, -1)}
    plain, turned = (np.array(list(info(path)["bounds"].values())) for path in (FOLDER / "scene-v3.spz", "a.spz"))
    assert np.allclose(np.sort(plain @ [directions[letter] for letter in axes], axis=0), turned)


def test_sog_unpacked_damaged_and_of_another_version():
    packed = ROOT / "tests/e2e/whole-scenes/sog/harmonics.sog"
    zipfile.ZipFile(packed).extractall()
    assert np.array_equal(render("meta.json"), render(packed)) and info(packed)["format"] == "SOG"
    assert_survives_damage(packed, rounds=12)
    meta = json.loads(Path("meta.json").read_text())
    for change, cause in (({"version": None}, "version 1"), ({"count": 10**7}, "too few pixels"), ({"scales": {}}, "scales"), ({"shN": {**meta["shN"], "bands": 9}}, "degree")):
        Path("meta.json").write_text(json.dumps({**meta, **change}))
        assert cause in refusal("meta.json")
