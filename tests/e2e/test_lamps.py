"""Files with many lamps, very strong ones, or only a glowing panel."""
import numpy as np
import pytest
from helpers import SQUARE, Gltf, read_image, render, run

FROM_ABOVE = ["--eye", "0,0,5", "--target", "0,0,0", "--up", "0,1,0", "--half-height", 1, "--floor", "off", "--dither", "off"]
IN_THE_DARK = [*FROM_ABOVE, "--environment", "none", "--background", "000000"]
MATT = {"pbrMetallicRoughness": {"metallicFactor": 0}, "extensions": {"KHR_materials_specular": {"specularFactor": 0}}}


def lit_square(light, places, path="lit.glb"):
    document = Gltf()
    document.primitive["material"] = 0
    document.update(materials=[MATT], extensions={"KHR_lights_punctual": {"lights": [light]}})
    document["nodes"] += [{"translation": list(place), "extensions": {"KHR_lights_punctual": {"light": 0}}} for place in places]
    document["scenes"] = [{"nodes": list(range(len(document["nodes"])))}]
    return document.save(path)


def lattice(side, height):
    return [((2 * x + 1) / side - 1, (2 * y + 1) / side - 1, height) for x in range(side) for y in range(side)]


@pytest.mark.parametrize("reach", [{"range": 0.024}, {}])
def test_each_of_4096_lamps_lights_its_own_patch(reach):
    model = lit_square({"type": "point", "intensity": 1e-4, **reach}, lattice(64, 0.008))
    light = render(model, *IN_THE_DARK, "--shadows", "off", size="192x192")[..., 0]
    assert light[1::3, 1::3].min() > light[::3, ::3].max() + 40


def test_lamps_that_go_without_shadows_earn_one_warning():
    model = lit_square({"type": "point", "intensity": 0.01, "range": 0.15}, lattice(6, 0.1))
    view = ["render", model, "--size", "32x32", *IN_THE_DARK, "--frames", 2, "-o", "lamps%d.png"]
    assert run(*view).message.count("lit.glb: warning: only 32 lamps can cast shadows, so 4 more in view shine through walls") == 1
    assert "warning" not in run(*view, "--shadows", "off").message + run(*view, "--half-height", 0.2).message


@pytest.mark.parametrize("kind, intensity", [("point", 54351), ("spot", 3000), ("directional", 683), ("directional", 100000)])
def test_lights_in_real_units_are_dimmed_unless_there_is_an_exposure(kind, intensity):
    model = lit_square({"type": kind, "intensity": intensity}, [(0, 0, 3)])
    assert 150 < render(model, *IN_THE_DARK)[32, 32, 0] < 245
    assert render(model, *IN_THE_DARK, "--exposure", 0)[32, 32, 0] == render(model, *IN_THE_DARK, "--tone-map", "off")[32, 32, 0] == 255
    from_behind = lit_square({"type": "point", "intensity": intensity}, [(0, 0, -3)], "behind.glb")
    assert np.array_equal(render(from_behind, *FROM_ABOVE), render(from_behind, *FROM_ABOVE, "--exposure", 0))


def test_a_light_of_ordinary_strength_is_left_alone():
    model = lit_square({"type": "directional", "intensity": 10}, [(0, 0, 3)])
    assert np.array_equal(render(model, *IN_THE_DARK), render(model, *IN_THE_DARK, "--exposure", 0))


def test_a_glowing_panel_alone_is_refined_as_brightly_with_a_tone_curve():
    """The neutral curve only takes 0.04 from a light that is not bright."""
    document = Gltf()
    document.primitive["material"] = 0
    document["materials"] = [MATT, {**MATT, "doubleSided": True, "emissiveFactor": [1, 1, 1], "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 12}}}]
    document["meshes"].append({"primitives": [{"attributes": {"POSITION": document.accessor(SQUARE)}, "material": 1}]})
    document["nodes"].append({"mesh": 1, "translation": [0, 0, 1], "scale": [0.2, 0.2, 0.2]})
    document["scenes"] = [{"nodes": [0, 1]}]
    model = document.save("panel.glb")

    def light_beside_the_panel(curve):
        run("render", model, "--size", "32x32", *IN_THE_DARK, "--refine", 64, "--tone-map", curve, "-o", "panel.png")
        return (((read_image("panel.png")[12:20, 4:10, 0] / 255 + 0.055) / 1.055) ** 2.4).mean()

    assert light_beside_the_panel("off") > 0.2
    assert light_beside_the_panel("on") == pytest.approx(light_beside_the_panel("off") - 0.04, abs=0.02)
