import subprocess

import pytest
from x_server import x_server


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def display():
    with x_server() as environment:
        yield environment


@pytest.fixture(scope="session")
def desktop(display):
    from desktop import eventually  # only these tests need Xlib
    manager = subprocess.Popen(["openbox"], env=display, stderr=subprocess.DEVNULL)
    eventually(lambda: subprocess.run(["xdotool", "get_num_desktops"], env=display, capture_output=True).returncode == 0)
    yield display
    manager.terminate()
