"""Drives a real window: keys and mouse through xdotool, drops and screenshots through Xlib."""
import queue
import subprocess
import threading
import time

import numpy as np
from helpers import PROGRAM
from Xlib import X, Xatom
from Xlib.display import Display
from Xlib.protocol import event

PATIENCE_S = 60


def eventually(condition):
    deadline = time.time() + PATIENCE_S
    while not condition():
        assert time.time() < deadline, "it did not happen"
        time.sleep(0.03)


class Window:
    def __init__(self, env, *arguments):
        self.env, self.lines = env, queue.Queue()
        self.process = subprocess.Popen([PROGRAM, "--verbose", "--size", "480x360", *map(str, arguments)], env=env, stderr=subprocess.PIPE, text=True)
        threading.Thread(target=lambda: [self.lines.put(line) for line in self.process.stderr], daemon=True).start()
        self.x = Display(env["DISPLAY"])

    def __enter__(self):
        self.hear("H lists the keys")
        self.id = int(self.do("search", "--sync", "--onlyvisible", "--name", " - Adjugate$").split()[0])
        self.handle = self.x.create_resource_object("window", self.id)
        self.do("windowactivate", "--sync", self.id)
        self.point(240, 180)
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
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

    def drop(self, path):
        """The source's side of the XDND protocol."""
        atom = self.x.intern_atom
        source, uris = self.x.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent), atom("text/uri-list")
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        for name, words in (("XdndEnter", [5 << 24, uris, 0, 0]), ("XdndPosition", [0, 0, 0, atom("XdndActionCopy")]), ("XdndDrop", [0] * 4)):
            self.handle.send_event(event.ClientMessage(window=self.handle, client_type=atom(name), data=(32, [source.id, *words])))
        self.x.flush()
        while (request := self.x.next_event()).type != X.SelectionRequest:
            pass
        request.requestor.change_property(request.property or Xatom.PRIMARY, uris, 8, path.resolve().as_uri().encode() + b"\r\n")
        request.requestor.send_event(event.SelectionNotify(time=request.time, requestor=request.requestor, selection=request.selection,
                                                           target=request.target, property=request.property))
        self.x.flush()
