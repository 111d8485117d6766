"""Variants, animation pointers, visibility, tangents and the later material extensions."""
import math

import numpy as np
import pytest
from helpers import HEAD_ON, SQUARE_UVS, Gltf, covered, data_uri, info, picture_bytes, refusal, render, run

LIT = [*HEAD_ON, "--shading", "pbr"]


def painted(*colours):
    model = Gltf(TEXCOORD_0=SQUARE_UVS, NORMAL=[(0, 0, 1)] * 6)
    model["materials"] = [{"pbrMetallicRoughness": {"baseColorFactor": colour}} for colour in colours]
    model.primitive["material"] = 0
    return model


def point_at(model, pointer, values, interpolation="LINEAR"):
    """From the first value to the second in one second, and held for another."""
    model.animate("pointer", [0, 1, 2], [*values, values[-1]], interpolation)
    model["animations"][-1]["channels"][0]["target"] = {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer}}}


def test_variants_are_listed_and_chosen_by_name_or_number():
    model = painted([1, 0, 0, 1], [0, 1, 0, 1])
    model["extensions"] = {"KHR_materials_variants": {"variants": [{"name": "bare"}, {"name": "Lime green"}]}}
    model.primitive["extensions"] = {"KHR_materials_variants": {"mappings": [{"material": 1, "variants": [1]}]}}
    path = model.save()
    assert info(path)["variants"] == ["bare", "Lime green"] and b"Lime green" in run("info", path).stdout
    for name, channel in (("none", 0), ("bare", 0), ("Lime green", 1), (1, 1)):
        assert render(path, *HEAD_ON, "--variant", name)[32, 32, :3].argmax() == channel
    assert "'Lime green'" in run("render", path, "--variant", "lemon", "-o", "a.png", status=2).message
    model.primitive["extensions"]["KHR_materials_variants"]["mappings"][0]["variants"] = [2]
    assert "out of range" in refusal(model.save())


def furnished():
    model = painted([1, 1, 1, 1])
    model.texture(data_uri(picture_bytes([[(255, 0, 0), (0, 0, 255)]] * 2)), extensions={"KHR_texture_transform": {"scale": [2, 1]}})
    model["materials"][0].update(emissiveFactor=[0.1, 0, 0], extensions={"KHR_materials_emissive_strength": {}, "KHR_materials_iridescence": {}})
    model["extensions"] = {"KHR_lights_punctual": {"lights": [{"type": "spot", "color": [0, 1, 1], "intensity": 30, "spot": {}}]}}
    model["cameras"] = [{"type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}]
    model["nodes"].append({"camera": 0, "translation": [0, 0, 2], "extensions": {"KHR_lights_punctual": {"light": 0}}})
    model["scenes"][0]["nodes"].append(1)
    return model


TEXTURE = "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform"


@pytest.mark.parametrize("pointer, value", [
    ("/materials/0/pbrMetallicRoughness/baseColorFactor", [0.25, 0.5, 0.25, 1]), ("/materials/0/pbrMetallicRoughness/roughnessFactor", 0.25),
    ("/materials/0/emissiveFactor", [0, 0.5, 0]), ("/materials/0/extensions/KHR_materials_emissive_strength/emissiveStrength", 4),
    ("/materials/0/extensions/KHR_materials_iridescence/iridescenceFactor", 1), (f"{TEXTURE}/offset", [0.5, 0]), (f"{TEXTURE}/rotation", 1),
    ("/extensions/KHR_lights_punctual/lights/0/intensity", 9), ("/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle", 0.25),
    ("/cameras/0/perspective/yfov", 0.5), ("/nodes/1/translation", [0.5, 0, 2])])
def test_an_animated_value_looks_like_the_same_value_in_the_file(pointer, value):
    still, moving = furnished(), furnished()
    *steps, last = pointer.split("/")[1:]
    owner = still
    for step in steps:
        owner = owner[int(step) if step.isdigit() else step]
    owner[last] = value
    point_at(moving, pointer, [np.multiply(value, 0.5), value])
    view = ["--plain", "--camera", 0]
    expected = render(still.save("still.gltf"), *view)
    assert np.abs(render(moving.save(), *view, "--time", 1.5) - expected).max() <= 1
    assert np.abs(render(moving.save(), *view, "--animation", "none") - expected).max() > 3


def test_a_pointer_to_nothing_is_a_warning():
    model = Gltf()
    point_at(model, "/materials/7/alphaCutoff", [0, 1])
    assert "/materials/7/alphaCutoff" in info(model.save())["warnings"][0]


def test_a_hidden_node_hides_its_children_until_it_is_shown():
    model = Gltf()
    model["nodes"] = [{"children": [1], "extensions": {"KHR_node_visibility": {"visible": False}}}, {"mesh": 0}]
    point_at(model, "/nodes/0/extensions/KHR_node_visibility/visible", [0, 1], "STEP")
    assert not covered(render(model.save(), *HEAD_ON, "--time", 0.9)).any()
    assert covered(render(model.save(), *HEAD_ON, "--time", 1.1)).all()


def test_metadata_and_the_material_extensions_draw_no_warning():
    model = Gltf()
    names = "volume dispersion iridescence anisotropy diffuse_transmission variants".split()
    model["extensionsUsed"] = ["KHR_xmp_json_ld", "KHR_animation_pointer", "KHR_node_visibility", *(f"KHR_materials_{name}" for name in names)]
    assert info(model.save())["warnings"] == []


def test_missing_tangents_are_smooth_and_split_at_a_mirror():
    """A coarse half cylinder, whose true tangents go round it. Its right half is mapped backwards."""
    def cylinder(with_tangents):
        corners = [(step + right, y) for step in range(-4, 4) for right, y in ((0, 1), (0, -1), (1, -1), (1, -1), (1, 1), (0, 1))]
        angles = [step * math.pi / 8 for step, _ in corners]
        sides = [1 if i < 24 else -1 for i in range(48)]
        tangents = {"TANGENT": [(s * math.cos(a), 0, -s * math.sin(a), s) for a, s in zip(angles, sides)]} if with_tangents else {}
        model = Gltf([(math.sin(a), y, math.cos(a) - 2) for a, (_, y) in zip(angles, corners)], NORMAL=[(math.sin(a), 0, math.cos(a)) for a in angles],
                     TEXCOORD_0=[(-abs(step) / 4, -y) for step, y in corners], **tangents)
        model.texture(data_uri(picture_bytes([[(200, 170, 225)]])))
        model["materials"] = [{"normalTexture": {"index": 0}, "pbrMetallicRoughness": {"roughnessFactor": 0.5}}]
        return render(model.save(), *LIT, "--fov", 45)
    assert covered(cylinder(True)).mean() > 0.5 and np.abs(cylinder(False) - cylinder(True)).max() <= 1


def test_a_volume_absorbs_by_its_thickness():
    model = painted([1, 1, 1, 1])
    model["materials"][0].update(pbrMetallicRoughness={"metallicFactor": 0, "roughnessFactor": 0}, extensions={
        "KHR_materials_transmission": {"transmissionFactor": 1}, "KHR_materials_specular": {"specularFactor": 0},
        "KHR_materials_volume": {"thicknessFactor": 2, "attenuationDistance": 1, "attenuationColor": [1, 0.5, 0]}})
    assert render(model.save(), *LIT, "--background", "ffffff", "--refraction", "on")[32, 32, :3] == pytest.approx([255, 137, 0], abs=1)


@pytest.mark.parametrize("case", ["alike", "smaller", "damaged", "one image twice", "shared with emission", "other sampler"])
def test_maps_look_the_same_whether_or_not_they_can_share_a_texture(case):
    def image(colour, side=8):
        return {"uri": data_uri(picture_bytes([[colour] * side] * side))}

    model = painted([1, 1, 1, 1])
    model["images"] = [image((200, 120, 40)), image((170, 128, 248), 4 if case == "smaller" else 8), image((90, 160, 120)), image((90, 0, 0))]
    if case == "damaged":
        model["images"][3] = {"uri": data_uri(b"not a picture at all, however long it is")}
    model["samplers"] = [{}, {"wrapS": 33071}]
    model["textures"] = [{"source": i, "sampler": int(case == "other sampler" and i == 2)} for i in range(4)]
    material = model["materials"][0]
    material["pbrMetallicRoughness"].update(baseColorTexture={"index": 0}, metallicRoughnessTexture={"index": 2})
    material.update(normalTexture={"index": 1}, occlusionTexture={"index": 2 if case == "one image twice" else 3})
    if case == "shared with emission":
        material.update(emissiveTexture={"index": 1}, emissiveFactor=[0.1, 0.1, 0.1])
    together = render(model.save(), *LIT)
    material.update(alphaMode="MASK")  # which keeps its maps apart
    assert abs(together - render(model.save(), *LIT)).max() <= 2 and together[32, 32, 0] > together[32, 32, 2] > 0
