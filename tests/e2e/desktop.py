"""Drives a real window: keys and mouse through xdotool, drops and screenshots through Xlib."""
import contextlib
import os
import queue
import subprocess
import tempfile
import threading
import time

import numpy as np
from helpers import HEADLESS, PROGRAM
from Xlib import X, Xatom
from Xlib.display import Display
from Xlib.protocol import event

PATIENCE_S = int(os.environ.get("ADJUGATE_TEST_PATIENCE_S", 60))


def eventually(condition):
    deadline = time.time() + PATIENCE_S
    while not condition():
        assert time.time() < deadline, "it did not happen"
        time.sleep(0.03)


@contextlib.contextmanager
def keyboard_layout(env, layout):
    subprocess.run(["xdotool", "key", "shift"], env=env, check=True)  # its keyboard takes a layout only once it has been used
    subprocess.run(["setxkbmap", *layout.split()], env=env, check=True)
    try:
        yield
    finally:
        subprocess.run(["setxkbmap", "us", "-variant", ""], env=env, check=True)


@contextlib.contextmanager
def weston(env, *arguments):
    """A Wayland compositor of our own, as an environment to run in."""
    with tempfile.TemporaryDirectory() as folder:
        env = {**HEADLESS, **env, "XDG_RUNTIME_DIR": folder, "ASAN_OPTIONS": "detect_leaks=0"}
        server = subprocess.Popen(["weston", "--no-config", "--socket=test", *arguments], env=env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            eventually(lambda: os.path.exists(f"{folder}/test"))
            yield {**{k: v for k, v in env.items() if k not in ("DISPLAY", "SDL_VIDEODRIVER")}, "WAYLAND_DISPLAY": "test"}
        finally:
            server.terminate()
            server.wait()


class Window:
    def __init__(self, env, *arguments, on_x=True, program=(PROGRAM,), search=("--name", " - Adjugate$")):
        self.env, self.search, self.lines = env, search, queue.Queue()
        self.process = subprocess.Popen([*program, "--verbose", "--size", "480x360", *map(str, arguments)], env=env, stderr=subprocess.PIPE, text=True)
        threading.Thread(target=lambda: [self.lines.put(line) for line in self.process.stderr], daemon=True).start()
        self.x = Display(env["DISPLAY"]) if on_x else None

    def __enter__(self):
        self.hear(" lists the keys")
        if not self.x:
            return self
        self.id = int(self.do("search", "--sync", "--onlyvisible", *self.search).split()[0])
        self.handle = self.x.create_resource_object("window", self.id)
        self.do("windowactivate", "--sync", self.id)
        self.point(240, 180)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        if self.x:
            self.x.close()

    def do(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.env, check=True, capture_output=True, timeout=PATIENCE_S).stdout

    def hear(self, words):
        while words not in (line := self.lines.get(timeout=PATIENCE_S)):
            pass
        return line

    def press(self, key, answer):
        self.do("key", key)
        return self.hear(answer)

    def point(self, x, y, *then):
        self.do("mousemove", "--window", self.id, x, y, *then)

    def drag(self, button, start, end):
        self.point(*start, "sleep", 0.05, "mousedown", button)
        self.point(*end, "sleep", 0.05, "mouseup", button)

    def size(self):
        geometry = self.handle.get_geometry()
        return geometry.width, geometry.height

    def look(self):
        """What is on the screen, above the line where messages appear."""
        width, height = self.size()
        data = self.handle.get_image(0, 0, width, height, X.ZPixmap, 0xFFFFFFFF).data
        return np.frombuffer(data, np.uint8).reshape(height, width, 4)[:-50, :, 2::-1].astype(int)

    def settle(self):
        """The picture, once it has stopped changing."""
        recent = [self.look()]

        def still():
            recent.append(self.look())
            return len(recent) > 6 and all(np.array_equal(recent[-1], other) for other in recent[-6:]) and recent[-1].std() > 5
        eventually(still)
        return recent[-1]

    def changes_from(self, before):
        eventually(lambda: not np.array_equal(self.look(), before))

    def becomes(self, expected):
        eventually(lambda: np.array_equal(self.look(), expected))

    def clipboard(self):
        atom, receiver = self.x.intern_atom, self.x.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        eventually(lambda: self.x.get_selection_owner(atom("CLIPBOARD")) != X.NONE)
        receiver.convert_selection(atom("CLIPBOARD"), atom("UTF8_STRING"), Xatom.PRIMARY, X.CurrentTime)
        self.x.flush()
        while self.x.next_event().type != X.SelectionNotify:
            pass
        return receiver.get_full_property(Xatom.PRIMARY, X.AnyPropertyType).value.decode()

    def drop(self, *paths):
        """The source's side of the XDND protocol."""
        atom = self.x.intern_atom
        source, uris = self.x.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent), atom("text/uri-list")
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        for name, words in (("XdndEnter", [5 << 24, uris, 0, 0]), ("XdndPosition", [0, 0, 0, atom("XdndActionCopy")]), ("XdndDrop", [0] * 4)):
            self.handle.send_event(event.ClientMessage(window=self.handle, client_type=atom(name), data=(32, [source.id, *words])))
        self.x.flush()
        while (request := self.x.next_event()).type != X.SelectionRequest:
            pass
        request.requestor.change_property(request.property or Xatom.PRIMARY, uris, 8, "".join(f"{path.resolve().as_uri()}\r\n" for path in paths).encode())
        request.requestor.send_event(event.SelectionNotify(time=request.time, requestor=request.requestor, selection=request.selection,
                                                           target=request.target, property=request.property))
        self.x.flush()
