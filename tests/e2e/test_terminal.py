"""The viewer on a pseudo-terminal, whose screen is kept by an emulator."""
import base64
import fcntl
import os
import re
import select
import signal
import struct
import subprocess
import termios
import time
from pathlib import Path

import numpy as np
import pyte
import pytest
from desktop import PATIENCE_S
from helpers import HEADLESS, PROGRAM, render, run
from solids import box, save_obj, save_trio

pytestmark = pytest.mark.skipif("--terminal" not in run("--frames", 1, status=1).message, reason="this build has no Chafa")
FRONT = ["--view", "front", "--half-height", 3]
PICTURES = re.compile(rb"\x1b[P_].*?\x1b\\", re.S)


class Terminal:
    """It answers as a terminal with those graphics would; with None it never answers."""

    def __init__(self, *arguments, graphics="blocks", program=(PROGRAM,), term="xterm-256color"):
        self.graphics, self.answers, self.sent, self.fed = graphics, True, b"", 0
        self.master, self.slave = os.openpty()
        self.screen = pyte.Screen(120, 30)
        self.stream = pyte.ByteStream(self.screen)
        self.resize(120, 30)
        self.modes_before = termios.tcgetattr(self.slave)
        self.process = subprocess.Popen([*program, *map(str, arguments)], stdin=self.slave, stdout=self.slave, stderr=self.slave, start_new_session=True,
                                        env={**HEADLESS, "TERM": term, "COLORTERM": "truecolor", "XDG_CONFIG_HOME": os.devnull, "ASAN_OPTIONS": "detect_leaks=0"},
                                        preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 6 * columns, 12 * rows))

    def type(self, keys):
        os.write(self.master, keys.encode())

    def click(self, column, row):
        self.type(f"\x1b[<0;{column + 1};{row + 1}M\x1b[<0;{column + 1};{row + 1}m")

    def read(self, seconds=0.05):
        """How many bytes came in that time."""
        before, deadline = len(self.sent), time.time() + seconds
        while select.select([self.master], [], [], max(deadline - time.time(), 0))[0]:
            self.sent += os.read(self.master, 1 << 20)
            if time.time() > deadline:
                break
        new = self.sent[self.fed:]
        if new.count(b"\x1bP") + new.count(b"\x1b_") <= new.count(b"\x1b\\") and not re.search(rb"\x1b\[?$", new):
            self.fed = len(self.sent)
            self.stream.feed(re.sub(rb"\x1b\[\?\d+\$p", b"", PICTURES.sub(b"", new)))
            if b"a=q" in new and self.graphics == "kitty":
                self.type("\x1b_Gi=1;OK\x1b\\")
            if self.graphics and self.answers:
                self.type(("\x1b[?62;4c" if self.graphics == "sixel" else "\x1b[?62;22c") * new.count(b"\x1b[c"))
        return len(self.sent) - before

    def until(self, condition):
        deadline = time.time() + PATIENCE_S
        while not condition():
            assert time.time() < deadline, self.text()
            self.read()

    def text(self):
        return "\n".join(self.screen.display)

    def says(self, words):
        self.until(lambda: words in self.text())

    def click_on(self, words, offset=0):
        self.says(words)
        self.click(*next((line.index(words) + offset, row) for row, line in enumerate(self.screen.display) if words in line))

    def colour_at(self, column, row):
        cell = self.screen.buffer[row][column]
        colour = cell.fg if cell.data == "█" else cell.bg
        return "rgb"[np.argmax(list(bytes.fromhex(colour)))] if len(colour) == 6 and np.ptp(list(bytes.fromhex(colour))) > 60 else ""

    def is_as_it_was(self):
        left = all(self.sent.rfind(b"\x1b[?%dl" % mode) > self.sent.rfind(b"\x1b[?%dh" % mode) for mode in (1049, 1002, 1003, 1006))
        return left and self.sent.rfind(b"\x1b[?25h") > self.sent.rfind(b"\x1b[?25l") and termios.tcgetattr(self.slave) == self.modes_before

    def ends(self):
        self.until(lambda: self.process.poll() is not None)
        self.read()
        return self.process.returncode


def shows_trio(terminal, letters="rgb"):
    terminal.until(lambda: "".join(terminal.colour_at(column, 13) for column in (33, 60, 87)) == letters)


@pytest.mark.parametrize("graphics", ["blocks", None])
def test_it_draws_in_blocks_and_takes_keys_and_the_mouse(graphics):
    with Terminal(save_trio(), "--terminal", *FRONT, graphics=graphics) as t:
        shows_trio(t)
        t.says("trio.glb")
        t.says("fps")
        t.click(87, 13)
        t.says("part blue")
        t.type("\x08")  # Ctrl+H
        shows_trio(t, "rg")
        t.type("\x1bc")
        t.until(lambda: b"\x1b]52;c;" in t.sent)
        assert b"--hide blue" in base64.b64decode(re.search(rb"52;c;(.*?)\a", t.sent)[1])
        t.type("h")
        t.says("clear overlays")
        t.type("h6")
        t.says("a colour for each one drawn")
        t.type("q")
        assert t.ends() == 0 and t.is_as_it_was()


def test_its_controls_place_and_flip_a_section_that_faces_the_eye():
    with Terminal(save_obj("cube.obj", box()), "--terminal", "--view", "top") as t:
        t.resize(120, 70)
        t.says("cube.obj")
        t.type("\x18`")
        t.click_on("Model tools")
        t.says("across y")
        t.click_on("section at")
        t.type("0.25\r")
        t.until(lambda: re.search(r"section at +0.25", t.text()))
        t.click_on("flip the section")
        t.click_on("Lens and light")
        t.click_on("sun's direction", 33)
        t.type("\x1bcq")
        assert t.ends() == 0 and b"--clip-plane 0,1,0,-0.25" in t.sent and b"--environment-rotation" in t.sent


def test_measures_follow_what_is_shown_and_many_warnings_start_folded():
    text = save_obj("cube.obj", box()).read_text()
    Path("cube.obj").write_text("".join(f"mtllib absent{i}.mtl\n" for i in range(22)) + text)
    with Terminal("cube.obj", "--terminal") as t:
        t.says("cube.obj")
        t.type("`")
        t.says("+ Warnings")
    with Terminal(save_trio(), "--terminal", *FRONT) as t:
        t.says("trio.glb")
        t.type("`")
        t.click_on("Measures")
        t.until(lambda: re.search(r"size along x +8\b.*volume +24\b", t.text(), re.S))
        t.click_on("Parts")
        t.click_on("[x] red")
        t.until(lambda: re.search(r"size along x +5\b.*volume +16\b", t.text(), re.S))


def test_kitty_gets_the_picture_that_render_gives():
    with Terminal(save_trio(), "--terminal", graphics="kitty") as t:
        def last_picture():
            chunks = re.findall(rb"\x1b_G[^;\x1b]*;([^\x1b]*)\x1b\\", t.sent[t.sent.rfind(b"a=T") - 3:])
            return np.frombuffer(b"".join(map(base64.b64decode, chunks)), np.uint8)
        expected = render("trio.glb", size="720x324").ravel()
        t.until(lambda: b"a=T" in t.sent and last_picture().size == expected.size and np.abs(last_picture() - expected).mean() < 0.1)  # Chafa filters it a little


def test_sixels_follow_a_resize_and_nothing_is_sent_while_it_is_still():
    with Terminal(save_trio(), "--terminal", graphics="sixel") as t:
        t.until(lambda: b'"1;1;720;324' in t.sent)
        t.resize(80, 24)
        t.until(lambda: b'"1;1;480;252' in t.sent)
        t.until(lambda: "triangles" not in t.text() and not t.read(0.5))
        t.type("\x1b[<35;10;10M")  # the mouse passes over it
        assert t.read(1.5) == 0


def test_a_slow_line_gets_no_frame_until_it_has_shown_the_last():
    with Terminal("--scene", "cut", "--terminal") as t:
        t.until(lambda: t.sent.count(b"\x1b[c") > 5)
        t.answers = False
        t.until(lambda: not t.read(1.5))
        frames = t.sent.count(b"\x1b[c")
        t.type("q")
        assert t.ends() == 0 and t.sent.count(b"\x1b[c") == frames and t.is_as_it_was()


@pytest.mark.parametrize("how", ["\x03", signal.SIGTERM, signal.SIGQUIT])
def test_the_terminal_is_left_as_it_was(how):
    with Terminal("--scene", "cut", "--terminal", graphics="sixel") as t:
        t.says("fps")
        assert not t.is_as_it_was()
        t.type(how) if isinstance(how, str) else t.process.send_signal(how)
        t.ends()
        assert t.is_as_it_was()


def test_an_error_is_told_after_the_terminal_is_put_back():
    Path("broken.glb").write_text("glTF")
    with Terminal("broken.glb", "--terminal") as t:
        assert t.ends() == 1 and t.is_as_it_was() and b"broken.glb" in t.sent.rsplit(b"\x1b[?1049l")[-1]


def test_ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_again():
    with Terminal("-m", "-c", f"{PROGRAM} {save_trio()} --terminal {' '.join(map(str, FRONT))}; echo suspended; read; fg", program=["bash"]) as t:
        shows_trio(t)
        t.type("\x1a")
        t.says("suspended")
        assert t.is_as_it_was()
        t.type("\n")
        shows_trio(t)
        t.type("q")
        assert t.ends() == 0 and t.is_as_it_was()


def test_it_works_in_tmux():
    tmux = ["tmux", "-u", "-f", os.devnull, "-S", "tmux.socket"]
    with Terminal("new-session", PROGRAM, save_trio(), "--terminal", *FRONT, program=tmux, graphics=None) as t:
        try:
            t.says("trio.glb")
            shows_trio(t)
            t.type("q")
            assert t.ends() == 0
        finally:
            subprocess.run([*tmux, "kill-server"], capture_output=True)


def test_with_no_terminal_it_is_an_error_and_it_never_starts_unasked():
    assert "no terminal" in run("--terminal", status=1, stdin=subprocess.DEVNULL).message
    with Terminal() as t:
        assert t.ends() == 1 and b"--terminal" in t.sent and b"\x1b" not in t.sent
