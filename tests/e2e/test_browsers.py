"""The pages that Debian's Emscripten and Emscripten 4 build, in Firefox and Chromium. scripts/portability runs these."""
import numpy as np
import pytest
from browser import Page, chromium, firefox, served
from helpers import JELLYFISH, ROOT, render


@pytest.fixture(scope="module", params=[firefox, chromium])
def driver(request):
    with request.param() as session:
        yield session


@pytest.mark.parametrize("isolated", [True, False])
@pytest.mark.parametrize("tree", ["build-web", "build-web-4"])
def test_it_draws_the_native_pixels_follows_a_control_and_opens_a_model(driver, tree, isolated):
    with served(isolated, ROOT / tree / "site") as site:
        page = Page(driver, site, "size=320x180&time=3&frames=1")
        assert np.array_equal(page.pixels(), render("--time", 3, size="320x180"))
        assert (int(page.canvas.get_attribute("data-threads")) > 1) == isolated
        page = Page(driver, site, "scene=cut&size=320x180&paused")
        page.find("[value=normals]").click()
        page.becomes(render("--scene", "cut", "--overlay", "normals", size="320x180"))
        page = Page(driver, site, "size=320x180&paused")
        page.drop(JELLYFISH)
        page.becomes(render(JELLYFISH, size="320x180"))
