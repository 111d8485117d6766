"""Serves the site, and drives it in headless Chromium or Firefox."""
import base64
import contextlib
import os
import shutil
import subprocess
import sys

import numpy as np
from helpers import ROOT
from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.firefox.service import Service as FirefoxService
from selenium.webdriver.support.wait import WebDriverWait

SITE = ROOT / "build-web/site"
QUIET = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync".split()


@contextlib.contextmanager
def served(isolated, site=SITE):
    command = [sys.executable, ROOT / "scripts/support/serve.py", site, "--port", "0", *([] if isolated else ["--plain"])]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield server.stdout.readline().split()[1]
        finally:
            server.terminate()


@contextlib.contextmanager
def chromium(phone=False):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in [*QUIET, "window-size=1280,900", *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument(f"--{flag}")
    if phone:
        options.add_experimental_option("mobileEmulation", {"deviceMetrics": {"width": 390, "height": 800, "pixelRatio": 2, "touch": True}})
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@contextlib.contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox-esr")
    options.add_argument("--headless")
    options.set_preference("network.dns.disabled", True)  # so that it asks no other host for anything
    with webdriver.Firefox(service=FirefoxService(shutil.which("geckodriver"), log_path=os.devnull), options=options) as driver:
        yield driver


class Page:
    def __init__(self, driver, site, query=""):
        self.driver = driver
        driver.get(f"{site}index.html?{query}")
        self.canvas = self.find("canvas")
        driver.set_script_timeout(90)
        # Polling would take processor time from the frames that the benchmark times.
        driver.execute_async_script("""
            const [canvas, state, done] = arguments, check = () => canvas.dataset.state === state && done();
            new MutationObserver(check).observe(canvas, {attributes: true});
            check();""", self.canvas, "done" if "frames=" in query else "running")

    def find(self, selector):
        """The program answers a click a moment later, so this waits for the element."""
        return self.until(lambda: self.driver.find_element("css selector", selector))

    def until(self, condition):
        patience_s = int(os.environ.get("ADJUGATE_TEST_PATIENCE_S", 90))
        return WebDriverWait(self.driver, patience_s, 0.05, [StaleElementReferenceException]).until(lambda _: condition())

    def address_has(self, *words):
        self.until(lambda: all(word in self.driver.current_url for word in words))

    def says(self, words):
        self.until(lambda: words in self.find("#notice").text)

    def pixels(self):
        width, height, data = self.driver.execute_script("""
            const canvas = arguments[0], bytes = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
            let text = "";
            for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
            return [canvas.width, canvas.height, btoa(text)];""", self.canvas)
        return np.frombuffer(base64.b64decode(data), np.uint8).reshape(height, width, 4).astype(int)

    def becomes(self, expected):
        self.until(lambda: np.array_equal(self.pixels(), expected))

    def drop(self, *paths):
        self.driver.execute_script("""
            const dataTransfer = new DataTransfer();
            for (const [name, data] of arguments[0]) dataTransfer.items.add(new File([Uint8Array.from(atob(data), c => c.charCodeAt(0))], name));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));""",
                                   [[path.name, base64.b64encode(path.read_bytes()).decode()] for path in paths])

    def touch(self, *moments):
        """Each moment is a list of fingers, as shares of the canvas. The last ones lift first."""
        box, before = self.canvas.rect, []
        for fingers in [*moments, []]:
            points = [{"x": box["x"] + x * box["width"], "y": box["y"] + y * box["height"], "id": i} for i, (x, y) in enumerate(fingers)]
            kind = "touchStart" if len(points) > len(before) else "touchMove" if len(points) == len(before) else "touchEnd"
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": before[len(points):] if kind == "touchEnd" else points})
            before = points

    def turn_phone(self, width, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {"width": width, "height": height, "deviceScaleFactor": 2, "mobile": True})

    def row(self, label):
        """Of the model's controls."""
        path = f"//*[@id='menu']//*[@class='label' and starts-with(., '{label}')]/../.."
        return self.until(lambda: self.driver.find_element("xpath", path))

    def can_reach(self, element):
        """Whether a finger could touch it, once it is scrolled to."""
        return self.driver.execute_script("""
            arguments[0].scrollIntoView({block: "end"});
            const {x, y, width, height} = arguments[0].getBoundingClientRect();
            return arguments[0].contains(document.elementFromPoint(x + width / 2, y + height / 2));""", element)
