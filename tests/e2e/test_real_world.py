"""Small files in the manner of slicers, scanners and model sites. cases.json says who writes each, and what it must show."""
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import info, read_image, run

FOLDER = Path(__file__).resolve().parent / "real-world"
CASES = json.loads((FOLDER / "cases.json").read_text())


def picture(words):
    run("render", *(FOLDER / word if (FOLDER / word).is_file() else word for word in words), "-o", "case.png")
    return read_image("case.png")[..., :3]


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    for check in CASES[name]["checks"]:
        if "info" in check:
            facts = info(FOLDER / check["info"])
            assert all(facts[key] == check[key] for key in ("triangles", "points") if key in check)
            assert np.allclose([facts["bounds"]["min"], facts["bounds"]["max"]], check["bounds"], rtol=0, atol=check["within"])
            continue
        seen = picture(check["render"].split())
        for pixel in check.get("pixels", []):
            assert np.abs(seen[pixel["at"][1], pixel["at"][0]] - pixel["rgb"]).max() <= check["within"]
        if "same_as" in check:
            twin = picture(check["render"].replace(*check["same_as"]).split())
            differing = (np.abs(seen - twin).max(axis=2) > check["within"]).sum()
            assert twin.any(axis=2).mean() > 0.02 and differing <= check["share"] * (seen.any(axis=2) | twin.any(axis=2)).sum()
