"""LAS and PCD."""
import ctypes
import re
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from helpers import PROGRAM, HEAD_ON, SAMPLES, assert_survives_damage, bounds_of, covered, info, refusal, render

POINTS, COLOURS = [(-0.5, 0, 0), (0.5, 0, 0)], [[200, 100, 50], [0, 0, 255]]


@pytest.mark.parametrize("name, count, bounds", [
    ("simple", 1065, [[635619.85, 848899.70, 406.59], [638982.55, 853535.43, 586.38]]),
    ("test1_4", 1000, [[1694038.446, 1816492.706, 5592.750], [1694539.677, 1816497.976, 5599.070]])])
def test_las_is_where_laspy_says(name, count, bounds):
    facts = info(SAMPLES / f"{name}.las")
    assert facts["points"] == count and np.allclose(bounds_of(facts), bounds, rtol=0, atol=0.001) and facts["up_axis"] == "z"


def las(record_format, scale, count=2):
    colour_at, size = {2: (20, 26), 3: (28, 34), 7: (30, 36)}[record_format]
    header = b"LASF".ljust(24, b"\0") + b"\1\2".ljust(70, b"\0") + struct.pack("<HIIBHI", 227, 227, 0, record_format, size, count)
    records = [struct.pack("<3i", *(int(100 * c) for c in p)).ljust(colour_at, b"\0") + struct.pack("<3H", *(scale * c for c in rgb))
               for p, rgb in zip(POINTS, COLOURS)]
    return (header.ljust(131, b"\0") + struct.pack("<3d", 0.01, 0.01, 0.01)).ljust(227, b"\0") + b"".join(records)


def pcd(kind, count=3):
    """The last point is one that the sensor missed."""
    rows = [(*p, r << 16 | g << 8 | b) for p, (r, g, b) in zip(POINTS, COLOURS)] + [(np.nan, np.nan, np.nan, 0)]
    header = f"# .PCD v0.7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 1 1 1 1\nWIDTH {count}\nHEIGHT 1\nPOINTS {count}\nDATA {kind}\n".encode()
    table = np.frombuffer(b"".join(struct.pack("<3fI", *row) for row in rows), "<f4").reshape(3, 4)
    if kind == "ascii":
        return header + "".join(" ".join(f"{value:.9g}" for value in row) + "\n" for row in table).encode()
    columns = table.T.tobytes()
    literals = bytes([23]) + columns[:24] + bytes([23]) + columns[24:]
    return header + (table.tobytes() if kind == "binary" else struct.pack("<II", len(literals), 48) + literals)


FILES = {"2.las": las(2, 1), "3.las": las(3, 257), "7.las": las(7, 257), **{f"{k}.pcd": pcd(k) for k in ("ascii", "binary", "binary_compressed")}}


@pytest.mark.parametrize("name", FILES)
def test_points_have_their_colours_and_damage_is_refused(name):
    Path(name).write_bytes(FILES[name])
    image = render(name, *HEAD_ON, "--up", "0,1,0")
    assert info(name)["points"] == 2 and image[covered(image)][:, :3].tolist() == COLOURS
    assert_survives_damage(name, rounds=12)


@pytest.mark.parametrize("name, data", [("a.las", las(2, 1, 4_000_000_000)), ("a.las", las(2, 1)[:-5]), ("a.pcd", pcd("binary", 90_000_000)),
                                        ("a.pcd", pcd("binary_compressed")[:-9])], ids=range(4))
def test_more_points_than_the_file_holds(name, data):
    Path(name).write_bytes(data)
    assert "cut off" in refusal(name) or "limit" in refusal(name)


def tile(points, scale=(0.01, 0.01, 0.01), record=b"", number=0, withheld=0):
    """In format 0. Each point has its index as its intensity, and the first few may be withheld."""
    records = struct.pack("<H16sHH32s", 0, b"LASF_Projection", number, len(record), b"") + record if record else b""
    header = b"LASF".ljust(24, b"\0") + b"\1\2".ljust(70, b"\0") + struct.pack("<HIIBHI", 227, 227 + len(records), bool(record), 0, 20, len(points))
    rows = b"".join(struct.pack("<3iHBB4x", *np.round(np.divide(p, scale)).astype(int), i, 0, 0x80 * (i < withheld)) for i, p in enumerate(points))
    Path("tile.las").write_bytes((header.ljust(131, b"\0") + struct.pack("<3d", *scale)).ljust(227, b"\0") + records + rows)
    return Path("tile.las")


DEGREES, FINE = [(-70, -60, 0), (-69.999, -59.999, 30)], (1e-7, 1e-7, 0.01)


@pytest.mark.parametrize("number, record, height", [(34735, struct.pack("<12H", 1, 1, 0, 2, 1024, 0, 1, 2, 4099, 0, 1, 9002), 9.144), (2112, b'GEOGCS["WGS 84"]', 30), (0, b"", 30)],
                         ids=["keys", "text", "unstated"])
def test_degrees_become_metres(number, record, height):
    facts = info(tile(DEGREES, FINE, record, number))
    assert np.ptp(bounds_of(facts), axis=0) == pytest.approx([55.80, 111.41, height], abs=0.02) and "degrees" in facts["warnings"][0]
    assert_survives_damage("tile.las", rounds=9)


def test_small_projected_coordinates_are_left_alone():
    assert np.ptp(bounds_of(info(tile(DEGREES, FINE, b'PROJCS["x",GEOGCS["WGS 84"]]', 2112))), axis=0)[0] == pytest.approx(0.001, rel=0.01)
    assert np.ptp(bounds_of(info(tile([(1, 2, 0), (1.01, 2.01, 30)]))), axis=0)[0] == pytest.approx(0.01, rel=0.01)


def test_withheld_points_are_dropped_from_laz_too():
    points = [(i, i % 3, 0) for i in range(9)]
    assert info(tile(points, withheld=9))["points"] == 9 and info(tile(points, withheld=4))["points"] == 5
    compress(Path("tile.las"), "a.laz", 9)
    assert info("a.laz")["points"] == 5 and np.array_equal(render("a.laz"), render("tile.las"))


PLY_HEADER = "ply\nformat ascii 1.0\nelement vertex 2\n" + "".join(f"property float {name}\n" for name in ("x", "y", "z", "intensity")) + "end_header\n"


@pytest.mark.parametrize("name, header", [("a.pts", "2\n"), ("a.xyz", "x y z intensity\n"), ("a.ply", PLY_HEADER), ("a.pcd", "FIELDS x y z intensity\nPOINTS 2\nDATA ascii\n")])
def test_a_cloud_with_no_colours_shows_its_intensity(name, header):
    Path(name).write_text(header + "-0.5 0 0 -1800\n0.5 0 0 -1200\n")
    image = render(name, *HEAD_ON, "--up", "0,1,0")
    assert image[covered(image)][:, :3].tolist() == [[48] * 3, [255] * 3]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("kind", ["ascii", "binary"])
def test_pcd_with_separate_colours_and_any_line_end(end, kind):
    header = f"FIELDS x y z r g b\nSIZE 4 4 4 1 1 1\nTYPE F F F U U U\nPOINTS 2\nDATA {kind}\n".replace("\n", end).encode()
    colours = [[13, 10, 200], [13, 200, 13]]
    rows = [(*p, *rgb) for p, rgb in zip(POINTS, colours)]
    Path("a.pcd").write_bytes(header + b"".join(struct.pack("<3f3B", *row) if kind == "binary" else (" ".join(map(str, row)) + end).encode() for row in rows))
    image = render("a.pcd", *HEAD_ON, "--up", "0,1,0")
    assert image[covered(image)][:, :3].tolist() == colours


def compress(source, target, count):
    """With the LASzip that the program is linked to."""
    found = re.search(r"liblaszip\.so\S* => (\S+)", subprocess.run(["ldd", PROGRAM], capture_output=True, text=True).stdout)
    if not found:
        pytest.skip("this build has no LASzip")
    library, (reader, writer, header, point) = ctypes.CDLL(found[1]), (ctypes.c_void_p() for _ in range(4))
    failures = [library.laszip_create(ctypes.byref(reader)), library.laszip_create(ctypes.byref(writer)),
                library.laszip_open_reader(reader, bytes(source), ctypes.byref(ctypes.c_int())),
                library.laszip_get_header_pointer(reader, ctypes.byref(header)), library.laszip_get_point_pointer(reader, ctypes.byref(point)),
                library.laszip_set_header(writer, header), library.laszip_open_writer(writer, target.encode(), 1)]
    for _ in range(count):
        failures += [library.laszip_read_point(reader), library.laszip_set_point(writer, point), library.laszip_write_point(writer)]
    assert not any([*failures, library.laszip_close_writer(writer)])


@pytest.mark.parametrize("name", ["simple", "test1_4"])
def test_laz_equals_its_las_and_is_refused_when_cut_off(name):
    source = SAMPLES / f"{name}.las"
    compress(source, "a.laz", info(source)["points"])
    assert info("a.laz")["format"] == "LAZ" and np.array_equal(render("a.laz"), render(source))
    whole = Path("a.laz").read_bytes()
    Path("cut.laz").write_bytes(whole[:-2000])
    assert "cut off" in refusal("cut.laz")
