#!/usr/bin/env python3
"""Serves a folder on localhost, with the two headers that let a page use threads."""
import argparse
import functools
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer


class Isolating(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cross-Origin-Opener-Policy", "same-origin")
        self.send_header("Cross-Origin-Embedder-Policy", "require-corp")
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--port", type=int, default=8000, help="0 for any that is free")
    parser.add_argument("--plain", action="store_true", help="without those headers, as most static hosts are")
    arguments = parser.parse_args()
    handler = functools.partial(SimpleHTTPRequestHandler if arguments.plain else Isolating, directory=arguments.folder)
    try:
        with ThreadingHTTPServer(("127.0.0.1", arguments.port), handler) as server:
            print(f"Open http://localhost:{server.server_port}/ . Ctrl-C stops.", flush=True)
            server.serve_forever()
    except OSError as cause:
        parser.exit(1, f"cannot serve on port {arguments.port}: {cause.strerror}; try another, as in 'scripts/web 8001'\n")
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
