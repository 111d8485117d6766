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
