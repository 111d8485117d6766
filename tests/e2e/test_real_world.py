"""Small files in the manner of slicers, scanners, modelling programs and model sites. cases.json says who writes each, and what it must show."""
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import info, read_image, refusal, run

HERE = Path(__file__).resolve().parent
CASES = {(folder, name): case for folder in ("real-world", "exporters", "whole-scenes") for name, case in json.loads((HERE / folder / "cases.json").read_text()).items()}


def picture(folder, words):
    run("render", *(HERE / folder / word if (HERE / folder / word).is_file() else word for word in words), "-o", "case.png")
    return read_image("case.png")[..., :3]


def check_facts(path, check):
    facts = info(path)
    assert all(facts[key] == check[key] for key in ("triangles", "points") if key in check)
    if "cameras" in check:
        assert [camera["type"] for camera in facts["cameras"]] == check["cameras"]
    if "bounds" in check:
        assert np.allclose([facts["bounds"]["min"], facts["bounds"]["max"]], check["bounds"], rtol=0, atol=check["within"])


def share_of_colour(seen, colour):
    if "mostly" not in colour:
        return ((seen >= colour["from"]) & (seen <= colour["to"])).all(axis=2).mean()
    channel = ["red", "green", "blue"].index(colour["mostly"])
    return (seen[..., channel] - np.delete(seen, channel, 2).max(axis=2) >= colour["by"]).mean()


def check_picture(folder, check):
    seen = picture(folder, check["render"].split())
    for pixel in check.get("pixels", []):
        assert np.abs(seen[pixel["at"][1], pixel["at"][0]] - pixel["rgb"]).max() <= check["within"]
    for x, y in check.get("brighter", []):
        assert seen[y, x].mean() - seen[check["than"][1], check["than"][0]].mean() >= check["by"]
    if "covers" in check:
        assert check["covers"][0] <= share_of_colour(seen, check["colour"]) <= check["covers"][1]
    if "same_as" in check:
        twin = picture(folder, [check["same_as"][1] if word == check["same_as"][0] else word for word in check["render"].split()])
        differing = (np.abs(seen - twin).max(axis=2) > check["within"]).sum()
        assert twin.any(axis=2).mean() > 0.02 and differing <= check["share"] * (seen.any(axis=2) | twin.any(axis=2)).sum()


@pytest.mark.parametrize("folder, name", CASES)
def test_case(folder, name):
    if name.startswith(("step-", "iges-")) and b"step" not in run("--list-formats").stdout:
        pytest.skip("this build has no Open CASCADE")
    for check in CASES[folder, name]["checks"]:
        if "refused_as" in check:
            assert check["refused_as"] in refusal(HERE / folder / check["info"]).split(": ", 2)[-1]
        elif "info" in check:
            check_facts(HERE / folder / check["info"], check)
        else:
            check_picture(folder, check)
