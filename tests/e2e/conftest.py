import os
import subprocess

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def display():
    """A virtual X server of our own, as an environment to run in."""
    readable, writable = os.pipe()
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writable), "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset"],
                              pass_fds=[writable], stderr=subprocess.DEVNULL)
    os.close(writable)
    with os.fdopen(readable) as answer:
        number = answer.readline().strip()
    # Xlib and D-Bus keep memory until exit, which is not ours to free.
    yield {**os.environ, "DISPLAY": f":{number}", "SDL_VIDEODRIVER": "x11", "ASAN_OPTIONS": "detect_leaks=0", "XDG_CONFIG_HOME": os.devnull}
    server.terminate()
    server.wait()


@pytest.fixture(scope="session")
def desktop(display):
    from desktop import eventually  # only these tests need Xlib
    manager = subprocess.Popen(["openbox"], env=display, stderr=subprocess.DEVNULL)
    eventually(lambda: subprocess.run(["xdotool", "get_num_desktops"], env=display, capture_output=True).returncode == 0)
    yield display
    manager.terminate()
