"""FBX's and Collada's transforms, skins and morphs, against matrices that are multiplied out here."""
import re
from functools import reduce
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, assert_survives_damage, bounds_of, info, picture_bytes, refusal, render

CORNERS = np.array([(0, 0, 0), (2, 0, 0), (0, 1, 0.5)])
VIEW = ["--plain", "--eye", "0,0,14", "--target", "0,0,0"]


def shift(offset):
    return np.block([[np.eye(3), np.array(offset, float)[:, None]], [np.zeros(3), 1]])


def turn(degrees, order="xyz"):
    product = np.eye(4)
    for axis in map("xyz".index, order):
        one, (a, b), angle = np.eye(4), ((axis + 1) % 3, (axis + 2) % 3), np.radians(degrees[axis])
        one[[a, a, b, b], [a, b, a, b]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
        product = one @ product
    return product


def scale(factors):
    return np.diag([*factors, 1.0])


def moved(*matrices):
    return (np.c_[CORNERS, np.ones(3)] @ reduce(np.matmul, matrices).T)[:, :3]


def assert_is_at(path, corners):
    facts = info(path)
    assert np.allclose(bounds_of(facts), [corners.min(0), corners.max(0)], atol=1e-4) and not facts["warnings"]


def words(values, between=" "):
    return between.join(map(str, np.ravel(values)))


def fbx(parent, child):
    def model(number, properties):
        rows = "".join(f'P: "{name}", "", "", "", {words(value, ",")}\n' for name, value in properties.items())
        return f'Model: {number}, "Model::m{number}", "Mesh" {{\nProperties70: {{\n{rows}}}\n}}\n'
    Path("a.fbx").write_text(
        f'; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: 7400\n}}\nObjects: {{\n{model(1, parent)}{model(2, child)}'
        f'Geometry: 3, "Geometry::", "Mesh" {{\nVertices: *9 {{\na: {words(CORNERS, ",")}\n}}\nPolygonVertexIndex: *3 {{\na: 0,1,-3\n}}\n}}\n}}\n'
        'Connections: {\nC: "OO",1,0\nC: "OO",2,1\nC: "OO",3,2\n}\n')
    return "a.fbx"


@pytest.mark.parametrize("order", range(6))
def test_fbx_pivots_and_rotation_orders(order):
    names = ["Lcl Translation", "RotationOffset", "RotationPivot", "PreRotation", "Lcl Rotation", "PostRotation", "ScalingOffset", "ScalingPivot", "Lcl Scaling"]
    t, offset, pivot, pre, r, post, s_offset, s_pivot, s = values = np.random.default_rng(order).uniform(0.5, 2, (9, 3)) * [[1], [1], [1], [40], [40], [40], [1], [1], [1]]
    path = fbx({}, {**dict(zip(names, values)), "RotationActive": 1, "RotationOrder": order, "GeometricTranslation": [1, 2, 3]})
    assert_is_at(path, moved(shift(t + offset + pivot), turn(pre), turn(r, "xyz xzy yzx yxz zxy zyx".split()[order]), turn(post).T,
                             shift(s_offset + s_pivot - pivot), scale(s), shift(-s_pivot), shift([1, 2, 3])))


@pytest.mark.parametrize("inherits", range(3))
def test_fbx_ways_of_inheriting_scale(inherits):
    s, r = scale([2, 3, 4]), turn([20, 30, 40])
    path = fbx({"Lcl Scaling": [2, 3, 4]}, {"Lcl Translation": [1, 1, 1], "Lcl Rotation": [20, 30, 40], "InheritType": inherits})
    assert_is_at(path, moved(shift([2, 3, 4]), [r @ s, s @ r, r][inherits]))


def source(name, values, stride=1):
    kind = "Name" if isinstance(values[0], str) else "float"
    return f'<source id="{name}"><{kind}_array>{words(values)}</{kind}_array><technique_common><accessor stride="{stride}"/></technique_common></source>'


def inputs(**sources):
    return "".join(f'<input semantic="{semantic}" source="#{name}" offset="{i}"/>' for i, (semantic, name) in enumerate(sources.items()))


def geometry(name, corners):
    return (f'<geometry id="{name}"><mesh>{source(name + "p", corners, 3)}<vertices id="{name}v">{inputs(POSITION=name + "p")}</vertices>'
            f'<triangles>{inputs(VERTEX=name + "v")}<p>0 1 2</p></triangles></mesh></geometry>')


def channel(target, values, stride=1):
    return (f'<library_animations><animation>{source("t", [0, 2])}{source("o", values, stride)}<sampler id="s">{inputs(INPUT="t", OUTPUT="o")}</sampler>'
            f'<channel source="#s" target="{target}"/></animation></library_animations>')


def dae(nodes, libraries="", corners=CORNERS, name="a.dae"):
    Path(name).write_text(f'<COLLADA><library_geometries>{geometry("g", corners)}{geometry("far", CORNERS * 2)}</library_geometries>{libraries}'
                          f'<library_visual_scenes><visual_scene id="w">{nodes}</visual_scene></library_visual_scenes></COLLADA>')
    return name


def assert_looks_like(path, time, corners):
    twin = render(dae('<node><instance_geometry url="#g"/></node>', corners=corners, name="twin.dae"), *VIEW, "--shading", "unlit")
    assert (render(path, *VIEW, "--shading", "unlit", "--time", time) != twin).any(axis=2).sum() <= 2 < twin[..., :3].any(axis=2).sum() / 5


def test_collada_steps_and_instances():
    path = dae('<node name="R&D"><translate>1 2 3</translate><rotate>0 0 1 30</rotate><instance_node url="#n"/></node>',
               '<library_nodes><node id="n"><scale>2,5 1 1</scale><instance_geometry url="#g"/></node></library_nodes>')
    assert_is_at(path, moved(shift([1, 2, 3]), turn([0, 0, 30]), scale([2.5, 1, 1])))


def test_a_collada_skin_follows_its_joint():
    bind_shape, inverse = scale([2, 2, 2]), shift([-1, 0, 0])
    skin = (f'<library_controllers><controller id="c"><skin source="#g"><bind_shape_matrix>{words(bind_shape)}</bind_shape_matrix>'
            f'{source("j", ["bone"])}{source("b", np.ravel(inverse), 16)}{source("k", [1])}<joints>{inputs(JOINT="j", INV_BIND_MATRIX="b")}</joints>'
            f'<vertex_weights>{inputs(JOINT="j", WEIGHT="k")}<vcount>1 1 1</vcount><v>0 0 0 0 0 0</v></vertex_weights></skin></controller></library_controllers>')
    path = dae('<node><instance_controller url="#c"><skeleton>#root</skeleton></instance_controller></node>'
               '<node id="root" sid="bone"><translate>1 0 0</translate><rotate sid="r">0 0 1 0</rotate></node>', skin + channel("root/r.ANGLE", [0, 270]))
    assert_looks_like(path, 1, moved(shift([1, 0, 0]), turn([0, 0, 135]), inverse, bind_shape))
    assert_survives_damage(path)


@pytest.mark.parametrize("tool, is_moved", [("Blender 3.4.1", True), ("Maya", False)])
def test_blenders_bind_shape_is_in_the_space_of_the_meshs_parent(tool, is_moved):
    parent = shift([1, 0, 0]) @ turn([0, 0, 90])
    skin = (f'<asset><contributor><authoring_tool>{tool}</authoring_tool></contributor></asset><library_controllers><controller id="c"><skin source="#g">'
            f'{source("j", ["bone"])}{source("b", np.ravel(np.linalg.inv(parent)), 16)}{source("k", [1])}<joints>{inputs(JOINT="j", INV_BIND_MATRIX="b")}</joints>'
            f'<vertex_weights>{inputs(JOINT="j", WEIGHT="k")}<vcount>1 1 1</vcount><v>0 0 0 0 0 0</v></vertex_weights></skin></controller></library_controllers>')
    path = dae(f'<node><matrix>{words(parent)}</matrix><node sid="bone"/><node><instance_controller url="#c"/></node></node>', skin)
    assert_looks_like(path, 0, moved(parent) if is_moved else CORNERS)


def keyed(kind, behaviour=""):
    """It moves from 0 to 4, less 3, in two seconds. Its tangents are 8 and 0."""
    sources = source("t", [0, 2]) + source("o", [0, 4]) + source("i", [kind] * 2) + source("in", [0, 0]) + source("out", [8, 8])
    sampler = inputs(INPUT="t", OUTPUT="o", INTERPOLATION="i", IN_TANGENT="in", OUT_TANGENT="out")
    later = (f'{source("t2", [0, 8])}{source("o2", [0, 0])}<sampler id="s2">{inputs(INPUT="t2", OUTPUT="o2")}</sampler><channel source="#s2" target="n/p.Y"/>')
    return dae('<node id="n"><translate>-3 0 0</translate><translate sid="p">0 0 0</translate><instance_geometry url="#g"/></node>',
               f'<library_animations><animation>{sources}<sampler id="s" {behaviour}>{sampler}</sampler><channel source="#s" target="n/p.X"/>{later}</animation></library_animations>')


def test_collada_hermite_keys_are_followed_and_other_splines_are_warned_of():
    assert_looks_like(keyed("HERMITE"), 1, CORNERS)
    assert not info("a.dae")["warnings"] and info(keyed("BSPLINE"))["warnings"]


@pytest.mark.parametrize("behaviour, x", [("CONSTANT", 4), ("CYCLE", 0.5), ("OSCILLATE", 3.5), ("CYCLE_RELATIVE", 4.5), ("GRADIENT", 4.5)])
def test_collada_after_the_last_key(behaviour, x):
    assert_looks_like(keyed("LINEAR", f'post_behavior="{behaviour}"'), 2.25, CORNERS + (x - 3, 0, 0))


@pytest.mark.parametrize("across", [6, 36])
def test_a_collada_polygon_with_many_holes(across):
    square = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
    rings = [square * across] + [square[::-1] * 0.5 + (x + 0.25, y + 0.25, 0) for x in range(across) for y in range(across)]
    holes = "".join(f"<h>{words(range(4 * i, 4 * i + 4))}</h>" for i in range(1, len(rings)))
    path = Path(dae('<node><instance_geometry url="#g"/></node>', corners=np.concatenate(rings)))
    path.write_text(re.sub("<triangles>(.*?)<p>.*?</triangles>", rf"<polygons>\1<ph><p>0 1 2 3</p>{holes}</ph></polygons>", path.read_text(), count=1))
    facts = info(path)
    assert facts["area"] == pytest.approx(0.75 * across**2) and not facts["warnings"]


def test_a_collada_morph():
    morph = (f'<library_controllers><controller id="c"><morph source="#g">{source("m", ["far"])}{source("k", [0])}'
             f'<targets>{inputs(MORPH_TARGET="m", MORPH_WEIGHT="k")}</targets></morph></controller></library_controllers>')
    assert_looks_like(dae('<node><instance_controller url="#c"/></node>', morph + channel("k(0)", [0, 1])), 1, CORNERS * 1.5)


def test_collada_with_no_mesh_shows_its_nodes():
    facts = info(dae("<node><node><translate>1 2 3</translate></node></node>"))
    assert "no mesh" in facts["warnings"][0] and bounds_of(facts)[1].tolist() == [1, 2, 3]


def test_hostile_collada():
    doubling = "".join(f'<node id="n{i}"><instance_node url="#n{i + 1}"/><instance_node url="#n{i + 1}"/></node>' for i in range(60))
    assert "limit" in refusal(dae(doubling))
    Path("cut.dae").write_bytes(Path("a.dae").read_bytes()[:-30])
    assert "cut off" in refusal("cut.dae")


@pytest.mark.parametrize("path", [ROOT / "tests/e2e/exporters/fbx-mixamo-joints/model.fbx", Path("/usr/share/assimp/models/FBX/huesitos.fbx")], ids=["text", "binary"])
def test_damaged_fbx(path):
    Path("cut.fbx").write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert "cut off" in refusal("cut.fbx")
    assert_survives_damage(path)


def tiled(*properties):
    """A square whose coordinates run from 0 to 1, and whose texture has those properties."""
    folder = ROOT / "tests/e2e/exporters/fbx-texture-tiling"
    Path("tiles.png").write_bytes(picture_bytes(np.random.default_rng(1).integers(256, size=(4, 4, 3))))
    rows = "\n".join(f'P: "{name}", "", "", "", {words(value, ",")}' for name, value in properties)
    Path("a.fbx").write_text(re.sub('P: "Scaling".*', rows, (folder / "model.fbx").read_text()))
    return render("a.fbx", "--plain", "--shading", "unlit", "--view", "front", "--projection", "orthographic", "--texture-filter", "nearest")


def test_fbx_texture_pivots_and_swapped_coordinates():
    doubled, turned = ("Scaling", [2, 2, 1]), ("Rotation", [0, 0, 90])
    assert np.array_equal(tiled(doubled, ("TextureScalingPivot", [0.25, 0.5, 0])), tiled(doubled, ("Translation", [-0.25, -0.5, 0])))
    assert np.array_equal(tiled(turned, ("TextureRotationPivot", [0.25, 0, 0])), tiled(turned, ("Translation", [0.25, -0.25, 0])))
    plain, swapped = tiled(doubled), tiled(doubled, ("UVSwap", 1))
    assert np.array_equal(swapped, plain[::-1, ::-1].transpose(1, 0, 2)) and not np.array_equal(swapped, plain)


def test_a_dual_quaternion_skin_is_warned_of():
    text = (ROOT / "tests/e2e/exporters/fbx-mixamo-joints/model.fbx").read_text()
    Path("a.fbx").write_text(text.replace('"Skin" {', '"Skin" {\nSkinningType: "DualQuaternion"'))
    assert "dual-quaternion" in info("a.fbx")["warnings"][0]
