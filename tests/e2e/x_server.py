"""Starts Xvfb."""
import contextlib
import os
import subprocess


@contextlib.contextmanager
def x_server(*options):
    """A virtual X server of our own, as an environment to run in."""
    readable, writable = os.pipe()
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writable), "-screen", "0", "800x600x24", "-nolisten", "tcp", "-noreset", *options],
                              pass_fds=[writable], stderr=subprocess.DEVNULL)
    os.close(writable)
    with os.fdopen(readable) as answer:
        number = answer.readline().strip()
    # Xlib and D-Bus keep memory until exit, which is not ours to free.
    try:
        yield {**os.environ, "DISPLAY": f":{number}", "SDL_VIDEODRIVER": "x11", "ASAN_OPTIONS": "detect_leaks=0", "XDG_CONFIG_HOME": os.devnull}
    finally:
        server.terminate()
        server.wait()
