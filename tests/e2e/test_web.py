"""The page, against the native program. scripts/ports builds it and runs these."""
import gzip
import re
import zipfile
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
import scans
from browser import SITE, Page, chromium, served
from helpers import JELLYFISH, ROOT, Gltf, picture_bytes, read_image, refusal, render
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.select import Select
from solids import box, colours_in, save_obj, save_stl, save_trio


@pytest.fixture(scope="module")
def session():
    with chromium() as driver:
        yield driver


@pytest.fixture
def driver(session):
    yield session
    session.get("about:blank")
    assert [line["message"] for line in session.get_log("browser") if line["level"] == "SEVERE"] == []


@pytest.fixture(scope="module")
def site():
    with served(isolated=True) as address:
        yield address


@pytest.fixture(scope="module")
def plain_site():
    with served(isolated=False) as address:
        yield address


def as_rendered(query, *more):
    pairs = [(name, value) for name, value in parse_qsl(query, keep_blank_values=True) if name not in ("paused", "tour")]
    return render(*more, *(f"--{name}={value}" if value else f"--{name}" for name, value in pairs))


VIEWS = ["size=480x270&time=3", "scene=triangle&overlay=blocks&size=640x360&plain", "scene=floor&overlay=tiles,mips&what-if=affine&size=400x300",
         "scene=fan&inspect=170,130&overlay=inspector&size=640x360", "scene=sliver&inspect=239,137&step=quads&size=480x270",
         "scene=glass&shading=lambert&size=200x150&clip-plane=1,0,0,1&clip-plane=0,1,0,1", "scene=cut&refine=4&size=160x120&tone-map=agx",
         "scene=cut&msaa=4&zoom=20,200,150&inspect=201,150&overlay=inspector,halfplanes,side-view&size=400x300", "scene=cut&show-pass=occlusion&size=200x150",
         "scene=dense&size=200x150", "scene=billion&size=200x150&time=8", "scene=atrium&size=200x150", "scene=splats&size=200x150"]


@pytest.mark.parametrize("isolated", [True, False])
@pytest.mark.parametrize("query", VIEWS)
def test_it_has_the_native_programs_pixels(driver, site, plain_site, isolated, query):
    page = Page(driver, site if isolated else plain_site, f"{query}&frames=3&orbit=7")
    assert np.array_equal(page.pixels(), as_rendered(f"{query}&first-frame=2&orbit=7"))
    cores = min(driver.execute_script("return navigator.hardwareConcurrency"), 16)
    assert int(page.canvas.get_attribute("data-threads")) == (cores if isolated else 1)


def test_its_probes_and_its_scaling_have_the_native_programs_pixels(driver, site):
    query = "scene=cut&bounce=on&scale=0.7&size=160x120"
    assert np.array_equal(Page(driver, site, f"{query}&frames=1").pixels(), as_rendered(query))


def test_controls_change_the_picture_and_the_address_shares_it(driver, site):
    page = Page(driver, site, "scene=cut&size=480x300&paused")
    page.find("[value=depth]").click()
    page.find("[value=normals]").click()
    Select(page.find("[name=what-if]")).select_by_visible_text("affine")
    page.find("[name=msaa]").click()
    page.becomes(as_rendered("scene=cut&size=480x300&overlay=normals&what-if=affine&msaa=4"))
    assert not page.find("[value=depth]").is_selected()
    ActionChains(driver).drag_and_drop_by_offset(page.canvas, 60, 20).perform()
    page.canvas.send_keys("1")
    page.address_has("eye=", "wireframe")
    assert page.find("[value=wireframe]").is_selected()
    seen, query = page.pixels(), urlsplit(driver.current_url).query
    assert np.array_equal(Page(driver, site, query).pixels(), seen)


def test_the_inspector_and_the_step_through_by_keyboard_alone(driver, site):
    page = Page(driver, site, "size=480x270&scene=triangle")
    Select(page.find("[name=scene]")).select_by_visible_text("sliver")
    page.address_has("scene=sliver")
    page.find("#pause").send_keys(" ")
    page.address_has("paused")
    page.find("[name=inspect]").send_keys("239, 137\n")
    page.address_has("inspect=239,137")
    page.find("[name=step]").send_keys("t")
    page.address_has("step=tiles")
    page.canvas.send_keys("\ue014")  # the right arrow
    page.address_has("step=blocks")


@pytest.mark.parametrize("state", ["inspect=239,137&show-pass=picture", "inspect=239,137&zoom=8,239,137", "inspect=2,2"])
def test_the_list_of_steps_does_what_enter_does(driver, site, state):
    outcomes = []
    for start in (lambda: page.canvas.send_keys(Keys.ENTER), lambda: Select(page.find("[name=step]")).select_by_visible_text("box")):
        page = Page(driver, site, f"size=480x270&scene=sliver&paused&{state}")
        start()
        page.says("step-through")
        page.address_has("inspect=2,2" if state == "inspect=2,2" else "step=box")
        outcomes.append((driver.current_url, Select(page.find("[name=step]")).first_selected_option.text))
    assert outcomes[0] == outcomes[1] and "zoom" not in driver.current_url and "show-pass" not in driver.current_url


def test_every_step_of_the_tour_shows_its_scene_and_takes_its_action(driver, site):
    page = Page(driver, site, "scene=fan&size=480x300")
    page.find("#tour-start").click()
    places = set()
    for number in range(1, 16):
        page.address_has(f"tour={number}")
        assert page.find("#tour-title").text.startswith(f"{number} of 15") and 2 <= page.find("#tour-text").text.count(".") <= 3
        assert page.pixels().std() > 5 and "failed" not in page.find("#notice").get_attribute("class")
        before = driver.current_url
        if page.find("#tour-try").is_displayed():
            page.find("#tour-try").click()
        elif number == 3:
            ActionChains(driver).scroll_from_origin(ScrollOrigin.from_element(page.canvas), 0, 300).perform()
        else:
            ActionChains(driver).move_to_element_with_offset(page.canvas, 26, -108).click_and_hold().move_by_offset(*(2, 0) if number == 1 else (30, 20)).release().perform()
        page.until(lambda: driver.current_url != before)
        places.add(tuple(page.find("#tour-next").rect.values()))
        page.find("#tour-next").click()
    page.until(lambda: driver.current_url.endswith("?scene=fan&size=480x300") and not page.find("#tour").is_displayed())
    assert len(places) == 1


def test_the_tour_takes_every_click_keeps_the_focus_and_goes_back(driver, site):
    page = Page(driver, site, "scene=fan&size=320x200")
    page.find("#tour-start").send_keys(" ")
    page.address_has("tour=1")
    assert driver.switch_to.active_element == page.find("#tour-next")
    driver.execute_script("for (let i = 0; i < 9; i++) arguments[0].click()", page.find("#tour-next"))
    page.until(lambda: page.find("#tour-title").text.startswith("10 of"))
    page.address_has("tour=10")
    driver.back()
    page.until(lambda: not page.find("#tour-title").text.startswith("10 of"))
    assert page.find("#tour").is_displayed()


def test_a_wrong_address_tells_of_every_mistake_and_keeps_the_rest(driver, plain_site):
    page = Page(driver, plain_site, "scene=fan&size=320x200&overlay=tiles,blokcs&shading=flat&rasterizer=mine.c")
    for mistake in "blokcs", "flat", "rasterizer":
        page.says(mistake)
    assert "--" not in page.find("#notice").text
    page.address_has("overlay=tiles")


def test_reframe_and_the_keys_still_work_after_a_control(driver, site):
    page = Page(driver, site, "scene=cut&size=320x200&paused")
    ActionChains(driver).drag_and_drop_by_offset(page.canvas, 60, 20).perform()
    Select(page.find("[name=shading]")).select_by_visible_text("lambert")
    ActionChains(driver).send_keys("6").perform()
    page.find("[name=refine]").click()
    page.says("once the overlays")
    page.find("#reframe").click()
    page.becomes(as_rendered("scene=cut&size=320x200&shading=lambert&overlay=triangles"))
    assert page.find("[name=refine]").is_selected()


def test_a_smaller_page_keeps_its_inspected_pixel_and_its_address(driver, site):
    page = Page(driver, site, "scene=fan&paused")
    ActionChains(driver).move_to_element_with_offset(page.canvas, 200, 100).click().send_keys("\ue013").perform()  # the up arrow
    page.address_has("inspect=", "zoom=4")
    driver.set_window_size(900, 600)
    try:
        page.find("[value=wireframe]").click()
        page.address_has("wireframe")
        seen, query = page.pixels(), urlsplit(driver.current_url).query
        page = Page(driver, site, query)
        page.becomes(seen)
        assert "size=" not in query and "failed" not in page.find("#notice").get_attribute("class")
    finally:
        driver.set_window_size(1280, 900)


def test_one_wrong_parameter_leaves_the_rest_and_its_message_stays(driver, plain_site):
    page = Page(driver, plain_site, "utm_source=x&scene=fan&what-if=ties-all&size=200x120&paused")
    page.becomes(as_rendered("scene=fan&what-if=ties-all&size=200x120"))
    page.until(lambda: "utm" not in driver.current_url)
    assert "what-if=ties-all" in driver.current_url and "utm_source; it is left out" in page.find("#notice").text


def test_save_gives_the_whole_picture_with_no_panel(driver, site, tmp_path):
    driver.execute_cdp_cmd("Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page = Page(driver, site, "scene=cut&size=320x200&paused&overlay=stats")
    page.find("#save").click()
    page.until((tmp_path / "adjugate.png").exists)
    assert np.array_equal(read_image(tmp_path / "adjugate.png"), as_rendered("scene=cut&size=320x200"))


def test_a_link_into_the_tour_leaves_nothing_loading(driver, plain_site):
    page = Page(driver, plain_site, "tour=2")
    page.until(lambda: page.find("#tour-title").text.startswith("2 of 15") and "…" not in page.find("#notice").text)


def test_a_dropped_model_finds_its_companions_and_a_bad_one_changes_nothing(driver, plain_site):
    Path("quad.obj").write_text("mtllib quad.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n")
    Path("quad.mtl").write_text("newmtl a\nmap_Kd maps/Tëx.jpg\n")
    Path("tëx.jpg").write_bytes(picture_bytes([[(255, 0, 0), (0, 0, 255)] * 4] * 8, "JPEG"))
    page = Page(driver, plain_site, "scene=fan&size=320x240&paused")
    page.drop(Path("tëx.jpg"), Path("quad.mtl"), Path("quad.obj"))
    page.becomes(shown := render("quad.obj", size="320x240"))
    bad = Path("<img src=x onerror=alert(1)>.glb")
    bad.write_bytes(JELLYFISH.read_bytes()[:999])
    page.drop(bad)
    page.says(refusal(bad).removeprefix("adjugate: ").strip())
    assert np.array_equal(page.pixels(), shown) and not page.find("#notice").find_elements("css selector", "*")
    with zipfile.ZipFile("jelly.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(JELLYFISH, "jelly.glb")
    page.find("#files").send_keys(str(Path("jelly.zip").resolve()))
    page.becomes(render(JELLYFISH, size="320x240"))


def test_it_reads_the_real_world_files_as_the_native_program_does(driver, site):
    page = Page(driver, site, "scene=fan&size=96x96&paused&plain&shading=unlit")
    seen = set()
    for path in sorted((ROOT / "tests/e2e/real-world").rglob("*")):
        if path.suffix in (".3mf", ".ply", ".off", ".xyz", ".pts", ".gz", ".stl") and path.suffix not in seen:
            seen.add(path.suffix)
            page.drop(path, *path.parent.glob("*.png"))
            page.says(path.name)
            page.becomes(render(path, "--plain", "--shading", "unlit", size="96x96"))
    assert len(seen) >= 4


def test_a_skinned_model_is_posed_as_the_native_program_poses_it(driver, site):
    page = Page(driver, site, "scene=fan&size=640x480&paused")
    page.drop(JELLYFISH)
    page.says(JELLYFISH.name)
    page.canvas.send_keys("." * 30)
    page.becomes(render(JELLYFISH, "--time", 0.5, size="640x480"))


@pytest.mark.parametrize("query", ["scene=<b>x</b>", "<b>x</b>=1", "environment=<b>x</b>", "animation=<b>x</b>&size=64x64"])
def test_a_bad_address_is_told_as_text_and_the_showcase_shows(driver, plain_site, query):
    page = Page(driver, plain_site, query)
    page.says("<b>x</b>")
    page.until(lambda: page.pixels().std() > 5)
    assert driver.title.startswith("showcase")


def test_the_page_answers_during_a_slow_frame(driver, plain_site):
    driver.get(f"{plain_site}index.html?scene=cut&refine=100000&frames=1")
    assert driver.execute_async_script("const done = arguments[0]; let n = 0; const next = () => ++n < 90 ? requestAnimationFrame(next) : done(n); next();") == 90
    assert driver.find_element("id", "pause").is_enabled() and driver.find_element("id", "picture").get_attribute("data-state") is None


def eye_distance(driver):
    given = dict(parse_qsl(urlsplit(driver.current_url).query))
    return np.linalg.norm(np.array(given["eye"].split(","), float) - np.array(given["target"].split(","), float))


@pytest.fixture
def phone():
    with chromium(phone=True) as driver:
        yield driver


def test_a_finger_orbits_and_a_pinch_can_be_repeated_with_one_finger_down(phone, site):
    page = Page(phone, site, "scene=cut&paused")
    assert phone.execute_script("return document.documentElement.scrollWidth") <= 390 and page.canvas.rect["width"] == 390
    page.touch([(0.5, 0.5)], [(0.6, 0.5)], [(0.7, 0.55)])
    page.address_has("eye=")
    before, held = eye_distance(phone), (0.3, 0.5)
    pinch = [[held, (0.5, 0.5)], [held, (0.6, 0.5)], [held, (0.7, 0.5)], [held]]
    page.touch([held], *pinch, *pinch, *pinch)
    page.until(lambda: eye_distance(phone) == pytest.approx(before / 8, rel=0.1))
    assert "inspect" not in phone.current_url


def test_a_tap_then_a_rotation_leaves_the_controls_in_reach_and_the_inspector_can_be_closed(phone, site):
    page = Page(phone, site, "scene=cut&paused")
    place = page.find("#pause").rect
    page.touch([(0.5, 0.5)])
    page.says("inspecting")
    message = page.find("#message").rect
    assert page.find("#pause").rect == place and message["height"] >= page.find("#notice").rect["height"] and message["y"] > 0
    for width, height in ((740, 360), (568, 320), (390, 800)):
        page.turn_phone(width, height)
        page.until(lambda: abs(np.divide(*page.pixels().shape[:2]) - page.canvas.rect["height"] / page.canvas.rect["width"]) < 0.01)
        assert all(page.can_reach(page.find(name)) for name in ("#pause", "#tour-start", "[name=shading]", "#close-inspector"))
    assert "failed" not in page.find("#notice").get_attribute("class")
    page.find("#close-inspector").click()
    page.until(lambda: "inspect" not in phone.current_url and not page.find("#close-inspector").is_displayed())


def test_a_finger_walks_and_snaps_to_a_corner(phone, site):
    page = Page(phone, site, "scene=fan&paused")
    page.drop(save_obj("yard.obj", np.concatenate([box((-6, -0.2, -6), (6, 0, 6)), box((-6, 0, -6.2), (6, 3, -6))])))
    page.says("yard.obj: ")
    page.find("[title='View from +Y']").click()
    page.row("Model tools").click()
    phone.execute_script("arguments[0].click()", page.find("[name=measure]"))
    page.says("click two points")
    assert not page.find("#gizmo").is_displayed()
    rows, columns = np.nonzero(page.pixels()[..., :3].min(axis=2) > 170)
    height, width = page.pixels().shape[:2]
    page.touch([((columns.min() + 25) / width, (rows.max() - 25) / height)])  # some 20 points of the screen from it
    page.says("from the corner at -6, 0, 6")
    for name in "measure", "walk":
        phone.execute_script("arguments[0].click()", page.find(f"[name={name}]"))
    page.says("click a floor")
    page.touch([(0.5, 0.5)])
    page.until(lambda: re.search(r"--eye \S+,1.6,", page.find("#command").get_attribute("textContent")))
    page.row("Lens and light").click()
    assert page.row("lens").find_element("css selector", "input").rect["height"] >= 40


def test_added_files_go_to_the_model_that_wants_them(driver, plain_site):
    late = Gltf()
    late.save("late.gltf", uri="late.bin")
    Path("late.bin").write_bytes(late.binary)
    Path("quad.obj").write_text("mtllib quad.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n")
    Path("quad.mtl").write_text("newmtl a\nKd 0 1 0\n")
    Path("broken.glb").write_text("glTF")
    Path("holiday.png").write_bytes(picture_bytes([[(9, 9, 9)]]))
    page = Page(driver, plain_site, "scene=fan&size=320x240&paused")
    page.drop(Path("quad.obj"), save_trio())
    page.says("trio.glb")
    page.canvas.send_keys(Keys.PAGE_DOWN)
    page.says("quad.obj")
    for name, answer in ("broken.glb", "broken.glb: "), ("holiday.png", "quad.obj does not ask for it"):
        page.drop(Path(name))
        page.says(answer)
    assert page.find("#add-files").is_displayed() and page.row("Files (2)")
    page.drop(Path("quad.mtl"))
    page.until(lambda: colours_in(page.pixels()) == "g" and not page.find("#add-files").is_displayed())
    page.drop(Path("late.gltf"))
    page.until(page.find("#add-files").is_displayed)
    page.drop(Path("late.bin"))
    page.says("late.gltf: 2 triangles")
    page.drop()
    page.says("no model")


def test_the_copied_command_follows_the_view_and_can_be_closed(driver, plain_site):
    page = Page(driver, plain_site, "scene=fan&size=320x240&paused")
    page.canvas.send_keys(Keys.CONTROL, "c")
    page.canvas.send_keys("6")
    page.until(lambda: "--overlay triangles" in page.find("#command").text)
    page.find("#close-command").click()
    assert not page.find("#command").is_displayed()


def test_a_models_controls_its_keys_and_the_gizmo(driver, site):
    def command():
        page.canvas.send_keys(Keys.CONTROL, "c")
        page.says("copied")
        return page.find("#command").text

    page = Page(driver, site, "scene=fan&size=320x240&paused")
    page.drop(save_trio())
    page.row("Parts").click()
    page.row("green").click()
    page.until(lambda: colours_in(page.pixels()) == "rb")
    page.row("blue").find_element("css selector", ".other").click()
    page.until(lambda: colours_in(page.pixels()) == "b")
    page.row("all").click()
    page.find("[title='View from +Y']").click()
    page.becomes(render("trio.glb", "--view", "top", size="320x240"))
    page.canvas.send_keys(Keys.CONTROL, "n")
    page.canvas.send_keys(Keys.CONTROL, "e")
    page.becomes(render("trio.glb", "--view", "top", "--edges", "on", size="320x240"))
    page.row("Measures").click()
    assert page.row("volume").text.split() == ["volume", "24"]
    assert command() == "adjugate render trio.glb --size 320x240 --view top --edges on -o picture.png"
    page.drop(JELLYFISH)
    page.says("jellyfish.glb: ")
    page.row("time").find_element("css selector", "input").send_keys(Keys.PAGE_UP)
    page.until(lambda: not page.row("time").text.split()[1].startswith("0.00"))


def test_a_control_keeps_its_focus_and_its_meaning_while_rows_arrive_above_it(driver, site):
    page = Page(driver, site, "scene=fan&size=320x240&paused")
    page.drop(save_trio())
    parts, measures = (page.row(label).find_element("css selector", "button") for label in ("Parts", "Measures"))
    driver.execute_script("arguments[1].focus(); arguments[0].click(); arguments[1].click()", parts, measures)
    assert page.row("volume").text.split() == ["volume", "24"] and colours_in(page.pixels()) == "rgb"
    assert driver.switch_to.active_element == measures


def test_several_files_are_stepped_through_and_hidden_or_huge_ones_do_no_harm(driver, plain_site):
    Path("._a.stl").write_text("macOS's note")
    with open("holiday.mov", "wb") as movie, open("huge.ply", "wb") as model:
        movie.truncate(3 << 30)
        model.truncate(3 << 30)
    paths = ["._a.stl", "holiday.mov", save_stl("part10.stl", box()), save_stl("part9.stl", box(high=(1, 2, 3)))]
    page = Page(driver, plain_site, "scene=fan&size=160x120&paused")
    page.find("#files").send_keys("\n".join(str(Path(path).resolve()) for path in paths))
    page.becomes(render("part9.stl", size="160x120"))
    page.canvas.send_keys(Keys.PAGE_DOWN)
    page.becomes(shown := render("part10.stl", size="160x120"))
    page.find("#files").send_keys(str(Path("huge.ply").resolve()))
    page.says("huge.ply: ")
    assert np.array_equal(page.pixels(), shown)
    page.drop(save_obj("part.3ds", box()))
    page.says("glTF")
    assert "Assimp" not in page.find("#notice").text


def test_missing_textures_are_all_named_and_can_be_added(driver, plain_site):
    Path("two.obj").write_text("mtllib two.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 1/1 3/1 4/1\n")
    Path("two.mtl").write_text("newmtl a\nmap_Kd maps/red.png\nnewmtl b\nmap_Kd blue.png\n")
    page = Page(driver, plain_site, "scene=fan&size=160x120&paused")
    page.drop(Path("two.obj"), Path("two.mtl"))
    page.until(lambda: "red.png" in page.find("#menu").text and "blue.png" in page.find("#menu").text and page.find("#add-files").is_displayed())
    for name, colour, seen in (("red.png", (255, 0, 0), "r"), ("blue.png", (0, 0, 255), "rb")):
        Path(name).write_bytes(picture_bytes([[colour]]))
        page.drop(Path(name))
        page.until(lambda: colours_in(page.pixels()) == seen)
    assert not page.find("#add-files").is_displayed()


def test_the_page_keeps_drawing_while_a_large_model_gets_its_levels_and_edges(driver, site):
    model = scans.save_ring(side=460)
    page = Page(driver, site, "scene=fan&size=160x120&paused&shading=lambert")
    page.drop(model)
    page.says(model.name)
    page.canvas.send_keys(Keys.CONTROL, "e")
    page.row("Measures").click()
    page.until(lambda: "yes" in page.row("closed").text)
    Select(page.find("[name=lod]")).select_by_visible_text("1 pixel")
    page.becomes(render(model, "--shading", "lambert", "--edges", "on", "--lod", 1, size="160x120"))


def test_it_is_a_small_download_that_names_no_other_host():
    for other in ("single", "threads"):
        files = [path for path in SITE.rglob("*") if path.is_file() and path.parent.name != other and path.name != "licences.txt"]
        assert sum(len(gzip.compress(path.read_bytes())) for path in files) < 2_000_000
    assert "default-src 'self'" in (SITE / "index.html").read_text()
