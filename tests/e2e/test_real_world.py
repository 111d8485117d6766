"""Small files in the manner of slicers, scanners, modelling programs and model sites. cases.json says who writes each, and what it must show."""
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import info, read_image, run

HERE = Path(__file__).resolve().parent
CASES = {(folder, name): case for folder in ("real-world", "exporters") for name, case in json.loads((HERE / folder / "cases.json").read_text()).items()}


def picture(folder, words):
    run("render", *(HERE / folder / word if (HERE / folder / word).is_file() else word for word in words), "-o", "case.png")
    return read_image("case.png")[..., :3]


@pytest.mark.parametrize("folder, name", CASES)
def test_case(folder, name):
    for check in CASES[folder, name]["checks"]:
        if "info" in check:
            facts = info(HERE / folder / check["info"])
            assert all(facts[key] == check[key] for key in ("triangles", "points") if key in check)
            assert np.allclose([facts["bounds"]["min"], facts["bounds"]["max"]], check["bounds"], rtol=0, atol=check["within"])
            continue
        seen = picture(folder, check["render"].split())
        for pixel in check.get("pixels", []):
            assert np.abs(seen[pixel["at"][1], pixel["at"][0]] - pixel["rgb"]).max() <= check["within"]
        if "same_as" in check:
            twin = picture(folder, [check["same_as"][1] if word == check["same_as"][0] else word for word in check["render"].split()])
            differing = (np.abs(seen - twin).max(axis=2) > check["within"]).sum()
            assert twin.any(axis=2).mean() > 0.02 and differing <= check["share"] * (seen.any(axis=2) | twin.any(axis=2)).sum()
