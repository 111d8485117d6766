"""KTX2, DDS and TIFF."""
import hashlib
import struct
from pathlib import Path

import numpy as np
import pytest
from helpers import HEAD_ON, SAMPLES, SQUARE_UVS, Gltf, info, picture_bytes, render, run
from PIL import Image


def quad(name, aspect=1, alpha_mode="OPAQUE"):
    model = Gltf(TEXCOORD_0=SQUARE_UVS)
    model.texture(name)
    model["nodes"][0]["scale"] = [aspect, 1, 1]
    model["materials"][0]["alphaMode"] = alpha_mode
    if name.endswith("ktx2"):
        model["textures"] = [{"sampler": 0, "extensions": {"KHR_texture_basisu": {"source": 0}}}]
        model.update(extensionsUsed=["KHR_texture_basisu"], extensionsRequired=["KHR_texture_basisu"])
    return model.save()


# The hashes are of the RGBA that the Basis Universal transcoder gives.
@pytest.mark.parametrize("name, width, height, digest", [("etc1s", 1024, 1024, "3f908d88e4ba7294"), ("uastc-zstd", 512, 256, "11e4e07262bac824")])
def test_ktx2_is_decoded_exactly(name, width, height, digest):
    Path("a.ktx2").write_bytes((SAMPLES / f"{name}.ktx2").read_bytes())
    size = f"{width}x{height}"
    texels = render(quad("a.ktx2", width / height), *HEAD_ON, size=size)
    texels[..., 3] = render(quad("a.ktx2", width / height, "BLEND"), *HEAD_ON, "--background", "transparent", size=size)[..., 3]
    assert hashlib.sha256(texels.astype(np.uint8).tobytes()).hexdigest()[:16] == digest and not info("model.gltf")["warnings"]


@pytest.mark.parametrize("kind, options", [("TIFF", {}), ("TIFF", {"compression": "tiff_lzw"}), ("DDS", {})])
def test_a_picture_is_as_pillow_wrote_it(kind, options):
    texels = np.random.default_rng(1).integers(256, size=(8, 8, 3))
    Path("a.image").write_bytes(picture_bytes(texels, kind, **options))
    assert np.array_equal(render(quad("a.image"), *HEAD_ON, size="8x8")[..., :3], texels)


@pytest.mark.parametrize("dxgi_format, code", [(0, b"DXT1"), (0, b"DXT3"), (0, b"DXT5"), (98, b"DX10")])
def test_random_dds_blocks_are_as_pillow_decodes_them(dxgi_format, code):
    random = np.random.default_rng(2)
    blocks = random.integers(256, size=(64 * 64, 16), dtype=np.uint8)
    if dxgi_format:  # as many of each of BC7's modes
        blocks[:, 0] = (blocks[:, 0] | 1) << random.integers(8, size=len(blocks), dtype=np.uint8)
    header = struct.pack("<4s7I44x2I4s20x5I", b"DDS ", 124, 0x1007, 256, 256, 0, 0, 0, 32, 4, code, 0x1000, 0, 0, 0, 0)
    Path("a.dds").write_bytes(header + (struct.pack("<5I", dxgi_format, 3, 0, 1, 0) if dxgi_format else b"") + blocks.tobytes())
    expected = np.asarray(Image.open("a.dds"))
    assert np.array_equal(render(quad("a.dds"), *HEAD_ON, size="256x256")[..., :3], expected[..., :3])
    assert np.array_equal(render(quad("a.dds", alpha_mode="BLEND"), *HEAD_ON, "--background", "transparent", size="256x256")[..., 3], expected[..., 3])


@pytest.mark.parametrize("name", ["etc1s", "uastc-zstd"])
def test_a_damaged_ktx2_is_a_warning(name):
    data, random = (SAMPLES / f"{name}.ktx2").read_bytes(), np.random.default_rng(3)
    Path("a.ktx2").write_bytes(data[:-100])
    assert "a.ktx2" in run("render", quad("a.ktx2"), "--plain", "--size", "8x8", "-o", "a.png").message
    for turn in range(16):
        copy = bytearray(data)
        copy[random.integers(12, 100 << turn % 8)] = random.integers(256)
        Path("a.ktx2").write_bytes(copy)
        render("model.gltf", "--plain", size="8x8")


TEXELS = np.random.default_rng(2).integers(256, size=(8, 8, 4))
LIGHT = np.where(TEXELS < 11, TEXELS / 255 / 12.92, ((TEXELS / 255 + 0.055) / 1.055) ** 2.4)
WIDE = TEXELS * 1023 // 255
# Each has its numbers in DXGI and in Vulkan, its bytes, and which of the channels it should show.
PLAIN = {"r8": (61, 9, TEXELS[..., 0].astype("u1"), [0, 0, 0]), "r16": (56, 70, (TEXELS[..., 0] * 257).astype("<u2"), [0, 0, 0]),
         "bgra8": (91, 50, TEXELS.astype("u1"), [2, 1, 0]), "rgba16": (11, 91, (TEXELS * 257).astype("<u2"), [0, 1, 2]),
         "signed": (31, 38, np.round((TEXELS / 127.5 - 1) * 127).astype("i1"), [0, 1, 2]),
         "rgb10": (24, 64, (WIDE[..., 0] | WIDE[..., 1] << 10 | WIDE[..., 2] << 20).astype("<u4"), [0, 1, 2]),
         "half": (10, 97, LIGHT.astype("<f2"), [0, 1, 2]), "float": (6, 106, LIGHT[..., :3].astype("<f4"), [0, 1, 2])}


@pytest.mark.parametrize("name", PLAIN)
def test_plain_texels_in_dds_and_ktx2(name):
    dxgi, vulkan, values, channels = PLAIN[name]
    data = values.tobytes()
    Path("a.dds").write_bytes(struct.pack("<4s4I56x2I4s40xI16x", b"DDS ", 124, 0, 8, 8, 32, 4, b"DX10", dxgi) + data)
    Path("a.ktx").write_bytes(struct.pack("<12s13I5Q", b"\xabKTX 20\xbb\r\n\x1a\n", vulkan, 1, 8, 8, 0, 0, 1, 1, 0, 104, 16, 0, 0, 0, 0, 120, len(data), len(data)) + bytes(16) + data)
    for path in map(Path, ("a.dds", "a.ktx")):
        assert np.abs(render(quad(path.name), *HEAD_ON, size="8x8")[..., :3] - TEXELS[..., channels]).max() <= 1
        path.write_bytes(path.read_bytes()[:-1])
        assert "cut off" in info("model.gltf")["warnings"][0]


def test_an_exr_texture_shows_the_light_that_was_written_to_it():
    texels = np.random.default_rng(3).integers(256, size=(40, 40, 3))
    Path("a.png").write_bytes(picture_bytes(texels))
    if run("render", quad("a.png"), *HEAD_ON, "--size", "40x40", "-o", "a.exr", status=None).returncode:
        pytest.skip("this build has no OpenEXR")
    assert np.abs(render(quad("a.exr"), *HEAD_ON, size="40x40")[..., :3] - texels).max() <= 1
    Path("a.exr").write_bytes(Path("a.exr").read_bytes()[:-900])
    assert "cut off" in info("model.gltf")["warnings"][0]


@pytest.mark.parametrize("name", ["tiled-zip.exr", "tiled-b44.exr"])
def test_an_exr_in_ragged_tiles(name):
    Path("a.exr").write_bytes((SAMPLES / name).read_bytes())
    if any("made without" in warning for warning in info(quad("a.exr", 27 / 21))["warnings"]):
        pytest.skip("this build has no OpenEXR")
    y, x = np.mgrid[:21, :27]
    assert np.array_equal(render("model.gltf", *HEAD_ON, size="27x21")[..., :3], np.stack([9 * x, 12 * y, 255 - 5 * (x + y)], axis=-1))


def test_the_texture_filter_overrides_the_files():
    Path("a.png").write_bytes(picture_bytes([[(0, 0, 0), (255, 255, 255)]]))
    shades = {name: len(np.unique(render(quad("a.png"), *HEAD_ON, "--texture-filter", name)[..., 0])) for name in ("file", "nearest", "linear")}
    assert shades["file"] == shades["nearest"] == 2 and shades["linear"] > 20
